/** Random formulas and displays. */

const SYMBOLS = String.raw`a b f x y A V T 1 2 + - = < , ; . ( ) [ | / ! \alpha \Gamma \times \leq \infty \partial
  \sum \int \prod \oint \sin \lim \ldots \cdots \to \ell \nabla`;
const DELIMITERS = String.raw`( ) [ ] . | / \{ \} \langle \| \lfloor \uparrow \lgroup \lmoustache`;

export function formula(random, depth) {
  return random.repeat(1, 5, () => item(random, depth), " ");
}

function item(random, depth) {
  if (random.chance(0.85)) return atom(random, depth);
  return random.pick([
    () => `\\${random.pick("displaystyle textstyle scriptstyle scriptscriptstyle , ; ! quad")} `,
    () => `${random.maybe(0.5, "\\nonscript")}\\mskip ${random.between(-3, 9)}mu plus 2mu minus 1mu\\relax `,
    () => `\\mkern ${random.between(-3, 9)}.3mu `,
    () => `\\kern ${random.dimen(-2, 4)}`,
    () => random.penalty(),
    "\\vrule width 1pt\\relax ",
    "\\discretionary{-}{}{}",
  ]);
}

function atom(random, depth) {
  const group = () => `{${depth > 0 ? formula(random, depth - 1) : random.pick(SYMBOLS)}}`;
  const delimiter = () => `${random.pick(DELIMITERS)} `;
  const fraction = () =>
    random.pick([
      "\\over",
      "\\atop",
      () => `\\above ${random.dimen(0, 2)}`,
      () => `\\${random.pick("overwithdelims atopwithdelims")}${delimiter()}${delimiter()}`,
    ]);
  const compound = [
    group,
    () => `{${group()}${fraction()}${group()}}`,
    () => `\\${random.pick("sqrt overline underline hat vec widehat widetilde bar")}${group()}`,
    () => `\\math${random.pick("ord op bin rel open close punct inner")}${group()}`,
    () => `\\mathop${group()}\\${random.pick("limits nolimits displaylimits")} `,
    () => `\\left${delimiter()}${group()}${random.maybe(0.3, `\\middle${delimiter()}${group()}`)}\\right${delimiter()}`,
    () => `\\${random.pick("big Bigl biggr Biggm")}${delimiter()}`,
    () => `{\\mathchoice${group()}${group()}${group()}${group()}}`,
    () => `{\\${random.pick("rm mit bf")} ${random.pick("ff fi AV office To f")}}`,
    () => `\\vcenter{\\hbox{$${group()}$}\\kern ${random.dimen(0, 30)}}`,
    () => `\\hbox{if }`,
    "{}",
  ];
  const nucleus = depth > 0 && random.chance(0.4) ? random.pick(compound) : `${random.pick(SYMBOLS)} `;
  return nucleus + random.some(0.2, [() => `^${group()}`, () => `_${group()}`]);
}

export function display(random) {
  const body = random.pick([
    () => formula(random, 3),
    () => formula(random, 2) + formula(random, 2),
    () => `\\eqalign{${random.repeat(1, 3, () => `{}${formula(random, 1)}&=${formula(random, 1)}\\cr`)}}`,
    () => `\\pmatrix{${random.repeat(1, 3, () => `{}${formula(random, 0)}&${formula(random, 1)}\\cr`)}}`,
  ]);
  if (random.chance(0.15)) return `$$\\${random.pick("eqalignno leqalignno")}{x&=${body}&(1)\\cr}$$`;
  return `$$${body}${random.maybe(0.4, () => `\\${random.pick("eqno leqno")}(${formula(random, 0)})`)}$$`;
}
