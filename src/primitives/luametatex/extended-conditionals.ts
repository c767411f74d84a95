/** The tests that pdfTeX, LuaTeX and LuaMetaTeX add. */

import type { Tex } from "../../engine/tex.ts";
import { TestType } from "../../language/expand/conditionals.ts";
import { isUnknown } from "../../language/later/dialect.ts";
import { Prefix, Quantity, Role } from "../../language/state/meaning.ts";
import { Slot } from "../../language/state/parameters.ts";
import { Cat, sameTokens, Tok, type TokenList } from "../../language/syntax/tokens.ts";
import { declare, doc, family, test } from "../declare.ts";
import { holds, scanRelation } from "../tex/language/conditionals.ts";

function compareSizes(tex: Tex, operand: () => number): boolean {
  return holds(Math.abs(operand()), scanRelation(tex), Math.abs(operand()));
}

const absoluteNumbers = (tex: Tex): boolean => compareSizes(tex, () => tex.scan.integer());
const absoluteDimensions = (tex: Tex): boolean => compareSizes(tex, () => tex.scan.dimension());

function isPrimitive({ input, state, primitives }: Tex): boolean {
  const token = input.nextEvenOuter() & Tok.WithoutHeld;
  const primitive = token < Tok.Name ? undefined : primitives.get(state.names.text(token));
  const meaning = state.meaningOf(token);
  const { command, value } = meaning;
  return !isUnknown(state, meaning) && primitive?.command === command && primitive.value === value;
}

function order(left: number, right: number): number {
  return left < right ? 0 : left === right ? 1 : 2;
}

/** The operand, or null if it is malformed. */
export function checkValue(
  { scan, state: { later } }: Tex,
  isDimension: boolean,
  operand: () => number,
): number | null {
  let value = 0;
  const isValid = scan.isValid(() => {
    value = operand();
  });
  later[isDimension ? "lastCheckedDimension" : "lastCheckedNumber"] = isValid ? value : 0;
  return isValid ? value : null;
}

/** 1 for a negative operand, 2 for zero, 3 for a positive one, 4 if it is malformed. */
function classify(tex: Tex, isDimension: boolean): number {
  const value = checkValue(tex, isDimension, () => (isDimension ? tex.scan.dimension() : tex.scan.integer()));
  return value === null ? 4 : 1 + order(value, 0);
}

export function tokenOperand({ scan, input, state, expander }: Tex, expands: boolean): TokenList {
  for (;;) {
    const token = input.next();
    const meaning = state.meaningOf(token);
    // `\space` is a way to write a space, which is passed over.
    if (expands && meaning.macro?.body.length === 1 && meaning.macro.body[0] === Tok.Space) continue;
    if (meaning.macro !== null) return [...meaning.macro.parameters, ...meaning.macro.body];
    if (meaning.command.quantity === Quantity.Tokens) return scan.read(meaning) as TokenList;
    if (expands && meaning.role > Role.Macro) expander.expand(token, meaning);
    else if (meaning.role !== Role.Relax && !scan.isSpace(token)) {
      input.back(token);
      if (state.categoryOf(token) === Cat.BeginGroup) return expands ? scan.expandedText() : scan.text();
      return state.tokenLists.get(Slot.Registers + scan.register());
    }
  }
}

function hasPrefix({ input, state }: Tex, prefix: Prefix): boolean {
  return ((state.meaningOf(input.nextEvenOuter()).macro?.prefixes ?? 0) & prefix) !== 0;
}

function isUserCommand({ input, state }: Tex): boolean {
  const { macro, command, isVeiled } = state.meaningOf(input.nextEvenOuter());
  // Only the commands behind \chardef, \countdef, \font and their kin describe themselves.
  return !isVeiled && (macro !== null || command.describe !== null);
}

