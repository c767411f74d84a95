import { describe, expect, test } from "vitest";
import { tex } from "../support.ts";
import { events, lines, tree } from "./support.ts";

function shows(cases) {
  for (const [name, [setUp, source, expected, filter]] of Object.entries(cases)) {
    test(name, () => expect(tree(setUp, source, filter)).toEqual(expected));
  }
}

describe("macros", () => {
  shows({
    "nest under the call that they came from": [
      tex`\def\p#1{\q{#1}\q y}\def\q#1{(#1)}`,
      tex`\p x`,
      lines`
      \p{x} → \q{x}\q y
        \q{x} → (x)
          typesets “(x)”
        \q{y} → (y)
          typesets “(y)”`,
    ],
    "show what each delimiter took": [
      tex`\def\p[#1,#2]#3{}`,
      tex`\p[x,{y},z] {w}`,
      lines`
      \p[⟨x⟩,⟨{y},z⟩]{w} → nothing`,
    ],
    "show a stray space": [
      tex`\def\p#1{#1 }`,
      tex`\p x`,
      lines`
      \p{x} → x␣
        typesets “x␣”`,
    ],
    "go under the primitive that expands them": [
      tex`\def\p{1}`,
      tex`\edef\x{\number\p\p\relax}`,
      lines`
      \edef\x{\number\p\p\relax}  \x: undefined → macro:->11\relax
        \number\p\p → 11
          \p → 1
          \p → 1`,
    ],
    "keep their caller when \\expandafter passes over them": [
      tex`\def\p{\expandafter\q\r}\def\q#1{}\def\r{x}`,
      tex`\p`,
      lines`
      \p → \expandafter\q\r
        \expandafter\q\r → \q x
          \r → x
        \q{x} → nothing`,
    ],
    "of \\everypar come under it": [
      tex`\def\p{}\everypar{\p}`,
      tex`\noindent`,
      lines`
      \noindent
        \everypar → \p
          \p → nothing`,
    ],
    "that fail say why": [
      tex`\def\p.{}`,
      tex`\p,`,
      lines`
      \p
          error: this use of \p does not match its definition: expected ".", found ","`,
    ],
  });

  test.each([
    ["\\expandafter", tex`\def\p{\advance\n1 \ifnum\n<300 \expandafter\p\fi}\p`],
    ["\\next", tex`\def\p{\advance\n1 \ifnum\n<300 \let\next\p\else\let\next\relax\fi\next}\p`],
    [
      "two macros with arguments",
      tex`\def\p#1{\ifnum#1<300 \expandafter\q\else\expandafter\r\fi{#1}}\def\r#1{}\def\q#1{\expandafter\p\expandafter{\the\numexpr#1+1}}\p0`,
    ],
    ["\\loop", tex`\loop\advance\n1 \ifnum\n<300 \repeat`],
    [
      "a token register",
      tex`\toks0={\advance\n1 \ifnum\n<300 \expandafter\the\expandafter\toks\expandafter0\expandafter\space\fi}\the\toks0 `,
    ],
  ])("a loop by %s stays level", (_, source) => {
    const depths = events(tex`\newcount\n ${source}`, { all: true }).map(({ depth }) => depth);
    expect(depths.length).toBeGreaterThan(600);
    expect(Math.max(...depths)).toBeLessThan(9);
  });

  test("real recursion goes deeper, and is then numbered", () => {
    const shown = tree(tex`\newcount\n \def\p{\advance\n1 \ifnum\n<40 \p\fi}`, tex`\p`);
    expect(shown.at(-1)).toBe(`${" ".repeat(48)}[40] \\ifnum\\n<40 → false (40 < 40), skips to \\fi`);
  });
});

describe("conditionals", () => {
  shows({
    "give values and the branch": [
      tex`\count2=5 `,
      tex`\ifnum\count2>3 \fi\ifdim1in<2pt \else\fi\unless\ifodd\count2 \fi`,
      lines`
      \ifnum\count2>3 → true (5 > 3)
      \ifdim 1in<2pt → false (72.26999pt < 2.0pt), takes \else
      \unless\ifodd\count2 → false (5), skips to \fi`,
    ],
    "show each link of a chain": [
      "",
      tex`\ifnum1=2 \orelse\ifx ab\orelse\ifcase2 \or\or\else\fi`,
      lines`
      \ifnum 1=2 → false (1 = 2), goes on to \orelse
      \orelse\ifx ab → false (the letter a vs the letter b), goes on to \orelse
      \orelse\ifcase 2 → case 2`,
    ],
    "say what a switch is": [
      tex`\newif\ifon \ontrue`,
      tex`\ifon\fi`,
      lines`
      \ifon (\iftrue) → true`,
    ],
    "say what they looked at": [
      tex`\def\p{x}`,
      tex`\ifx\p\q\fi\ifhmode\fi\ifvoid3 \fi\ifcsname p\endcsname\fi\ifcstok{x}\p\fi`,
      lines`
      \ifx\p\q → false (macro:->x vs undefined), skips to \fi
      \ifhmode → false (vertical mode), skips to \fi
      \ifvoid 3 → true (box 3 is void)
      \ifcsname p\endcsname → true (\p)
      \ifcstok{x}\p → true (x vs x)`,
    ],
    "give the registers inside an expression": [
      tex`\newcount\n \n=4`,
      tex`\ifnum\numexpr\n*2>7 \fi`,
      lines`
      \ifnum\numexpr\n*2>7 → true (8 > 7)  where \n = 4`,
    ],
  });
});

