/**
 * A token is one integer: `category << 21 | code point` for a character, `Tok.Name + index` for a control sequence or
 * an active character. In a macro's body, -1 to -15 stand for its arguments.
 */
export type Token = number;
export type TokenList = readonly Token[];

export const enum Cat {
  Escape,
  BeginGroup,
  EndGroup,
  MathShift,
  AlignTab,
  EndLine,
  Parameter,
  Superscript,
  Subscript,
  Ignored,
  Space,
  Letter,
  Other,
  Active,
  Comment,
  Invalid,
}

/** A category's entry plus a code point is a token: `Tok.Other + 43` is a plus sign. */
export const enum Tok {
  None = 0,
  CategoryShift = 21,
  CodeMask = 0x1fffff,
  BeginGroup = Cat.BeginGroup << CategoryShift,
  EndGroup = Cat.EndGroup << CategoryShift,
  /** Tokens below this are braces, or on the input stack seals. */
  BraceLimit = Cat.MathShift << CategoryShift,
  /** Characters from here up to `Name` mean nothing to the input itself: they are no braces and end no cell. */
  Plain = Cat.Superscript << CategoryShift,
  Letter = Cat.Letter << CategoryShift,
  Other = Cat.Other << CategoryShift,
  /** Marks a parameter in a macro's parameter text; active characters never need this range. */
  Match = Cat.Active << CategoryShift,
  /** Plus its character, `#*` or the like in a parameter text. Comments never need this range. */
  Specifier = Cat.Comment << CategoryShift,
  Name = 1 << 25,
  /** Added by `\noexpand`, and gone once the token is read. */
  Held = 1 << 29,
  WithoutHeld = Held - 1,

  Space = (Cat.Space << CategoryShift) + 32,
  LeftBrace = BeginGroup + 123,
  RightBrace = EndGroup + 125,
  Zero = Other + 48,
  Plus = Other + 43,
  Minus = Other + 45,
  Equals = Other + 61,
}

// The bundler inlines an enum only if it can compute it from the same file, so these two are here.

/** What can come before the digits of a constant. */
export const enum Sign {
  Octal = Tok.Other + 39,
  Hexadecimal = Tok.Other + 34,
  Character = Tok.Other + 96,
}

/** The punctuation of expressions. */
export const enum Operator {
  None = 0,
  Open = Tok.Other + 40,
  Close,
  Times,
  Plus,
  Minus = Tok.Other + 45,
  Over = Tok.Other + 47,
  Colon = Tok.Other + 58,
  Remainder,
}

/** Tokens that the engine itself inserts. No document can name them, and so none can redefine them. */
export const enum Frozen {
  Relax = Tok.Name + 256,
  Fi,
  EndGroup,
  Right,
  Cr,
  EndTemplate,
  EndWrite,
  End,
  /** Ends the search for a macro's argument after an error. */
  Abort,
  /** Takes the definition when a control sequence is missing. */
  Inaccessible,
  /** The ordinary `\par`, which is not frozen but has a fixed number too. */
  Par,
}

export const NO_TOKENS: TokenList = [];

export function charToken(category: Cat, code: number): Token {
  return (category << Tok.CategoryShift) | code;
}

/** 16 or more for a control sequence. */
export function categoryOf(token: Token): Cat {
  return token >> Tok.CategoryShift;
}

/** Whether a token stands for the page of a LaTeX label: see `state/seals.ts`. No character has its category. */
export function isSeal(token: Token): boolean {
  return token > Tok.None && token < Tok.BeginGroup;
}

export function codeOf(token: Token): number {
  return token & Tok.CodeMask;
}

/** Whether a token of a parameter text stands for an argument that the body can refer to. */
export function isNumbered(token: Token): boolean {
  if (token < Tok.Specifier) return token >= Tok.Match;
  return token < Tok.Name && "0+/=^_".includes(String.fromCharCode(codeOf(token)));
}

/** The character after the `#` of a parameter. */
export function parameterDigit(number: number): string {
  return number.toString(16).toUpperCase();
}

/** Text as `\string` gives it: spaces, and other characters. */
export function textTokens(text: string): Token[] {
  const tokens = new Array<Token>(text.length);
  let count = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i) as number;
    if (code > 0xffff) i++;
    tokens[count++] = code === 32 ? Tok.Space : Tok.Other + code;
  }
  if (count < text.length) tokens.length = count;
  return tokens;
}

export function sameTokens(a: TokenList, b: TokenList): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
