/** Random `\halign` and `\valign`. */
import { formula } from "./formulas.js";
import { rule, word, words } from "./text.js";

export function alignment(random, depth = 1) {
  const horizontal = random.chance(0.75);
  const columns = random.between(1, 5);
  const [skip, fil, across] = horizontal ? ["hskip", "\\hfil ", "hrule"] : ["vskip", "\\vfil ", "vrule"];
  const padding = () =>
    random.pick([
      "",
      fil,
      fil,
      () => `\\${skip} ${random.glue(0.3, 0.2)}`,
      () => rule(random, horizontal ? "vrule" : "hrule"),
    ]);
  const tabskip = () => random.maybe(0.3, () => `\\tabskip ${random.glue(0.3)}`);
  const periodicFrom = random.chance(0.3) ? random.between(0, columns - 1) : -1;
  const template = (index) => `${index === periodicFrom ? "&" : ""}${padding()}#${padding()}${tabskip()}`;

  const content = () => {
    if (depth > 0 && random.chance(0.05)) return alignment(random, depth - 1);
    const text = random.pick([
      "",
      () => word(random),
      () => words(random, 1, 3, 0.2, 0),
      () => `$${formula(random, 1)}$`,
    ]);
    return horizontal ? `{}${text}` : `\\hbox{${text}}`;
  };
  const cell = (index) =>
    `${index === 0 ? "" : random.pick("& & & \\span")} ${random.maybe(0.15, "\\omit ")}${content()}`;
  const between = () =>
    `\\noalign{${random.pick([rule(random, across), `\\kern ${random.dimen(0, 5)}`, "\\penalty5"])}}`;
  const row = () => `${random.repeat(1, columns + (periodicFrom < 0 ? 0 : 3), cell)}\\cr${random.maybe(0.25, between)}`;

  const size = random.pick(["", "", () => `to ${random.dimen(20, 300)}`, () => `spread ${random.dimen(-5, 40)}`]);
  const body = `${size}{${random.repeat(columns, columns, template, "&")}\\cr ${random.repeat(0, 5, row, " ")}}`;
  return horizontal ? `\\vbox{${tabskip()}\\halign ${body}}` : `\\hbox{${tabskip()}\\valign ${body}}`;
}
