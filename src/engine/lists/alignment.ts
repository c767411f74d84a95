/**
 * Reads the rows and cells of `\halign` and `\valign` (TeX §768–800).
 *
 * An alignment has no loop of its own. It puts a column's template into the input and returns to the main loop, which
 * typesets the cell like any other text. The input counts braces and calls back at an `&` or `\cr` outside all of them,
 * however deep in a macro's arguments that is read.
 */

import type { Position } from "../../base/diagnostics/sources.ts";
import { keptAsPart, keptAsRecord } from "../../base/stateful.ts";
import { Braces, Scanning } from "../../language/expand/input.ts";
import { Dialect } from "../../language/later/later.ts";
import { type GroupEnd, GroupKind } from "../../language/state/groups.ts";
import { Dimen, Int, Toks } from "../../language/state/parameters.ts";
import { Cat, categoryOf, Frozen, NO_TOKENS, Tok, type Token, type TokenList } from "../../language/syntax/tokens.ts";
import { Grid, tabSkip } from "../../layout/boxes/alignment.ts";
import { alignOnCharacters } from "../../layout/boxes/character-alignment.ts";
import { exactly, hbox, hpack, Migrants, type Size, vbox, vpack } from "../../layout/boxes/pack.ts";
import { type Direction, Kind, type Node } from "../../layout/nodes/nodes.ts";
import { closeGroupBefore, endsAfterHook, enterGroup, insertsPar, leaveGroup } from "../grouping.ts";
import { leaveMathFirst } from "../math/errors.ts";
import { endAlignedDisplay } from "../math/formulas.ts";
import { discardMathList } from "../math/lists.ts";
import type { Tex } from "../tex.ts";
import { endParagraph, resetParagraph } from "../text/paragraphs.ts";
import { reordered } from "../text/unicode.ts";
import { traceNoAlign, tracePreamble } from "../trace/classic/later.ts";
import {
  interwoven,
  isLaterCommand,
  PREAMBLE_BRACES,
  type Preamble,
  Separator,
  scanPreamble,
  separatorOf,
  type Template,
} from "./alignment-preamble.ts";
import { BoxSpec, scanSize, spellSize } from "./box-spec.ts";
import { appendInterlineGlue } from "./boxes.ts";
import { accept, horizontalTolerance, verticalTolerance } from "./misfits.ts";
import { pushVertical } from "./modes.ts";
import { Mode } from "./nest.ts";

/** An empty cell takes the memory of about this many ordinary nodes. */
const CELL_WEIGHT = 8;

const MID_ROW = "the alignment ends in the middle of a row";

/** The innermost alignment that is being read. */
class OpenAlignments {
  static {
    keptAsPart(OpenAlignments);
  }

  alignment: Alignment | null = null;
  /** Whether the last one was cut short by an error, so that the rest of its rows will seem misplaced. */
  isBroken = false;
  /** Right braces that were supplied at the end of a cell, and may still come in a later one. */
  suppliedBraces = 0;
}

/** `\halign`, or with `vertical` `\valign`, in a mode that suits it. */
export function beginAlignment(tex: Tex, vertical: boolean): void {
  const { nest, input, expander, place } = tex;
  const asker = expander.current;
  const outer = nest.current;
  const { braces } = input;
  // From here on, no & can end a cell of an enclosing alignment (TeX §774).
  input.braces = PREAMBLE_BRACES;
  if (outer.mode === Mode.DisplayMath && (outer.nodes.length > 0 || outer.fraction !== null)) {
    tex.report.error("misplaced-alignment", "an alignment in a display must be all of that display", {
      hints: ["to make the alignment part of a formula, put it in a \\vcenter, as \\eqalign and \\matrix do"],
    });
    discardMathList(tex);
  }
  // The rows are spaced from the line before them, which in a display is outside the formula (TeX §775).
  const { prevDepth } = nest.vertical;
  const rows = nest.push(vertical ? Mode.RestrictedHorizontal : Mode.InternalVertical, place);
  rows.prevDepth = prevDepth;
  rows.spaceFactor = outer.spaceFactor;
  const lacksSkips = (): boolean => tex.state.later.dialect !== Dialect.Classic && tex.scan.keyword("noskips");
  const isSparse = lacksSkips();
  const size = scanSize(tex);
  const dropsSkips = lacksSkips() || isSparse;
  enterGroup(tex, GroupKind.Align);
  tex.state.groups.spell(`\\${vertical ? "v" : "h"}align${spellSize(size)}{`);
  tex.scan.leftBrace();
  const preamble = scanPreamble(tex, asker, place);
  if (tex.state.int(Int.TracingAlignments) > 1) tracePreamble(tex, preamble);
  new Alignment(tex, vertical, size, preamble, place, braces, dropsSkips).begin();
}

