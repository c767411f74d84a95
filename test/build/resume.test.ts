import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { keptLines } from "../../src/base/diagnostics/revision.ts";
import { SourceAtlas } from "../../src/base/diagnostics/sources.ts";
import { History } from "../../src/build/resume/history.ts";
import { StoredHistory } from "../../src/build/resume/storage.ts";
import { run, tex } from "../support.ts";

/** A checkpoint after every line. */
const pace = { interval: 0, thrift: 0 };

const outcome = ({ pdf, diagnostics, printed, pages, host }) => ({
  pdf: pdf && Buffer.from(pdf).toString("latin1"),
  diagnostics,
  printed,
  pages,
  log: host.logged,
  files: [...host.written].map(([name, bytes]) => [name, Buffer.from(bytes).toString()]),
});

/** Builds with a history, checks the result against a build without one, and counts the pages that were set anew. */
function rebuild(history, source, options = {}) {
  let pagesSet = 0;
  const resumed = run(source, { log: true, pace, ...options, history, onPage: () => pagesSet++ });
  expect(outcome(resumed)).toEqual(outcome(run(source, { log: true, ...options, history: null })));
  return pagesSet;
}

const pages = (...texts) => `${texts.map((text) => `${text}\n\\vfill\\eject\n\n`).join("")}\\bye\n`;
const FIVE = ["one", "two", "three", "four", "five"];

describe("an edit costs only what it changes", () => {
  /** The pages that are set again when `edit` is made of `first`. */
  function cost(first, edit, options = {}, editedOptions = options) {
    const history = new History();
    rebuild(history, first, options);
    return rebuild(history, edit(first), editedOptions);
  }
  const replacing = (from, to) => (text) => text.replace(from, to);
  const unchanged = (text) => text;

  test("none, if nothing has changed", () => expect(cost(pages(...FIVE), unchanged)).toBe(0));
  test("one page for new letters", () => expect(cost(pages(...FIVE), replacing("two", "VXZ"))).toBe(1));
  test("one page for new lines", () => expect(cost(pages(...FIVE), replacing("two", "two\nand\nmore"))).toBe(1));
  test("two pages for two edits", () => expect(cost(pages(...FIVE), replacing(/two|four/g, "new"))).toBe(2));

  test("little for the line that ships a font's first page", () => {
    const source = pages(...FIVE);
    expect(cost(source, replacing("\\vfill\\eject", "\\vfill \\eject"))).toBeLessThanOrEqual(2);
  });

  test("little for a new link", () => {
    const link = tex`\pdfstartlink goto page 1 {/Fit}link\pdfendlink`;
    const source = pages(`one ${link}`, "two", "three", `\\bf four ${link}`, "five");
    expect(cost(source, replacing("two", `two ${link}`))).toBe(1);
  });

  test("a definition costs the pages that use it", () => {
    const source = `\\def\\name{Ada}\n${pages("one", "\\name", "three", "\\name", "five")}`;
    expect(cost(source, replacing("Ada", "Grace"))).toBe(2);
  });

  test("a new name costs the pages that asked whether it exists", () => {
    const other = "\\csname relax\\endcsname";
    const asking = `\\ifcsname b@key\\endcsname known\\else unknown\\fi${other}`;
    const source = `{}${other}\n\n\n${pages("one", asking, "three")}`;
    expect(cost(source, replacing("{}", "\\expandafter\\def\\csname b@key\\endcsname{}"))).toBe(1);
  });

  test("a register that is set again before it is used costs no other page", () => {
    const source = pages("\\count20=1 one", "{\\count20=5 \\the\\count20}", "\\count20=3 three", "\\the\\count20");
    expect(cost(source, replacing("20=1", "20=2"))).toBe(1);
  });

  test("a line number counts only where it was asked for", () => {
    const source = pages("one", "two", "\\the\\inputlineno", "four");
    expect(cost(source, replacing("one", "one\nmore"))).toBe(2);
  });

  test("the time and the data count only where they are used", () => {
    const source = pages("one", "\\the\\time", "\\datavalue{to}", "four");
    const given = { sourceDate: 0, data: { to: "Ada" } };
    expect(cost(source, unchanged, given, { ...given, sourceDate: 600 })).toBe(1);
    expect(cost(source, unchanged, given, { ...given, data: { to: "Grace" } })).toBe(1);
  });

  test("a file that appears counts where it was looked for", () => {
    const source = pages("one", "\\openin1=extra \\ifeof1 no\\else si\\closein1 \\fi", "three");
    expect(cost(source, unchanged, {}, { files: { "extra.tex": "" } })).toBe(1);
  });

  test("mending an error costs no more than the edit", () => {
    const history = new History();
    rebuild(history, pages(...FIVE));
    rebuild(history, pages(...FIVE).replace("two", "\\tow"));
    expect(rebuild(history, pages(...FIVE).replace("two", "too"))).toBe(1);
  });

  test("a build that is cancelled leaves what it has done", () => {
    const history = new History();
    const onPage = (count) => {
      if (count === 4) throw new Error("cancelled");
    };
    expect(() => run(pages(...FIVE), { log: true, history, pace, onPage })).toThrow("cancelled");
    expect(rebuild(history, pages(...FIVE))).toBe(2);
  });
});

