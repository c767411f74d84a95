// Compares lltex's file search with kpsewhich: on random search paths, and on the names in the installed trees.
// Usage: node scripts/compare/search.js [PATHS] [SEED]
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";

const [numRuns = 200, seed = 1] = process.argv.slice(2).map(Number);
const top = mkdtempSync(join(tmpdir(), "lltex-search-"));
const contents = 'export * from "./finder.ts"; export * from "./texmf.ts";';
const resolveDir = join(import.meta.dirname, "../../src/platform/node");
buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: "node", outfile: join(top, "search.cjs") });
const { FileFinder, TexTrees, treeRoots } = createRequire(import.meta.url)(join(top, "search.cjs"));
const roots = treeRoots(["auto"], top);
let [asked, wrong] = [0, 0];

/** Where kpsewhich finds nothing lltex may, as it always adds the default path. */
function compare(names, { order, program, kind, format, settings = {} }) {
  const environment = { ...process.env, HOME: top, ...settings };
  const args = [`-progname=${program}`, `-format=${format}`, ...names];
  const { stdout } = spawnSync("kpsewhich", args, { cwd: top, env: environment, encoding: "utf8", maxBuffer: 1 << 28 });
  const lines = stdout.split("\n").filter(Boolean);
  const theirs = new Map(lines.map((path) => [basename(path).toLowerCase(), resolve(top, path)]));
  const finder = new FileFinder({ cwd: top, folders: [top], environment, trees: new TexTrees(roots, order) });
  for (const name of names) {
    const [expected, ours] = [theirs.get(basename(name).toLowerCase()), finder.find(name, kind)?.path];
    asked++;
    if (ours === expected || (!expected && settings.TEXINPUTS)) continue;
    if (wrong++ < 20) console.log(`${program} ${name} ${settings.TEXINPUTS ?? ""}: ${ours}, not ${expected}`);
  }
}

const listed = roots.flatMap((root) => {
  try {
    return readFileSync(join(root, "ls-R"), "utf8").split("\n");
  } catch {
    return [];
  }
});
const distinct = [...new Map(listed.map((name) => [name.toLowerCase(), name])).values()];
for (const [order, program, kind, format, ending] of [
  ["plain", "pdftex", "source", "tex", /\.(tex|sty|cls|def)$/],
  ["latex", "pdflatex", "source", "tex", /\.(tex|sty|cls|def|cfg|ini)$/],
  ["xelatex", "xelatex", "source", "tex", /\.(tex|sty|cls|def|cfg|ini)$/],
  ["latex", "pdflatex", "font", "tfm", /\.tfm$/],
  ["latex", "pdflatex", "font", "map", /\.map$/],
  ["latex", "pdflatex", "font", "enc files", /\.enc$/],
  ["latex", "bibtex", "bib", "bib", /\.bib$/],
  ["latex", "bibtex", "bst", "bst", /\.bst$/],
  ["latex", "makeindex", "ist", "ist", /\.ist$/],
]) {
  const names = distinct.filter((name) => ending.test(name));
  compare(names, { order, program, kind, format });
}

const files = "p.tex a/p.tex a/Q.tex a/x/r.tex a/x/s/r.tex a/x/s/u.tex b/q.tex b/s/u.tex b/article.cls b/s/P.tex";
for (const file of files.split(" ")) {
  mkdirSync(dirname(join(top, file)), { recursive: true });
  writeFileSync(join(top, file), "");
}
// biome-ignore lint/suspicious/noTemplateCurlyInString: kpathsea's notation
const entries = " . a b ./a/ a// b// a//s a//s// ~/b ~/a/x {a,b} {b,a/x}{/s,} $V ${V}/s $NONE ${NONE}b a,b a;b";
const path = fc.array(fc.constantFrom(...entries.split(" "), "$TEXMFDIST/tex//base"), { minLength: 1, maxLength: 5 });
for (const parts of fc.sample(path, { numRuns, seed })) {
  const settings = { TEXINPUTS: parts.join(":") || ":", V: "b" };
  const names = ["p.tex", "q.tex", "r.tex", "s/u.tex", "article.cls"];
  compare(names, { order: "latex", program: "pdflatex", kind: "source", format: "tex", settings });
}
rmSync(top, { recursive: true });
console.log(`${asked - wrong} of ${asked} answers agree`);
process.exitCode = wrong > 0 ? 1 : 0;
