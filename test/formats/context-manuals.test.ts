// What the examples of the low-level manuals need. The answers are those of ConTeXt LMTX 2025.09.
import { expect, test } from "vitest";
import { tex } from "../support.ts";
import { compile, lines, typeset } from "./pages.ts";

const today = (text) => typeset("", text, { edition: 2025 }).lines;

test("today the scratch registers need no numbers, and $$ stays in its line", () => {
  const text = tex`\scratchcounter5 \newattribute\A\meaning\scratchcounter, \meaning\A`;
  expect(today(text)).toEqual(["constant integer 5, constant integer 1024"]);
  expect([today("a $$b$$ c").length, lines("a $$b$$ c").length]).toEqual([1, 3]);
});

test("marked lines are read again by their numbers, today without their ends", () => {
  const part = "\\startmarkedlines[t]\none\ntwo\n\\stopmarkedlines\n";
  const read = (which) => tex`\readline3 line${which}{t} to\a\message{[\a]}`;
  const source = tex`\starttext\input part \openin3{\markedfilename t}${read("\\lastmarkedline")}${read("\\firstmarkedline")}\stoptext`;
  const said = (edition) => compile(source, { files: { "part.tex": part }, edition }).printed;
  expect([said(2025), said(2019)]).toEqual(["[two] [one]", "[two^^M] [one^^M]"]);
});

test("i, j and k replace half a gap of a table by so many units", () => {
  const starts = (template) => {
    const { word } = typeset("", tex`\starttabulate[${template}]\NC a\NC b\NC c\NC\NR\stoptabulate`);
    return ["a", "b", "c"].map((text) => word(text).x);
  };
  const plain = starts("|l|l|l|");
  const moved = (template) => starts(template).map((x, at) => Math.round(x - plain[at]));
  expect(["|i2l|l|l|", "|l|i2l|l|", "|l|j3l|l|", "|l|k1l|l|"].map(moved)).toEqual([
    [24, 24, 24],
    [0, 18, 18],
    [0, 0, 30],
    [0, 6, 12],
  ]);
});

test("a cell over several columns is placed within them all, and the row goes on after them", () => {
  const rows = tex`\NC a\NC bbbb\NC cccc\NC d\NC\NR \NC\NS[1][r]e\NC f\NC\NR \NC\NS[1][c]g\NC\NR`;
  const { word } = typeset("", tex`\starttabulate[|l|l|l|l|]${rows}\stoptabulate`);
  expect([word("e").right, word("f").x]).toEqual([word("cccc").right, word("d").x]);
  expect(word("g").x - word("bbbb").x).toBeCloseTo(word("cccc").right - word("g").right, 1);
});

test("the scite module breaks long lines of a listing", () => {
  const listing = `\\starttyping\n${"word ".repeat(20)}\n\\stoptyping\n`;
  expect([typeset(tex`\usemodule[scite]`, listing).lines.length, lines(listing).length]).toEqual([2, 1]);
});

test("today a control word in an argument's \\type is followed by a space, unless by another", () => {
  expect(today(tex`\firstofoneargument{\type[style=\tt]{\a = 1 \b\c{d}} \type+\e+}`)).toEqual([tex`\a = 1 \b\c{d} \e`]);
});

const headers = (setUp, header, text) =>
  typeset(tex`\definemarking[A]${setUp}\setupheadertexts[{${header}}]`, text).pages.map((page) => page.lines[0]);

test("a header gets one, two or three markings of its page", () => {
  const text = tex`x\marking[A]{a}\marking[A]{b}\page y\marking[A]{c}\marking[A]{d}\page z`;
  const header = tex`\getmarking[A][top]/\getmarking[A][page][last]/\fetchtwomarks[A]/\fetchallmarks[A]`;
  expect(headers(tex`\setupmarking[A][separator=+]`, header, text)).toEqual([
    "a/b/a+b/+a+b",
    "c/d/c+d/b+c+d",
    "d/d/d+d/d+d+d",
  ]);
});

test("a marking may be expanded at once, filtered, or held back", () => {
  const setUp = tex`\def\f#1{<#1>}\setupmarking[A][expansion=yes,filtercommand=\f]\definemarking[B]\setupmarking[B][state=stop]`;
  const text = tex`x\def\x{old}\marking[A]{\x}\marking[B]{b}\def\x{new}`;
  expect(headers(setUp, tex`\getmarking[A]\getmarking[B]`, text)).toEqual(["<old>"]);
});

test("a marking under either of its names empties its relatives, even if they go round", () => {
  const setUp = tex`\definemarking[B][A]\definemarking[C]\relatemarking[C][A]\relatemarking[A][C]`;
  const text = tex`x\marking[C]{c}\marking[B]{b}`;
  expect(headers(setUp, tex`(\getmarking[A][last]/\getmarking[C][last])`, text)).toEqual(["(b/)"]);
});

test("a frame has no white space between its paragraphs", () => {
  const height = (white) => lines(tex`\setupwhitespace[${white}]\setbox0\hbox{\framed[align=normal]{a\par b}}\the\ht0`);
  expect(height("big")).toEqual(height("none"));
});

test("\\scale[s=2] doubles both sides", () => {
  expect(lines(tex`\setbox0\hbox{\scale[s=2]{\vrule width1pt height2pt}}\the\wd0/\the\ht0`)).toEqual(["2.0pt/4.0pt"]);
});

test("\\letterhash and its kin expand to their characters", () => {
  expect(lines(tex`\edef\a{\letterhash\letterpercent}\meaning\a`)).toEqual(["macro:->#%"]);
});

test("today the parameters of formulas have values in the text", () => {
  const state = (name) => tex`\ifmathparameter${name}\displaystyle zero\or set\else unset\fi`;
  expect(today(`${state("\\Umathextrasubspace")}/${state("\\Umathaccentbaseheight")}`)).toEqual(["zero/set"]);
});
