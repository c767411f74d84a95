import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { run, tex } from "../support.ts";
import { CM, lines, typeset } from "./pages.ts";

describe("itemize", () => {
  test("nests, counts and continues", () => {
    const text = tex`\startitemize[n]\item a\startitemize\item b\stopitemize\startitem c\stopitem\stopitemize
      \startitemize[continue]\item d\stopitemize \startitemize[R][stopper=),start=4,width=2em]\item e\sym{!}f\stopitemize`;
    expect(lines(text)).toEqual(["1. a", "– b", "2. c", "3. d", "IV) e", "! f"]);
  });

  test("a list or listing that begins an item shares the line of its mark", () => {
    const text =
      "\\startitemize[n]\\item\\startitemize[a]\\item x\\stopitemize\\item\\starttyping\ny\n\\stoptyping\\stopitemize";
    expect(lines(text)).toEqual(["1. a. x", "2. y"]);
  });

  test("packed items have no space between them, even with whitespace", () => {
    const setUp = tex`\setupwhitespace[big]\setupinterlinespace[line=20pt]\setupitemize[1][packed][width=1cm]`;
    const { word } = typeset(setUp, tex`z\startitemize\item a\item b\stopitemize`);
    expect([word("a").y - word("z").y, word("b").y - word("a").y].map(Math.round)).toEqual([35, 20]);
    expect(word("a").x - word("z").x).toBeCloseTo(CM, 1);
  });
});

test("descriptions and enumerations", () => {
  const setUp = tex`\definedescription[term][width=3cm,distance=0pt]\defineenumeration[rule][text=Rule,alternative=serried,title=yes]`;
  const { lines, word } = typeset(
    setUp,
    tex`\term{Key} one\par\startrule{Name} two\stoprule\startrule[title=Other] three\stoprule`,
  );
  expect(lines).toEqual(["Key one", "Rule 1 (Name) two", "Rule 2 (Other) three"]);
  expect(word("one").x - word("Key").x).toBeCloseTo(3 * CM, 1);
});

describe("tables", () => {
  test("tabulate aligns its columns and gives a paragraph the rest of the line", () => {
    const text = tex`\starttabulate[|r|lB|p|]\NC 1 \NC a \NC \dorecurse{40}{word }\NC\NR\dorecurse1{\NC 100 \NC bbb \NC c \NC\NR}\stoptabulate`;
    const { word, pages } = typeset(tex`\setuplayout[backspace=2cm,width=10cm]`, text);
    expect(word("1").right).toBe(word("100").right);
    expect(word("a")).toMatchObject({ x: word("bbb").x, font: "LMRoman10-Bold" });
    expect(Math.max(...pages[0].words.map(({ right }) => right))).toBeCloseTo(12 * CM, 1);
  });

  test("tabulate breaks between rows, and its rules span the columns", () => {
    const { pages, word } = typeset(
      "",
      tex`\starttabulate[|l|w(2cm)r|]\HL\dorecurse{60}{\NC a \NC b \NC\NR}\stoptabulate`,
    );
    expect(pages).toHaveLength(2);
    expect(pages[0].rules[0].width).toBeCloseTo(word("b").right - word("a").x, 1);
  });

  test("a natural table spans cells and applies settings by row and column", () => {
    const setUp = tex`\setupTABLE[c][2][width=3cm,align=flushright]\setupTABLE[r][last][color=red]`;
    const text = tex`\bTABLE\bTR\bTD[nr=2] a\eTD\bTD b\eTD\eTR\bTR\bTD ccc\eTD\eTR\bTR\bTD[nc=2] d\eTD\eTR\eTABLE`;
    const { word } = typeset(setUp, text);
    expect(word("b").right).toBe(word("ccc").right);
    expect(word("d")).toMatchObject({ x: word("a").x, color: [1, 0, 0] });
    expect(word("b").right - word("a").right).toBeCloseTo(3 * CM, 1);
  });
});

