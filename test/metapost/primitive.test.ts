import { describe, expect, test } from "vitest";
import { failsWith, prints, run, tex } from "../support.ts";

describe("\\metapost", () => {
  prints({
    "makes a box of the picture's size": [
      tex`\setbox0\metapost{fill unitsquare xscaled \the\hsize yscaled 72;}\out{\the\wd0,\the\ht0,\the\dp0}`,
      "469.75499pt,72.27pt,0.0pt",
    ],
    "typesets labels with the engine, unexpanded": [
      tex`\setbox0\metapost{draw textext("$\sqrt{x}$ \TeX") scaled 2;}\setbox2\hbox{$\sqrt{x}$ \TeX}
          \out{\ifdim\wd0=2\wd2 same\fi}`,
      "same",
    ],
    "takes figures inside labels": [
      tex`\def\dot{\metapost{fill fullcircle scaled 36;}}\setbox0\metapost{draw textext("\dot\dot");}\out{\the\wd0}`,
      "72.26999pt",
    ],
    "uses the document's label macro and colours": [
      tex`\def\metapostlabel#1{\vrule width#1pt}\definecolor[sky][g=.5,b=1]\def\n{sky}
          \setbox0\metapost{show resolvedcolor("\n"), bbwidth textext(decimal 7)/pt, "\n"="sky";}`,
      ">> (0,0.5,1)\n>> 7\n>> true",
    ],
  });

  failsWith({
    "places an error in a macro's text": [
      tex`\def\f{draw fullcircle
 scaled 2cm withcolr red;}\metapost{\f}`,
      "metapost",
      "2:13",
    ],
    "places an unknown colour": [tex`\metapost{draw up withcolor "mauve";}`, "undefined-color", "1:29"],
    "refuses a picture beyond \\maxdimen": [tex`\metapost{draw origin--(4000*4000,0);}`, "metapost"],
    "reports an open brace": [tex`\metapost{draw up;`, "runaway-text", "1:1"],
  });

  test("an endless loop meets the timeout", () => {
    expect(run(tex`\metapost{forever: endfor}`, { timeout: 0.05 }).errors[0].code).toBe("timeout");
  });
});
