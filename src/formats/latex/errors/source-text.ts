/** Reads LaTeX source as its author sees it, without running it. Indices are those of the string. */
import type { Span } from "../../../base/diagnostics/diagnostic.ts";

export interface SourceText {
  readonly name: string;
  readonly text: string;
}

export const PACKAGE_FILE = /\.(sty|cls|clo|def|cfg|fd|ldf|[bcl]bx|code\.tex)$/;

const UNREAD = /\\begin\{(verbatim\*?|lstlisting|minted|comment)\}[\s\S]*?(?=\\end\{\1\})|\\[\s\S]|%.*/g;

/** Spaces take the place of comments and verbatim text, so every index stays as it is. */
export function withoutComments(text: string): string {
  return text.replace(UNREAD, (piece: string, environment?: string) => {
    if (piece[0] === "\\" && environment === undefined) return piece;
    const kept = environment === undefined ? 0 : `\\begin{${environment}}`.length;
    return piece.slice(0, kept) + piece.slice(kept).replace(/[^\r\n]/g, " ");
  });
}

export function spanAt({ name, text }: SourceText, index: number, length?: number): Span {
  const [line, head] = lastLineOf(text.slice(0, index));
  const tail = /.*/.exec(text.slice(index))?.[0] ?? "";
  const marked =
    length === undefined ? /^\\(?:(?:begin|end)\{[^{}]*\}|[\p{L}@]+|.)/u.exec(tail)?.[0] : tail.slice(0, length);
  const width = [...(marked ?? "")].length;
  return { file: name, line, column: [...head].length + 1, length: width || 1, text: head + tail };
}

/** Its number and its text. A pass can have hundreds of warnings, so the usual case makes no strings. */
function lastLineOf(given: string): [number, string] {
  const text = given.includes("\r") ? given.replace(/\r\n?/g, "\n") : given;
  let [line, start] = [1, 0];
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
    line++;
    start = end + 1;
  }
  return [line, text.slice(start)];
}

const CLOSERS: Readonly<Record<string, string>> = { "{": "}", "[": "]", "<": ">" };

/** The index after the star or the bracketed argument that comes next; -1 if none does, or it is not closed. */
export function afterArgument(text: string, from: number): number {
  let at = from;
  while (/\s/.test(text.charAt(at))) at++;
  if (text[at] === "*") return at + 1;
  const closer = CLOSERS[text[at]];
  if (closer === undefined) return -1;
  for (let depth = text[at++] === "{" ? 1 : 0; at < text.length && depth >= 0; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "{") depth++;
    else if (text[at] === "}") depth--;
    if (text[at] === closer && depth === 0 && text[at - 1] !== "\\") return at + 1;
    if (closer === "}" && depth === 0) return at + 1;
  }
  return -1;
}

export interface Environment {
  readonly name: string;
  /** The index of its `\begin`. */
  readonly at: number;
}

const BEGIN_OR_END = /\\(begin|end)\s*\{([^{}]*)\}|\\\\/g;

/** Those that have begun before `index` and not ended, innermost first. */
export function environmentsAt(text: string, index: number): Environment[] {
  const open: Environment[] = [];
  for (const { 1: word, 2: name, index: at } of text.slice(0, index).matchAll(BEGIN_OR_END)) {
    // Definitions in the preamble may begin what others end.
    if (word === "begin" && name === "document") open.length = 0;
    if (word === "begin") open.unshift({ name, at });
    else if (word === "end") open.splice(0, open.findIndex((each) => each.name === name) + 1);
  }
  return open;
}

/** The index of the `\end` that belongs to an environment, or -1. */
export function endOf(text: string, { name, at }: Environment): number {
  let depth = 0;
  for (const match of text.slice(at).matchAll(BEGIN_OR_END)) {
    if (match[2] !== name) continue;
    depth += match[1] === "begin" ? 1 : -1;
    if (depth === 0) return at + match.index;
  }
  return -1;
}

/** The first `\end` after `index` that ends nothing begun since, with its own index. */
export function nextEnd(text: string, index: number): Environment | undefined {
  let depth = 0;
  for (const { 1: word, 2: name, index: offset } of text.slice(index).matchAll(BEGIN_OR_END)) {
    if (word === "begin") depth++;
    else if (word === "end" && depth-- === 0) return { name, at: index + offset };
  }
  return undefined;
}

export function literally(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

/** A command that is running, and the text that waits to be read after it. */
export interface Clue {
  readonly name: string;
  readonly following: () => string;
}

/** So many characters in a row do not agree by chance. */
const CONVINCING = 4;
const MOST_ARGUMENTS = 10;

/**
 * Tokens that a macro has taken as its argument, such as the body of a beamer frame, have no places. But a running
 * command can be found again in `text`, by what follows it. Gives the index of the first clue that is found, or -1.
 */
export function findRunning(text: string, clues: readonly Clue[]): number {
  const written = new Map<string, number[]>();
  for (const { 0: name, index } of text.matchAll(/\\(?:[a-zA-Z@]+|[\s\S])|[$&#^_}]|[^\0-\x7f]/gu)) {
    if (index > 0)
      written
        .set(name, written.get(name) ?? [])
        .get(name)
        ?.push(index);
  }
  for (const { name, following } of clues) {
    const candidates = written.get(name);
    if (candidates === undefined) continue;
    const expected = following().replace(/\\par\b|\s/g, "");
    let [best, bestScore] = [-1, 0];
    for (const index of candidates) {
      let stop = index + name.length;
      for (let count = 0; stop >= 0 && count < MOST_ARGUMENTS; count++, stop = afterArgument(text, stop)) {
        const score = agreement(text, stop, expected);
        if (score > bestScore) [best, bestScore] = [index, score];
      }
    }
    if (best >= 0) return best;
  }
  return -1;
}

/** What a package adds after an argument is not in the source, so to agree up to an argument's end counts too. */
function agreement(text: string, from: number, expected: string): number {
  let [at, count] = [from, 0];
  for (; ; at++) {
    if (/\s/.test(text.charAt(at))) continue;
    if (text.startsWith("\\end", at) && !expected.startsWith("\\end{", count)) return count + 1;
    if (at >= text.length || text[at] !== expected[count]) break;
    count++;
  }
  return count >= CONVINCING || text[at] === "}" ? count + 1 : 0;
}
