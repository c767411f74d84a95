/** Reading ConTeXt's kinds of argument: brackets, comma lists and the bodies of environments. */
import { keptAsPart } from "../../../base/stateful.ts";
import type { Tex } from "../../../engine/tex.ts";
import { Braces, Scanning } from "../../../language/expand/input.ts";
import { expandTokens } from "../../../language/expand/token-lists.ts";
import { Quantity } from "../../../language/state/meaning.ts";
import { Frozen, Tok, type Token, type TokenList } from "../../../language/syntax/tokens.ts";
import { command, doc, expandable, family, reading, test } from "../../../primitives/declare.ts";

const enum Mark {
  Comma = Tok.Other + 44,
  Open = Tok.Other + 91,
  Close = Tok.Other + 93,
}

export function braced(tokens: TokenList): Token[] {
  return [Tok.LeftBrace, ...tokens, Tok.RightBrace];
}

export function isWord(tokens: TokenList): boolean {
  return tokens.every((token) => token < Tok.Name);
}

/** Stored tokens as text, fully expanded. */
export function expandedText({ scan, print }: Tex, tokens: TokenList): string {
  return print.list(isWord(tokens) ? tokens : expandTokens(scan, tokens));
}

/** A macro's kind of argument, one token or a group, as text after expansion. */
export function scanName(tex: Tex): string {
  const { input, scan, state } = tex;
  let token = input.next();
  while (token === Tok.Space) token = input.next();
  if (token >= Tok.EndGroup) {
    const macro = token < Tok.Name ? null : state.meaningOf(token).macro;
    return expandedText(tex, macro?.parameters.length === 0 ? macro.body : [token]);
  }
  input.back(token);
  return scan.string();
}

function nesting(token: Token): number {
  if (token < Tok.BraceLimit) return token < Tok.EndGroup ? 1 : -1;
  return 0;
}

/** Splits at each `separator` outside braces and brackets. */
export function split(tokens: TokenList, separator: Token, limit = Number.POSITIVE_INFINITY): TokenList[] {
  const parts: TokenList[] = [];
  let start = 0;
  let braces = 0;
  let brackets = 0;
  for (let i = 0; i < tokens.length && parts.length + 1 < limit; i++) {
    const token = tokens[i];
    braces += nesting(token);
    if (braces > 0) continue;
    if (token === Mark.Open) brackets++;
    else if (token === Mark.Close && brackets > 0) brackets--;
    else if (token === separator && brackets === 0) {
      parts.push(tokens.slice(start, i));
      start = i + 1;
    }
  }
  return [...parts, tokens.slice(start)];
}

export function trimmed(tokens: TokenList): TokenList {
  const matters = (token: Token): boolean => token !== Tok.Space && token !== Frozen.Par;
  return tokens.slice(Math.max(0, tokens.findIndex(matters)), tokens.findLastIndex(matters) + 1);
}

/** Without the spaces around it, and without braces that enclose all of it. */
export function unwrapped(spaced: TokenList): TokenList {
  const tokens = trimmed(spaced);
  let depth = 0;
  const close = tokens.findIndex((token) => {
    depth += nesting(token);
    return depth === 0;
  });
  return close > 0 && close === tokens.length - 1 ? tokens.slice(1, -1) : tokens;
}

/** The items of a comma list that are not empty. */
export function listItems(tokens: TokenList): TokenList[] {
  return split(tokens, Mark.Comma).filter((item) => trimmed(item).length > 0);
}

/** The items as \processcommalist gives them: only leading spaces go, and an empty item at the very end. */
function literalItems(tokens: TokenList): TokenList[] {
  const items = split(tokens, Mark.Comma).map((item) => {
    const start = item.findIndex((token) => token !== Tok.Space);
    return start < 0 ? [] : item.slice(start);
  });
  if (items.at(-1)?.length === 0) items.pop();
  return items.map((item) => (item.at(-1) === Tok.Space ? item : unwrapped(item)));
}

/** Runs `read` where an alignment's `&` and `\cr` are ordinary tokens. */
export function outsideCell<T>({ input }: Tex, read: () => T): T {
  const { braces } = input;
  input.braces = Braces.OutsideCell;
  const result = read();
  input.braces = braces;
  return result;
}

/** The tokens up to the `close` that matches an `open` already read; null if the input ends first. */
function scanUntil(tex: Tex, open: Token, close: Token, owner: Token): Token[] | null {
  const { input, report, print } = tex;
  const { scanning, scanningFor, scanningFrom } = input;
  const { place } = tex;
  Object.assign(input, { scanning: Scanning.Argument, scanningFor: owner, scanningFrom: place });
  let tokens: Token[] | null = [];
  for (let braces = 0, depth = 1; ; ) {
    const token = input.next();
    braces += nesting(token);
    if (braces < 0) {
      input.back(token);
      report.error("runaway-argument", `a } comes before the ${print.name(close)} of ${print.name(owner)}`, { place });
    }
    if (braces < 0 || token === Frozen.Abort) tokens = null;
    else if (braces === 0) depth += token === open ? 1 : token === close ? -1 : 0;
    if (tokens === null || depth === 0) break;
    tokens.push(token);
  }
  Object.assign(input, { scanning, scanningFor, scanningFrom });
  return tokens;
}

