// Holds `lltex diff` to the PDFs of other engines: node scripts/check-diff.js CONFORMANCE_FOLDER [GROUP...]
// Each case's stored PDF must be the same as lltex's, and must differ from the case before it.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { comparePdfs } from "../dist/index.js";

const LLTEX = join(import.meta.dirname, "..", "bin", "lltex.js");
const [suite, ...groups] = process.argv.slice(2);
if (!suite) throw new Error("name the folder of the conformance suite");
const root = resolve(suite);

/** Returns what is wrong, if anything. */
async function check(source, other, folder) {
  for (let above = dirname(source); above.startsWith(root); above = dirname(above)) {
    const support = join(above, "support");
    for (const name of existsSync(support) ? readdirSync(support) : []) cpSync(join(support, name), join(folder, name));
  }
  cpSync(source, join(folder, basename(source)));
  const lltex = (...args) => spawnSync(process.execPath, [LLTEX, ...args], { cwd: folder, encoding: "utf8" });
  const setting = (key) => new RegExp(`^%! ${key}: (.*)`, "m").exec(readFileSync(source, "utf8"))?.[1];
  for (let run = 0; run < Number(setting("runs") ?? 1); run++) {
    const { status, stderr } = lltex(...(setting("args")?.split(" ") ?? []), "-o", "actual.pdf", basename(source));
    if (status !== 0) return stderr;
  }
  const same = lltex("diff", pdfOf(source), "actual.pdf");
  if (same.status !== 0) return same.stdout + same.stderr;
  const { same: isBlind } = await comparePdfs(readFileSync(pdfOf(other)), readFileSync(join(folder, "actual.pdf")));
  return isBlind ? `it is taken to be the same as ${other}` : undefined;
}

const pdfOf = (source) => source.replace(/\.tex$/, ".pdf");
const sources = (groups.length > 0 ? groups : ["layout"])
  .flatMap((group) => readdirSync(join(root, group), { recursive: true }).map((name) => join(root, group, name)))
  .filter((path) => path.endsWith(".tex") && /^%! expect: pdf\b/m.test(readFileSync(path, "utf8")))
  .sort();
let failed = 0;
for (const [at, source] of sources.entries()) {
  const folder = mkdtempSync(join(tmpdir(), "lltex-diff-"));
  const fault = await check(source, sources.at(at - 1), folder);
  rmSync(folder, { recursive: true, force: true });
  if (fault === undefined) continue;
  console.log(`FAIL ${source.slice(root.length + 1)}\n${fault}`);
  failed++;
}
console.log(`diff: ${sources.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || sources.length === 0 ? 1 : 0;
