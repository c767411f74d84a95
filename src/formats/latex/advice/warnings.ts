/** The warnings of LaTeX and its packages. The nearest key is found later, in ../errors/review.ts. */
import { mentionsOf } from "../errors/messages.ts";
import { withoutComments } from "../errors/source-text.ts";
import { type Advice, hint, type Rule, type Scene, tex } from "./scene.ts";

const FONT_WORDS: Readonly<Record<string, string>> = {
  b: "bold",
  bx: "bold",
  sb: "semibold",
  l: "light",
  it: "italic",
  sl: "slanted",
  sc: "small capitals",
  scit: "italic small capitals",
  scsl: "slanted small capitals",
};

const OTHER_SHAPE = "use another shape here, or a font that has this one";

/** The command that has the key, if the one at fault has only read it. */
function atKey({ raw, at, reached }: Scene, key: string): number {
  const text = withoutComments(raw.slice(at, reached + 1));
  return text.includes("\\", 1) ? at + (mentionsOf(text, "(?!label)[a-zA-Z]+", key)[0] ?? 0) : at;
}

/** A font's own definition file names the substitute, so the family is known. */
function borrowedShape(scene: Scene, wanted: string, used: string): Advice {
  return { ...missingShape(scene, wanted, used, true), hints: [OTHER_SHAPE] };
}

function missingShape(_: Scene, wanted: string, used: string, isDefined = false): Advice {
  const [encoding, family, ...style] = wanted.split("/");
  const words = style.flatMap((each) => FONT_WORDS[each] ?? []).join(" ");
  const isFamilyKnown = isDefined || used.split("/")[1] === family;
  const advice = !isFamilyKnown
    ? `check its name, and that it is installed for the encoding ${encoding}`
    : encoding === "OT1" && family.startsWith("cm")
      ? tex`\usepackage[T1]{fontenc} gives Computer Modern more shapes`
      : OTHER_SHAPE;
  const lack = isFamilyKnown ? `the font ${family} has no ${words || "such shape"}` : `the font ${family} is not found`;
  return { code: "font-substituted", message: `${lack}, so ${used} stands in for ${wanted}`, hints: [advice] };
}

export const WARNING_RULES: readonly Rule[] = [
  [
    /^\w+-warning (?:\w+: )?(?:Hyper r|R)eference [`'](.*)' (?:on page \S* )?undefined/,
    (scene, key) => ({
      code: "undefined-reference",
      message: `the label "${key}" is not defined`,
      at: atKey(scene, key),
    }),
  ],
  [
    /^\w+-warning (?:\w+: )?Citation [`'](.*)' (?:on page \S* )?undefined/,
    (scene, key) => ({
      code: "undefined-citation",
      message: `the citation "${key}" is not defined`,
      at: atKey(scene, key),
    }),
  ],
  [
    /^\w+-warning (?:\w+: )?(?:Label|Citation) `(.*?)(?:@cref)?' multiply defined/,
    (_, key) => ({
      code: "duplicate-label",
      message: `the label "${key}" is defined more than once`,
      hints: ["references go to the last one; rename one of them"],
    }),
  ],
  [
    /^latex-warning Font shape `(.*?)' undefined using `(.*?)' instead/,
    (scene, wanted, used) => missingShape(scene, wanted, used),
  ],
  [/^latex-warning Font shape `(.*?)' in size \S+ not available Font shape `(.*?)' tried/, borrowedShape],
  [
    /^latex-warning Font shape `.*?\/(.*?)\/.*' in size <(.*?)> not available size <(.*?)> substituted/,
    (_, family, wanted, used) => ({
      code: "font-substituted",
      message: `the font ${family} has no size ${wanted}pt, so ${used}pt stands in`,
      hints: [tex`\usepackage{lmodern} or \usepackage{anyfontsize} allows any size`],
    }),
  ],
  [
    /^latex-warning Float too large for page by ([\d.]+pt)/,
    ({ environments }, excess) => ({
      at: environments.find(({ name }) => /figure|table/.test(name))?.at,
      message: `this float is ${excess} taller than the page`,
      hints: [tex`scale a picture with height=0.9\textheight, or break a table over pages with longtable`],
    }),
  ],
  [
    /^latex-warning `(!?h)' float specifier changed to `(.*)'/,
    (_, from, to) => ({
      message: `a float does not fit where [${from}] wants it, and is placed as by [${to}]`,
      hints: ["allow more places, as in [htbp]"],
    }),
  ],
  [
    /^package-warning hyperref: Token not allowed in a PDF string/,
    () => ({
      message: "hyperref: a bookmark or the PDF's title cannot hold a formula or a command, which is left out there",
      hints: [tex`give plain text for it, as in \texorpdfstring{$x^2$}{x squared}`],
    }),
  ],
  [
    /^package-warning fancyhdr: \\headheight is too small.*at least ([\d.]+pt)/,
    (_, height) => ({
      message: tex`fancyhdr: the header is taller than \headheight`,
      hints: [tex`put \setlength{\headheight}{${height}} in the preamble`],
    }),
  ],
  [
    /^latex-warning Marginpar on page \S+ moved/,
    () => ({ message: "a margin note has been moved down, to clear the one above it" }),
  ],
  hint(/^latex-warning No positions in optional float/, "delete the empty [], or name places in it, as in [htbp]"),
  hint(/^latex-warning No \\author given/, tex`write \author{} to have none`),
  [
    /^overfull-box overfull \\hbox/,
    ({ here, diagnostic: { hints } }) =>
      here.startsWith("\\includegraphics")
        ? { hints: [tex`give it width=\linewidth at most, with \noindent or \centering before it`] }
        : { hints },
  ],
];