class Brackets {
  static {
    keptAsPart(Brackets);
  }

  given = 0;
}

/** No text begins with a bracket straight after one of these, so one more is an argument that the subset lacks. */
const SETS_UP = /^(setup|define|use|startplace|externalfigure)/;

function dropSurplus(tex: Tex, owner: Token): void {
  const { input, print, report } = tex;
  outsideCell(tex, () => {
    while (input.lookAhead() === Mark.Open) {
      input.next();
      const surplus = trimmed(scanUntil(tex, Mark.Open, Mark.Close, owner) ?? []);
      const what = `the further argument [${print.list(surplus)}] of ${print.name(owner)}`;
      if (surplus.length > 0)
        report.warn("context-subset", `${what} is outside lltex's ConTeXt subset, and is ignored`);
    }
  });
}

function readBrackets(tex: Tex): void {
  const { input, state, place } = tex;
  const { calls } = input;
  const count = input.next() - Tok.Zero;
  const macro = input.next();
  const owner = state.names.named(state.names.text(macro).replace("[]", ""));
  const groups: TokenList[] = [];
  outsideCell(tex, () => {
    while (groups.length < count) {
      let token = input.nextEvenOuter();
      const spaced = token === Tok.Space;
      while (token === Tok.Space) token = input.nextEvenOuter();
      if (token !== Mark.Open) {
        input.back(token);
        if (spaced) input.back(Tok.Space);
        if (spaced && calls.top === calls.root) {
          // The search may have gone on to the next line, where what the command does is not at fault.
          calls.callSite = place;
          calls.enter(owner, 0, input.top);
          calls.resume(calls.top, input.top);
        }
        return;
      }
      const group = scanUntil(tex, Mark.Open, Mark.Close, owner) ?? [];
      groups.push(group.includes(Tok.Equals) ? group : trimmed(group));
    }
  });
  if (groups.length === count && SETS_UP.test(state.names.text(owner))) dropSurplus(tex, owner);
  tex.part(Brackets).given = groups.length;
  while (groups.length < count) groups.push([]);
  input.push([macro, ...groups.flatMap(braced)]);
}

function readBody(tex: Tex): void {
  const { input, state } = tex;
  const start = state.names.named(scanName(tex));
  const stop = state.names.named(scanName(tex));
  const macro = input.next();
  input.push([macro, ...braced(outsideCell(tex, () => scanUntil(tex, start, stop, start)) ?? [])]);
}

function forEach({ input, scan }: Tex, items: readonly TokenList[]): void {
  const first = input.next();
  if (first < Tok.EndGroup) input.back(first);
  const handler = first < Tok.EndGroup ? scan.text() : [first];
  input.push(items.flatMap((item) => [...handler, ...braced(item)]));
}

function scanExpandedList({ input, scan }: Tex): TokenList {
  const token = input.next();
  if (token >= Tok.EndGroup) return expandTokens(scan, [token]);
  input.back(token);
  return scan.expandedText();
}

function isInList(tex: Tex): boolean {
  const item = scanName(tex).trim();
  const list = scanName(tex).split(",");
  return item !== "" && list.some((other) => other.trim() === item);
}

export const argumentCommands = family("lltex", {
  "ctx@args": command(
    doc`<digit> <macro> :: Reads up to that many arguments in brackets, and passes them to the macro in braces.`,
    readBrackets,
  ),
  "ctx@given": reading("How many brackets were last found.", Quantity.Integer, (tex) => tex.part(Brackets).given),
  "ctx@until": command(doc`{<start>} {<stop>} <macro> :: Passes the body of an environment to the macro.`, readBody),
  "ctx@each": expandable(doc`{<list>} {<handler>} :: Expands a comma list and hands on each item.`, (tex) =>
    forEach(tex, listItems(scanExpandedList(tex)).map(unwrapped)),
  ),
  "ctx@eachraw": expandable(doc`{<list>} {<handler>} :: The same without expanding the list.`, (tex) =>
    forEach(tex, listItems(tex.scan.text()).map(unwrapped)),
  ),
  "ctx@eachitem": expandable(doc`{<list>} {<handler>} :: The same with empty items and final spaces.`, (tex) =>
    forEach(tex, literalItems(tex.scan.text())),
  ),
  "ctx@item": expandable(doc`{<list>} {<number>} :: Gives one item, counted from 1.`, ({ input, scan }) => {
    const items = split(scan.text(), Mark.Comma);
    input.push([...scan.text(), Tok.Space]);
    input.push(unwrapped(items[scan.integer() - 1] ?? []));
  }),
  "ifctx@within": test(doc`{<text>} {<text>} :: Whether the first is part of the second.`, 0, (tex) => {
    const part = scanName(tex);
    return scanName(tex).includes(part);
  }),
  "ifctx@in": test(doc`{<item>} {<list>} :: Whether the item is in the comma list.`, 0, isInList),
});
