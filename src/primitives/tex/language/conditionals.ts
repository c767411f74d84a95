/** The tests of TeX and ε-TeX, and the words that divide a conditional. */

import { Mode } from "../../../engine/lists/nest.ts";
import type { Tex } from "../../../engine/tex.ts";
import { TestType, Unless } from "../../../language/expand/conditionals.ts";
import { TEST_STEP } from "../../../language/later/definitions.ts";
import { Dialect } from "../../../language/later/later.ts";
import { holdsLater, laterRelation } from "../../../language/later/relations.ts";
import { HELD, type Meaning, Quantity, Role, Veil } from "../../../language/state/meaning.ts";
import { numberIn } from "../../../language/state/page-total.ts";
import { Use } from "../../../language/state/tables.ts";
import { Cat, categoryOf, charToken, codeOf, Frozen, Tok, type Token } from "../../../language/syntax/tokens.ts";
import { declare, doc, expandable, family, reading, test } from "../../declare.ts";
import { scanName } from "./expansion.ts";

const enum Relation {
  Less = 60,
  Equal,
  Greater,
}

/** Reads `<`, `=` or `>`, and gives it as the sign of left minus right. */
export function scanRelation({ scan, input, report }: Tex): number {
  const token = scan.nonBlank();
  const code = token - Tok.Other;
  if (code >= Relation.Less && code <= Relation.Greater) return code - Relation.Equal;
  const later = laterRelation(scan, token);
  if (later !== null) return later;
  input.back(token);
  report.error("missing-relation", `${scan.asker()} needs <, = or > here, not ${scan.quote(token)}`);
  return 0;
}

export function holds(left: number, relation: number, right: number): boolean {
  if (relation > 1) return holdsLater(left, relation, right);
  return relation === 0 ? left === right : relation < 0 ? left < right : left > right;
}

function compareIntegers(tex: Tex): boolean {
  const { input, scan } = tex;
  const isOfTotal = input.top - input.floor > 2 && input.stack[input.top - 2] === tex.state.pageTotal.name;
  return (isOfTotal ? isLastPage(tex) : null) ?? holds(scan.integer(), scanRelation(tex), scan.integer());
}

/** Answers `\ifnum\numexpr<total>=<number>` without a note that the total was read. Null if the test is another. */
function isLastPage({ input, scan, state, expander }: Tex): boolean | null {
  const { stack, top } = input;
  const { meanings, pageTotal } = state;
  const index = pageTotal.name - Tok.Name;
  if (expander.observer !== null || meanings.uses[index] !== Use.None || stack[top - 3] !== Tok.Equals) return null;
  const total = numberIn(meanings.values[index]);
  if (total === null || stack[top - 1] < Tok.Name || state.meaningOf(stack[top - 1]).command.name !== "numexpr")
    return null;
  input.top -= 3;
  const page = scan.integer();
  pageTotal.comparisons.push([page, page === total]);
  return page === total;
}

/** An operand of `\if` or `\ifcat`, as a character token. All other commands count as one and the same. */
function characterOperand({ expander, state }: Tex): Token {
  const token = state.characterOf(expander.next());
  if (token < Tok.Name) return token;
  const active = state.commandOf(token) === HELD ? state.names.activeCode(token) : -1;
  return active >= 0 ? charToken(Cat.Active, active) : Tok.Name + Tok.CodeMask;
}

/** The bits in which the next two operands differ. */
function operandDifference(tex: Tex): number {
  return characterOperand(tex) ^ characterOperand(tex);
}

/** A name that the format has gained since the release was `\relax` there if `\csname` had made it, and not otherwise. */
function sameUnderVeil({ state, lastName }: Tex, meaning: Meaning, other: Meaning): boolean {
  const isTestForRelax =
    meaning.veil === Veil.FormatName && !other.isVeiled && other.equals(state.meaningOf(Frozen.Relax));
  return isTestForRelax ? meaning === state.meaningOf(lastName) : meaning.equals(other);
}

function sameMeaning(tex: Tex): boolean {
  const { input, state } = tex;
  const first = input.nextEvenOuter();
  const second = input.nextEvenOuter();
  if (first === second) return true;
  if (first < Tok.Name || second < Tok.Name)
    return Math.max(first, second) < Tok.Held && state.characterOf(first) === state.characterOf(second);
  const one = state.sealedMeaningOf(first);
  const other = state.sealedMeaningOf(second);
  if (one.macro === null || other.macro === null) {
    if ((one.veil | other.veil) === Veil.None) return one.equals(other);
    return one.isVeiled ? sameUnderVeil(tex, one, other) : sameUnderVeil(tex, other, one);
  }
  // Packages compare a label with an empty macro, which need not open it.
  if (one.macro.body[0] !== other.macro.body[0]) return false;
  return state.opened(one).equals(state.opened(other), state.later.makesLong);
}

function unless({ input, state, expander, report, scan }: Tex): void {
  const token = input.next();
  const meaning = state.meaningOf(token);
  const isCase = meaning.role === Role.Conditional && meaning.value === TestType.Case;
  const allowsCase = state.later.dialect === Dialect.Current;
  if (isCase && allowsCase) report.warn("missing-test", "\\unless does nothing to \\ifcase");
  if (meaning.role === Role.Conditional && (!isCase || allowsCase)) {
    expander.current = token;
    expander.conditionals.begin(token, meaning, true);
    return;
  }
  input.back(token);
  report.error("missing-test", `\\unless needs a test that is true or false, not ${scan.quote(token)}`);
}

