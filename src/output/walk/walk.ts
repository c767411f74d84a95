import type { Scaled } from "../../base/scaled.ts";
import { segmentEnd } from "../../layout/boxes/segments.ts";
import { Makeup } from "../../layout/nodes/attributes.ts";
import {
  type Box,
  Extent,
  type Glue,
  type Kern,
  KernOrigin,
  Kind,
  type Leaders,
  type Node,
  type NodeList,
  type Penalty,
  type Rule,
  Segment,
  type Whatsit,
} from "../../layout/nodes/nodes.ts";
import { Picture } from "../../layout/nodes/pdf.ts";
import type { Action } from "../../layout/nodes/whatsits.ts";
import { spell } from "../../layout/nodes/word.ts";
import { type DisplayList, Item } from "../display-list.ts";
import { drawingBox } from "../drawing.ts";
import { Cursor, senseOf } from "./cursor.ts";
import { turnedX, turnedY } from "./frame.ts";
import { type LeaderCopies, planLeaders } from "./leaders.ts";
import { displacement } from "./placement.ts";
import { reflectSegment } from "./reflection.ts";
import { type SnapGrid, snap, snapEarly } from "./snap.ts";

/** The whatsits that `Annotations` places. */
const ANNOTATING: ReadonlySet<Action["type"]> = new Set([
  "pdfannot",
  "pdfstartlink",
  "pdfendlink",
  "pdfrunninglinkon",
  "pdfrunninglinkoff",
  "pdfdest",
  "pdfthread",
  "pdfstartthread",
  "pdfendthread",
]);

/** Hears of each whatsit as the walk meets it, with its place measured from the page's top left corner. */
export type WhatsitHandler = (action: Action, x: Scaled, y: Scaled) => void;

/** Adds the contents of `box`, with its top left corner at `left` and `top`, to `page`. `makeup` holds for every node. */
export function walk(
  box: Box,
  left: Scaled,
  top: Scaled,
  page: DisplayList,
  makeup: number,
  onWhatsit: WhatsitHandler,
  grid: SnapGrid = { reference: 0 },
): void {
  new Walk(page, makeup, onWhatsit, grid).run(box, left, top);
}

/**
 * Boxes nest deeper than the JavaScript stack allows, so a list that meets a box is put aside and resumed. Each step
 * gives the cursor to go on with.
 */
class Walk {
  private readonly root = new Cursor(null);

  constructor(
    private readonly page: DisplayList,
    private readonly makeup: number,
    private readonly onWhatsit: WhatsitHandler,
    private readonly grid: SnapGrid,
  ) {}

  run(box: Box, left: Scaled, top: Scaled): void {
    const { root } = this;
    this.page.prepare();
    for (let cursor = this.enter(root, box, left, top + box.height); cursor !== root; ) {
      if (cursor.copies !== null) cursor = this.nextCopy(cursor, cursor.copies);
      else cursor = cursor.box.vertical ? this.column(cursor) : this.row(cursor);
    }
  }

  /** Goes along a horizontal list up to its end, a list inside it, or a node that needs special care. */
  private row(cursor: Cursor): Cursor {
    const { page } = this;
    const { list, across: baseline } = cursor;
    let { position: x, index } = cursor;
    const isPlain = cursor.makeup === Makeup.None && cursor.sense > 0;
    nodes: for (; isPlain && index < list.length; index++) {
      const node = list[index];
      switch (node.kind) {
        case Kind.Glyph:
          if (node.attributes.makeup !== Makeup.None) break nodes;
          page.add(Item.Glyph, node, x, baseline);
          x = (x + node.char.width) | 0;
          break;
        case Kind.Word:
          if (node.attributes.makeup !== Makeup.None) break nodes;
          page.addWord(node, x, baseline);
          x = (x + node.width) | 0;
          break;
        case Kind.Box: {
          const next = this.enter(cursor, node, x, baseline + node.shift);
          x = (x + node.width) | 0;
          if (next === cursor) break;
          cursor.position = x;
          cursor.index = index + 1;
          return next;
        }
        case Kind.Glue:
          if (node.leaders !== null || node.attributes.makeup !== Makeup.None) break nodes;
          x = (x + cursor.setGlue(node.spec)) | 0;
          break;
        case Kind.Kern:
          if (node.origin === KernOrigin.Accent || node.attributes.makeup !== Makeup.None) break nodes;
          x = (x + node.width) | 0;
          break;
        case Kind.MathEdge:
          if (node.segment === Segment.Right) break nodes;
          x = (x + node.width) | 0;
          break;
        case Kind.Discretionary:
          if (node.noBreak.length > 0) break nodes;
          break;
        default:
          break nodes;
      }
    }
    cursor.position = x;
    cursor.index = index + 1;
    return index < list.length ? this.rowItem(cursor, list[index]) : this.leave(cursor);
  }

