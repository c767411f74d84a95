/** `\numexpr` and its kin. Integers and dimensions are plain numbers throughout; glue takes the same steps by parts. */

import { GlueSpec, Order, ZERO_GLUE } from "../../base/glue.ts";
import { Fixed, roundedRatio } from "../../base/scaled.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { admits } from "../later/dialect.ts";
import { expectClosing } from "../later/floats.ts";
import { Dialect } from "../later/later.ts";
import { Quantity, Role } from "../state/meaning.ts";
import { Int } from "../state/parameters.ts";
import { Operator, Tok, type Token } from "../syntax/tokens.ts";
import { scanInteger, unsignedInteger } from "./integers.ts";
import type { Scanner } from "./scanner.ts";

const enum Fault {
  None,
  Overflow,
  DivisionByZero,
}

export class Expressions {
  static {
    keptAsPart(Expressions, { transient: ["fault", "operator"] });
  }

  /** The place of the last `:` that was read as division, for a hint in the errors that follow it. */
  lastColon = 0;
  private fault = Fault.None;
  /** The operator that ended the last term. */
  private operator = Operator.None;

  constructor(private readonly scan: Scanner) {}

  number(quantity: Quantity.Integer | Quantity.Dimension): number {
    const outer = this.fault;
    const { place } = this.scan.input.calls;
    this.fault = Fault.None;
    const value = this.sum(quantity, false);
    return this.succeeded(outer, place) ? value : 0;
  }

  glue(quantity: Quantity.Glue | Quantity.MuGlue): GlueSpec {
    const outer = this.fault;
    const { place } = this.scan.input.calls;
    this.fault = Fault.None;
    const value = this.glueSum(quantity, false);
    return this.succeeded(outer, place) ? value : ZERO_GLUE;
  }

  private succeeded(outer: Fault, place: number): boolean {
    const { fault } = this;
    this.fault = outer;
    if (fault === Fault.None) return true;
    const { report } = this.scan.expander;
    if (fault === Fault.DivisionByZero) report.error("division-by-zero", "this expression divides by zero", { place });
    else {
      report.error("overflow", "arithmetic overflow in this expression", {
        place,
        hints: ["integers go up to 2147483647 and dimensions to 16383.99999pt, also between the steps"],
      });
    }
    return false;
  }

  private sum(quantity: Quantity, nested: boolean): number {
    const { expander } = this.scan;
    const outer = expander.descend(expander.current);
    const max = quantity === Quantity.Integer ? Fixed.MaxInteger : Fixed.MaxDimension;
    let total = 0;
    let subtracts = false;
    do {
      const term = this.restOfTerm(this.checked(this.factor(quantity), max), max, nested);
      total = this.checked(subtracts ? total - term : total + term, max);
      subtracts = this.operator === Operator.Minus;
    } while (this.operator !== Operator.None);
    expander.ascend(outer);
    return total;
  }

  private restOfTerm(first: number, max: number, nested: boolean): number {
    let value = first;
    let operator = this.nextOperator(nested);
    while (isMultiplicative(operator)) {
      let factor = this.factor(Quantity.Integer);
      let next = this.nextOperator(nested);
      let multiplier = 1;
      if (operator === Operator.Times && next === Operator.Over) {
        multiplier = factor;
        operator = next;
        factor = this.factor(Quantity.Integer);
        next = this.nextOperator(nested);
      }
      value = this.apply(value, operator, multiplier, factor, max);
      operator = next;
    }
    this.operator = operator;
    return value;
  }

  /** In `a*b/c`, `b` is the multiplier: the product is not rounded or checked. */
  private apply(value: number, operator: Operator, multiplier: number, factor: number, max: number): number {
    if (operator === Operator.Times) return this.checked(value * factor, max);
    if (factor === 0) {
      this.fault = Fault.DivisionByZero;
      return 0;
    }
    if (operator === Operator.Remainder) return (value % factor) | 0;
    return operator === Operator.Colon
      ? (value / factor) | 0
      : this.checked(roundedRatio(value, multiplier, factor), max);
  }

  private factor(quantity: Quantity): number {
    const { scan } = this;
    const token = scan.nonBlank();
    if (token === Operator.Open) return this.sum(quantity, true);
    if (token < Tok.EndGroup) admits(scan.state);
    const isUnsigned = token !== Tok.Minus && token !== Tok.Plus && !scan.wasHeld(token);
    if (quantity === Quantity.Integer && isUnsigned) return unsignedInteger(scan, token);
    scan.input.back(token);
    return quantity === Quantity.Integer ? scanInteger(scan) : scan.dimension();
  }