/**
 * `&`, `\cr` or `\span` has been read with `Input.braces` at zero: pushes the rest of the cell's template (TeX §789).
 */
export function endCell(tex: Tex, token: Token): void {
  const { alignment } = tex.part(OpenAlignments);
  if (alignment === null || tex.input.scanning === Scanning.Preamble) throw interwoven(tex);
  alignment.endText(separatorOf(tex, token));
}

/**
 * The action of the token that follows a template. A formula or a group that is still open must end first (TeX §1131).
 */
export function endTemplate(tex: Tex): void {
  if (tex.nest.isMath) leaveMathFirst(tex, tex.expander.current);
  else if (tex.state.groups.current.kind !== GroupKind.Align) closeGroupBefore(tex, tex.expander.current);
  else if (!endsAfterHook(tex) && !insertsPar(tex, 2)) (tex.part(OpenAlignments).alignment as Alignment).endColumn();
}

/**
 * An `&`, `\cr` or `\span` has reached the main loop, so it ends no cell. If the count of braces is nearly right, a
 * brace is likelier to be at fault than the separator (TeX §1127).
 */
export function misplacedSeparator(tex: Tex): void {
  const { input, report, scan, state } = tex;
  const token = tex.expander.current;
  const name = scan.quote(token);
  if (Math.abs(input.braces) > 2) {
    // The \cr that recovery supplies comes again and again if it ends no cell, and only errors can stop that.
    if (tex.part(OpenAlignments).isBroken && token !== Frozen.Cr) return;
    const isTab = separatorOf(tex, token) === Separator.Tab;
    report.error("misplaced-tab", `${name} belongs in an alignment`, {
      hints: isTab ? ["write \\& to print one"] : [],
    });
  } else if (input.braces < 0) {
    report.error("extra-brace", `the cell that ends at this ${name} has more } than {`);
    input.back(token);
    input.push([Tok.LeftBrace]);
  } else {
    report.error("open-group", `a } is missing before ${name}`, {
      related: [["the group that it would close begins here", state.groups.current.source]],
      hints: ["a group cannot reach from one cell into the next"],
    });
    tex.part(OpenAlignments).suppliedBraces++;
    input.back(token);
    input.push([Tok.RightBrace]);
  }
}

export function isInAlignment(tex: Tex): boolean {
  return tex.part(OpenAlignments).alignment !== null;
}

/** The action of `\omit`, which only counts where an alignment looks for it. */
export function misplacedOmit({ report, scan }: Tex): void {
  report.error("misplaced-omit", `${scan.asker()} must be the first thing in a cell`);
}

/** The action of `\noalign`, likewise. */
export function misplacedNoAlign(tex: Tex): void {
  const { report, scan, input, classic, state } = tex;
  // Today one may stand inside another, where its braces are an ordinary group.
  const enclosing = state.groups.open.findLast(
    ({ kind }) => kind !== GroupKind.Simple && kind !== GroupKind.SemiSimple,
  );
  if (enclosing?.kind === GroupKind.NoAlign && state.later.dialect >= Dialect.Mixed) {
    scan.leftBrace();
    enterGroup(tex, GroupKind.Simple);
    if (tex.state.int(Int.TracingAlignments) > 0) traceNoAlign(tex);
    return;
  }
  report.error("misplaced-noalign", `${scan.asker()} must come right after a \\cr`, {
    hints: ["end the row with \\cr first; not even \\relax may come between"],
  });
  if (classic) return;
  const next = scan.nonBlank();
  input.back(next);
  if (next < Tok.EndGroup) scan.text();
}

