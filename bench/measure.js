// Runs one command on one workload, and says what it took and what it made.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";

const GNU_TIME = "/usr/bin/time";
const hasGnuTime = spawnSync(GNU_TIME, ["-f", "%M", "true"]).status === 0;

export const LLTEX = [process.execPath, join(import.meta.dirname, "..", "bin", "lltex.js")];
// Node parses these certificates at start-up; a user's machine has none.
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export const isInstalled = (program) => spawnSync(program, ["--version"]).status === 0;
export const inBatchMode = (program) => [program, "-interaction=batchmode", "-halt-on-error"];

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs a command that must succeed. Gives its output and its wall time in seconds. */
export function timed([program, ...args], cwd) {
  const start = performance.now();
  const result = spawnSync(program, args, { cwd, env: ENVIRONMENT, encoding: "utf8", maxBuffer: 2 ** 28, input: "" });
  const wall = (performance.now() - start) / 1000;
  const output = result.error?.message ?? result.stdout + result.stderr;
  if (result.status !== 0) throw new Error(`${program} ${args.join(" ")} failed\n${output.slice(-1500).trim()}`);
  return { wall, output };
}

export function measure(command, name, folder) {
  const [pdf, log, usage] = ["pdf", "log", "usage"].map((type) => join(folder, `${name}.${type}`));
  for (const file of [pdf, log, usage]) rmSync(file, { force: true });
  const wrapper = hasGnuTime ? [GNU_TIME, "-f", "%U %S %M", "-o", usage] : [];
  const { wall, output } = timed([...wrapper, ...command, `${name}.tex`], folder);
  const [user, system, kibibytes] = hasGnuTime ? readFileSync(usage, "utf8").split(" ").map(Number) : [];
  const transcript = output + (existsSync(log) ? readFileSync(log, "latin1") : "");
  const bytes = readFileSync(pdf);
  const checksum = /checksum=(\d+)/.exec(transcript)?.[1];
  return {
    wall,
    cpu: user + system,
    rss: kibibytes / 1024,
    size: bytes.length / 1e3,
    pages: countPages(bytes),
    checksum,
  };
}

/** Counts a PDF's page objects, including those in object streams. */
function countPages(bytes) {
  const pagesIn = (text) => text.match(/\/Type\s*\/Page(?![A-Za-z])/g)?.length ?? 0;
  const text = bytes.toString("latin1");
  let count = pagesIn(text);
  for (const match of text.matchAll(/\/Type\s*\/ObjStm[\s\S]*?stream\r?\n/g)) {
    const start = match.index + match[0].length;
    const data = bytes.subarray(start, text.indexOf("endstream", start));
    if (data[0] % 16 === 8) count += pagesIn(inflateSync(data).toString("latin1"));
  }
  return count;
}
