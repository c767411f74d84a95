// What the examples of the low-level manuals need. The answers are those of ConTeXt LMTX 2025.09.
import { expect, test } from "vitest";
import { tex } from "../support.ts";
import { compile, lines, typeset } from "./pages.ts";

const today = (text) => typeset("", text, { edition: 2025 }).lines;

test("today the scratch registers need no numbers, and $$ stays in its line", () => {
  const text = tex`\scratchcounter5 \newattribute\A\meaning\scratchcounter, \meaning\A`;
  expect(today(text)).toEqual(["constant integer 5, constant integer 1024"]);
  expect([today("a $$b$$ c").length, lines("a $$b$$ c").length]).toEqual([1, 3]);
});

test("marked lines are read again by their numbers, today without their ends", () => {
  const part = "\\startmarkedlines[t]\none\ntwo\n\\stopmarkedlines\n";
  const read = (which) => tex`\readline3 line${which}{t} to\a\message{[\a]}`;
  const source = tex`\starttext\input part \openin3{\markedfilename t}${read("\\lastmarkedline")}${read("\\firstmarkedline")}\stoptext`;
  const said = (edition) => compile(source, { files: { "part.tex": part }, edition }).printed;
  expect([said(2025), said(2019)]).toEqual(["[two] [one]", "[two^^M] [one^^M]"]);
});
