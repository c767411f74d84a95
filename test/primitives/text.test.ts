import { failsWith, prints, tex } from "../support.ts";

// The values are pdfTeX's.
prints({
  "space factors widen spaces, but not after a capital": [
    tex`\setbox0\hbox{a. b, C. d}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "42.77785pt,6.94444pt,1.94444pt",
  ],
  "a space follows a change of the font's dimensions": [
    tex`\setbox0\hbox{a b\fontdimen2\font=9pt{} c}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "27.33336pt,6.94444pt,0.0pt",
  ],
  "spaceskip and xspaceskip replace the font's": [
    tex`\spaceskip1pt\xspaceskip7pt\setbox0\hbox{a b. c}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "25.77782pt,6.94444pt,0.0pt",
  ],
  "a group or noboundary ends a ligature, a macro does not": [
    tex`\def\i{i}\setbox0\hbox{f\i}\setbox2\hbox{f{}i}\setbox4\hbox{f\noboundary i}\out{\the\wd0,\the\wd2,\the\wd4}`,
    "5.55557pt,5.83336pt,5.83336pt",
  ],
  "an accent is raised for a capital": [
    tex`\setbox0\hbox{\sl\accent19 A\/}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "7.50002pt,9.47221pt,0.0pt",
  ],
  "a discretionary is as wide as its third part": [
    tex`\setbox0\hbox{\discretionary{aaa}{bbb}{c\kern1pt}}\out{\the\wd0,\the\ht0,\the\dp0}`,
    "5.44444pt,4.30554pt,0.0pt",
  ],
});

failsWith({
  "glue in a discretionary": [tex`\discretionary{ }{}{}`, "bad-discretionary"],
  "a space factor of 0": [tex`a\spacefactor0 `, "out-of-range"],
});
