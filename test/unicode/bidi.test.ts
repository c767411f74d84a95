import { expect, test } from "vitest";
import { run, tex } from "../support.ts";
import { glyphs, texts } from "./support.ts";

/** Each expectation reads from the left edge of the page, with `|` between glyphs. */
const fromLeft = (...glyphs) => glyphs.join("|");
const [ALEF, BET, GIMEL, DALET] = "אבגד";
const rightToLeft = (text) => tex`\pardirection1 \textdirection1 ${text}`;

test.each([
  ["a fallback", ""],
  ["an OpenType font", tex`\font\f="DejaVu Sans" \f `],
])("in %s, numbers, Latin words and formulas keep their own order", async (_, font) => {
  expect(await texts(font + rightToLeft(`${ALEF}${BET} 12.5 ${GIMEL} of two, ${DALET} $x<y$!`))).toBe(
    fromLeft(..."!x<y", DALET, ...",oftwo", GIMEL, ..."12.5", BET, ALEF),
  );
});

test("a number in a box of its own is in order before any Hebrew has been set", async () => {
  expect(await texts(rightToLeft(tex`\leavevmode\hbox{12} ${ALEF}`))).toBe(fromLeft(ALEF, 1, 2));
});

test("a phrase in a left-to-right paragraph is turned round without being marked", async () => {
  expect(await texts(`a ${ALEF}${BET} ${GIMEL} b`)).toBe(fromLeft("a", GIMEL, BET, ALEF, "b"));
  expect(await texts(tex`\halign{#\cr ${ALEF}${BET}\cr}`)).toBe(fromLeft(BET, ALEF));
});

test("a table's columns and cells follow the direction", async () => {
  expect(await texts(rightToLeft(tex`\halign{#&#\cr ${ALEF}!&12\cr}`))).toBe(fromLeft(1, 2, "!", ALEF));
});

test("each line of a paragraph has its own part of a run", async () => {
  const placed = await glyphs(rightToLeft(tex`${ALEF} ab\hfil\break cd ${BET}`));
  const lines = [...new Set(placed.map(({ y }) => y))].sort((a, b) => a - b);
  const read = lines.map((line) => fromLeft(...placed.filter(({ y }) => y === line).map(({ text }) => text)));
  expect(read).toEqual([fromLeft(..."ab", ALEF), fromLeft(BET, ..."cd")]);
});

test("brackets face the text and copy as they were typed", async () => {
  const font = tex`\font\f="DejaVu Sans" \f `;
  const [opening, closing] = await glyphs(`${font}()`);
  const [left, , right] = await glyphs(font + rightToLeft(`(${ALEF})`));
  expect([left.text, left.outline]).toEqual([")", opening.outline]);
  expect([right.text, right.outline]).toEqual(["(", closing.outline]);
});

test("Arabic letters take the forms of their places, also through a fallback", async () => {
  const beh = "\u0628";
  for (const style of [tex`\rm`, tex`\it`, tex`\tt`]) {
    const placed = await glyphs(rightToLeft(`${style} ${beh} ${beh.repeat(3)}`));
    expect(placed.map(({ text }) => text)).toEqual([beh, beh, beh, beh]);
    expect(new Set(placed.map(({ outline }) => outline)).size).toBe(4);
  }
});

test("a ligature is one shape that copies as two letters", async () => {
  const [lam, alef] = "\u0644\u0627";
  const placed = await glyphs(rightToLeft(lam + alef));
  const [alone] = await glyphs(rightToLeft(alef));
  expect(placed.map(({ text }) => text)).toEqual([alef]);
  const { pdf } = run(rightToLeft(tex`\pdfcompresslevel=0 ${lam}${alef}`));
  expect(Buffer.from(pdf).toString()).toMatch(/<0001><0627>\n<0002><0644>\n/);
  expect(placed[0].outline).not.toBe(alone.outline);
});

test("Arabic digits run left to right", async () => {
  expect(await texts(rightToLeft("\u0628 \u0661\u0662"))).toBe(fromLeft("\u0661", "\u0662", "\u0628"));
});

test("a document without such scripts is mirrored as in LuaTeX", async () => {
  expect(await texts(rightToLeft("ab 12"))).toBe(fromLeft(..."21ba"));
});
