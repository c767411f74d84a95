import { describe, expect, test } from "vitest";
import { readInk } from "../../src/tools/golden/pdf/read.ts";
import { run, tex } from "../support.ts";

const FONT = tex`\nopagenumbers\parindent=0pt \font\f="[lmroman10-regular]" \f `;
const typeset = (source, options) => run(FONT + source, { engine: "xetex", ...options });

async function marks(source) {
  const { diagnostics, pdf } = typeset(source);
  expect(diagnostics).toEqual([]);
  return (await readInk("test.pdf", pdf)).page(1).marks;
}

/** The PDF as text. */
function source(text) {
  const { diagnostics, pdf } = run(tex`\output={\shipout\box255}${FONT}${text}`, {
    format: uncompressed,
    engine: "xetex",
  });
  expect(diagnostics).toEqual([]);
  return Buffer.from(pdf).toString("latin1");
}
const uncompressed = run(tex`\pdfcompresslevel=0 \pdfobjcompresslevel=0 \dump`).snapshot;

describe("words", () => {
  test("copy as they were typed", async () => {
    expect((await marks("office")).map(({ shape }) => shape.text)).toEqual(["o", "ffi", "c", "e"]);
  });

  test("in Arabic run right to left", async () => {
    const glyphs = await marks(tex`\font\a="DejaVu Sans" \a كتب`);
    expect(glyphs.toSorted((a, b) => b.x - a.x).map(({ shape }) => shape.text)).toEqual(["ك", "ت", "ب"]);
  });

  test("that touch are reflected one by one", async () => {
    const glyphs = await marks(tex`\font\b="[lmroman10-bold]" \TeXXeTstate=1 \leavevmode\beginR ab\b cd\endR`);
    expect(glyphs.toSorted((a, b) => a.x - b.x).map(({ shape }) => shape.text)).toEqual(["c", "d", "a", "b"]);
  });

  test("in a vertical font hang from 0.88 em", async () => {
    const [glyph] = await marks(tex`\font\v="[lmroman10-regular]:vertical" at 10pt \v x`);
    expect(glyph.x).toBeCloseTo(72.27 + 8.8, 1);
  });

  test("take the font's slant, colour and weight", () => {
    const text = source(tex`\font\e="[lmroman10-regular]:slant=0.2;color=FF000080;embolden=2" \e a`);
    expect(text).toMatch(/1 0 0 rg 1 0 0 RG \/Opacity128 gs 0\.2 w 1 j 2 Tr\nBT.*1 0 0\.2 1 /s);
    expect(text).toContain("/Opacity128 <</ca 0.502");
  });

  test("draw a warning for a character that the font lacks", () => {
    expect(typeset("語").warnings.map(({ message }) => message)).toEqual([expect.stringContaining("U+8A9E")]);
  });
});

test("the origin is a true inch from the edge under any magnification", async () => {
  for (const how of [tex`\mag=2000 `, tex`\magnification=2000 `])
    expect((await marks(`${how}a`))[0].x).toBeCloseTo(72.27, 2);
});

test("a turned picture is moved into its box by whole points", () => {
  const files = { "p.pdf": run(tex`\pagewidth=100pt \pageheight=37.9pt \shipout\null`).pdf };
  const shown = typeset(
    tex`\setbox0\hbox{\XeTeXpdffile"p.pdf" rotated 30 }\showboxdepth=9 \showboxbreadth=9 \tracingonline=1 \showbox0`,
    { files },
  );
  expect(shown.printed).toContain(" 17.932752 0 page");
});

describe("specials", () => {
  test("set the paper and colours", () => {
    const text = source(tex`\special{papersize=200bp,100bp}\special{color push rgb 0 0 1}a\special{color pop}b`);
    expect(text).toContain("/MediaBox[0 0 200 100]");
    expect(text).toMatch(/0 0 1 rg 0 0 1 RG.*TJ.*0 g 0 G.*TJ/s);
  });

  test("transform about their place", async () => {
    const [a, b] = await marks(tex`\leavevmode\rlap{a}\special{x:gsave}\special{x:scale 2 2}a\special{x:grestore}`);
    expect(b.x).toBeCloseTo(a.x, 2);
    expect(b.em[0]).toBeCloseTo(2 * a.em[0], 2);
  });

  test("make links, bookmarks and named objects", () => {
    const text =
      source(tex`\special{pdf:dest (here) [@thispage /XYZ @xpos @ypos null]}\special{pdf:outline 1 <</Title(Größe)>>}
      \special{pdf:obj @o <</A 1>>}\special{pdf:put @o <</B 2>>}\special{pdf:put @catalog <</Mine @o>>}
      \leavevmode\special{pdf:bann <</Subtype/Link/Dest(here)>>}link\special{pdf:eann}`);
    expect(text).toMatch(/\/Subtype \/Link\/Dest \(here\)\/Rect\[72 /);
    expect(text).toContain("/Title <FEFF0047007200F600DF0065>");
    expect(text).toContain("<</A 1/B 2>>");
    expect(text).toMatch(/\/Mine \d+ 0 R/);
  });

  test.each([
    ["pdf:obj @o <</A", "bad-special"],
    ["pdf:nonsense", "bad-special"],
    ["x:gsave", "unbalanced-save"],
    ["ps: 0 0 moveto", "postscript"],
  ])("warn of %s", (special, code) => {
    expect(typeset(tex`a\special{${special}}`).diagnostics.map((each) => each.code)).toEqual([code]);
  });

  test("report a picture that is missing", () => {
    expect(typeset(tex`a\XeTeXpicfile"absent.png" width 1cm`).errors.map(({ code }) => code)).toEqual(["missing-file"]);
  });
});

test("a job that is saved and resumed after each page gives the same bytes", () => {
  const pages = tex`\XeTeXinterchartokenstate=1 \XeTeXcharclass33=4 \XeTeXinterchartoks0 4={\thinspace}
    \special{color push gray 0.5}\special{pdf:obj @o [1]}\setbox2\hbox{kept office}\special{pdf:put @catalog <</O @o>>}One!\vfil\eject
    \special{pdf:put @o 2}\box2 Two!\vfil\eject Three!`;
  const [plain, drilled] = [false, true].map((isDrill) => typeset(pages, { isDrill }));
  expect(drilled.diagnostics).toEqual([]);
  expect(drilled.pdf).toEqual(plain.pdf);
});
