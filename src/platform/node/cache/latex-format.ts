import { join } from "node:path";
import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import type { LatexFormat } from "../../../formats/latex/engines.ts";
import { buildLatex, type FormatListener } from "../../../job/latex-format.ts";
import { FileFinder } from "../finder.ts";
import { bundledResources, packageRoot, VERSION } from "../resources.ts";
import { isRepository, rootOf, TexTrees, type Tree } from "../texmf.ts";
import { buildFile, readCached, writeCached } from "./cache.ts";

export interface BuildListener extends FormatListener {
  notCached?(problem: Problem): void;
  /** The files of the trees that it was made from, now or earlier. */
  madeFrom?(paths: readonly string[]): void;
}

/** The snapshot of LaTeX as these trees have it: from the user's cache, or built and put there. */
export function latexFormat(
  trees: readonly Tree[],
  listener: BuildListener = {},
  format: LatexFormat = "latex",
): Uint8Array {
  const key = [format, VERSION, packageRoot(), ...trees.map(treeKey)];
  const sourcesKey = ["sources", ...key];
  const [cached, cachedSources] = [readCached(key), readCached(sourcesKey)];
  if (cached && cachedSources) {
    listener.madeFrom?.(JSON.parse(new TextDecoder().decode(cachedSources)));
    return cached;
  }

  // The format serves every document, so no document's folder has a say in it.
  const finder = new FileFinder({ cwd: "/", folders: [], trees: new TexTrees(trees, format) });
  const snapshot = buildLatex(format, finder, bundledResources(), listener);
  const sources = [...(finder.trees?.found.keys() ?? [])];
  listener.madeFrom?.(sources);
  // A new build of lltex, or a file added to a tree, may change the result too.
  const signs = [buildFile(), ...trees.map((tree) => join(rootOf(tree), "ls-R"))];
  try {
    writeCached(sourcesKey, Buffer.from(JSON.stringify(sources)), []);
    writeCached(key, snapshot, [...sources, ...signs]);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    listener.notCached?.(error);
  }
  return snapshot;
}

function treeKey(tree: Tree): string {
  return typeof tree === "string" || isRepository(tree) ? rootOf(tree) : `what was added to ${tree.root}`;
}
