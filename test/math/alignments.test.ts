import { prints, tex } from "../support.ts";
import { showsBoxes } from "./support.ts";

showsBoxes({
  "widens only the last column of a span": [
    tex`\tabskip1pt plus1pt\halign to60pt{#&#\hfil\cr a&b\cr\omit wide\span\cr}`,
    tex`
\vbox(18.94444+0.0)x60.0
.\hbox(6.94444+0.0)x60.0, glue set 12.66666
..\glue(\tabskip) 1.0 plus 1.0
..\hbox(6.94444+0.0)x5.00002
...\tenrm a
..\glue(\tabskip) 1.0 plus 1.0
..\hbox(6.94444+0.0)x14.00002, glue set 8.44444fil
...\tenrm b
...\glue 0.0 plus 1.0fil
..\glue(\tabskip) 1.0 plus 1.0
.\glue(\baselineskip) 5.05556
.\hbox(6.94444+0.0)x60.0, glue set 12.66666
..\glue(\tabskip) 1.0 plus 1.0
..\hbox(6.94444+0.0)x5.00002, glue set 12.66666fil
...\tenrm w
...\tenrm i
...\tenrm d
...\tenrm e
...\glue 0.0 plus 1.0fil
..\glue(\tabskip) 1.0 plus 1.0
..\hbox(0.0+0.0)x14.00002
..\glue(\tabskip) 1.0 plus 1.0`,
  ],
  "drops the glue after a column without cells": [
    tex`\tabskip2pt\halign{#&#&#\cr a\span b\cr}`,
    tex`
\vbox(6.94444+0.0)x14.55559
.\hbox(6.94444+0.0)x14.55559
..\glue(\tabskip) 2.0
..\hbox(6.94444+0.0)x0.0
...\tenrm a
...\tenrm b
..\glue(\tabskip) 0.0
..\hbox(0.0+0.0)x10.55559
..\glue(\tabskip) 2.0`,
  ],
  "repeats templates": [
    tex`\halign{#&&(#\tabskip1pt&#)\tabskip2pt\cr&&&\cr}`,
    tex`
\vbox(7.5+2.5)x15.6667
.\hbox(7.5+2.5)x15.6667
..\glue(\tabskip) 0.0
..\hbox(7.5+2.5)x0.0
..\glue(\tabskip) 0.0
..\hbox(7.5+2.5)x3.8889
...\tenrm (
..\glue(\tabskip) 1.0
..\hbox(7.5+2.5)x3.8889
...\tenrm )
..\glue(\tabskip) 2.0
..\hbox(7.5+2.5)x3.8889
...\tenrm (
..\glue(\tabskip) 1.0`,
  ],
  "extends rules, and lets material migrate": [
    tex`\everycr{\noalign{\hrule}}\halign{#\cr a\vadjust{\kern1pt}\cr\crcr}`,
    tex`
\vbox(6.10553+0.0)x5.00002
.\rule(0.4+0.0)x5.00002
.\hbox(4.30554+0.0)x5.00002
..\glue(\tabskip) 0.0
..\hbox(4.30554+0.0)x5.00002
...\tenrm a
..\glue(\tabskip) 0.0
.\kern 1.0
.\rule(0.4+0.0)x5.00002`,
  ],
  "aligns vertically": [
    tex`\noindent\valign{\vfil#\cr\hbox{g}\cr\noalign{\vrule}\hbox{b}\cr}`,
    tex`
\vbox(6.94444+0.0)x100.0
.\hbox(6.94444+0.0)x100.0, glue set 89.04442fil
..\vbox(6.94444+0.0)x5.00002
...\glue(\tabskip) 0.0
...\vbox(6.94444+0.0)x5.00002, glue set 0.69446fil
....\glue 0.0 plus 1.0fil
....\hbox(4.30554+1.94444)x5.00002
.....\tenrm g
...\glue(\tabskip) 0.0
..\rule(6.94444+0.0)x0.4
..\vbox(6.94444+0.0)x5.55557
...\glue(\tabskip) 0.0
...\vbox(6.94444+0.0)x5.55557
....\glue 0.0 plus 1.0fil
....\hbox(6.94444+0.0)x5.55557
.....\tenrm b
...\glue(\tabskip) 0.0
..\penalty 10000
..\glue(\parfillskip) 0.0 plus 1.0fil
..\glue(\rightskip) 0.0`,
  ],
  "fills a display": [
    tex`\noindent$$\displayindent3pt\halign{#\cr a\cr}\abovedisplayskip1pt$$`,
    tex`
\vbox(17.30554+0.0)x8.00002
.\penalty 10000
.\glue(\abovedisplayskip) 1.0
.\hbox(4.30554+0.0)x5.00002, shifted 3.0, display
..\glue(\tabskip) 0.0
..\hbox(4.30554+0.0)x5.00002
...\tenrm a
..\glue(\tabskip) 0.0
.\penalty 0
.\glue(\belowdisplayskip) 12.0 plus 3.0 minus 9.0`,
  ],
});

prints({
  "makes each cell a group": [tex`\count2=1 \halign{#&\out{\the\count2}#\cr\count2=2 &\cr}`, "1"],
  "expands a preamble after \\span": [tex`\def\a{\out{early}}\halign{\span\a#\cr\noalign{\gdef\a{}}\cr}`, "early"],
  "keeps the rows of an inner alignment apart": [
    tex`\halign{#\out{outer}\cr\vbox{\halign{#\out{inner}\cr a\cr b\cr}}\cr}`,
    "inner\ninner\nouter",
  ],
  "lets a look ahead see the template, not the tab": [
    tex`\def\a{\futurelet\next\b}\def\b{\out{\meaning\next}}\halign{#x&#\cr\relax\a&\cr}`,
    "the letter x",
  ],
});
