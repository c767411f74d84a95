/** Cuts one line off a horizontal list, as ConTeXt's `\hsplit` does: at the last place that fits, without looking further. */
import type { Scaled } from "../../base/scaled.ts";
import { KernOrigin, Kind, type Node, type NodeList } from "../nodes/nodes.ts";

const isSpace = (node: Node | undefined): boolean => node?.kind === Kind.Glue || node?.kind === Kind.Penalty;

function mayBreakAt(node: Node): boolean {
  if (node.kind === Kind.Kern) return node.origin !== KernOrigin.Font;
  return [Kind.Glue, Kind.Discretionary, Kind.Box, Kind.Rule, Kind.MathEdge].includes(node.kind);
}

/** A line may shrink to fit. One that cannot fit at all ends at the first place where it can. */
export function splitLine(list: NodeList, width: Scaled, measure: (list: NodeList) => Scaled): [Node[], Node[]] {
  let end = -1;
  let room = width;
  for (let at = 0; at <= list.length; at++) {
    const node = list.at(at);
    if (node === undefined || (at > 0 && mayBreakAt(node))) {
      const hyphen = node?.kind === Kind.Discretionary ? measure(node.preBreak) : 0;
      if (end >= 0 && room <= hyphen) break;
      end = at;
    }
    if (node !== undefined) room -= measure([node]) - (node.kind === Kind.Glue ? node.spec.shrink : 0);
  }
  const at = list.at(end);
  const line = list.slice(0, end);
  const rest = list.slice(end);
  if (at?.kind === Kind.Discretionary) return [line.concat(at.preBreak), at.postBreak.concat(rest.slice(1))];
  while (isSpace(line.at(-1))) line.pop();
  while (isSpace(rest[0])) rest.shift();
  return [line, rest];
}
