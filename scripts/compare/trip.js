// Runs TRIP and e-TRIP, unedited, under pdftex and under lltex in its place, and counts the lines in which the logs differ.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, renameSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";

const [web2c] = process.argv.slice(2);
if (web2c === undefined) {
  console.error(
    "Usage: node scripts/compare/trip.js WEB2C\n\nWEB2C is texk/web2c in a checkout of TeX Live's sources.",
  );
  process.exit(2);
}

/** Each run has what is typed at the terminal, and the name to keep its log under. */
const TESTS = [
  {
    stem: "triptrap/trip",
    runs: [
      ["triptrap/trip1.in", "tripin"],
      ["triptrap/trip2.in", "trip"],
    ],
  },
  {
    stem: "etexdir/etrip/etrip",
    runs: [
      ["etexdir/etrip/etrip2.in", "etripin"],
      ["etexdir/etrip/etrip3.in", "etrip"],
    ],
  },
];
const PROGRAMS = {
  pdftex: ["pdftex"],
  lltex: [process.execPath, resolve(import.meta.dirname, "../../bin/lltex.js"), "-progname=pdftex"],
};
const env = { ...process.env, max_print_line: "72", error_line: "64", half_error_line: "32", MKTEXTFM: "0" };

const work = mkdtempSync(join(tmpdir(), "lltex-trip-"));
for (const [name, [program, ...args]] of Object.entries(PROGRAMS)) {
  const cwd = join(work, name);
  mkdirSync(cwd);
  for (const { stem, runs } of TESTS) {
    const job = join(cwd, basename(stem));
    copyFileSync(join(web2c, `${stem}.tex`), `${job}.tex`);
    spawnSync("pltotf", [join(web2c, `${stem}.pl`), `${job}.tfm`]);
    for (const [typed, log] of runs) {
      spawnSync(program, [...args, "-ini"], { cwd, env, input: readFileSync(join(web2c, typed)) });
      renameSync(`${job}.log`, join(cwd, `${log}.txt`));
    }
  }
}
for (const [, log] of TESTS.flatMap(({ runs }) => runs)) {
  const paths = Object.keys(PROGRAMS).map((name) => join(work, name, `${log}.txt`));
  const { stdout } = spawnSync("diff", ["-a", ...paths], { encoding: "latin1" });
  const [total, lacking, added] = [
    readFileSync(paths[0], "latin1").match(/\n/g),
    stdout.match(/^</gm),
    stdout.match(/^>/gm),
  ].map((lines) => lines?.length ?? 0);
  console.log(`${log}: lltex has ${total - lacking} of pdfTeX's ${total} lines, and ${added} others`);
}
console.log(`The logs are in ${work}`);
