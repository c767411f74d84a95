/** The later primitives that concern pages, boxes and formulas. The traces' words are those of LuaMetaTeX 2.11.08. */
import { describe, expect, test } from "vitest";
import { expandsTo, failsWith, printed, prints, run, tex } from "../../support.ts";

const today = { edition: 2025 };

describe("tracing", () => {
  const pages = tex`\output{\setbox0\box255 \deadcycles0 }\marks3{a}\marks3{b}\hrule\penalty-10000 \hrule\penalty-10000 `;

  test("\\tracingmarks shows each page's marks", () => {
    expect(printed(tex`\tracingmarks1 ${pages}`).split("\n")).toEqual([
      ...["[mark: class 3, page state]", "..first {a}", "..bot {b}", "..current {b}"],
      ...["[mark: class 3, page state]", "..top {b}", "..bot {b}", "..current {b}"],
    ]);
  });

  test("from 2 on it shows the steps", () => {
    const steps = printed(tex`\tracingmarks2 ${pages}`).match(/(?<=3, )\w+ becomes \w+/g);
    expect(steps.join()).toBe("first becomes mark,bot becomes mark,bot becomes mark,top becomes bot,first becomes top");
  });

  test("\\tracingalignments shows the preamble and each \\noalign", () => {
    const source = tex`\tracingalignments2 \setbox0\vbox{\halign{\relax#\hss\tabskip1pt\cr\noalign{\noalign{}}}}`;
    expect(printed(source).split("\n")).toEqual([
      "<alignment preamble>",
      ...["\\glue[tabskip] 0.0pt", "\\alignrecord[0]", "..{\\relax }", "..<content>", "..{\\hss \\endtemplate }"],
      "\\glue[tabskip] 1.0pt",
      ...["[alignment: entering noalign, level 1]", "[alignment: entering noalign, level 2]"],
      ...["[alignment: leaving noalign, level 2]", "[alignment: leaving noalign, level 1]"],
    ]);
  });

  prints({
    "\\tracingexpressions shows each step": [
      tex`\tracingexpressions1 \dimen0\dimexpression{1pt+2*3pt}`,
      "[expression: 2 * 3.0pt gives 6.0pt]\n[expression: 1.0pt + 6.0pt gives 7.0pt]",
    ],
    "\\tracingassigns names the later tables": [
      tex`\tracingassigns1 \Umathextrasubspace2=1pt \tracingassigns0 `,
      "{into \\tracingassigns=1}\n{changing \\Umathextrasubspace2=unset}\n{into \\Umathextrasubspace2=1.0pt}\n{changing \\tracingassigns=1}",
    ],
  });
});

describe("formulas", () => {
  const grows = (extent, setting, formula) =>
    tex`\setbox0\hbox{$${formula}$}${setting}\setbox2\hbox{$${formula}$}\dimen0\dimexpr${extent}2-${extent}0\relax`;
  const state = (parameter) => tex`\ifmathparameter${parameter}\textstyle zero\or set\else unset\fi`;

  expandsTo({
    "a font sets parameters": [`${state("\\Umathextrasubspace")} ${state("\\Umathaccentbaseheight")}`, "zeroset"],
    "without one they are unset": [tex`\textfont2\nullfont`, state("\\Umathextrasubspace"), "unset"],
    "a group's end takes a setting back": [
      tex`\Umathextrasubspace2=1pt {\Umathextrasubspace2=0pt }\advance\Umathextrasubspace2 1pt `,
      tex`\the\Umathextrasubspace\textstyle,\the\Umathextrasubspace\displaystyle`,
      "2.0pt,0.0pt",
    ],
    "space after a subscript": [grows("\\wd", tex`\Umathextrasubspace2=2pt `, "x_1y^1"), tex`\the\dimen0`, "2.0pt"],
    "space after a superscript": [grows("\\wd", tex`\Umathextrasupspace2=3pt `, "x_1y^1"), tex`\the\dimen0`, "3.0pt"],
    "a lower base raises an accent": [
      grows("\\ht", tex`\advance\Umathaccentbaseheight2 -1pt `, tex`\hat b`),
      tex`\the\dimen0`,
      "1.0pt",
    ],
    "\\beginmathgroup brings back the style": [
      tex`\setbox0\hbox{$\beginmathgroup\scriptstyle x\endmathgroup x$}\setbox2\hbox{$\scriptstyle x\textstyle x$}`,
      tex`\ifdim\wd0=\wd2 same\fi`,
      "same",
    ],
    "an \\amcode makes a character of an active one, in formulas only": [
      tex`\catcode33=13 \amcode33=7 \def!{\kern1pt}\setbox0\hbox{!$x!2$}\setbox2\hbox{\kern1pt$x^2$}`,
      tex`\ifdim\wd0=\wd2 same\fi`,
      "same",
    ],
  });

  failsWith({
    "\\ifmathparameter needs a parameter": [tex`\ifmathparameter\hsize\fi`, "missing-value", "1:17"],
    "there are eight styles": [tex`\Umathextrasubspace8=1pt`, "out-of-range"],
    "an \\amcode is a category": [tex`\amcode33=16`, "out-of-range"],
  });
});

describe("boxes and glue", () => {
  test("only today a stored box keeps its shift", () => {
    const source = tex`\setbox0\hbox{}\shiftbox0 3pt \setbox2\hbox{\copy0}\out{\the\dp2}`;
    expect([printed(source), printed(source, today)]).toEqual(["0.0pt", "3.0pt"]);
  });

  test("a target is kept, with a warning that nothing moves", () => {
    const { warnings, printed } = run(tex`\setbox0\hbox target 3{}\message{\the\boxtarget0}`);
    expect([printed, warnings.map(({ code }) => code)]).toEqual(["3", ["unsupported"]]);
  });

  test("fi wins over finite stretch, and loses to fil", () => {
    const set = (other) => printed(tex`\setbox0\hbox to4pt{\hskip0pt plus2fi\hskip0pt plus${other}}\showbox0`);
    expect(set("9pt")).toContain("glue set 2.0fi\n");
    expect(set("1fil")).toContain("glue set 4.0fil\n");
  });

  test("\\showmakeup labels the marks that do not migrate", () => {
    const size = (mode, aids) => run(tex`\automigrationmode${mode} \showmakeup[${aids}]\vbox{a\marks4{b}}`).pdf.length;
    expect(size(1, "mark")).toBe(size(1, "reset"));
    expect(size(0, "mark")).toBeGreaterThan(size(0, "reset"));
  });
});

test("\\dump keeps the later tables", () => {
  const { snapshot } = run(tex`\def~{a}\amcode126=12 \hccode47=47 \Umathextrasubspace0=1pt \dump`);
  const source = tex`\def~{b}\out{~\the\hccode47,\the\Umathextrasubspace0}`;
  expect(printed(source, { format: snapshot })).toBe("~47,1.0pt");
});

test("\\tracingcommands names the later primitives and iterators that it meets", () => {
  const source = tex`\tracingonline1 \tracingcommands2 \edef\a{\expandedrepeat1{#I}\ifzeronum1 \fi}\tracingcommands0 `;
  expect(printed(source)).toContain("{\\expandedrepeat}\n{#I}\n{\\ifzeronum}\n{false}");
});