class Alignment implements GroupEnd {
  static {
    keptAsRecord(Alignment);
  }

  private readonly templates: Template[] = [];
  private readonly grid: Grid;
  private readonly outer: Alignment | null;
  /** Of its rows and cells. */
  private readonly direction: Direction;
  private column = 0;
  /** The first column of the current cell. */
  private spanStart = 0;
  /** The part of the current column's template that is yet to come. */
  private after: TokenList = NO_TOKENS;
  private rowCount = 0;
  /** The keywords after `\noalign`, by the number of the row that they are for. */
  private readonly rowSpecs = new Map<number, BoxSpec>();
  /** What has ended the current column's text; `None` while that is being read. */
  private separator = Separator.None;
  /** All rows stay in memory to the end, so they count towards the node limit together. */
  private weight = 0;
  private migrants = new Migrants();

  constructor(
    private readonly tex: Tex,
    private readonly vertical: boolean,
    private readonly size: Size,
    private readonly preamble: Preamble,
    private readonly source: Position,
    private readonly outerBraces: number,
    /** `noskips`: the rows have no glue that is zero. */
    private readonly dropsSkips: boolean,
  ) {
    this.outer = tex.part(OpenAlignments).alignment;
    this.direction = tex.state.int(Int.TextDirection);
    this.grid = new Grid(vertical, tabSkip(preamble.firstSkip));
    for (const template of preamble.templates) this.addColumn(template);
  }

  begin(): void {
    const open = this.tex.part(OpenAlignments);
    open.alignment = this;
    open.isBroken = false;
    open.suppliedBraces = 0;
    this.enterCellGroup();
    this.afterRow();
  }

  endText(separator: Separator): void {
    const { input } = this.tex;
    this.separator = separator;
    input.pushGuarded(this.after, Frozen.EndTemplate);
    input.braces = Braces.OutsideCell;
  }

  /** The template of a column has been read to its end (TeX §791). */
  endColumn(): void {
    const { tex } = this;
    if (this.separator === Separator.None || tex.input.braces < Braces.OutsideCell / 2) throw interwoven(tex);
    endParagraph(tex);
    const continues = this.separator < Separator.Cr && this.hasNextColumn();
    // After \span, the next column goes on in the same list and group.
    if (!continues || this.separator !== Separator.Span) {
      this.finishCell();
      if (!continues) {
        this.finishRow();
        return;
      }
      this.beginCell(this.column + 1);
    }
    this.beginColumn(this.column + 1, this.peek());
  }

  private addColumn(template: Template): void {
    this.templates.push(template);
    this.grid.addColumn(tabSkip(template.skipAfter));
  }

  private hasNextColumn(): boolean {
    const { templates, preamble } = this;
    if (this.column + 1 < templates.length) return true;
    // A periodic preamble grows by one column whenever a row needs it (TeX §793).
    if (preamble.repeatFrom >= 0) {
      this.addColumn(templates[templates.length - preamble.templates.length + preamble.repeatFrom]);
      return true;
    }
    const count = `${templates.length} ${templates.length === 1 ? "template" : "templates"}`;
    this.tex.report.error("extra-tab", `this row has more cells than the preamble's ${count}`, {
      related: [["the alignment begins here", this.source]],
      hints: ["a \\cr may be missing at the end of a row; to make templates repeat, write && before the first of them"],
    });
    return false;
  }

  /** A `}` at a cell's outer level is one too many if the row goes on after it; otherwise a `\cr` is missing. */
  private braceInRow(): void {
    const { tex } = this;
    const { input, expander, report, place } = tex;
    const open = tex.part(OpenAlignments);
    const brace = expander.current;
    if (tex.classic) {
      report.error("missing-cr", MID_ROW);
      input.back(brace);
      input.insert(Frozen.Cr);
      return;
    }
    const { braces } = input;
    input.braces = Braces.OutsideCell;
    const next = input.textLevel === null ? Tok.None : input.next();
    if (next !== Tok.None) input.back(next);
    input.braces = braces;
    if (open.suppliedBraces > 0 || separatorOf(tex, next) !== Separator.None) {
      if (open.suppliedBraces > 0) open.suppliedBraces--;
      else report.error("extra-brace", "this } closes no group of its cell", { place });
      if (brace < Tok.BraceLimit) input.braces++;
      return;
    }
    if (next !== Tok.None) {
      report.error("missing-cr", MID_ROW, {
        place,
        hints: ["end the last row with \\cr, or look for a } too many in this cell"],
      });
    }
    open.isBroken = true;
    input.back(brace);
    input.back(Frozen.Cr);
  }

