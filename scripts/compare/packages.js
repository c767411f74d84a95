// Typesets the documents in scripts/packages with lltex and with pdfTeX, and compares the ink. Needs TeX Live.
// Usage: node scripts/compare/packages.js [NAME...]
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = join(import.meta.dirname, "../packages");
const lltex = [process.execPath, join(import.meta.dirname, "../../bin/lltex.js")];
const env = { ...process.env, SOURCE_DATE_EPOCH: "1700000000", FORCE_SOURCE_DATE: "1", NO_COLOR: "1" };
const wanted = process.argv.slice(2);

function run(cwd, [command, ...args]) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  return status === 0 ? undefined : `${stdout}${stderr}`.split("\n").slice(-25).join("\n");
}

/** What is wrong with a document, or undefined. */
function compare(file, scratch) {
  const isLatex = file.startsWith("latex-");
  const [theirs, ours] = ["pdftex", "lltex"].map((name) => join(scratch, name));
  for (const place of [theirs, ours]) {
    mkdirSync(place, { recursive: true });
    copyFileSync(join(folder, file), join(place, file));
  }
  for (let pass = 0; pass < (isLatex ? 3 : 1); pass++) {
    const fault = run(theirs, [isLatex ? "pdflatex" : "pdftex", "-interaction=nonstopmode", "-halt-on-error", file]);
    if (fault) return `pdfTeX fails:\n${fault}`;
  }
  const pdf = file.replace(/tex$/, "pdf");
  return (
    run(ours, [...lltex, "--texmf", "auto", "--format", isLatex ? "latex" : "plain", file]) ??
    run(scratch, [...lltex, "diff", join(theirs, pdf), join(ours, pdf)])
  );
}

const scratch = mkdtempSync(join(tmpdir(), "lltex-packages-"));
const files = readdirSync(folder).filter((file) => wanted.length === 0 || wanted.some((name) => file.includes(name)));
let failed = 0;
for (const file of files) {
  const fault = compare(file, scratch);
  if (fault) failed++;
  console.log(fault ? `FAIL ${file}\n${fault}` : `same ${file}`);
}
if (failed === 0) rmSync(scratch, { recursive: true });
else console.log(`The files are in ${scratch}`);
console.log(`packages: ${files.length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
