// Includes every PDF, PNG and JPEG file under the given folders with pdfTeX and with lltex, and compares the pages
// twice: with `lltex diff`, and by Poppler's pictures of them. Needs pdftex and pdftoppm.
//   node scripts/compare/figures.js [--every N] FOLDER…
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { parseArgs } from "node:util";
import { comparePdfs, typeset } from "../../dist/index.js";

const BATCH = 40;
/** Of 255. Engines round a figure's scale differently, which shades its edges a little differently. */
const FAINT = 24;

const { values, positionals } = parseArgs({
  options: { every: { type: "string", default: "1" } },
  allowPositionals: true,
});
const paths = positionals
  .flatMap((root) => readdirSync(root, { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile() && /\.(pdf|png|jpe?g)$/.test(entry.name))
  .map((entry) => join(entry.parentPath ?? entry.path, entry.name))
  .sort()
  .filter((_, at) => at % Number(values.every) === 0);

const folder = mkdtempSync(join(tmpdir(), "lltex-figures-"));
const run = (program, ...args) => spawnSync(program, args, { cwd: folder, maxBuffer: 2 ** 28 });
const tally = new Map();

function record(path, verdict, detail = "") {
  tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
  if (verdict !== "the same") console.log(`${path}: ${verdict} ${detail}`);
}

/** The colour behind each figure shows its transparency. */
function documentOf(names) {
  const page = (name) => String.raw`\pdfximage width 128bp{${name}}
    \shipout\hbox{\pdfliteral{q 0 .7 .7 rg 0 0 999 999 re f Q}\pdfrefximage\pdflastximage}`;
  return String.raw`\pdfpagewidth0pt \pdfpageheight0pt \pdfhorigin0pt \pdfvorigin0pt \pdfinclusioncopyfonts1
    ${names.map(page).join("\n")}\end`;
}

function lookAlike(page) {
  const [a, b] = ["peer.pdf", "own.pdf"].map((pdf) => run("pdftoppm", "-r", "72", "-f", page, "-l", page, pdf).stdout);
  return a.length > 0 && a.length === b.length && a.every((value, at) => Math.abs(value - b[at]) <= FAINT);
}

async function compare(batch) {
  const files = Object.fromEntries(batch.map((path, at) => [`f${at}${extname(path)}`, readFileSync(path)]));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const source = documentOf(Object.keys(files));
  writeFileSync(join(folder, "peer.tex"), source);
  const peerTakes = run("pdftex", "-interaction=batchmode", "peer.tex").status === 0;
  const { pdf, diagnostics } = await typeset(source, { files });
  const result =
    peerTakes && pdf && (await comparePdfs(readFileSync(join(folder, "peer.pdf")), pdf).catch((error) => error));
  if (!result?.findings && batch.length > 1) {
    await compare(batch.slice(0, batch.length >> 1));
    await compare(batch.slice(batch.length >> 1));
  } else if (!pdf) record(batch[0], peerTakes ? "only lltex refuses" : "both refuse", diagnostics[0]?.message);
  else if (!peerTakes) record(batch[0], "only pdfTeX refuses");
  else if (!result.findings) record(batch[0], "cannot be compared", result.message);
  else {
    writeFileSync(join(folder, "own.pdf"), pdf);
    for (const [at, path] of batch.entries()) {
      const [same, alike] = [!result.changedPages.includes(at + 1), lookAlike(`${at + 1}`)];
      const verdict = same
        ? alike
          ? "the same"
          : "only Poppler sees a difference"
        : alike
          ? "only diff sees a difference"
          : "different";
      record(path, verdict, result.findings.find(({ page }) => page === at + 1)?.message);
    }
  }
}

for (let at = 0; at < paths.length; at += BATCH) await compare(paths.slice(at, at + BATCH));
rmSync(folder, { recursive: true });
for (const [verdict, count] of tally) console.log(`${count} ${verdict}`);
process.exitCode = [...tally.keys()].every((verdict) => /the same|both refuse|pdfTeX refuses/.test(verdict)) ? 0 : 1;
