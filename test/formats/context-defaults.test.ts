/** The positions here are those of ConTeXt LMTX 2025.09 for the same input, in points from the page's top left. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { tex } from "../support.ts";
import { compile, lines, typeset } from "./pages.ts";

const LONG =
  "Some words that run on for more than one line, so that we can see where the second line of the text starts on the page. ";

function expectPlaces(text, places, setUp = "") {
  const { word } = typeset(setUp, text);
  for (const [name, [x, y]] of Object.entries(places)) {
    expect(Math.abs(word(name).x - x), `x of ${name}`).toBeLessThan(0.5);
    if (y) expect(Math.abs(word(name).y - y), `y of ${name}`).toBeLessThan(0.3);
  }
}

describe("things stand where ConTeXt puts them", () => {
  test("Latin Modern is the 10pt design at 12pt, and the first line is a body size down", () => {
    expect(typeset("", "x").word("x")).toMatchObject({ font: "LMRoman10-Regular", size: 12 });
    expectPlaces("x", { x: [71.1, 140] });
  });

  test("a chapter, a figure and a formula", () =>
    expectPlaces(
      tex`\chapter{A} Note\footnote{two} \placefigure{f}{\framed{x}}\placeformula\startformula y\stopformula`,
      {
        A: [90.5, 146],
        Note: [71.1, 186.2],
        x: [281.4, 213.2],
        Figure: [246.4, 234.8],
        "(1.1)": [473.3, 260.1],
        two: [71.1, 725.5],
      },
    ));

  test("a long caption is fifteen body sizes wide", () =>
    expectPlaces(tex`\placetable{${LONG}}{\framed[width=4cm]{x}}`, { Table: [194.5], Some: [250.2], for: [194.5] }));

  test("a quotation has no space around it", () =>
    expectPlaces(tex`Before\startblockquote In\stopblockquote After`, { In: [89.1, 154.5], After: [71.1, 169] }));

  test("an entry without a number is not indented", () =>
    expectPlaces(
      tex`\placelist[section,subsection]\page\section{A}\subsection{B}`,
      { A: [107.1, 140], B: [71.1, 154.5] },
      tex`\setuphead[subsection][number=no]`,
    ));

  test("a description's head has seven ems, and a hanging one hangs by its margin", () =>
    expectPlaces(
      tex`\startone{T}first\stopone \starttwo{U}a\crlf second\stoptwo`,
      { first: [167.1], U: [71.1], second: [99.6] },
      tex`\definedescription[one]\definedescription[two][alternative=hanging,width=broad,margin=1cm]`,
    ));

  test("frames between paragraphs are lines of their own", () =>
    expect(lines(tex`\framed{a} \framed{b} \dontleavehmode\framed{c} \framed{d}`)).toEqual(["a", "b", "c d"]));

  test("text after \\vfill reaches the foot", () =>
    expect(typeset("", tex`a\vfill b\page c`).word("b").y).toBeGreaterThan(720));
});

describe("numbers and labels", () => {
  test.each([
    [tex`\part{P}\chapter{C}`, "", ["1.1 C"]],
    [tex`\chapter{C}\section{S}\title{T}\section{U}`, "", ["1 C", "1.1 S", "T", "1.1 U"]],
    [tex`\chapter{C}\section{S}`, tex`\setuphead[chapter][conversion=R]`, ["I C", "1.1 S"]],
    [tex`\chapter{C}\section{S}`, tex`\defineconversionset[default][n,R][a]`, ["I C", "I.a S"]],
    [tex`\chapter{C}`, tex`\setuplabeltext[chapter={Chapter ,:}]`, ["Chapter 1: C"]],
    [
      tex`\startfrontmatter\pagenumber\stopfrontmatter\pagenumber`,
      tex`\defineconversionset[frontpart:pagenumber][][r]`,
      ["i", "2"],
    ],
    [tex`\startitemize[n,reverse]\item a\item b\stopitemize`, "", ["2. a", "1. b"]],
    [
      tex`\startitemize[n,repeat]\item a\startitemize[a][width=3em]\item b\stopitemize\stopitemize`,
      "",
      ["1. a", "1.a. b"],
    ],
    [tex`So \startitemize[a,text]\item x \item y \stopitemize on`, "", ["So (a.) x (b.) y on"]],
    [
      tex`\startitemize[own]\item a\item b\item c\stopitemize`,
      tex`\defineconversion[own][x,y]`,
      ["x. a", "y. b", "x. c"],
    ],
    [
      tex`\startsubformulas\dorecurse2{\placeformula\startformula x\stopformula}\stopsubformulas`,
      "",
      ["x (1.a)", "x (1.b)"],
    ],
    [tex`\startb x\stopb`, tex`\defineenumeration[a]\defineenumeration[b][a]`, ["b 1", "x"]],
    [
      tex`\quotation{x} \date[d=3,m=4,y=2021] \labeltext{table}`,
      tex`\mainlanguage[pl]`,
      ["„x” 3. kwietnia 2021 Tabela"],
    ],
    [tex`\EU\par\placelistofabbreviations`, tex`\abbreviation{EU}{Union}\abbreviation{UN}{unused}`, ["EU", "EU Union"]],
    [tex`\beginq[t]late\endq first\par\useblocks[q][t]`, tex`\defineblock[q]`, ["first", "late"]],
    [tex`\index{x 10}\index{x 9}a\placeindex[n=1,indicator=no]`, "", ["a", "x 9 1", "x 10 1"]],
  ])("%s %s", (text, setUp, expected) => expect(lines(text, setUp)).toEqual(expected));

  test("notes count through the text, or by page", () => {
    const text = tex`\chapter{A}a\footnote{x}\chapter{B}b\footnote{y}`;
    expect(lines(text).slice(-2)).toEqual(["2", "y"]);
    expect(lines(text, tex`\setupnotation[footnote][way=bypage]`).slice(-2)).toEqual(["1", "y"]);
  });
});

describe("fonts", () => {
  test("a typescript makes a body font", () => {
    const setUp = tex`\starttypescript[serif][own]\definefontsynonym[Serif][name:dejavuserif][features=default]
      \definefontsynonym[SerifBold][name:dejavusansbold]\stoptypescript
      \starttypescript[own]\definetypeface[own][rm][serif][own][default][rscale=.5]\stoptypescript \setupbodyfont[own]`;
    const { words } = typeset(setUp, tex`a {\bf b} {\tt c}`).pages[0];
    expect(words.map(({ size }) => size)).toEqual([6, 6, 12]);
  });

  test("punctuation hangs, by seven tenths of its width", () => {
    const edge = (align) =>
      typeset(
        tex`\definefontfeature[default][default][protrusion=quality]\setupalign[${align}]`,
        tex`a\hfill b.\break c`,
      ).word("b.").right;
    expect(edge("hanging") - edge("nothanging")).toBeCloseTo(0.7 * 0.278 * 12, 1);
  });

  const family = (name, force) =>
    tex`\definefallbackfamily[f][rm][${name}][range={0x30-0x39,greekandcoptic},force=${force}]
      \definefontfamily[f][rm][Latin Modern Roman]\setupbodyfont[f]`;

  test("a fallback family supplies its ranges; if forced, also what the font has", () => {
    const fonts = (force) =>
      typeset(family("DejaVu Sans Mono", force), "a 1 α").pages[0].words.map(({ font }) => /Mono/.test(font));
    expect([fonts("no"), fonts("yes")]).toEqual([
      [false, false, true],
      [false, true, true],
    ]);
  });

  test("a fallback family that is missing gets a warning only when it is needed", () => {
    const warnings = (text) => compile(tex`${family("No Such", "no")}\starttext ${text}\stoptext`).warnings.length;
    expect([warnings("a"), warnings("α")]).toEqual([0, 1]);
  });
});

describe("what pandoc writes", () => {
  test("a listing runs the TeX between its escapes, and keeps the spaces there", () => {
    const { word } = typeset(
      tex`\setuptyping[escape=yes]`,
      `\\starttyping\n/BTEX\\color[red]{  a}/ETEX \\b\n\\stoptyping`,
    );
    expect(word("a")).toMatchObject({ color: [1, 0, 0], x: expect.closeTo(71.13 + 2 * 6.3, 1) });
    expect(word("\\b").color).toBeNull();
  });

  test("a cell of an extreme table may hold verbatim text", () =>
    expect(lines(`\\startxtable\\startxrow\\startxcell \\type{5% #} \\stopxcell\\stopxrow\\stopxtable`)).toEqual([
      "5% #",
    ]));

  test.each([
    tex`\startplacetable[title=T]\bTABLE\dorecurse{60}{\bTR\bTD r#1\eTD\eTR}\eTABLE\stopplacetable`,
    tex`\startframedtext\dorecurse{60}{r#1\par}\stopframedtext`,
    tex`\startbackground\dorecurse{60}{r#1\par}\stopbackground`,
  ])("what is taller than a page is split: %s", (text) => {
    const { word } = typeset("", text);
    expect([word("r1").page, word("r60").page]).toEqual([1, 2]);
    expect(word("r60").y).toBeLessThan(726);
  });
});

test("every set-up warns of a key that it does not know", () => {
  const folder = new URL("../../src/formats/context/", import.meta.url);
  const source = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".tex"))
    .map((name) => readFileSync(new URL(name, folder), "utf8"));
  const declared = /^\\ctx@(?:def \d|setupcommand|setupknown|alias\{)\\?(setup\w+)/gm;
  const names = Array.from(source.join("\n").matchAll(declared), ([, name]) => name);
  // These take names of the document's own choice.
  const free = ["setupdocument", "setuplabeltext", "setupheadtext"];
  expect(names.length).toBeGreaterThan(80);
  const text = names.map((name) => `{\\${name}[${name}=1]}`).join("\n");
  const said = compile(tex`\starttext ${text} x\stoptext`).diagnostics.map(({ span }) => names[span.line - 1]);
  expect(names.filter((name) => !said.includes(name)).sort()).toEqual(free.sort());
});

test("helpers for macros", () =>
  expect(
    lines(tex`\processaction[b][a=>A,b=>B,unknown=>U] \processaction[x][a=>A,unknown=>U] \doifelsenumber{12}{N}{n}
      \doifinstringelse{b}{abc}{I}{i} \groupedcommand{[}{]}{g} \dowithnextbox{\the\nextboxwd}\hbox to 5pt{}
      \newcounter\K\increment\K\K`),
  ).toEqual(["B U N I [g] 5.0pt 1"]));

test("a bar is drawn under each word and space, in a formula too", () => {
  const rules = (text) => typeset("", text).pages[0].rules.length;
  expect([tex`\underbar{a b}`, tex`\underbars{a b}`, tex`$\underbar{a}$`].map(rules)).toEqual([3, 2, 1]);
});
