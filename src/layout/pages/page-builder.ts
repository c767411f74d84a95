/**
 * Moves contributions to the current page until it is clear where the page should end (TeX §994).
 *
 * Unlike lines, pages are chosen one at a time. Each place to break is weighed as it arrives and the best is
 * remembered; once the page is overfull or a break is forced, all that came after the best is put back.
 */

import { formatFlex, Order } from "../../base/glue.ts";
import { Fixed, formatScaled, type Scaled } from "../../base/scaled.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { limitShrink } from "../boxes/finite.ts";
import { exactly, vpack } from "../boxes/pack.ts";
import { type Box, Cost, Kind, type Node, type NodeList, Penalty } from "../nodes/nodes.ts";
import { breakCost, breakPenalty, Column, PageCost, topGlue, vanishesAtTop } from "./column.ts";
import type { PageContext } from "./context.ts";
import { Insertions, infiniteShrinkProblem, magnified } from "./insertions.ts";
import { Marks } from "./marks.ts";

/** `\pagegoal` and its kin. The stretches are in the order of `Order`. */
export const enum PageDimension {
  Stretch,
  FilStretch,
  FillStretch,
  FilllStretch,
  Goal,
  Total,
  Shrink,
  Depth,
  /** The goal as it was before any insertion. */
  VSize,
}

export interface FinishedPage {
  /** For `\box255`. */
  readonly box: Box;
  readonly badness: number;
  readonly outputPenalty: number;
}

const enum Contents {
  Nothing,
  InsertsOnly,
  Boxes,
}

const ORDERS = [Order.Finite, Order.Fil, Order.Fill, Order.Filll];

export class PageBuilder {
  static {
    keptAsPart(PageBuilder, { transient: ["context"] });
  }

  readonly marks = new Marks();
  /** The current page; during the output routine, the inserts that are held over. */
  list: Node[] = [];
  /** `\pagediscards`. */
  discards: Node[] = [];
  /** The last node taken from the contributions, for `\lastskip` and its kin when there are none left. */
  lastNode: Node | null = null;
  /** From the moment `build` gives a page until `resume`. */
  outputActive = false;
  insertPenalties = 0;
  /** `\insertheights`. As in LuaMetaTeX, a new page does not reset it. */
  insertHeights: Scaled = 0;
  goal: Scaled = 0;
  column = new Column();

  private readonly insertions: Insertions;
  private contents = Contents.Nothing;
  private vsize: Scaled = 0;
  private maxDepth: Scaled = 0;
  private leastCost: number = PageCost.Awful;
  private bestPosition = 0;
  private bestGoal: Scaled = 0;

  constructor(private readonly context: PageContext) {
    this.insertions = new Insertions(context);
  }

  /**
   * Takes nodes from the front of `contributions`. When a page is complete, what follows its break is put back, and the
   * caller must dispose of the page, call `resume`, and build again.
   */
  build(contributions: Node[]): FinishedPage | null {
    // The output routine owns the page until it ends, and what it contributes must come first.
    if (this.outputActive) return null;
    let taken = 0;
    for (; taken < contributions.length; taken++) {
      const node = contributions[taken];
      this.lastNode = node;
      // Space at the top of a page belonged to the break before it. Marks, inserts and whatsits stay (TeX §1000).
      if (this.contents !== Contents.Boxes) {
        if (vanishesAtTop(node)) {
          if (this.context.savingDiscards()) this.discards.push(node);
          continue;
        }
        if (node.kind === Kind.Box || node.kind === Kind.Rule) {
          this.begin(Contents.Boxes);
          // This glue is a place to break like any other, so it goes the same way (TeX §1001).
          contributions.splice(taken--, 0, topGlue(this.context.topSkip(), "topskip", node.height));
          continue;
        }
      }
      const next = taken + 1 < contributions.length ? contributions[taken + 1] : undefined;
      // Whether a kern is a place to break depends on what follows it.
      if (node.kind === Kind.Kern && next === undefined) break;
      const penalty = breakPenalty(this.list.at(-1), node, next);
      if (penalty < Cost.Forbid && this.isFullAt(penalty)) return this.finish(contributions, taken);
      this.append(node);
    }
    if (taken === contributions.length) contributions.length = 0;
    else contributions.splice(0, taken);
    return null;
  }

  /**
   * Ends the output routine: the inserts held over, and then what the routine left, go before the contributions
   * (TeX §1026).
   */
  resume(contributions: Node[], leftOver: NodeList = []): void {
    prepend(contributions, this.list.concat(leftOver));
    this.list = [];
    this.discards = [];
    this.insertPenalties = 0;
    this.outputActive = false;
  }

  dimension(which: PageDimension): Scaled {
    if (this.contents === Contents.Nothing && !this.outputActive) {
      return which === PageDimension.Goal ? Fixed.MaxDimension : 0;
    }
    const column = this.column;
    if (which === PageDimension.Goal) return this.goal;
    if (which === PageDimension.VSize) return this.vsize;
    if (which === PageDimension.Total) return column.height;
    if (which === PageDimension.Shrink) return column.shrink;
    return which === PageDimension.Depth ? column.depth : column.stretch.get(ORDERS[which]);
  }

