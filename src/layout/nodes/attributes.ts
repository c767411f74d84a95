/** One grey, three RGB or four CMYK components, each from 0 to 1. */
export type Color = readonly number[];

/** The visual aids that `\showmakeup` and its kin turn on, as bits. */
export const enum Makeup {
  None = 0,
  Boxes = 1,
  Glue = 2,
  Kerns = 4,
  Penalties = 8,
  Glyphs = 16,
  Struts = 32,
  /** A plain frame, as `\ruledhbox` draws. */
  Ruled = 64,
  Marks = 128,
  /** What `\showmakeup` shows unless it is told otherwise. */
  Usual = Boxes | Glue | Kerns | Penalties,
}

export const enum Attribute {
  Unset = -0x7fffffff,
  // The engine's own, beyond those that a document can set.
  /** On a `\dbox`. */
  Dual = 65536,
  /** On a box that `\boxvadjust` has added to. */
  HasAdjusts,
  /** On one of the local boxes of a side: its index. */
  LocalIndex,
  /** On the empty kern that asks for its cell to be aligned on this character. */
  AlignsOn,
  /** A box's `source`, `target` and `anchor`. */
  Source,
  Target,
  Anchor,
}

/** What travels with a node from the place where it was made. Immutable, so nodes share it. */
export class Attributes {
  constructor(
    /** The `\attribute` registers that are set. */
    readonly values: ReadonlyMap<number, number>,
    /** Null leaves the colour to the surroundings. */
    readonly color: Color | null,
    /** `Makeup` bits. */
    readonly makeup: number,
  ) {}

  get(index: number): number {
    return this.values.get(index) ?? Attribute.Unset;
  }

  with(index: number, value: number): Attributes {
    const values = new Map(this.values);
    if (value === Attribute.Unset) values.delete(index);
    else values.set(index, value);
    return new Attributes(values, this.color, this.makeup);
  }

  withColor(color: Color | null): Attributes {
    return new Attributes(this.values, color, this.makeup);
  }

  withMakeup(makeup: number): Attributes {
    return new Attributes(this.values, this.color, makeup);
  }
}

export const NO_ATTRIBUTES: Attributes = new Attributes(new Map(), null, Makeup.None);
