/** The tables for text that runs downwards. Lengths are in the font's units, and a short table throws a `RangeError`. */

/** From vhea and vmtx. The glyphs after the last full record share its advance. */
export function verticalMetrics(
  header: DataView,
  table: DataView,
  glyph: number,
): { advance: number; topBearing: number } {
  const full = header.getUint16(34);
  return {
    advance: table.getUint16(4 * Math.min(glyph, full - 1)),
    topBearing: table.getInt16(glyph < full ? 4 * glyph + 2 : 2 * (full + glyph)),
  };
}

/** The height from which a glyph hangs, by VORG. That lists the exceptions in the order of their glyphs. */
export function verticalOrigin(table: DataView, glyph: number): number {
  for (let low = 0, high = table.getUint16(6); low < high; ) {
    const middle = (low + high) >> 1;
    const listed = table.getUint16(8 + 4 * middle);
    if (listed === glyph) return table.getInt16(10 + 4 * middle);
    if (listed < glyph) low = middle + 1;
    else high = middle;
  }
  return table.getInt16(4);
}