export const conditionals = [
  ...family("tex", {
    if: test(
      doc`<token> <token> :: Whether two tokens, after expansion, have the same character code. :: \def\a{x}\if\a xsame\fi`,
      1,
      (tex) => codeOf(operandDifference(tex)) === 0,
    ),
    ifcat: test(
      doc`<token> <token> :: Whether two tokens, after expansion, have the same category. :: \ifcat abletters\fi`,
      2,
      (tex) => categoryOf(operandDifference(tex)) === 0,
    ),
    ifnum: test(
      doc`<number> <relation> <number> :: Compares two integers with <, = or >. :: \ifnum 1<2 less\fi`,
      3,
      compareIntegers,
    ),
    ifdim: test(
      doc`<dimen> <relation> <dimen> :: Compares two dimensions with <, = or >. :: \ifdim 1in>2cm more\fi`,
      4,
      (tex) => holds(tex.scan.dimension(), scanRelation(tex), tex.scan.dimension()),
    ),
    ifodd: test(
      doc`<number> :: Whether an integer is odd. :: \ifodd 7 odd\fi`,
      5,
      ({ scan }) => (scan.integer() & 1) === 1,
    ),
    ifvmode: test(
      doc` :: Whether a vertical list is being built. :: \ifvmode between paragraphs\fi`,
      6,
      ({ nest }) => nest.isVertical,
    ),
    ifhmode: test(
      doc` :: Whether a horizontal list is being built. :: in \ifhmode a paragraph\fi`,
      7,
      ({ nest }) => nest.isHorizontal,
    ),
    ifmmode: test(doc` :: Whether a formula is being built. :: $\ifmmode x\fi$`, 8, ({ nest }) => nest.isMath),
    ifinner: test(
      doc` :: Whether a box or a formula in text is being built. :: \hbox{\ifinner inside\fi}`,
      9,
      ({ nest: { mode } }) =>
        mode === Mode.InternalVertical || mode === Mode.RestrictedHorizontal || mode === Mode.Math,
    ),
    ifvoid: test(
      doc`<register> :: Whether a box register is empty. :: \ifvoid2 empty\fi`,
      10,
      ({ state, scan }) => state.boxes.get(scan.register()) === null,
    ),
    ifhbox: test(
      doc`<register> :: Whether a register holds a horizontal box. :: \setbox2\hbox{}\ifhbox2 yes\fi`,
      11,
      ({ state, scan }) => state.boxes.get(scan.register())?.vertical === false,
    ),
    ifvbox: test(
      doc`<register> :: Whether a register holds a vertical box. :: \setbox2\vbox{}\ifvbox2 yes\fi`,
      12,
      ({ state, scan }) => state.boxes.get(scan.register())?.vertical === true,
    ),
    ifx: test(
      doc`<token> <token> :: Whether two tokens, unexpanded, have the same meaning. :: \def\a{x}\def\b{x}\ifx\a\b same\fi`,
      13,
      sameMeaning,
    ),
    ifeof: test(
      doc`<stream> :: Whether an input stream is closed or read to its end. :: \ifeof3 closed\fi`,
      14,
      ({ scan, streams }) => !streams.isReadable(scan.bounded(18, "stream number")),
    ),
    iftrue: test(doc` :: Always true. :: \iftrue yes\fi`, 15, () => true),
    iffalse: test(doc` :: Always false. :: \iffalse yes\else no\fi`, 16, () => false),
    ifcase: test(
      doc`<number> :: Takes the branch with this number, counting from 0. :: \ifcase 2 zero\or one\or two\else many\fi`,
      TestType.Case,
      ({ scan }) => scan.integer(),
    ),
    or: declare(doc` :: Divides the branches of \ifcase and its kin. :: \ifcase 1 zero\or one\fi`, Role.Or, {}),
    else: declare(doc` :: Begins the branch that is taken if no other is. :: \iffalse yes\else no\fi`, Role.Else, {}),
    fi: declare(doc` :: Ends a conditional. :: \iftrue yes\fi`, Role.Fi, {}),
  }),
  ...family("etex", {
    unless: expandable(doc`<test> :: Reverses a test. :: \unless\ifnum 1=2 different\fi`, unless, Unless.Value),
    ifdefined: test(
      doc`<token> :: Whether a token has a meaning. :: \ifdefined\TeX known\fi`,
      18,
      ({ input, state }) => state.sealedMeaningOf(input.nextEvenOuter()).seemsDefined,
    ),
    ifcsname: test(
      doc`<characters> \endcsname :: Whether a name has a meaning; false, too, if the text is not all characters. :: \ifcsname TeX\endcsname known\fi`,
      19,
      (tex) => {
        // LaTeX counts on ε-TeX's error. To expand on would run the insides of its robust commands.
        tex.lastName = scanName(tex, false, !tex.kept.isLatex);
        return tex.lastName !== Tok.None && tex.state.sealedMeaningOf(tex.lastName).seemsDefined;
      },
    ),
    iffontchar: test(
      doc`<font> <character> :: Whether a font has a character. :: \iffontchar\font65 present\fi`,
      20,
      ({ scan }) => scan.font().char(scan.characterCode()) !== undefined,
    ),
    currentiflevel: reading(
      "How many conditionals are open.",
      Quantity.Integer,
      ({ expander }) => expander.conditionals.depth,
    ),
    currentiftype: reading(
      doc`The number of the innermost conditional's test; negative after \unless.`,
      Quantity.Integer,
      ({ expander: { conditionals } }) => conditionals.at(conditionals.depth).type % TEST_STEP,
    ),
    currentifbranch: reading(
      doc`1 in a chosen branch, -1 after \else, and otherwise 0.`,
      Quantity.Integer,
      ({ expander: { conditionals } }) => (conditionals.depth === 0 ? 0 : conditionals.at(conditionals.depth).branch),
    ),
  }),
];
