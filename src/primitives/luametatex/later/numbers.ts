/** Named constants, floats, units, and the later arithmetic. */
import { GlueSpec } from "../../../base/glue.ts";
import { Fixed, roundedRatio } from "../../../base/scaled.ts";
import { describeValue } from "../../../engine/describe.ts";
import type { Tex } from "../../../engine/tex.ts";
import { scanFloatExpression } from "../../../language/later/floats.ts";
import { scanFormula } from "../../../language/later/formulas.ts";
import { checkOverload } from "../../../language/later/overload.ts";
import { BUILT_IN_UNITS } from "../../../language/later/units.ts";
import {
  type Command,
  commandMeaning,
  makeCommand,
  Prefix,
  Quantity,
  Role,
  type Value,
} from "../../../language/state/meaning.ts";
import { Int, Slot } from "../../../language/state/parameters.ts";
import type { Token } from "../../../language/syntax/tokens.ts";
import {
  type Access,
  accessParts,
  assignment,
  command,
  type Declaration,
  declare,
  doc,
  isGlobal,
  reading,
  scanValue,
  variable,
} from "../../declare.ts";
import { integer } from "../../tex/language/parameters.ts";
import { definer, INTEGERS } from "../../tex/language/registers.ts";
import { laterFamily, performWith } from "./family.ts";

/** The `\float` registers are integers, and follow the `\count` registers in their table. */
const FIRST_FLOAT = Slot.Registers + Slot.Hidden;

/** A meaning has room for an integer, so glue is kept in a list. */
function encoded({ state: { later } }: Tex, value: Value): number {
  if (typeof value === "number") return value;
  const { width, stretch, stretchOrder, shrink, shrinkOrder } = value as GlueSpec;
  const key = [width, stretch, stretchOrder, shrink, shrinkOrder].join();
  const index = later.glues.lastIndexOf(key);
  return index >= 0 ? index : later.glues.push(key) - 1;
}

/** The command of the names that hold their own value. To assign to one is to redefine it. */
function constant(word: string, quantity: Quantity): Command {
  const read = ({ state }: Tex, value: number): Value => {
    if (quantity !== Quantity.Glue && quantity !== Quantity.MuGlue) return value;
    const [width, stretch, stretchOrder, shrink, shrinkOrder] = state.later.glues[value].split(",").map(Number);
    return new GlueSpec(width, stretch, stretchOrder, shrink, shrinkOrder);
  };
  const set = (tex: Tex, name: Token, value: Value, global: boolean): void => {
    checkOverload(tex.scan, name, Prefix.Immutable);
    tex.state.define(name, commandMeaning(self, encoded(tex, value)), global);
  };
  const self: Command = makeCommand(`constant ${word}`, Role.Assignment, {
    quantity,
    read,
    action: (tex: Tex, _: number, prefixes: Prefix) => {
      const name = tex.expander.current;
      tex.scan.optionalEquals();
      set(tex, name, scanValue(tex, quantity), isGlobal(prefixes));
    },
    variable: {
      locate: (_, __, name) => name as Token,
      get: (tex: Tex, name) => read(tex, tex.state.meaningOf(name).value),
      set,
    },
    describe: (tex: Tex, value: number) =>
      `${quantity === Quantity.MuGlue ? "" : "constant "}${word} ${describeValue(tex, quantity, read(tex, value))}`,
  });
  return self;
}

const INTEGER = constant("integer", Quantity.Integer);
const DIMENSION = constant("dimension", Quantity.Dimension);
const GLUE = constant("gluespec", Quantity.Glue);
const MU_GLUE = constant("mugluespec", Quantity.MuGlue);
const POSIT = constant("posit", Quantity.Float);

const FLOATS: Access<Quantity.Float, number> = { locate: INTEGERS.locate, get: INTEGERS.get, set: INTEGERS.set };
const FLOAT_REGISTER = makeCommand("float register", Role.Assignment, {
  ...accessParts(Quantity.Float, FLOATS),
  variable: FLOATS,
  describe: ({ print }: Tex, slot: number) => print.escaped("posit") + (slot - FIRST_FLOAT),
});

export const CONSTANTS: readonly Command[] = [INTEGER, DIMENSION, GLUE, MU_GLUE, POSIT, FLOAT_REGISTER];

const floatSlot = ({ scan }: Tex): number => FIRST_FLOAT + scan.register();

function constantDefiner(doc: string, command: Command): Declaration {
  return definer(doc, command, (tex) => encoded(tex, scanValue(tex, command.quantity)));
}

function withoutKeyword(doc: string, name: string): Declaration {
  const action = (tex: Tex, _: number, prefixes: Prefix): void => performWith(tex, name, tex.input.next(), prefixes);
  return declare(doc, Role.Assignment, { action });
}

/** Rounds a dimension's quotient to a multiple of `unit`. */
function roundingDivision(doc: string, unit: number): Declaration {
  return assignment(doc, (tex, global) => {
    const { scan, report } = tex;
    const token = tex.expander.next();
    const { command, value } = tex.state.commandOf(token);
    if (command.variable === null || command.quantity > Quantity.Dimension) {
      report.error("not-a-register", `${scan.asker()} cannot change ${scan.quote(token)}`, {
        hints: ["it takes an integer or a dimension"],
      });
      return;
    }
    const access = command.variable as Access<Quantity.Integer, number>;
    const slot = command.variable.locate(tex.expander.job, value, token);
    scan.keyword("by");
    const divisor = scan.integer();
    const step = command.quantity === Quantity.Dimension ? unit : 1;
    if (divisor === 0) report.error("division-by-zero", `${scan.asker()} divides by zero`);
    else access.set(tex, slot, (roundedRatio(access.get(tex, slot), 1, divisor * step) * step) | 0, global);
  });
}

