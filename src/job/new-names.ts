/**
 * Keeps the names that a bundled format has gained since the release from changing documents written before it.
 *
 * Each new name's meaning goes to a **twin**, a token that prints the same and that no document can spell. The format's
 * own macros use the twin, so a document may define the name as it likes. The name itself gets the twin's meaning under
 * a veil when a job starts, and whenever the format changes the twin (`State.define`).
 */

import type { Tex } from "../engine/tex.ts";
import { commandMeaning, Role } from "../language/state/meaning.ts";
import { Private } from "../language/syntax/names.ts";
import { Cat, categoryOf, codeOf, Tok, type Token, type TokenList } from "../language/syntax/tokens.ts";

const DEFINES_MACRO = /^[egxc]?def$/;
const DEFINES = /^g?let|^future(let|def)$|def$/;

/** Changes a job that has read a format and is about to be dumped. `released` is the text of released-names.txt. */
export function veilNewNames({ state }: Tex, released: string): void {
  const { names, meanings, later } = state;
  const old = new Set(released.replace(/^%.*/gm, "").split(/\s+/));
  const macros = new Set(meanings.values.flatMap(({ macro }) => macro ?? []));
  const texts = [...[...macros].map(({ body }) => body), ...state.tokenLists.values];
  const commandName = (token: Token): string => (token >= Tok.Name ? state.meaningOf(token).command.name : "");

  // These are found by the very token or by their spelling, so the format must go on using the name itself.
  const shared = new Set([later.argumentsEnd, ...[...macros].flatMap(({ parameters }) => parameters)]);
  const assigned = new Set<Token>();
  const words = new Set(texts.flatMap(wordsIn));
  for (const text of texts) {
    for (const [at, token] of text.entries()) {
      if (DEFINES.test(commandName(token))) assigned.add(text[at + 1]);
      if (!DEFINES_MACRO.test(commandName(token)) || !(text[at + 1] >= Tok.Name)) continue;
      for (let next = at + 2; next < text.length && !isBrace(text[next]); next++) shared.add(text[next]);
    }
  }

  const fresh: Token[] = [];
  const primitives: Token[] = [];
  for (let token = Tok.Name; token < Tok.Name + names.count; token++) {
    const name = names.text(token);
    if (names.isPrivate(token) || names.activeCode(token) >= 0 || old.has(name) || !/^\p{L}+$/u.test(name)) continue;
    const { role, macro, command, isVeiled } = state.meaningOf(token);
    if (words.has(name) && !isVeiled) shared.add(token);
    if (macro === null && command.name === name) {
      if (isVeiled && texts.some((text) => text.includes(token))) primitives.push(token);
    } else if (role !== Role.Undefined || assigned.has(token)) fresh.push(token);
  }

  const twins = new Map(
    [...fresh, ...primitives].map((token) => [token, names.private(Private.Twin, names.text(token))]),
  );
  for (const [token, twin] of twins) {
    const meaning = state.meaningOf(token);
    state.define(twin, meaning.isVeiled ? commandMeaning(meaning.command, meaning.value) : meaning, true);
    state.define(token, meanings.initial, true);
  }
  later.twins = { first: twins.get(fresh[0]) ?? 0, names: fresh };
  for (const text of texts as Token[][]) {
    for (const [at, token] of text.entries()) if (!shared.has(token)) text[at] = twins.get(token) ?? token;
  }
}

function isBrace(token: Token): boolean {
  return token >= 0 && token < Tok.BraceLimit;
}

function wordsIn(text: TokenList): string[] {
  const isLetter = (token: Token): boolean => token > 0 && token < Tok.Match && categoryOf(token) === Cat.Letter;
  return text
    .map((token) => (isLetter(token) ? String.fromCodePoint(codeOf(token)) : " "))
    .join("")
    .split(/ +/);
}