describe("under LaTeX", () => {
  const MACROS = tex`\catcode64=11 \def\first#1#2{#1}\def\second#1#2{#2}\def\pass#1#2{\first{#1}{#2}}\def\empty{}
\def\ref{\expandafter\ifx\csname r@a\endcsname\relax??\else\expandafter\pass\r@a\fi}
\def\pageref{\expandafter\second\r@a}
\def\atlast{\ifnum\numexpr\@abspage@last=\numexpr\pageno\relax last\fi}`;
  const format = run(tex`${MACROS}\def\fmtname{LaTeX2e}\dump`).snapshot;

  /** The pages that are set again when the auxiliary file changes. */
  function cost(texts, before, after) {
    const history = new History();
    const source = `\\input old.aux\n\n\n${pages(...texts).replace("\\bye", "\\end")}`;
    rebuild(history, source, { format, files: { "old.aux": before } });
    return rebuild(history, source, { format, files: { "old.aux": after } });
  }
  const label = (number, page) => tex`\gdef\r@a{{${number}}{${page}}}`;
  const USES = ["\\ref", "\\pageref", "\\let\\copy\\r@a \\ref\\let\\copy\\relax", "\\ifx\\r@a\\empty\\else\\ref\\fi"];

  test("a label's new page costs only the pages that show it", () => {
    expect(cost(USES, label(1, 9), label(1, 10))).toBe(1);
    expect(cost(USES, label(1, 9), label(2, 9))).toBe(3);
  });

  test("a new total of pages costs the two that are last", () => {
    const total = (count) => tex`\gdef\@abspage@last{${count}}`;
    expect(cost(Array(5).fill("x\\atlast"), total(2), total(4))).toBe(2);
    expect(cost(["x\\atlast", "\\@abspage@last", "x\\atlast"], total(7), total(8))).toBe(1);
  });

  test("nothing can tell a label from another macro", () => {
    const USERS = [
      ...[tex`\meaning\r@a`, tex`\r@a`, tex`\pageref`, tex`\ref`, tex`\detokenize\expandafter{\r@a}`],
      ...[tex`\ifx\r@a\same y\fi`, tex`\ifx\same\r@a y\fi`, tex`\ifx\r@a\kept y\fi`, tex`\meaning\kept`],
      ...[tex`\ifnum\pageref>11 y\fi`, tex`\expandafter\split\r@a`, tex`\expandafter\skipped\r@a`],
      ...[tex`\expandafter\until\r@a`, tex`\unexpanded\expandafter{\r@a}`, tex`\expandafter\named\r@a`],
    ];
    const SET_UP = tex`\def\split#1#2{\second#2.}\def\skipped#1#2{\iffalse#2\else{#2}\fi}\def\same{{1}{12}}
\def\until#1#2{\upto#2 2!}\def\upto#12#2!{[#1|#2]}\def\named#1#2{\expandafter\string\csname#2\endcsname}`;
    const plain = run(tex`${MACROS}\dump`).snapshot;
    const page = fc.constantFrom("12", "7", "212");
    const property = fc.property(page, page, fc.boolean(), (first, second, isRedefined) => {
      const labels = tex`${label(1, first)}\let\kept\r@a${isRedefined ? label(1, second) : ""}`;
      const source = `${SET_UP}${labels}${USERS.map((user) => `\\immediate\\write-1{${user}}`).join("")}\\end`;
      const [sealed, open] = [format, plain].map((each) => run(source, { format: each, log: true }));
      expect(sealed.errors).toEqual([]);
      expect(sealed.host.logged).toContain(`macro:->{1}{${first}}`);
      expect(sealed.host.logged).toEqual(open.host.logged);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });
});

const PLAIN_LINES = [
  ..."one two difficult office représentation".split(" ").map((word) => `${word} `.repeat(9)),
  "",
  tex`\vfill\eject`,
  tex`\def\name{Ada}`,
  tex`\gdef\name{Grace}`,
  tex`\name\ \the\count20 \ \the\inputlineno`,
  tex`\advance\count20 1`,
  tex`{\count20=7 \def\name{local}\name}`,
  tex`\setbox4\hbox{kept \name}`,
  tex`\copy4`,
  tex`\let\maybe\iftrue`,
  tex`\iffalse \maybe \fi \else shown \fi`,
  tex`\begingroup\it`,
  tex`\endgroup`,
  tex`a\footnote*{note \name}\mark{\name}`,
  tex`$$x^{\the\count20}$$`,
  tex`\hbox to 1pt{wide}`,
  tex`\message{said \name}`,
  tex`\write3{\the\pageno}`,
  tex`\immediate\openout3=notes.tmp`,
  tex`\input part`,
  tex`\openin2=extra \ifeof2 absent\else\read2 to\name\closein2 \fi`,
  tex`\font\other=cmss10 \other`,
  tex`\fontdimen2\font=5pt`,
  tex`\anchor{here}\linkto{here}{link}`,
  tex`\the\pdflastlink`,
  tex`\undefinedthing`,
  tex`\catcode${"`"}\!=13 \def!{bang}!`,
  "% a comment",
];

const CONTEXT_LINES = [
  ..."one two difficult".split(" ").map((word) => `${word} `.repeat(30)),
  "",
  tex`\page`,
  tex`\section[a]{First}`,
  tex`\section{Second}`,
  tex`See \in{section}[a] on \at{page}[a].`,
  tex`\placecontent`,
  tex`Noted\footnote{here}.`,
  "\\startbuffer\nkept {\\bf text}\n\\stopbuffer",
  tex`\getbuffer\typebuffer`,
  tex`\blank[big]`,
  tex`\input part`,
];

/** A project is three lists of lines, of which an edit replaces some; a list that is empty is a missing file. */
function edits(choices) {
  const lines = (maxLength) => fc.array(fc.constantFrom(...choices), { maxLength, size: "max" });
  const edit = fc.record({ file: fc.constantFrom(0, 0, 0, 1, 2), at: fc.nat(), removed: fc.nat(2), added: lines(2) });
  return fc.tuple(lines(24), lines(4), fc.array(edit, { minLength: 5, maxLength: 5 }));
}

describe.each([
  ["plain TeX", PLAIN_LINES, "\\vsize=4cm \\def\\name{}\\let\\maybe\\iftrue\n", "\\bye", 15],
  ["ConTeXt", CONTEXT_LINES, "\\starttext\n", "\\stoptext", 3],
])("random edits to %s", (_, choices, start, end, numRuns) => {
  test.each(["in memory", "through bytes", "thin"])(
    "give what a clean build does, with the history kept %s",
    (where) => {
      const property = fc.property(edits(choices), ([main, part, changes]) => {
        const texts = [[...main], part.filter((line) => !line.includes("input")), []];
        let stored = new StoredHistory(undefined);
        let file = null;
        for (const change of [null, ...changes]) {
          const lines = texts[change?.file];
          const added = change?.added.filter((line) => change.file === 0 || !line.includes("input"));
          lines?.splice(change.at % (lines.length + 1), change.removed, ...added);
          const files = {
            "part.tex": texts[1].join("\n"),
            ...(texts[2].length > 0 && { "extra.tex": texts[2].join("\n") }),
          };
          const options = { files, keepGoing: true, pace: where === "thin" ? { ...pace, mostLegs: 5 } : pace };
          rebuild(stored.history, `${start}${texts[0].join("\n")}\n${end}`, options);
          if (where === "thin") expect(stored.history.recordings[0]?.legs.length ?? 0).toBeLessThanOrEqual(5);
          if (where !== "through bytes") continue;
          const { bytes, isAddition } = stored.changes() ?? { bytes: new Uint8Array(), isAddition: true };
          if (!isAddition) file = { bytes, firstSize: bytes.length };
          else if (file) file = { ...file, bytes: new Uint8Array(Buffer.concat([file.bytes, bytes])) };
          stored = new StoredHistory(file ?? undefined);
        }
      });
      fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns });
    },
  );
});

test("lines that are kept are equal and in order, and keep their positions", () => {
  const text = fc
    .array(fc.constantFrom("a\n", "b\r\n", "c\r", "\n", "dd", "e\n"), { maxLength: 12 })
    .map((it) => it.join(""));
  const file = { name: "a", path: "a", origin: "document" };
  fc.assert(
    fc.property(text, text, (before, after) => {
      const atlas = new SourceAtlas();
      const [old, fresh] = [atlas.revise("a", file, before), atlas.revise("a", file, after)];
      let [oldEnd, newEnd] = [0, 0];
      for (const { from, to, length } of keptLines(before, after)) {
        expect(from >= oldEnd && to >= newEnd).toBe(true);
        expect(`${after}\0`.slice(to, to + length)).toBe(`${before}\0`.slice(from, from + length));
        expect(fresh.positionAt(to)).toBe(old.positionAt(from));
        [oldEnd, newEnd] = [from + length, to + length];
      }
      for (let offset = 0; offset <= after.length; offset++)
        expect(fresh.offsetOf(fresh.positionAt(offset))).toBe(offset);
    }),
    { seed: 1, numRuns: 300 },
  );
});
