import { join } from "node:path";
import { Problem } from "../diagnostics/diagnostic.ts";
import { runJob } from "../engine/job.ts";
import { MemoryHost } from "../host/memory.ts";
import { readCached, writeCached } from "../host/node/cache.ts";
import { FileFinder } from "../host/node/finder.ts";
import { bundledResources, packageRoot, VERSION } from "../host/node/resources.ts";
import { TexTrees } from "../host/node/texmf.ts";
import { Stream, type Terminal } from "./terminal.ts";

/** The snapshot of LaTeX as these trees have it: from the user's cache, or built and put there. */
export function latexFormat(trees: readonly string[], terminal: Terminal): Uint8Array {
  const key = ["latex", VERSION, packageRoot(), ...trees];
  const cached = readCached(key);
  if (cached) return cached;

  // The format serves every document, so the current folder has no say in it.
  const finder = new FileFinder({ cwd: process.cwd(), folders: [], trees: new TexTrees(trees, "latex") });
  const snapshot = buildLatex(finder, terminal);
  // A new build of lltex, or a file added to a tree, may change the result too.
  const inputs = [...finder.filesRead, join(packageRoot(), "dist", "main.cjs"), ...trees.map((t) => join(t, "ls-R"))];
  try {
    writeCached(key, snapshot, inputs);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    terminal.notice(`The format was not kept (${error.message}); LLTEX_CACHE names another folder.`);
  }
  return snapshot;
}

function buildLatex(finder: FileFinder, terminal: Terminal): Uint8Array {
  const start = finder.find("pdflatex.ini", "source") ?? finder.find("latex.ltx", "source");
  if (!start) {
    throw new Problem(
      "no-latex",
      "the TeX tree has no latex.ltx",
      "install LaTeX (texlive-latex-base on Debian), or name its tree with --texmf DIR",
    );
  }
  const notice = "Building the LaTeX format, once";
  if (!terminal.isInteractive(Stream.Err)) terminal.notice(`${notice}.`);
  const host = new MemoryHost({
    resources: bundledResources(),
    fallback: {
      find: (name, kind) => finder.find(name, kind),
      read: (file) => {
        terminal.progress(`${notice}: ${file.path.slice(file.path.lastIndexOf("/") + 1)}`);
        return finder.read(file);
      },
    },
  });
  // LaTeX and its packages end expressions with a colon.
  const bytes = Buffer.from(`\\colondivision=0 \\input ${start.path.endsWith(".ini") ? "pdflatex.ini" : "latex.ltx"}`);
  const source = { name: "<latex format>", bytes };
  const { snapshot, diagnostics } = runJob({ source, jobName: "pdflatex", format: null, timeout: 0 }, host);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (snapshot && errors.length === 0) return snapshot;
  for (const error of errors.slice(0, 3)) terminal.diagnostic(error);
  throw new Problem("no-latex", `could not build the LaTeX format from ${start.path}`);
}
