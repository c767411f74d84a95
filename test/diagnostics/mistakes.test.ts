import { describe, expect, test } from "vitest";
import { run, tex } from "../support.ts";

const places = (source, options) =>
  run(source, options)
    .diagnostics.filter(({ span }) => span)
    .map(({ span }) => `${span.line}:${span.column}`);

describe("a common mistake gets one error, which says what to do", () => {
  test.each([
    [tex`\textbf{bold}`, tex`plain TeX has {\bf text}`],
    [tex`\begin{document}` + "\n\\section{A}", "--format latex"],
    [tex`\startitemize x`, tex`\starttext`],
    [tex`\TeXbook`, tex`did you mean \TeX book?`],
    [tex`\dimen0=\p@`, "@ is not a letter here"],
    [tex`{\def\local{1}}\local`, "ends with its group"],
    [tex`\early\def\early{}`, "move the definition"],
    [tex`\ifwhatever a` + "\n\\else b\n\\fi", tex`\newif\ifwhatever`],
    [tex`One\\ two`, tex`\hfil\break`],
    [tex`\footnote{text}` + "\n\nmore", "a mark and a text"],
    [tex`\centerline{50% off}` + "\n\nmore", "starts a comment"],
    [tex`\def\a#1.{}\a text` + "\n\n", tex`it is used as \a #1.`],
    [tex`\def\a{\newcount\b}`, "may not stand inside"],
    [tex`\def\step1{}\step2`, "a name has only letters"],
    ["It costs $5.\n\nText.", tex`write \$`],
    [tex`\ifnum1>=2 \fi`, tex`\unless\ifnum a<b`],
    [tex`\newcount\n It is \n.`, tex`\the\n`],
    [tex`\hskip\dimexpr2*1cm\relax`, "the dimension comes first"],
    [tex`\hskip\numexpr2*30:\relax`, tex`\colondivision=0`],
    [tex`\loop x\repeat`, "needs a test"],
  ])("%s", (source, hint) => {
    const { errors } = run(source);
    expect(errors.map(({ hints }) => hints.join("\n"))).toEqual([expect.stringContaining(hint)]);
  });
});

test("a fault inside the format's macro is put down to the macro that was typed", () => {
  expect(run(tex`\eqalign{a&b\cr}`).errors[0].message).toBe(tex`\eqalign works only in math mode`);
  expect(run(tex`\hbox{a\bye`).errors[0].message).toBe(tex`a } is missing before \bye`);
});

test("an undefined name in a macro is shown in the definition, and once", () => {
  const { errors } = run("\\def\\a{x\\oops}\n\\a\n\\a");
  expect(errors).toMatchObject([{ span: { line: 2 }, related: [{ span: { line: 1, column: 9 } }] }]);
});

test("what follows from an error is not shown, and what does not follow is", () => {
  expect(places(tex`\ifnum\none<2 \other\fi`)).toEqual(["1:7", "1:15"]);
  expect(places("\\centerline{a\n\nb}\n\\hbox to9cm{c}\n\\other")).toEqual(["1:1", "5:1"]);
  expect(places("\\hskip3 x\n\\hskip4 y")).toEqual(["1:9", "2:9"]);
});

test("the job stops after twenty errors, unless it is to keep going", () => {
  const source = `${"\\no x\\vfill\\eject\n".repeat(30)}`;
  expect(run(source)).toMatchObject({ errors: { length: 20 }, pages: 19 });
  expect(run(source, { keepGoing: true })).toMatchObject({ errors: { length: 20 }, pages: 30, ok: false });
});

test("a package's error loses what it says about the prompt", () => {
  const source = tex`\newlinechar=10 \errhelp{It was ignored.^^JType <return> to go on.}\errmessage{Bad.^^JType H <return>}`;
  expect(run(source).errors).toMatchObject([{ message: "Bad.", hints: ["It was ignored."] }]);
});

test("in LaTeX, an undefined command names its package", () => {
  expect(run(tex`\def\documentclass{}\toprule`).errors[0].hints[0]).toContain(tex`\usepackage{booktabs}`);
});
