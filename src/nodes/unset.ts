import { Order } from "../units/glue.ts";
import type { Scaled } from "../units/scaled.ts";
import { type Box, Kind } from "./nodes.ts";

/** A cell or a row of an alignment whose column widths are not known yet. None outlives its alignment. */
export class Unset {
  readonly kind = Kind.Unset;
  /** How many columns a cell covers. */
  columns = 1;
  /** The total flexibility of a cell's glue, in its highest orders. */
  stretch: Scaled = 0;
  stretchOrder: Order = Order.Finite;
  shrink: Scaled = 0;
  shrinkOrder: Order = Order.Finite;

  /** `box` is at its natural size, and nothing else refers to it. */
  constructor(readonly box: Box) {}
}
