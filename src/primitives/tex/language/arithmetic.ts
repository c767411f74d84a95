/** Arithmetic on registers, and expressions. */

import { GlueSpec, Order, ZERO_GLUE } from "../../../base/glue.ts";
import { Fixed } from "../../../base/scaled.ts";
import type { Tex } from "../../../engine/tex.ts";
import { scanFloat } from "../../../language/later/floats.ts";
import { Dialect } from "../../../language/later/later.ts";
import { fromPosit, toPosit } from "../../../language/later/posits.ts";
import { type Prefix, Quantity, Role } from "../../../language/state/meaning.ts";
import { type Access, type Declaration, declare, doc, family, isGlobal, reading } from "../../declare.ts";

const enum Operation {
  Add,
  Multiply,
  Divide,
}

type Numeric = Quantity.Integer | Quantity.Dimension | Quantity.Glue | Quantity.MuGlue;

function calculate(tex: Tex, operation: Operation, prefixes: Prefix): void {
  const { scan, expander } = tex;
  const token = expander.next();
  const { command, value } = tex.state.commandOf(token);
  const { quantity } = command;
  if (command.variable === null || (quantity > Quantity.MuGlue && quantity !== Quantity.Float)) {
    tex.report.error("not-a-register", `${scan.asker()} cannot change ${scan.quote(token)}`, {
      hints: ["it takes a register or a parameter that holds a number, a dimension or glue"],
    });
    return;
  }
  const access = command.variable as Access<Numeric, number>;
  const slot = command.variable.locate(expander.job, value, token);
  scan.keyword("by");
  let result: number | GlueSpec | null;
  if (quantity === Quantity.Float) result = floatResult(tex, operation, access.get(tex, slot) as number);
  else if (quantity >= Quantity.Glue) result = glueResult(tex, operation, access, slot, quantity);
  else if (operation === Operation.Add) {
    // As in TeX, a sum is not checked: it wraps around.
    result =
      ((quantity === Quantity.Integer ? scan.integer() : scan.dimension()) + (access.get(tex, slot) as number)) | 0;
  } else {
    const operand = scan.integer();
    const max = quantity === Quantity.Integer ? Fixed.MaxInteger : Fixed.MaxDimension;
    result = scaled(tex, operation, access.get(tex, slot) as number, operand, max);
  }
  if (result !== null) access.set(tex, slot, result, isGlobal(prefixes));
}

/** Null after an error. */
function scaled(
  { report, scan }: Tex,
  operation: Operation,
  value: number,
  operand: number,
  max: number,
): number | null {
  if (operation === Operation.Divide) {
    if (operand !== 0) return (value / operand) | 0;
    report.error("division-by-zero", `${scan.asker()} divides by zero`);
  } else {
    if (Math.abs(value * operand) <= max) return (value * operand) | 0;
    report.error("overflow", `arithmetic overflow in ${scan.asker()}`, {
      hints: ["integers go up to 2147483647 and dimensions to 16383.99999pt"],
    });
  }
  return null;
}

function floatResult(tex: Tex, operation: Operation, posit: number): number | null {
  const value = fromPosit(posit);
  if (operation === Operation.Add) return toPosit(value + fromPosit(scanFloat(tex.scan)));
  const operand = tex.scan.integer();
  if (operation === Operation.Multiply) return toPosit(value * operand);
  return operand === 0 ? scaled(tex, operation, 0, 0, 0) : toPosit(value / operand);
}

function glueResult(
  tex: Tex,
  operation: Operation,
  access: Access<Numeric, number>,
  slot: number,
  quantity: Quantity,
): GlueSpec | null {
  const { scan } = tex;
  const current = (): GlueSpec => access.get(tex, slot) as GlueSpec;
  let glue: GlueSpec;
  if (operation === Operation.Add) glue = sum(quantity === Quantity.Glue ? scan.glue() : scan.muGlue(), current());
  else {
    const operand = scan.integer();
    const old = current();
    const part = (amount: number): number | null => scaled(tex, operation, amount, operand, Fixed.MaxDimension);
    const width = part(old.width);
    const stretch = width === null ? null : part(old.stretch);
    const shrink = stretch === null ? null : part(old.shrink);
    if (width === null || stretch === null || shrink === null) return null;
    glue = new GlueSpec(width, stretch, old.stretchOrder, shrink, old.shrinkOrder);
  }
  return glue.isZero ? ZERO_GLUE : glue;
}