export const extendedConditionals = [
  ...family("pdftex", {
    ifincsname: test(
      doc` :: Whether \csname or one of its kin is reading a name. :: \csname\ifincsname TeX\fi\endcsname`,
      21,
      ({ inName }) => inName,
    ),
    ifpdfprimitive: test(doc`<name> :: The same as \ifprimitive. :: \ifpdfprimitive\hbox original\fi`, 22, isPrimitive),
    ifpdfabsnum: test(
      doc`<number> <relation> <number> :: The same as \ifabsnum. :: \ifpdfabsnum -3>2 larger\fi`,
      23,
      absoluteNumbers,
    ),
    ifpdfabsdim: test(
      doc`<dimen> <relation> <dimen> :: The same as \ifabsdim. :: \ifpdfabsdim -3pt>2pt larger\fi`,
      24,
      absoluteDimensions,
    ),
  }),
  ...family("luatex", {
    ifprimitive: test(
      doc`<name> :: Whether a name still means the primitive of that name. :: \ifprimitive\hbox original\fi`,
      22,
      isPrimitive,
    ),
    ifabsnum: test(
      doc`<number> <relation> <number> :: Compares two integers without their signs. :: \ifabsnum -3>2 larger\fi`,
      23,
      absoluteNumbers,
    ),
    ifabsdim: test(
      doc`<dimen> <relation> <dimen> :: Compares two dimensions without their signs. :: \ifabsdim -3pt>2pt larger\fi`,
      24,
      absoluteDimensions,
    ),
    ifcondition: declare(
      doc`<macro> :: Expands to nothing, but counts as a test in skipped text; so a macro after it can supply the real test. :: \def\big#1{\ifnum#1>9 }\ifcondition\big{12}big\else small\fi`,
      Role.Conditional,
      {},
      TestType.Placeholder,
    ),
  }),
  ...family("luametatex", {
    orelse: declare(
      doc`<test> :: Adds a branch with a test of its own; one \fi ends the whole chain. :: \ifnum 5<0 negative\orelse\ifnum 5=0 zero\else positive\fi`,
      Role.OrElse,
      {},
    ),
    ifcmpnum: test(
      doc`<number> <number> :: Takes branch 0 if the first is less, 1 if they are equal, 2 if it is greater. :: \ifcmpnum 1 2 less\or same\or more\fi`,
      25,
      ({ scan }) => order(scan.integer(), scan.integer()),
    ),
    ifcmpdim: test(
      doc`<dimen> <dimen> :: Takes branch 0 if the first is less, 1 if they are equal, 2 if it is greater. :: \ifcmpdim 1in 1cm less\or same\or more\fi`,
      26,
      ({ scan }) => order(scan.dimension(), scan.dimension()),
    ),
    ifchknum: test(
      doc`<number> :: Takes branch 1 for a valid number, and branch 2 instead of an error. :: \ifchknum twelve\or number\else text\fi`,
      27,
      (tex) => (classify(tex, false) < 4 ? 1 : 2),
    ),
    ifchkdim: test(
      doc`<dimen> :: Takes branch 1 for a valid dimension, and branch 2 instead of an error. :: \ifchkdim 12pt\or length\else text\fi`,
      28,
      (tex) => (classify(tex, true) < 4 ? 1 : 2),
    ),
    ifnumval: test(
      doc`<number> :: Takes branch 1 if it is negative, 2 if zero, 3 if positive, 4 if it is no number. :: \ifnumval -3\or negative\or zero\or positive\else text\fi`,
      29,
      (tex) => classify(tex, false),
    ),
    ifdimval: test(
      doc`<dimen> :: Takes branch 1 if it is negative, 2 if zero, 3 if positive, 4 if it is no dimension. :: \ifdimval 3pt\or negative\or zero\or positive\else text\fi`,
      30,
      (tex) => classify(tex, true),
    ),
    iftok: test(
      doc`<tokens> <tokens> :: Whether two token lists are equal. Each is a text in braces, which is expanded, a token register or a macro. :: \def\a{abc}\iftok{a\empty bc}\a same\fi`,
      31,
      (tex) => sameTokens(tokenOperand(tex, true), tokenOperand(tex, true)),
    ),
    ifcstok: test(
      doc`<tokens> <tokens> :: Like \iftok, but nothing is expanded. :: \def\a{abc}\ifcstok{abc}\a same\fi`,
      32,
      (tex) => sameTokens(tokenOperand(tex, false), tokenOperand(tex, false)),
    ),
    ifprotected: test(
      doc`<token> :: Whether it is a \protected macro. :: \protected\def\a{}\ifprotected\a yes\fi`,
      33,
      (tex) => hasPrefix(tex, Prefix.Protected),
    ),
    iffrozen: test(doc`<token> :: Whether it is a \frozen macro. :: \frozen\def\a{}\iffrozen\a yes\fi`, 34, (tex) =>
      hasPrefix(tex, Prefix.Frozen),
    ),
    ifusercmd: test(
      doc`<token> :: Whether it is a macro, or a name made by \chardef, \countdef, \font or the like. :: \ifusercmd\TeX defined\else primitive\fi`,
      35,
      isUserCommand,
    ),
  }),
];
