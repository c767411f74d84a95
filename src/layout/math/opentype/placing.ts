/** Where a MATH table puts accents and scripts. */
import type { Scaled } from "../../../base/scaled.ts";
import { Corner } from "../../../codecs/fonts/opentype/math-table.ts";
import type { FontChar } from "../../fonts/font.ts";
import { OpenTypeChar } from "../../fonts/opentype/font.ts";
import { Atom, type Field, MathChar, type Size, Subformula } from "../../nodes/noads.ts";
import type { MathFonts } from "../setting.ts";

export function isMathGlyph(char: FontChar | null | undefined): char is OpenTypeChar {
  return char instanceof OpenTypeChar && char.font.isMath;
}

/** How far from a glyph's left edge an accent's own such place belongs. */
export function accentPlace(char: FontChar | undefined): Scaled | undefined {
  if (!isMathGlyph(char)) return undefined;
  const { font, glyph } = char;
  const units = font.typeface.fromMath((table) => table.accentPlace(glyph));
  return font.scaled(units ?? font.typeface.metrics(glyph).advance >> 1);
}

/** The glyph that an accent is centred over: the nucleus, also under other accents. */
export function accentedChar(fonts: MathFonts, nucleus: Field, size: Size): FontChar | undefined {
  if (nucleus instanceof MathChar) return fonts.quietGlyph(nucleus, size);
  const first = nucleus instanceof Subformula ? nucleus.list[0] : undefined;
  return first instanceof Atom && first.decoration?.type === "accent"
    ? accentedChar(fonts, first.nucleus, size)
    : undefined;
}

/** The glyph that a script begins with. */
export function firstChar(fonts: MathFonts, script: Field, size: Size): FontChar | undefined {
  if (script instanceof MathChar) return fonts.quietGlyph(script, size);
  const first = script instanceof Subformula ? script.list.find((item) => item instanceof Atom) : undefined;
  return first?.nucleus instanceof MathChar && !first.decoration ? fonts.quietGlyph(first.nucleus, size) : undefined;
}

function kernAt(char: FontChar | undefined, corner: Corner, height: Scaled): Scaled {
  if (!isMathGlyph(char)) return 0;
  const { typeface, size } = char.font;
  return char.font.scaled(
    typeface.fromMath((table) => table.kern(char.glyph, corner, (height * typeface.unitsPerEm) / size)),
  );
}

/** The kern between a glyph and a script that is raised by `rise`: it clears both heights where they meet. */
export function scriptKern(
  base: FontChar | null,
  script: FontChar | undefined,
  rise: Scaled,
  isAbove: boolean,
): Scaled {
  if (!isMathGlyph(base)) return 0;
  const heights = isAbove ? [base.height, rise - (script?.depth ?? 0)] : [0 - base.depth, rise + (script?.height ?? 0)];
  const [own, other] = isAbove ? [Corner.TopRight, Corner.BottomLeft] : [Corner.BottomRight, Corner.TopLeft];
  return Math.max(...heights.map((height) => kernAt(base, own, height) + kernAt(script, other, height - rise)));
}
