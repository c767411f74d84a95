/** `#I`, `#H` and their kin. Each pair becomes one expandable token where a body or the main text is read. */

import type { Expander } from "../expand/expander.ts";
import type { Input } from "../expand/input.ts";
import { makeCommand, Role } from "../state/meaning.ts";
import type { State } from "../state/state.ts";
import { Cat, categoryOf, codeOf, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { admits, privateToken } from "./dialect.ts";
import { Dialect } from "./later.ts";

/** By how many loops they look outwards. */
const ITERATORS = "IPG";
const CHARACTERS: Readonly<Record<string, Token>> = {
  H: Tok.Other + 35,
  S: Tok.Space,
  T: Tok.Other + 9,
  L: Tok.Other + 10,
  R: Tok.Other + 13,
  X: Tok.Other + 92,
};

export const ESCAPE = makeCommand("parameter escape", Role.Expandable, {
  describe: (_, code) => `#${String.fromCharCode(code)}`,
  action: ({ expander: { input, state } }: { expander: Expander }, code: number) => {
    const letter = String.fromCharCode(code);
    if (letter in CHARACTERS) input.back(CHARACTERS[letter]);
    else input.pushInteger(state.later.loops.at(-1 - ITERATORS.indexOf(letter))?.iterator ?? 0);
  },
});

/** The token for `#` and this letter, or `Tok.None` if they are no escape. */
export function escapeToken(
  state: State,
  token: Token,
  isAllowed = ITERATORS + Object.keys(CHARACTERS).join(""),
): Token {
  if (categoryOf(token) !== Cat.Letter) return Tok.None;
  const letter = String.fromCodePoint(codeOf(token));
  if (!isAllowed.includes(letter) || !admits(state)) return Tok.None;
  return privateToken(state, `#${letter}`, ESCAPE, codeOf(token));
}

/** A `#` has reached the main loop. If it begins an escape, puts that in the input. */
export function beginsEscape(state: State, input: Input): boolean {
  if (state.later.dialect < Dialect.Mixed) return false;
  const next = input.next();
  const escaped = escapeToken(state, next);
  input.back(escaped || next);
  return escaped !== Tok.None;
}

/** A loop's body is no macro's, and yet it has the iterators. */
export function withIterators(state: State, body: TokenList): TokenList {
  const tokens: Token[] = [];
  for (let at = 0; at < body.length; at++) {
    if (categoryOf(body[at]) !== Cat.Parameter || at + 1 === body.length) {
      tokens.push(body[at]);
      continue;
    }
    const iterator = escapeToken(state, body[at + 1], ITERATORS);
    tokens.push(...(iterator === Tok.None ? [body[at], body[at + 1]] : [iterator]));
    at++;
  }
  return tokens;
}
