/** TeX--XeT: the parts of a horizontal list between `\beginR` and `\endR`, `\beginL` and `\endL`, or a formula's edges. */
import { Direction, Kern, KernOrigin, Kind, MathEdge, type Node, type NodeList, Segment } from "../nodes/nodes.ts";
import { speltOut } from "../nodes/word.ts";
import { isNativeFont } from "../shaping/native-words.ts";

/** What an edge must be to match this one. A formula that goes on from the line before counts as any other. */
function sortOf({ segment }: MathEdge): Segment {
  return segment === Segment.BrokenFormula ? Segment.Formula : segment;
}

function edge(segment: Segment, opens: boolean): MathEdge {
  return new MathEdge(opens, 0, segment === Segment.Formula ? Segment.BrokenFormula : segment);
}

/** The segments that are open at some place in a list, outermost first. */
export class OpenSegments {
  constructor(readonly open: Segment[] = []) {}

  /** False for the end of a segment that is not the innermost open one. Nodes other than edges change nothing. */
  pass(node: Node): boolean {
    if (node.kind !== Kind.MathEdge) return true;
    if (node.opens) this.open.push(sortOf(node));
    else if (this.open.at(-1) === sortOf(node)) this.open.pop();
    else return false;
    return true;
  }

  close(nodes: Node[]): void {
    for (let i = this.open.length - 1; i >= 0; i--) nodes.push(edge(this.open[i], false));
  }

  reopen(nodes: Node[]): void {
    for (const segment of this.open) nodes.push(edge(segment, true));
  }
}

export interface Balanced {
  readonly list: NodeList;
  /** The ends that the list lacks. */
  readonly missing: NodeList;
  readonly extra: number;
}

/** Makes a kern of each end that closes nothing, and finds the ends that are missing. Null if there is neither. */
export function balanceSegments(list: NodeList): Balanced | null {
  const segments = new OpenSegments();
  let extra = 0;
  const nodes = list.map((node) => {
    if (segments.pass(node)) return node;
    extra++;
    return new Kern((node as MathEdge).width, KernOrigin.Explicit);
  });
  const missing: Node[] = [];
  segments.close(missing);
  return missing.length + extra === 0 ? null : { list: nodes, missing, extra };
}

/** The index of the end of the segment that opens at `start`, or the length of the list if it has none. */
export function segmentEnd(list: NodeList, start: number): number {
  const segments = new OpenSegments();
  for (let i = start; i < list.length; i++) if (segments.pass(list[i]) && segments.open.length === 0) return i;
  return list.length;
}

/** A segment, or a run of `\textdirection`, whose end has not come yet. */
interface Frame {
  /** Null for a run. */
  readonly sort: Segment | null;
  readonly isReflected: boolean;
  /** In the order of the list. Each piece is in order from left to right. */
  readonly pieces: Node[][];
}

/**
 * The nodes of a list from left to right, with kerns for its edges. `convert` is shown each of the others in the order
 * of the list, and gives what stands for it, from left to right.
 */
export function visualOrder(
  list: NodeList,
  isReflected: boolean,
  convert: (node: Node, isReflected: boolean) => Node[],
): Node[] {
  const frames: Frame[] = [{ sort: null, isReflected, pieces: [] }];
  const innermost = (): Frame => frames[frames.length - 1];
  const close = (): Node[] => {
    const { isReflected, pieces } = frames.pop() as Frame;
    return (isReflected ? pieces.reverse() : pieces).flat();
  };
  const add = (piece: Node[]): void => void innermost().pieces.push(piece);
  const unbroken = list.flatMap((node) => (node.kind === Kind.Discretionary ? node.noBreak : node));
  let isInWord = false;
  for (const node of speltOut(unbroken)) {
    const continuesWord: boolean = isInWord && (isShapedText(node) || isFontKern(node));
    isInWord = continuesWord || isShapedText(node);
    if (node.kind === Kind.MathEdge) {
      if (!node.opens && innermost().sort === sortOf(node)) add(close());
      if (node.width !== 0) add(convert(new Kern(node.width), false));
      if (node.opens) frames.push({ sort: sortOf(node), isReflected: node.segment === Segment.Right, pieces: [] });
    } else if (node.kind === Kind.Direction) {
      if (node.opens) frames.push({ sort: null, isReflected: node.direction === Direction.RightToLeft, pieces: [] });
      else if (frames.length > 1 && innermost().sort === null) add(close());
    } else if (continuesWord)
      innermost()
        .pieces.at(-1)
        ?.push(...convert(node, false));
    else add(convert(node, innermost().isReflected));
  }
  while (frames.length > 1) add(close());
  return close();
}

/**
 * As in XeTeX, a word in an OpenType font and a script that runs left to right is moved as a whole. In XeTeX's own fonts
 * a word is one node already, and the next one is another word.
 */
function isShapedText(node: Node): boolean {
  if (node.kind !== Kind.Glyph) return false;
  const { font, rightToLeft } = node.char;
  return font.isOpenType && !rightToLeft && !isNativeFont(font);
}

function isFontKern(node: Node): boolean {
  return node.kind === Kind.Kern && node.origin === KernOrigin.Font;
}
