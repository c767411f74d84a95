import { Box, Direction, GlueSign, Kind, type Leaders, type Node, type NodeList } from "../nodes/nodes.ts";
import type { Area } from "../nodes/pdf.ts";
import type { GlueSpec } from "../units/glue.ts";
import { round, type Scaled } from "../units/scaled.ts";

/** TeX's bound on the stretch or shrink that a box hands out. */
const GLUE_BOUND = 1e9;

/** TeX's allowance for rounding, so that leaders which just fit are not lost. */
const LEADER_SLACK = 10;

/** What to go back to when a run of text with its own direction ends. */
interface Run {
  readonly sense: number;
  readonly resumeAt: Scaled | null;
}

/** How far the walk has come in one list. The walk keeps one for each depth, and reuses them. */
export class Cursor {
  box: Box = new Box(false, []);
  /** What running rules take their size from. */
  extent: Area = this.box;
  list: NodeList = this.box.list;
  index = 0;
  /** Along the list: x in a horizontal one, y in a vertical one. */
  position: Scaled = 0;
  /** The position at which the list began. */
  start: Scaled = 0;
  /** Across the list: the baseline of a horizontal one, the starting edge of a vertical one. */
  across: Scaled = 0;
  /** 1 where forward is to the right, -1 where it is to the left. */
  sense = 1;
  /** Quarter turns of the frame that the positions are in. */
  turn = 0;
  insideLeaders = false;
  /** `Makeup` bits for the glue, kerns and penalties that typesetting adds, which have none of their own. */
  makeup = 0;
  /** The list is the unbroken text of a discretionary, and so part of the enclosing list. */
  inline = false;

  /** The copies of a leader box that are still to be placed. */
  copies = 0;
  filler: Box = this.box;
  copyPosition: Scaled = 0;
  copyStep: Scaled = 0;

  /** Glue is rounded as a running total, so that errors do not add up along the list. */
  private flexSeen = 0;
  private flexGiven: Scaled = 0;
  private runs: Run[] | null = null;

  begin(box: Box, list: NodeList, position: Scaled, across: Scaled, sense: number, turn: number): void {
    this.box = box;
    this.list = list;
    this.index = 0;
    this.position = position;
    this.start = position;
    this.across = across;
    this.sense = sense;
    this.turn = turn;
    this.copies = 0;
    this.flexSeen = 0;
    this.flexGiven = 0;
    this.runs = null;
  }

  /** The size of the list's next glue. */
  setGlue(spec: GlueSpec): Scaled {
    const box = this.box;
    if (box.glueSign === GlueSign.Stretching && spec.stretchOrder === box.glueOrder) this.flexSeen += spec.stretch;
    else if (box.glueSign === GlueSign.Shrinking && spec.shrinkOrder === box.glueOrder) this.flexSeen -= spec.shrink;
    else return spec.width;
    const before = this.flexGiven;
    this.flexGiven = round(Math.max(-GLUE_BOUND, Math.min(GLUE_BOUND, box.glueRatio * this.flexSeen)));
    return spec.width + this.flexGiven - before;
  }

  /** Plans the copies of `filler` that fill `room` from `position` on. */
  planLeaders(style: Leaders["style"], filler: Box, position: Scaled, room: Scaled): void {
    const size = this.box.vertical ? filler.height + filler.depth : filler.width;
    if (size <= 0 || room <= 0) return;
    const sense = this.box.vertical ? 1 : this.sense;
    const span = room + LEADER_SLACK;
    const spare = span % size;
    const count = (span - spare) / size;
    const gap = style === "expanded" ? Math.floor(spare / (count + 1)) : 0;
    const lead =
      style === "aligned"
        ? (size - ((sense * (position - this.start)) % size)) % size
        : Math.trunc((spare - (count - 1) * gap) / 2);
    this.filler = filler;
    this.copies = lead + size > span ? 0 : Math.floor((span - lead - size) / (size + gap)) + 1;
    this.copyPosition = (position + sense * lead) | 0;
    this.copyStep = sense * (size + gap);
  }

  /** A run takes the stretch of the line that it would take anyway; an opposed one is laid out from its far end. */
  openRun(direction: Direction): void {
    const sense = senseOf(direction);
    const resumeAt = sense === this.sense ? null : this.position + this.sense * this.measureRun();
    this.runs ??= [];
    this.runs.push({ sense: this.sense, resumeAt });
    this.position = resumeAt ?? this.position;
    this.sense = sense;
  }

  closeRun(): void {
    const run = this.runs?.pop();
    if (!run) return;
    this.position = run.resumeAt ?? this.position;
    this.sense = run.sense;
  }

  private measureRun(): Scaled {
    const { flexSeen, flexGiven } = this;
    let width = 0;
    for (let index = this.index, open = 1; open > 0 && index < this.list.length; index++) {
      const node = this.list[index];
      if (node.kind === Kind.Direction) open += node.opens ? 1 : -1;
      else width += this.advance(node);
    }
    this.flexSeen = flexSeen;
    this.flexGiven = flexGiven;
    return width;
  }

  private advance(node: Node): Scaled {
    switch (node.kind) {
      case Kind.Glyph:
        return node.char.width;
      case Kind.Glue:
        return this.setGlue(node.spec);
      case Kind.Discretionary:
        return node.noBreak.reduce((sum, inner) => sum + this.advance(inner), 0);
      case Kind.Box:
      case Kind.Rule:
      case Kind.Kern:
      case Kind.MathEdge:
        return node.width;
      default:
        return 0;
    }
  }
}

export function senseOf(direction: Direction): number {
  return direction === Direction.LeftToRight ? 1 : -1;
}
