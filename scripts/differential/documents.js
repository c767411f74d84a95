/** One document for each seed. */
import { alignment } from "./alignments.js";
import { display, formula } from "./formulas.js";
import { ligatures, propertyList } from "./ligatures.js";
import { pages, splits } from "./pages.js";
import { Random } from "./random.js";
import { box, paragraph, paragraphSettings, words } from "./text.js";

const column = (random, body) => `\\shipout\\vbox{\\hsize ${random.dimen(90, 350)}${body}}`;

const KINDS = {
  paragraphs: (random) =>
    `\\tracingparagraphs1 ${column(
      random,
      random.repeat(1, 2, () => paragraph(random)),
    )}`,
  boxes: (random) => `\\shipout\\hbox{${random.repeat(1, 3, () => box(random, 3))}}`,
  formulas: (random) => `\\shipout\\vbox{${random.repeat(1, 4, () => `\\hbox{$${formula(random, 3)}$}`)}}`,
  displays: (random) => {
    const part = () => `${words(random, 0, 20, 0.05)} ${display(random)} `;
    return column(
      random,
      `${paragraphSettings(random)}\\noindent ${random.repeat(1, 2, part)}${words(random, 0, 20, 0)}`,
    );
  },
  alignments: (random) => `\\shipout${alignment(random)}`,
  pages,
  splits,
  ligatures,
};

export const KIND_NAMES = Object.keys(KINDS);

/** Comes once before any number of documents. */
export const PREAMBLE = String.raw`\tracingoutput1 \showboxdepth100 \showboxbreadth100000
\hbadness10000 \vbadness10000 \hfuzz\maxdimen \vfuzz\maxdimen \tracinglostchars0
`;

/** `font`, if there is one, has to be made with `pltotf` first. */
export function makeDocument(seed, kinds = KIND_NAMES) {
  const random = new Random(seed);
  const kind = kinds[seed % kinds.length];
  const font = kind === "ligatures" ? { name: `random${seed}`, source: propertyList(random) } : undefined;
  const body = KINDS[kind](random, font?.name);
  return { seed, kind, font, source: `\\immediate\\write-1{==== ${seed}}\\begingroup\n${body}\n\\endgroup\n` };
}
