import { Makeup } from "../nodes/attributes.ts";
import {
  Box,
  Discretionary,
  Extent,
  Glue,
  Glyph,
  Kern,
  KernOrigin,
  Kind,
  type Node,
  type NodeList,
  type Penalty,
  type Rule,
  type Whatsit,
} from "../nodes/nodes.ts";
import { type Area, Picture } from "../nodes/pdf.ts";
import type { Action } from "../nodes/whatsits.ts";
import type { Scaled } from "../units/scaled.ts";
import { Cursor, senseOf } from "./cursor.ts";
import { type DisplayList, Item } from "./display-list.ts";
import { drawingBox } from "./drawing.ts";
import { turnedX, turnedY } from "./frame.ts";
import { displacement } from "./placement.ts";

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
): void {
  new Walk(page, makeup, onWhatsit).run(box, left, top);
}

/** Boxes nest deeper than the JavaScript stack allows, so a list that meets a box is put aside and resumed. */
class Walk {
  /** The first stands for the page, an upright list that runs to the right. */
  private readonly cursors = [new Cursor()];
  private depth = 0;

  constructor(
    private readonly page: DisplayList,
    private readonly makeup: number,
    private readonly onWhatsit: WhatsitHandler,
  ) {}

  run(box: Box, left: Scaled, top: Scaled): void {
    this.page.prepare();
    this.enter(this.cursors[0], box, left, top + box.height, false);
    while (this.depth > 0) {
      const cursor = this.cursors[this.depth];
      if (cursor.copies > 0) {
        cursor.copies--;
        this.place(cursor, cursor.filler, cursor.copyPosition, true);
        cursor.copyPosition += cursor.copyStep;
      } else if (cursor.index === cursor.list.length) this.leave(cursor);
      else if (cursor.box.vertical) this.column(cursor);
      else this.row(cursor);
    }
  }

  /** Goes along a horizontal list as far as it has plain text, and then takes one more step. */
  private row(cursor: Cursor): void {
    if (cursor.makeup === Makeup.None && cursor.sense > 0) text(cursor, this.page);
    if (cursor.index < cursor.list.length) this.rowItem(cursor, cursor.list[cursor.index++]);
  }

  private rowItem(cursor: Cursor, node: Node): void {
    const { position: x, across: baseline, sense } = cursor;
    let width = 0;
    switch (node.kind) {
      case Kind.Box:
        width = node.width;
        this.place(cursor, node, x, cursor.insideLeaders);
        break;
      case Kind.Glyph: {
        width = node.char.width;
        const left = sense > 0 ? x : x - width;
        this.page.add(Item.Glyph, node, left, baseline);
        if ((this.makeup | node.attributes.makeup) & Makeup.Glyphs)
          this.page.addSized(Item.Makeup, node, left, baseline, 0, 0);
        break;
      }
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
      case Kind.MathEdge:
        width = node.width;
        break;
      case Kind.Rule:
        width = node.width;
        this.rule(cursor, node, x, width);
        break;
      case Kind.Whatsit:
        this.whatsit(cursor, node, x, baseline);
        break;
      case Kind.Discretionary: {
        const inner = this.push(cursor.box, cursor.extent, cursor.insideLeaders, true);
        inner.begin(cursor.box, node.noBreak, x, baseline, sense, cursor.turn);
        break;
      }
      case Kind.Direction:
        if (node.opens) cursor.openRun(node.direction);
        else cursor.closeRun();
    }
    cursor.position += sense > 0 ? width : 0 - width;
  }

  /** Takes one step down a vertical list. */
  private column(cursor: Cursor): void {
    const node = cursor.list[cursor.index++];
    const y = cursor.position;
    if (node instanceof Box) {
      cursor.position += node.height + node.depth;
      this.place(cursor, node, y, cursor.insideLeaders);
    } else if (node instanceof Glue) cursor.position += this.glue(cursor, node);
    else if (node instanceof Kern) {
      cursor.position += node.width;
      this.reveal(cursor, node, Makeup.Kerns, y, node.width);
    } else if (node.kind === Kind.Penalty) this.reveal(cursor, node, Makeup.Penalties, y, 0);
    else if (node.kind === Kind.Rule) {
      cursor.position += node.height + node.depth;
      this.rule(cursor, node, y, node.height + node.depth);
    } else if (node.kind === Kind.Whatsit) this.whatsit(cursor, node, cursor.across, y);
  }

  /** Sees to its leaders, and gives its size. */
  private glue(cursor: Cursor, glue: Glue): Scaled {
    const { position } = cursor;
    const { leaders } = glue;
    const size = cursor.setGlue(glue.spec);
    if (leaders?.filler.kind === Kind.Box) cursor.planLeaders(leaders.style, leaders.filler, position, size);
    else if (leaders) this.rule(cursor, leaders.filler, position, size);
    this.reveal(cursor, glue, Makeup.Glue, position, size);
    return size;
  }

