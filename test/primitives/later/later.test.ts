import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromPosit, toPosit } from "../../../src/language/later/posits.ts";
import { LATER_PRIMITIVES } from "../../../src/primitives/luametatex/later/index.ts";
import { expandsTo, failsWith, printed, prints, run, tex } from "../../support.ts";

describe("a document that knows nothing of the later names", () => {
  test("finds each undefined", () => {
    const tests = LATER_PRIMITIVES.map(
      ({ name }) =>
        tex`\ifcsname ${name}\endcsname\out{${name}}\fi\expandafter\ifx\csname ${name}\endcsname\relax\else\out{${name}}\fi`,
    );
    expect(printed(tests.join("\n"))).toBe("");
  });

  expandsTo({
    "tells them from \\relax": [tex`\ifx\float\relax relax\fi\ifx\float\undefined undefined\fi`, "undefined"],
    "has no meaning for them": [tex`\meaning\expand\ifprimitive\expand!\fi\begincsname expand\endcsname`, "undefined"],
    "gets \\relax from \\csname": [tex`\csname expand\endcsname`, "\\expand "],
    "may define a conditional in skipped text": [tex`\iffalse\let\ifempty=a\def\orunless{}\fi`, "a", "a"],
    "keeps ; as the end of an expression": [tex`\the\numexpr7;4`, "7;4"],
    "keeps TeX's \\meaning": [tex`\long\def\a{b}`, tex`\meaning\a\meaning b`, "\\long macro:->bthe letter b"],
  });

  failsWith({ "is told of a brace in place of a length": [tex`\count0={1}`, "missing-number"] });

  test("has none of them under LaTeX", () => {
    const { snapshot } = run(tex`\def\fmtname{LaTeX2e}\dump`);
    const { errors } = run(
      tex`\tolerant
\def\a#*{}\let\@nodocument\relax\end`,
      { format: snapshot },
    );
    expect(errors.map(({ code }) => code)).toEqual(["undefined-command", "parameter-number"]);
  });
});

describe("a document that has used one", () => {
  expandsTo({
    "has the later conditionals counted": [tex`\ifzeronum1 \ifzeronum0 a\fi\else b\fi`, "b"],
    "may begin with \\orunless": [tex`\iffalse a\orunless\iffalse b\fi`, "b"],
    "may begin with a specifier": [tex`\def\a#+{#1}`, tex`\a{b}`, "{b}"],
  });

  test("passes that on to its format, with flags, units and constants", () => {
    const { snapshot } = run(
      tex`\permanent\gluespecdef\g=1pt plus 2pt\relax\associateunit\g520 \tolerant\def\a[#1]{(#1#I)}\let\e\expand\dump`,
    );
    const source = tex`\out{\iffalse\ifzeronum0 \fi\fi\meaningfull\g,\the\dimexpr2ua\relax,\e\a.}`;
    expect(printed(source, { format: snapshot })).toBe(
      "global permanent constant gluespec 1.0pt plus 2.0pt,2.0pt,(0).",
    );
  });
});

describe("local control", () => {
  prints({
    "comes after the word that it follows": [
      tex`\setbox0\hbox{a\localcontrolled{\kern1pt}}\setbox0\hbox{\unhbox0 \xdef\a{\the\lastkern}}\out\a`,
      "1.0pt",
    ],
    "leaves an unfinished word whole": [
      tex`\setbox2\hbox{ab\ifdim\localcontrolled{\setbox0\hbox{xyz}}\wd0>0pt c\fi}\setbox4\hbox{abc}\out{\ifdim\wd2=\wd4 same\fi}`,
      "same",
    ],
    "can be quit from inside braces and conditionals": [
      tex`\out{\expandedrepeat5{{a\ifnum#I=2 \quitloopnow\fi b}c}\the\currentiflevel}`,
      "{ab}c{a}0",
    ],
  });
  failsWith({ "must end": [tex`a \beginlocalcontrol b`, "open-local-control", "1:3"] });

  test("an endless loop meets the limits", () => {
    expect(run(tex`\unexpandedendless{a}`, { limits: { tokens: 10000 } }).errors[0].message).toMatch(/tokens/);
    expect(run(tex`\localcontrolledendless{}`, { timeout: 0.05 }).errors[0].code).toBe("timeout");
  });
});