describe("assignments and groups", () => {
  shows({
    "give old and new values, and what is restored": [
      tex`\newcount\n`,
      tex`{\n=1 \global\advance\dimen2 by 1pt \def\p#1{}\toks2={x}}`,
      lines`
      {  begins group 1 (simple)
      \n=1  \n: 0 → 1
      \global\advance\dimen2 by 1pt  \dimen2: 0.0pt → 1.0pt, global
      \def\p#1{}  was undefined
      \toks2={x}  \toks2: empty → x
      }  ends group 1 (simple)
          restores \n: 1 → 0
          restores \p: macro:#1-> → undefined
          restores \toks2: x → empty`,
    ],
    "cover what is in no table": [
      "",
      tex`\hyphenchar\tenrm=-1 `,
      lines`
      \hyphenchar\tenrm=-1  \hyphenchar\tenrm: 45 → -1, global`,
    ],
    "set a box when its group ends": [
      "",
      tex`\setbox2\hbox to 5pt{}`,
      lines`
      \setbox2\hbox to 5pt{  begins group 1 (hbox)
      }  ends group 1 (hbox)
        sets \box2: void → \hbox(0.0+0.0)x5.0`,
    ],
  });
});

describe("the format", () => {
  shows({
    "is one line a call, but for the document's code in it": [
      tex`\def\p{}`,
      tex`\centerline{x\p}`,
      lines`
      \centerline{x\p}
        \p → nothing`,
    ],
    "shows what a call goes on to read": [
      "",
      tex`\newcount\n\item{1.}`,
      lines`
      \newcount\n
      \item{1.}`,
    ],
    "is opened on request": [
      "",
      tex`\space`,
      lines`
      \space → ␣`,
      { all: true },
    ],
  });
});

test("the document's code stays its own in a template, and after \\aftergroup", () => {
  const source = tex`\halign{\global\count2=1 #&#\global\count4=2 \cr a&b\cr}{\aftergroup\number}5 \immediate\write-1{}`;
  const all = events(source);
  const columns = (name) => all.filter((event) => event.name === name).map((event) => (event.written ?? event).column);
  expect(["\\count2", "\\count4", "\\number"].map(columns)).toEqual([[9], [29], [69]]);
  expect(all.at(-1).text).toBe(tex`\immediate \write -1{}`);
});

describe("filters", () => {
  const SOURCE = tex`\def\p{\q}\def\q{\r}\def\r{}
\p
\r \input part
\centerline{%
  \q}`;
  const names = (filter) =>
    events(SOURCE, { files: { "part.tex": "\\r\n\\q" }, ...filter })
      .map(({ name, depth }) => `${depth}${name}`)
      .join(" ");

  test.each([
    [{ macros: ["q"] }, tex`0\q 1\r 0\q 1\r 0\q 1\r`],
    [{ lines: { from: 2, to: 2 } }, tex`0\p 1\q 2\r`],
    [{ lines: { from: 3, to: 3 } }, tex`0\r 0\input 1\r 1\q 2\r`],
    [{ lines: { from: 5, to: 5 } }, tex`0\q 1\r`],
    [{ lines: { from: 2, to: 2, file: "part" } }, tex`0\q 1\r`],
    [{ depth: 0, lines: { from: 2, to: 9 } }, tex`0\p 0\r 0\input 0\centerline`],
  ])("%j", (filter, expected) => expect(names(filter)).toBe(expected));

  test("a macro of the format is opened when it is named", () => {
    expect(names({ macros: ["\\centerline"] })).toMatch(/^0\\centerline 1\\line 1\\hss 1\\q/);
  });

  test("\\starttrace in a comment narrows nothing", () => {
    expect(events(tex`\count2=1 % \starttrace`)).toHaveLength(1);
  });
});

describe("long steps", () => {
  test("come before and after what is inside them", () => {
    const all = events(
      tex`\def\p#1{\ifnum#1<4000 \expandafter\p\expandafter{\the\numexpr#1+1\expandafter}\fi}\edef\x{\p0}`,
    );
    expect(all[1]).toMatchObject({ name: "\\edef", depth: 0, pending: true });
    expect(all.at(-1)).toMatchObject({ kind: "assign", name: "\\x", depth: 0, new: "macro:->", resumed: true });
  });

  test("are written when a fatal error cuts them short", () => {
    const all = events(tex`\def\p{\number\p}\edef\x{\p}`, { limits: { "expansion-depth": 5 } });
    expect(all[1]).toMatchObject({ name: "\\edef", text: "\\edef \\x {\\p " });
    expect(all.at(-1).error).toContain("expansion-depth");
  });
});
