/** The later conditionals. Their numbers for `\currentiftype` are lltex's own. */

import type { Tex } from "../../../engine/tex.ts";
import { OrElse } from "../../../language/expand/conditionals.ts";
import { numberEnd } from "../../../language/later/dialect.ts";
import { scanFloat } from "../../../language/later/floats.ts";
import { fromPosit } from "../../../language/later/posits.ts";
import { HELD, Prefix, Quantity, Role } from "../../../language/state/meaning.ts";
import { Cat, categoryOf, codeOf, Tok, type Token, type TokenList } from "../../../language/syntax/tokens.ts";
import { type Declaration, declare, doc, reading, test } from "../../declare.ts";
import { holds, scanRelation } from "../../tex/language/conditionals.ts";
import { checkValue, tokenOperand } from "../extended-conditionals.ts";
import { laterFamily } from "./family.ts";
import { formula } from "./numbers.ts";

type Operand = (tex: Tex) => number;

const integer: Operand = ({ scan }) => scan.integer();
const dimension: Operand = ({ scan }) => scan.dimension();
const float: Operand = ({ scan }) => fromPosit(scanFloat(scan));

function interval(doc: string, type: number, operand: Operand): Declaration {
  return test(doc, type, (tex) => {
    const [tolerance, distance] = [operand(tex), Math.abs(operand(tex) - operand(tex))];
    return distance === 0 || distance <= tolerance;
  });
}

/** As `\ifchknum`, and nothing but the `\or` may follow the value. */
function strictCheck(doc: string, type: number, isDimension: boolean, operand: Operand): Declaration {
  return test(doc, type, (tex) => {
    const value = checkValue(tex, isDimension, () => {
      const found = operand(tex);
      let next = tex.input.next();
      while (next === Tok.Space || next === numberEnd(tex.state)) next = tex.input.next();
      tex.input.back(next);
      if (tex.state.meaningOf(next).role <= Role.Conditional) tex.scan.complain("missing-number", "");
      return found;
    });
    return value === null ? 2 : 1;
  });
}

/** A token of category 9 in `part` stands for any number of its character, at the ends at least one. */
function contains(part: TokenList, whole: TokenList): boolean {
  const isAt = (start: number): boolean => {
    let at = start;
    for (const [index, token] of part.entries()) {
      const from = at;
      if (categoryOf(token) !== Cat.Ignored) at += Number(whole[at] === token);
      else {
        while (whole[at] < Tok.Name && codeOf(whole[at]) === codeOf(token)) at++;
        if (index > 0 && index < part.length - 1) continue;
      }
      if (at === from) return false;
    }
    return true;
  };
  return part.length > 0 && whole.some((_, start) => isAt(start));
}

function hasOutsideBraces(wanted: Token, list: TokenList): boolean {
  let depth = 0;
  return list.some((token) => {
    if (token < Tok.BraceLimit) depth += token < Tok.EndGroup ? 1 : -1;
    return depth === 0 && token === wanted;
  });
}

/** The text of a macro is expanded as well. */
function expandedOperand(tex: Tex): TokenList {
  const tokens = tokenOperand(tex, false);
  tex.input.push([Tok.LeftBrace, ...tokens, Tok.RightBrace]);
  return tex.scan.expandedText();
}

function isEmpty({ input, state, scan }: Tex): boolean {
  const token = input.next();
  const meaning = state.meaningOf(token);
  const { macro } = meaning;
  if (macro !== null) return macro.body.length + macro.parameters.length === 0 && !(macro.prefixes & Prefix.Protected);
  if (meaning.command.quantity === Quantity.Tokens) return (scan.read(meaning) as TokenList).length === 0;
  if (token >= Tok.EndGroup) return false;
  input.back(token);
  return scan.expandedText().length === 0;
}

