// Compares the built-in makeindex with the installed one: the index's bytes, and whether there are warnings. Needs TeX Live.
// Usage: node scripts/compare/makeindex.js [--folder DIR] [WORD...]
// Words choose cases by name. --folder runs each .idx, .glo, .acn and .nlo file under DIR with each style there.
import { basename } from "node:path";
import { parseArgs } from "node:util";
import * as harness from "../steps/harness.js";
import { randomIndex, randomStyle } from "../steps/random-indexes.js";

const { compareAll, difference, filesUnder, load, readText, reference, stepFiles, textOf, treeFiles } = harness;
const { values, positionals } = parseArgs({ options: { folder: { type: "string" } }, allowPositionals: true });
const { runMakeindex, parseMakeindexArguments } = await load("build/makeindex/makeindex.ts");
const { readStyle } = await load("build/makeindex/ist-file.ts");
const { ByteSource, StepReport } = await load("build/step-report.ts");

function job(entries, style, options = []) {
  const files = { "job.idx": entries, "style.ist": style, "job.log": "[1] [2]\n[18 ] (job.aux)\n" };
  return { files, args: [...options, ...(style ? ["-s", "style.ist"] : []), "job.idx"] };
}

function randomJob(seed, style, options) {
  const marks = readStyle(new ByteSource(stepFiles({ style }).read("style")), new StepReport());
  return job(randomIndex(seed, marks, seed % 4 === 3), style, options);
}

function* casesIn(folder) {
  const styles = filesUnder(folder, ".ist");
  for (const path of [".idx", ".glo", ".acn", ".nlo"].flatMap((extension) => filesUnder(folder, extension))) {
    for (const options of [[], ["-l", "-c", "-r"]])
      yield [`${basename(path)} ${options}`, job(readText(path), "", options)];
    for (const style of styles) yield [`${basename(path)} ${basename(style)}`, job(readText(path), readText(style))];
  }
}

function* cases() {
  for (const path of treeFiles("makeindex", ".ist")) {
    for (let seed = 0; seed < 8; seed++) yield [`${basename(path)} ${seed}`, randomJob(seed, readText(path))];
  }
  for (let seed = 0; seed < 1500; seed++) {
    const { style, options } = seed % 3 === 0 ? { style: "" } : randomStyle(seed);
    yield [`random ${seed}.`, randomJob(seed, style, options)];
  }
}

compareAll(values.folder ? casesIn(values.folder) : cases(), positionals, ({ files, args }) => {
  const theirs = reference(["makeindex", ...args], files, "job.ind");
  const { outputs, diagnostics } = runMakeindex(parseMakeindexArguments(args), stepFiles(files));
  if (theirs.status === null) return "skip";
  const fault = difference(theirs.output, textOf(outputs.get("job.ind")));
  if (fault) return `${args.join(" ")}, ${fault}`;
  const complains = theirs.status !== 0 || / [1-9]\d* (rejected|ignored|warning)/.test(theirs.said);
  if (complains === diagnostics.length > 0) return undefined;
  return complains ? "only makeindex complains" : `only lltex complains: ${diagnostics[0].message}`;
});
