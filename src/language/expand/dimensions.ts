import { GlueSpec, Order } from "../../base/glue.ts";
import { Fixed, type Scaled, scale } from "../../base/scaled.ts";
import { FontDimen } from "../../layout/fonts/font.ts";
import { Dialect } from "../later/later.ts";
import { laterNumber, withLaterUnit } from "../later/units.ts";
import { Quantity } from "../state/meaning.ts";
import { Dimen, Int } from "../state/parameters.ts";
import { Tok, type Token } from "../syntax/tokens.ts";
import { afterSigns, decimal, isDigit, mixedUnits, unsignedInteger } from "./integers.ts";
import type { Scanner } from "./scanner.ts";

/** Each unit in points, as a fraction. */
const UNITS = {
  pt: [1, 1],
  in: [7227, 100],
  pc: [12, 1],
  cm: [7227, 254],
  mm: [7227, 2540],
  bp: [7227, 7200],
  dd: [1238, 1157],
  cc: [14856, 1157],
  nd: [685, 642],
  nc: [1370, 107],
} as const;
const PHYSICAL_UNITS = ["pt", "in", "pc", "cm", "mm", "bp", "dd", "cc", "nd", "nc", "sp"] as const;
const RELATIVE_UNITS = ["em", "ex", "px", "true"] as const;

/** Receives the order of a stretch or shrink. Where none is given, `fil` is no unit. */
interface OrderOut {
  order: Order;
}

function isPoint(token: Token): boolean {
  return token === Tok.Other + 46 || token === Tok.Other + 44;
}

export function scanDimension(scan: Scanner, mu: boolean, infinite: OrderOut | null = null): Scaled {
  const first = afterSigns(scan);
  const { place } = scan.input.calls;
  return signed(scan, unsignedDimension(scan, Math.abs(first), mu, infinite), first < 0, place);
}

function signed(scan: Scanner, value: number, negative: boolean, place: number): Scaled {
  if (Math.abs(value) <= Fixed.MaxDimension) return (negative ? -value : value) | 0;
  scan.complain("dimension-too-large", "this dimension is too large", {
    place,
    hints: ["the largest is 16383.99999pt, about 5.75 metres"],
  });
  return negative !== value < 0 ? -Fixed.MaxDimension : Fixed.MaxDimension;
}

/** The result may be out of range. */
function unsignedDimension(scan: Scanner, first: Token, mu: boolean, infinite: OrderOut | null): number {
  if (isPoint(first)) return withUnit(scan, 0, fraction(scan), mu, infinite);
  if (isDigit(first)) {
    const whole = decimal(scan, first, true);
    const end = scan.input.next();
    if (isPoint(end)) return withUnit(scan, whole, fraction(scan), mu, infinite);
    scan.input.back(end);
    return withUnit(scan, whole, 0, mu, infinite);
  }
  const { quantity } = scan.state.commandOf(first).command;
  if (quantity >= Quantity.Dimension && quantity <= Quantity.MuGlue) return internalLength(scan, first, mu);
  const later = first < Tok.EndGroup || quantity === Quantity.Float ? laterNumber(scan, first, true) : null;
  if (later !== null) return later;
  if (!scan.wasHeld(first)) return timesUnit(scan, unsignedInteger(scan, first), mu, infinite);
  scan.input.back(first);
  return scanDimension(scan, mu, infinite);
}

function timesUnit(scan: Scanner, factor: number, mu: boolean, infinite: OrderOut | null): number {
  const size = withUnit(scan, Math.abs(factor), 0, mu, infinite);
  return factor < 0 ? 0 - size : size;
}

/** The value of a register or the like, with glue cut down to its width. */
function internalLength(scan: Scanner, token: Token, mu: boolean): Scaled {
  const meaning = scan.state.commandOf(token);
  if (mu !== (scan.quantityOf(meaning) === Quantity.MuGlue)) mixedUnits(scan);
  const value = scan.read(meaning);
  return typeof value === "number" ? value : (value as GlueSpec).width;
}

/** The digits after a decimal point, rounded to 16 bits. Only the first 17 can matter. */
function fraction(scan: Scanner): number {
  const { expander } = scan;
  const { buffer } = expander;
  const start = buffer.length;
  let token = expander.next();
  for (; isDigit(token); token = expander.next()) if (buffer.length - start < 17) buffer.add(token - Tok.Zero);
  if (!scan.isSpace(token)) scan.input.back(token);
  let doubled = 0;
  while (buffer.length > start) doubled = ((doubled + buffer.tokens[--buffer.length] * 2 * Fixed.Point) / 10) | 0;
  return (doubled + 1) >> 1;
}

