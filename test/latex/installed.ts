import { readFileSync } from "node:fs";
import { typeset } from "../../src/api/index.ts";
import { FileFinder } from "../../src/platform/node/finder.ts";
import { TexTrees, treeRoots } from "../../src/platform/node/texmf.ts";
import { scratch } from "../scratch.ts";

function installedFiles() {
  try {
    return new FileFinder({ cwd: "/", folders: [], trees: new TexTrees(treeRoots(["auto"], "/"), "latex") });
  } catch {
    return undefined;
  }
}

const finder = installedFiles();

/** Whether this machine lacks LaTeX or one of these files, so that a test must be skipped. */
export const lacks = (...names) => ["latex.ltx", ...names].some((name) => !finder?.find(name, "source"));

/** The bytes of a file of TeX Live, if this machine has it. */
export function installed(name, kind) {
  const file = finder?.find(name, kind);
  return file && readFileSync(file.path);
}

/** Builds a.tex with the installed LaTeX. */
export function latex(files, options = {}) {
  return typeset({ main: "a.tex" }, { host: { folder: scratch(files), texmf: ["auto"] }, ...options });
}

export const article = (preamble, body) =>
  `\\documentclass{article}\n${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;
