/** What the formats have gained since the release changes no document that was written before it. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Dialect } from "../../src/language/later/later.ts";
import { LATER_PRIMITIVES } from "../../src/primitives/luametatex/later/index.ts";
import { printed, run, tex } from "../support.ts";
import { compile, lines, typeset } from "./pages.ts";

const context = { format: "context" };

function newNames() {
  let names = [];
  run("", {
    ...context,
    onEnd: ({ state }) => (names = state.later.twins.names.map((name) => state.names.text(name))),
  });
  return names;
}

test("every test takes every new name for undefined", () => {
  const names = newNames();
  expect(names).toEqual(expect.arrayContaining(["index", "startxtable", "plusfour", "uunit", "recursedepth"]));
  const tests = names.map((name) =>
    tex`\ifdefined\N d\fi\ifx\N\undefined\else x\fi\ifx\N\relax r\fi\ifcsname ${name}\endcsname c\fi\doifdefined{${name}}{i}\iftok{\meaning\N}{\meaning\undefined}\else m\fi\expandafter\ifx\csname ${name}\endcsname\relax\else s\fi`.replaceAll(
      "\\N",
      `\\${name} `,
    ),
  );
  // A conditional's name would have to be balanced where text is skipped.
  const source = tests.map((text, at) =>
    names[at].startsWith("if") ? "" : tex`\edef\a{${text}}\ifx\a\empty\else\out{${names[at]}:\a}\fi`,
  );
  expect(printed(source.join("\n"), context)).toBe("");
});

test("the names of the release, and all under --edition 2025, are defined", () => {
  const source = tex`\out{\ifdefined\section a\fi\ifdefined\index b\fi\ifx\index\undefined\else c\fi\doifdefined{chr}d}`;
  expect([printed(source, context), printed(source, { ...context, edition: 2025 })]).toEqual(["a", "abcd"]);
});

test("new names differ from each other, and equal their copies", () => {
  const source = tex`\let\a\plusfour\let\b\index\out{\ifx\a\plusfour 1\fi\ifx\a\plusfive 2\fi\ifx\b\index 3\fi\ifx\b\chr 4\fi}`;
  expect(printed(source, context)).toBe("13");
});

test("a fallback definition takes effect", () => {
  expect(lines(tex`\ifx\index\undefined\def\index#1{[#1]}\fi\index{a}`)).toEqual(["[a]"]);
});

test("the format sets a new name only while the document has not", () => {
  const loop = tex`\dorecurse1{\recursedepth\ifdefined\recursedepth!\fi}`;
  expect([lines(loop), lines(tex`\def\recursedepth{mine}${loop}`)]).toEqual([["1"], ["mine!"]]);
  expect(typeset("", loop, { edition: 2025 }).lines).toEqual(["1!"]);
});

test.each(["../../examples/tour.tex", "documents/book.tex", "documents/report.tex", "documents/rarities.tex"])(
  "%s is the same if it defines all new names for itself",
  (file) => {
    const source = readFileSync(new URL(file, import.meta.url), "utf8");
    const names = [...newNames(), ...LATER_PRIMITIVES.map(({ name }) => name)];
    const unused = names.filter((name) => name !== "ignorepars" && !new RegExp(`\\\\${name}\\b`).test(source));
    const traps = unused.map((name) => tex`\def${`\\${name}`}{\errmessage{${name}}}`).join("");
    const options = { files: { "listing.tex": "a listed line\n" } };
    let dialect: Dialect | undefined;
    const trapped = compile(traps + source, { ...options, onEnd: ({ state }) => (dialect = state.later.dialect) });
    expect(trapped.errors).toEqual([]);
    expect(trapped.pages).toEqual(compile(source, options).pages);
    expect(dialect).toBe(Dialect.Veiled);
  },
);
