/** Cuts a paragraph at the chosen breaks and packs the pieces (TeX §877). */

import { ZERO_GLUE } from "../../base/glue.ts";
import { exactly, hpack, Migrants, type Packed } from "../boxes/pack.ts";
import { type Edges, expandLine } from "../microtype/expand.ts";
import { edgeChar, leftEdge, protrusion, rightEdge, Side } from "../microtype/protrusion.ts";
import {
  type Box,
  type Direction,
  DirectionChange,
  Glue,
  Kern,
  KernOrigin,
  Kind,
  MathEdge,
  type Node,
  type NodeList,
} from "../nodes/nodes.ts";
import { EMPTY_DISCRETIONARY } from "../shaping/ligatures.ts";
import { joinWords } from "../shaping/native-words.ts";
import { isDiscardable } from "./breakpoint.ts";
import { LocalState } from "./local-boxes.ts";
import type { ParagraphParameters, Shape } from "./parameters.ts";

/** The vertical list gets `migrants.before`, the box with its interline glue, `migrants.after` and the penalty. */
export interface Line {
  readonly packed: Packed;
  readonly migrants: Migrants;
  /** None is added when this is 0. */
  readonly penalty: number;
  /** The local boxes that take no room, for the caller to add. */
  readonly middle: Box | null;
}

/** `breaks` are the positions where lines end; the last is the length of the list. */
export function buildLines(
  list: NodeList,
  breaks: readonly number[],
  parameters: ParagraphParameters,
  shape: Shape,
): Line[] {
  // A zero \leftskip leaves no node, but \rightskip always does (TeX §886, §887). Macros that take lines apart rely on
  // it.
  const leftSkip = parameters.leftSkip === ZERO_GLUE ? null : new Glue(parameters.leftSkip, "leftskip");
  const rightSkip = new Glue(parameters.rightSkip, "rightskip");
  const runs = new DirectionRuns();
  const { segments } = parameters;
  const lines: Line[] = [];
  const local = parameters.hasLocalBoxes ? new LocalState() : null;
  let carried: NodeList = [];
  let next = 0;
  for (const end of breaks) {
    // Spaces vanish after a break, as the search assumed. The next break is kept even if it is one of them (TeX §879).
    if (lines.length > 0 && carried.length === 0) {
      for (; next < end; next++) {
        const node = list[next];
        if (node.kind === Kind.Direction) runs.pass(node);
        else if (isDiscardable(node)) segments?.pass(node);
        else break;
      }
    }
    const head: Node[] = leftSkip === null ? [] : [leftSkip];
    // Each line is shipped on its own, so it must open and close every direction that runs through it.
    runs.reopen(head);
    segments?.reopen(head);
    for (const node of carried) head.push(node);
    // The node at the break is sliced off too, so that `\rightskip` finds room in the array.
    const text = runs.passAll(list.slice(next, end + 1));
    const at = end < list.length ? text.pop() : undefined;
    carried = at === undefined ? [] : endLine(text, at);
    local?.apply(text, at === undefined, head, leftSkip === null ? 0 : 1);
    const ending = text.length;
    if (segments !== null) {
      for (const node of text) segments.pass(node);
      segments.close(text);
    }
    runs.close(text);
    text.push(rightSkip);
    const nodes = head.length === 0 ? text : head.concat(text);
    const edges = parameters.protrudeChars > 0 ? protrude(nodes, leftSkip ? 1 : 0, head.length + ending, at) : NO_EDGES;
    next = end + 1;

    const number = lines.length + 1;
    const { indent, width } = shape.line(parameters.prevGraf + number);
    const migrants = new Migrants();
    const expanded = parameters.adjustSpacing > 0 ? expandLine(nodes, width, edges) : nodes;
    const packed = hpack(
      parameters.joinsWords ? joinWords(expanded) : expanded,
      exactly(width),
      parameters.warnings,
      migrants,
    );
    packed.box.shift = indent;
    packed.box.direction = parameters.direction;
    const hyphenated = at?.kind === Kind.Discretionary;
    const penalty = at === undefined ? 0 : penaltyAfter(number, breaks.length - number, hyphenated, parameters, local);
    lines.push({ packed, migrants, penalty, middle: local?.boxes[2] ?? null });
  }
  return lines;
}