  /** Takes one step along a horizontal list, in any direction and with any visual aids. */
  private rowItem(cursor: Cursor, node: Node): Cursor {
    const { position: x, across: baseline, sense } = cursor;
    let next = cursor;
    let width = 0;
    switch (node.kind) {
      case Kind.Box:
        width = node.width;
        next = this.place(cursor, node, x);
        break;
      case Kind.Glyph: {
        width = node.char.width;
        const left = sense > 0 ? x : x - width;
        this.page.add(Item.Glyph, node, left, baseline);
        if ((this.makeup | node.attributes.makeup) & Makeup.Glyphs)
          this.page.addSized(Item.Makeup, node, left, baseline, 0, 0);
        break;
      }
      case Kind.Word:
        return inPlaceOfNode(cursor, spell(node));
      case Kind.Discretionary:
        return inPlaceOfNode(cursor, node.noBreak);
      case Kind.Glue:
        width = this.glue(cursor, node);
        break;
      case Kind.Kern:
        width = node.width;
        if (node.origin === KernOrigin.Accent && accentFollows(cursor.list, cursor.index)) {
          this.page.add(Item.Accent, null, x, baseline);
        }
        this.reveal(cursor, node, Makeup.Kerns, x, width);
        break;
      case Kind.Penalty:
        this.reveal(cursor, node, Makeup.Penalties, x, 0);
        break;
      case Kind.Mark:
        if (node.isShown) this.page.addSized(Item.Makeup, node, x, baseline, 0, 0);
        break;
      case Kind.MathEdge:
        if (node.opens && node.segment === Segment.Right && sense > 0) return inPlaceOfSegment(cursor);
        width = node.width;
        break;
      case Kind.Rule:
        width = node.width;
        this.rule(cursor, node, x, width);
        break;
      case Kind.Whatsit:
        next = this.whatsit(cursor, node, x, baseline);
        break;
      case Kind.Direction:
        if (node.opens) cursor.openRun(node.direction);
        else cursor.closeRun();
    }
    cursor.position += sense > 0 ? width : 0 - width;
    return next;
  }

  /** Goes down a vertical list up to its end or a list inside it. */
  private column(cursor: Cursor): Cursor {
    const { list } = cursor;
    let next = cursor;
    while (next === cursor && cursor.copies === null) {
      if (cursor.index === list.length) return this.leave(cursor);
      const node = list[cursor.index++];
      const y = cursor.position;
      switch (node.kind) {
        case Kind.Box:
          cursor.position += node.height + node.depth;
          next = this.place(cursor, node, y);
          break;
        case Kind.Glue:
          cursor.position += this.glue(cursor, node);
          break;
        case Kind.Kern:
          cursor.position += node.width;
          this.reveal(cursor, node, Makeup.Kerns, y, node.width);
          break;
        case Kind.Penalty:
          this.reveal(cursor, node, Makeup.Penalties, y, 0);
          break;
        case Kind.Mark:
          if (node.isShown) this.page.addSized(Item.Makeup, node, cursor.across, y, 0, 1);
          break;
        case Kind.Rule:
          cursor.position += node.height + node.depth;
          this.rule(cursor, node, y, node.height + node.depth);
          break;
        case Kind.Whatsit:
          next = this.whatsit(cursor, node, cursor.across, y);
      }
    }
    return next;
  }

  /** Sees to its leaders, and gives its size. */
  private glue(cursor: Cursor, glue: Glue): Scaled {
    const { position } = cursor;
    const size = cursor.setGlue(glue.spec);
    if (glue.leaders !== null) this.leaders(cursor, glue.leaders, size);
    this.reveal(cursor, glue, Makeup.Glue, position, size);
    return size;
  }

