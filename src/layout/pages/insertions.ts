/** Finds room for `\insert` material on a page (TeX §1008–1010) and moves it into its boxes (TeX §1018–1022). */

import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { Fixed, formatScaled, type Scaled } from "../../base/scaled.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { withFiniteShrink } from "../boxes/finite.ts";
import { vbox } from "../boxes/pack.ts";
import { type Box, Cost, Insert, Kind, type Node, type NodeList } from "../nodes/nodes.ts";
import type { Column } from "./column.ts";
import type { PageContext } from "./context.ts";
import { pruneTop, type Split, splitList } from "./split.ts";

/** What the inserts of a page change. */
export interface Room {
  goal: Scaled;
  insertPenalties: number;
  insertHeights: Scaled;
  readonly column: Column;
}

/** The state of one class of inserts on the current page. Positions are indexes into the page. */
export interface InsertClass {
  readonly register: number;
  /** The height plus depth that its box would have. */
  size: Scaled;
  /** Of the last insert that goes on the page, whole or in part. */
  lastPosition: number;
  /** How that insert is split, if it does not fit; all later ones then wait. */
  split: Split | null;
}

export function infiniteShrinkProblem(where: string): Problem {
  return new Problem(
    "infinite-shrink",
    `infinite glue shrinkage found ${where}`,
    "glue such as \\vss would let any amount of material fit, so its shrink was taken to be finite",
  );
}

export class Insertions {
  static {
    keptAsPart(Insertions, { transient: ["context"] });
  }

  readonly classes = new Map<number, InsertClass>();

  constructor(private readonly context: PageContext) {}

  /** Takes room for an insert at `position` of the page, by lowering the page's goal (TeX §1008). */
  add(insert: Insert, position: number, room: Room): void {
    const { register } = insert;
    const state = this.classes.get(register) ?? this.open(register, room);
    // Inserts of a class keep their order, so after a split all wait, and a page that leaves one waiting costs more.
    if (state.split !== null) {
      room.insertPenalties = (room.insertPenalties + insert.floatingPenalty) | 0;
      return;
    }
    state.lastPosition = position;
    const count = this.context.count(register);
    const allowed = this.context.dimen(register) - state.size;
    const free = room.goal - room.column.height - room.column.depth;
    const needed = magnified(insert.size, count);
    // A whole insert may count on the page's shrink, but a split one is cut to the page's natural size (TeX §1010).
    if ((needed <= 0 || needed <= free + room.column.shrink) && insert.size <= allowed) {
      room.goal = (room.goal - needed) | 0;
      state.size = (state.size + insert.size) | 0;
      room.insertHeights = (room.insertHeights + insert.size) | 0;
      return;
    }

    // The room on the page, in the insert's own measure. Dividing first is TeX's order, and decides the rounding.
    const fitting = count <= 0 ? Fixed.MaxDimension : count === 1000 ? free : Math.imul((free / count) | 0, 1000);
    const height = Math.min(fitting, allowed);
    const split = splitList(insert.list, height, insert.splitMaxDepth);
    if (split.infiniteShrink && !this.context.ignoresSplitShrink())
      this.context.error(infiniteShrinkProblem("in box being split"));
    const at = split.below.at(0);
    const penalty = at === undefined ? Cost.Force : at.kind === Kind.Penalty ? at.penalty : 0;
    if (this.context.tracing()) {
      this.context.trace(`% split${register} to ${formatScaled(height)},${formatScaled(split.size)} p=${penalty}`);
    }
    state.split = split;
    state.size = (state.size + split.size) | 0;
    room.insertHeights = (room.insertHeights + split.size) | 0;
    room.goal = (room.goal - magnified(split.size, count)) | 0;
    // Every later break of this page also pays for the break in the insert.
    room.insertPenalties = (room.insertPenalties + penalty) | 0;
  }

  /** The first insert of a class also pays for `\skip` and for what its box holds already (TeX §1009). */
  private open(register: number, room: Room): InsertClass {
    const box = this.verticalBox(register);
    const size = box === null ? 0 : box.height + box.depth;
    const skip = this.context.skip(register);
    room.goal = (room.goal - magnified(size, this.context.count(register)) - skip.width) | 0;
    room.column.addFlex(skip);
    if (withFiniteShrink(skip) !== skip) this.context.error(infiniteShrinkProblem(`in \\skip${register}`));
    const state = { register, size, lastPosition: -1, split: null };
    this.classes.set(register, state);
    return state;
  }

  /**
   * Moves the inserts of a finished page into their boxes, or into `heldOver`, and returns the rest of the page
   * (TeX §1020).
   */
  distribute(page: NodeList, heldOver: Node[]): Node[] {
    const rest: Node[] = [];
    const contents = new Map<number, Node[]>();
    for (let position = 0; position < page.length; position++) {
      const node = page[position];
      if (node.kind !== Kind.Insert) {
        rest.push(node);
        continue;
      }
      const state = this.classes.get(node.register);
      if (state === undefined || position > state.lastPosition) {
        heldOver.push(node);
        continue;
      }
      const list = contents.get(node.register) ?? [...(this.verticalBox(node.register)?.list ?? [])];
      contents.set(node.register, list);
      const split = position === state.lastPosition ? state.split : null;
      for (const item of split?.above ?? node.list) list.push(item);
      // What is cut off becomes an insert of its own, for the next page (TeX §1021).
      const remainder = split === null ? [] : pruneTop(split.below, node.splitTopSkip);
      if (remainder.length > 0) heldOver.push(withList(node, remainder));
    }
    for (const [register, list] of contents) this.context.setBox(register, vbox(list));
    return rest;
  }

  private verticalBox(register: number): Box | null {
    const box = this.context.box(register);
    if (box === null || box.vertical) return box;
    this.context.error(
      new Problem(
        "insert-into-hbox",
        `insertions can only be added to a vbox, but \\box${register} is an hbox`,
        "the box was emptied",
      ),
    );
    this.context.setBox(register, null);
    return null;
  }
}

/**
 * How much of the page `size` takes in a class whose `\count` is `count`: notes in two columns take half their height.
 */
export function magnified(size: Scaled, count: number): Scaled {
  return count === 1000 ? size : Math.imul((size / 1000) | 0, count);
}

function withList(insert: Insert, list: NodeList): Insert {
  const { height, depth } = vbox(list);
  const { register, splitTopSkip, splitMaxDepth, floatingPenalty } = insert;
  return new Insert(register, list, height + depth, splitTopSkip, splitMaxDepth, floatingPenalty);
}
