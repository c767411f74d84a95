/** Lines up the cells of a column on a character, such as a decimal point. */
import type { Scaled } from "../../base/scaled.ts";
import type { OpenTypeChar } from "../fonts/opentype/font.ts";
import { Attribute } from "../nodes/attributes.ts";
import { type Box, Kern, Kind, type Node, type NodeList } from "../nodes/nodes.ts";
import { speltOut } from "../nodes/word.ts";
import type { Grid } from "./alignment.ts";
import { hbox } from "./pack.ts";

const wantedBy = (node: Node): number => (node.kind === Kind.Kern ? node.attributes.get(Attribute.AlignsOn) : -1);

/** The widths before a cell's character, of it, and after it, in the order of reading. */
export type Parts = readonly [before: Scaled, character: Scaled, after: Scaled];

/** The index of the character that a cell has asked for; -1 if it has not, or lacks it. */
function findCharacter(list: NodeList): number {
  const marker = list.findLastIndex((node) => wantedBy(node) >= 0);
  if (marker < 0) return -1;
  const wanted = String.fromCodePoint(wantedBy(list[marker]));
  return list.findIndex((node, at) => {
    if (at < marker || node.kind !== Kind.Glyph) return false;
    const { char } = node;
    return (char.font.isOpenType ? (char as OpenTypeChar).text : String.fromCodePoint(char.code)) === wanted;
  });
}

export function partsOf(cell: NodeList): Parts | null {
  const list = [...speltOut(cell)];
  const at = findCharacter(list);
  return at < 0 ? null : [hbox(list.slice(0, at)).width, hbox([list[at]]).width, hbox(list.slice(at + 1)).width];
}

/** Widens each part of a cell to the given width, with the character in the middle of its own. */
export function padParts(cell: Box, widths: Parts): void {
  const parts = partsOf(cell.list);
  if (parts === null) return;
  const [before, around, after] = parts.map((width, at) => Math.max(widths[at] - width, 0));
  const list = [...speltOut(cell.list)];
  const at = findCharacter(list);
  // Next to the glyphs, the padding runs in the text's direction.
  list.splice(list.findLastIndex(({ kind }) => kind === Kind.Glyph) + 1, 0, new Kern(after));
  list.splice(at, 1, new Kern(around >> 1), list[at], new Kern(around - (around >> 1)));
  list.splice(
    list.findIndex(({ kind }) => kind === Kind.Glyph),
    0,
    new Kern(before),
  );
  cell.list = list;
  cell.width += before + around + after;
}

/** Pads the cells that ask for it, in rows that are not yet set, so that those of a column are equally wide on either side. */
export function alignOnCharacters(rows: NodeList, grid: Grid): void {
  const columns = new Map<number, { cell: Box; parts: Parts }[]>();
  for (const row of rows) {
    let column = 0;
    for (const node of row.kind === Kind.Unset ? row.box.list : []) {
      if (node.kind !== Kind.Unset) continue;
      const parts = node.columns === 1 ? partsOf(node.box.list) : null;
      if (parts !== null && !columns.has(column)) columns.set(column, []);
      if (parts !== null) columns.get(column)?.push({ cell: node.box, parts });
      column += node.columns;
    }
  }
  for (const [column, cells] of columns) {
    const widest = (at: number): Scaled => cells.reduce((most, { parts }) => Math.max(most, parts[at]), 0);
    const widths: Parts = [widest(0), widest(1), widest(2)];
    for (const { cell } of cells) {
      padParts(cell, widths);
      grid.cell(cell, column, column);
    }
  }
}
