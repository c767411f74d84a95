import type { GlueSpec } from "../../base/glue.ts";
import { Fixed } from "../../base/scaled.ts";
import { laterNumber } from "../later/units.ts";
import { type Meaning, Quantity } from "../state/meaning.ts";
import { codeOf, Sign, Tok, type Token } from "../syntax/tokens.ts";
import type { Scanner } from "./scanner.ts";

export function isDigit(token: Token): boolean {
  return token >= Tok.Zero && token <= Tok.Zero + 9;
}

/** Reads signs and spaces. Gives the token after them, negated if the signs make a minus. */
export function afterSigns(scan: Scanner): number {
  let negative = false;
  for (;;) {
    const token = scan.nonBlank();
    if (token === Tok.Minus) negative = !negative;
    else if (token !== Tok.Plus) return negative ? -token : token;
  }
}

export function scanInteger(scan: Scanner): number {
  const first = afterSigns(scan);
  return first < 0 ? -unsignedInteger(scan, -first) | 0 : unsignedInteger(scan, first);
}

/** An integer whose first token has been read. */
export function unsignedInteger(scan: Scanner, first: Token): number {
  if (isDigit(first)) return decimal(scan, first, false);
  if (first >= Tok.Name) {
    const meaning = scan.state.commandOf(first);
    const { quantity } = meaning.command;
    if (quantity === Quantity.Integer || quantity === Quantity.Dimension) return scan.read(meaning) as number;
    if (quantity === Quantity.Glue || quantity === Quantity.MuGlue) return glueAsNumber(scan, meaning);
  } else if (first === Sign.Character) return characterConstant(scan);
  else if (first === Sign.Octal) return inRadix(scan, 8);
  else if (first === Sign.Hexadecimal) return inRadix(scan, 16);
  return laterNumber(scan, first, false) ?? missingNumber(scan, first);
}

/** Decimal digits, and the space that ends them unless the caller wants to see what does. */
export function decimal(scan: Scanner, first: Token, keepsEnd: boolean): number {
  const { input } = scan;
  let value = first - Tok.Zero;
  let token = input.peek();
  for (; isDigit(token) && value < 214748364; token = input.peek()) {
    value = value * 10 + (token - Tok.Zero);
    input.top--;
  }
  // Punctuation ends the number without being read and put back.
  return token >= Tok.Letter && token < Tok.Name && !isDigit(token) ? value : moreDigits(scan, value, keepsEnd);
}

function moreDigits(scan: Scanner, start: number, keepsEnd: boolean): number {
  const { expander, input } = scan;
  const { place } = input.calls;
  for (let value = start; ; ) {
    let token = input.peek();
    if (token >= Tok.Letter && token < Tok.Name && !isDigit(token)) return value;
    token = expander.next();
    if (!isDigit(token)) {
      if (keepsEnd || !scan.isSpace(token)) input.back(token);
      return value;
    }
    const digit = token - Tok.Zero;
    if (value < 214748364 || (value === 214748364 && digit <= 7)) value = value * 10 + digit;
    else value = tooBig(scan, place);
  }
}

function inRadix(scan: Scanner, radix: number): number {
  const { place } = scan.input.calls;
  let value = -1;
  for (;;) {
    const token = scan.expander.next();
    const code = token - (token >= Tok.Other ? Tok.Other : Tok.Letter);
    const digit = isDigit(token) ? code - 48 : code >= 65 && code <= 70 ? code - 55 : radix;
    if (digit >= radix) {
      if (value < 0) return missingNumber(scan, token);
      if (!scan.isSpace(token)) scan.input.back(token);
      return value;
    }
    const next = Math.max(value, 0) * radix + digit;
    value = next > Fixed.MaxInteger ? tooBig(scan, place) : next | 0;
  }
}

function characterConstant(scan: Scanner): number {
  const { input } = scan;
  const token = input.next();
  // A brace that stands for its code does not count as a brace.
  if (token < Tok.BraceLimit) input.braces -= token < Tok.EndGroup ? 1 : -1;
  const code = token < Tok.Name ? codeOf(token) : scan.state.names.singleCode(token);
  if (code >= 0) {
    scan.optionalSpace();
    return code;
  }
  input.back(token);
  scan.complain("bad-constant", `a \` needs one character after it, not ${scan.quote(token)}`, {
    hints: ["write `a or `\\a for the code of a"],
  });
  return 48;
}

function glueAsNumber(scan: Scanner, meaning: Meaning): number {
  if (scan.quantityOf(meaning) === Quantity.MuGlue) mixedUnits(scan);
  return (scan.read(meaning) as GlueSpec).width;
}

export function mixedUnits(scan: Scanner): void {
  scan.complain("mixed-units", "math units and ordinary lengths cannot be mixed", {
    hints: ["convert glue with \\mutoglue or \\gluetomu"],
  });
}

function tooBig(scan: Scanner, place: number): number {
  scan.complain("number-too-big", "this number is too big", { place, hints: ["the largest is 2147483647"] });
  return Fixed.MaxInteger;
}

function missingNumber(scan: Scanner, found: Token): number {
  scan.input.back(found);
  scan.complain("missing-number", `${scan.asker()} needs a number here, not ${scan.quote(found)}`, {
    hints: ["give digits, a register, or an expression such as \\numexpr 1+2\\relax"],
  });
  return 0;
}
