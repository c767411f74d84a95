/** Turns runs into nodes where a TFM program cannot, and remembers how each word is shaped. */
import type { Font, FontChar } from "../../fonts/font.ts";
import { isRightToLeft } from "../../fonts/scripts.ts";
import type { FontTable } from "../../fonts/table.ts";
import { Glyph, Kern, KernOrigin, type Ligature, type Node } from "../../nodes/nodes.ts";
import { EMPTY_DISCRETIONARY } from "../ligatures.ts";
import type { Run } from "../shape.ts";
import { shapePieces } from "./pieces.ts";

const enum Cache {
  /** When there are this many words, all are forgotten. */
  Words = 100000,
  MaxLength = 64,
}

/** A book's words are many and each is seldom met, so one takes few objects: its pieces are spread over arrays. */
interface ShapedWord {
  readonly font: Font;
  readonly chars: readonly (FontChar | null)[];
  /** The start and kern of each piece, then the characters of the word. */
  readonly numbers: readonly number[];
  /** Null if it has none. */
  readonly ligatures: readonly (Ligature | null)[] | null;
  /** Another word with the same hash. */
  readonly next: ShapedWord | undefined;
}

/** One serves a whole job. */
export class Words {
  /** Whether the job has shown any sign of a script that runs right to left. */
  hasRightToLeft = false;
  private readonly known = new Map<number, ShapedWord>();
  private count = 0;

  constructor(
    private readonly fonts: FontTable,
    private readonly mayFallBack: () => boolean,
  ) {}

  /** `onGap` is called, in its turn, with the index of each character that has no glyph. */
  append(list: Node[], run: Run, onGap?: (index: number) => void): void {
    const { font, codes, sources, attributes, breakAfterHyphen } = run;
    const { chars, numbers, ligatures } = this.shape(run);
    for (let i = 0; i < chars.length; i++) {
      const char = chars[i];
      const start = numbers[2 * i];
      const kern = numbers[2 * i + 1];
      const ligature = ligatures === null ? null : ligatures[i];
      if (char === null) {
        onGap?.(start);
        continue;
      }
      list.push(new Glyph(char, attributes, sources[start], ligature));
      const last = ligature === null ? codes[start] : ligature.codes[ligature.codes.length - 1];
      if (breakAfterHyphen && (last === font.hyphenChar || isDash(last))) list.push(EMPTY_DISCRETIONARY);
      if (kern !== 0) list.push(new Kern(kern, KernOrigin.Font, attributes));
    }
  }

  private shape({ font, codes, length }: Run): ShapedWord {
    let hash = font.id;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 0x1003f) + codes[i]) & 0x3fffffff;
    const first = this.known.get(hash);
    for (let word = first; word !== undefined; word = word.next) {
      const { numbers } = word;
      const offset = 2 * word.chars.length;
      if (word.font !== font || numbers.length !== offset + length) continue;
      let same = 0;
      while (same < length && numbers[offset + same] === codes[same]) same++;
      if (same === length) return word;
    }
    const typed: number[] = [];
    for (let i = 0; i < length; i++) typed.push(codes[i]);
    this.hasRightToLeft ||= typed.some(isRightToLeft);
    const pieces = shapePieces(font, typed, () => (this.mayFallBack() ? this.fonts.fallbacks(font.primary) : null));
    const numbers: number[] = [];
    for (const { start, kern } of pieces) numbers.push(start, kern);
    const word = {
      font,
      chars: pieces.map(({ char }) => char),
      numbers: numbers.concat(typed),
      ligatures: pieces.some(({ ligature }) => ligature !== null) ? pieces.map(({ ligature }) => ligature) : null,
      next: first,
    };
    if (length <= Cache.MaxLength) this.known.set(hash, word);
    if (++this.count % Cache.Words === 0) this.known.clear();
    return word;
  }
}

/** A line may end after a typed dash, as it may after `--`. */
function isDash(code: number): boolean {
  return code === 0x2010 || code === 0x2013 || code === 0x2014;
}
