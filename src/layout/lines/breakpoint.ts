import { type GlueSpec, Order } from "../../base/glue.ts";
import type { Scaled } from "../../base/scaled.ts";
import type { LineOpening } from "../microtype/allowance.ts";
import { KernOrigin, Kind, type Node } from "../nodes/nodes.ts";

/** How a line's glue is set. Neighbours that are more than one class apart are charged for it (TeX §817). */
export const enum Fitness {
  VeryLoose,
  Loose,
  Decent,
  Tight,
}

/**
 * Widths and flexibility summed from the start of the paragraph. The sums wrap at 32 bits, which leaves the difference
 * of two right however long the paragraph is.
 */
export class Sums {
  width: Scaled = 0;
  stretch: Scaled = 0;
  fil: Scaled = 0;
  fill: Scaled = 0;
  filll: Scaled = 0;
  shrink: Scaled = 0;

  copy(other: Sums): void {
    this.width = other.width;
    this.stretch = other.stretch;
    this.fil = other.fil;
    this.fill = other.fill;
    this.filll = other.filll;
    this.shrink = other.shrink;
  }

  /** Whether the infinite stretch is the same, so that a line between the two has none. */
  hasFilOf(other: Sums): boolean {
    return this.fil === other.fil && this.fill === other.fill && this.filll === other.filll;
  }

  /** Whether these have as much width and stretch as `earlier`, and none more that is infinite. */
  follows(earlier: Sums): boolean {
    return this.hasFilOf(earlier) && ((this.width - earlier.width) | (this.stretch - earlier.stretch)) >= 0;
  }

  /** `sign` is 1 to add the glue and -1 to take it away. */
  addGlue(spec: GlueSpec, sign: number): void {
    const stretch = Math.imul(sign, spec.stretch);
    this.width = (this.width + Math.imul(sign, spec.width)) | 0;
    this.shrink = (this.shrink + Math.imul(sign, spec.shrink)) | 0;
    if (spec.stretchOrder === Order.Finite) this.stretch = (this.stretch + stretch) | 0;
    // A line is as good with `fi` as with `fil`.
    else if (spec.stretchOrder <= Order.Fil) this.fil = (this.fil + stretch) | 0;
    else if (spec.stretchOrder === Order.Fill) this.fill = (this.fill + stretch) | 0;
    else this.filll = (this.filll + stretch) | 0;
  }
}

/**
 * The best way found to end a given line at a given place with a given fitness: TeX's active and passive node in one
 * (TeX §819, §821).
 */
export class Breakpoint {
  /** The next one that is still active. */
  next: Breakpoint | null = null;
  /** Its number in a trace. */
  serial = 0;
  /** For `\lastlinefit`: how much its line lacks, and the stretch or shrink that makes up for it. */
  shortfall: Scaled = 0;
  flexibility: Scaled = 0;

  constructor(
    /** The index of the node that it is at; the length of the list at the end of the paragraph. */
    readonly position: number,
    readonly previous: Breakpoint | null,
    /** The number of the line that follows. */
    readonly line: number,
    readonly fitness: Fitness,
    readonly hyphenated: boolean,
    /** Of all lines so far. */
    readonly demerits: number,
    /** Taken from the sums at a later place, these leave the measurements of a line from here to there. */
    readonly start: Sums,
    /** Null unless the breaks allow for protrusion or expansion. */
    readonly opening: LineOpening | null,
  ) {}
}

/**
 * Whether the node vanishes at the start of a line (TeX §879). The kerns of a font or an accent belong to their
 * letters.
 */
export function isDiscardable(node: Node): boolean {
  return node.kind >= Kind.MathEdge && (node.kind !== Kind.Kern || node.origin === KernOrigin.Explicit);
}