export function formula({ scan, state, transcript }: Tex, isDimension: boolean): number {
  const trace = (step: string): void => transcript.trace(`[expression: ${step}]`);
  return scanFormula(scan, isDimension, state.int(Int.TracingExpressions) > 0 ? trace : null);
}

/** A unit's two letters are the digits of its number, in base 26. */
function associateUnit({ scan, state, report }: Tex): void {
  const name = scan.definable();
  scan.optionalEquals();
  const number = scan.integer();
  const unit = String.fromCharCode(97 + Math.floor(number / 26), 97 + (number % 26));
  if (number >= 0 && number < 26 * 26 && !BUILT_IN_UNITS.includes(unit)) {
    state.later.units.set(unit, name);
    return;
  }
  report.error("bad-unit", `${scan.asker()} needs the number of two letters that are no built-in unit, not ${number}`, {
    hints: ["aa is 0, ab is 1 and zz is 675; those from ua (520) to uz are meant for documents"],
  });
}

export const laterArithmetic = laterFamily({
  integerdef: constantDefiner(
    doc`<name> = <number> :: Makes a name hold an integer, like a register that needs no number. :: \integerdef\n=7 \advance\n by 1 \the\n`,
    INTEGER,
  ),
  dimensiondef: constantDefiner(
    doc`<name> = <dimen> :: Makes a name hold a dimension. :: \dimensiondef\d=1in \the\d`,
    DIMENSION,
  ),
  gluespecdef: constantDefiner(
    doc`<name> = <glue> :: Makes a name hold glue. :: \gluespecdef\g=1pt plus 2pt\relax\the\g`,
    GLUE,
  ),
  mugluespecdef: constantDefiner(
    doc`<name> = <muglue> :: Makes a name hold math glue. :: \mugluespecdef\m=3mu\relax\the\m`,
    MU_GLUE,
  ),
  positdef: constantDefiner(doc`<name> = <float> :: Makes a name hold a float. :: \positdef\f=1.5\relax\the\f`, POSIT),
  float: variable(
    doc`<register> = <float> :: One of 65,536 floats, which are 32-bit posits. :: \float2=1.5e3\relax\the\float2`,
    Quantity.Float,
    { ...FLOATS, locate: floatSlot },
  ),
  floatdef: definer(
    doc`<name> = <register> :: Names a \float register. :: \floatdef\f=2 \f=1.5\relax\the\f`,
    FLOAT_REGISTER,
    floatSlot,
  ),
  floatexpr: reading(
    doc`<expression> :: A float computed with + - * / and parentheses. :: \the\floatexpr 1.5*(2+1)\relax`,
    Quantity.Float,
    ({ scan }) => scanFloatExpression(scan),
  ),
  numexpression: reading(
    doc`<expression> :: An integer computed as in \numexpr, and with mod, comparisons, and logical and bitwise operators. :: \the\numexpression (7 mod 4) bor 8\relax`,
    Quantity.Integer,
    (tex) => formula(tex, false),
  ),
  dimexpression: reading(
    doc`<expression> :: A dimension computed as in \numexpression; a factor may come first, and have a fraction. :: \the\dimexpression 2.5*4pt+1pt\relax`,
    Quantity.Dimension,
    (tex) => formula(tex, true),
  ),
  tracingexpressions: integer(
    Int.TracingExpressions,
    doc`If positive, shows each step of \numexpression, \dimexpression and their tests.`,
  ),
  advanceby: withoutKeyword(
    doc`<variable> <value> :: The same as \advance. :: \count2=7 \advanceby\count2 5 \the\count2`,
    "advance",
  ),
  multiplyby: withoutKeyword(
    doc`<variable> <number> :: The same as \multiply. :: \count2=7 \multiplyby\count2 5 \the\count2`,
    "multiply",
  ),
  divideby: withoutKeyword(
    doc`<variable> <number> :: The same as \divide. :: \count2=7 \divideby\count2 2 \the\count2`,
    "divide",
  ),
  edivide: roundingDivision(
    doc`<variable> by <number> :: Divides an integer or a dimension, rounding as \numexpr does. :: \count2=7 \edivide\count2 by 2 \the\count2`,
    1,
  ),
  edivideby: roundingDivision(
    doc`<variable> <number> :: The same as \edivide. :: \count2=7 \edivideby\count2 2 \the\count2`,
    1,
  ),
  rdivide: roundingDivision(
    doc`<variable> by <number> :: As \edivide, but a dimension is rounded to whole points. :: \dimen2=7pt \rdivide\dimen2 by 2 \the\dimen2`,
    Fixed.Point,
  ),
  rdivideby: roundingDivision(
    doc`<variable> <number> :: The same as \rdivide. :: \dimen2=7pt \rdivideby\dimen2 2 \the\dimen2`,
    Fixed.Point,
  ),
  associateunit: command(
    doc`<name> = <number> :: Makes a unit, for good, whose size is what the name gives each time. The units aa to zz have the numbers 0 to 675. :: \associateunit\parindent=520 \the\dimexpr2ua\relax`,
    associateUnit,
  ),
  eufactor: integer(Int.EuFactor, "The size of the unit eu, in units of 2.5mm."),
});