  private leaders(cursor: Cursor, { style, filler }: Leaders, room: Scaled): void {
    const { position, start, sense } = cursor;
    if (filler.kind === Kind.Rule) this.rule(cursor, filler, position, room);
    else if (!cursor.box.vertical)
      cursor.copies = planLeaders(style, filler, filler.width, room, position, start, sense);
    else cursor.copies = planLeaders(style, filler, filler.height + filler.depth, room, position, start, 1);
  }

  /** Most leader boxes are walked only once: the later copies are the first one's items, moved along. */
  private nextCopy(cursor: Cursor, copies: LeaderCopies): Cursor {
    const { page } = this;
    const { latest, count, position, step } = copies;
    const { vertical } = cursor.box;
    if (count === 0 || (latest >= 0 && page.repeat(latest, count, vertical ? 0 : step, vertical ? step : 0))) {
      cursor.copies = null;
      return cursor;
    }
    copies.latest = page.length;
    copies.count--;
    copies.position += step;
    return this.place(cursor, copies.filler, position);
  }

  /** Starts on a box that the list reaches at `position`. */
  private place(cursor: Cursor, box: Box, position: Scaled): Cursor {
    const { across, sense } = cursor;
    if (!cursor.box.vertical) return this.enter(cursor, box, position, across + box.shift);
    return this.enter(cursor, box, sense > 0 ? across + box.shift : across - box.shift, position + box.height);
  }

  /** `x` and `y` are the box's reference point. */
  private enter(outer: Cursor, box: Box, x: Scaled, y: Scaled): Cursor {
    const { list } = box;
    const makeup = this.makeup | box.attributes.makeup;
    const isMarked = makeup !== Makeup.None || this.page.marksBoxes;
    if (isMarked) this.mark(outer, box, x, y);
    if (list.length === 0) return outer;
    const isDisplaced = box.placement !== null || senseOf(box.direction) !== outer.sense;
    const only = list.length === 1 && !isMarked && !isDisplaced && outer.sense > 0 ? list[0] : null;
    // Most scripts are such a box.
    if (only?.kind === Kind.Glyph && only.attributes.makeup === Makeup.None) {
      this.page.add(Item.Glyph, only, x, y);
      return outer;
    }
    const cursor = box.vertical ? outer.descend(box, list, y - box.height, x) : outer.descend(box, list, x, y);
    cursor.makeup = makeup;
    if (isDisplaced) this.displace(cursor, x, y);
    return cursor;
  }

  /** Adds the items for a box itself, as opposed to its contents. */
  private mark(outer: Cursor, box: Box, x: Scaled, y: Scaled): void {
    const { page } = this;
    const left = outer.sense > 0 ? x : x - box.width;
    // The frame of the whole page would only repeat its margins.
    const frame = ((outer === this.root ? 0 : this.makeup) | box.attributes.makeup) & (Makeup.Boxes | Makeup.Ruled);
    if (frame !== 0) page.addSized(Item.Makeup, box, left, y, frame, outer.box.vertical ? 1 : 0);
    if (!page.marksBoxes) return;
    page.add(Item.Box, box, left, y);
    if (box.list.length === 0) page.add(Item.EndBox, box, 0, 0);
  }

  /** Moves a cursor to where its list begins, if its box is turned, has offsets or runs the other way. */
  private displace(cursor: Cursor, referenceX: Scaled, referenceY: Scaled): void {
    const { box, outer } = cursor;
    let x = referenceX;
    let y = referenceY;
    if (box.placement === null) x += outer.sense * box.width;
    else {
      const step = displacement(box, box.placement, outer.sense, outer.box.vertical);
      const startX = x + outer.sense * step.forward;
      const startY = y - step.up;
      x = turnedX(-step.turn, startX, startY);
      y = turnedY(-step.turn, startX, startY);
      cursor.extent = step.extent;
      cursor.turn = (outer.turn + step.turn) & 3;
      if (cursor.turn !== outer.turn) this.page.add(Item.Turn, null, cursor.turn, 0);
    }
    cursor.sense = senseOf(box.direction);
    cursor.start = cursor.position = (box.vertical ? y - cursor.extent.height : x) | 0;
    cursor.across = (box.vertical ? x : y) | 0;
  }

