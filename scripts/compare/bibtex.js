// Compares the built-in BibTeX with the installed one: the .bbl's bytes, and whether there are errors. Needs TeX Live.
// Usage: node scripts/compare/bibtex.js [--folder DIR] [WORD...]
// Words choose cases by name. --folder takes the styles and databases under DIR, in place of the tree's.
import { basename } from "node:path";
import { parseArgs } from "node:util";
import * as harness from "../steps/harness.js";
import { PROBE_STYLE, randomDatabase } from "../steps/random-bibliographies.js";

const { compareAll, difference, filesUnder, load, readText, reference, stepFiles, textOf, treeFiles } = harness;
const { values, positionals } = parseArgs({ options: { folder: { type: "string" } }, allowPositionals: true });
const { runBibtex } = await load("build/bibtex/bibtex.ts");

function job(style, bib, keys = ["*"]) {
  const aux = `${keys.map((key) => `\\citation{${key}}\n`).join("")}\\bibstyle{style}\n\\bibdata{data}\n`;
  return { files: { "job.aux": aux, "style.bst": style, "data.bib": bib } };
}

function* cases() {
  const tree = [...treeFiles("bibtex", ".bst"), ...treeFiles("bibtex", ".bib")];
  const named = (name) => readText(tree.find((path) => basename(path) === name));
  const chosen = (extension) =>
    values.folder ? filesUnder(values.folder, extension) : tree.filter((path) => path.endsWith(extension));
  const xampl = named("xampl.bib");
  for (const [seed, path] of chosen(".bst").entries()) {
    const { bib, keys } = randomDatabase(seed);
    yield [`xampl ${basename(path)}`, job(readText(path), xampl)];
    yield [`generated ${basename(path)}`, job(readText(path), bib, keys)];
  }
  const styles = { probe: PROBE_STYLE, alpha: named("alpha.bst"), plainnat: named("plainnat.bst") };
  for (const path of chosen(".bib")) {
    for (const [name, style] of Object.entries(styles)) {
      yield [`database ${basename(path)} ${name}`, job(style, readText(path))];
    }
  }
  for (let seed = 0; seed < (values.folder ? 0 : 300); seed++) {
    const { bib, keys } = randomDatabase(seed, { damage: seed % 3 > 0 });
    yield [`random ${seed}.`, job(PROBE_STYLE, bib, keys)];
  }
}

/** After a name's third comma, an error, BibTeX joins words with what an earlier name left in its memory. */
function settled(diagnostics) {
  const isStale = diagnostics.some(({ message }) => message.endsWith("more than two commas"));
  return (text) => (isStale ? text.replace(/[\s~-]/g, "") : text);
}

compareAll(cases(), positionals, ({ files }) => {
  const theirs = reference(["bibtex", "job"], files, "job.bbl");
  const { outputs, diagnostics } = runBibtex("job", stepFiles(files));
  if (theirs.status === null || theirs.said.includes("That was a fatal error")) return "skip";
  const error = diagnostics.find(({ severity }) => severity === "error");
  const fault = difference(...[theirs.output, textOf(outputs.get("job.bbl"))].map(settled(diagnostics)));
  if (fault || /error message/.test(theirs.said) === (error !== undefined)) return fault;
  return error ? `only lltex has an error: ${error.message}` : "only BibTeX has an error";
});
