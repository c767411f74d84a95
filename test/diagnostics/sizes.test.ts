import { expect, test } from "vitest";
import { run, tex } from "../support.ts";

const codes = (result) => result.errors.map(({ code }) => code);

test.each([
  ["input-depth", tex`\def\a{\a x}\a`],
  ["expansion-depth", tex`\def\a{\number\a}\a`],
  ["group-depth", tex`\def\a{\begingroup\a}\a`],
  ["tokens", tex`\def\b{x}\def\a{\edef\b{\b\b}\a}\a`],
  ["names", tex`\def\a{\advance\count1 1 \csname n\the\count1\endcsname\a}\a`],
  ["nodes", tex`\setbox0\hbox{x}\def\a{\setbox0\hbox{\copy0\copy0}\a}\a`],
  ["pages", tex`\def\a{\shipout\hbox{}\a}\a`],
  ["files", tex`\def\a{\input again }\a`],
])("passing the limit %s names it and the macro", (name, source) => {
  const limit = { tokens: 10_000, names: 20_000 }[name] ?? 50;
  const { errors, pdf } = run(source, { limits: { [name]: limit }, files: { "again.tex": tex`\a` } });
  expect(errors).toMatchObject([{ code: "limit", message: expect.stringContaining(`"${name}"`) }]);
  expect(errors[0].macros.map((macro) => macro.name)).toContain(tex`\a`);
  expect(pdf).toBeUndefined();
});

test("an error far along a line of ten megabytes has its column", () => {
  const { errors } = run(`${" ".repeat(1e7)}\\no`);
  expect(errors[0].span.column).toBe(1e7 + 1);
});

test("boxes nest five thousand deep", () => {
  const result = run(`${"\\hbox{\\vbox{".repeat(2500)}x${"}}".repeat(2500)}`);
  expect([codes(result), result.pages]).toEqual([[], 1]);
});

test("recovery that cannot end a cell gives up", () => {
  expect(run(tex`\ialign\rightskip 1 \skipdef}\message{x}`, { keepGoing: true }).ok).toBe(false);
});

test("a test that meets its \\fi before its \\endcsname is an error, not a loop", () => {
  expect(codes(run(tex`\ifcsname name\fi`))).toEqual(["missing-endcsname"]);
});

test("\\input may supply the start of another file's name", () => {
  const files = { "name.tex": "text", "font.tex": "cmr7", "text.tex": tex`\message{read}` };
  const result = run(tex`\input\input name \font\x=\input font \relax\message{\fontname\x}`, { files });
  expect([codes(result), result.printed]).toEqual([[], "read cmr7"]);
});