export const laterConditionals = laterFamily({
  orunless: declare(
    doc`<test> :: The same as \orelse\unless. :: \ifzeronum1 zero\orunless\ifnum1<0 positive\fi`,
    Role.OrElse,
    {},
    OrElse.Negated,
  ),
  ifzeronum: test(doc`<number> :: Whether an integer is 0. :: \ifzeronum0 zero\fi`, 44, (tex) => integer(tex) === 0),
  ifzerodim: test(
    doc`<dimen> :: Whether a dimension is 0. :: \ifzerodim0pt zero\fi`,
    45,
    (tex) => dimension(tex) === 0,
  ),
  ifzerofloat: test(doc`<float> :: Whether a float is 0. :: \ifzerofloat0.0 zero\fi`, 46, (tex) => float(tex) === 0),
  ifboolean: test(
    doc`<number> :: Whether an integer is not 0. :: \ifboolean{(2*4)>5}true\fi`,
    47,
    (tex) => integer(tex) !== 0,
  ),
  iffloat: test(doc`<float> <relation> <float> :: Compares two floats. :: \iffloat1.5<1.6 less\fi`, 48, (tex) =>
    holds(float(tex), scanRelation(tex), float(tex)),
  ),
  ifabsfloat: test(
    doc`<float> <relation> <float> :: Compares two floats without their signs. :: \ifabsfloat-2>1.5 larger\fi`,
    49,
    (tex) => holds(Math.abs(float(tex)), scanRelation(tex), Math.abs(float(tex))),
  ),
  ifintervalnum: interval(
    doc`<number> <number> <number> :: Whether the last two differ by no more than the first. :: \ifintervalnum2 10 12 near\fi`,
    50,
    integer,
  ),
  ifintervaldim: interval(
    doc`<dimen> <dimen> <dimen> :: Whether the last two differ by no more than the first. :: \ifintervaldim1pt 1in 72pt near\fi`,
    51,
    dimension,
  ),
  ifintervalfloat: interval(
    doc`<float> <float> <float> :: Whether the last two differ by no more than the first. :: \ifintervalfloat.5 1 1.4 near\fi`,
    52,
    float,
  ),
  ifnumexpression: test(
    doc`<expression> :: Whether a \numexpression is not 0. :: \ifnumexpression{2>1}true\fi`,
    53,
    (tex) => formula(tex, false) !== 0,
  ),
  ifdimexpression: test(
    doc`<expression> :: Whether a \dimexpression is not 0. :: \ifdimexpression{1in>2cm}true\fi`,
    54,
    (tex) => formula(tex, true) !== 0,
  ),
  ifchknumber: strictCheck(
    doc`<number> :: As \ifchknum, but nothing may follow the number. :: \ifchknumber12x\or number\else text\fi`,
    55,
    false,
    integer,
  ),
  ifchkdimension: strictCheck(
    doc`<dimen> :: As \ifchkdim, but nothing may follow the dimension. :: \ifchkdimension12pt\or length\else text\fi`,
    56,
    true,
    dimension,
  ),
  ifchknumexpr: strictCheck(
    doc`<expression> :: As \ifchknumber, for a \numexpr. :: \ifchknumexpr1+2\or\the\lastchknumber\fi`,
    57,
    false,
    ({ expressions }) => expressions.number(Quantity.Integer),
  ),
  ifchkdimexpr: strictCheck(
    doc`<expression> :: As \ifchkdimension, for a \dimexpr. :: \ifchkdimexpr1pt*2\or\the\lastchkdimension\fi`,
    58,
    true,
    ({ expressions }) => expressions.number(Quantity.Dimension),
  ),
  lastchknumber: reading(
    doc`The value that \ifchknum or one of its kin last found; 0 if it was no number.`,
    Quantity.Integer,
    ({ state }) => state.later.lastCheckedNumber,
  ),
  lastchkdimension: reading(
    doc`The value that \ifchkdim or one of its kin last found; 0pt if it was no dimension.`,
    Quantity.Dimension,
    ({ state }) => state.later.lastCheckedDimension,
  ),
  ifrelax: test(
    doc`<token> :: Whether it means \relax or \norelax. :: \ifrelax\relax yes\fi`,
    59,
    ({ input, state }) => {
      const meaning = state.meaningOf(input.nextEvenOuter());
      return meaning.role === Role.Relax && meaning !== HELD;
    },
  ),
  ifempty: test(
    doc`<tokens> :: Whether a macro, a token register or an expanded text in braces is empty. :: \ifempty\empty yes\fi`,
    60,
    isEmpty,
  ),
  iflastnamedcs: test(
    doc`<token> :: \ifx with \lastnamedcs. :: \ifcsname TeX\endcsname\iflastnamedcs\TeX same\fi\fi`,
    61,
    ({ input, state, lastName }) => {
      const meaning = state.meaningOf(input.nextEvenOuter());
      return lastName !== Tok.None && state.meaningOf(lastName).equals(meaning, state.later.makesLong);
    },
  ),
  ifhaschar: test(
    doc`<token> <tokens> :: Whether the token is in a list, outside any braces. :: \ifhaschar,{a,b}yes\fi`,
    62,
    (tex) => hasOutsideBraces(tex.input.next(), tokenOperand(tex, false)),
  ),
  ifhastok: test(
    doc`<token> <tokens> :: Whether the token is anywhere in a list. :: \ifhastok b{a{b}}yes\fi`,
    63,
    (tex) => contains([tex.input.next()], tokenOperand(tex, false)),
  ),
  ifhastoks: test(
    doc`<tokens> <tokens> :: Whether the first list is part of the second. :: \ifhastoks{bc}{abcd}yes\fi`,
    64,
    (tex) => contains(tokenOperand(tex, false), tokenOperand(tex, false)),
  ),
  ifhasxtoks: test(
    doc`<tokens> <tokens> :: As \ifhastoks, after both are expanded. :: \def\a{abcd}\ifhasxtoks{bc}{\a}yes\fi`,
    65,
    (tex) => contains(expandedOperand(tex), expandedOperand(tex)),
  ),
  iflist: test(
    doc`<register> :: Whether a box register holds a box with anything in it. :: \setbox2\hbox{}\iflist2 full\else empty\fi`,
    66,
    ({ state, scan }) => (state.boxes.get(scan.register())?.list.length ?? 0) > 0,
  ),
});
