/** Keeps a recording's memory bounded. Every edit adds checkpoints, so the least useful ones must go. */
import type { Usage } from "../../job/checkpoint/tables.ts";
import type { Leg, Trace } from "./history.ts";
import { joinReadings, lengthRead } from "./readings.ts";

/** A checkpoint of a LaTeX document holds up to half a megabyte of its own. */
export const MOST_LEGS = 240;

/**
 * Joins neighbours until at most `most` legs are left: the shortest first, and the `fresh` ones, which lie around the
 * last edit, last. All must hold for the same sources, as those of one pass do.
 */
export function thinned(given: readonly Leg[], fresh: ReadonlySet<Trace>, most: number): Leg[] {
  const legs = [...given];
  const weights = legs.map(({ trace }) => weightOf(trace, fresh));
  while (legs.length > most) {
    let best = 1;
    for (let at = 2; at < legs.length - 1; at++)
      if (weights[at] + weights[at + 1] < weights[best] + weights[best + 1]) best = at;
    const [first, second] = [legs[best].trace, legs[best + 1]?.trace];
    if (!first || !second) break;
    legs.splice(best, 2, { ...legs[best], trace: join(first, second) });
    weights.splice(best, 2, weights[best] + weights[best + 1]);
  }
  return legs;
}

/** More than any leg reads. */
const PRECIOUS = 1e9;

function weightOf(trace: Trace | null, fresh: ReadonlySet<Trace>): number {
  if (trace === null) return Number.POSITIVE_INFINITY;
  // One that measures a document's file is redone after each edit to that, and must stay short.
  const measures = trace.events.some((it) => it.to === "read" && it.isGlance && it.file.path.endsWith(".tex"));
  return lengthRead(trace.readings) + (fresh.has(trace) || measures ? PRECIOUS : 0);
}

function join(first: Trace, second: Trace): Trace {
  return {
    usage: joinUsage(first.usage, second.usage),
    readings: joinReadings(first.readings, second.readings),
    answers: new Map([...first.answers, ...second.answers]),
    events: [...first.events, ...second.events],
    pieces: [...first.pieces, ...second.pieces],
  };
}

/** What the first has replaced, the second cannot have seen as it was. */
function joinUsage(first: Usage, second: Usage): Usage {
  const union = (own: Int32Array, later: Int32Array, settled: Int32Array): Int32Array => {
    const excluded = new Set(settled);
    return Int32Array.from(new Set([...own, ...later.filter((key) => !excluded.has(key))])).sort();
  };
  const [key, comparisons] = first.total;
  return {
    total: first.replaced.includes(key) ? first.total : [key, [...comparisons, ...second.total[1]]],
    read: union(first.read, second.read, first.replaced),
    replaced: union(first.replaced, second.replaced, first.read),
  };
}
