import { expect, test } from "vitest";
import { tex } from "../support.ts";
import { compile, lines, typeset } from "./pages.ts";

const today = (text) => typeset("", text, { edition: 2025 }).lines;

test("section levels number themselves by their nesting", () => {
  const text = tex`\startsectionlevel[title=A]\startsectionlevel[title=B]x\stopsectionlevel\stopsectionlevel`;
  expect(lines(text)).toEqual(["1 A", "1.1 B", "x"]);
});

test("a quotation is a group", () => {
  const text = tex`\def\a{out}\quote{\def\a{in}x}\a`;
  expect([lines(text), today(text)]).toEqual([["‘x’out"], ["‘x’out"]]);
});

test("today \\count0 is not the page's number", () => {
  expect(today(tex`\count0=7 \pagenumber`)).toEqual(["1"]);
});

test("today every macro is long, and still equals one of the format's", () => {
  expect(today(tex`\def\a{}\ifx\a\empty same\fi`)).toEqual(["same"]);
  expect(today(tex`\startplacefigure[title=A map]x\stopplacefigure`)).toEqual(["x", "Figure 1 A map"]);
});

test("\\noalign works between the rows of a table", () => {
  const table = (between) => tex`\starttabulate[|l|]\NC a\NC\NR${between}\NC b\NC\NR\stoptabulate`;
  const [tight, wide] = ["", tex`\noalign{\vskip20pt}`].map((between) => typeset("", table(between)).word("b").y);
  expect(wide - tight).toBeCloseTo(20, 0);
});

test("today a symbol may stand in text", () => {
  expect(today(tex`a\pi b`)).toEqual(today(tex`a$\pi$b`));
});

test("a tolerant macro may end a buffer", () => {
  const text =
    "\\tolerant\\def\\a[#1]#*[#2]{(#1,#2)}\\startbuffer[b][option=TEX]\n\\a[x]\n\\stopbuffer\n\\getbuffer[b]";
  expect(today(text)).toEqual(["(x,)"]);
});

test("a local register is free again after its group", () => {
  expect(lines(tex`{\newlocalread\a\newlocalread\b\number\a,\number\b,}\newlocalread\a\number\a`)).toEqual([
    "15,14,15",
  ]);
});

/** The numbers of lines are those of ConTeXt 2025.09.21. */
test.each([
  ["", "aaa/bbb/ccc", 2],
  [tex`\hccode47=47 `, "aaa/bbb/ccc", 4],
  [tex`\nospaces3 \spacechar95 `, "aaa bbb ccc", 1],
  [tex`\nospaces3 \spacechar95 \hccode95=95 `, "aaa bbb ccc", 4],
])("%s breaks %s into %d lines", (setUp, text, count) => {
  const box = tex`\setbox0\vbox{\hfuzz\maxdimen\hbadness10000\hsize1pt${setUp}\noindent x ${text}\par\xdef\n{\the\prevgraf}}\n`;
  expect(today(box)).toEqual([String(count)]);
});

test("Lua is reported and left out, and the job goes on", () => {
  const source = "\\starttext a\\startluacode\ncontext('%')\n\\stopluacode\nb\\directlua{x}c\\stoptext";
  const result = compile(source, { keepGoing: true });
  expect(result.diagnostics).toHaveLength(2);
  expect(result.lines.join("").replaceAll(" ", "")).toContain("abc");
});

test("a table of tokens has LuaMetaTeX's commands, and each token's place in its list", () => {
  const { printed } = compile(tex`\starttext\def\a#1{\hbox\iftrue\a\pdfsave#1x}\showluatokens\a\stoptext`);
  expect(printed.split("\n")).toEqual([
    "control sequence: a",
    ...["1  19  49  match  argument 1", "2  20  0  end match", "3  31  14  make box  hbox"],
    ...["4  137  32  if test  iftrue", "5  142  0  call  a", "6  lltex primitive  pdfsave"],
    ...["7  21  1  parameter reference", "8  11  120  letter  x  U+00078"],
  ]);
});

test("\\hsplit hyphenates, and keeps a bad line at its natural width", () => {
  const split = (more) => tex`\setbox0\hbox{of our marvelous capacity}\hsplit0 to 2.4cm ${more}\relax\box0`;
  expect(lines(split(""))).toEqual(["of our mar-", "velous capacity"]);
  const end = (more) => typeset("", split(more)).word("mar-").right;
  expect(end("")).toBeGreaterThan(end("stretchcriterium 0"));
});

test("cells are aligned on the middles of their characters, in the order of reading", () => {
  const rows = tex`\NC\setalignmentcharacter=A=B\NC\NR\NC\setalignmentcharacter.CC.D\NC\NR`;
  const { words } = typeset("", tex`\starttabulate[|lG{}|]${rows}\stoptabulate`).pages[0];
  const endOf = (text) => words.find((word) => word.text.endsWith(text));
  expect(endOf("D").x).toBeGreaterThan(endOf("CC").right + 4);
  const turned = typeset("", tex`\starttabulate[|lG{.}|]\NC\righttoleft1.2\NC\NR\NC3.444\NC\NR\stoptabulate`);
  expect(turned.word("1").x).toBeGreaterThan(turned.word("3.444").x + 10);
});

test("a local box knows the measures of its line", () => {
  const show = tex`\message{\the\localboxprogress/\the\localboxleftoffset/\the\localboxrightoffset/\the\localboxovershoot}`;
  const text = tex`\hsize100pt \leftskip3pt \hangindent7pt \hangafter0 \localbox[t]{}\noindent\vrule width20pt\par`;
  const { printed } = compile(tex`\starttext\definelocalboxes[t][location=middle,command=${show}]{${text}}\stoptext`);
  expect(printed).toBe("20.0pt/10.0pt/70.0pt/0.0pt");
});
