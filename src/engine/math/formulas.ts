/** What `$` and `$$` begin and end: formulas in text, displays and equation numbers. */

import type { Position } from "../../base/diagnostics/sources.ts";
import { Fixed, type Scaled } from "../../base/scaled.ts";
import { GroupKind } from "../../language/state/groups.ts";
import { Dimen, Int, Skip, Toks } from "../../language/state/parameters.ts";
import { Cat, type Token } from "../../language/syntax/tokens.ts";
import { exactly, hbox, hpack, Migrants, NATURAL, NO_WARNINGS } from "../../layout/boxes/pack.ts";
import { FontDimen } from "../../layout/fonts/font.ts";
import { Shape } from "../../layout/lines/parameters.ts";
import { directedLine } from "../../layout/math/directed-display.ts";
import { type EquationNumber, placeDisplay, precedingTextSize } from "../../layout/math/display.ts";
import { Family, SymbolDimen } from "../../layout/math/setting.ts";
import { Size, Style, StyleChange } from "../../layout/nodes/noads.ts";
import { type Box, Cost, Glue, MathEdge, type NodeList, Penalty, Segment } from "../../layout/nodes/nodes.ts";
import { assignmentsThenToken } from "../assignments.ts";
import { closeGroupBefore, leaveGroup } from "../grouping.ts";
import { stackBox } from "../lists/boxes.ts";
import { accept, horizontalTolerance } from "../lists/misfits.ts";
import { needsHorizontal, wrongMode } from "../lists/modes.ts";
import { Mode, type OpenList } from "../lists/nest.ts";
import type { Tex } from "../tex.ts";
import { asFormula } from "../text/directions.ts";
import { breakLines, openParagraphList, paragraphShape } from "../text/paragraphs.ts";
import { MathRecovery } from "./errors.ts";
import { closeMathList, inEquationNumber, openMathList } from "./lists.ts";
import { FamilyFonts, setFormula } from "./setting.ts";

const FORMULA_START = new MathEdge(true, 0);
const FORMULA_END = new MathEdge(false, 0);

/** A `$`, in any mode. */
export function mathShift(tex: Tex, token: Token): void {
  const { nest, input } = tex;
  if (!nest.isMath) {
    if (!needsHorizontal(tex)) return;
    const { place } = tex;
    const next = input.next();
    if (tex.state.int(Int.MathDisplayMode) > 0 && isMathShift(tex, next)) {
      openFormula(tex, place, Toks.EveryMath).nodes.push(new StyleChange(Style.Display));
      tex.state.groups.spell("$$");
    } else if (nest.mode === Mode.Horizontal && isMathShift(tex, next)) beginDisplay(tex, place);
    else {
      input.back(next);
      openFormula(tex, place, Toks.EveryMath);
    }
  } else if (tex.state.groups.current.kind !== GroupKind.MathShift) closeGroupBefore(tex, token);
  else if (nest.mode === Mode.DisplayMath) endDisplay(tex, null);
  else if (inEquationNumber(tex)) endEquationNumber(tex);
  else endFormula(tex);
}

function isMathShift({ state }: Tex, token: Token): boolean {
  return state.categoryOf(token) === Cat.MathShift;
}

function openFormula(tex: Tex, place: Position, every: Toks): OpenList {
  const { state, input } = tex;
  const list = openMathList(tex, GroupKind.MathShift, null, place);
  if (tex.report.errors > 0) tex.part(MathRecovery).noteFormula(place);
  state.integers.set(Int.Fam, -1, false);
  input.pushParameter(every);
  return list;
}

function endFormula(tex: Tex): void {
  const { nest, state } = tex;
  const list = closeMathList(tex);
  if (state.groups.current.opener === "$$") readSecondShift(tex, state.groups.current.source);
  const surround = state.dimen(Dimen.MathSurround);
  nest.append(surround === 0 ? FORMULA_START : new MathEdge(true, surround));
  nest.appendAll(asFormula(tex, setFormula(tex, list, Style.Text, nest.mode === Mode.Horizontal)));
  nest.append(surround === 0 ? FORMULA_END : new MathEdge(false, surround));
  nest.current.spaceFactor = 1000;
  leaveGroup(tex);
}

