import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import lineNumbers from "../../examples/plugins/line-numbers.mjs";
import { printed, run, tex } from "../support.ts";

const using = (...definitions) => ({
  plugins: definitions.map((definition, index) => ({
    name: `p${index}.mjs`,
    plugin: typeof definition === "function" ? definition : () => definition,
  })),
});

/** The contents of box 0 after `source`, one node after another. */
const contents = (source, ...definitions) =>
  printed(tex`${source}\showboxdepth9 \showboxbreadth999 \showbox0`, using(...definitions))
    .split("\n")
    .filter((line) => line.startsWith("."))
    .map((line) => line.slice(1).replace("\\tenrm ", ""))
    .join(" ");

const textOf = (list) => list.map((node) => node.text ?? (node.list ? textOf(node.list) : "")).join("");

test("hooks that change nothing leave the PDF as it was", () => {
  const source = tex`\hsize 3in Waffles -- self-made, $x^2$ \AA, a {\it difficult\/} Avowal, Écrire.\footnote*{Note.}\mark{a}
    \leaders\hrule\hfil\hbox to 1in{a\hss b}\vtop{\hbox{c}\kern1pt\hrule}\par\bye`;
  const copy = (list) => list.map((node) => ({ ...node, ...(node.list && { list: copy(node.list) }) }));
  const step = (list, next) => copy(next(list));
  const hooks = { ligaturing: step, kerning: step, hyphenate: step, preShipout: (page) => copy([page])[0] };
  const filters = { preLinebreak: copy, postLinebreak: copy, hpack: copy, vpack: copy };
  expect(run(source, using({ hooks }, { hooks: filters })).pdf).toEqual(run(source).pdf);
});

test("a step can be left out or added to, by attribute", () => {
  const hooks = {
    ligaturing: (list, next) => (list[0].attributes[1] ? list : next(list)),
    kerning: (list, next) => [...next(list), { type: "penalty", penalty: 7 }],
  };
  expect(contents(tex`\setbox0\hbox{fi{\attribute1=1 fiAV}}`, { hooks })).toBe(
    tex`^^L (ligature fi) \penalty 7 f i A \kern-1.11113 V \penalty 7`,
  );
});

test("hyphenation does not bring back a ligature that a plugin left out", () => {
  const source = tex`\setbox0\vbox{\pretolerance-1 \noindent\ difficult}`;
  const shown = contents(source, { hooks: { ligaturing: (list) => list } });
  expect(shown).toContain("discretionary");
  expect(shown).not.toContain("ligature");
});

test("a plugin can hyphenate in its own way", () => {
  const hyphenate = (list) =>
    list.flatMap((node) => (node.code === 47 ? [node, { type: "discretionary", postBreak: [node] }] : node));
  const lines = [];
  const postLinebreak = (list) =>
    void lines.push(...list.filter(({ type }) => type === "hbox").map((l) => textOf(l.list)));
  run(tex`\hsize 1pt \noindent aa/bb\par`, using({ hooks: { hyphenate, postLinebreak } }));
  expect(lines).toEqual(["aa/", "/bb"]);
});

test("packing hooks see boxes and their sizes, but not packs", () => {
  const seen = [];
  const note = (name) => (list, size) => void seen.push([name, textOf(list), size]);
  const hooks = { hpack: note("h"), vpack: note("v"), kerning: (list) => void seen.push(textOf(list)) };
  printed(tex`\setbox0\vtop to 2sp{\hbox spread 1sp{a\hss}\hpack{b}\vpack{}\tpack{}\vss}`, using({ hooks }));
  expect(seen).toEqual(["a", ["h", "a", { exact: false, amount: 1 }], ["v", "ab", { exact: true, amount: 2 }]]);
});

test("plugins take turns in order", () => {
  const adding = (penalty) => ({ hooks: { hpack: (list) => [...list, { type: "penalty", penalty }] } });
  expect(contents(tex`\setbox0\hbox{}`, adding(1), adding(2))).toBe(tex`\penalty 1 \penalty 2`);
});

test("a page can be dropped", () => {
  const preShipout = (page) => (textOf(page.list) === "b" ? null : undefined);
  expect(run(tex`\shipout\hbox{a}\shipout\hbox{b}`, using({ hooks: { preShipout } })).pages).toBe(1);
});

test("commands read arguments and give source or nodes", () => {
  const plugin = (job) => ({
    commands: {
      twice: { expandable: true, run: (scan) => scan.string().repeat(2) },
      gap: { run: (scan) => [{ type: "kern", width: scan.dimension() + job.dimen(0) }] },
      step: { run: (scan) => job.setCount("pageno", job.count(0) + scan.integer(), scan.keyword("global")) },
    },
  });
  expect(printed(tex`{\step2 }{\step3 global}\out{[\twice{a\noexpand\the\noexpand\pageno} ]}`, using(plugin))).toBe(
    "[a4a4 ]",
  );
  expect(contents(tex`\dimen0=1pt \setbox0\hbox{\gap 2pt}`, plugin)).toBe(tex`\kern3.0`);
});

test("a warning points at the glyph", () => {
  const plugin = (job) => ({ hooks: { preLinebreak: (list) => job.warn("look", list[2]) } });
  const [{ message, span }] = run("abc\n\n", using(plugin)).warnings;
  expect([message, span.line, span.column]).toEqual(["p0.mjs: look", 1, 2]);
});

test.each([
  [{ hooks: { hpack: () => null.x } }, /^the plugin p0.mjs failed in its hpack hook: Cannot read/],
  [{ hooks: { hpack: (list) => list.push(1) } }, /its hpack hook/],
  [{ hooks: { hpack: async (list) => list } }, /must be an array of nodes, not a promise/],
  [{ hooks: { hpack: () => [{ type: "kern", width: Number.NaN }] } }, /the width of a kern must be a length/],
  [{ hooks: { hpack: () => [{ type: "glyph", code: 999 }] } }, /cmr10 has no character 999/],
  [{ hooks: { hpack: () => [{ type: "mark" }] } }, /the type of a new node/],
  [{ hooks: { vpack: () => [{ type: "glyph", code: 65 }] } }, /vertical list cannot hold a node of type "glyph"/],
  [{ hooks: { hpak: () => {} } }, /its set-up: a hook must be one of .*, not "hpak"/],
  [{ hpack: () => {} }, /must be hooks or commands/],
  [{ commands: { relax: { run: () => 5 } } }, /failed in \\relax/],
])("a faulty plugin is named, and no PDF is written (%#)", (definition, message) => {
  const { errors, pdf } = run(tex`\vbox{\hbox{a}}\relax`, using(definition));
  expect(errors.map((error) => [error.code, error.message])).toEqual([["plugin", expect.stringMatching(message)]]);
  expect(pdf).toBeUndefined();
});

test("a format cannot hold a plugin's command", () => {
  const { errors } = run(tex`\dump`, using({ commands: { a: { run: () => {} } } }));
  expect(errors.map(({ code }) => code)).toEqual(["cannot-dump"]);
});

test("the example numbers every second line of its group", () => {
  const labels = [];
  const postLinebreak = (list) => {
    for (const line of list) if (line.list?.[1].type === "hbox") labels.push(textOf(line.list[1].list));
  };
  const source = readFileSync("examples/plugins/line-numbers.tex", "utf8");
  expect(run(source, using(lineNumbers, { hooks: { postLinebreak } })).errors).toEqual([]);
  expect(labels).toEqual(["2", "4", "6", "8"]);
});
