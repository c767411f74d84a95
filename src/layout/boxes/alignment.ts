/**
 * The geometry of `\halign` and `\valign`. It is worded for `\halign`: in a `\valign` a "width" is a height, a row runs
 * downwards, and the rows stand side by side.
 */

import { type GlueSpec, Order, ZERO_GLUE } from "../../base/glue.ts";
import { round, type Scaled } from "../../base/scaled.ts";
import { keptAsRecord } from "../../base/stateful.ts";
import { flexOf } from "../nodes/flex.ts";
import { Box, Extent, Glue, GlueSign, Kind, type Node, type NodeList, Rule } from "../nodes/nodes.ts";
import { Unset } from "../nodes/unset.ts";
import { hbox } from "./pack.ts";

/** Narrower than any cell. */
const NO_CELL = -0x7fffffff - 1;

export function tabSkip(spec: GlueSpec): Glue {
  return new Glue(spec, "tabskip");
}

class GridColumn {
  static {
    keptAsRecord(GridColumn);
  }

  /** Entry n is the widest cell that ends here and began n columns earlier. */
  readonly widest: number[] = [NO_CELL];
  width: Scaled = 0;

  constructor(public skipAfter: Glue) {}
}

/**
 * Gathers the widths of cells as they are read, and sets them all once the last is known. Until then cells and rows are
 * unset: they have their natural size, and their glue waits (TeX §768, §769).
 */
export class Grid {
  static {
    keptAsRecord(Grid);
  }

  private readonly columns: GridColumn[] = [];

  constructor(
    readonly vertical: boolean,
    readonly firstSkip: Glue,
  ) {}

  addColumn(skipAfter: Glue): void {
    this.columns.push(new GridColumn(skipAfter));
  }

  skipAfter(column: number): Glue {
    return this.columns[column].skipAfter;
  }

  /** Makes a cell for the columns from `first` to `last` out of a box at its natural size (TeX §796, §798). */
  cell(box: Box, first: number, last: number, width = this.widthOf(box)): Unset {
    const { widest } = this.columns[last];
    while (widest.length <= last - first) widest.push(NO_CELL);
    if (width > widest[last - first]) widest[last - first] = width;
    return new Unset(box, last - first + 1);
  }

  /**
   * Makes a row out of its cells and the glue around them. Its height is final, which interline glue needs at once
   * (TeX §799).
   */
  row(list: NodeList): Unset {
    const box = new Box(this.vertical, list);
    let length = 0;
    for (let i = 0; i < list.length; i++) {
      const node = list[i];
      if (node.kind === Kind.Glue) length += node.spec.width;
      if (node.kind !== Kind.Unset) continue;
      const cell = node.box;
      box.nodeCount += cell.nodeCount;
      length += this.widthOf(cell);
      if (this.vertical) {
        box.width = Math.max(box.width, cell.width);
      } else {
        box.height = Math.max(box.height, cell.height);
        box.depth = Math.max(box.depth, cell.depth);
      }
    }
    box.nodeCount += list.length;
    this.setWidth(box, length | 0);
    return new Unset(box, 0);
  }

  /**
   * Fixes the column widths (TeX §801), and gives a row of empty cells to be packed to the size of the alignment.
   * Packing it once sets the `\tabskip` glue for all rows alike, and gives one warning (TeX §804).
   */
  prototype(): Node[] {
    const list: Node[] = [this.firstSkip];
    for (let index = 0; index < this.columns.length; index++) {
      const column = this.columns[index];
      // A spanning cell widens only the last of its columns, by what the others and their skips leave over (TeX §803).
      let width = column.widest[0];
      let covered = 0;
      for (let back = 1; back < column.widest.length; back++) {
        const earlier = this.columns[index - back];
        covered += earlier.width + earlier.skipAfter.spec.width;
        if (column.widest[back] !== NO_CELL) width = Math.max(width, column.widest[back] - covered);
      }
      // A column that no cell ends in takes no room, and neither does the skip after it (TeX §802).
      if (width === NO_CELL) column.skipAfter = tabSkip(ZERO_GLUE);
      else column.width = width | 0;
      list.push(this.emptyCell(column), column.skipAfter);
    }
    return list;
  }

