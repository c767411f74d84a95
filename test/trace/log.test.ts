import { describe, expect, test } from "vitest";
import { run, tex } from "../support.ts";

const logged = (source) => run(source, { log: true }).host.logged.replace(/ +$/gm, "").trim();

// The expected text is from the log of pdfTeX 1.40.24.
describe("logs as pdfTeX does:", () => {
  test("macros", () => {
    const source = tex`\def\p#1#2.{(#1#2)}\everypar{\relax}\tracingmacros=2
\p x{y}z.\immediate\write-1{\p12.}\tracingmacros=0`;
    expect(logged(source)).toBe(tex`\p #1#2.->(#1#2)
#1<-x
#2<-{y}z
\everypar->\relax
\write->\p 12.

\p #1#2.->(#1#2)
#1<-1
#2<-2
(12)`);
  });

  test("commands", () => {
    const source = tex`\tracingcommands=1 a bc\hbox{\global\count2=1 \number2}$x$\tracingcommands=3 \global\count2=\number1 \ifnum1<2 \fi
\edef\x{\the\count2 \noexpand\x}\par\halign{#\cr a\cr}\tracingcommands=0`;
    expect(logged(source)).toBe(tex`{vertical mode: the letter a}
{horizontal mode: the letter a}
{blank space  }
{the letter b}
{\hbox}
{restricted horizontal mode: \global}
{the character 2}
{end-group character }}
{horizontal mode: math shift character $}
{math mode: the letter x}
{math shift character $}
{horizontal mode: \tracingcommands}
{\global}
{\count}
{\number}
{\ifnum}
{true}
{\fi}
{\edef}
{\noexpand}
{\par}
{vertical mode: \halign}
{restricted horizontal mode: the letter a}
{end of alignment template}
{vertical mode: \tracingcommands}`);
  });

  test("assigns", () => {
    const source = tex`\def\x{}\setbox2\hbox{}\tracingassigns=1 \count2=3 \count2=3 \global\advance\count2 1
\def\x#1{a long text that goes on and on and on}\let\y\x \let\y\x \chardef\q=65 \toks2={abc}\skip2=1pt plus 1fil
\catcode64=11 \tenbf \textfont3=\tenrm \setbox2\hbox to 1pt{}\parshape 1 1pt 2pt \clubpenalties 2 1 2
\escapechar=-1 \escapechar=92 \tracingassigns=0`;
    expect(logged(source)).toBe(tex`{into \tracingassigns=1}
{changing \count2=0}
{into \count2=3}
{reassigning \count2=3}
{globally changing \count2=3}
{into \count2=4}
{changing \x=macro:->}
{into \x=macro:#1->a long text that goes on and\ETC.}
{changing \y=undefined}
{into \y=macro:#1->a long text that goes on and\ETC.}
{reassigning \y=macro:#1->a long text that goes on and\ETC.}
{changing \q=undefined}
{into \q=\relax}
{changing \q=\relax}
{into \q=\char"41}
{changing \toks2=}
{into \toks2=abc}
{changing \skip2=0.0pt}
{into \skip2=1.0pt plus 1.0fil}
{changing \catcode64=12}
{into \catcode64=11}
{changing current font=\tenrm}
{into current font=\tenbf}
{changing \textfont3=\tenex}
{into \textfont3=\tenrm}
{changing \box2=
\hbox(0.0+0.0)x0.0}
{into \box2=
\hbox(0.0+0.0)x1.0}
{changing \parshape=0}
{into \parshape=1}
{changing \clubpenalties=0}
{into \clubpenalties=2 1\ETC.}
{changing \escapechar=92}
{into escapechar=-1}
{changing escapechar=-1}
{into \escapechar=92}
{changing \tracingassigns=1}`);
  });

  test("restores and groups", () => {
    const source = tex`\tracingrestores=1 \tracinggroups=1
{\count2=1 \def\x{}\count4=1 \global\count4=2 \let\relax\relax
\begingroup\hsize=1pt \tenbf\endgroup}\tracinggroups=0 \tracingrestores=0`;
    expect(logged(source)).toBe(tex`{entering simple group (level 1) at line 2}
{entering semi simple group (level 2) at line 3}
{restoring current font=\tenrm}
{restoring \hsize=469.75499pt}
{leaving semi simple group (level 2) entered at line 3}
{retaining \count4=2}
{restoring \x=undefined}
{restoring \count2=0}
{leaving simple group (level 1) entered at line 2}`);
  });

  test("ifs", () => {
    const source = tex`\tracingifs=1 \ifnum1<2 \ifx ab\else\fi
\else\fi \unless\iftrue\fi \ifcase1 \or\or\fi \tracingifs=0`;
    expect(logged(source)).toBe(tex`{vertical mode: \ifnum: (level 1) entered on line 1}
{\ifx: (level 2) entered on line 1}
{\else: \ifx (level 2) entered on line 1}
{\fi: \ifx (level 2) entered on line 1}
{\else: \ifnum (level 1) entered on line 1}
{\fi: \ifnum (level 1) entered on line 1}
{\unless\iftrue: (level 1) entered on line 2}
{\fi: \unless\iftrue (level 1) entered on line 2}
{\ifcase: (level 1) entered on line 2}
{\or: \ifcase (level 1) entered on line 2}
{\or: \ifcase (level 1) entered on line 2}
{\fi: \ifcase (level 1) entered on line 2}`);
  });

  test("nesting", () => {
    const source = tex`\tracingnesting=1 \tracingscantokens=1 \begingroup\iftrue
\scantokens{\endgroup\fi\iftrue\bgroup}\fi\egroup`;
    expect(logged(source)).toBe(tex`(
Warning: end of semi simple group (level 1) entered at line 1 of a different file
Warning: end of \iftrue entered on line 1 of a different file
Warning: end of file when simple group (level 1) entered at line 1 is incomplete
Warning: end of file when \iftrue entered on line 1 is incomplete
)`);
  });

  test("a group turns it off and on again", () => {
    const source = tex`\def\p{}\tracingmacros=1 {\tracingmacros=0 \p}\p\tracingmacros=0 \p{\tracingmacros=1 }\p`;
    expect(logged(source)).toBe(tex`\p ->`);
  });
});

test("\\tracingall goes to the terminal too, and \\loggingall does not", () => {
  const source = (command) => tex`\def\p{}${command}\p\tracingnone`;
  expect(run(source("\\tracingall"), { log: true }).printed).toContain("\\p ->");
  const quiet = run(source("\\loggingall"), { log: true });
  expect(quiet.host.logged).toContain("\\p ->");
  expect(quiet.printed).toBe("");
});

test("without a log, tracing goes to the terminal", () => {
  expect(run(tex`\def\p{x}\tracingmacros=1 \edef\q{\p}\tracingmacros=0`).printed.trim()).toBe("\\p ->x");
});

test("\\errorcontextlines says how many definitions follow an error", () => {
  const source = (count) => tex`\def\p{\q.}\def\q{\r.}\def\r{\oops.}\errorcontextlines=${count} \p`;
  expect(logged(source(1))).toBe("\\r ->\\oops .\n\\q ->\\r .\n...");
  expect(logged(source(5))).toMatch(/\\p ->\\q \.$/);
});

test("\\tracingstats reports at the end", () => {
  expect(logged(tex`\tracingstats=1 a`)).toMatch(/you used:\n \d+ control sequences.* 1 pages out of/s);
});
