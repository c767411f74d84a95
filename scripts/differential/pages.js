/** Random page breaking, insertions and `\vsplit`. */
import { verticalItem, word, words } from "./text.js";

const CLASSES = [100, 101, 102];

/** Writes the values of the given quantities to the log. */
const report = (...values) => `\\edef\\values{${values.join(",")}}\\immediate\\write-1{== \\values}`;
const the = (names) => names.split(" ").map((name) => `\\the\\${name}`);

export function pages(random) {
  const insert = () => {
    const settings = `\\floatingpenalty${random.pick("0 100 20000")} \\splittopskip ${random.glue()}`;
    const depth = `\\splitmaxdepth ${random.dimen(0, 4)}`;
    const body = random.repeat(0, 7, () => (random.chance(0.7) ? `\\hbox{${word(random)}}` : verticalItem(random, 0)));
    return `\\insert${random.pick(CLASSES)}{${settings}${depth}${body}}`;
  };
  const item = () =>
    random.pick([
      () => verticalItem(random, 0),
      () => verticalItem(random, 1),
      () => `\\indent ${words(random, 3, 20, 0.05)} ${random.maybe(0.5, insert)} ${words(random, 1, 20, 0)}\\par `,
      insert,
      () => random.maybe(0.2, "\\showlists "),
      () => report(...the("pagegoal pagetotal pagestretch pagefilstretch pageshrink pagedepth insertpenalties")),
      () => report(...the("lastskip lastkern lastpenalty lastnodetype prevdepth prevgraf")),
    ]);
  const classes = CLASSES.map(
    (n) =>
      `\\count${n}=${random.pick("1000 1000 500 0 2000")} \\dimen${n}=${random.dimen(30, 200)}\\skip${n}=${random.glue()}`,
  );
  const marks = ["top", "first", "bot"].flatMap((place) => [0, 1, 2].map((n) => `\\${place}marks${n}`));
  const ship = `\\setbox2\\vbox{\\pagediscards}\\shipout\\vbox{\\box255 \\box100 \\box101 \\box102 \\box2}`;
  // An output routine that holds inserts gives the page back once, as multi-column macros do.
  const giveBack = "\\global\\holdinginserts0 \\unvbox255 \\ifnum\\outputpenalty<10000 \\penalty\\outputpenalty\\fi";
  const flush = "\\ifnum\\outputpenalty=-20000 \\ifnum\\insertpenalties>0 \\line{}\\vfil\\penalty-20000 \\fi\\fi";
  const state = report(...the("outputpenalty insertpenalties deadcycles pagegoal pagetotal badness"), ...marks);
  return `\\output{${state}\\ifnum\\holdinginserts>0 ${giveBack}\\else${ship}${flush}\\fi}
    \\global\\holdinginserts${random.pick("0 0 1")} \\savingvdiscards${random.pick("0 1")} \\tracingpages1
    \\hsize ${random.dimen(120, 300)}\\vsize ${random.dimen(60, 250)}\\maxdepth ${random.dimen(0, 4)}
    \\topskip ${random.glue()}${classes.join("")}
    \\marks0{}\\marks1{}\\marks2{}${random.repeat(5, 30, item, "\n")}
    \\line{}\\vfil\\penalty-20000 `;
}

export function splits(random) {
  const marks = ["splitfirst", "splitbot"].flatMap((place) => [0, 1].map((n) => `\\${place}marks${n}`));
  const split = () => `\\setbox4\\vsplit0 to ${random.dimen(0, 60)}${report(...marks, "\\the\\badness")}
    \\shipout\\vbox{\\box4 \\hrule\\splitdiscards\\hrule\\copy0}`;
  return `\\setbox0\\vbox{${random.repeat(0, 25, () => verticalItem(random, 0))}}
    \\splittopskip ${random.glue()}\\splitmaxdepth ${random.dimen(0, 4)}\\savingvdiscards${random.pick("0 1")}
    ${random.repeat(1, 3, split)}`;
}
