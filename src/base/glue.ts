import { formatScaled, type Scaled } from "./scaled.ts";

export const enum Order {
  Finite,
  /** LuaMetaTeX's. Snapshots and `\gluestretchorder` had numbered the others before it came between them. */
  Fi = 0.5,
  Fil = 1,
  Fill,
  Filll,
}

/** A natural width with its stretch and shrink. Immutable, so registers and nodes share it. */
export class GlueSpec {
  constructor(
    readonly width: Scaled,
    readonly stretch: Scaled = 0,
    readonly stretchOrder: Order = Order.Finite,
    readonly shrink: Scaled = 0,
    readonly shrinkOrder: Order = Order.Finite,
  ) {}

  withWidth(width: Scaled): GlueSpec {
    return new GlueSpec(width, this.stretch, this.stretchOrder, this.shrink, this.shrinkOrder);
  }

  get isZero(): boolean {
    return this.width === 0 && this.stretch === 0 && this.shrink === 0;
  }
}

/** Every register and parameter that holds zero glue holds this very object. */
export const ZERO_GLUE: GlueSpec = new GlueSpec(0);

/** A stretch or shrink, such as `1.0fil` or `2.0pt`. */
export function formatFlex(amount: Scaled, order: Order, unit: string): string {
  return formatScaled(amount) + (order === Order.Finite ? unit : `fi${"l".repeat(Math.floor(order))}`);
}

export function formatGlue(glue: GlueSpec, unit: string): string {
  let text = formatScaled(glue.width) + unit;
  if (glue.stretch !== 0) text += ` plus ${formatFlex(glue.stretch, glue.stretchOrder, unit)}`;
  if (glue.shrink !== 0) text += ` minus ${formatFlex(glue.shrink, glue.shrinkOrder, unit)}`;
  return text;
}
