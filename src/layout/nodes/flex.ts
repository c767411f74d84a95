import { Order } from "../../base/glue.ts";
import type { Scaled } from "../../base/scaled.ts";
import { Kind, type NodeList } from "./nodes.ts";

/** A sum of stretch, or of shrink, with each order of infinity kept apart. Sums wrap at 32 bits, as TeX's do. */
export class Flex {
  finite: Scaled = 0;
  fi: Scaled = 0;
  fil: Scaled = 0;
  fill: Scaled = 0;
  filll: Scaled = 0;

  add(amount: Scaled, order: Order): void {
    if (order === Order.Finite) this.finite = (this.finite + amount) | 0;
    else if (order === Order.Fil) this.fil = (this.fil + amount) | 0;
    else if (order === Order.Fill) this.fill = (this.fill + amount) | 0;
    else if (order === Order.Fi) this.fi = (this.fi + amount) | 0;
    else this.filll = (this.filll + amount) | 0;
  }

  get(order: Order): Scaled {
    if (order === Order.Finite) return this.finite;
    if (order === Order.Fi) return this.fi;
    return order === Order.Fil ? this.fil : order === Order.Fill ? this.fill : this.filll;
  }

  /** The highest order that has not cancelled out. */
  get order(): Order {
    if (this.filll !== 0) return Order.Filll;
    return this.fill !== 0 ? Order.Fill : this.fil !== 0 ? Order.Fil : this.fi !== 0 ? Order.Fi : Order.Finite;
  }
}

/** The stretch of a list's glue, or else its shrink. */
export function flexOf(list: NodeList, stretching: boolean): Flex {
  const flex = new Flex();
  for (let i = 0; i < list.length; i++) {
    const node = list[i];
    if (node.kind !== Kind.Glue) continue;
    const { spec } = node;
    if (stretching) flex.add(spec.stretch, spec.stretchOrder);
    else flex.add(spec.shrink, spec.shrinkOrder);
  }
  return flex;
}