  /** Each cell is a group, which begins before `\omit` is looked for (TeX §774, §791). */
  private enterCellGroup(): void {
    this.tex.state.groups.enter(GroupKind.Align, this.source, this);
  }

  /** The groups of its cells and of `\noalign` end here. */
  close(tex: Tex): void {
    if (tex.state.groups.current.kind === GroupKind.Align) this.braceInRow();
    else {
      endParagraph(tex);
      leaveGroup(tex);
      this.betweenRows();
    }
  }

  /**
   * Expands up to the first token of a cell or row, to see whether it is `\omit` or `\noalign` (TeX §785, §791). That
   * is before the template is read, so a macro there sees neither its mode nor its settings.
   */
  private peek(): Token {
    const { input, expander, scan } = this.tex;
    input.braces = Braces.OutsideCell;
    for (;;) {
      const token = expander.nextUnlessProtected();
      if (!scan.isSpace(token)) return token;
    }
  }

  private afterRow(): void {
    this.tex.input.pushParameter(Toks.EveryCr);
    this.betweenRows();
  }

  private betweenRows(): void {
    const { tex } = this;
    let token = this.peek();
    // \crcr after the end of a row does nothing, so that macros can supply one in any case (TeX §785).
    while (separatorOf(tex, token) === Separator.CrCr) token = this.peek();
    if (tex.state.commandOf(token).command.action === misplacedNoAlign) this.beginNoAlign(token);
    else if (tex.state.categoryOf(token) === Cat.EndGroup) this.finish();
    else {
      const row = tex.nest.push(this.cellMode, tex.place);
      row.spaceFactor = row.prevDepth = 0;
      row.nodes.push(this.grid.firstSkip);
      this.beginCell(0);
      this.beginColumn(0, token);
    }
  }

  private get cellMode(): Mode {
    return this.vertical ? Mode.InternalVertical : Mode.RestrictedHorizontal;
  }

  private beginNoAlign(token: Token): void {
    const { tex } = this;
    tex.expander.current = token;
    if (tex.state.later.dialect !== Dialect.Classic) {
      const next = tex.scan.nonRelax();
      tex.input.back(next);
      const earlier = this.rowSpecs.get(this.rowCount);
      if (earlier !== undefined) earlier.scan(tex, false, true);
      else if (categoryOf(next) === Cat.Letter) this.rowSpecs.set(this.rowCount, new BoxSpec(tex, false, true));
    }
    tex.scan.leftBrace();
    enterGroup(tex, GroupKind.NoAlign, this);
    if (tex.state.int(Int.TracingAlignments) > 0) traceNoAlign(tex);
    if (!this.vertical) resetParagraph(tex);
  }

  private beginCell(column: number): void {
    const { tex } = this;
    if (this.vertical) {
      pushVertical(tex, tex.place);
      resetParagraph(tex);
    } else tex.nest.push(Mode.RestrictedHorizontal, tex.place);
    this.spanStart = column;
  }

  /** The token that was looked at goes back, after the template. Braces count from the template's end (TeX §788). */
  private beginColumn(column: number, first: Token): void {
    const { input, state, scan } = this.tex;
    const isOmitted = state.commandOf(first).command.action === misplacedOmit;
    const isReplaced = isLaterCommand(this.tex, first, "realign");
    const { before, after } = isReplaced ? { before: scan.text(), after: scan.text() } : this.templates[column];
    const everyTab = state.toks(Toks.EveryTab);
    this.column = column;
    this.separator = Separator.None;
    this.after = isOmitted ? NO_TOKENS : after;
    if (!isOmitted && !isReplaced) input.back(first);
    if (isOmitted || before.length + everyTab.length === 0) input.braces = 0;
    else input.pushTemplate(everyTab.length === 0 ? before : before.concat(everyTab));
  }

