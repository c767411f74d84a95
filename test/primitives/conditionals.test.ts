import { describe } from "vitest";
import { expandsTo, failsWith, tex } from "../support.ts";

describe("TeX", () =>
  expandsTo({
    "if expands, and sees through let": [
      tex`\let\p=+\def\a{+}`,
      tex`\if\p\a T\fi\if ab\else F\fi\if\relax\par T\fi`,
      "TFT",
    ],
    "ifcat sees a held active character": [
      tex`\ifcat\noexpand~\noexpand~T\else F\fi\ifcat\noexpand~\relax T\else F\fi`,
      "TF",
    ],
    "ifx compares prefixes": [
      tex`\def\a{x}\long\def\b{x}\def\c{x}`,
      tex`\ifx\a\b T\else F\fi\ifx\a\c T\else F\fi`,
      "FT",
    ],
    "ifx tells a held macro from relax": [tex`\expandafter\ifx\noexpand\space\relax T\else F\fi`, "F"],
    "ifx equates a character and its alias": [tex`\let\a=x`, tex`\ifx x\a T\else F\fi\ifx\a yT\else F\fi`, "TF"],
    "ifcase falls to else": [tex`\ifcase2 a\or b\or c\fi\ifcase-1 a\or b\else c\fi\ifcase5 a\fi`, "cc"],
    "a fi that comes too early brings a relax": [tex`\ifnum1=1\fi`, tex`\relax `],
    "skipping counts aliases of tests": [tex`\let\when\ifnum`, tex`\iffalse\when\else\fi a\else b\fi`, "b"],
    "a test may leave a conditional open": [tex`\ifnum1=\iftrue 2 a\fi b\else c\fi`, "c"],
    "a write sees no mode": [tex`\ifvmode v\fi\ifhmode h\fi\ifinner i\fi`, ""],
  }));

describe("ε-TeX", () =>
  expandsTo({
    unless: [tex`\unless\ifnum1>2 T\else F\fi`, "T"],
    "ifcsname defines nothing": [tex`\ifcsname no such\endcsname T\else F\fi\ifdefined\nosuch T\else F\fi`, "FF"],
    "the current conditional": [
      tex`\unless\iftrue\else\the\currentiflevel,\the\currentiftype,\the\currentifbranch\fi`,
      "1,-15,-1",
    ],
  }));

describe("LuaMetaTeX", () =>
  expandsTo({
    "orelse takes the first true test": [tex`\iffalse a\orelse\unless\iffalse b\orelse\ifnum\nosuch c\else d\fi`, "b"],
    "orelse mixes with cases": [tex`\ifcase3 a\or b\orelse\ifcmpnum2 1 c\or d\or e\fi`, "e"],
    "a skipped chain is one conditional": [tex`\iffalse\iftrue\orelse\iftrue\fi a\else b\fi`, "b"],
    "quitcondition leaves one level": [tex`\iftrue a\iftrue b\quitcondition c\fi d\fi`, "abd"],
    "ifcmpdim orders": [tex`\ifcmpdim1cm 1in less\or same\or more\fi`, "less"],
    "ifchknum never complains": [tex`\def\a#1{\ifchknum#1\or y\or n\fi}`, tex`\a{12x}\a{x}\a{}\a{2147483648}`, "ynnn"],
    "ifdimval sorts": [tex`\def\a#1{\ifdimval#1\or-\or0\or+\or?\fi}`, tex`\a{-1pt}\a{0cm}\a{1sp}\a{1fil}`, "-0+?"],
    "iftok expands a group and ifcstok does not": [
      tex`\def\a{x}`,
      tex`\iftok{\a}\a T\else F\fi\ifcstok{\a}\a T\else F\fi`,
      "TF",
    ],
    "ifcondition is a test only when skipped": [
      tex`\def\a{\iftrue}`,
      tex`\iffalse\ifcondition\a\fi\else\ifcondition\a T\fi\fi`,
      "T",
    ],
    "frozen travels with let, unseen by ifx": [
      tex`\frozen\def\a{}\let\b\a`,
      tex`\iffrozen\b T\fi\ifx\b\empty T\fi`,
      "TT",
    ],
    "ifusercmd knows shorthands": [tex`\ifusercmd\pageno T\fi\ifusercmd\tenrm T\fi\ifusercmd\hsize\else F\fi`, "TTF"],
    "ifcsname passes over a command": [tex`\ifcsname par\relax\endcsname T\else F\fi`, "F"],
    "ifprimitive looks at name and meaning": [
      tex`\let\a\par\let\box\copy`,
      tex`\ifprimitive\par T\fi\ifprimitive\a T\fi\ifprimitive\box T\fi`,
      "T",
    ],
  }));

describe("errors", () =>
  failsWith({
    "an extra fi": [tex`a \fi`, "extra-branch", "1:3"],
    "a second else": [tex`\iffalse\else\else\fi`, "extra-branch", "1:14"],
    "the file's end in skipped text": ["a\n \\iffalse b\nc", "open-conditional", "2:2"],
    "no relation": [tex`\ifnum1 1 \fi`, "missing-relation"],
    "orelse without a test": [tex`\iffalse\orelse x\fi`, "missing-test"],
  }));
