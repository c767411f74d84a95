/** The keywords between a box command and its `{`. */

import { formatScaled, type Scaled } from "../../base/scaled.ts";
import { keptAsValue } from "../../base/stateful.ts";
import { Int } from "../../language/state/parameters.ts";
import { moveAcross, moveUp, orient, setPlacement, toOrientation } from "../../layout/boxes/orientation.ts";
import { exactly, NATURAL, type Size } from "../../layout/boxes/pack.ts";
import { Attribute, type Attributes, Makeup } from "../../layout/nodes/attributes.ts";
import { type Box, Direction } from "../../layout/nodes/nodes.ts";
import type { Tex } from "../tex.ts";
import { toDirection } from "../text/directions.ts";

/** Reads `to` or `spread` and a dimension, if they come next. */
export function scanSize({ scan }: Tex): Size {
  const keyword = scan.oneOf(["to", "spread"]);
  return keyword === null ? NATURAL : { exact: keyword === "to", amount: scan.dimension() };
}

/** As `\showgroups` has it after the name of the command. */
export function spellSize({ exact, amount }: Size): string {
  return amount === 0 ? "" : ` ${exact ? "to" : "spread"}${formatScaled(amount)}pt`;
}

const LENGTHS = ["width", "height", "depth", "xoffset", "yoffset", "xmove", "ymove", "shift"] as const;
const TAGS = {
  source: Attribute.Source,
  target: Attribute.Target,
  anchors: Attribute.Anchor,
  anchor: Attribute.Anchor,
};
const KEYWORDS = [
  "to",
  "spread",
  "direction",
  "attr",
  "orientation",
  "ruled",
  ...LENGTHS,
  "source",
  "target",
  "anchors",
  "anchor",
] as const;
const ROW_KEYWORDS = [...KEYWORDS, "add", "reset"] as const;

export function withSecondAnchor({ scan }: Tex, first: number): number {
  return (first << 16) | (scan.integer() & 0xffff);
}

/** Gives a box a source, a target or an anchor. */
export function tagged({ report }: Tex, attributes: Attributes, tag: Attribute, value: number): Attributes {
  if (tag === Attribute.Target && value !== 0)
    report.warn("unsupported", `the box keeps ${value} as its target, but lltex does not move it there`);
  return attributes.with(tag, tag === Attribute.Anchor ? Math.max(value, 0) : value);
}

/** What is done to a box after it is packed. */
type Geometry = Partial<Record<(typeof LENGTHS)[number], Scaled>> & { orientation?: number };

export class BoxSpec {
  static {
    keptAsValue(BoxSpec);
  }

  size = NATURAL;
  direction: Direction;
  private attributes: Attributes;
  private geometry: Geometry | null = null;

  /** Reads the keywords. Where one is repeated, the last counts. */
  constructor(tex: Tex, vertical: boolean, isRow = false) {
    const { state, nest } = tex;
    this.attributes = state.attributes;
    this.direction = nest.isHorizontal ? state.int(Int.TextDirection) : Direction.LeftToRight;
    this.scan(tex, vertical, isRow);
  }

  /** For a row, `add` makes the next length add to what was given before, and `reset` forgets all that. */
  scan(tex: Tex, vertical: boolean, isRow: boolean): void {
    const { scan } = tex;
    const keywords = isRow ? ROW_KEYWORDS : KEYWORDS;
    let adds = false;
    for (let keyword = scan.oneOf(keywords); keyword !== null; keyword = scan.oneOf(keywords)) {
      if (keyword === "to" || (keyword === "width" && !vertical)) this.size = exactly(scan.dimension());
      else if (keyword === "spread") this.size = { exact: false, amount: scan.dimension() };
      else if (keyword === "direction") this.direction = toDirection(scan.integer());
      else if (keyword === "ruled") this.attributes = this.attributes.withMakeup(this.attributes.makeup | Makeup.Ruled);
      else if (keyword === "attr") {
        const index = scan.register();
        scan.optionalEquals();
        this.attributes = this.attributes.with(index, scan.integer());
      } else if (keyword === "source" || keyword === "target" || keyword === "anchor" || keyword === "anchors") {
        const value = keyword === "anchors" ? withSecondAnchor(tex, scan.integer()) : scan.integer();
        this.attributes = tagged(tex, this.attributes, TAGS[keyword], value);
      } else if (keyword === "reset") [this.geometry, this.attributes] = [null, tex.state.attributes];
      else if (keyword !== "add") {
        this.geometry ??= {};
        const before = (adds && this.geometry[keyword]) || 0;
        this.geometry[keyword] = keyword === "orientation" ? toOrientation(scan.integer()) : before + scan.dimension();
      }
      adds = keyword === "add";
    }
  }

  get shift(): number | undefined {
    return this.geometry?.shift;
  }

  /** For `\dbox`. */
  markDual(): void {
    this.attributes = this.attributes.with(Attribute.Dual, 1);
  }

  applyTo(box: Box): void {
    box.attributes = this.attributes;
    box.direction = this.direction;
    if (this.geometry === null) return;
    const { width, height, depth, orientation = 0, xoffset = 0, yoffset = 0, xmove = 0, ymove = 0 } = this.geometry;
    box.width = width ?? box.width;
    box.height = height ?? box.height;
    box.depth = depth ?? box.depth;
    if ((orientation | xoffset | yoffset | xmove | ymove) === 0) return;
    setPlacement(box, { xOffset: xoffset, yOffset: yoffset });
    if (xmove !== 0) moveAcross(box, xmove);
    if (ymove !== 0) moveUp(box, ymove);
    orient(box, orientation);
  }
}
