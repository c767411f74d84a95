import { describe, expect, test } from "vitest";
import { PRIMITIVES } from "../../src/job/primitives.ts";
import { printed, run, tex } from "../support.ts";

const SET_UP = tex`\font\lm="[lmroman10-regular]" at 10pt \def\size{\the\wd0, \the\ht0, \the\dp0}
\def\math{\font\m="[latinmodern-math]:script=math" at 10pt \font\s="[latinmodern-math]:script=math;+ssty=0" at 7pt
  \textfont2=\m \scriptfont2=\s \scriptscriptfont2=\s \textfont3=\m \scriptfont3=\s \scriptscriptfont3=\s \Umathchardef\f=0 2"1D453 } `;

/** Lengths may differ by a few scaled points. */
const rounded = (text) => text.replace(/[\d.]+(?=pt)/g, (points) => Number(points).toFixed(3));

// What XeTeX 0.999994 printed.
test.each([
  [
    "a word protrudes, but not behind a special",
    tex`\lm\XeTeXprotrudechars=2 \lpcode\lm U74=100 \def\l#1{\setbox0\vbox{\noindent#1John\par\global\setbox1\lastbox}\out{\leftmarginkern1}}\l{}\l{\special{}}`,
    "-1.0pt\n0pt",
  ],
  ["five carets give a character", tex`\out{\number${"`"}^^^^^20000}`, "131072"],
  [
    "a font's name and parameters",
    tex`\font\f="Latin Modern Roman/B:+onum" at 12pt \out{\fontname\f, \the\fontdimen2\f, \the\fontdimen4\f, \the\fontdimen5\f, \the\fontdimen8\f}`,
    '"Latin Modern Roman 12 Bold:+onum" at 12.0pt, 4.5pt, 1.5pt, 5.328pt, 8.232pt',
  ],
  [
    "the design size is the one that the font states",
    tex`\font\f="[lmroman12-regular]" \out{\fontname\f, \the\fontdimen6\f}`,
    '"[lmroman12-regular]", 12.045pt',
  ],
  [
    "a missing font can be probed for",
    tex`\suppressfontnotfounderror=1 \font\f="No Such Font" \out{\ifx\f\nullfont none\fi}`,
    "none",
  ],
  [
    "a word is one node",
    tex`\lm\setbox0\hbox{office\xdef\t{\the\lastnodetype}}\out{\t, \size}`,
    "9, 22.21pt, 7.05pt, 0.10999pt",
  ],
  [
    "a word has the extent of the font's lines unless its glyphs are measured",
    tex`\lm\XeTeXuseglyphmetrics=0 \setbox0\hbox{a}\out{\size}`,
    "5.0pt, 11.27pt, 2.89998pt",
  ],
  [
    "TeX's ligatures are a mapping",
    tex`\font\f="[lmroman10-regular]:mapping=tex-text" \setbox0\hbox{\f${"`"}${"`"}a''---b}\out{\size}`,
    "30.11252pt, 6.96603pt, 0.1104pt",
  ],
  [
    "italic correction",
    tex`\font\f="[lmroman10-italic]" \setbox0\hbox{\f off\/}\out{\size, \the\fontcharht\f${"`"}o}`,
    "12.7376pt, 7.07645pt, 2.05768pt, 4.32617pt",
  ],
  [
    "glyphs",
    tex`\lm\out{\the\XeTeXcountglyphs\font, \the\XeTeXcharglyph${"`"}A, \the\XeTeXglyphindex"f_i" , \XeTeXglyphname\font27, \the\XeTeXglyphbounds2 27, \the\XeTeXfirstfontchar\font, \the\XeTeXlastfontchar\font}`,
    "821, 27, 125, A, 7.16pt, 32, 64260",
  ],
  [
    "scripts and features",
    tex`\out{\the\XeTeXOTcountscripts\lm, \the\XeTeXOTscripttag\lm1, \the\XeTeXOTcountlanguages\lm"6C61746E, \the\XeTeXOTcountfeatures\lm"6C61746E 0, \the\XeTeXfonttype\lm, \the\XeTeXfonttype\tenrm}`,
    "3, 1668903532, 14, 12, 2, 0",
  ],
  [
    "tokens go between classes and at boundaries",
    tex`\lm\XeTeXinterchartokenstate=1 \XeTeXcharclass${"`"}b=7 \XeTeXcharclass${"`"}i=4096 \def\t{}\def\n#1{\xdef\t{\t#1}}\XeTeXinterchartoks0 7={\n1}\XeTeXinterchartoks7 7={\n2}\XeTeXinterchartoks4095 7={\n3}\XeTeXinterchartoks7 4095={\n4}\setbox0\hbox{abb b aib}\out{\t}`,
    "1243414",
  ],
  [
    "a class and a space factor are apart, and both local",
    tex`{\XeTeXcharclass${"`"}b=7 \sfcode${"`"}b=3000 \out{\the\XeTeXcharclass${"`"}b, \the\sfcode${"`"}b}}\out{\the\XeTeXcharclass${"`"}b}`,
    "7, 3000\n0",
  ],
  [
    "kerns across hyphenation points come back",
    tex`\lm\setbox0\vbox{\pretolerance=-1 \hsize=200pt \parfillskip=0pt plus1fil \noindent\ avowedly efficient\par\global\setbox1\lastbox}\setbox0\hbox{\unhbox1}\out{\size}`,
    "79.70001pt, 7.05pt, 2.04999pt",
  ],
  [
    "lines break at hyphens and dashes",
    tex`\lm\setbox0\vbox{\hsize=1pt \hfuzz=\maxdimen\noindent\ hyphenation a-b—c\par\xdef\t{\the\prevgraf}}\out{\t}`,
    "6",
  ],
  [
    "a locale lets lines break within words",
    tex`\lm\XeTeXlinebreaklocale"en" \setbox0\vbox{\hsize=1pt \hfuzz=\maxdimen\noindent a/b/c\par\xdef\t{\the\prevgraf}}\out{\t}`,
    "3",
  ],
  [
    "a locale may free small kana, or pair quotation marks",
    tex`\lm\tracinglostchars=0 \def\lines#1{\XeTeXlinebreaklocale"#1" \setbox0\vbox{\hsize=1pt \hfuzz=\maxdimen
      \noindent ちょっと“猫”だー\par\xdef\t{\t\space\the\prevgraf}}}\def\t{lines}\lines{en}\lines{ja}\lines{zh}\lines{ja@lb=strict}\out{\t}`,
    "lines 2 5 4 4",
  ],
  [
    "vertical glyphs are measured as if upright",
    tex`\font\v="[lmroman10-regular]:vertical" \setbox0\hbox{\v g}\out{\the\ht0, \the\dp0}`,
    "4.547pt, 2.06772pt",
  ],
  [
    "an operator that floats above the baseline is centred by its ink",
    tex`\math\setbox0\hbox{$\Umathchar1 2"2032$}\out{\size}`,
    "3.11pt, 4.09pt, 0.0pt",
  ],
  ["the log has a date", tex`\out{\ifnum\strcmp{\filemoddate{\jobname.log}}{}=0 none\else some\fi}`, "some"],
  [
    "math codes",
    tex`\Umathcode${"`"}x="3"21"1D465 \Umathchardef\a="2"FF"2A00 \Udelcode${"`"}x="5"27E8 \out{\the\Umathcodenum${"`"}x, \the\a, \meaning\a, \the\Udelcodenum${"`"}x, \the\Umathcodenum${"`"}y}`,
    '560059493, -12572160, \\Umathchar"2"FF"2A00, 1084237800, 31457401',
  ],
  ["scripts", tex`\math\setbox0\hbox{$\f_\f^\f$}\out{\size}`, "10.72398pt, 9.79599pt, 4.51599pt"],
  [
    "a missing symbol is the font's empty box",
    tex`\math\tracinglostchars=0 \setbox0\hbox{$\Umathchar0 2"732B$}\out{\the\wd0}`,
    "2.8pt",
  ],
  [
    "fractions",
    tex`\math\setbox0\hbox{$\displaystyle{\f\over\f}{\f\atop\f}$}\out{\size}`,
    "16.39996pt, 13.82pt, 8.91pt",
  ],
  [
    "operators",
    tex`\math\setbox0\hbox{$\displaystyle\Umathchar1 2"222B\nolimits_\f^\f\Umathchar1 2"2211_\f$}\out{\size}`,
    "31.02063pt, 16.788pt, 13.72598pt",
  ],
  [
    "delimiters grow by variants and then by parts",
    tex`\math\def\d#1{\setbox0\hbox{$\left\Udelimiter4 2"7B\vrule height#1\right.$}\out{\size}}\d{12pt}\d{60pt}`,
    "8.26999pt, 12.0pt, 6.5pt\n10.62pt, 60.0pt, 52.5pt",
  ],
  [
    "radicals",
    tex`\math\setbox0\hbox{$\Uradical2"221A{\vrule height50pt\f}$}\out{\size}`,
    "16.75998pt, 51.29999pt, 2.05pt",
  ],
  [
    "accents",
    tex`\math\setbox0\hbox{$\Umathaccent7 2"302{\f\f\f}\Umathaccent bottom 7 2"23DF{\hbox to 80pt{}}$}\out{\size}`,
    "97.39996pt, 10.03pt, 4.23pt",
  ],
  [
    "pdfTeX's utilities have other names",
    tex`\out{\strcmp{a}{b}, \mdfivesum{a}, \meaning\strcmp, \ifdefined\pdfoutput\else none\fi, \expandafter\meaning\Ucharcat65 7}`,
    "-1, 0CC175B9C0F1B6A831C399E269772661, \\strcmp, none, superscript character A",
  ],
])("%s", (_, source, expected) => {
  expect(rounded(printed(SET_UP + source, { engine: "xetex" }))).toBe(rounded(expected));
});

test("accents are composed, and signs that have a letter's shape are kept", () => {
  expect(printed("\\out{\\number`e\u0301, \\number`\u2126}", { engine: "xetex" })).toBe("233, 8486");
});

describe("outside XeTeX's formats", () => {
  test("every test finds its names undefined", () => {
    const names = [...PRIMITIVES.values()].filter(({ origin }) => origin === "xetex").map(({ name }) => name);
    expect(names.length).toBeGreaterThan(90);
    expect(printed(names.map((name) => `\\ifdefined\\${name} \\out{${name}}\\fi`).join(""))).toBe("");
    expect(run(tex`\the\XeTeXversion`).errors[0].message).toContain("XeTeXversion");
  });

  test("the math commands work all the same", () => {
    expect(printed(tex`\Umathchardef\a=0 1 "1D465 \out{\the\a}`)).toBe("16897125");
  });
});

test("a format keeps fonts, words, classes and wide codes", () => {
  const set = tex`\XeTeXcharclass"4E00=5 \XeTeXinterchartoks5 5={x}\Umathcode"2264=3 15 "2264 \textfont200=\lm \setbox2\hbox{\lm office}`;
  const show = tex`\out{\the\XeTeXcharclass"4E00, \the\XeTeXinterchartoks5 5, \the\Umathcodenum"2264, \fontname\textfont200, \the\wd2}`;
  const { snapshot } = run(tex`${SET_UP}${set}\dump`, { engine: "xetex" });
  expect(printed(show, { format: snapshot })).toBe(printed(SET_UP + set + show, { engine: "xetex" }));
});

test("a request to decompose the input is not passed over in silence", () => {
  const codes = (form) =>
    run(tex`\XeTeXinputnormalization=${form} `, { engine: "xetex" }).warnings.map(({ code }) => code);
  expect([0, 1, 2].map(codes)).toEqual([[], [], ["unsupported"]]);
});
