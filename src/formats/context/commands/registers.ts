/** Sorts the entries of a register, and merges them into rows. */
import type { Tex } from "../../../engine/tex.ts";
import { Tok, type Token, type TokenList, textTokens } from "../../../language/syntax/tokens.ts";
import { command, doc, family } from "../../../primitives/declare.ts";
import { braced, split, trimmed } from "./arguments.ts";

const PLUS = Tok.Other + 43;

interface Row {
  readonly text: TokenList;
  /** Without case or accents, and with numbers by their value; what is no letter sorts after all letters. */
  readonly key: string;
  readonly anchors: TokenList[];
  see: TokenList;
  readonly below: Map<string, Row>;
}

/** The contents of the groups that stand side by side in `tokens`. */
function groupsOf(tokens: TokenList): TokenList[] {
  const groups: TokenList[] = [];
  for (let at = 0, depth = 0, start = 0; at < tokens.length; at++) {
    if (tokens[at] < Tok.EndGroup && depth++ === 0) start = at + 1;
    else if (tokens[at] >= Tok.EndGroup && tokens[at] < Tok.BraceLimit && --depth === 0)
      groups.push(tokens.slice(start, at));
  }
  return groups;
}

function keyOf(text: string): string {
  const plain = text.normalize("NFD").replace(/[\p{M}\\{}]/gu, "");
  const byValue = plain.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
  return byValue.toLowerCase().replace(/^(?=\P{L})/u, "\uffff");
}

/** Each entry is four groups: a sort key, a text, what to see instead, and an anchor. */
function gather({ print }: Tex, groups: readonly TokenList[]): Map<string, Row> {
  const top = new Map<string, Row>();
  for (let at = 0; at + 3 < groups.length; at += 4) {
    const [keys, texts] = [groups[at], groups[at + 1]].map((tokens) => split(tokens, PLUS).map(trimmed));
    let rows = top;
    for (const [level, text] of texts.entries()) {
      const name = print.list(text);
      const key = keyOf(keys[level]?.length ? print.list(keys[level]) : name);
      const row: Row = rows.get(name) ?? { text, key, anchors: [], see: [], below: new Map() };
      rows.set(name, row);
      rows = row.below;
      if (level < texts.length - 1) continue;
      if (groups[at + 2].length > 0) row.see = groups[at + 2];
      else row.anchors.push(groups[at + 3]);
    }
  }
  return top;
}

function handOnSorted(tex: Tex): void {
  const top = gather(tex, groupsOf(tex.scan.text()));
  const [onLetter, onRow, onPage] = [0, 0, 0].map(() => tex.input.next());
  const pieces: Token[][] = [];
  let letter = "";
  const add = (rows: Map<string, Row>, level: number): void => {
    for (const row of [...rows.values()].sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))) {
      const first = /^\p{L}/u.exec(row.key)?.[0] ?? letter;
      if (level === 0 && first !== letter) {
        letter = first;
        pieces.push([onLetter, ...braced(textTokens(letter))]);
      }
      const pages = row.anchors.flatMap((anchor) => [onPage, ...braced(anchor)]);
      pieces.push([onRow, ...[textTokens(`${level}`), row.text, pages, row.see].flatMap(braced)]);
      add(row.below, level + 1);
    }
  };
  add(top, 0);
  tex.input.push(pieces.flat());
}

export const registerCommands = family("lltex", {
  "ctx@sorted": command(
    doc`{<entries>} <letter macro> <row macro> <page macro> :: Hands on a register's letters and rows in order.`,
    handOnSorted,
  ),
});
