/** Opening and closing math lists, and what to do when a command comes on the wrong side of a `$`. */
import type { Position } from "../diagnostics/sources.ts";
import { type Fence, NoadType } from "../nodes/noads.ts";
import { Kind, type Node } from "../nodes/nodes.ts";
import { GroupKind } from "../state/groups.ts";
import { Cat, charToken, type Token } from "../syntax/tokens.ts";
import { closerOf } from "./grouping.ts";
import { Mode, type OpenList } from "./nest.ts";
import { lineOf } from "./show.ts";
import type { Tex } from "./tex.ts";

export function openMathList(
  tex: Tex,
  kind: GroupKind,
  close: (() => void) | null,
  place: Position = tex.place,
): OpenList {
  tex.state.groups.enter(kind, place, close);
  return tex.nest.push(Mode.Math, place);
}

/** Leaves the current math list and gives its items. A `\middle` or `\right` that ends it is added to them. */
export function closeMathList({ nest }: Tex, fence: Fence | null = null): Node[] {
  const { nodes, fraction } = nest.pop();
  if (fraction === null) {
    if (fence !== null) nodes.push(fence);
    return nodes;
  }
  fraction.denominator = nodes;
  if (fence === null) return [fraction];
  // The numerator reaches back only to the last fence.
  const before = fraction.numerator;
  const start = before.findLastIndex((node) => node.kind === Kind.Noad && node.type === NoadType.Fence) + 1;
  fraction.numerator = before.slice(start);
  return [...before.slice(0, start), fraction, fence];
}

export function discardMathList({ nest }: Tex): void {
  nest.current.nodes = [];
  nest.current.fraction = null;
}

/** Whether the current list is that of `\eqno` or `\leqno`, given that no group has begun inside it. */
export function inEquationNumber({ nest }: Tex): boolean {
  return nest.lists[nest.lists.length - 2].mode === Mode.DisplayMath;
}

/** One forgotten `$` makes all the formula misplaced, so a line gets one such error. */
class MissingShift {
  private place: Position = 0;

  constructor(private readonly tex: Tex) {}

  note(place: Position): void {
    this.place = place;
  }

  explains(place: Position): boolean {
    const { tex } = this;
    const sameFile = this.place !== 0 && tex.sources.sourceAt(place) === tex.sources.sourceAt(this.place);
    return sameFile && lineOf(tex, place) === lineOf(tex, this.place);
  }
}

/** Says whether the current command is in a formula, and reports it if it is not. */
export function needsMath(tex: Tex, ...hints: string[]): boolean {
  if (tex.nest.isMath) return true;
  const missing = tex.part(MissingShift);
  if (!missing.explains(tex.place)) {
    tex.report.error("outside-math", `${tex.scan.quote(tex.expander.current)} works only in math mode`, {
      hints: ["put the formula between $ signs", ...hints],
    });
  }
  missing.note(tex.place);
  return false;
}

/** `token`, such as `\par`, cannot come in a formula: reports that, ends the formula, and reads the token again. */
export function leaveMathFirst(tex: Tex, token: Token): void {
  const { state, nest, input, report, scan } = tex;
  const start = nest.lists.findLastIndex(({ mode }) => mode < Mode.DisplayMath) + 1;
  const { mode, source } = nest.lists[start];
  const isDisplay = mode === Mode.DisplayMath;
  if (!tex.part(MissingShift).explains(source)) {
    const atEnd = input.textLevel === null;
    const what = atEnd ? "the end of the file" : scan.quote(token);
    report.error("open-formula", `this ${isDisplay ? "display" : "formula"} is still open at ${what}`, {
      place: source,
      related: atEnd ? [] : [["it cannot go on past here", tex.place]],
      hints: [
        isDisplay ? "end it with $$; a display cannot hold an empty line" : "end it with $, or write \\$ to print one",
      ],
    });
  }
  const { kind } = state.groups.current;
  input.tick(1);
  input.back(token);
  input.push(closerOf(kind).tokens);
  if (isDisplay && kind === GroupKind.MathShift) input.back(charToken(Cat.MathShift, 36));
}