function sum(added: GlueSpec, old: GlueSpec): GlueSpec {
  const stretchOrder = orderOfSum(added.stretch, added.stretchOrder, old.stretch, old.stretchOrder);
  const shrinkOrder = orderOfSum(added.shrink, added.shrinkOrder, old.shrink, old.shrinkOrder);
  return new GlueSpec(
    (added.width + old.width) | 0,
    ((added.stretchOrder === stretchOrder ? added.stretch : 0) +
      (old.stretchOrder === stretchOrder ? old.stretch : 0)) |
      0,
    stretchOrder,
    ((added.shrinkOrder === shrinkOrder ? added.shrink : 0) + (old.shrinkOrder === shrinkOrder ? old.shrink : 0)) | 0,
    shrinkOrder,
  );
}

/** An amount of zero has no say. */
function orderOfSum(added: number, addedOrder: Order, old: number, oldOrder: Order): Order {
  return Math.max(added === 0 ? Order.Finite : addedOrder, old === 0 ? Order.Finite : oldOrder);
}

function operation(doc: string, which: Operation): Declaration {
  return declare(doc, Role.Assignment, { action: calculate }, which);
}

/** Today `fi` has number 1, and the higher orders have moved up. */
function orderNumber({ state }: Tex, order: Order): number {
  return state.later.dialect === Dialect.Current && order > Order.Fi ? order + 1 : Math.ceil(order);
}

export const arithmetic = [
  ...family("tex", {
    advance: operation(
      doc`<variable> by <value> :: Adds to a register or parameter. :: \count2=7 \advance\count2 by 5 \the\count2`,
      Operation.Add,
    ),
    multiply: operation(
      doc`<variable> by <number> :: Multiplies a register or parameter. :: \dimen2=7pt \multiply\dimen2 by 3 \the\dimen2`,
      Operation.Multiply,
    ),
    divide: operation(
      doc`<variable> by <number> :: Divides a register or parameter, truncating. :: \count2=7 \divide\count2 by 2 \the\count2`,
      Operation.Divide,
    ),
  }),
  ...family("etex", {
    numexpr: reading(
      doc`<expression> :: An integer computed with + - * / : and parentheses; / rounds, : truncates, and \relax ends it. :: \the\numexpr 7/2\relax, \the\numexpr 7:2\relax`,
      Quantity.Integer,
      ({ expressions }) => expressions.number(Quantity.Integer),
    ),
    dimexpr: reading(
      doc`<expression> :: A dimension computed as in \numexpr; factors and divisors are integers. :: \the\dimexpr (1in-2pt)*2/3\relax`,
      Quantity.Dimension,
      ({ expressions }) => expressions.number(Quantity.Dimension),
    ),
    glueexpr: reading(
      doc`<expression> :: Glue computed as in \dimexpr. :: \the\glueexpr 1pt plus 2fil*3\relax`,
      Quantity.Glue,
      ({ expressions }) => expressions.glue(Quantity.Glue),
    ),
    muexpr: reading(
      doc`<expression> :: Math glue computed as in \dimexpr. :: \the\muexpr \thinmuskip*2\relax`,
      Quantity.MuGlue,
      ({ expressions }) => expressions.glue(Quantity.MuGlue),
    ),
    gluestretch: reading(
      doc`<glue> :: The amount of its stretch. :: \the\gluestretch 1pt plus 2fil\relax`,
      Quantity.Dimension,
      ({ scan }) => scan.glue().stretch,
    ),
    glueshrink: reading(
      doc`<glue> :: The amount of its shrink. :: \the\glueshrink 1pt minus 2pt\relax`,
      Quantity.Dimension,
      ({ scan }) => scan.glue().shrink,
    ),
    gluestretchorder: reading(
      doc`<glue> :: The order of its stretch: 0 finite, 1 fil, 2 fill, 3 filll. :: \the\gluestretchorder 1pt plus 2fill\relax`,
      Quantity.Integer,
      (tex) => orderNumber(tex, tex.scan.glue().stretchOrder),
    ),
    glueshrinkorder: reading(
      doc`<glue> :: The order of its shrink: 0 finite, 1 fil, 2 fill, 3 filll. :: \the\glueshrinkorder 1pt minus 2fil\relax`,
      Quantity.Integer,
      (tex) => orderNumber(tex, tex.scan.glue().shrinkOrder),
    ),
    gluetomu: reading(
      doc`<glue> :: The same glue with 1pt read as 1mu. :: \the\gluetomu 3pt\relax`,
      Quantity.MuGlue,
      ({ scan }) => scan.glue(),
    ),
    mutoglue: reading(
      doc`<muglue> :: The same glue with 1mu read as 1pt. :: \the\mutoglue\thinmuskip`,
      Quantity.Glue,
      ({ scan }) => scan.muGlue(),
    ),
  }),
];
