import { failsWith, prints, tex } from "../support.ts";

// The values are pdfTeX's.
prints({
  "an hbox is as large as its contents, shifted ones too": [
    tex`\setbox0\hbox{a\raise5pt\hbox{g}\lower1pt\hbox{y}}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "15.27783pt,9.30554pt,2.94444pt",
  ],
  "a vtop hangs from its first line": [
    tex`\setbox0\vtop{\hbox{g}\moveright3pt\hbox{y}}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "8.2778pt,4.30554pt,13.94444pt",
  ],
  "boxmaxdepth counts inside the box": [
    tex`\setbox0\vbox{\boxmaxdepth1pt\hbox{g}}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "5.00002pt,5.24998pt,1.0pt",
  ],
  "a copy has its own dimensions": [
    tex`\setbox0\hbox{a}\setbox2\copy0 \wd2=1pt \out{\the\wd0,\the\wd2}`,
    "5.00002pt,1.0pt",
  ],
  "box empties a register at the level where it was set": [
    tex`\setbox0\hbox{}{\setbox2\box0}\out{\ifvoid0 void\fi}`,
    "void",
  ],
  "badness is that of the last box": [
    tex`\setbox0\hbox spread-1pt{a b}\out{\the\badness}\hfuzz9pt\setbox0\hbox spread-3pt{a b}\out{\the\badness}`,
    "73\n1000000",
  ],
  "an atom, a fraction or a raised accent resets badness": [
    tex`\hbadness10000 \def\t#1{\setbox0\hbox to1pt{\hskip0pt plus.5pt}#1\message{\the\badness}}\indent
      \t{$x$}\t{$\,$}\t{$\over$}\t{$\mathchoice{}{}{x}{}$}\t{$\mathchoice{}{x}{}{}$}\t{\'e}\t{\'E}`,
    "0 800 0 800 0 800 0",
  ],
  "an insertion resets badness": [tex`\setbox0\hbox spread-1pt{a b}\insert100{}\out{\the\badness}`, "0"],
  "vsplit cuts at the best place and keeps its marks": [
    tex`\vbadness10000 \setbox0\vbox{\mark{a}\hbox{x}\mark{b}\hbox{y}\hbox{z}}\setbox2\vsplit0 to10pt\out{\splitfirstmark\splitbotmark}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "ab\n5.2778pt,22.0pt,0.0pt",
  ],
  "vsplit saves what it discards": [
    tex`\vbadness10000 \savingvdiscards1 \setbox0\vbox{\hrule\penalty-10000\kern3pt\hrule}\setbox2\vsplit0 to1pt\setbox0\vbox{\splitdiscards}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "0.0pt,3.0pt,0.0pt",
  ],
});

failsWith({
  "a box is missing": [tex`\setbox0=a`, "missing-box"],
  "unpacking the wrong kind": [tex`\setbox0\vbox{}\unhbox0 `, "wrong-box"],
  "splitting an hbox": [tex`\setbox0\hbox{}\vsplit0 to1pt`, "wrong-box"],
  "raising in a vertical list": [tex`\raise1pt\hbox{}`, "wrong-mode"],
});
