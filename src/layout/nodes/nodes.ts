/**
 * The items of horizontal and vertical lists.
 *
 * A list is an array. Once a node is in a list it never changes, and neither does the list of a finished box, so
 * `\copy` shares both. To alter a box that came out of a list, alter its `clone()`.
 */

import { type GlueSpec, Order } from "../../base/glue.ts";
import type { Scaled } from "../../base/scaled.ts";
import type { FontChar } from "../fonts/font.ts";
import type { TypeCase } from "../fonts/type-case.ts";
import { type Attributes, NO_ATTRIBUTES } from "./attributes.ts";
import type { Noad } from "./noads.ts";
import type { Unset } from "./unset.ts";
import type { Action, StoredTokens } from "./whatsits.ts";

export const enum Kind {
  Glyph,
  Word,
  Box,
  Rule,
  Insert,
  Mark,
  Adjust,
  Discretionary,
  Whatsit,
  Direction,
  /** Only in math lists. */
  Noad,
  /** Only in alignments under construction. */
  Unset,
  /** From here on, nodes vanish after a line break. */
  MathEdge,
  Glue,
  Kern,
  Penalty,
}

export type Node =
  | Glyph
  | Word
  | Box
  | Rule
  | Insert
  | Mark
  | Adjust
  | Discretionary
  | Whatsit
  | DirectionChange
  | Noad
  | Unset
  | MathEdge
  | Glue
  | Kern
  | Penalty;

export type NodeList = readonly Node[];

/** The characters that a ligature stands for, and whether a word boundary took part. */
export interface Ligature {
  readonly codes: readonly number[];
  readonly leftBoundary: boolean;
  readonly rightBoundary: boolean;
}

export class Glyph {
  readonly kind = Kind.Glyph;
  constructor(
    readonly char: FontChar,
    readonly attributes: Attributes = NO_ATTRIBUTES,
    /** Where it was typed, as a position of the job's `SourceMap`; 0 if unknown. */
    readonly source: number = 0,
    readonly ligature: Ligature | null = null,
  ) {}
}

/** In characters. A lone one is a glyph, which formulas and accents look for; the upper bound lets each have a bit. */
export const enum WordSize {
  Least = 2,
  Most = 30,
}

/** Typed characters that stand for the glyphs, ligatures and kerns which a TFM font makes of them. */
export class Word {
  readonly kind = Kind.Word;
  constructor(
    readonly typeCase: TypeCase,
    /** Shared with other words. This one's characters run from `start` to `end`. */
    readonly text: Uint8Array,
    readonly start: number,
    readonly end: number,
    /** Bit `n` is set if character `n` is in a ligature with the one before it. */
    readonly joins: number,
    readonly width: Scaled,
    readonly height: Scaled,
    readonly depth: Scaled,
    readonly attributes: Attributes,
    readonly source: number,
  ) {}
}

export const enum Direction {
  LeftToRight,
  RightToLeft,
}

export const enum GlueSign {
  Natural,
  Stretching,
  Shrinking,
}

/** How a box is turned and displaced when it is drawn. */
export interface Placement {
  /** Three hexadecimal digits: x anchor, y anchor, turn. */
  readonly orientation: number;
  readonly xOffset: Scaled;
  readonly yOffset: Scaled;
  /** The height and depth before the turn. */
  readonly height: Scaled;
  readonly depth: Scaled;
}

export class Box {
  readonly kind = Kind.Box;
  width: Scaled = 0;
  height: Scaled = 0;
  depth: Scaled = 0;
  /** Down in a horizontal list, forward in a vertical one. */
  shift: Scaled = 0;
  glueSign: GlueSign = GlueSign.Natural;
  glueOrder: Order = Order.Finite;
  glueRatio = 0;
  direction: Direction = Direction.LeftToRight;
  placement: Placement | null = null;
  /** It holds a displayed formula or its number, which `\showbox` mentions. */
  display = false;
  attributes: Attributes = NO_ATTRIBUTES;
  source = 0;
  /** How many nodes it holds at all depths. Copies share memory, so this is what the node limit watches. */
  nodeCount = 0;

  constructor(
    readonly vertical: boolean,
    public list: NodeList,
  ) {}

