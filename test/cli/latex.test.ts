import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { filesIn, scratch } from "../scratch.ts";
import { lltex } from "./run.ts";

const tex = String.raw;

/** Stands in for LaTeX: it keeps one value from run to run in the auxiliary file. */
const kernel = (edition) => tex`\catcode123=1 \catcode125=2 \catcode35=6 \def\edition{${edition}}\def\label{0}
  \def\start{\openin1=\jobname.aux \ifeof1 \else\closein1 \input\jobname.aux \fi\immediate\openout1=\jobname.aux }
  \def\keep#1{\immediate\write1{\def\noexpand\label{#1}}\shipout\hbox{}\end}\dump`;

function setUp(document) {
  const [tree, cache, cwd] = [scratch({ "tex/latex/base/latex.ltx": kernel("one") }), scratch(), scratch(document)];
  const run = () => lltex(cwd, ["--format", "latex", "--texmf", tree, "a"], { env: { LLTEX_CACHE: cache } });
  return { tree, cache, cwd, run };
}

test("the format is built once, and again when it is stale or damaged", () => {
  const { tree, cache, run } = setUp({ "a.tex": tex`\start\message{\edition}\keep0` });
  const outcome = () => {
    const { stdout, stderr } = run();
    return [stdout.trim(), stderr.includes("Building the LaTeX format")];
  };
  expect(outcome()).toEqual(["one", true]);
  expect(outcome()).toEqual(["one", false]);
  writeFileSync(join(tree, "tex/latex/base/latex.ltx"), kernel("second"));
  expect(outcome()).toEqual(["second", true]);
  truncateSync(join(cache, filesIn(cache)[0]), 5000);
  expect(outcome()).toEqual(["second", true]);
});

test("a document runs until its references settle, and only the last run speaks", () => {
  const { cwd, run } = setUp({ "a.tex": tex`\start\message{label \label}\keep{\ifnum\label<1 1\else2\fi}` });
  expect(run()).toMatchObject({ status: 0, stdout: "label 2\n" });
  expect(readFileSync(join(cwd, "a.aux"), "utf8")).toBe(`${tex`\def \label {2}`}\n`);
});

test("references that never settle get a warning", () => {
  const { run } = setUp({ "a.tex": tex`\start\keep{\the\numexpr\label+1}` });
  expect(run()).toMatchObject({ status: 0, stderr: expect.stringContaining("a.aux still changed after 5 runs") });
});