  private leave(cursor: Cursor): Cursor {
    const { outer, box } = cursor;
    if (cursor.list !== box.list) outer.position = cursor.position;
    else {
      if (cursor.turn !== outer.turn) this.page.add(Item.Turn, null, outer.turn, 0);
      if (this.page.marksBoxes) this.page.add(Item.EndBox, box, 0, 0);
    }
    return outer;
  }

  /** Draws a rule that is `size` long in the direction of the list. */
  private rule(cursor: Cursor, rule: Rule, position: Scaled, size: Scaled): void {
    const { box, extent } = cursor;
    let x = position;
    let bottom = position + size;
    let width = size;
    let height = size;
    if (box.vertical) {
      x = cursor.across;
      width = rule.width === Extent.Running ? extent.width : rule.width;
    } else {
      const depth = rule.depth === Extent.Running ? extent.depth : rule.depth;
      bottom = cursor.across + depth;
      height = depth + (rule.height === Extent.Running ? extent.height : rule.height);
    }
    if ((width > 0 && height > 0) || rule instanceof Picture) {
      this.page.addSized(Item.Rule, rule, cursor.sense > 0 ? x : x - width, bottom, width, height);
    } else if (width === 0 && !box.vertical && ((cursor.makeup | rule.attributes.makeup) & Makeup.Struts) !== 0) {
      this.page.addSized(Item.Makeup, rule, x, bottom, height, 0);
    }
  }

  /** Adds a visual aid for a node without ink, if one of its kind is wanted. */
  private reveal(cursor: Cursor, node: Glue | Kern | Penalty, kind: Makeup, position: Scaled, size: Scaled): void {
    if (((cursor.makeup | node.attributes.makeup) & kind) === 0) return;
    if (cursor.box.vertical) this.page.addSized(Item.Makeup, node, cursor.across, position, size, 1);
    else this.page.addSized(Item.Makeup, node, cursor.sense > 0 ? position : position - size, cursor.across, size, 0);
  }

  private whatsit(cursor: Cursor, whatsit: Whatsit, x: Scaled, y: Scaled): Cursor {
    const { action } = whatsit;
    const { type } = action;
    if (type === "drawing") return this.enter(cursor, drawingBox(action.shapes), x, y);
    if (type === "pdfsnaprefpoint") this.grid.reference = y;
    else if (type === "pdfsnapy" && cursor.box.vertical) snap(cursor, action.spec, this.grid);
    else if (type === "pdfsnapycomp" && cursor.box.vertical) snapEarly(cursor, action.share, this.grid);
    // TeX leaves files alone in leaders, where the number of copies is an accident.
    const isFileAction = type === "open" || type === "write" || type === "close";
    if (type === "language" || type === "local" || (isFileAction && cursor.insideLeaders)) return cursor;
    this.page.add(Item.Whatsit, whatsit, x, y);
    this.page.hasAnnotations ||= ANNOTATING.has(type);
    this.onWhatsit(action, turnedX(cursor.turn, x, y), turnedY(cursor.turn, x, y));
    return cursor;
  }
}

/** Starts on the nodes that stand for one of a horizontal list. */
function inPlaceOfNode(cursor: Cursor, list: NodeList): Cursor {
  const inner = cursor.descend(cursor.box, list, cursor.position, cursor.across);
  inner.extent = cursor.extent;
  inner.makeup = cursor.makeup;
  return inner;
}

/** Starts on the reflected segment whose `\beginR` the cursor has just passed. */
function inPlaceOfSegment(cursor: Cursor): Cursor {
  const start = cursor.index - 1;
  cursor.index = Math.min(segmentEnd(cursor.list, start) + 1, cursor.list.length);
  return inPlaceOfNode(cursor, reflectSegment(cursor.list.slice(start, cursor.index), cursor));
}

/** Whether the rest of what `\accent` makes is at `index`: the accent, raised in a box or not, a kern, the letter. */
function accentFollows(list: NodeList, index: number): boolean {
  if (index + 2 >= list.length) return false;
  const first = list[index];
  const accent = first.kind === Kind.Box && first.list.length === 1 ? first.list[0] : first;
  const kern = list[index + 1];
  return (
    accent.kind === Kind.Glyph &&
    kern.kind === Kind.Kern &&
    kern.origin === KernOrigin.Accent &&
    list[index + 2].kind === Kind.Glyph
  );
}
