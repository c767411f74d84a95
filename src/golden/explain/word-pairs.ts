/** Decides which word of the expected text became which word of the actual one. */
import { groupBy } from "../match.ts";
import { align, type Pair, runsOf } from "./align.ts";
import type { Flow, Word } from "./flow.ts";

/** What lies between two common words: a range of each flow, of which one may be empty. */
export interface Gap {
  readonly expected: readonly [start: number, end: number];
  readonly actual: readonly [start: number, end: number];
}

export interface WordPairs {
  /** For each word of the actual flow, its index in the expected one; -1 if it is new. */
  readonly origins: Int32Array;
  /** For each word of the expected flow, whether it is still there. */
  readonly kept: Uint8Array;
  /** Words that changed their place in the order lie in gaps, and yet have origins. */
  readonly gaps: readonly Gap[];
}

/** Shorter runs of words recur by chance. */
const CONVINCING_RUN = 4;
/** How many places a word is tried at, when looking for where it went. */
const MOST_CANDIDATES = 200;

export function pairWords(expected: Flow, actual: Flow): WordPairs {
  // A hyphen at the end of a line may or may not belong to its word.
  const [a, b] = [expected, actual].map(({ words }) => words.map(({ text }) => text.replace(/(?<=.)-(?=.)/g, "")));
  const sameText = (x: Word, y: Word): boolean => x.text === y.text || x.isBroken || y.isBroken;
  const aligned = align(a, b).filter(([i, j]) => sameText(expected.words[i], actual.words[j]));
  const common = withoutCoincidences(aligned, a.length, b.length);

  const origins = new Int32Array(b.length).fill(-1);
  const kept = new Uint8Array(a.length);
  const pair = (i: number, j: number): void => {
    origins[j] = i;
    kept[i] = 1;
  };
  for (const [i, j] of common) pair(i, j);
  const isCommon = (i: number, j: number): boolean => a[i] === b[j] && sameText(expected.words[i], actual.words[j]);
  const gaps = gapsBetween(common, a.length, b.length).map(({ expected: [i, iEnd], actual: [j, jEnd] }): Gap => {
    // Giving up a coincidence may have left both sides with the same end.
    while (i < iEnd && j < jEnd && isCommon(i, j)) pair(i++, j++);
    while (i < iEnd && j < jEnd && isCommon(iEnd - 1, jEnd - 1)) pair(--iEnd, --jEnd);
    return { expected: [i, iEnd], actual: [j, jEnd] };
  });

  // Footnotes, floats and running titles keep their place on the page while the text flows past them.
  const lost = groupBy(
    [...a.keys()].filter((i) => !kept[i]),
    (i) => a[i],
  );
  const isConvincing = (i: number, j: number, length: number): boolean => {
    if (length >= CONVINCING_RUN) return true;
    const ends = [
      [expected, i],
      [actual, j],
    ] as const;
    const edges = ends.map(
      ([flow, at]) => +flow.startsLine(flow.words[at]) + +flow.endsLine(flow.words[at + length - 1]),
    );
    const pages = Math.abs(expected.words[i].glyphs[0].page - actual.words[j].glyphs[0].page);
    const isWholeGap =
      kept[i - 1] !== 0 && kept[i + length] !== 0 && origins[j - 1] !== -1 && origins[j + length] !== -1;
    return pages <= 1 && (edges[0] + edges[1] === 4 || (pages === 1 && isWholeGap && edges[0] * edges[1] > 0));
  };
  for (let j = 0; j < b.length; j++) {
    let [start, longest] = [0, 0];
    for (const i of origins[j] < 0 ? (lost.get(b[j])?.slice(0, MOST_CANDIDATES) ?? []) : []) {
      let length = 0;
      while (kept[i + length] === 0 && origins[j + length] === -1 && isCommon(i + length, j + length)) length++;
      if (length > longest && isConvincing(i, j, length)) [start, longest] = [i, length];
    }
    for (let n = 0; n < longest; n++) pair(start + n, j + n);
  }
  return { origins, kept, gaps };
}

/** A rewritten sentence shares a few small words with the old one. It reads better as one change. */
function withoutCoincidences(pairs: readonly Pair[], aLength: number, bLength: number): Pair[] {
  const runs = runsOf(pairs, ([i, j], [iNext, jNext]) => iNext === i + 1 && jNext === j + 1);
  const kept: Pair[][] = [];
  for (const [at, run] of runs.entries()) {
    const [iBefore, jBefore] = kept.at(-1)?.at(-1) ?? [-1, -1];
    const [iAfter, jAfter] = runs[at + 1]?.[0] ?? [aLength, bLength];
    const [i, j] = run[0];
    const before = Math.max(i - iBefore, j - jBefore) - 1;
    const after = Math.max(iAfter - i, jAfter - j) - run.length;
    const isChance = Math.min(before, after) >= run.length && Math.max(before, after) > run.length;
    if (run.length >= CONVINCING_RUN || !isChance) kept.push(run);
  }
  return kept.flat();
}

function gapsBetween(pairs: readonly Pair[], aLength: number, bLength: number): Gap[] {
  const gaps: Gap[] = [];
  let [i, j] = [0, 0];
  for (const [iNext, jNext] of [...pairs, [aLength, bLength]]) {
    if (iNext > i || jNext > j) gaps.push({ expected: [i, iNext], actual: [j, jNext] });
    [i, j] = [iNext + 1, jNext + 1];
  }
  return gaps;
}
