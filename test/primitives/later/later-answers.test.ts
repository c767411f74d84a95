/**
 * What LuaMetaTeX 2.11.08 answers, with \parametermode=1. A line of the file is `set-up ::: text ==> answer`. The text
 * is expanded and printed in brackets, and a bar divides the lines that are printed.
 */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { printed, tex } from "../../support.ts";

const PREAMBLE = tex`\catcode38=12 \catcode94=12 \catcode95=12 \def\out#1{\relax\immediate\write16{#1}}`;
const FORGET = [..."abcdefgimnopqrstuvxy"].map((name) => `\\let\\${name}\\undefined`).join("");

const cases = readFileSync(new URL("later-answers.txt", import.meta.url), "utf8")
  .split("\n")
  .filter((line) => line.includes("==>"))
  .map((line) => line.split(/ ?::: ?| ?==> /));

test.each(cases)("%s %s", (setUp, text, answer) => {
  const source = `${PREAMBLE}${FORGET} ${setUp}\\relax ${text && `\\out{[${text.trim()}]}`}`;
  expect(printed(source, { edition: 2025 }).split("\n").join(" | ")).toBe(answer.trimEnd());
});