function beginDisplay(tex: Tex, place: Position): void {
  const { nest, state } = tex;
  const lastLine = breakLines(tex, true);
  const segment = nest.current.openSegments?.at(-1);
  const direction = segment === undefined ? 0 : segment === Segment.Right ? -1 : 1;
  const quad = state.font.dimens[FontDimen.Quad];
  const preceding = lastLine === null ? -Fixed.MaxDimension : precedingTextSize(lastLine, quad, direction < 0);
  // A display counts as three lines of its paragraph, and takes the measure of the middle one.
  const { width, indent } = new Shape({
    hsize: state.dimen(Dimen.HSize),
    hangIndent: state.dimen(Dimen.HangIndent),
    hangAfter: state.int(Int.HangAfter),
    parShape: paragraphShape(tex),
  }).line(nest.current.prevGraf + 2);
  openFormula(tex, place, Toks.EveryDisplay).mode = Mode.DisplayMath;
  state.groups.spell("$$");
  nest.current.lineBefore = lastLine && {
    box: lastLine,
    leftSkip: state.skip(Skip.LeftSkip),
    rightSkip: state.skip(Skip.RightSkip),
  };
  state.dimensions.set(Dimen.PreDisplaySize, preceding, false);
  state.integers.set(Int.PreDisplayDirection, direction, false);
  state.dimensions.set(Dimen.DisplayWidth, width, false);
  state.dimensions.set(Dimen.DisplayIndent, indent, false);
  if (nest.lists.length === 2) tex.output.build();
}

/** Says whether the current command stands directly in a display, and sets about recovery if it does not. */
export function needsDisplay(tex: Tex, hint: string): boolean {
  if (tex.nest.mode !== Mode.DisplayMath) wrongMode(tex, hint);
  else if (tex.state.groups.current.kind !== GroupKind.MathShift) closeGroupBefore(tex, tex.expander.current);
  else return true;
  return false;
}

/** `\eqno` or `\leqno`. */
export function beginEquationNumber(tex: Tex, onLeft: boolean): void {
  if (!needsDisplay(tex, "it belongs between $$ and $$, once, and outside all braces")) return;
  openFormula(tex, tex.place, Toks.EveryMath).isLeftNumber = onLeft;
  tex.state.groups.spell(onLeft ? "\\leqno" : "\\eqno");
}

function endEquationNumber(tex: Tex): void {
  const onLeft = tex.nest.current.isLeftNumber;
  const list = closeMathList(tex);
  readSecondShift(tex, tex.nest.current.source);
  const box = hbox(setFormula(tex, list, Style.Text, false));
  box.display = true;
  leaveGroup(tex);
  const gap = tex.part(FamilyFonts).font(Family.Symbols, Size.Text).dimens.at(SymbolDimen.Quad) ?? 0;
  endDisplay(tex, { box, onLeft, gap });
}

/** `start` is where the display began. */
function readSecondShift(tex: Tex, start: Position): void {
  const { place } = tex;
  const token = tex.expander.next();
  if (isMathShift(tex, token)) return;
  tex.input.back(token);
  tex.report.error("open-display", "a display must end with $$, not with one $", {
    place,
    related: [["it begins here", start]],
  });
}

