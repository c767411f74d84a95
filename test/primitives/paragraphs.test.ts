import { failsWith, prints, tex } from "../support.ts";

// The values are pdfTeX's.
prints({
  "looseness adds a line": [
    tex`\def\a{\setbox0\vbox{\hsize99pt\tolerance9999\hbadness10000\looseness\count1 \noindent a few short words to be set in two or so\par\xdef\b{\the\prevgraf}}\out{\b}}\a\count1=1 \a`,
    "2\n3",
  ],
  "shapes last for one paragraph": [
    tex`\setbox0\vbox{\parshape2 1pt 50pt 2pt 60pt\hangindent1pt\xdef\a{\the\parshapelength9}a\par\xdef\a{\a,\the\parshape,\the\hangindent}}\out{\a}`,
    "60.0pt,0,0.0pt",
  ],
  "an empty paragraph leaves no line": [
    tex`\setbox0\vbox{\noindent\par}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "0.0pt,0.0pt,0.0pt",
  ],
  "patterns and exceptions decide the breaks": [
    tex`\def\a{\setbox0\vbox{\hsize0pt\hfuzz99pt\noindent\hskip0pt concatenation\par\xdef\b{\the\prevgraf}}\out{\b}}\a\hyphenation{concat-enation}\a\language77 \a`,
    "4\n2\n1",
  ],
});

failsWith({
  "infinite shrink": [tex`a\hss b\par`, "infinite-shrink"],
  "a digit among exceptions": [tex`\hyphenation{a1}`, "bad-hyphenation"],
});
