/** Helps V8 through a job's first second, in which a document is mostly set by code that is not optimised yet. */
import { setFlagsFromString } from "node:v8";

const FLAGS: readonly string[] = [
  // Hundreds of functions wait for the optimiser at once, and if it copies less code it is through them much sooner.
  "--no-turbo-loop-peeling",
  "--max-inlined-bytecode-size=200",
  "--max-inlined-bytecode-size-cumulative=300",
  // That must not keep constructors and other small functions out.
  "--max-inlined-bytecode-size-small=80",
  // Lists hold more than four classes of node, and asking one for its kind should still need no hash table.
  "--max-valid-polymorphic-map-count=16",
  // Little survives a collection, and the threads that would help are busy compiling.
  "--no-parallel-scavenge",
  // What has been compiled is needed again in the next pass, and belongs in a code cache.
  "--no-flush-bytecode",
];

/** Those of Node 20 to 24, which are known to have these flags. */
const TUNED_VERSIONS = /^1[123]\./;

/**
 * For the command, before any bundle is loaded. It must never be called later: the optimiser reads the flags on other
 * threads, and kills the process if one changes under it.
 */
export function tune(): void {
  const { v8, deno, bun } = process.versions;
  if (deno || bun || !TUNED_VERSIONS.test(v8)) return;
  // All that is loaded at the start survives, and is copied at each step by which the young space grows. To have
  // it reach its full size at once would cost a short job more, in pages that are touched for the first time.
  const growth = v8.startsWith("11.") ? ["--semi-space-growth-factor=4"] : [];
  setFlagsFromString([...FLAGS, ...growth].join(" "));
}
