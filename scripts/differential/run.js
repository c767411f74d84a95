/** Typesets random documents with lltex and pdfTeX and compares every box, trace and page. Needs pdftex and pltotf. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { KIND_NAMES, makeDocument, PREAMBLE } from "./documents.js";
import { comparableLines, digest, sections } from "./log.js";

const LLTEX = fileURLToPath(new URL("../../bin/lltex.js", import.meta.url));

const options = new Command("differential")
  .option("--from <seed>", "the first seed", Number, 1)
  .option("--count <documents>", "how many documents", Number, 200)
  .option("--batch <documents>", "how many share one run of each engine", Number, 200)
  .option("--kind <names...>", KIND_NAMES.join(", "), KIND_NAMES)
  .option("--keep", "keep the files of batches that agree too")
  .option("--record <file>", "store digests of pdfTeX's logs, for the test that runs without it")
  .parse()
  .opts();

const digests = {};

function run(folder, command, ...args) {
  const env = { ...process.env, max_print_line: "1000000" };
  const result = spawnSync(command, args, { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (result.error) throw result.error;
  return result;
}

function logDifference(expectedLog = "", actualLog = "") {
  const error = /^! (?!OK).*/m.exec(expectedLog);
  if (error) return `pdfTeX rejects the document: ${error[0]}`;
  const expected = [...comparableLines(expectedLog), "(the end)"];
  const actual = [...comparableLines(actualLog), "(the end)"];
  if (expected.length === 1) return "pdfTeX showed nothing";
  const at = expected.findIndex((line, index) => line !== actual[index]);
  return at < 0 ? undefined : `after  ${expected[at - 1]}\n  pdfTeX ${expected[at]}\n  lltex  ${actual[at]}`;
}

/** Returns how many differences the batch has. */
function compare(documents) {
  const folder = mkdtempSync(join(tmpdir(), "lltex-differential-"));
  for (const { font } of documents.filter(({ font }) => font)) {
    writeFileSync(join(folder, `${font.name}.pl`), font.source);
    run(folder, "pltotf", `${font.name}.pl`);
  }
  writeFileSync(join(folder, "actual.tex"), `${PREAMBLE}${documents.map(({ source }) => source).join("")}\\end\n`);
  run(folder, "pdftex", "-interaction=batchmode", "-translate-file=empty.tcx", "-jobname=expected", "actual.tex");
  const job = run(folder, process.execPath, LLTEX, "--log", "--keep-going", "actual.tex");

  const expected = sections(readFileSync(join(folder, "expected.log"), "utf8"));
  const actual = sections(readFileSync(join(folder, "actual.log"), "utf8"));
  for (const { seed, font } of documents) if (!font) digests[seed] = digest(expected.get(seed) ?? "");
  const differences = documents.flatMap(({ seed, kind }) => {
    const difference = logDifference(expected.get(seed), actual.get(seed));
    return difference ? [`seed ${seed} (${kind}):\n  ${difference}`] : [];
  });
  if (job.status !== 0) differences.push(`lltex failed:\n${job.stderr.slice(0, 2000)}`);

  if (existsSync(join(folder, "expected.pdf"))) {
    const ink = run(folder, process.execPath, LLTEX, "diff", "expected.pdf", "actual.pdf");
    if (ink.status !== 0) differences.push(`the ink differs:\n${ink.stdout}${ink.stderr}`);
  }

  for (const difference of differences) console.log(difference);
  if (differences.length > 0 || options.keep) console.log(`The files are in ${folder}`);
  else rmSync(folder, { recursive: true });
  return differences.length;
}

let differences = 0;
for (let done = 0; done < options.count; done += options.batch) {
  const length = Math.min(options.batch, options.count - done);
  differences += compare(Array.from({ length }, (_, index) => makeDocument(options.from + done + index, options.kind)));
}
if (options.record) writeFileSync(options.record, `${JSON.stringify(digests, null, 2)}\n`);
console.log(`${options.count} documents, ${differences} differences`);
process.exitCode = differences > 0 ? 1 : 0;
