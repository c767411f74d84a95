import { describe, expect, test } from "vitest";
import { run, tex } from "../support.ts";
import { CM, compile, lines, typeset } from "./pages.ts";

describe("paper and layout", () => {
  test("the paper has the size and orientation asked for", () => {
    const [page] = typeset(tex`\setuppapersize[A5,landscape]`, "x").pages;
    expect(page.width).toBeCloseTo(21 * CM, 1);
    expect(page.height).toBeCloseTo(14.8 * CM, 1);
  });

  test("the text lies where the layout says, mirrored on even pages", () => {
    const setUp = tex`\setuplayout[backspace=5cm,width=12cm,topspace=1cm,header=2cm]\setuppagenumbering[alternative=doublesided]\setupinterlinespace[line=20pt]`;
    const { word } = typeset(setUp, tex`odd\hfill edge\page even`);
    expect(word("odd").x).toBeCloseTo(5 * CM, 1);
    expect(word("odd").y).toBeCloseTo(3 * CM + 0.72 * 20, 1);
    expect(word("edge").right).toBeCloseTo(17 * CM, 1);
    expect(word("even").x).toBeCloseTo(4 * CM, 1);
  });

  test("the page number stands in the header unless it is moved", () => {
    expect(compile(tex`\starttext x\stoptext`).lines).toEqual(["1", "x"]);
    const setUp = tex`\setuppagenumbering[location={footer,right},conversion=romannumerals,left=(,right=)]`;
    expect(lines(tex`x\page y`, setUp)).toEqual(["x", "(i)", "y", "(ii)"]);
  });

  test("headers and footers show marks, and the footer does not move for a note", () => {
    const setUp = tex`\setupheadertexts[section][Fixed]\setupfootertexts[\pagenumber/\lastpagenumber]`;
    const { pages, word } = typeset(setUp, tex`\section{One}a\page b\footnote{y}\page\section{Two}`);
    expect(pages.map((page) => page.lines[0])).toEqual(["One Fixed", "One Fixed", "Two Fixed"]);
    expect(word("2/3").y).toBe(word("1/3").y);
  });

  test("a makeup is a page of its own that is not counted", () => {
    const { pages } = compile(tex`\starttext\startstandardmakeup Title\stopstandardmakeup Text\stoptext`);
    expect(pages.map((page) => page.lines)).toEqual([["Title"], ["1", "Text"]]);
  });

  test("a MetaPost page is as large as its figure", () => {
    const { pages } = typeset(
      "",
      tex`\startMPpage[offset=5pt] fill unitsquare xscaled 100pt yscaled 50pt; \stopMPpage x`,
    );
    expect([pages[0].width, pages[0].height]).toEqual([expect.closeTo(110, 1), expect.closeTo(60, 1)]);
    expect(pages[1].lines).toEqual(["x"]);
  });
});

describe("type", () => {
  test.each([
    [tex`\bf`, "DejaVu Serif/B", 10],
    [tex`\ss\bfa`, "DejaVu Sans/B", 12],
    [tex`\ttx`, "DejaVu Sans Mono", 8],
    [tex`\bf\em`, "DejaVu Serif/BI", 10],
    [tex`\it\em`, "DejaVu Serif", 10],
    [tex`\switchtobodyfont[modern,13.5pt]\sc`, "LMRomanCaps10-Regular", 13.5],
    [tex`\definedfont[SansBold at 30pt]`, "DejaVu Sans/B", 30],
  ])("%s", (commands, font, size) => {
    const { word } = typeset(tex`\setupbodyfont[dejavu,10pt]`, `{${commands} in} out`);
    expect(word("in")).toMatchObject({ font, size });
    expect(word("out")).toMatchObject({ font: "DejaVu Serif", size: 10 });
  });

  test.each([
    [tex`\definedfont[Nowhere at 20pt]`, "Nowhere"],
    [tex`\switchtobodyfont[pagella]`, "Pagella"],
  ])("%s is only a warning where that font is missing", (command, name) => {
    const { ok, warnings } = run(tex`\starttext a ${command} b $c$\stoptext`);
    expect([ok, ...warnings.map(({ message }) => message)]).toEqual([true, expect.stringContaining(name)]);
  });

  test("the settings of a formula in text get a warning, and are not printed", () => {
    const [given, plain] = ["[color=red]", ""].map((settings) => run(tex`\starttext a \m${settings}{x}\stoptext`));
    expect([given.pdf, given.warnings.length]).toEqual([plain.pdf, 1]);
  });

  test("formulas follow the size of the text", () => {
    const { word } = typeset(tex`\setupbodyfont[20pt]`, tex`$x$ {\tfx $y$}`);
    expect([word("x").size, word("y").size]).toEqual([20, 16]);
  });

  test("colours hold for their text only, and not for the header", () => {
    const setUp = tex`\definecolor[sea][g=.5,b=1]\setupheadertexts[head]`;
    const { word } = typeset(setUp, tex`\color[sea]{a} b \quotation{\red\bf c} d \sea e\page f`);
    const colors = ["a", "b", "d", "f", "head"].map((text) => word(text).color);
    expect(colors).toEqual([[0, 0.5, 1], null, null, [0, 0.5, 1], null]);
    expect(word("d").font).toBe("LMRoman10-Regular");
  });

  test("special characters, accents and compounds are typed as in ConTeXt", () => {
    expect(lines(tex`a_b & c^d \% \'e\c c in|-|depth and|/|or -- \WORD{é}`)).toEqual([
      "a_b & c^d % éç in-depth and/or – É",
    ]);
  });
});

