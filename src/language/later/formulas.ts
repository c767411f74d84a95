/**
 * `\numexpression` and `\dimexpression`. As in LuaMetaTeX there are two levels only: `+` and `-`, and above them all
 * other operators, from left to right. So `1+1<3` is 2, and comparisons want parentheses.
 */
import { Fixed, formatScaled, round, roundedRatio } from "../../base/scaled.ts";
import { isDigit, unsignedInteger } from "../expand/integers.ts";
import type { Scanner } from "../expand/scanner.ts";
import { Quantity, Role } from "../state/meaning.ts";
import { codeOf, Operator, Tok, type Token } from "../syntax/tokens.ts";
import { decimalNumber, expectClosing } from "./floats.ts";
import { fromPosit } from "./posits.ts";
import { startsUnit } from "./units.ts";

/** In a dimension's expression, a length or a fraction counts in 65536ths. A sum takes both kinds as they are. */
interface Operand {
  readonly value: number;
  readonly isScaled: boolean;
}

/** Takes each step, for `\tracingexpressions`. */
export type Tracer = ((step: string) => void) | null;

type Operation = (left: number, right: number) => number | boolean;

/** Longer spellings come before those that they begin with. Division and multiplication have rules of their own. */
const OPERATIONS: readonly (readonly [spellings: string, Operation | null])[] = [
  ["* / : div", null],
  ["% ; mod", (a, b) => a % b],
  ["&& and", (a, b) => a !== 0 && b !== 0],
  ["|| or", (a, b) => a !== 0 || b !== 0],
  ["cand", (a, b) => a && b],
  ["cor", (a, b) => a || b],
  ["& band", (a, b) => a & b],
  ["| v bor", (a, b) => a | b],
  ["^ bxor", (a, b) => a ^ b],
  ["bset", (a, b) => a | (1 << (b - 1))],
  ["breset", (a, b) => a & ~(1 << (b - 1))],
  ["<<", (a, b) => a * 2 ** Math.max(Math.min(b, 64), 0)],
  [">>", (a, b) => a >> Math.min(b, 31)],
  ["<> != ~= ≠", (a, b) => a !== b],
  ["<= ≤", (a, b) => a <= b],
  [">= ≥", (a, b) => a >= b],
  ["== =", (a, b) => a === b],
  ["<", (a, b) => a < b],
  [">", (a, b) => a > b],
];
const BY_SPELLING = new Map(OPERATIONS.flatMap(([all, operation]) => all.split(" ").map((one) => [one, operation])));
const SPELLINGS = [...BY_SPELLING.keys()];

/** The whole expression, and the `\relax` or the braces that end it. */
export function scanFormula(scan: Scanner, isDimension: boolean, trace: Tracer): number {
  const first = scan.nonBlank();
  if (first < Tok.EndGroup) return bracedFormula(scan, isDimension, trace);
  scan.input.back(first);
  const value = new Formula(scan, isDimension, trace).whole();
  const end = scan.nonBlank();
  if (scan.state.commandOf(end).role !== Role.Relax) scan.input.back(end);
  return value;
}

/** The rest of an expression whose `{` has been read. */
export function bracedFormula(scan: Scanner, isDimension: boolean, trace: Tracer = null): number {
  const value = new Formula(scan, isDimension, trace).whole();
  expectClosing(scan, Tok.RightBrace);
  return value;
}

class Formula {
  private fault: "overflow" | "division-by-zero" | null = null;

  constructor(
    private readonly scan: Scanner,
    private readonly isDimension: boolean,
    private readonly trace: Tracer,
  ) {}

  whole(): number {
    const { scan } = this;
    const { place } = scan.input.calls;
    const { value } = this.sum();
    if (this.isDimension && Math.abs(value) > Fixed.MaxDimension) this.fault ??= "overflow";
    if (this.fault === null) return value | 0;
    const message =
      this.fault === "overflow" ? "arithmetic overflow in this expression" : "this expression divides by zero";
    scan.complain(this.fault, message, { place });
    return 0;
  }

  private sum(): Operand {
    const { scan } = this;
    const outer = scan.expander.descend(scan.expander.current);
    let total = this.term();
    let token = scan.nonBlank();
    for (; token === Operator.Plus || token === Operator.Minus; token = scan.nonBlank()) {
      total = this.step(total, token === Operator.Plus ? "+" : "-", this.term());
    }
    scan.input.back(token);
    scan.expander.ascend(outer);
    return total;
  }

