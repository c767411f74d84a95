/** The boxes that are repeated on each line of a paragraph. Those of a side are one box, which holds one for each index. */
import { keptAsRecord } from "../../base/stateful.ts";
import { Int, Slot } from "../../language/state/parameters.ts";
import { Tok, textTokens } from "../../language/syntax/tokens.ts";
import { glueWidth } from "../../layout/boxes/alignment.ts";
import { hbox } from "../../layout/boxes/pack.ts";
import { Attribute } from "../../layout/nodes/attributes.ts";
import { flexOf } from "../../layout/nodes/flex.ts";
import { type Box, type Glue, Kind, type Node, Whatsit } from "../../layout/nodes/nodes.ts";
import type { LocalBoxes, LocalPenalties } from "../../layout/nodes/whatsits.ts";
import { beginHBox } from "../lists/boxes.ts";
import { Mode } from "../lists/nest.ts";
import { Ending, type Tex } from "../tex.ts";

/** In the order of `LocalBoxes`. Their registers follow those that a document can number. */
export const enum Side {
  Left,
  Right,
  Middle,
}

export interface LocalChoice {
  readonly side: Side;
  readonly index: number;
  /** The end of the group does not change the rest of the paragraph. */
  readonly keeps: boolean;
  /** It holds from the paragraph's start. */
  readonly isForAll: boolean;
}

export function localBox({ state }: Tex, side: Side): Box | null {
  return state.later.hasLocalBoxes ? state.boxes.get(Slot.Hidden + side) : null;
}

function currentBoxes(tex: Tex): LocalBoxes {
  return [localBox(tex, Side.Left), localBox(tex, Side.Right), localBox(tex, Side.Middle)];
}

function currentPenalties({ state }: Tex): LocalPenalties {
  return [state.int(Int.LocalInterLinePenalty), state.int(Int.LocalBrokenPenalty)];
}

export function beginLocalBoxes(tex: Tex): void {
  const [boxes, penalties] = [currentBoxes(tex), currentPenalties(tex)];
  if ([...boxes, ...penalties].some(Boolean))
    tex.nest.append(new Whatsit({ type: "local", boxes, penalties, isFirst: true }));
}

function noteChange(tex: Tex): void {
  if (tex.nest.mode !== Mode.Horizontal) return;
  tex.nest.append(
    new Whatsit({ type: "local", boxes: currentBoxes(tex), penalties: currentPenalties(tex), isFirst: false }),
  );
}

function noteAtGroupEnd(tex: Tex): void {
  const { current } = tex.state.groups;
  if (!(current.onLeft instanceof LocalRestorer)) current.onLeft = new LocalRestorer(tex, current.onLeft);
}

export function setLocalPenalty(tex: Tex, slot: Int, value: number, global: boolean): void {
  tex.state.later.hasLocalBoxes = true;
  tex.state.integers.set(slot, value, global);
  noteAtGroupEnd(tex);
  noteChange(tex);
}

/** They hold only within the paragraph that sets them. */
export function resetLocalPenalties({ state }: Tex): void {
  for (const slot of [Int.LocalInterLinePenalty, Int.LocalBrokenPenalty])
    if (state.int(slot) !== 0) state.integers.set(slot, 0, false);
}

/** Tells the paragraph of the boxes that a group's end has brought back. */
class LocalRestorer {
  static {
    keptAsRecord(LocalRestorer);
  }

  constructor(
    private readonly tex: Tex,
    private readonly next: { left(): void } | null,
  ) {}

  left(): void {
    this.next?.left();
    noteChange(this.tex);
  }
}

const indexOf = (node: Node): number => (node as Box).attributes.get(Attribute.LocalIndex);

/** An empty box removes its index. */
function withIndex(all: Box | null, index: number, box: Box): Box | null {
  const others = (all?.list ?? []).filter((node) => indexOf(node) !== index);
  const list = box.list.length === 0 ? others : [...others, box].sort((a, b) => indexOf(a) - indexOf(b));
  return list.length === 0 ? null : hbox(list);
}