describe("vertical space", () => {
  const gap = (between, setUp = "") => {
    const { word } = typeset(tex`\setupinterlinespace[line=20pt]` + setUp, `a${between} b`);
    return Math.round(word("b").y - word("a").y - 20);
  };

  test.each([
    [tex`\par`, "", 0],
    [tex`\blank`, "", 15],
    [tex`\blank[2*line,3pt]`, "", 43],
    [tex`\blank[small]\par\blank[big]\blank[medium]`, "", 15],
    [tex`\par`, tex`\setupwhitespace[medium]`, 8],
    [tex`\blank[small]`, tex`\setupwhitespace[medium]`, 8],
    [tex`\blank[line]`, tex`\setupwhitespace[medium]`, 20],
    [tex`\nowhitespace`, tex`\setupwhitespace[big]`, 0],
    [tex`\blank\blank[back]\blank[disable]\blank`, "", 0],
  ])("%s %s", (between, setUp, expected) => expect(gap(between, setUp)).toBe(expected));

  test("paragraphs are indented, except after a head", () => {
    const { word } = typeset(tex`\setupindenting[yes,1cm]`, tex`\subject{H}first\par second`);
    expect(word("first").x).toBe(word("H").x);
    expect(word("second").x - word("first").x).toBeCloseTo(CM, 1);
  });
});

describe("notes and floats", () => {
  test.each([
    tex`\framed{x\footnote{Note}}`,
    tex`\starttabulate\NC a\NC x\footnote{Note}\NC\NR\stoptabulate`,
    tex`\bTABLE\bTR\bTD x\footnote{Note}\eTD\eTR\eTABLE`,
    tex`\placecontent\section{x\footnote{Note}}`,
    tex`\startcolumns x\footnote{Note}\stopcolumns`,
  ])("a note in %s reaches the page once", (text) => {
    const { pages } = typeset("", tex`${text}\par y\footnote{Next}`);
    const foot = pages[0].words.filter(({ y }) => y > 600).map((word) => word.text);
    expect(foot).toEqual(["1", "Note", "2", "Next"]);
  });

  test("a float that does not fit goes to the next page, and the text goes on", () => {
    const text = tex`\dorecurse{30}{x\par}\placefigure{Tall}{\blackrule[height=10cm]}\placetable{Low}{t}after`;
    const { word } = typeset("", text);
    expect(["after", "Tall", "Low"].map((each) => word(each).page)).toEqual([1, 2, 2]);
  });

  test("text flows round a float at the side, and then takes the full width", () => {
    const { word } = typeset(
      "",
      tex`\placefigure[left,none]{}{\blackrule[width=3cm,height=1cm]}beside\par\dorecurse4{x\par}below`,
    );
    expect(word("beside").x - word("below").x).toBeGreaterThan(3 * CM);
  });

  test("columns are balanced and go on over pages", () => {
    const { word, pages } = typeset("", tex`\startcolumns\dorecurse{100}{n#1\par}\stopcolumns end`);
    const last = pages[1].lines;
    expect(pages).toHaveLength(2);
    expect(last.slice(0, -1).every((line) => /^n\d+ n\d+$/.test(line))).toBe(true);
    expect(word("end").x).toBe(word("n1").x);
  });
});
