/** Turns runs into nodes where a TFM program cannot, and remembers how each word is shaped. */
import type { Font } from "../../fonts/font.ts";
import { isRightToLeft } from "../../fonts/scripts.ts";
import type { FontTable } from "../../fonts/table.ts";
import { Glyph, Kern, KernOrigin, type Node } from "../../nodes/nodes.ts";
import { EMPTY_DISCRETIONARY } from "../ligatures.ts";
import type { Run } from "../shape.ts";
import { type Piece, shapePieces } from "./pieces.ts";

const enum Cache {
  /** When there are this many words, all are forgotten. */
  Words = 40000,
  MaxLength = 64,
}

interface ShapedWord {
  readonly font: Font;
  readonly codes: readonly number[];
  readonly pieces: readonly Piece[];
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
    const { pieces } = this.shape(run);
    for (let i = 0; i < pieces.length; i++) {
      const { char, ligature, start, kern } = pieces[i];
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
      if (word.font !== font || word.codes.length !== length) continue;
      let same = 0;
      while (same < length && word.codes[same] === codes[same]) same++;
      if (same === length) return word;
    }
    const typed: number[] = [];
    for (let i = 0; i < length; i++) typed.push(codes[i]);
    this.hasRightToLeft ||= typed.some(isRightToLeft);
    const pieces = shapePieces(font, typed, () => (this.mayFallBack() ? this.fonts.fallbacks(font.primary) : null));
    const word = { font, codes: typed, pieces, next: first };
    if (length <= Cache.MaxLength) this.known.set(hash, word);
    if (++this.count % Cache.Words === 0) this.known.clear();
    return word;
  }
}

/** A line may end after a typed dash, as it may after `--`. */
function isDash(code: number): boolean {
  return code === 0x2010 || code === 0x2013 || code === 0x2014;
}
