/**
 * LaTeX keeps a label's page in one macro with its number, so each `\ref` reads it, only to drop it. A pass that moves
 * pages would make the next redo every reference. So the page is sealed: the macro holds one token in its place, and the
 * true macro is the meaning of a hidden name. That token can be passed on inside braces, or skipped. Whatever else meets
 * it reads the hidden name, and so only a part of a pass that looks at the page depends on it.
 */
import { Private } from "../syntax/names.ts";
import { isSeal, NO_TOKENS, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { Macro, type Meaning, macroMeaning, Prefix, Role } from "./meaning.ts";
import type { State } from "./state.ts";

/** What to define `name` as, globally, in place of `meaning`. */
export function sealingPage(state: State, name: Token, meaning: Meaning): Meaning {
  const { parameters, body, prefixes, source } = meaning.macro as Macro;
  if (parameters.length > 0 || body[0] !== Tok.LeftBrace || prefixes !== Prefix.None) return meaning;
  const label = state.names.text(name);
  const page = label.startsWith("r@") ? pageIn(body) : null;
  if (page === null) return meaning;
  const hidden = state.names.private(Private.Label, label);
  const seal = hidden - Tok.Name;
  // A copy of an earlier definition may still hold the seal.
  if (!isSeal(seal) || state.meaningOf(hidden).role !== Role.Undefined) return meaning;
  state.define(hidden, meaning, true);
  return macroMeaning(new Macro(NO_TOKENS, body.toSpliced(page[0], page[1] - page[0], seal), Prefix.Sealed, source));
}

/** The true meaning behind a sealed one. */
export function unsealed(state: State, { body }: Macro): Meaning {
  return state.meanings.get(body.find(isSeal) as Token);
}

/** The characters that a seal stands for. */
export function sealedTokens(state: State, seal: Token): TokenList {
  const { body } = state.meanings.get(seal).macro as Macro;
  return body.slice(...(pageIn(body) as [number, number]));
}

/** The contents of the second group, if they are characters that mean nothing in skipped text. */
function pageIn(body: TokenList): [start: number, end: number] | null {
  let at = 1;
  for (let depth = 1; depth > 0; at++) if (body[at] < Tok.BraceLimit) depth += body[at] < Tok.EndGroup ? 1 : -1;
  if (body[at++] !== Tok.LeftBrace) return null;
  let end = at;
  while (body[end] >= Tok.Letter && body[end] < Tok.Match) end++;
  return end > at && body[end] === Tok.RightBrace ? [at, end] : null;
}
