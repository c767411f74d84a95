// Runs LaTeX's own tests (.lvt) under pdflatex and under `lltex -fmt=pdflatex`, and compares the logs.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";

const USAGE = `Usage: node scripts/compare/latex-suite.js [options] CHECKOUT...

A checkout is of latex3/latex2e or latex3/latex3, at the version that is installed.

  --work DIR     where the logs are kept; pdflatex runs only for those that are not there
  --only REGEX   the tests whose folder and name match
  --every N      every Nth test
  --failed       the tests that have no matching log in the work folder yet
  --stored       compare the logs that are there, and run nothing
  --lltex DIR    another build of lltex

The differences go to standard error, apart from what the programs print.`;

/** The folders of tests for pdfTeX. Those of graphics are left out: they show dates of files and numbers of PDF objects. */
const SUITES = [
  "base/testfiles",
  "base/testfiles-ltcmd",
  "base/testfiles-lthooks",
  "base/testfiles-lthooks2",
  "base/testfiles-ltmarks",
  "required/amsmath/testfiles",
  "required/tools/testfiles",
  "l3kernel/testfiles",
];
const SUPPORT = /^(regression-test\.(tex|cfg)|test2e\.tex|test209\.tex|lipsum\..*|etex\.sty)$/;
const TIMEOUT_MS = 600_000;
const START = process.cwd();

const { values: flags, positionals: checkouts } = parseArgs({
  allowPositionals: true,
  options: {
    work: { type: "string", default: join(tmpdir(), "lltex-latex-suite") },
    only: { type: "string", default: "" },
    every: { type: "string", default: "1" },
    failed: { type: "boolean" },
    stored: { type: "boolean" },
    lltex: { type: "string", default: resolve(import.meta.dirname, "../..") },
  },
});
if (checkouts.length === 0) {
  console.error(USAGE);
  process.exit(2);
}

/** lltex runs all tests in one process, which takes a fraction of the time. */
const ENGINES = {
  pdflatex: (args) => spawnSync("pdflatex", args, { stdio: "ignore", timeout: TIMEOUT_MS }),
  lltex: (args) => {
    const { main } = createRequire(import.meta.url)(join(resolve(START, flags.lltex), "dist/load.cjs")).load("main");
    return main(["-fmt=pdflatex", "--no-cache", `--timeout=${TIMEOUT_MS / 1000}`, ...args]);
  },
};

function testsOf(checkout) {
  return SUITES.filter((suite) => existsSync(join(checkout, suite))).flatMap((suite) =>
    readdirSync(join(checkout, suite))
      .filter((file) => file.endsWith(".lvt"))
      .map((file) => ({ checkout, suite, name: basename(file, ".lvt") })),
  );
}

function logPath({ suite, name }, engine) {
  return resolve(START, flags.work, "logs", suite.replaceAll("/", "-"), `${name}.${engine}`);
}

/** Each run has a folder with the test and its helpers alone. */
async function run(test, engine) {
  const { checkout, suite, name } = test;
  const cwd = resolve(START, flags.work, `run-${process.pid}`);
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  for (const file of readdirSync(join(checkout, "support")).filter((each) => SUPPORT.test(each))) {
    cpSync(join(checkout, "support", file), join(cwd, file));
  }
  for (const helpers of [`${suite}/helpers`, `${suite}/support`, `${suite}/../testfiles/helpers`]) {
    if (existsSync(join(checkout, helpers))) cpSync(join(checkout, helpers), cwd, { recursive: true });
  }
  cpSync(join(checkout, suite, `${name}.lvt`), join(cwd, `${name}.lvt`));
  process.chdir(cwd);
  await ENGINES[engine](["-interaction=batchmode", `-jobname=${name}`, `\\input ${name}.lvt`]);
  process.chdir(START);
  const log = join(cwd, `${name}.log`);
  mkdirSync(join(logPath(test, engine), ".."), { recursive: true });
  writeFileSync(logPath(test, engine), existsSync(log) ? readFileSync(log) : "START-TEST-LOG\nno log\n");
  rmSync(cwd, { recursive: true, force: true });
}

/** The part that the test marks for comparison, byte for byte. l3build would forgive more. */
function markedLines(test, engine) {
  const lines = [];
  let [hasStarted, isOmitted] = [false, false];
  for (const line of readFileSync(logPath(test, engine), "latin1").split("\n")) {
    if (line === "END-TEST-LOG" || line.startsWith("Here is how much of TeX's memory")) break;
    if (line === "START-TEST-LOG") hasStarted = true;
    else if (line === "OMIT") isOmitted = true;
    else if (/^\)?TIMO$/.test(line)) isOmitted = false;
    else if (hasStarted && !isOmitted) lines.push(line);
  }
  return lines;
}

/** Undefined if there is none. */
function firstDifference(test) {
  const [expected, got] = [markedLines(test, "pdflatex"), markedLines(test, "lltex")];
  const at = [...expected, undefined].findIndex((line, i) => line !== got[i]);
  if (at < 0) return undefined;
  const excerpt = (sign, lines) => lines.slice(at, at + 2).map((line) => `  ${sign} ${line}\n`);
  return [`    ${expected[at - 1] ?? ""}\n`, ...excerpt("-", expected), ...excerpt("+", got)].join("");
}

const tests = checkouts
  .flatMap((checkout) => testsOf(resolve(checkout)))
  .filter(({ suite, name }) => new RegExp(flags.only).test(`${suite}/${name}`))
  .filter((_, i) => i % Number(flags.every) === 0);
Object.assign(process.env, { SOURCE_DATE_EPOCH: "1463734800", FORCE_SOURCE_DATE: "1" });
let [same, compared] = [0, 0];
for (const test of tests) {
  const hasLog = (engine) => existsSync(logPath(test, engine));
  if (flags.stored && !hasLog("lltex")) continue;
  if (!hasLog("pdflatex")) await run(test, "pdflatex");
  // Some tests stop before their start in this bare folder, under either program.
  if (markedLines(test, "pdflatex").length === 0) continue;
  if (!flags.stored && (!flags.failed || !hasLog("lltex") || firstDifference(test))) await run(test, "lltex");
  const difference = firstDifference(test);
  compared++;
  if (difference === undefined) same++;
  else process.stderr.write(`${test.suite}/${test.name}\n${difference}`, "latin1");
}
console.error(`${same} of ${compared} logs are pdflatex's; ${tests.length - compared} tests were not compared`);
process.exitCode = same === compared ? 0 : 1;
