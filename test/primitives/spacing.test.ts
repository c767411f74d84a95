import { failsWith, prints, tex } from "../support.ts";

// The values are pdfTeX's.
prints({
  "rules have default sizes": [
    tex`\setbox0\hbox{\vrule\vrule depth2pt}\setbox2\vbox{\hrule width3pt}\out{\the\wd0,\the\ht0,\the\dp0}\out{\the\wd2,\the\ht2,\the\dp2}`,
    "0.79999pt,0.0pt,2.0pt\n3.0pt,0.4pt,0.0pt",
  ],
  "leaders count their box across the list": [
    tex`\setbox0\hbox{\leaders\hbox{g}\hskip9pt}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "9.0pt,4.30554pt,1.94444pt",
  ],
  "a rule suppresses interline glue": [
    tex`\setbox0\vbox{\hbox{a}\hrule\hbox{a}}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "5.00002pt,9.01108pt,0.0pt",
  ],
  "last items can be read and removed": [
    tex`\setbox0\hbox{\penalty5\kern2pt\hskip1pt plus1fil\xdef\a{\the\lastskip}\unskip\xdef\a{\a,\the\lastkern}\unkern\xdef\a{\a,\the\lastpenalty,\the\lastnodetype}}\out{\a}`,
    "1.0pt plus 1.0fil,2.0pt,5,13",
  ],
  "the page remembers its last glue": [
    tex`\hbox{}\vskip3pt\par\edef\a{\the\lastskip,\the\lastnodetype}\out{\a}`,
    "3.0pt,11",
  ],
});

failsWith({
  "leaders without glue": [tex`\hbox{\leaders\hrule a}`, "missing-glue"],
  "taking a box back from the page": [tex`\hbox{}\setbox0\lastbox`, "wrong-mode"],
});
