/** The units beyond TeX's, and the other lengths and numbers that TeX would refuse. */
import { Fixed, round, type Scaled, scale } from "../../base/scaled.ts";
import type { Scanner } from "../expand/scanner.ts";
import { Quantity } from "../state/meaning.ts";
import { Int } from "../state/parameters.ts";
import { codeOf, Frozen, Tok, type Token } from "../syntax/tokens.ts";
import { bracedFormula } from "./formulas.ts";
import { Dialect } from "./later.ts";
import { fromPosit, roundPosit } from "./posits.ts";

/** Each in points, as a fraction: about 2.5cm and 2.5mm, and the knuth. */
const UNITS: Readonly<Record<string, readonly [number, number]>> = {
  es: [9176, 129],
  ts: [4588, 645],
  dk: [49838, 7739],
};

export const BUILT_IN_UNITS = "pt in pc cm mm bp dd cc nd nc sp em ex px mu fi eu es ts dk".split(" ");

/**
 * The two letters that come next, in lower case, if the first begins one of these units or of the user's. Nothing is
 * taken from the input.
 */
function peekLetters(scan: Scanner, units: readonly string[]): string {
  const isLetter = (token: Token): boolean => token >= Tok.Letter && token < Tok.Name && /[a-z]/i.test(spell(token));
  const spell = (token: Token): string => String.fromCodePoint(codeOf(token)).toLowerCase();
  const first = scan.nonBlank();
  const second =
    isLetter(first) && [...units, ...scan.state.later.units.keys()].some((unit) => unit[0] === spell(first))
      ? scan.expander.next()
      : Tok.None;
  if (second !== Tok.None) scan.input.back(second);
  scan.input.back(first);
  return isLetter(second) ? spell(first) + spell(second) : "";
}

/** Whether a unit comes next, or a length that can serve as one. */
export function startsUnit(scan: Scanner): boolean {
  const token = scan.nonBlank();
  scan.input.back(token);
  const { quantity } = scan.state.commandOf(token).command;
  if (quantity === Quantity.Dimension || quantity === Quantity.Glue) return true;
  const letters = peekLetters(scan, [...BUILT_IN_UNITS, "tr"]);
  return BUILT_IN_UNITS.includes(letters) || letters === "tr" || scan.state.later.units.has(letters);
}

/** Reads a later unit if one comes next, and gives `whole + part / 65536` of it. */
export function withLaterUnit(scan: Scanner, whole: number, part: number): number | null {
  const { state, input } = scan;
  if (state.later.dialect === Dialect.Classic) return null;
  const letters = peekLetters(scan, Object.keys(UNITS));
  if (state.commandOf(input.lookAhead() & Tok.WithoutHeld).command.quantity === Quantity.Float)
    return round((laterNumber(scan, input.next(), true) ?? 0) * (whole + part / Fixed.Point));
  const name = state.later.units.get(letters);
  if (name === undefined && letters !== "eu" && !(letters in UNITS)) return null;
  scan.keyword(letters);
  let result: number;
  if (name === undefined) {
    const [numerator, denominator] = UNITS[letters] ?? UNITS.ts;
    result = scale(
      (whole * Fixed.Point + part) * (letters === "eu" ? state.int(Int.EuFactor) : 1),
      numerator,
      denominator,
    );
  } else {
    const outer = scan.expander.descend(name);
    input.push([name, Frozen.Relax]);
    const unit = scan.dimension();
    // An expression has taken the \relax itself.
    if (input.peek() === Frozen.Relax) input.next();
    scan.expander.ascend(outer);
    result = whole * unit + scale(unit, part, Fixed.Point);
  }
  scan.optionalSpace();
  return result;
}

/** A float, or an expression in braces, whose first token has been read. Null for anything else. */
export function laterNumber(scan: Scanner, first: Token, isDimension: boolean): Scaled | null {
  const { state } = scan;
  const meaning = state.commandOf(first);
  if (meaning.command.quantity === Quantity.Float) {
    const posit = scan.read(meaning) as number;
    return isDimension ? round(fromPosit(posit) * Fixed.Point) : roundPosit(posit);
  }
  // Elsewhere a brace in place of a number is a common slip, which keeps its error.
  const isExpression = first < Tok.EndGroup && state.later.dialect >= Dialect.Mixed;
  return isExpression ? bracedFormula(scan, isDimension) : null;
}
