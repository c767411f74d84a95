import { describe, expect, test } from "vitest";
import { expandsTo, printed, run, tex } from "../support.ts";
import { fontsOf, fragments, glyphs, texts, width } from "./support.ts";

describe("text", () => {
  test.each([
    [tex`\rm`, "LMRoman10-Regular", "DejaVuSerif"],
    [tex`\bf`, "LMRoman10-Bold", "DejaVuSerif-Bold"],
    [tex`\it`, "LMRoman10-Italic", "DejaVuSerif-Italic"],
    [tex`\sl`, "LMRomanSlant10-Regular", "DejaVuSerif-Italic"],
    [tex`\tt`, "LMMono10-Regular", "DejaVuSansMono"],
    [tex`\sevenrm`, "LMRoman7-Regular", "DejaVuSerif"],
    [tex`\font\f=cmssbx10 at 20pt \f`, "LMSans10-Bold", "DejaVuSans-Bold"],
    [tex`\font\f="Latin Modern Sans/I" \f`, "LMSans10-Oblique", "DejaVuSans-Oblique"],
  ])("%s falls back in its own style", async (choice, latin, other) => {
    expect(await fontsOf(`${choice} é€— яλ`)).toEqual([latin, other]);
  });

  test("a Greek word does not mix the fallbacks", async () => {
    expect(await fontsOf("Γεια")).toEqual(["DejaVuSerif"]);
  });

  test("typewriter columns stay in line", () => {
    expect(Math.abs(width("éжλ", tex`\tt`) - width("abc", tex`\tt`))).toBeLessThan(20);
  });

  test("an accented letter is kerned as its plain one is", () => {
    const kern = (left, right) => width(left + right) - width(`${left}{}${right}`);
    for (const [typed, plain] of [
      ["AÇ", "AC"],
      ["ÁV", "AV"],
    ]) {
      expect(kern(...typed) / kern(...plain)).toBeCloseTo(1, 1);
    }
  });

  test("the rest of a mixed word keeps its font and ligatures", async () => {
    expect(await texts("fiancé")).toBe("fi|a|n|c|é");
    expect(await fontsOf("fiancé")).toEqual(["CMR10", "LMRoman10-Regular"]);
  });

  test("Unicode's spaces, dashes and soft hyphen break as they should", () => {
    expect(fragments("a\u00a0b c\u00add e—f g\u2011h i\u200bj")).toBe("a b c- d e— f g-h i j");
    expect(width("a\u00a0b")).toBe(width("a b"));
    expect(width("a.” b") - width("a.”{}\\ b")).toBe(width("a. b") - width("a.\\ b"));
  });

  test("a character that no font has is one warning, at its own column", () => {
    const { warnings, pdf } = run("ab é\u{f0041}c \u{f0041}");
    expect(warnings).toMatchObject([{ code: "missing-character", span: { line: 1, column: 5 } }]);
    expect(warnings[0].message).toContain("U+F0041");
    expect(pdf).toBeDefined();
  });

  test("a document in ASCII has no fallback where pdfTeX has none", () => {
    const { warnings, printed } = run(
      tex`\setbox0\hbox{\char200 ^^e9}\message{\the\wd0,\the\catcode233,\the\lccode233}`,
    );
    expect(printed).toBe("0.0pt,12,0");
    expect(warnings).toHaveLength(2);
  });

  test("nor has one that reads bytes", () => {
    expect(printed(tex`\tracinglostchars=0 \bytecharacters=1 \setbox0\hbox{\char233 é}\out{\the\wd0}`)).toBe("0.0pt");
  });

  test("data in an ASCII template comes out as itself", async () => {
    expect(await texts(tex`\datavalue{a}`, { data: { a: 'é<"_' } })).toBe('é|<|"|_');
  });

  expandsTo({
    "\\iffontchar speaks of the font itself": [tex`\iffontchar\font${"`"}é yes\else no\fi`, "no"],
    "accented letters have their cases": [tex`\uppercase{\def\a{éÿжß}}\lowercase{\def\b{ÉЖ}}`, tex`\a\b`, "ÉŸЖßéж"],
    "fallbacks take no font numbers": [
      tex`\font\a=cmr9 \setbox0\hbox{é}\font\b=cmr8 `,
      tex`\the\numexpr\fontid\b-\fontid\a\relax`,
      "1",
    ],
  });
});

describe("formulas", () => {
  test.each([
    ["α ≤ β × Γ − ∞", tex`\alpha\le\beta\times\Gamma-\infty`],
    ["∑_{i∈I} x_i ≠ ∫_0^π f′ ± 1", tex`\sum_{i\in I}x_i\neq\int_0^\pi f'\pm1`],
    [tex`\left⟨a\over b\right⟩ ⟹ ⌊x⌋…`, tex`\left\langle a\over b\right\rangle\Longrightarrow\lfloor x\rfloor\ldots`],
  ])("%s is set as its names are", async (typed, named) => {
    expect(await glyphs(`$${typed}$`)).toEqual(await glyphs(`$${named}$`));
  });

  test("other symbols come from Latin Modern Math with their classes, and letters in italics", async () => {
    expect(await fontsOf("$ℝ⊊é$")).toEqual(["LatinModernMath-Regular", "LMRoman10-Italic"]);
    expect(width("$a⊊b$")).toBe(width(tex`$a\mathrel{⊊}b$`));
    expect(width("$a⊞b$")).toBe(width(tex`$a\mathbin{⊞}b$`));
  });
});
