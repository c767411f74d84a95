import type { GlueSpec } from "../../base/glue.ts";
import type { Scaled } from "../../base/scaled.ts";
import { keptAsPart } from "../../base/stateful.ts";
import type { Font } from "../../layout/fonts/font.ts";
import { checkOverload } from "../later/overload.ts";
import { HELD, type Meaning, Quantity, Role, type Value } from "../state/meaning.ts";
import type { State } from "../state/state.ts";
import { Cat, categoryOf, codeOf, Frozen, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { scanDimension, scanGlue } from "./dimensions.ts";
import type { Expander } from "./expander.ts";
import type { Input } from "./input.ts";
import { scanInteger } from "./integers.ts";
import type { Details } from "./reporter.ts";
import { scanText } from "./token-lists.ts";

/** The bit that makes an ASCII capital a small letter. */
const LOWER_CASE = 32;

/** Reads the pieces of TeX's grammar from the input: keywords, numbers, dimensions, glue, token lists and names. */
export class Scanner {
  static {
    keptAsPart(Scanner, { transient: ["valid"] });
  }

  readonly input: Input;
  readonly state: State;
  /** While `isValid` runs: whether the scanner has had nothing to complain of. Otherwise null. */
  private valid: boolean | null = null;

  constructor(readonly expander: Expander) {
    this.input = expander.input;
    this.state = expander.state;
  }

  /** The next unexpandable token that is no space. */
  nonBlank(): Token {
    // Small enough to be inlined.
    const { input } = this;
    const token = input.peek();
    if (token < Tok.Letter || token >= Tok.Name) return this.nonBlankByExpanding();
    input.top--;
    return token;
  }

  private nonBlankByExpanding(): Token {
    for (;;) {
      const token = this.expander.nextByExpanding();
      if ((token >= Tok.Letter && token < Tok.Name) || !this.isSpace(token)) return token;
    }
  }

  /** The next unexpandable token that is neither a space nor `\relax`. */
  nonRelax(): Token {
    for (;;) {
      const token = this.nonBlank();
      if (token < Tok.Name || this.state.commandOf(token).role !== Role.Relax) return token;
    }
  }

  /** Whether a token is a space, or was `\let` to one. */
  isSpace(token: Token): boolean {
    return this.state.categoryOf(token) === Cat.Space;
  }

  /**
   * Whether `\noexpand` kept this token from expanding. TeX often reads a token, puts it back and reads it again, and
   * then it does expand; where the scanners here read only once, they must ask.
   */
  wasHeld(token: Token): boolean {
    return token >= Tok.Name && this.state.commandOf(token) === HELD;
  }

  optionalSpace(): void {
    const token = this.expander.next();
    if (!this.isSpace(token)) this.input.back(token);
  }

  optionalEquals(): void {
    const token = this.nonBlank();
    if (token !== Tok.Equals) this.input.back(token);
  }

  /** Reads `word`, given in lower case, if it comes next in either case. */
  keyword(word: string): boolean {
    const first = this.nonBlank();
    if (spells(first, word.charCodeAt(0))) return this.restOfKeyword(word, first);
    this.input.back(first);
    return false;
  }

  /** Reads the first of `words` that comes next, and gives it. */
  oneOf<Word extends string>(words: readonly Word[]): Word | null {
    let first = this.nonBlank();
    if (this.wasHeld(first)) {
      this.input.back(first);
      first = this.nonBlank();
    }
    for (let i = 0; i < words.length && first < Tok.Name; i++) {
      const word = words[i];
      if (!spells(first, word.charCodeAt(0))) continue;
      if (this.restOfKeyword(word, first)) return word;
      first = this.expander.next();
    }
    this.input.back(first);
    return null;
  }

  /** Reads the `{`, explicit or not, that the current command needs. */
  leftBrace(): void {
    const token = this.nonRelax();
    if (this.state.categoryOf(token) === Cat.BeginGroup) return;
    this.input.back(token);
    this.input.braces++;
    this.expander.report.error("missing-brace", `${this.asker()} needs a { here, not ${this.quote(token)}`);
  }

  integer(): number {
    return scanInteger(this);
  }

  /** An integer from 0 to `max`; `what` names it in the error. */
  bounded(max: number, what: string): number {
    const value = scanInteger(this);
    if (value >= 0 && value <= max) return value;
    this.expander.report.error("out-of-range", `${value} is no ${what}`, { hints: [`it must be from 0 to ${max}`] });
    return 0;
  }

  register(): number {
    return this.bounded(65535, "register number");
  }

  characterCode(): number {
    return this.bounded(0x10ffff, "character code");
  }

  dimension(): Scaled {
    return scanDimension(this, false);
  }

  /** A length in math units, where 65536 is 1mu. */
  muDimension(): Scaled {
    return scanDimension(this, true);
  }

  glue(): GlueSpec {
    return scanGlue(this, false);
  }

  muGlue(): GlueSpec {
    return scanGlue(this, true);
  }

  /** A font's name, `\font`, or `\textfont` and its kin. */
  font(): Font {
    const token = this.nonBlank();
    const meaning = this.state.commandOf(token);
    if (meaning.command.quantity === Quantity.Font) return this.read(meaning) as Font;
    this.input.back(token);
    this.expander.report.error("missing-font", `${this.asker()} needs a font here, not ${this.quote(token)}`, {
      hints: ["give a name that \\font has defined, or \\font itself for the current one"],
    });
    return this.state.mathFonts.initial;
  }

  /** The text between braces, as it stands. */
  text(): TokenList {
    return scanText(this, false);
  }

  /** The text between braces, expanded as by `\edef`. */
  expandedText(): TokenList {
    return scanText(this, true);
  }

  /** The text between braces, or the contents of a token register. */
  tokenList(expands = false): TokenList {
    const token = this.nonRelax();
    const meaning = this.state.commandOf(token);
    if (meaning.command.quantity === Quantity.Tokens) return this.read(meaning) as TokenList;
    this.input.back(token);
    return scanText(this, expands);
  }

  /** The characters of `expandedText`. */
  string(): string {
    return this.expander.print.list(scanText(this, true));
  }

  /** The control sequence that the current command is to define. */
  definable(): Token {
    let token = this.input.next();
    while (token === Tok.Space) token = this.input.next();
    if (token >= Tok.Name && (token < Frozen.Relax || token >= Frozen.Inaccessible)) {
      if (this.state.later.isWatchful) checkOverload(this, token);
      return token;
    }
    if (token < Tok.Name) this.input.back(token);
    this.expander.report.error("missing-name", `${this.asker()} needs a control sequence, not ${this.quote(token)}`, {
      hints: ["a name begins with a backslash"],
    });
    return Frozen.Inaccessible;
  }

  /** A name in braces, or up to a space or a command. Quotes protect spaces, and are dropped. */
  fileName(): string {
    let token = this.nonRelax();
    if (categoryOf(token) === Cat.BeginGroup) {
      this.input.back(token);
      return this.string().replaceAll('"', "");
    }
    let name = "";
    for (let quoted = false; ; token = this.expander.next()) {
      const char = this.state.characterOf(token);
      if (this.state.names.isLiteral(char)) {
        name += this.state.names.text(char);
        continue;
      }
      if (char >= Tok.Name) {
        this.input.back(token);
        return name;
      }
      const code = codeOf(char);
      if (code === 32 && (!quoted || this.input.atLineEnd)) return name;
      if (code === 34) quoted = !quoted;
      else name += String.fromCodePoint(code);
    }
  }

  /** The value of a command that has one. */
  read({ command, value }: Meaning): Value {
    return (command.read as NonNullable<typeof command.read>)(this.expander.job, value);
  }

  quantityOf({ command }: Meaning): Quantity {
    return command.quantityNow === null ? command.quantity : command.quantityNow(this.expander.job);
  }

  /** Runs `scan` with the complaints about numbers and units silenced, and says whether there was none. */
  isValid(scan: () => void): boolean {
    const outer = this.valid;
    this.valid = true;
    scan();
    const { valid } = this;
    this.valid = outer;
    return valid;
  }

  /** Reports a malformed number or dimension, unless `isValid` is asking. */
  complain(code: string, message: string, details?: Details): void {
    if (this.valid === null) this.expander.report.error(code, message, details);
    else this.valid = false;
  }

  /** The name of the command for which something is being scanned. */
  asker(): string {
    return this.expander.print.name(this.expander.current);
  }

  /** A token as a message mentions it. */
  quote(token: Token): string {
    if (token === this.state.parToken) return "the end of the paragraph";
    if (token === Tok.Space) return "a space";
    const name = this.expander.print.name(token);
    return token < Tok.Name ? `"${name}"` : name;
  }

  private restOfKeyword(word: string, first: Token): boolean {
    const { buffer } = this.expander;
    const start = buffer.length;
    buffer.add(first);
    for (let i = 1; i < word.length; i++) {
      const token = this.expander.next();
      if (!spells(token, word.charCodeAt(i))) {
        this.input.back(token);
        while (buffer.length > start) this.input.back(buffer.tokens[--buffer.length]);
        return false;
      }
      buffer.add(token);
    }
    buffer.length = start;
    return true;
  }
}

/** Whether a token is the character `lower` or its capital, of any category. */
function spells(token: Token, lower: number): boolean {
  const code = token & Tok.CodeMask;
  return token < Tok.Name && (code === lower || code === lower - LOWER_CASE);
}