  private nextOperator(nested: boolean): Operator {
    const { scan } = this;
    const token: Token = scan.nonBlank();
    if (token === Operator.Plus || token === Operator.Minus || token === Operator.Times || token === Operator.Over) {
      return token;
    }
    if (token === Operator.Colon && scan.state.int(Int.ColonDivision) !== 0) {
      this.lastColon = scan.input.calls.place;
      return token;
    }
    if (token === Operator.Remainder && scan.state.later.dialect === Dialect.Current) return token;
    if (!nested) {
      if (scan.state.commandOf(token).role !== Role.Relax) scan.input.back(token);
    } else if (token !== Operator.Close) {
      scan.input.back(token);
      scan.complain("missing-parenthesis", `this expression needs an operator or a ) here, not ${scan.quote(token)}`);
    }
    return Operator.None;
  }

  private checked(value: number, max: number): number {
    if (value <= max && value >= -max) return value | 0;
    this.fault ||= Fault.Overflow;
    return 0;
  }

  private glueSum(quantity: Quantity, nested: boolean): GlueSpec {
    const { expander } = this.scan;
    const outer = expander.descend(expander.current);
    let total = this.glueTerm(quantity, nested);
    while (this.operator !== Operator.None) {
      const sign = this.operator === Operator.Minus ? -1 : 1;
      total = this.addGlue(total, this.glueTerm(quantity, nested), sign);
    }
    expander.ascend(outer);
    return total;
  }

  private glueTerm(quantity: Quantity, nested: boolean): GlueSpec {
    const { scan } = this;
    const token = scan.nonBlank();
    const isBraced = token < Tok.EndGroup && admits(scan.state);
    if (token !== Operator.Open && !isBraced) scan.input.back(token);
    let glue: GlueSpec;
    if (token === Operator.Open || isBraced) glue = this.glueSum(quantity, !isBraced);
    else glue = quantity === Quantity.Glue ? scan.glue() : scan.muGlue();
    if (isBraced) expectClosing(scan, Tok.RightBrace);
    let operator = this.nextOperator(nested);
    if (operator !== Operator.None) glue = normalized(glue);
    while (isMultiplicative(operator)) {
      const first = this.factor(Quantity.Integer);
      const next = this.nextOperator(nested);
      const fused = operator === Operator.Times && next === Operator.Over;
      const [step, multiplier, factor] = fused ? [next, first, this.factor(Quantity.Integer)] : [operator, 1, first];
      const part = (value: number): number => this.apply(value, step, multiplier, factor, Fixed.MaxDimension);
      glue = new GlueSpec(part(glue.width), part(glue.stretch), glue.stretchOrder, part(glue.shrink), glue.shrinkOrder);
      operator = fused ? this.nextOperator(nested) : next;
    }
    this.operator = operator;
    return glue;
  }

  private addGlue(a: GlueSpec, b: GlueSpec, sign: number): GlueSpec {
    const add = (x: number, y: number): number => this.checked(x + sign * y, Fixed.MaxDimension);
    // As in ε-TeX, a higher order on the right wins with its own sign, even in a subtraction.
    const flex = (x: number, xOrder: Order, y: number, yOrder: Order): [number, Order] =>
      xOrder === yOrder ? [add(x, y), xOrder] : xOrder < yOrder && y !== 0 ? [y, yOrder] : [x, xOrder];
    const stretch = flex(a.stretch, a.stretchOrder, b.stretch, b.stretchOrder);
    const shrink = flex(a.shrink, a.shrinkOrder, b.shrink, b.shrinkOrder);
    return normalized(new GlueSpec(add(a.width, b.width), ...stretch, ...shrink));
  }
}

function isMultiplicative(operator: Operator): boolean {
  return operator === Operator.Times || operator >= Operator.Over;
}

/** No stretch or shrink has no order. */
function normalized({ width, stretch, stretchOrder, shrink, shrinkOrder }: GlueSpec): GlueSpec {
  return new GlueSpec(
    width,
    stretch,
    stretch ? stretchOrder : Order.Finite,
    shrink,
    shrink ? shrinkOrder : Order.Finite,
  );
}
