import { expect, test } from "vitest";
import { installed } from "../latex/installed.ts";
import { printed, tex } from "../support.ts";

// What XeTeX 0.999994 printed. The bundled math font has neither kerns nor such uneven parts.
test.for([
  ["a kern clears both heights", "Asana-Math", tex`\c{2112}^{\c{1D524}}`, "wd", 17.106],
  [
    "a superscript above a kerned subscript has no kern",
    "Asana-Math",
    tex`\c{393}_{\c{1D44E}}^{\c{1D453}}`,
    "wd",
    10.509,
  ],
  ["a column is as wide as its top part", "Asana-Math", tex`\left\d{28}\vrule height40pt\right.`, "wd", 6.01999],
  ["parts may float above the baseline", "XITSMath-Regular", tex`\left\d{2191}\vrule height9pt\right.`, "dp", 3.62003],
  [
    "a row is measured without its first part",
    "XITSMath-Regular",
    tex`\Umathaccent7 2"20D6{\hbox to30pt{}}`,
    "ht",
    6.81,
  ],
])("%s", ([, name, formula, side, points], { skip }) => {
  const file = `${name}.otf`;
  const bytes = installed(file, "font");
  skip(!bytes);
  const source = tex`\font\m="[${file}]:script=math" at 10pt \font\s="[${file}]:script=math" at 7pt
    \def\f#1{\textfont#1=\m \scriptfont#1=\s \scriptscriptfont#1=\s}\f2\f3
    \def\c#1{\Umathchar0 2"#1 }\def\d#1{\Udelimiter4 2"#1 }\setbox0\hbox{$${formula}$}\out{\the${"\\"}${side}0}`;
  expect(Number.parseFloat(printed(source, { engine: "xetex", files: { [file]: bytes } }))).toBeCloseTo(points, 2);
});
