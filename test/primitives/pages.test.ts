import { failsWith, prints, tex } from "../support.ts";

// The values are pdfTeX's.
prints({
  "an empty page has no goal yet": [
    tex`\out{\the\pagegoal,\the\pagetotal}\hbox{g}\out{\the\pagegoal,\the\pagetotal,\the\pagedepth}`,
    "16383.99998pt,0.0pt\n643.20255pt,10.0pt,1.94444pt",
  ],
  "an insertion takes its skip and its magnified size": [
    tex`\count100=500 \dimen100=99pt\skip100=3pt plus1pt\hbox{}\insert100{\kern10pt}\out{\the\pagegoal,\the\pagestretch}`,
    "635.20529pt,1.0pt",
  ],
  "marks pass from page to page": [
    tex`\output{\out{\topmark-\firstmark-\botmark}\setbox0\box255 \deadcycles0}\hbox{}\mark{a}\mark{b}\break\hbox{}\break`,
    "-a-b\nb-b-b",
  ],
  "what does not fit is split and held over": [
    tex`\count100=1000 \dimen100=15pt\output{\out{\the\outputpenalty,\the\insertpenalties,\the\ht100}\setbox0\box255\setbox0\box100 \deadcycles0}\hbox{}\insert100{\hbox{a}\hbox{b}\hbox{c}}\vfil\penalty-10001\hbox{}\vfil\break\hbox{}\vfil\break`,
    "-10001,1,4.30554pt\n-10000,1,10.0pt\n-10000,0,10.0pt",
  ],
});

failsWith({
  "infinite shrink on the page": [tex`\hbox{}\vss\hbox{}`, "infinite-shrink"],
  "an output routine that keeps the page": [tex`\output{\shipout\copy255}a`, "page-register"],
  "an output routine that never ships": [tex`\output{\setbox0\box255}a`, "dead-cycles"],
  "inserting into an hbox": [tex`\setbox100\hbox{}\insert100{}`, "insert-into-hbox"],
});