  setDimension(which: PageDimension, value: Scaled): void {
    const column = this.column;
    if (which === PageDimension.Goal) this.goal = value;
    else if (which === PageDimension.VSize) this.vsize = value;
    else if (which === PageDimension.Total) column.height = value;
    else if (which === PageDimension.Shrink) column.shrink = value;
    else if (which === PageDimension.Depth) column.depth = value;
    else column.stretch.add(value - column.stretch.get(ORDERS[which]), ORDERS[which]);
  }

  /** How much the current page holds of one class of insertions. */
  insertionSize(register: number): Scaled {
    return this.insertions.classes.get(register)?.size ?? 0;
  }

  /** The lines that `\showlists` prints after the current page. */
  summary(escapeText: string): string[] {
    if (this.contents === Contents.Nothing) return [];
    const lines = [`total height ${this.totals()}`, ` goal height ${formatScaled(this.goal)}`];
    for (const state of [...this.insertions.classes.values()].sort((a, b) => a.register - b.register)) {
      const { register, size, split, lastPosition } = state;
      const line = `${escapeText}insert${register} adds ${formatScaled(magnified(size, this.context.count(register)))}`;
      const inserts = this.list.filter(
        (n, i) => i <= lastPosition && n.kind === Kind.Insert && n.register === register,
      );
      lines.push(split === null ? line : `${line}, #${inserts.length} might split`);
    }
    return lines;
  }

  /**
   * The first box or insert fixes the size of the page, so a later change of `\vsize` waits for the next (TeX §987).
   */
  private begin(contents: Contents): void {
    if (this.contents === Contents.Nothing) {
      this.goal = this.vsize = this.context.vsize();
      this.maxDepth = this.context.maxDepth();
      this.column = new Column();
      this.leastCost = PageCost.Awful;
      if (this.context.tracing()) {
        this.context.trace(`%% goal height=${formatScaled(this.goal)}, max depth=${formatScaled(this.maxDepth)}`);
      }
    }
    this.contents = Math.max(this.contents, contents);
  }

  private append(node: Node): void {
    const position = this.list.push(node) - 1;
    if (node.kind === Kind.Insert) {
      this.begin(Contents.InsertsOnly);
      this.insertions.add(node, position, this);
    } else if (node.kind === Kind.Glue && limitShrink(this.list, position))
      this.context.error(infiniteShrinkProblem("on current page"));
    this.column.add(node, this.maxDepth);
  }

  /**
   * Weighs a break at the end of the page so far, and says whether there is no point in looking further (TeX §1005).
   */
  private isFullAt(penalty: number): boolean {
    const bad = this.column.badness(this.goal);
    const cost = this.insertPenalties >= Cost.Forbid ? PageCost.Awful : breakCost(bad, penalty, this.insertPenalties);
    // Of equal breaks the last wins, which gives the fuller page.
    const isBest = cost <= this.leastCost;
    if (this.context.tracing()) {
      const rating = `b=${starred(bad)} p=${penalty} c=${starred(cost)}${isBest ? "#" : ""}`;
      this.context.trace(`% t=${this.totals()} g=${formatScaled(this.goal)} ${rating}`);
    }
    if (isBest) {
      this.leastCost = cost;
      this.bestPosition = this.list.length;
      // Inserts after this place will lower the goal, but will not be on this page.
      this.bestGoal = this.goal;
    }
    return cost === PageCost.Awful || penalty <= Cost.Force;
  }

  private totals(): string {
    const { height, stretch, shrink } = this.column;
    let text = formatScaled(height);
    for (const order of ORDERS)
      if (stretch.get(order) !== 0) text += ` plus ${formatFlex(stretch.get(order), order, "")}`;
    return shrink === 0 ? text : `${text} minus ${formatScaled(shrink)}`;
  }

  /** Cuts the page at its best break, and packs it for the output routine (TeX §1012). */
  private finish(contributions: Node[], taken: number): FinishedPage {
    contributions.splice(0, taken);
    prepend(contributions, this.list.splice(this.bestPosition));
    const at = contributions[0];
    // The penalty is made harmless, or a forced break would fire again when the routine puts the page back. The routine
    // can restore it from \outputpenalty (TeX §1013).
    const outputPenalty = at.kind === Kind.Penalty ? at.penalty : Cost.Forbid;
    if (at.kind === Kind.Penalty) contributions[0] = new Penalty(Cost.Forbid, at.attributes);

    const heldOver: Node[] = [];
    // Under \holdinginserts they stay in the page, so that the routine can put all of it back (TeX §1014).
    const keepsInserts = this.insertions.classes.size === 0 || this.context.holdingInserts();
    const page = keepsInserts ? this.list : this.insertions.distribute(this.list, heldOver);
    this.marks.turnPage(page, this.context.markTracer());
    // An overfull or underfull page draws no warning here: the routine will pack it again (TeX §1017).
    const { box, badness } = vpack(page, exactly(this.bestGoal), this.maxDepth);

    this.list = heldOver;
    // During the routine, this counts the inserts that wait (TeX §1022).
    this.insertPenalties = heldOver.length;
    this.insertions.classes.clear();
    this.contents = Contents.Nothing;
    this.lastNode = null;
    this.column.depth = this.maxDepth = 0;
    this.outputActive = true;
    return { box, badness, outputPenalty };
  }
}

function starred(cost: number): string {
  return cost === PageCost.Awful ? "*" : String(cost);
}

/** Like `unshift`, but for any number of nodes. */
function prepend(list: Node[], front: NodeList): void {
  const step = 4096;
  for (let end = front.length; end > 0; end -= step) list.unshift(...front.slice(Math.max(0, end - step), end));
}