  /** Starts on a box that the list reaches at `position`. */
  private place(cursor: Cursor, box: Box, position: Scaled, insideLeaders: boolean): void {
    if (cursor.box.vertical) {
      this.enter(cursor, box, cursor.across + cursor.sense * box.shift, position + box.height, insideLeaders);
    } else this.enter(cursor, box, position, cursor.across + box.shift, insideLeaders);
  }

  private enter(outer: Cursor, box: Box, referenceX: Scaled, referenceY: Scaled, insideLeaders: boolean): void {
    const left = outer.sense > 0 ? referenceX : referenceX - box.width;
    // The frame of the whole page would only repeat its margins.
    const frame = ((this.depth > 0 ? this.makeup : 0) | box.attributes.makeup) & (Makeup.Boxes | Makeup.Ruled);
    if (frame !== 0) this.page.addSized(Item.Makeup, box, left, referenceY, frame, outer.box.vertical ? 1 : 0);
    this.page.add(Item.Box, box, left, referenceY);
    if (box.list.length === 0) {
      this.page.add(Item.EndBox, box, 0, 0);
      return;
    }
    const sense = senseOf(box.direction);
    let x = referenceX;
    let y = referenceY;
    let turn = outer.turn;
    let extent: Area = box;
    if (box.placement !== null) {
      const step = displacement(box, box.placement, outer.sense, outer.box.vertical);
      extent = step.extent;
      const startX = x + outer.sense * step.forward;
      const startY = y - step.up;
      x = turnedX(-step.turn, startX, startY);
      y = turnedY(-step.turn, startX, startY);
      turn = (turn + step.turn) & 3;
      if (turn !== outer.turn) this.page.add(Item.Turn, null, turn, 0);
    } else if (sense !== outer.sense) x += outer.sense * box.width;
    const cursor = this.push(box, extent, insideLeaders, false);
    if (box.vertical) cursor.begin(box, box.list, y - extent.height, x, sense, turn);
    else cursor.begin(box, box.list, x, y, sense, turn);
  }

  private push(box: Box, extent: Area, insideLeaders: boolean, inline: boolean): Cursor {
    if (++this.depth === this.cursors.length) this.cursors.push(new Cursor());
    const cursor = this.cursors[this.depth];
    cursor.insideLeaders = insideLeaders;
    cursor.inline = inline;
    cursor.extent = extent;
    cursor.makeup = this.makeup | box.attributes.makeup;
    return cursor;
  }

  private leave(cursor: Cursor): void {
    const outer = this.cursors[--this.depth];
    if (cursor.inline) outer.position = cursor.position;
    else {
      if (cursor.turn !== outer.turn) this.page.add(Item.Turn, null, outer.turn, 0);
      this.page.add(Item.EndBox, cursor.box, 0, 0);
    }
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

  private whatsit(cursor: Cursor, whatsit: Whatsit, x: Scaled, y: Scaled): void {
    const { action } = whatsit;
    const { type } = action;
    if (type === "language") return;
    if (type === "drawing") {
      this.enter(cursor, drawingBox(action.shapes), x, y, cursor.insideLeaders);
      return;
    }
    // TeX leaves files alone in leaders, where the number of copies is an accident.
    if (cursor.insideLeaders && (type === "open" || type === "write" || type === "close")) return;
    this.page.add(Item.Whatsit, whatsit, x, y);
    this.page.hasWhatsits = true;
    this.onWhatsit(action, turnedX(cursor.turn, x, y), turnedY(cursor.turn, x, y));
  }
}

/**
 * Passes the glyphs, kerns and spaces that need no special care, which are nearly all nodes of a page. Testing classes
 * is quicker here than reading `kind`, which a dozen classes have.
 */
function text(cursor: Cursor, page: DisplayList): void {
  const { list, across: baseline } = cursor;
  let { position: x, index } = cursor;
  for (; index < list.length; index++) {
    const node = list[index];
    if (node instanceof Glyph) {
      if (node.attributes.makeup !== Makeup.None) break;
      page.add(Item.Glyph, node, x, baseline);
      x += node.char.width;
    } else if (node instanceof Glue) {
      if (node.leaders !== null || node.attributes.makeup !== Makeup.None) break;
      x += cursor.setGlue(node.spec);
    } else if (node instanceof Kern) {
      if (node.origin === KernOrigin.Accent || node.attributes.makeup !== Makeup.None) break;
      x += node.width;
    } else if (!(node instanceof Discretionary) || node.noBreak.length > 0) break;
  }
  cursor.position = x;
  cursor.index = index;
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
