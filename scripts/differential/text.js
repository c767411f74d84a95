/** Random words, paragraphs and nests of boxes. */
import { formula } from "./formulas.js";

const WORDS = `a I of to in is it an the and for was with that from office affair waffle shuffling baffled difficult
  sufficient efficiently hyphenation typesetter considered every conceivable alternative paragraph representation
  Avowal Toward WAVE Yesterday Definitely table project associate manuscript self-evident mother-in-law pages~1--9
  yes---perhaps \`\`quoted'' (parenthetical) don't end. stop! why? thus, hence; namely: NASA. !\`Hola ?\`Qu\\'e
  na\\"\\i ve \\c{c}edilla r\\^ole stra\\ss{}e shelf{}ful shelf\\/ful dis\\-cre\\-tion af\\-fin\\-ity 1984 x-ray and/or
  incomprehensibilities pneumonoultramicroscopicsilicovolcanoconiosispneumonoultramicroscopicsilicovolcano`;

export const word = (random) => random.pick(WORDS.replace("\\i ve", "\\i{}ve"));

const font = (random) => random.pick(["\\rm ", "\\it ", "\\bf ", "\\sl ", "\\tt ", "\\sevenrm "]);

export function rule(random, name) {
  const sizes = ["width", "height", "depth"].map((size) => () => `${size} ${random.dimen(-1, 9)}`);
  return `\\${name} ${random.some(0.5, sizes)}\\relax `;
}

function leaders(random, skip) {
  const filler = random.pick([() => rule(random, "vrule"), () => `\\hbox to ${random.dimen(3, 12)}{\\hss.}`]);
  return `\\${random.pick("leaders cleaders xleaders")}${filler}\\${skip} ${random.glue(0.3)}`;
}

/** Something other than a word that a horizontal list may hold. */
function horizontalItem(random, depth) {
  const short = () => random.pick(["", "", "-", "ff", "k", "\\kern2pt ", "\\hbox{x}"]);
  return random.pick([
    () => `{${font(random)}${words(random, 1, 4, 0)}\\/}`,
    () => `\\hskip ${random.glue(0.1)}`,
    () => `\\kern ${random.dimen(-3, 9)}${random.maybe(0.5, "{} ")}`,
    () => random.penalty(),
    () => rule(random, "vrule"),
    () => leaders(random, "hskip"),
    () => `${word(random)}\\discretionary{${short()}}{${short()}}{${short()}}${random.maybe(0.7, word(random))}`,
    () => `$${formula(random, 1)}$`,
    () => `\\spacefactor${random.between(1, 3000)}{} `,
    () => `\\edef\\last{\\the\\lastnodetype,\\the\\lastskip,\\the\\spacefactor}\\mark{\\last}`,
    () => `\\mark{${random.between(1, 99)}}`,
    () => `\\vadjust${random.maybe(0.3, " pre")}{\\kern ${random.dimen(0, 3)}}`,
    () =>
      `\\${random.pick("lefthyphenmin righthyphenmin")}${random.between(0, 5)} \\setlanguage${random.pick("0 0 1")} `,
    () => `\\accent${random.pick("18 19 23 95")} ${random.maybe(0.3, "\\sl ")}${random.pick("a A g f")}\\rm `,
    () => `${random.maybe(0.5, () => `\\raise ${random.dimen(-5, 5)}`)}${box(random, depth - 1)}`,
    () => `\\${random.pick("unskip unkern unpenalty noboundary")} `,
    () => `\\setbox2\\lastbox\\kern\\lastkern\\penalty\\lastnodetype\\copy2\\box2 `,
    () => `\\setbox2\\hbox{${words(random, 1, 3, 0)}}\\unhcopy2 \\unhbox2 `,
  ]);
}

export function words(random, low, high, oddity, depth = 1) {
  return random.repeat(low, high, () => (random.chance(oddity) ? horizontalItem(random, depth) : word(random)), " ");
}

export function verticalItem(random, depth) {
  return random.pick([
    () => box(random, depth - 1),
    () => `\\hbox{${word(random)}}`,
    () => `\\moveright ${random.dimen(-9, 9)}${box(random, depth - 1)}`,
    () => `\\vskip ${random.glue(0.2)}`,
    () => `\\kern ${random.dimen(-3, 9)}`,
    () => random.penalty(),
    () => rule(random, "hrule"),
    () => leaders(random, "vskip"),
    () => `\\marks${random.between(0, 2)}{${random.between(1, 99)}}`,
    () => random.pick(["\\nointerlineskip ", `\\prevdepth ${random.dimen(-2, 5)}`, `\\baselineskip ${random.glue()}`]),
    () => `{\\hsize ${random.dimen(60, 150)}\\indent ${words(random, 1, 12, 0.05, 0)}\\par}`,
  ]);
}

export function box(random, depth) {
  if (depth < 0) return `\\hbox{${word(random)}}`;
  const size = random.pick(["", "", () => `to ${random.dimen(0, 90)}`, () => `spread ${random.dimen(-9, 20)}`]);
  if (random.chance(0.5)) {
    return `\\hbox ${size}{${words(random, 0, 5, 0.7, depth)}${random.maybe(0.2, `\\hskip ${random.glue(0.5, 0.5)}`)}}`;
  }
  const limit = random.maybe(0.2, () => `\\boxmaxdepth ${random.dimen(-1, 3)}`);
  return `\\${random.pick("vbox vtop")} ${size}{${limit}${random.repeat(0, 5, () => verticalItem(random, depth))}}`;
}

export function paragraphSettings(random) {
  const integer = (name, low, high) => () => `\\${name}${random.between(low, high)} `;
  const penalties = (name) => () => `\\${name}3 ${random.repeat(3, 3, () => `${random.between(-99, 999)} `)}`;
  return random.some(0.2, [
    () => `\\pretolerance${random.pick("-1 -1 0 300 10000")} `,
    () => `\\tolerance${random.pick("50 800 3000 9999 10000")} `,
    () => `\\tolerance${random.pick("800 3000")} `,
    () => `\\emergencystretch ${random.dimen(0, 30)}`,
    integer("looseness", -2, 2),
    integer("lastlinefit", 0, 1100),
    integer("linepenalty", -20, 200),
    integer("hyphenpenalty", -100, 2000),
    () => `\\exhyphenpenalty${random.pick("0 500 10000 -10000")} `,
    integer("adjdemerits", -5000, 50000),
    integer("doublehyphendemerits", -5000, 50000),
    integer("finalhyphendemerits", -5000, 50000),
    integer("uchyph", 0, 1),
    integer("interlinepenalty", 0, 99),
    penalties("interlinepenalties"),
    penalties("clubpenalties"),
    penalties("widowpenalties"),
    penalties("displaywidowpenalties"),
    () => `\\hangindent ${random.dimen(-40, 40)}\\hangafter${random.between(-3, 3)} `,
    () => `\\parshape3 ${random.repeat(3, 3, () => random.dimen(-5, 30) + random.dimen(80, 250))}`,
    () => `\\leftskip ${random.glue(0.1)}`,
    () => `\\rightskip ${random.glue(0.1)}`,
    () => `\\parfillskip ${random.glue(0.5)}`,
    () => `\\${random.pick("spaceskip xspaceskip")} ${random.glue()}`,
    () => `\\mathsurround ${random.dimen(0, 3)}`,
    () => `\\lineskiplimit ${random.dimen(-3, 5)}`,
  ]);
}

export function paragraph(random) {
  const start = random.pick(["\\indent ", "\\noindent "]);
  return `${paragraphSettings(random)}${start}${words(random, 1, 70, random.pick([0, 0.05, 0.3]))}\\par `;
}
