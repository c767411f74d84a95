/** Reads balanced text: the values of token registers, the texts of `\write` and its kin, and macro definitions. */

import { addSpecifier, highParameter, laterMacro } from "../later/definitions.ts";
import { escapeToken } from "../later/escapes.ts";
import { Dialect } from "../later/later.ts";
import { Macro, Prefix, Relax, Role } from "../state/meaning.ts";
import { Use } from "../state/tables.ts";
import { Cat, categoryOf, codeOf, Frozen, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import type { Expander, TheResult } from "./expander.ts";
import { Scanning } from "./input.ts";
import type { Scanner } from "./scanner.ts";

/** In place of a number of parameters: the text is no macro's, so `#` is an ordinary token. */
const NO_MACRO = -1;

/** The text between braces. */
export function scanText(scan: Scanner, expands: boolean): TokenList {
  const { input, expander } = scan;
  const body = expands ? null : bodyInBraces(expander);
  if (body !== null) return body;
  const { scanning, scanningFor, scanningFrom } = input;
  input.scanning = Scanning.Text;
  input.scanningFor = expander.current;
  input.scanningFrom = input.calls.place;
  const { buffer } = expander;
  const { length: start, textStart } = buffer;
  buffer.textStart = start;
  scan.leftBrace();
  readBalanced(expander, expands, NO_MACRO);
  buffer.textStart = textStart;
  input.scanning = scanning;
  input.scanningFor = scanningFor;
  input.scanningFrom = scanningFrom;
  return buffer.take(start);
}

/** Takes `\expandafter{\macro}` if that comes next, and gives the body, which would otherwise be copied three times. */
function bodyInBraces({ input, state, observer }: Expander): TokenList | null {
  const { stack, top } = input;
  if (top - input.floor < 4 || stack[top - 4] !== Tok.RightBrace || stack[top - 2] !== Tok.LeftBrace) return null;
  if (observer !== null || state.sealedMeaningOf(stack[top - 1]).command.name !== "expandafter") return null;
  const { macro } = state.meaningOf(stack[top - 3]);
  if (macro === null || macro.parameters.length > 0 || macro.prefixes & Prefix.Asks) return null;
  input.top -= 4;
  input.tick(1 + (macro.body.length >> 6));
  return macro.body;
}

/** Expands stored tokens as `\write` does when its time comes. */
export function expandTokens(scan: Scanner, tokens: TokenList): TokenList {
  const { input, expander } = scan;
  const { scanning, braces } = input;
  input.pushGuarded([Tok.LeftBrace, ...tokens, Tok.RightBrace], Frozen.EndWrite);
  const result = scanText(scan, true);
  input.scanning = Scanning.Nothing;
  if (input.next() !== Frozen.EndWrite) {
    expander.report.error("unbalanced-text", `the text of ${scan.asker()} has more } than { once it is expanded`);
    while (input.next() !== Frozen.EndWrite);
  }
  input.scanning = scanning;
  input.braces = braces;
  return result;
}

/** The parameter text and body that follow `\def` and the name. */
export function scanMacro(scan: Scanner, name: Token, expands: boolean, prefixes: Prefix): Macro {
  const { input, expander, state } = scan;
  const { buffer } = expander;
  const { scanning, scanningFor, scanningFrom } = input;
  const { place } = input.calls;
  input.scanning = Scanning.Definition;
  input.scanningFor = name;
  input.scanningFrom = place;

  const start = buffer.length;
  buffer.textStart = start;
  buffer.parameters = null;
  let count = 0;
  let finalBrace = Tok.None;
  let token = input.next();
  for (; token >= Tok.BraceLimit; token = input.next()) {
    const char = state.characterOf(token);
    if (categoryOf(char) !== Cat.Parameter) {
      buffer.add(token);
      continue;
    }
    token = input.next();
    if (token < Tok.EndGroup) {
      finalBrace = token;
      buffer.add(token);
      break;
    }
    if (token !== Tok.Zero + count + 1 || count >= 9) {
      const total = addSpecifier(scan, token, count);
      if (total >= 0) {
        count = total;
        continue;
      }
    }
    if (count >= 9) {
      expander.report.error("parameter-number", "a macro can have nine parameters at most");
      continue;
    }
    if (token !== Tok.Zero + ++count) {
      input.back(token);
      expander.report.error("parameter-number", `parameters are numbered in order, so this one must be #${count}`);
    }
    buffer.add(Tok.Match + codeOf(char));
  }
  const parameters = buffer.take(start);
  buffer.parameters = parameters;
  if (token < Tok.EndGroup) readBalanced(expander, expands, count);
  else {
    input.braces++;
    expander.report.error("missing-brace", `the definition of ${expander.print.name(name)} has no {`, { place });
  }
  if (finalBrace !== Tok.None) buffer.add(finalBrace);

  input.scanning = scanning;
  input.scanningFor = scanningFor;
  input.scanningFrom = scanningFrom;
  const macro = new Macro(parameters, buffer.take(start), prefixes & Prefix.OfMacro, input.isPlaceless ? 0 : place);
  return state.later.dialect < Dialect.Mixed ? macro : laterMacro(state, macro);
}

/** Adds tokens to the buffer up to the brace that matches one already read. */
function readBalanced(expander: Expander, expands: boolean, parameters: number): void {
  const { input, buffer, state } = expander;
  for (let depth = 1; ; ) {
    if (expands) buffer.addCharacters(input, Tok.WithoutHeld);
    else depth = addUnexpanded(expander, depth, parameters !== NO_MACRO);
    let token = expands ? nextForDefinition(expander) : input.next();
    if (token < Tok.EndGroup) depth++;
    else if (token < Tok.BraceLimit) {
      if (--depth === 0) return;
    } else if (parameters !== NO_MACRO && state.categoryOf(token) === Cat.Parameter) {
      token = parameterReference(expander, token, expands, parameters);
      if (token === Tok.None) continue;
    }
    buffer.add(token);
  }
}

/** Moves what needs no second look from the stack to the buffer, short of the last brace. Gives the depth after it. */
function addUnexpanded({ input, buffer, state }: Expander, firstDepth: number, isMacro: boolean): number {
  const { stack, floor } = input;
  const { tokens } = buffer;
  let { top, braces } = input;
  let { length } = buffer;
  let depth = firstDepth;
  // Outside braces, a token could end an alignment's cell.
  for (; top > floor && length < tokens.length && braces !== 0; top--) {
    const token = stack[top - 1];
    if (token < Tok.BraceLimit) {
      const step = token < Tok.EndGroup ? 1 : -1;
      if (depth + step === 0 || token < Tok.BeginGroup) break;
      depth += step;
      braces += step;
    } else if (token >= Tok.Held || (isMacro && state.categoryOf(token) === Cat.Parameter)) break;
    tokens[length++] = token;
  }
  input.top = top;
  input.braces = braces;
  buffer.length = length;
  return depth;
}

/** The next token that `\edef` keeps. What `\the` and `\unexpanded` give goes straight to the buffer. */
function nextForDefinition(expander: Expander): Token {
  const { input, buffer } = expander;
  const { meanings } = expander.state;
  for (;;) {
    const token = input.nextMarked();
    if (token < Tok.Name) return token;
    if (token >= Tok.Held) return token - Tok.Held;
    meanings.uses[token - Tok.Name] |= Use.Read;
    const meaning = meanings.values[token - Tok.Name];
    if (meaning.role < Role.Macro) {
      if (meaning.role !== Role.Relax || meaning.value !== Relax.Vanishing) return token;
    } else if (meaning.role === Role.The) {
      const { observer } = expander;
      observer?.expanding(token, meaning, true);
      const result = expander.evaluate(token, meaning) as TheResult;
      observer?.expanded(result);
      if (typeof result === "number") buffer.addInteger(result);
      else buffer.addAll(result);
    } else if (meaning.macro !== null && isProtected(expander, meaning.macro)) return token;
    else expander.expand(token, meaning);
  }
}

function isProtected({ state }: Expander, { prefixes }: Macro): boolean {
  return (prefixes & Prefix.Protected) !== 0 && !(prefixes & Prefix.SemiProtected && state.later.expandsSemiProtected);
}

/** What follows a `#` in a macro's body: another, or the number of a parameter. An escape is put back, to be read. */
function parameterReference(expander: Expander, hash: Token, expands: boolean, parameters: number): Token {
  const { input, print } = expander;
  const token = expands ? expander.next() : input.next();
  if (expander.state.categoryOf(token) === Cat.Parameter) return token;
  if (token > Tok.Zero && token <= Tok.Zero + Math.min(parameters, 9)) return Tok.Zero - token;
  if (highParameter(token) > 0 && highParameter(token) <= parameters) return -highParameter(token);
  const escaped = escapeToken(expander.state, token);
  input.back(escaped || token);
  if (escaped !== Tok.None) return Tok.None;
  const has = parameters === 0 ? "has no parameters" : `has only ${parameters}`;
  expander.report.error(
    "parameter-number",
    `#${print.name(token)} is no parameter: ${print.name(input.scanningFor)} ${has}`,
    {
      hints: ["write ## for a # that belongs to an inner definition, and \\# to print one"],
    },
  );
  return hash;
}
