import { type GlueSpec, Order } from "../units/glue.ts";
import type { Scaled } from "../units/scaled.ts";

/** A sum of stretch, or of shrink, with each order of infinity kept apart. */
export class Flex {
  finite: Scaled = 0;
  fil: Scaled = 0;
  fill: Scaled = 0;
  filll: Scaled = 0;

  add(amount: Scaled, order: Order): void {
    if (order === Order.Finite) this.finite = (this.finite + amount) | 0;
    else if (order === Order.Fil) this.fil = (this.fil + amount) | 0;
    else if (order === Order.Fill) this.fill = (this.fill + amount) | 0;
    else this.filll = (this.filll + amount) | 0;
  }

  get(order: Order): Scaled {
    if (order === Order.Finite) return this.finite;
    return order === Order.Fil ? this.fil : order === Order.Fill ? this.fill : this.filll;
  }

  /** The highest order that has not cancelled out. */
  get order(): Order {
    if (this.filll !== 0) return Order.Filll;
    return this.fill !== 0 ? Order.Fill : this.fil !== 0 ? Order.Fil : Order.Finite;
  }
}

/** The natural size of a list and the flexibility of its glue. Sums wrap at 32 bits, as TeX's do. */
export class Totals {
  width: Scaled = 0;
  height: Scaled = 0;
  depth: Scaled = 0;
  nodeCount = 0;
  readonly stretch = new Flex();
  readonly shrink = new Flex();

  addFlex(spec: GlueSpec): void {
    this.stretch.add(spec.stretch, spec.stretchOrder);
    this.shrink.add(spec.shrink, spec.shrinkOrder);
  }
}