/**
 * Appends what is left of the node at a break, and returns what it gives to the next line (TeX §881). Glue makes way
 * for `\rightskip`; the others stay with no width, and a discretionary with its pre-break text after it (TeX §882).
 */
function endLine(nodes: Node[], at: Node): NodeList {
  if (at.kind === Kind.Discretionary) {
    nodes.push(EMPTY_DISCRETIONARY);
    for (const node of at.preBreak) nodes.push(node);
    return at.postBreak;
  }
  if (at.kind === Kind.Kern) nodes.push(new Kern(0, at.origin, at.attributes));
  else if (at.kind === Kind.MathEdge) nodes.push(new MathEdge(at.opens, 0, at.segment));
  else if (at.kind === Kind.Penalty) nodes.push(at);
  return [];
}

const NO_EDGES: Edges = { left: null, right: null };

/** Puts margin kerns around the text from `start` to `end`, which ends with what the break `at` has left. */
function protrude(nodes: Node[], start: number, end: number, at: Node | undefined): Edges {
  const hasPreBreak = at?.kind === Kind.Discretionary && at.preBreak.length > 0;
  // The kern comes before a penalty or the like that the line was broken at, and before `\parfillskip`.
  const place = hasPreBreak || at?.kind === Kind.Glue ? end : end - 1;
  const right = edgeChar(hasPreBreak ? nodes[end - 1] : rightEdge(nodes, place), Side.Right);
  const rightWidth = protrusion(right, Side.Right);
  if (rightWidth !== 0) nodes.splice(place, 0, new Kern(0 - rightWidth, KernOrigin.RightMargin));
  const left = edgeChar(leftEdge(nodes, start), Side.Left);
  const leftWidth = protrusion(left, Side.Left);
  if (leftWidth !== 0) nodes.splice(start, 0, new Kern(0 - leftWidth, KernOrigin.LeftMargin));
  return { left: leftWidth === 0 ? null : left, right: rightWidth === 0 ? null : right };
}

/**
 * The cost of a page break after a line (TeX §890). In a paragraph of two lines, the first is both club and widow.
 * `line` counts from the start of the paragraph or from its last display.
 */
function penaltyAfter(
  line: number,
  linesLeft: number,
  hyphenated: boolean,
  parameters: ParagraphParameters,
  local: LocalState | null,
): number {
  const interLine =
    local?.penalties[0] ||
    (nth(parameters.interLinePenalties, parameters.prevGraf + line) ?? parameters.interLinePenalty);
  const club = nth(parameters.clubPenalties, line) ?? (line === 1 ? parameters.clubPenalty : 0);
  const widow = nth(parameters.widowPenalties, linesLeft) ?? (linesLeft === 1 ? parameters.widowPenalty : 0);
  return (interLine + club + widow + (hyphenated ? local?.penalties[1] || parameters.brokenPenalty : 0)) | 0;
}

/** Counts from 1; the last entry holds for ever. */
function nth(penalties: readonly number[], n: number): number | undefined {
  return penalties.length === 0 ? undefined : penalties[Math.min(n, penalties.length) - 1];
}

/** The runs of text with a direction of their own that are open at some place. */
export class DirectionRuns {
  private readonly open: Direction[] = [];

  /** Returns false for the end of a run that was not open. */
  pass(change: DirectionChange): boolean {
    if (!change.opens) return this.open.pop() !== undefined;
    this.open.push(change.direction);
    return true;
  }

  /** Gives the nodes without the ends of runs that were not open. */
  passAll(nodes: Node[]): Node[] {
    for (let i = 0; i < nodes.length; i++) {
      if (nodes[i].kind === Kind.Direction)
        return nodes.filter((node) => node.kind !== Kind.Direction || this.pass(node));
    }
    return nodes;
  }

  close(nodes: Node[]): void {
    for (let i = this.open.length - 1; i >= 0; i--) nodes.push(new DirectionChange(this.open[i], false));
  }

  reopen(nodes: Node[]): void {
    for (const direction of this.open) nodes.push(new DirectionChange(direction, true));
  }
}
