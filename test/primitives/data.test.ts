import { expect, test } from "vitest";
import { lltex } from "../cli/run.ts";
import { scratch } from "../scratch.ts";
import { printed, run, tex } from "../support.ts";

const NASTY = tex`50% & #1 {a}} \bye $x^2_~^^M" --`;
const data = {
  nasty: NASTY,
  n: -7,
  off: false,
  people: [
    { name: "A", pets: ["x", "y"] },
    { name: "B", pets: [] },
  ],
};

test.each([
  [tex`\datavalue{nasty}`, NASTY],
  [tex`\the\numexpr2*\datavalue{n}\relax`, "-14"],
  [tex`\datacount{people} \datavalue{people.2.name}`, "2 B"],
  [tex`\dataloop{people}{#2=\datavalue{#1.name}(\dataloop{#1.pets}{\datavalue{##1}})}`, "1=A(xy)2=B()"],
  [tex`\ifdata{n}T\fi\ifdata{off}\else F\fi\ifdata{people.2.pets}\else F\fi\ifdata{constructor}\else F\fi`, "TFFF"],
  [tex`\expandafter\string\csname\datavalue{nasty}\endcsname`, `\\${NASTY}`],
])("%s", (source, expected) => {
  expect(printed(tex`\out{${source}}`, { data })).toBe(expected);
});

test("no character of a value is syntax when it is typeset, stored or passed on", () => {
  const result = run(tex`\edef\a{\datavalue{nasty}}\def\b#1{#1}\expandafter\b\expandafter{\a} and \a`, { data });
  expect([result.diagnostics, result.pages]).toEqual([[], 1]);
});

test.each([
  [tex`\datavalue{people.1.nmae}`, "did you mean people.1.name?"],
  [tex`\datavalue{people.0}`, "people is a list of 2, numbered from 1"],
  [tex`\datavalue{people}`, tex`go through it with \dataloop{people}`],
])("%s is an error with a hint", (source, hint) => {
  expect(run(source, { data }).errors[0].hints[0]).toBe(hint);
});

test("the command line merges files and definitions, and keeps the spelling of numbers", () => {
  const cwd = scratch({
    "a.tex": tex`\message{\datavalue{price} \datavalue{id} \datavalue{to.name} \datavalue{to.town}}x`,
    "a.json": '\ufeff{"price": 12.50, "id": 12345678901234567890, "to": {"name": "old", "town": "\\"1\\""}}',
    "bad.json": '{\n  "a": 1,\n}',
  });
  expect(lltex(cwd, ["--data", "a.json", "-D", "to.name=a=b", "a"]).stdout).toBe(
    '12.50 12345678901234567890 a=b "1"\n',
  );
  expect(lltex(cwd, ["--data", "bad.json", "a"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("bad.json:3:1"),
  });
});
