/** What the later language adds to reading a definition. `scanMacro` comes here only for what TeX would refuse. */

import type { Scanner } from "../expand/scanner.ts";
import { commandMeaning, Macro, Prefix } from "../state/meaning.ts";
import { Int } from "../state/parameters.ts";
import type { State } from "../state/state.ts";
import { Private } from "../syntax/names.ts";
import { Cat, categoryOf, codeOf, isNumbered, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { admits, privateToken } from "./dialect.ts";
import { ESCAPE } from "./escapes.ts";

export const MAX_PARAMETERS = 15;
/** The value of an `\ifparameter` that knows its parameter is greater by this for each. */
export const TEST_STEP = 1000;
const SPECIFIERS = "0+/=^_-*.,:;SPXLRGM";
/** These have a token after them. */
const WITH_OPERAND = "LRGM";

/** The number from 10 to 15 for `A` to `F`, else 0. */
export function highParameter(token: Token): number {
  const code = codeOf(token);
  return token >= Tok.Letter && token < Tok.Match && code >= 65 && code <= 70 ? code - 55 : 0;
}

/**
 * Adds `#` and `token` to the parameter text that is being read, if they are a specifier or a parameter beyond the
 * ninth. Gives the number of parameters from then on, or -1 if they are neither.
 */
export function addSpecifier({ state, input, expander }: Scanner, token: Token, count: number): number {
  if (token >= Tok.Name) return -1;
  const character = String.fromCodePoint(codeOf(token));
  if (character === "@" && admits(state)) {
    expander.buffer.add(state.parToken);
    return count;
  }
  const isHigh = highParameter(token) === count + 1;
  const specifier = isHigh ? Tok.Match + 35 : Tok.Specifier + codeOf(token);
  const total = isNumbered(specifier) ? count + 1 : count;
  if ((!isHigh && !SPECIFIERS.includes(character)) || total > MAX_PARAMETERS || !admits(state)) return -1;
  expander.buffer.add(specifier);
  if (WITH_OPERAND.includes(character)) {
    const operand = input.next();
    if (operand >= Tok.BraceLimit && categoryOf(operand) !== Cat.Parameter) expander.buffer.add(operand);
    else {
      input.back(operand);
      expander.buffer.length--;
      expander.report.error("parameter-number", `#${character} needs its delimiter after it, as in #${character},`);
    }
  }
  return total;
}

/** A macro as `scanMacro` has read it, with what the dialect makes of it. */
export function laterMacro(state: State, macro: Macro): Macro {
  const { later, names } = state;
  let { parameters, body, prefixes } = macro;
  // A loop's body has turned #P and #G into iterators before it could know that they stand in a parameter text.
  parameters = parameters.map((token) => {
    const isEscape = token >= Tok.Name && names.isPrivate(token) && state.meaningOf(token).command === ESCAPE;
    return isEscape ? Tok.Specifier + state.meaningOf(token).value : token;
  });
  if (later.makesLong) prefixes = (prefixes | Prefix.Long) & ~Prefix.Outer;
  const count = parameters.filter((token) => token >= Tok.Match && token < Tok.Name).length;
  if (prefixes & Prefix.Tolerant || count > 9 || parameters.some(isSpecifier)) prefixes |= Prefix.Specified;
  const meanings = state.meanings.values;
  for (const token of body) {
    if (token < Tok.Name || !meanings[token - Tok.Name].command.isLater) continue;
    const { command } = state.meaningOf(token);
    if (/^(if|last)arguments$/.test(command.name)) prefixes |= Prefix.Specified;
    if (/^(parameter(def|index|count)|ifparameters)$/.test(command.name)) prefixes |= Prefix.Specified | Prefix.Asks;
    // \enforced counts only in a macro that was defined while nothing was checked.
    if (command.name === "enforced" && state.int(Int.OverloadMode) === 0) {
      const always = privateToken(state, "always", command, Prefix.Always);
      body = body.map((each) => (each === token ? always : each));
    }
  }
  const tested = withNumberedTests(state, body);
  if (tested !== body) prefixes |= Prefix.Specified | Prefix.Asks;
  return new Macro(parameters, tested, prefixes, macro.source);
}

/** Arguments are copied into the body, so each `\ifparameter` outside braces is told which of them follows it. */
function withNumberedTests(state: State, body: TokenList): TokenList {
  let numbered = body;
  let depth = 0;
  for (let at = 0; at < body.length; at++) {
    const token = body[at];
    if (token >= 0 && token < Tok.BraceLimit) depth += token < Tok.EndGroup ? 1 : -1;
    if (depth > 0 || token < Tok.Name || !(body[at + 1] < 0)) continue;
    const { command, value } = state.meanings.values[token - Tok.Name];
    if (command.name !== "ifparameter" || !command.isLater) continue;
    const test = state.names.private(Private.NumberedTest + body[at + 1], command.name);
    if (state.meaningOf(test).command !== command)
      state.define(test, commandMeaning(command, (value % TEST_STEP) - TEST_STEP * body[at + 1]), true);
    numbered = numbered.with(at, test);
  }
  return numbered;
}

function isSpecifier(token: Token): boolean {
  return token >= Tok.Specifier && token < Tok.Name;
}