export function setLocalBox(tex: Tex, { side, index, keeps, isForAll }: LocalChoice, box: Box): void {
  const { state, nest } = tex;
  state.later.hasLocalBoxes = true;
  box.attributes = box.attributes.with(Attribute.LocalIndex, index);
  state.boxes.set(Slot.Hidden + side, withIndex(localBox(tex, side), index, box), false);
  if (!keeps) noteAtGroupEnd(tex);
  if (isForAll && nest.mode === Mode.Horizontal) {
    const { nodes } = nest.current;
    const isChange = (node: Node | undefined): boolean =>
      node?.kind === Kind.Whatsit && node.action.type === "local" && node.action.isFirst;
    if (!isChange(nodes[0]))
      nodes.unshift(new Whatsit({ type: "local", boxes: [null, null, null], penalties: [0, 0], isFirst: true }));
    for (const [at, node] of nodes.entries()) {
      if (node.kind !== Kind.Whatsit || node.action.type !== "local") continue;
      const boxes = node.action.boxes.with(
        side,
        withIndex(node.action.boxes[side], index, box),
      ) as unknown as LocalBoxes;
      nodes[at] = new Whatsit({ ...node.action, boxes });
    }
  }
  noteChange(tex);
}

export function resetLocalBoxes(tex: Tex): void {
  if (!currentBoxes(tex).some(Boolean)) return;
  for (const side of [Side.Left, Side.Right, Side.Middle]) tex.state.boxes.set(Slot.Hidden + side, null, false);
  noteChange(tex);
}

/** Puts the middle boxes at a line's left edge, without width. A format may make each anew for each line. */
export function addMiddleBoxes(tex: Tex, line: Box, middle: Box, number: number): void {
  const hook = tex.state.names.named("localmiddlehook");
  const boxes = middle.list.map((given) => {
    const box =
      tex.state.meaningOf(hook).macro === null
        ? (given as Box).clone()
        : remade(tex, hook, given as Box, [indexOf(given), number, ...measuresOf(line, number)]);
    box.width = 0;
    return box;
  });
  line.list = [...boxes, ...line.list];
}

/** A line's shift and width; the widths of its text, its other local boxes, indent and `\parfillskip`; and its overshoot. */
function measuresOf(line: Box, number: number): number[] {
  const isSkip = (node: Node): boolean => node.kind === Kind.Glue && /^(left|right|parfill)skip$/.test(node.origin);
  const isLocal = (node: Node): boolean =>
    node.kind === Kind.Box && node.list[0]?.kind === Kind.Box && indexOf(node.list[0]) >= 0;
  const text = line.list.filter((node) => !isSkip(node) && !isLocal(node));
  const indent = number === 1 && text[0]?.kind === Kind.Box && text[0].list.length === 0 ? text[0].width : 0;
  const fill = line.list.findLast((node) => node.kind === Kind.Glue && node.origin === "parfillskip") as
    | Glue
    | undefined;
  const overshoot = Math.max(hbox(line.list).width - flexOf(line.list, false).finite - line.width, 0);
  const widths = [hbox(text).width - indent, hbox(line.list.filter(isLocal)).width, indent];
  return [line.shift, line.width, ...widths, fill ? glueWidth(fill.spec, line) : 0, overshoot];
}

/** Where LuaMetaTeX calls Lua, this typesets `\localmiddlehook` with the numbers, and with the box in `\box0`. */
function remade(tex: Tex, hook: number, given: Box, numbers: number[]): Box {
  let result = given.clone();
  const args = numbers.flatMap((number) => [Tok.LeftBrace, ...textTokens(String(number)), Tok.RightBrace]);
  const { current } = tex.expander;
  tex.input.push([Tok.LeftBrace, hook, ...args, Tok.RightBrace]);
  const take = (_: Tex, box: Box | null): void => {
    result = box ?? result;
    tex.ending = Ending.Errand;
  };
  beginHBox(tex, { appends: false, take }, true);
  tex.state.boxes.set(0, given.clone(), false);
  tex.runErrand();
  tex.expander.current = current;
  return result;
}
