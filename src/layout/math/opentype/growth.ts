/** Glyphs that grow: by their larger variants, and beyond those by overlapping parts. */
import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import { round, type Scaled } from "../../../base/scaled.ts";
import { type GlyphPart, MathConstant } from "../../../codecs/fonts/opentype/math-table.ts";
import { hbox, vbox } from "../../boxes/pack.ts";
import type { OpenTypeChar } from "../../fonts/opentype/font.ts";
import { type Box, Kern, type Node } from "../../nodes/nodes.ts";
import { glyphOf, type Origin } from "../boxes.ts";

/** The shortest piece of a real font reaches `\maxdimen` in some 10,000 steps; a font scaled to nothing never would. */
export const MOST_PIECES = 100_000;

export interface Growth {
  /** Each with its size along the direction of growth. They copy as the glyph itself does. */
  readonly variants: readonly (readonly [OpenTypeChar, Scaled])[];
  readonly parts: readonly GlyphPart[];
}

export function growthOf({ font, glyph, text }: OpenTypeChar, isHorizontal: boolean): Growth {
  if (!font.isMath) return { variants: [], parts: [] };
  const { variants, parts } = font.typeface.fromMath((table) => table.construction(glyph, isHorizontal));
  return {
    variants: variants.map((each) => [font.glyph([each.glyph, text, 0, 0, 0]), font.scaled(each.advance)]),
    parts,
  };
}

/** A glyph alone, without its italic correction. */
export function bareBox(char: OpenTypeChar, origin: Origin): Box {
  return hbox([glyphOf(char, origin)]);
}

/** The same, but as high and deep as its ink even where that does not reach the baseline, so that it can be centred. */
export function inkBox(char: OpenTypeChar, origin: Origin): Box {
  const box = bareBox(char, origin);
  const { top, bottom } = char.font.typeface.metrics(char.glyph);
  if (top < 0) box.height = char.font.scaled(top);
  if (bottom > 0) box.depth = char.font.scaled(0 - bottom);
  return box;
}

/** At least `span` long, if any part repeats. A vertical one stands on the baseline. */
export function assembly(
  whole: OpenTypeChar,
  parts: readonly GlyphPart[],
  span: Scaled,
  isHorizontal: boolean,
  origin: Origin,
): Box {
  const { font } = whole;
  const leastOverlap = font.typeface.fromMath((table) => table.leastOverlap);
  const repeated = (count: number): GlyphPart[] =>
    parts.flatMap((part) => (part.repeats ? Array(count).fill(part) : part));
  /** The most by which each part may overlap the one before it. */
  const overlaps = (all: GlyphPart[]): number[] => all.map(({ start }, i) => Math.min(start, all[i - 1]?.end ?? 0));
  const longest = (count: number): Scaled => {
    const all = repeated(count);
    return overlaps(all).reduce((sum, most, i) => sum + font.scaled(all[i].advance - Math.min(most, leastOverlap)), 0);
  };
  let count = 0;
  const step = longest(2) - longest(1);
  if (parts.some(({ repeats }) => repeats) && longest(0) < span)
    count = 1 + Math.max(0, Math.ceil((span - longest(1)) / step));
  if (!(count * parts.length <= MOST_PIECES)) {
    throw new Problem(
      "delimiter-too-large",
      `this delimiter would take more than ${MOST_PIECES} pieces of the font ${font.name}`,
      "check the size of that font, and \\delimiterfactor",
    );
  }

  const all = repeated(count);
  const boxed = isHorizontal ? bareBox : inkBox;
  const boxes = all.map(({ glyph }, i) => boxed(font.glyph([glyph, i === 0 ? whole.text : "", 0, 0, 0]), origin));
  const most = overlaps(all).map((units) => font.scaled(units));
  const slack = most.map((overlap) => overlap - Math.min(overlap, font.scaled(leastOverlap)));
  const sum = (lengths: Scaled[]): Scaled => lengths.reduce((total, length) => total + length, 0);
  const shortest = sum(boxes.map((box) => (isHorizontal ? box.width : box.height + box.depth))) - sum(most);
  const ratio = Math.max(0, Math.min(1, (span - shortest) / (sum(slack) || 1)));
  const list = boxes.flatMap((box, i): Node[] =>
    most[i] > 0 ? [new Kern(round(ratio * slack[i]) - most[i]), box] : [box],
  );
  // XeTeX measures a row without its first part, and a column by its top one.
  const isXeTeX = font.request.isXeTeX && boxes.length > 1;
  if (isHorizontal) {
    const { height, depth } = hbox(isXeTeX ? boxes.slice(1) : boxes);
    return Object.assign(hbox(list), { height, depth });
  }
  const box = vbox(list.reverse());
  if (isXeTeX) box.width = boxes[boxes.length - 1].width;
  box.height += box.depth;
  box.depth = 0;
  return box;
}

/** The first variant that is tall enough, else an assembly, else the tallest. Its box is vertical, so that it can be hung from its top. */
export function grownDelimiter(char: OpenTypeChar, span: Scaled, origin: Origin): Box {
  const { variants, parts } = growthOf(char, false);
  const tall = variants.find(([, size]) => size >= span);
  if (!tall && parts.length > 0) return assembly(char, parts, span, false, origin);
  return vbox([inkBox((tall ?? variants.at(-1))?.[0] ?? char, origin)]);
}

/** A large operator in a display, and its italic correction. */
export function displayOperator(char: OpenTypeChar, origin: Origin): [Box, Scaled] {
  const least = char.font.mathConstant(MathConstant.DisplayOperatorMinHeight);
  const span = Math.max(least, ((5 * (char.height + char.depth)) / 4) | 0);
  const { variants, parts } = growthOf(char, false);
  const large = variants.find(([, size]) => size >= span);
  if (!large && parts.length > 0) return [assembly(char, parts, span, false, origin), 0];
  const chosen = (large ?? variants.at(-1))?.[0] ?? char;
  return [inkBox(chosen, origin), chosen.italic];
}

/** An accent as wide as can be, without being wider than `width`. */
export function wideAccent(char: OpenTypeChar, width: Scaled, origin: Origin): OpenTypeChar | Box {
  const { variants, parts } = growthOf(char, true);
  if (parts.length > 0 && variants.every(([, size]) => size < width)) return assembly(char, parts, width, true, origin);
  const tooWide = variants.findIndex(([, size]) => size > width);
  return (tooWide < 0 ? variants : variants.slice(0, tooWide)).at(-1)?.[0] ?? char;
}
