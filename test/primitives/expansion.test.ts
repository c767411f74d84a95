import { describe } from "vitest";
import { expandsTo, failsWith, prints, tex } from "../support.ts";

describe("order", () =>
  expandsTo({
    "expandafter expands once": [tex`\def\a{\b}\def\b{x}`, tex`\expandafter\string\a`, tex`\b`],
    "noexpand lasts one step": [tex`\def\a{x}\edef\b{\noexpand\a}`, tex`\meaning\b\b`, tex`macro:->\a x`],
    "csname makes an undefined name relax": [tex`\expandafter\meaning\csname no such\endcsname`, tex`\relax`],
    "the empty name": [tex`\expandafter\string\csname\endcsname`, tex`\csname\endcsname`],
    "expanded takes one step": [tex`\def\a{\b}\def\b{x}`, tex`\detokenize\expandafter{\expanded{\a}\a}`, tex`x\a `],
    "romannumeral forces expansion": [tex`\def\a{\b}\def\b{ x}`, tex`\detokenize\expandafter{\romannumeral0\a}`, "x"],
    "a protected macro waits": [tex`\protected\def\a{x}`, tex`\a\expandafter\empty\a`, tex`\a x`],
    "pdfprimitive finds the original": [tex`\def\number{no}`, tex`\pdfprimitive\number"A`, "10"],
  }));

describe("conversions", () =>
  expandsTo({
    "roman numerals": [tex`\romannumeral1984,\romannumeral4000,\romannumeral-1`, "mcmlxxxiv,mmmm,"],
    "string follows escapechar": [tex`\escapechar=47 `, tex`\string\par\string~`, "/par~"],
    "detokenize spaces words, not symbols": [tex`\detokenize{\a\;\bc#}`, tex`\a \;\bc ##`],
    "the meanings of shorthands": [
      tex`\chardef\a=65 \toksdef\b=300 `,
      tex`\meaning\a,\meaning\b,\meaning\tenrm`,
      tex`\char"41,\toks300,select font cmr10`,
    ],
    "the meanings of characters": [
      tex`\meaning a,\meaning\bgroup,\meaning\nosuch`,
      "the letter a,begin-group character {,undefined",
    ],
    "the font's latest name": [tex`\font\a=cmr10 `, tex`\the\tenrm`, tex`\a `],
    "control characters are written with carets": [tex`\string^^A\string^^[`, "^^A^^["],
  }));

describe("LuaTeX", () =>
  expandsTo({
    "begincsname leaves a name undefined": [tex`\begincsname no such\endcsname\ifcsname no such\endcsname T\fi`, ""],
    lastnamedcs: [tex`\def\a{x}`, tex`\ifcsname a\endcsname\lastnamedcs\fi`, "x"],
    "csstring and Uchar": [tex`\csstring\par\Uchar"3B1`, "parα"],
    "assignments during expansion": [tex`\immediateassigned{\count2=6 \multiply\count2 7 }\the\count2`, "42"],
    "adding to a token register": [tex`\toks2={b}\tokspre2{\a}{\xtoksapp2{\number"A}}`, tex`\the\toks2`, tex`\a b10`],
  }));

describe("scantokens", () =>
  prints({
    "uses the current categories": [tex`\def\a{\def\b{x@}}\catcode64=9 \scantokens\expandafter{\a}\out{\b}`, "x"],
    "breaks lines at newlinechar": [tex`\newlinechar=124 \scantokens{|\out{\the\inputlineno}}`, "2"],
    "ends with everyeof": [tex`\everyeof{\noexpand}\endlinechar=-1 \edef\a{\scantokens{x}}\out{\a}`, "x"],
  }));

describe("errors", () =>
  failsWith({
    "a command in a name": [tex`\csname a\relax`, "missing-endcsname"],
    "the without a value": [tex`\the a`, "missing-value", "1:6"],
    "a box during expansion": [tex`\edef\a{\immediateassignment\setbox2\hbox{}}`, "misplaced-box"],
  }));
