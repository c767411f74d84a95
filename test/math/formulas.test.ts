import { describe, expect, test } from "vitest";
import { printed, prints, tex } from "../support.ts";
import { SET_UP, showsBoxes } from "./support.ts";

describe("has pdfTeX's width, height and depth", () => {
  test.each([
    ["spaces atoms by class", tex`a+b=(c,d)\sin x\ldots z`, "98.30403pt,7.5pt,2.5pt"],
    ["demotes binary operators", tex`+a*-b+)=-`, "67.35522pt,7.5pt,2.5pt"],
    ["drops spaces in scripts", tex`\scriptstyle a+b\nonscript\mkern9mu=\sum c`, "35.62721pt,6.75006pt,3.25006pt"],
    [
      "kerns and joins letters of one family",
      tex`{\rm ffi}{\it AVf}f.\mathbin f\mathrel f`,
      "50.28053pt,6.94444pt,1.94444pt",
    ],
    ["keeps scripts apart", tex`f_{g_j}^{p^2}{A\over B}^x_y\scriptscriptstyle x_f^g`, "36.78397pt,9.86893pt,5.3095pt"],
    ["cramps superscripts", tex`\overline{x^2}\underline{x^2}`, "20.4028pt,9.39989pt,1.9999pt"],
    [
      "sets fractions in all styles",
      tex`{1\over2}\displaystyle{a_j\over{b\atop c}}{g\above65537sp f}`,
      "26.65782pt,12.25005pt,11.64674pt",
    ],
    ["delimits fractions", tex`{n\choose k}\displaystyle{a\abovewithdelims[.2pt b}`, "25.87373pt,14.5001pt,11.44444pt"],
    [
      "stacks limits",
      tex`\displaystyle\int\limits_0^\infty\sum_{i=1}^n\oint_a^b\mathop f_x^y`,
      "49.4333pt,19.62509pt,15.789pt",
    ],
    ["grows radicals", tex`\sqrt x\displaystyle\sqrt{\vrule height50pt}\root3\of y`, "39.22429pt,53.33842pt,2.88127pt"],
    [
      "skews accents and lets them take scripts",
      tex`\hat A^2_i\widetilde{xyz}{\vec f}_1\hat{\hat a}`,
      "42.72119pt,9.78334pt,2.60292pt",
    ],
    [
      "builds delimiters from pieces",
      tex`\left\{\vrule height40pt depth9pt\middle|a\over b\right.`,
      "20.55986pt,40.0pt,33.50037pt",
    ],
    [
      "chooses by style",
      tex`\def\c{\mathchoice{D}{TT}{SSS}{ssss}}\c^{\c^{\c}}\displaystyle\c`,
      "53.30437pt,8.79948pt,0.0pt",
    ],
    ["centres on the axis", tex`\vcenter to21pt{}\raise30pt\hbox{x}^2`, "9.76393pt,36.34445pt,8.0pt"],
    [
      "converts math units",
      tex`\mkern-1.7mu\mskip5mu^{\mkern100mu}\kern1pt\mkern3mu\unkern`,
      "48.8579pt,3.62892pt,0.0pt",
    ],
  ])("%s", (_, formula, sizes) => {
    expect(printed(tex`\setbox0\hbox{${"$"}${formula}$}\out{\the\wd0,\the\ht0,\the\dp0}`)).toBe(sizes);
  });
});

showsBoxes({
  "breaks after operators only in a paragraph": [
    tex`\noindent$a+b==c$`,
    tex`
\vbox(6.94444+0.83333)x100.0
.\hbox(6.94444+0.83333)x100.0, glue set 52.76173fil
..\mathon
..\teni a
..\glue(\medmuskip) 2.22217 plus 1.11108 minus 2.22217
..\tenrm +
..\penalty 700
..\glue(\medmuskip) 2.22217 plus 1.11108 minus 2.22217
..\teni b
..\glue(\thickmuskip) 2.77771 plus 2.77771
..\tenrm =
..\tenrm =
..\penalty 500
..\glue(\thickmuskip) 2.77771 plus 2.77771
..\teni c
..\mathoff
..\penalty 10000
..\glue(\parfillskip) 0.0 plus 1.0fil
..\glue(\rightskip) 0.0`,
  ],
  "moves a number that does not fit to its own line": [
    tex`a$$\hbox to95pt{}\eqno1$$`,
    tex`
\vbox(40.30554+0.0)x100.0
.\hbox(4.30554+0.0)x100.0, glue set 74.99998fil
..\hbox(0.0+0.0)x20.0
..\tenrm a
..\penalty 10000
..\glue(\parfillskip) 0.0 plus 1.0fil
..\glue(\rightskip) 0.0
.\penalty 10000
.\glue(\abovedisplayskip) 12.0 plus 3.0 minus 9.0
.\glue(\baselineskip) 12.0
.\hbox(0.0+0.0)x95.0, shifted 2.5, display
..\hbox(0.0+0.0)x95.0
.\penalty 10000
.\glue(\baselineskip) 5.55556
.\hbox(6.44444+0.0)x5.00002, shifted 94.99998, display
..\tenrm 1
.\penalty 0`,
  ],
  "squeezes a display beside its number": [
    tex`\noindent$$\hskip99pt minus50pt\leqno1$$`,
    tex`
\vbox(30.44444+0.0)x100.0
.\penalty 10000
.\glue(\abovedisplayskip) 12.0 plus 3.0 minus 9.0
.\hbox(6.44444+0.0)x100.0
..\hbox(6.44444+0.0)x5.00002, display
...\tenrm 1
..\kern10.00002
..\hbox(0.0+0.0)x84.99997, glue set - 0.28, display
...\glue 99.0 minus 50.0
.\penalty 0
.\glue(\belowdisplayskip) 12.0 plus 3.0 minus 9.0`,
  ],
  "hangs a display with its paragraph": [
    tex`\hangindent9pt\hangafter1 \noindent a$$x\vadjust{\kern1pt}$$`,
    tex`
\vbox(24.30554+0.0)x100.0
.\hbox(4.30554+0.0)x100.0, glue set 94.99998fil
..\tenrm a
..\penalty 10000
..\glue(\parfillskip) 0.0 plus 1.0fil
..\glue(\rightskip) 0.0
.\penalty 10000
.\glue(\abovedisplayshortskip) 0.0 plus 3.0
.\glue(\baselineskip) 7.69446
.\hbox(4.30554+0.0)x5.71527, shifted 51.64236, display
..\teni x
.\kern 1.0
.\penalty 0
.\glue(\belowdisplayshortskip) 7.0 plus 3.0 minus 4.0`,
  ],
});

test("shows an unfinished math list", () => {
  expect(
    printed(tex`${SET_UP}\setbox0\hbox{$\mathop a\limits^{}\mskip1mu\radical7 b\over\mathchoice{c}{}{}{}\showlists$}`),
  ).toContain(tex`
\mathchoice
D\mathord
D.\fam1 c
this will begin denominator of:
\fraction, thickness = default
\\mathop\limits
\.\fam1 a
\^{}
\\glue(\mskip) 1.0mu
\\radical"7
\.\fam1 b
###`);
});

prints({
  "expands a character whose math code is active": [
    tex`\mathcode97="8000 {\uccode126=97 \uppercase{\gdef~}{\out{active}b}}\setbox0\hbox{a$a$}`,
    "active",
  ],
  "gives the last math glue in math units": [tex`$\mskip3mu\xdef\a{\the\lastskip}$\out\a`, "3.0mu"],
});