  /** Turns the rows in a list into boxes like the packed prototype, and extends the rules between them (TeX §805). */
  set(list: NodeList, prototype: Box, indent: Scaled): Node[] {
    const nodes: Node[] = [];
    for (let i = 0; i < list.length; i++) {
      const node = list[i];
      if (node.kind === Kind.Unset) nodes.push(this.setRow(node.box, prototype, indent));
      else nodes.push(node.kind === Kind.Rule ? indented(extendRule(node, prototype), indent) : node);
    }
    return nodes;
  }

  private setRow(row: Box, prototype: Box, indent: Scaled): Box {
    const list: Node[] = [];
    let index = 0;
    for (let i = 0; i < row.list.length; i++) {
      const node = row.list[i];
      if (node.kind !== Kind.Unset) {
        list.push(node);
        continue;
      }
      // A spanning cell keeps the width of its first column, and sticks out over empty cells (TeX §808, §809).
      const cell = node.box;
      const { width } = this.columns[index];
      let spanned = width;
      list.push(cell);
      for (const end = index + node.columns - 1; index < end; index++) {
        const skip = this.columns[index].skipAfter;
        spanned += glueWidth(skip.spec, prototype) + this.columns[index + 1].width;
        list.push(skip, this.emptyCell(this.columns[index + 1]));
      }
      index++;
      setCellGlue(cell, spanned - this.widthOf(cell));
      if (this.vertical) {
        cell.width = row.width;
      } else {
        cell.height = row.height;
        cell.depth = row.depth;
      }
      this.setWidth(cell, width);
    }
    row.nodeCount += list.length - row.list.length;
    row.list = list;
    row.glueSign = prototype.glueSign;
    row.glueOrder = prototype.glueOrder;
    row.glueRatio = prototype.glueRatio;
    row.shift = indent;
    this.setWidth(row, this.widthOf(prototype));
    return row;
  }

  private emptyCell(column: GridColumn): Box {
    const box = new Box(this.vertical, []);
    this.setWidth(box, column.width);
    return box;
  }

  private widthOf(box: Box): Scaled {
    return this.vertical ? box.height : box.width;
  }

  private setWidth(box: Box, width: Scaled): void {
    if (this.vertical) box.height = width;
    else box.width = width;
  }
}

/** The width that a skip has in the prototype (TeX §809). */
export function glueWidth(glue: GlueSpec, { glueSign, glueOrder, glueRatio }: Box): Scaled {
  if (glueSign === GlueSign.Stretching && glue.stretchOrder === glueOrder) {
    return glue.width + round(glueRatio * glue.stretch);
  }
  if (glueSign === GlueSign.Shrinking && glue.shrinkOrder === glueOrder) {
    return glue.width - round(glueRatio * glue.shrink);
  }
  return glue.width;
}

/** As in any box, but with no warning: a cell is seldom meant to fill its column (TeX §810). */
function setCellGlue(cell: Box, gap: Scaled): void {
  if (gap === 0) return;
  const flex = flexOf(cell.list, gap > 0);
  cell.glueSign = gap > 0 ? GlueSign.Stretching : GlueSign.Shrinking;
  cell.glueOrder = flex.order;
  const available = flex.get(cell.glueOrder);
  if (available === 0) return;
  const isOverfull = gap < 0 && cell.glueOrder === Order.Finite && -gap > available;
  cell.glueRatio = isOverfull ? 1 : Math.abs(gap) / available;
}

/** A rule has no shift, so in a display it goes into a box that has (TeX §806). */
function indented(rule: Rule, indent: Scaled): Node {
  if (indent === 0) return rule;
  const box = hbox([rule]);
  box.shift = indent;
  return box;
}

/** A rule from `\noalign` spans the alignment, and not the list that the rows end up in (TeX §806). */
function extendRule(rule: Rule, to: Box): Rule {
  return new Rule(
    rule.width === Extent.Running ? to.width : rule.width,
    rule.height === Extent.Running ? to.height : rule.height,
    rule.depth === Extent.Running ? to.depth : rule.depth,
    rule.attributes,
    rule.source,
  );
}