describe("\\overloadmode", () => {
  failsWith({
    "protects a permanent macro": [tex`\permanent\def\a{}\overloadmode2 \let\a\relax`, "protected-name"],
    "protects a primitive": [tex`\overloadmode2 \def\hbox{}`, "protected-name"],
    "protects a constant's value": [tex`\immutable\integerdef\n1 \overloadmode2 \advance\n1 `, "protected-name"],
    "ignores a late \\enforced": [tex`\permanent\def\a{}\overloadmode2 \def\b{\enforced\def\a{}}\b`, "protected-name"],
    "cannot leave 255": [tex`\overloadmode255 \overloadmode0 \def\hbox{}`, "protected-name"],
  });
  prints({ "follows the groups": [tex`\overloadmode2 {\permanent\def\a{}}\def\a{free}\out\a`, "free"] });

  test("warns at odd values, and shows the definition", () => {
    const { warnings, errors } = run(tex`\frozen\def\a{}\overloadmode3 \def\a{}`);
    expect([errors, warnings[0].code, warnings[0].related.length]).toEqual([[], "protected-name", 1]);
  });
});

test("texts wait for the end of their file", () => {
  const files = { "part.tex": tex`\atendoffiled{\out1}\atendoffiled{\out2}\atendoffiled reverse{\out3}\out0` };
  expect(printed(tex`\eofinput{\out4}{part}\out5`, { files }).replaceAll("\n", "")).toBe("021435");
});

test("a trace shows a loop's turns and an absent argument", () => {
  const events = [];
  run(tex`\tolerant\def\a[#1]#*[#2]{}\localcontrolledloop2 6 2{\a[x].}`, {
    trace: { sink: { write: (event) => events.push(event) } },
  });
  expect(events.flatMap(({ turn }) => turn ?? [])).toEqual([2, 4, 6]);
  expect(events.find(({ kind, name }) => kind === "macro" && name === "\\a")).toMatchObject({
    args: ["x", ""],
    absent: [2],
  });
});

test("the later state survives checkpoints", () => {
  const source = tex`\gluespecdef\g=1pt plus 1pt\relax\associateunit\g520 \permanent\def\p{}\afterassigned{b}
    \beginsimplegroup\atendofgrouped{end}\atendoffiled{last}\permanent\def\q{}a\vfill\eject\count2=1
    \localcontrolledrepeat3{#I\vfill\eject}\hskip2ua\meaningfull\q\endgroup\meaningfull\q`;
  const [plain, drilled] = [false, true].map((isDrill) => run(source, { isDrill }));
  expect(plain.pages).toBe(5);
  expect(drilled.pdf).toEqual(plain.pdf);
});

test("every posit is read back from its value", () => {
  const posits = fc.integer({ min: -0x7fffffff, max: 0x7fffffff });
  fc.assert(
    fc.property(posits, (posit) => toPosit(fromPosit(posit)) === posit),
    { seed: 1, numRuns: 2000 },
  );
});

test("no parameter text, call or expression crashes the engine", () => {
  const pieces = (list) => fc.array(fc.constantFrom(...list.split(" ")), { maxLength: 8 }).map((all) => all.join(""));
  const parameters = pieces("#1 #2 #* #: #; #= #_ #+ #- #0 #/ #, #. #S #L[ #R] #G, #M [ ] , #");
  const input = pieces("[ ] { } {a} a , \\par \\ignorearguments \\noarguments \\space");
  const formula = pieces("1 2.5 0 pt ( ) { } + - * / : mod << < = ! \\hsize 2147483647");
  const property = fc.property(parameters, input, formula, (text, call, expression) => {
    const source = tex`\tolerant\def\m${text}{(x)}\m ${call}\relax\the\dimexpression ${expression}\relax\the\floatexpr ${expression}\relax`;
    return run(source, { timeout: 5 }).errors.every(({ code }) => !/internal|timeout/.test(code));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each([-1, 676, 409])("there can be no unit with the number %i", (number) => {
  expect(run(tex`\associateunit\hsize=${number} `).diagnostics.map(({ code }) => code)).toContain("bad-unit");
});
