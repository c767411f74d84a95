// Typesets a few pages and stores V8's code caches, which then hold the functions that a usual job runs.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { replaceFile } from "./dist.js";

const dist = resolve("dist");
const scratch = mkdtempSync(join(tmpdir(), "lltex-build-"));
process.env.LLTEX_CACHE = scratch;
const { load, newCodeCaches, tune } = createRequire(import.meta.url)(join(dist, "load.cjs"));
const isCommand = process.argv[2] === "command";
if (isCommand) tune();

async function typeset(name) {
  const source = join(import.meta.dirname, name);
  const status = await load("main").main(["--quiet", "--keep-going", "--output-dir", scratch, source]);
  if (status !== 0) console.error(`${name} has errors, so the code cache is incomplete.`);
}

try {
  for (const name of ["warm-up.tex", "warm-up-context.tex"]) await typeset(name);
  // For the code of checkpoints. Under the library's flags, V8 would drop older code in the time that this takes.
  process.env.LLTEX_DRILL = "1";
  if (isCommand) await typeset("warm-up.tex");
  // The first job that needs another part makes a better cache for it than these documents can.
  for (const [path, cache] of newCodeCaches(dist)) if (!path.includes("part-latex")) replaceFile(path, cache);
  // Each must be able to start.
  load("main").loadParts();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
