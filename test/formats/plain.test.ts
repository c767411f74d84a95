/** The expected values are those of pdfTeX's plain format. */
import { describe, expect, test } from "vitest";
import { expandsTo, failsWith, printed, prints, run, tex } from "../support.ts";

describe("allocation", () => {
  expandsTo({
    "gives the first registers pdfTeX's numbers": [
      tex`\newcount\a\newdimen\b\newskip\c\newmuskip\d\newtoks\e\newbox\f\newread\g\newwrite\h\newfam\i\newinsert\j`,
      tex`\meaning\a\meaning\b\meaning\c\meaning\d\meaning\e,\the\f,\the\g,\the\h,\the\i,\the\j`,
      tex`\count27\dimen16\skip18\muskip10\toks13,16,1,0,8,252`,
    ],
    "passes over the insertions to the high registers": [
      tex`\def\one{\csname newdimen\endcsname\d}\count2=0 \loop\ifnum\count2<238 \one\advance\count2 1 \repeat`,
      tex`\meaning\d`,
      tex`\dimen256`,
    ],
    "names boxes beyond 32767": [
      tex`\count264=40000 \globbox\b\setbox\b\hbox to3pt{}`,
      tex`\the\b,\the\wd\b`,
      "40000,3.0pt",
    ],
    "passes over the format's own registers": [tex`\count260=2176 \globcount\a`, tex`\meaning\a`, tex`\count2304`],
    "takes a local register back at the end of the group": [
      tex`{\loccount\a\xdef\first{\meaning\a}}{\loccount\a\xdef\second{\meaning\a}}`,
      tex`\ifx\first\second same\fi`,
      "same",
    ],
    "keeps the private constants": [
      tex`\catcode64=11 `,
      tex`\the\m@ne,\the\p@,\the\@M,\the\z@skip`,
      "-1,1.0pt,10000,0.0pt",
    ],
  });
  failsWith({ "says when a class is used up": [tex`\count17=16 \newwrite\w`, "errmessage"] });
});

describe("codes and symbols", () => {
  expandsTo({
    "math codes": [tex`\the\mathcode43,\the\mathcode26,\the\mathcode127,\the\delcode40`, "8235,32768,4723,164608"],
    "the ends of runs of symbols": [
      tex`\meaning\varphi\meaning\aleph\meaning\bullet\meaning\rightarrow\meaning\bigvee`,
      tex`\mathchar"127\mathchar"240\mathchar"220F\mathchar"3221\mathchar"1357`,
    ],
    "delimiters and accents": [
      tex`\langle\Vert\widehat`,
      tex`\delimiter "426830A \delimiter "26B30D \mathaccent "0362 `,
    ],
  });
});

describe("sizes of built-up material", () => {
  const size = (material) => printed(tex`\setbox0\hbox{${material}}\out{\the\wd0,\the\ht0,\the\dp0}`);
  test.each([
    [tex`\TeX`, "18.6108pt,6.83331pt,2.15277pt"],
    [tex`\AA\L\c c\b o\d g\t oo`, "38.19453pt,8.7125pt,4.07637pt"],
    [tex`\copyright\dots\dag`, "27.7777pt,6.94444pt,1.94444pt"],
    [tex`\underbar{gy}\strut`, "10.27782pt,8.5pt,3.5pt"],
    [tex`$\overbrace{a+b}^n\underbrace{cde}$`, "41.46649pt,20.15828pt,7.19997pt"],
    [tex`$\overrightarrow{AB}\root3\of x\skew5\hat A$`, "37.76059pt,9.50206pt,2.39725pt"],
    [tex`$\Biggl(\bigm|\cong\notin\rightleftharpoons\angle\ddots$`, "58.17891pt,17.50014pt,12.50015pt"],
    [tex`$f''^2\bmod\log x\phantom{y}\smash{g}$`, "70.4803pt,8.14003pt,1.94444pt"],
    [tex`$\pmatrix{a&b\cr c&d}\cases{1&if\cr0&else}$`, "80.35739pt,14.5001pt,9.50012pt"],
    [tex`$\bordermatrix{&a&b\cr c&1&2\cr}\eqalign{a&=b\cr c&=d}$`, "69.04848pt,22.50005pt,11.0pt"],
    [tex`\vbox{\settabs3\columns\tabalign a&b&c\cr\item{1.}x}`, "469.75499pt,18.94444pt,0.0pt"],
  ])("%s", (material, expected) => expect(size(material)).toBe(expected));
});

describe("control", () => {
  prints({
    switches: [tex`\newif\ifa \out{\ifa T\else F\fi}\atrue\out{\ifa T\else F\fi}`, "F\nT"],
    loops: [tex`\count2=0 \loop\advance\count2 1 \out{\the\count2}\ifnum\count2<3 \repeat`, "1\n2\n3"],
    "roman page numbers count down": [tex`\pageno=-3 \advancepageno\out{\folio}`, "iv"],
  });

  test("floats that are still waiting come out at the end", () => {
    expect(run(tex`a\pageinsert b\endinsert\pageinsert c\endinsert\bye`).pages).toBe(3);
  });
});

describe("the low-level helpers", () => {
  expandsTo({
    "\\doifelse expands both texts": [
      tex`\def\a{x}`,
      tex`\doifelse{\a}{x}{same}{not}\doifelse ab{same}{not}`,
      "samenot",
    ],
    "a conditional starts false and is set locally": [
      tex`\newconditional\c{\settrue\c\xdef\inner{\ifconditional\c T\else F\fi}}`,
      tex`\inner\ifconditional\c T\else F\fi`,
      "TF",
    ],
    "\\quitcondition leaves the branch": [tex`\iftrue a\quitcondition b\fi c`, "ac"],
    "\\htdp and \\emptybox": [
      tex`\setbox\scratchbox\hbox{\vrule height2pt depth3pt}\setbox0\emptybox`,
      tex`\the\htdp\scratchbox\ifvoid0 ,void\fi`,
      "5.0pt,void",
    ],
    "attributes are distinct": [
      tex`\newattribute\a\newattribute\b\attribute\a=5 `,
      tex`\the\numexpr\b-\a\relax,\the\attribute\a`,
      "1,5",
    ],
  });
});