/** Reads a unit, and gives `whole + part / 65536` of it. */
function withUnit(scan: Scanner, whole: number, part: number, mu: boolean, infinite: OrderOut | null): number {
  let amount = whole * Fixed.Point + part;
  if (infinite !== null && scan.keyword("fil")) {
    for (infinite.order = Order.Fil; scan.keyword("l"); ) {
      if (infinite.order < Order.Filll) infinite.order++;
      else scan.complain("missing-unit", "there is no unit beyond filll");
    }
    scan.optionalSpace();
    return amount;
  }
  const token = scan.nonBlank();
  const { quantity } = scan.state.commandOf(token).command;
  if (quantity !== Quantity.None && quantity <= Quantity.MuGlue) {
    const unit = internalLength(scan, token, mu);
    return whole * unit + scale(unit, part, Fixed.Point);
  }
  scan.input.back(token);
  if (mu) {
    if (!scan.keyword("mu") && !isFi(scan, infinite)) missingUnit(scan, "the unit of math glue and kerns is mu");
    scan.optionalSpace();
    return amount;
  }
  const relative = scan.oneOf(RELATIVE_UNITS);
  if (relative === "true") amount = unmagnified(scan, amount);
  else if (relative !== null) {
    const unit =
      relative === "px"
        ? scan.state.dimen(Dimen.Pixel)
        : scan.state.font.dimens[relative === "em" ? FontDimen.Quad : FontDimen.XHeight];
    scan.optionalSpace();
    return whole * unit + scale(unit, part, Fixed.Point);
  }
  const name = scan.oneOf(PHYSICAL_UNITS);
  const later = name === null ? withLaterUnit(scan, whole, part) : null;
  if (later !== null) return later;
  if (name === null && !isFi(scan, infinite))
    missingUnit(scan, "the units are pt, pc, in, bp, cm, mm, dd, cc, sp, em and ex");
  scan.optionalSpace();
  if (name === null || name === "pt") return amount;
  return name === "sp" ? Math.floor(amount / Fixed.Point) : scale(amount, UNITS[name][0], UNITS[name][1]);
}

/** Reads LuaMetaTeX's lowest order of infinity, if that may come next and does. */
function isFi(scan: Scanner, infinite: OrderOut | null): boolean {
  if (infinite === null || scan.state.later.dialect === Dialect.Classic || !scan.keyword("fi")) return false;
  infinite.order = Order.Fi;
  return true;
}

function unmagnified(scan: Scanner, amount: number): number {
  const mag = scan.state.int(Int.Mag);
  if (mag > 0 && mag <= 32768) return scale(amount, 1000, mag);
  scan.expander.report.error("out-of-range", `\\mag is ${mag}, so true units have no meaning`, {
    hints: ["it must be from 1 to 32768"],
  });
  return amount;
}

function missingUnit(scan: Scanner, hint: string): void {
  const found = scan.input.next();
  scan.input.back(found);
  scan.complain("missing-unit", `${scan.asker()} needs a unit of measure here, not ${scan.quote(found)}`, {
    hints: [hint],
  });
}

export function scanGlue(scan: Scanner, mu: boolean): GlueSpec {
  const first = afterSigns(scan);
  const token = Math.abs(first);
  const meaning = scan.state.commandOf(token);
  const quantity = scan.quantityOf(meaning);
  if (quantity === Quantity.Glue || quantity === Quantity.MuGlue) {
    if (mu !== (quantity === Quantity.MuGlue)) mixedUnits(scan);
    const glue = scan.read(meaning) as GlueSpec;
    if (first > 0) return glue;
    return new GlueSpec(-glue.width | 0, -glue.stretch | 0, glue.stretchOrder, -glue.shrink | 0, glue.shrinkOrder);
  }
  const { place } = scan.input.calls;
  const width = signed(scan, unsignedDimension(scan, token, mu, null), first < 0, place);
  const plus = { order: Order.Finite };
  const minus = { order: Order.Finite };
  const stretch = scan.keyword("plus") ? scanDimension(scan, mu, plus) : 0;
  const shrink = scan.keyword("minus") ? scanDimension(scan, mu, minus) : 0;
  return new GlueSpec(width, stretch, plus.order, shrink, minus.order);
}
