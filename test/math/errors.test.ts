import { describe, expect, test } from "vitest";
import { failsWith, run, tex } from "../support.ts";

describe("gives one error for", () => {
  failsWith({
    "a script in text": [tex`Let x^2_i+\alpha be.`, "outside-math", "1:6"],
    "a forgotten opening $": [tex`Let x^2$ be.\par $y$`, "outside-math", "1:6"],
    "a math macro in text": [tex`\eqalign{a&=b\cr}`, "outside-math", "1:1"],
    "a forgotten closing $": [tex`Let $x^{2 be.\par $y$`, "open-formula", "1:5"],
    "an empty line in a display": [tex`$$a\par b$$ c\par`, "open-formula", "1:1"],
    "one $ after a display": [tex`$$a$ b`, "open-display", "1:4"],
    "a formula across cells": [tex`\halign{#&#\cr$a&b$\cr}`, "open-formula", "1:15"],
    "two superscripts": [tex`$x^a^b$`, "double-script", "1:5"],
    "two fractions": [tex`$a\over b\over c$`, "ambiguous-fraction", "1:10"],
    "a missing field": [tex`$x^$`, "missing-brace", "1:4"],
    "braces as delimiters": [tex`$\left{a\right}$`, "missing-delimiter", "1:7"],
    "a missing left fence": [tex`$a\right)$`, "extra-right", "1:3"],
    "a missing right fence": [tex`$\left(a$`, "open-group", "1:9"],
    "limits without an operator": [tex`$a\limits$`, "misplaced-limits", "1:3"],
    "a number in text": [tex`$a\eqno1$`, "wrong-mode", "1:3"],
    "a family without a font": [tex`$\it x^a$`, "undefined-family", "1:8"],
    "no symbol font": [tex`$\textfont2\nullfont$`, "math-fonts", "1:21"],
    "too many cells": [tex`\halign{#\cr a&b\cr}`, "extra-tab", "1:15"],
    "an unfinished row": [tex`\halign{#\cr a}b`, "missing-cr", "1:15"],
    "a template without #": [tex`\halign{x\cr}`, "bad-template", "1:10"],
    "a group across cells": [tex`\halign{#&#\cr{a&b}\cr}`, "open-group", "1:17"],
    "a stray brace in a cell": [tex`\halign{#&#\cr a}&b\cr}`, "extra-brace", "1:17"],
    "an unfinished alignment": [tex`\halign{#&#\cr a&b`, "open-group", "1:1"],
    "material inside a row": [tex`\halign{#\cr a\noalign{\hrule}\cr}`, "misplaced-noalign", "1:15"],
    "an alignment in a formula": [tex`$\halign{#\cr a\cr}$`, "wrong-mode", "1:2"],
    "text after an aligned display": [tex`$$\halign{#\cr a\cr}.$$ b`, "open-display", "1:21"],
    "a tab in text": [tex`a & b`, "misplaced-tab", "1:3"],
  });
});

test.each([
  [tex`\halign to1pt{#\cr a\cr}`, "overfull \\hbox (4.00002pt too wide) in an alignment"],
  [tex`\hsize1pt \noindent$$\hbox{a}$$`, "overfull \\hbox (4.00002pt too wide) in a display"],
])("says what is overfull in %s", (source, message) => {
  expect(run(source).warnings.map((warning) => warning.message)).toEqual([message]);
});

test.each([tex`\def\a{x\cr\a}\halign{#\cr\a}`, tex`\def\a{&\a}\halign{&#\cr\a}`, tex`\def\a{{x^2}\a}$\a$`])(
  "stops %s at the node limit",
  (source) => {
    expect(run(source, { limits: { nodes: 5000 } }).errors.map((error) => error.code)).toEqual(["limit"]);
  },
);
