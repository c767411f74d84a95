import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readImage } from "../../src/backend/images/read.ts";
import { Problem } from "../../src/diagnostics/diagnostic.ts";
import { printed, run, tex } from "../support.ts";
import { pdfOf } from "./support.ts";

const long = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

/** `rows` are the filtered rows, each with its filter first. Checksums are not read, so they are left 0. */
function png({ width, height, depth = 8, type = 0, interlace = 0, rows, ...chunks }) {
  const all = { IHDR: [...long(width), ...long(height), depth, type, 0, 0, interlace], ...chunks };
  const parts = Object.entries({ ...all, IDAT: [...deflateSync(Uint8Array.from(rows.flat()))], IEND: [] });
  const bytes = parts.flatMap(([kind, data]) => [...long(data.length), ...Buffer.from(kind), ...data, 0, 0, 0, 0]);
  return Uint8Array.from([0x89, 80, 78, 71, 13, 10, 26, 10, ...bytes]);
}

function encoded(bytes) {
  const masks = [];
  const [entries, data] = readImage("a.png", bytes).encode({ writeStream: (_, mask) => masks.push([...mask]) });
  return { entries, data: [...data], masks };
}

const GREY = png({
  width: 4,
  height: 2,
  rows: [
    [0, 1, 2, 3, 4],
    [0, 5, 6, 7, 8],
  ],
});
// biome-ignore format: one segment a line
const JPEG = Uint8Array.from([
  0xff, 0xd8,
  0xff, 0xe0, 0, 16, ...Buffer.from("JFIF\0"), 1, 1, 1, 0, 144, 0, 144, 0, 0,
  0xff, 0xc0, 0, 8, 8, 0, 100, 1, 32, 3,
  0xff, 0xda, 0, 2, 0xff, 0xd9,
]);

describe("PNG", () => {
  test("without alpha is passed on as it is", () => {
    const { entries, data } = encoded(GREY);
    expect(entries).toContain("/Predictor 15/Colors 1/BitsPerComponent 8/Columns 4");
    expect([...inflateSync(Uint8Array.from(data))]).toEqual([0, 1, 2, 3, 4, 0, 5, 6, 7, 8]);
  });

  test("has its alpha taken out, through every filter", () => {
    const rows = [
      [1, 10, 20, 1, 2],
      [2, 1, 1, 1, 1],
      [3, 5, 10, 1, 1],
      [4, 1, 1, 1, 1],
    ];
    expect(encoded(png({ width: 2, height: 4, type: 4, rows }))).toMatchObject({
      data: [10, 11, 11, 12, 10, 12, 11, 13],
      masks: [[20, 22, 21, 23, 20, 22, 21, 23]],
    });
  });

  test("is put in order if it is interlaced, below 8 bits too", () => {
    const rows = [
      [0, 0b01_000000],
      [0, 0b11_000000],
      [0, 0b10_000000],
      [0, 0b00_01_10_00],
    ];
    const image = png({
      width: 3,
      height: 2,
      depth: 2,
      type: 3,
      interlace: 1,
      rows,
      PLTE: Array(12).fill(0),
      tRNS: [0, 9],
    });
    expect(encoded(image)).toMatchObject({ data: [0b01_10_11_00, 0b00_01_10_00], masks: [[9, 255, 255, 0, 9, 255]] });
  });

  test("can have one transparent colour", () => {
    const image = png({ width: 1, height: 1, type: 2, rows: [[0, 1, 2, 3]], tRNS: [0, 1, 0, 2, 0, 3] });
    expect(encoded(image).entries).toContain("/Mask[1 1 2 2 3 3]");
  });
});

describe("an image", () => {
  const files = { "a.png": GREY, "b.jpg": JPEG, "c.pdf": "%PDF-1.5", "cut.png": GREY.subarray(0, 50) };

  test.each([
    ["{a}", "4.015pt 2.0075pt 0.0pt"],
    ["{b.jpg}", "144.54pt 50.1875pt 0.0pt"],
    ["width 10pt{a.png}", "10.0pt 5.0pt 0.0pt"],
    ["height 4pt depth 2pt{a.png}", "12.0pt 4.0pt 2.0pt"],
    ["width 10pt depth 2pt{a.png}", "10.0pt 3.0pt 2.0pt"],
  ])("%s takes %s", (argument, size) => {
    expect(printed(tex`\setbox0\image ${argument}\out{\the\wd0 \space\the\ht0 \space\the\dp0}`, { files })).toBe(size);
  });

  test("is stretched over its room", () => {
    expect(pdfOf(tex`\image width 20bp height 30bp{b.jpg}`, { files })).toMatch(
      /20 0 0 30 0 0 cm\/Im\d+ Do.*\/DCTDecode/s,
    );
  });

  test.each([
    ["none", "missing-file"],
    ["c.pdf", "unsupported-image"],
    ["cut.png", "damaged-image"],
  ])("%s gives one error", (name, code) => {
    expect(run(tex`\image{${name}}`, { files }).errors).toMatchObject([
      { code, message: expect.stringContaining(name) },
    ]);
  });

  test("with changed bytes is either read or refused", () => {
    const changes = fc.array(fc.tuple(fc.nat(60), fc.nat(255)), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.constantFrom(GREY, JPEG), changes, (original, edits) => {
        const bytes = Uint8Array.from(original);
        for (const [at, value] of edits) bytes[at] = value;
        try {
          return encoded(bytes).data.length > 0;
        } catch (error) {
          return error instanceof Problem;
        }
      }),
      { seed: 9, numRuns: 2000 },
    );
  });
});
