import type { ReadingRules } from "./lexer.ts";
import {
  Cat,
  categoryOf,
  codeOf,
  isNumbered,
  isSeal,
  parameterDigit,
  Tok,
  type Token,
  type TokenList,
} from "./tokens.ts";

export interface PrintingRules extends ReadingRules {
  readonly escapeChar: number;
  sealedTokens(seal: Token): TokenList;
}

const CATEGORY_NAMES = [
  "",
  "begin-group character",
  "end-group character",
  "math shift character",
  "alignment tab character",
  "",
  "macro parameter character",
  "superscript character",
  "subscript character",
  "",
  "blank space",
  "the letter",
  "the character",
];

/** What `\meaning` says of a character token. */
export function describeCharacter(token: Token): string {
  return `${CATEGORY_NAMES[categoryOf(token)]} ${String.fromCodePoint(codeOf(token))}`;
}

/** Spells control characters with `^^`, as TeX does in files and on the terminal. Tabs and line feeds stay. */
export function withCarets(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are the point
  return text.replace(/[\0-\x08\x0c-\x1f\x7f]/g, (char) => `^^${String.fromCharCode(char.charCodeAt(0) ^ 64)}`);
}

/** Turns tokens back into text, by TeX's rules. */
export class TokenPrinter {
  constructor(private readonly rules: PrintingRules) {}

  /** `name` after the current `\escapechar`. */
  escaped(name: string): string {
    const code = this.rules.escapeChar;
    const isCharacter = code >= 0 && (code < 256 || (code <= 0x10ffff && !this.rules.readsBytes));
    return isCharacter ? String.fromCodePoint(code) + name : name;
  }

  /** One token as `\string` gives it. */
  string(token: Token): string {
    if (token < Tok.Name) return String.fromCodePoint(codeOf(token));
    const { names } = this.rules;
    const text = names.text(token);
    if (names.activeCode(token) >= 0) return text;
    // An escape such as #I stands for two tokens, of which the first is shown double.
    if (text.charCodeAt(0) === 35 && names.isPrivate(token)) return `#${text}`;
    return text === "" ? this.escaped("csname") + this.escaped("endcsname") : this.escaped(text);
  }

  /** One token for a message: a control sequence has a backslash, whatever `\escapechar` is. */
  name(token: Token): string {
    const { names } = this.rules;
    if (token < Tok.Name || names.activeCode(token) >= 0) return withCarets(this.string(token));
    if (names.isPrivate(token) && names.text(token)[0] === "#") return names.text(token);
    return `\\${withCarets(names.text(token)) || "csname\\endcsname"}`;
  }

  /** A list as `\detokenize` gives it. Printing stops, with `\ETC.`, once `limit` characters are passed. */
  list(tokens: TokenList, limit: number = Number.POSITIVE_INFINITY, parameterChar = "#"): string {
    let text = "";
    let parameters = 0;
    for (const token of tokens) {
      if (text.length >= limit) return text + this.escaped("ETC.");
      if (token < 0) text += parameterChar + parameterDigit(-token);
      else if (token >= Tok.Name) text += this.endsInSpace(token) ? `${this.string(token)} ` : this.string(token);
      else if (isSeal(token)) text += this.list(this.rules.sealedTokens(token));
      else {
        const char = String.fromCodePoint(codeOf(token));
        if (isNumbered(token)) parameters++;
        if (token >= Tok.Match) text += token < Tok.Specifier ? char + parameterDigit(parameters) : `#${char}`;
        else text += categoryOf(token) === Cat.Parameter ? char + char : char;
      }
    }
    return text;
  }

  /** As `list`, with the characters that came from a job's data spelt by `spell`. */
  withLiterals(tokens: TokenList, spell: (character: string) => string): string {
    const { names } = this.rules;
    let text = "";
    let start = 0;
    for (let i = 0; i < tokens.length; i++) {
      if (!names.isLiteral(tokens[i])) continue;
      text += this.list(tokens.slice(start, i)) + spell(names.text(tokens[i]));
      start = i + 1;
    }
    return text + this.list(start === 0 ? tokens : tokens.slice(start));
  }

  /** A macro's parameter text and body, joined by `->`. */
  definition(parameters: TokenList, body: TokenList): string {
    const last = parameters.findLast((token) => token >= Tok.Match && token < Tok.Specifier);
    const parameterChar = last === undefined ? "#" : String.fromCodePoint(codeOf(last));
    return `${this.list(parameters)}->${this.list(body, Number.POSITIVE_INFINITY, parameterChar)}`;
  }

  private endsInSpace(token: Token): boolean {
    const { names, catcodes } = this.rules;
    const code = names.singleCode(token);
    if (names.isPrivate(token) && names.text(token)[0] === "#") return false;
    return code < 0 || (catcodes.get(code) === Cat.Letter && names.activeCode(token) < 0);
  }
}