function endDisplay(tex: Tex, number: EquationNumber | null): void {
  const { nest, state } = tex;
  const { source, lineBefore } = nest.current;
  const migrants = new Migrants();
  const list = closeMathList(tex);
  // What comes between the two signs is expanded outside the formula (TeX §1194).
  if (number === null) readSecondShift(tex, source);
  const formula = setFormula(tex, list, Style.Display, false);
  const natural = accept(tex, hpack(formula, NATURAL, NO_WARNINGS, migrants), source);
  const line = {
    width: state.dimen(Dimen.DisplayWidth),
    indent: state.dimen(Dimen.DisplayIndent),
    precedingText: state.dimen(Dimen.PreDisplaySize),
    direction: state.int(Int.PreDisplayDirection),
  };
  const stack = (box: Box): void => stackBox(tex, line.direction === 0 ? box : directedLine(box, line, lineBefore));
  const squeeze = (list: NodeList, width: Scaled): Box =>
    accept(tex, hpack(list, exactly(width), horizontalTolerance(tex)), source, "a display");
  const display = placeDisplay(natural, number, line, squeeze);

  appendPenalty(tex, state.int(Int.PreDisplayPenalty));
  if (display.numberAbove === null) appendSkip(tex, display.short ? Skip.AboveDisplayShortSkip : Skip.AboveDisplaySkip);
  else {
    stack(display.numberAbove);
    appendPenalty(tex, Cost.Forbid);
  }
  stack(display.formula);
  if (display.numberBelow !== null) {
    appendPenalty(tex, Cost.Forbid);
    stack(display.numberBelow);
  }
  nest.appendAll(migrants.after);
  nest.appendAll(migrants.before);
  appendPenalty(tex, state.int(Int.PostDisplayPenalty));
  if (display.numberBelow === null) appendSkip(tex, display.short ? Skip.BelowDisplayShortSkip : Skip.BelowDisplaySkip);
  resumeParagraph(tex);
}

/** Reads the `$$` after an alignment that is a whole display, and appends its rows. */
export function endAlignedDisplay(tex: Tex, rows: NodeList, prevDepth: Scaled): void {
  const { nest, state } = tex;
  const token = assignmentsThenToken(tex);
  if (isMathShift(tex, token)) readSecondShift(tex, nest.current.source);
  else {
    if (tex.classic) tex.input.back(token);
    tex.report.error("open-display", `$$ must follow the alignment in a display, not ${tex.scan.quote(token)}`, {
      hints: ["to make the alignment part of a formula, put it in a \\vcenter, as \\eqalign and \\matrix do"],
    });
    if (!tex.classic) skipToDisplayEnd(tex, token);
  }
  nest.pop();
  appendPenalty(tex, state.int(Int.PreDisplayPenalty));
  appendSkip(tex, Skip.AboveDisplaySkip);
  nest.appendAll(rows);
  appendPenalty(tex, state.int(Int.PostDisplayPenalty));
  appendSkip(tex, Skip.BelowDisplaySkip);
  nest.current.prevDepth = prevDepth;
  resumeParagraph(tex);
}

/** Drops the rest of a faulty display, whose `$$` would otherwise begin another. */
function skipToDisplayEnd(tex: Tex, first: Token): void {
  const { input } = tex;
  for (let token = first; token !== tex.state.parToken && input.textLevel !== null; token = input.next()) {
    if (isMathShift(tex, token) && isMathShift(tex, input.next())) return;
  }
}

function appendPenalty({ nest, state }: Tex, penalty: number): void {
  nest.append(new Penalty(penalty, state.attributes));
}

const SKIP_NAMES: Partial<Record<Skip, string>> = {
  [Skip.AboveDisplaySkip]: "abovedisplayskip",
  [Skip.BelowDisplaySkip]: "belowdisplayskip",
  [Skip.AboveDisplayShortSkip]: "abovedisplayshortskip",
  [Skip.BelowDisplayShortSkip]: "belowdisplayshortskip",
};

function appendSkip({ nest, state }: Tex, skip: Skip): void {
  nest.append(new Glue(state.skip(skip), SKIP_NAMES[skip], state.attributes));
}

function resumeParagraph(tex: Tex): void {
  const { nest } = tex;
  leaveGroup(tex);
  nest.current.prevGraf += 3;
  openParagraphList(tex);
  tex.scan.optionalSpace();
  if (nest.lists.length === 2) tex.output.build();
}
