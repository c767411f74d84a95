// The answers are those of ConTeXt LMTX 2025.09.
import { describe, expect, test } from "vitest";
import { tex } from "../support.ts";
import { CM, compile, lines, typeset } from "./pages.ts";

describe("text", () => {
  test.each([
    [tex`\def\one#1{(#1)}\processcommalist[a,,b ,c]\one\processcommalist[ x, y,]\one`, "(a)()(b )(c)(x)(y)"],
    ["rain|=|snow a|(|b|)|c", "rain—snow a(b)c"],
    [tex`\date[d=1,m=2,y=2020][weekday,space,yy,space,m,space,D,.,M,.,Y]`, "Saturday 20 February 1.2.2020"],
    [tex`\date[d=1,m=2,y=2020][referral]`, "20200201"],
    ['a 5" nail', 'a 5" nail'],
    [tex`\doifelsemode{*en}yn\doifelsemode{lmtx}yn\doifelsemode{*de}yn\doifelsemode{*bodypart}yn`, "yynn"],
    [tex`\setbox0\hbox{\inframed[offset=5pt]{x}}\ifdim\ht0=\strutheight\ifdim\dp0=\strutdepth level\fi\fi`, "level"],
    [
      tex`\setbox0\hbox{\scale[factor=max,width=50pt,height=50pt]{\blackrule[width=10pt,height=20pt]}}\the\wd0`,
      "25.0pt",
    ],
  ])("%s", (text, expected) => expect(lines(text).join(" ")).toBe(expected));

  test("a formula's symbol may stand in text", () => {
    expect(typeset("", tex`a \star\ b`).pages[0].words.map(({ font }) => font)).toContain("cmmi10");
  });
});

test("heads take keys, go eight deep, and are as large as a section's", () => {
  const { lines, word } = typeset("", tex`\section[title=A,reference=a]See \in[a].\subsubsubsubsubsubject{B}`);
  expect(lines).toEqual(["1 A", "See 1.", "B"]);
  expect(word("B").size).toBe(word("A").size);
});

test("a derived note counts on with its parent", () => {
  const { pages } = typeset(tex`\definenote[one]\definenote[two][one]`, tex`a\one{x} b\two{y}`);
  expect(pages[0].words.slice(0, 4).map(({ text }) => text)).toEqual(["a", "1", "b", "2"]);
});

test("an argument too many is a warning, and is not printed", () => {
  const { lines, diagnostics } = compile(
    tex`\setuppagenumbering[location=]\starttext\definecounter[n][way=bytext][more]a\stoptext`,
  );
  expect([lines, diagnostics.map(({ code }) => code)]).toEqual([["a"], ["context-subset"]]);
});

describe("fonts", () => {
  test("a family's math font leaves its text alone", () => {
    const setUp = tex`\definefontfamily[f][rm][DejaVu Serif]\definefontfamily[f][mm][Latin Modern Math]\setupbodyfont[f]`;
    const [text, formula] = typeset(setUp, "a $1$").pages[0].words;
    expect([text.font, formula.font]).toEqual(["DejaVu Serif", "Latin Modern Math"]);
  });

  test("a feature set holds for a group", () => {
    const { word } = typeset(
      tex`\definefontfeature[loose][kern=no]`,
      tex`AVAVAV\par{\feature[+][loose]VAVAVA}\par AVAVAVA`,
    );
    const width = (text) => word(text).right - word(text).x;
    expect(width("VAVAVA")).toBeGreaterThan(width("AVAVAV") + 5);
    expect(width("AVAVAVA")).toBeLessThan(width("VAVAVA") + 5);
  });
});

test("an index is sorted, nested and merged", () => {
  const text = tex`a\index{glue}\index{glue}\index{box+vertical}\index[tex]{\TeX}\seeindex{gum}{glue}\page b\index{glue}\index{Éclat}\page
    \placeindex[n=1]`;
  const rows = typeset("", text).pages[2].lines.filter((line) => !/^(T|E)\b/.test(line));
  expect(rows).toEqual(["b", "box", "vertical 1", "e", "Éclat 2", "g", "glue 1, 2", "gum see glue", "t"]);
});

describe("tables", () => {
  const row = (text) => tex`\startxrow\startxcell ${text}\stopxcell\stopxrow`;

  test("an xtable repeats its head on each page", () => {
    const text = tex`\startxtable[header=repeat]\startxtablehead${row("Head")}\stopxtablehead\dorecurse{80}{${row("#1")}}\stopxtable`;
    const { pages, lines } = typeset("", text);
    expect(pages.map((page) => page.lines[0])).toEqual(["Head", "Head", "Head"]);
    expect(lines.filter((line) => line !== "Head")).toEqual(Array.from({ length: 80 }, (_, i) => `${i + 1}`));
  });

  test("its settings can have names", () => {
    const setUp = tex`\setupxtable[frame=off]\setupxtable[head][bottomframe=on]`;
    const text = tex`\startxtable\startxtablehead[head]${row("a")}\stopxtablehead${row("b")}\stopxtable`;
    expect(typeset(setUp, text).pages[0].rules.filter(({ width }) => width > 0)).toHaveLength(1);
  });

  test("a natural table has a short spelling", () => {
    expect(lines(tex`\startTABLE \NC a \NC[align=left] b \NC\NR \NC c \NC d \NC \NR \stopTABLE`)).toEqual([
      "a b",
      "c d",
    ]);
  });
});

test("a layer goes behind one page, measured from its corners", () => {
  const setUp = tex`\definelayer[L]\setupbackgrounds[page][background=L]`;
  const { word, pages } = typeset(
    setUp,
    tex`\setlayer[L][x=2cm]{left}\setlayer[L][preset=rightbottom,x=1cm]{right}a\page b`,
  );
  expect(word("left").x).toBeCloseTo(2 * CM, 1);
  expect(word("right").right).toBeCloseTo(20 * CM, 1);
  expect(pages[1].lines).toEqual(["b"]);
});

test("numbered lines stay where they were", () => {
  const text = tex`a\crlf b\par c\crlf d`;
  const numbered = typeset(
    "",
    tex`z\startlinenumbering[step=2]${text}\stoplinenumbering\startlinenumbering[continue]e\stoplinenumbering`,
  );
  expect(numbered.lines).toEqual(["z", "a", "2 b", "c", "4 d", "5 e"]);
  expect(numbered.word("e").y).toBe(typeset("", tex`z\par ${text}\par e`).word("e").y);
});