  private finishCell(): void {
    const { tex, grid } = this;
    const { nest } = tex;
    leaveGroup(tex);
    this.enterCellGroup();
    const { nodes, source } = nest.pop();
    const { size } = this.templates[this.column];
    let box = this.vertical ? vbox(nodes, 0) : hbox(reordered(tex, nodes, this.direction), this.migrants);
    // A cell of a given size keeps that, however many columns it spans.
    if (size > 0 && this.spanStart < this.column)
      box = this.vertical ? vbox([vpack(box.list, exactly(size)).box], 0) : hbox([hpack(box.list, exactly(size)).box]);
    box.source = source;
    tex.lastBadness = 0;
    this.weight += box.nodeCount + CELL_WEIGHT;
    tex.checkSize(this.weight);
    box.attributes = tex.state.attributes;
    box.direction = this.direction;
    const width = size > 0 ? size : undefined;
    nest.current.nodes.push(grid.cell(box, this.spanStart, this.column, width), grid.skipAfter(this.column));
  }

  /** What migrates out of the cells follows the row, as it follows a paragraph's line (TeX §799). */
  private finishRow(): void {
    const { tex, migrants } = this;
    const { nest } = tex;
    const { nodes, source } = nest.pop();
    const row = this.grid.row(nodes);
    this.rowCount++;
    row.box.source = source;
    row.box.direction = this.direction;
    row.box.attributes = tex.state.attributes;
    if (this.vertical) {
      nest.append(row);
      nest.current.spaceFactor = 1000;
    } else {
      nest.appendAll(migrants.before);
      appendInterlineGlue(tex, row.box.height, row.box.depth);
      nest.append(row);
      nest.appendAll(migrants.after);
      if (migrants.before.length + migrants.after.length > 0) this.migrants = new Migrants();
    }
    this.afterRow();
  }

  /** The `}` that ends the alignment has been read, so all widths are known (TeX §800). */
  private finish(): void {
    const { tex } = this;
    const { nest, state } = tex;
    leaveGroup(tex);
    leaveGroup(tex);
    const { nodes, prevDepth, spaceFactor } = nest.pop();
    // The last cell group and the alignment's own have ended, so this is the \displayindent from outside them.
    const isInMath = nest.isMath;
    const rows = this.setRows(nodes, isInMath ? state.dimen(Dimen.DisplayIndent) : 0);
    tex.part(OpenAlignments).alignment = this.outer;
    tex.input.braces = this.outerBraces;
    if (nest.mode === Mode.DisplayMath) endAlignedDisplay(tex, rows, prevDepth);
    if (isInMath) return;
    // What comes next is spaced from the last row (TeX §812).
    if (this.vertical) nest.current.spaceFactor = spaceFactor;
    else nest.current.prevDepth = prevDepth;
    nest.appendAll(rows);
    if (nest.mode === Mode.Vertical) tex.output.build();
  }

  private setRows(list: readonly Node[], indent: number): Node[] {
    const { tex, grid, size } = this;
    if (tex.nest.isMath) for (const node of list) if (node.kind === Kind.Unset) node.box.display = true;
    if (tex.state.later.alignsCharacters && !this.vertical) alignOnCharacters(list, grid);
    const packed = this.vertical
      ? vpack(grid.prototype(), size, undefined, verticalTolerance(tex))
      : hpack(grid.prototype(), size, horizontalTolerance(tex, 0));
    const nodes = grid.set(list, accept(tex, packed, this.source, "an alignment"), indent);
    if (!this.dropsSkips && this.rowSpecs.size === 0) return nodes;
    for (const [number, { box }] of list.filter((node) => node.kind === Kind.Unset).entries()) {
      if (this.dropsSkips) box.list = box.list.filter((node) => node.kind !== Kind.Glue || !node.spec.isZero);
      const spec = this.rowSpecs.get(number);
      spec?.applyTo(box);
      box.shift = spec?.shift ?? box.shift;
    }
    return nodes;
  }
}
