/** Puts discretionary hyphens into a word that something other than a TFM program has shaped. */
import { Discretionary, type Glyph, Kind, type Node, type NodeList } from "../../nodes/nodes.ts";
import { Run, type Shaper } from "../shape.ts";

/**
 * Appends the glyphs and kerns of `word` with a discretionary wherever `breaks` allows a hyphen after that many
 * characters. Unbroken, the word stays as it is; only the glyph at a break is shaped anew, with its hyphen. A ligature
 * takes one break, its first.
 */
export function divideWord(list: Node[], word: NodeList, breaks: Uint8Array, shaper: Shaper): void {
  let passed = 0;
  for (let i = 0; i < word.length; i++) {
    const node = word[i];
    const codes = node.kind !== Kind.Glyph ? [] : (node.ligature?.codes ?? [node.char.code]);
    const kept = codes.findIndex((_, index) => breaks[passed + index + 1] === 1) + 1;
    passed += codes.length;
    if (node.kind !== Kind.Glyph || kept === 0) {
      list.push(node);
      continue;
    }
    const kerns: Node[] = [];
    while (word.at(i + 1)?.kind === Kind.Kern) kerns.push(word[++i]);
    const preBreak = shapeLike(node, [...codes.slice(0, kept), node.char.font.primary.hyphenChar], shaper);
    const postBreak = kept === codes.length ? [] : [...shapeLike(node, codes.slice(kept), shaper), ...kerns];
    list.push(new Discretionary(preBreak, postBreak, [node, ...kerns]));
  }
}

function shapeLike({ char, attributes, source }: Glyph, codes: readonly number[], shaper: Shaper): Node[] {
  const run = new Run(char.font, codes.length);
  run.attributes = attributes;
  run.leftBoundary = run.rightBoundary = false;
  for (const code of codes) run.push(code, source);
  const nodes: Node[] = [];
  shaper(nodes, run);
  return nodes;
}
