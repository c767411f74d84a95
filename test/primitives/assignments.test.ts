import { describe } from "vitest";
import { expandsTo, failsWith, prints, tex } from "../support.ts";

describe("groups", () =>
  expandsTo({
    "undo local assignments": [tex`\count2=1 {\count2=2 {\count2=3 }}`, tex`\the\count2`, "1"],
    "keep the last global one": [tex`{\count2=1 \global\count2=2 \count2=3 }`, tex`\the\count2`, "2"],
    "undefine what csname made": [tex`{\csname no such\endcsname}`, tex`\ifcsname no such\endcsname T\fi`, ""],
    "restore codes and fonts": [tex`{\catcode64=11 \bf}`, tex`\the\catcode64,\fontname\font`, "12,cmr10"],
    "globaldefs overrides both ways": [
      tex`{\globaldefs=1 \def\a{x}\globaldefs=-1 \gdef\a{y}}\globaldefs=0 `,
      tex`\a`,
      "x",
    ],
    "box empties a register at its own level": [tex`\setbox2\hbox{}{\setbox4\box2}`, tex`\ifvoid2 void\fi`, "void"],
  }));

describe("timing", () =>
  prints({
    "aftergroup keeps its order": [tex`\def\a{\out a}\def\b{\out b}{\aftergroup\a\aftergroup\b\out c}`, "c\na\nb"],
    "afterassignment enters a box": [tex`\def\a{\out{\the\currentgrouptype}}\afterassignment\a\setbox2\hbox{}`, "2"],
    "futurelet sees past a token": [tex`\def\a{\out{\meaning\b}}\futurelet\b\a\relax`, tex`\relax`],
    "let takes one space after its sign": [tex`\def\a{\let\b= }\expandafter\a\space\out{\meaning\b}`, "blank space"],
    "a shorthand's name ends its own number": [tex`\def\a{7}\chardef\a=1\a\out{\the\a}`, "1"],
  }));

describe("arithmetic", () =>
  expandsTo({
    "division truncates": [tex`\count2=-7 \divide\count2 2 `, tex`\the\count2`, "-3"],
    "a sum wraps around": [tex`\count2=2147483647 \advance\count2 2 `, tex`\the\count2`, "-2147483647"],
    "glue is scaled part by part": [tex`\skip2=1pt plus 2fil \multiply\skip2 3 `, tex`\the\skip2`, "3.0pt plus 6.0fil"],
    "parameters are variables": [tex`\advance\parindent by-\parindent`, tex`\the\parindent`, "0.0pt"],
  }));

describe("LuaTeX", () =>
  expandsTo({
    "the last registers": [tex`\count65535=1 \toks65535={x}`, tex`\the\count65535\the\toks65535`, "1x"],
    "attributes are restored one by one": [
      tex`{\attribute1=1 \global\attribute2=2 }`,
      tex`\the\attribute1,\the\attribute2`,
      "-2147483647,2",
    ],
    "a catcode table keeps its own changes": [
      tex`\savecatcodetable1 {\catcodetable1 \global\catcode64=11 }\edef\a{\the\catcode64}\catcodetable1 `,
      tex`\a,\the\catcode64`,
      "12,11",
    ],
  }));

describe("case", () =>
  prints({
    "changes characters and keeps categories": [
      tex`\uccode126=97 \uppercase{\out{b\string~\meaning c}}`,
      "Bathe letter C",
    ],
  }));

describe("errors", () =>
  failsWith({
    "a prefix before a command": [tex`\global\par`, "misplaced-prefix"],
    "long before a register": [tex`\long\count2=1 `, "misplaced-prefix"],
    "advancing a constant": [tex`\advance\relax`, "not-a-register"],
    "a product too large": [tex`\dimen2=\maxdimen\multiply\dimen2 2 `, "overflow"],
    "a category beyond 15": [tex`\catcode64=16 `, "out-of-range"],
    "a group closed by the wrong word": [tex`\begingroup}\endgroup`, "extra-brace", "1:12"],
  }));