describe("boxes", () => {
  const size = (box) => {
    const { printed } = typeset("", tex`\setbox0\hbox{${box}}\immediate\write16{\the\wd0 \space\the\htdp0}x`);
    return printed.split(" ").map((length) => Math.round(Number.parseFloat(length) * 10) / 10);
  };
  const block = tex`\blackrule[width=20pt,height=10pt]`;

  test.each([
    [tex`\framed[width=50pt,height=30pt]{x}`, 50, 30],
    [tex`\framed[offset=2pt,rulethickness=1pt,strut=no]{${block}}`, 26, 16],
    [tex`\framed[offset=overlay,align=middle]{${block}}`, 20, 10],
    [tex`\scale[width=60pt]{${block}}`, 60, 30],
    [tex`\scale[height=5pt]{${block}}`, 10, 5],
    [tex`\scale[scale=2000,maxwidth=30pt]{${block}}`, 30, 15],
    [tex`\scale[sy=3]{${block}}`, 20, 30],
    [tex`\rotate{${block}}`, 10, 20],
    [tex`\startcombination[2*2][distance=5pt]{${block}}{}{${block}}{}{${block}}{}{${block}}{}\stopcombination`, 45, 25],
  ])("%s", (box, width, height) => expect(size(box)).toEqual([width, height]));

  test("a frame has the sides and the background asked for", () => {
    const text = tex`\framed[width=40pt,height=20pt,frame=off,leftframe=on,framecolor=red,background=color,backgroundcolor=blue]{}`;
    expect(typeset("", text).pages[0].rules).toMatchObject([
      { width: 40, height: 20, color: [0, 0, 1] },
      { width: 0.4, height: 20, color: [1, 0, 0] },
    ]);
  });

  test("before and after may wrap an environment in another", () => {
    const setUp = tex`\setuptyping[before=\startframedtext,after=\stopframedtext]`;
    const { pages } = typeset(setUp, "\\starttyping\ncode\n\\stoptyping");
    expect([pages[0].lines, pages[0].rules.length]).toEqual([["code"], 4]);
  });
});

describe("verbatim", () => {
  test("inline text is kept as typed, with any delimiter, and in arguments", () => {
    expect(lines(tex`\type {a%{#}--} \type|}\x| \tex{par} \midaligned{\type{\a b\c{d}}}`)).toEqual([
      tex`a%{#}-- }\x \par`,
      tex`\a b\c{d}`,
    ]);
  });

  test("a block loses only the indentation that all its lines share", () => {
    const { word } = typeset("", "z\\starttyping\n    a\n      b %}\n\\stoptyping");
    expect(word("a").x).toBe(word("z").x);
    expect(word("b").x - word("a").x).toBeCloseTo(2 * (word("a").right - word("a").x), 1);
  });

  test("a buffer can be shown, run, and run inside a line", () => {
    const text =
      "\\startbuffer[x]\n\\the\\numexpr1+2\\relax\n\\stopbuffer\\typebuffer[x]\\getbuffer[x,x]\\par(\\inlinebuffer[x])";
    expect(lines(text)).toEqual([tex`\the\numexpr1+2\relax`, "33", "(3)"]);
  });

  test("TeX is coloured by the kind of each token", () => {
    const { word } = typeset("", "\\starttyping[option=TEX]\n\\hbox \\section \\quad \\Mine { x %c\n\\stoptyping");
    const colors = [tex`\hbox`, tex`\section`, tex`\quad`, tex`\Mine`, "{", "x", "%c"].map((text) => word(text).color);
    expect(colors).toEqual([[0, 0, 0.5], [0, 0.5, 0], [0.31], [0, 0.5, 0], [0.5, 0, 0], null, [0.5, 0.5, 0]]);
  });

  test("lines are kept as typed", () => {
    expect(lines("\\startlines\none\ntwo\n\nthree\n\\stoplines\nfour\nfive")).toEqual([
      "one",
      "two",
      "three",
      "four five",
    ]);
  });
});

describe("the examples", () => {
  const names = readdirSync("examples").filter((name) => /^(hello|paper|letter|conditionals|tour)\.tex$/.test(name));
  test.each(names)("%s typesets without a warning", (name) => {
    const { diagnostics, pages } = run(readFileSync(`examples/${name}`));
    expect([diagnostics, pages > 0]).toEqual([[], true]);
  });
});
