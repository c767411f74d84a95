/** Reads the input as it was typed. Text that is already tokens, as in a macro's argument, is spelled out again. */

import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import type { Position, Source } from "../../../base/diagnostics/sources.ts";
import type { Tex } from "../../../engine/tex.ts";
import { Dialect } from "../../../language/later/later.ts";
import { Lexer } from "../../../language/syntax/lexer.ts";
import { Frozen, Tok, type Token } from "../../../language/syntax/tokens.ts";

export interface RawText {
  readonly text: string;
  /** The lines of a file between which it was read, so that errors in them can be placed when they are run. */
  readonly origin?: { readonly source: Source; readonly after: Position; readonly before: Position };
}

export class RawReader {
  private ahead: string | null = null;
  private afterControlWord = false;

  constructor(
    private readonly tex: Tex,
    /** Says what is missing if the input ends. */
    private readonly unclosed: string,
  ) {}

  /** A character, or all of a control sequence that is already a token. */
  next(): string {
    const { ahead } = this;
    this.ahead = null;
    if (ahead !== null) return ahead;
    const { input } = this.tex;
    const { lexer } = input.level;
    if (input.top > input.floor) return this.spell(input.next());
    const code = lexer?.nextRaw() ?? -1;
    if (code < 0) throw this.neverClosed();
    return String.fromCodePoint(code);
  }

  neverClosed(): Problem {
    return new Problem("runaway-verbatim", this.unclosed);
  }

  /** Passes over any of `blanks`, and then reads `[...]` if that comes next. */
  options(blanks: string): Token[] {
    const first = this.nextAfter(blanks);
    if (first === "[") return tokenize(this.tex, this.balanced("[", "]"));
    this.ahead = first;
    return [];
  }

  nextAfter(blanks: string): string {
    let char = this.next();
    while (blanks.includes(char)) char = this.next();
    return char;
  }

  /** The text up to the `close` that matches an `open` already read. It may not hold an empty line. */
  balanced(open: string, close: string): string {
    let text = "";
    for (let depth = 1; ; ) {
      const char = this.next();
      const mark = char.trimStart();
      depth += mark === close ? -1 : mark === open ? 1 : 0;
      if (depth === 0) return text;
      if (char === "\n" && text.endsWith("\n")) throw this.neverClosed();
      text += char;
    }
  }

  /** The lines up to the `\stop` that matches a `\start` already read, without empty first and last ones. */
  block(start: string, stop: string): RawText {
    const { input } = this.tex;
    const { lexer, source } = input.level;
    const isInFile = input.top === input.floor && lexer !== null && source !== null;
    const after = lexer?.positionOf(0) ?? 0;
    const text = this.upTo(`\\${start}`, `\\${stop}`);
    const lines = /^[ \t]*\n(?:(.*)\n)?[ \t]*$/s.exec(text);
    if (lines === null) return { text: text.replace(/^[ \t]*\n?|\n?[ \t]*$/g, "") };
    return { text: lines[1] ?? "", origin: isInFile ? { source, after, before: lexer.positionOf(0) } : undefined };
  }

  private upTo(start: string, stop: string): string {
    let text = "";
    let command = "";
    for (let depth = 1; ; ) {
      const piece = this.next();
      text += piece;
      command = /^ ?\\/.test(piece) ? piece.trimStart() : command && /^[a-z]$/i.test(piece) ? command + piece : "";
      if ((command !== start && command !== stop) || (piece.length === 1 && this.letterFollows())) continue;
      depth += command === start ? 1 : -1;
      if (depth === 0) return text.slice(0, -stop.length);
    }
  }

  private letterFollows(): boolean {
    const lexer = this.tex.input.level.lexer as Lexer;
    return lexer.cursor < lexer.length && /[a-z]/i.test(String.fromCodePoint(lexer.line[lexer.cursor]));
  }

  /**
   * The space after a control word is lost when it is read. It is put back where one was probably typed, or as today's
   * ConTeXt does: before any character but a brace.
   */
  private spell(token: Token): string {
    const text = token === Frozen.Par ? "\n\n" : this.tex.print.name(token);
    const needsSpace = this.tex.state.later.dialect === Dialect.Current ? /^[^\\{}\s]/ : /^[\p{L}\d\\]/u;
    const spaced = this.afterControlWord && needsSpace.test(text);
    this.afterControlWord = token >= Tok.Name && /^\\\p{L}/u.test(text);
    return spaced ? ` ${text}` : text;
  }
}

export function tokenize({ state }: Tex, text: string): Token[] {
  const lexer = new Lexer(state, text.replaceAll("\n", " "));
  const tokens: Token[] = [];
  lexer.loadLine();
  lexer.length = Math.min(lexer.length, [...text.trimEnd()].length);
  for (let token = lexer.next(); token !== Tok.None; token = lexer.next()) tokens.push(token);
  return tokens;
}