  clone(): Box {
    const box = new Box(this.vertical, this.list);
    box.width = this.width;
    box.height = this.height;
    box.depth = this.depth;
    box.shift = this.shift;
    box.glueSign = this.glueSign;
    box.glueOrder = this.glueOrder;
    box.glueRatio = this.glueRatio;
    box.direction = this.direction;
    box.placement = this.placement;
    box.display = this.display;
    box.attributes = this.attributes;
    box.source = this.source;
    box.nodeCount = this.nodeCount;
    return box;
  }
}

export const enum Extent {
  /** A rule's dimension that runs to the edge of the enclosing box. */
  Running = -0x40000000,
}

export class Rule {
  readonly kind = Kind.Rule;
  constructor(
    readonly width: Scaled,
    readonly height: Scaled,
    readonly depth: Scaled,
    readonly attributes: Attributes = NO_ATTRIBUTES,
    readonly source: number = 0,
  ) {}
}

export class Insert {
  readonly kind = Kind.Insert;
  constructor(
    readonly register: number,
    readonly list: NodeList,
    /** Natural height plus depth. */
    readonly size: Scaled,
    readonly splitTopSkip: GlueSpec,
    readonly splitMaxDepth: Scaled,
    readonly floatingPenalty: number,
  ) {}
}

export class Mark {
  readonly kind = Kind.Mark;
  constructor(
    readonly markClass: number,
    readonly tokens: StoredTokens,
    /** Whether it gets a label on the page. */
    readonly isShown = false,
  ) {}
}

export class Adjust {
  readonly kind = Kind.Adjust;
  constructor(
    readonly list: NodeList,
    /** Goes above its line, not below (`\vadjust pre`). */
    readonly before: boolean = false,
  ) {}
}

export class Discretionary {
  readonly kind = Kind.Discretionary;
  constructor(
    readonly preBreak: NodeList,
    readonly postBreak: NodeList,
    readonly noBreak: NodeList,
  ) {}
}

export class Whatsit {
  readonly kind = Kind.Whatsit;
  constructor(readonly action: Action) {}
}

/** Opens or closes a run of text with its own direction. */
export class DirectionChange {
  readonly kind = Kind.Direction;
  constructor(
    readonly direction: Direction,
    readonly opens: boolean,
    /** Glue right after it is no place to break, as after a `\textdirection` in LuaTeX. */
    readonly forbidsBreak: boolean = false,
  ) {}
}

/** What lies between two edges. All but the first are TeX--XeT's. */
export const enum Segment {
  Formula,
  /** The part of a formula on one line, where it has no edge of its own there. */
  BrokenFormula,
  Left,
  Right,
}

/** The start or end of a formula in a line, where its width is `\mathsurround`, or of text with a direction. */
export class MathEdge {
  readonly kind = Kind.MathEdge;
  constructor(
    readonly opens: boolean,
    readonly width: Scaled,
    readonly segment: Segment = Segment.Formula,
  ) {}

  get isOfFormula(): boolean {
    return this.segment < Segment.Left;
  }
}

export interface Leaders {
  readonly style: "aligned" | "centered" | "expanded";
  readonly filler: Box | Rule;
}

export class Glue {
  readonly kind = Kind.Glue;
  constructor(
    readonly spec: GlueSpec,
    /** The parameter that it came from, such as `baselineskip`; empty for explicit glue. */
    readonly origin: string = "",
    readonly attributes: Attributes = NO_ATTRIBUTES,
    readonly leaders: Leaders | null = null,
  ) {}
}

export const enum KernOrigin {
  /** Made by a font's program or by math; never a place to break. */
  Font,
  Explicit,
  Accent,
  /** Only in math lists: its width is in math units. */
  Mu,
  /** From `\knbccode` or `\knaccode`; never a place to break. */
  Automatic,
  /** Makes a glyph protrude. These two are only in finished lines, and `\unhbox` drops them. */
  LeftMargin,
  RightMargin,
}

export class Kern {
  readonly kind = Kind.Kern;
  constructor(
    readonly width: Scaled,
    readonly origin: KernOrigin = KernOrigin.Font,
    readonly attributes: Attributes = NO_ATTRIBUTES,
  ) {}
}

export const enum Cost {
  Forbid = 10000,
  Force = -10000,
}

export class Penalty {
  readonly kind = Kind.Penalty;
  constructor(
    readonly penalty: number,
    readonly attributes: Attributes = NO_ATTRIBUTES,
  ) {}
}
