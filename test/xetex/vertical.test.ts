import fc from "fast-check";
import { expect, test } from "vitest";
import { verticalMetrics, verticalOrigin } from "../../src/codecs/fonts/opentype/vertical.ts";

function table(shorts) {
  const view = new DataView(new ArrayBuffer(2 * shorts.length));
  for (const [i, short] of shorts.entries()) view.setInt16(2 * i, short);
  return view;
}

test("glyphs beyond the full records of vmtx share the last advance", () => {
  const [header, metrics] = [table([...Array(17).fill(0), 2]), table([1000, 10, 2000, 20, -30])];
  expect([0, 1, 2].map((glyph) => Object.values(verticalMetrics(header, metrics, glyph)))).toEqual([
    [1000, 10],
    [2000, 20],
    [2000, -30],
  ]);
  expect(() => verticalMetrics(header, metrics, 3)).toThrow(RangeError);
});

test("a glyph has the origin that VORG lists, or else its default", () => {
  const holds = (listed, glyph) => {
    const records = listed.toSorted((a, b) => a - b).flatMap((each) => [each, -each]);
    const origin = verticalOrigin(table([1, 0, 880, listed.length, ...records]), glyph);
    expect(origin).toBe(listed.includes(glyph) ? -glyph : 880);
  };
  const glyphs = fc.integer({ min: 1, max: 30 });
  fc.assert(fc.property(fc.uniqueArray(glyphs), glyphs, holds), { seed: 1 });
});
