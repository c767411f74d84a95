import type { Scaled } from "../../../base/scaled.ts";
import { FontChar } from "../font.ts";
import type { GlyphUse, OpenTypeChar, OpenTypeFont } from "./font.ts";

/** Plain data, from which a font makes a `GlyphRun`. */
export interface RunShape {
  readonly text: string;
  /** From left to right. */
  readonly uses: readonly GlyphUse[];
  /** For each glyph, how far right of the run's start it stands, and how far above its baseline. */
  readonly places: readonly Scaled[];
  readonly width: Scaled;
  /** Whether a reader of the PDF must be told the text, as the glyphs are not in its order. */
  readonly needsText: boolean;
  /** Whether it is as high and deep as the font's lines, and not as its own ink. */
  readonly hasLineExtent?: boolean;
}

/** Shaped glyphs that a list holds as one character: a word in XeTeX. */
export class GlyphRun extends FontChar {
  declare readonly font: OpenTypeFont;
  readonly glyphs: readonly OpenTypeChar[];
  readonly codes: readonly number[];
  /** Whether the font has no glyph for part of it. */
  readonly isLacking: boolean;

  constructor(
    font: OpenTypeFont,
    readonly shape: RunShape,
  ) {
    const { typeface, request } = font;
    const [ascent, descent] = shape.hasLineExtent ? typeface.lineExtent : [0, 0];
    let [height, depth] = [font.scaled(ascent), 0 - font.scaled(0 - descent)];
    if (!shape.hasLineExtent) {
      for (const [i, [glyph]] of shape.uses.entries()) {
        const { top, bottom, advance } = typeface.metrics(glyph);
        // XeTeX measures the glyphs of a vertical font as if they stood upright on the baseline.
        const rise = shape.places[2 * i + 1] - (request.isVertical ? font.scaled(0 - (advance >> 1)) : 0);
        height = Math.max(height, font.scaled(top) + rise);
        depth = Math.max(depth, 0 - font.scaled(bottom) - rise);
      }
    }
    const last = shape.uses.at(-1);
    const italic = last ? font.overhang(last[0]) + font.letterspace : 0;
    super(font, shape.text.codePointAt(0) ?? 0, shape.width, height, depth, italic);
    this.glyphs = shape.uses.map((use) => font.glyph(use));
    this.codes = Array.from(shape.text, (char) => char.codePointAt(0) as number);
    this.isLacking = shape.uses.some(([glyph]) => glyph === 0);
  }
}
