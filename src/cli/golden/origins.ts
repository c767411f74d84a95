/** Traces places on a page back to the source. */
import type { ShippedPage } from "../../backend/page.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { SourceMap } from "../../diagnostics/sources.ts";
import type { Anchor } from "../../golden/compare.ts";
import { Fixed } from "../../units/scaled.ts";

interface Origin {
  readonly x: number;
  readonly y: number;
  readonly source: number;
}

/** In points. A glyph or rule this near to an anchor is the very thing. */
const SAME_PLACE = 0.1;

/** Where in the source each of these anchors on a shipped page comes from. */
export function spansOf(anchors: readonly Anchor[], page: ShippedPage, sources: SourceMap): (Span | undefined)[] {
  const unit = page.magnification / 1000 / Fixed.Point;
  const glyphs: Origin[] = [];
  const rules: Origin[] = [];
  const boxes: Origin[] = [];
  page.list.visit({
    glyph: ({ source }, x, y) => void glyphs.push({ x: x * unit, y: y * unit, source }),
    rule: ({ source }, { left, bottom }) => void rules.push({ x: left * unit, y: bottom * unit, source }),
    box: ({ source }, { left, bottom }) => void boxes.push({ x: left * unit, y: bottom * unit, source }),
  });
  const isOwn = ({ source }: Origin): boolean => sources.sourceAt(source)?.origin === "document";
  return anchors.map(({ x, y, isGlyph, ordinal, glyphs: count }) => {
    const distance = (origin: Origin): number => Math.hypot(origin.x - x, origin.y - y);
    const nearest = (origins: readonly Origin[]): Origin | undefined =>
      origins.reduce<Origin | undefined>(
        (best, each) => (best && distance(best) < distance(each) ? best : each),
        undefined,
      );
    const exact = nearest(
      (isGlyph ? glyphs : rules).filter((origin) => isOwn(origin) && distance(origin) < SAME_PLACE),
    );
    // A document's own PDF operators, as in TikZ, move glyphs from where TeX put them, but keep their order.
    const counted =
      isGlyph && count === glyphs.length && ordinal >= 0 ? glyphs.slice(0, ordinal + 1).findLast(isOwn) : undefined;
    const origin = counted ?? exact ?? nearest([...(isGlyph ? [] : boxes), ...rules, ...glyphs].filter(isOwn));
    return origin && sources.span(origin.source);
  });
}