  private term(): Operand {
    let left = this.operand();
    for (let sign = this.operator(); sign !== null; sign = this.operator())
      left = this.step(left, sign, this.operand());
    return left;
  }

  private step(left: Operand, sign: string, right: Operand): Operand {
    const result = this.apply(left, sign, right);
    const spell = ({ value, isScaled }: Operand): string => (isScaled ? `${formatScaled(value)}pt` : String(value));
    this.trace?.(`${spell(left)} ${sign} ${spell(right)} gives ${spell(result)}`);
    return result;
  }

  private apply(left: Operand, sign: string, right: Operand): Operand {
    const isScaled = left.isScaled || right.isScaled;
    if (sign === "+" || sign === "-")
      return this.checked(left.value + (sign === "+" ? right.value : -right.value), isScaled);
    const operation = BY_SPELLING.get(sign);
    if (sign === "*") {
      return this.checked(
        roundedRatio(left.value, right.value, left.isScaled && right.isScaled ? Fixed.Point : 1),
        isScaled,
      );
    }
    if (right.value === 0 && (!operation || ["%", ";", "mod"].includes(sign))) {
      this.fault ??= "division-by-zero";
      return right;
    }
    if (operation) {
      const result = operation(left.value, right.value);
      return this.checked(Number(result), isScaled && typeof result === "number");
    }
    const unit = right.isScaled ? Fixed.Point * (left.isScaled ? 1 : Fixed.Point) : 1;
    const quotient = sign === "/" ? roundedRatio(left.value, unit, right.value) : (left.value * unit) / right.value;
    return this.checked(Math.trunc(quotient), isScaled);
  }

  private operator(): string | null {
    const { scan } = this;
    const token = scan.nonBlank();
    scan.input.back(token);
    if (token >= Tok.Name || token < Tok.BraceLimit) return null;
    const initial = String.fromCodePoint(codeOf(token)).toLowerCase();
    return SPELLINGS.find((spelling) => spelling[0] === initial && scan.keyword(spelling)) ?? null;
  }

  private operand(): Operand {
    const { scan } = this;
    const token = scan.nonBlank();
    const character = token < Tok.Name ? String.fromCodePoint(codeOf(token)) : "";
    if (token === Operator.Open || token < Tok.EndGroup) {
      const inner = this.sum();
      expectClosing(scan, token === Operator.Open ? Operator.Close : Tok.RightBrace);
      return inner;
    }
    const isNot = character === "!" || character === "~" || (character === "n" && scan.keyword("ot"));
    if (!isNot && token !== Tok.Minus && token !== Tok.Plus) return this.value(token);
    const outer = scan.expander.descend(scan.expander.current);
    const { value, isScaled } = this.operand();
    scan.expander.ascend(outer);
    return isNot
      ? { value: Number(value === 0), isScaled: false }
      : { value: token === Tok.Minus ? 0 - value : value, isScaled };
  }

  private value(token: Token): Operand {
    const { scan } = this;
    if (!this.isDimension) return { value: unsignedInteger(scan, token), isScaled: false };
    const meaning = scan.state.commandOf(token);
    const { quantity } = meaning.command;
    if (quantity === Quantity.Float)
      return this.checked(round(fromPosit(scan.read(meaning) as number) * Fixed.Point), true);
    if (quantity >= Quantity.Dimension) return { value: unsignedInteger(scan, token), isScaled: true };
    const { value, hasPoint } =
      isDigit(token) || token === Tok.Other + 46
        ? decimalNumber(scan, token, false)
        : { value: unsignedInteger(scan, token), hasPoint: false };
    if (!startsUnit(scan)) return this.checked(hasPoint ? round(value * Fixed.Point) : value, hasPoint);
    // The factor goes back as digits, so that the length is rounded as it is anywhere else.
    scan.input.push(Array.from(Math.min(value, 2 ** 32).toFixed(17), (digit) => Tok.Other + digit.charCodeAt(0)));
    return { value: scan.dimension(), isScaled: true };
  }

  private checked(value: number, isScaled: boolean): Operand {
    if (Math.abs(value) <= Fixed.MaxInteger) return { value, isScaled };
    this.fault ??= "overflow";
    return { value: 0, isScaled };
  }
}
