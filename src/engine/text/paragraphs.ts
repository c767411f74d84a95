/** Beginning paragraphs, and handing them to the line breaker. */

import type { Scaled } from "../../base/scaled.ts";
import { notKept } from "../../base/stateful.ts";
import { Dimen, Int, Shape, Skip, Toks } from "../../language/state/parameters.ts";
import { OpenSegments } from "../../layout/boxes/segments.ts";
import { Hyphenator } from "../../layout/hyphenation/hyphenate.ts";
import { breakParagraph } from "../../layout/lines/paragraph.ts";
import type { LineMeasure, ParagraphParameters } from "../../layout/lines/parameters.ts";
import { Box, Glue, Kind, type NodeList, Penalty } from "../../layout/nodes/nodes.ts";
import { appendUnshaped, type Shaper } from "../../layout/shaping/shape.ts";
import { stackBox } from "../lists/boxes.ts";
import { spaceBeforeParagraph } from "../lists/gaps.ts";
import { accept, horizontalTolerance } from "../lists/misfits.ts";
import { Mode, type OpenList } from "../lists/nest.ts";
import { fontNotation } from "../show.ts";
import type { Tex } from "../tex.ts";
import { TextRuns } from "./directions.ts";
import { languageChoice } from "./language.ts";
import { addMiddleBoxes, beginLocalBoxes, resetLocalPenalties } from "./local-boxes.ts";
import { withSeparators } from "./separators.ts";
import { reordered } from "./unicode.ts";

class JobHyphenator extends Hyphenator {
  static {
    notKept(JobHyphenator);
  }

  constructor({ languages, state, words, hooks }: Tex) {
    const byFont: Shaper = (list, run) => words.append(list, run);
    const byPlugins: Shaper = (list, run) => {
      appendUnshaped(list, run);
      hooks?.shape(list, 0, run);
    };
    super(languages, state.lowercase, (font) => (hooks?.shapes ? byPlugins : font.isOpenType ? byFont : null));
  }
}

export function indentBox({ state }: Tex): Box {
  const box = new Box(false, []);
  box.width = state.dimen(Dimen.ParIndent);
  box.attributes = state.attributes;
  return box;
}

export function beginParagraph(tex: Tex, indents: boolean): void {
  const { nest, state } = tex;
  const outer = nest.current;
  outer.prevGraf = 0;
  if (outer.mode === Mode.Vertical || outer.nodes.length > 0) {
    nest.append(new Glue(spaceBeforeParagraph(tex), "parskip", state.attributes));
  }
  if (state.later.hasLocalBoxes) resetLocalPenalties(tex);
  openParagraphList(tex, indents);
  tex.input.pushParameter(Toks.EveryPar);
  if (outer.mode === Mode.Vertical) tex.output.build();
}

/** Enters horizontal mode: at a paragraph's start, or after a display. */
export function openParagraphList(tex: Tex, indents = false): void {
  const { nest, state } = tex;
  const list = nest.push(Mode.Horizontal, tex.place);
  list.firstLanguage = languageChoice(tex);
  list.language = list.firstLanguage.language;
  list.direction = state.int(Int.ParDirection);
  if (state.later.hasLocalBoxes) beginLocalBoxes(tex);
  if (indents) nest.append(indentBox(tex));
  if (state.int(Int.TextDirection) !== list.direction) tex.part(TextRuns).resume();
}

/** Ends the current paragraph, if one is being built. */
export function endParagraph(tex: Tex): void {
  if (tex.nest.mode !== Mode.Horizontal) return;
  breakLines(tex, false);
  tex.nest.current.openSegments = null;
  tex.classic?.paragraphEnded();
  resetParagraph(tex);
}

/** Clears the parameters that hold for one paragraph only. */
export function resetParagraph(tex: Tex): void {
  const { state } = tex;
  const { integers, dimensions, shapes } = state;
  if (state.later.hasLocalBoxes) resetLocalPenalties(tex);
  if (state.int(Int.Looseness) !== 0) integers.set(Int.Looseness, 0, false);
  if (state.dimen(Dimen.HangIndent) !== 0) dimensions.set(Dimen.HangIndent, 0, false);
  if (state.int(Int.HangAfter) !== 1) integers.set(Int.HangAfter, 1, false);
  if (shapes.get(Shape.Paragraph).length > 0) shapes.set(Shape.Paragraph, shapes.initial, false);
  if (shapes.get(Shape.InterLinePenalties).length > 0) shapes.set(Shape.InterLinePenalties, shapes.initial, false);
}

/** Leaves horizontal mode and appends the paragraph's lines. Gives the last line, or null if there was nothing. */
export function breakLines(tex: Tex, beforeDisplay: boolean): Box | null {
  const { nest, state, report, hooks } = tex;
  const paragraph = nest.pop();
  if (paragraph.nodes.every(({ kind }) => kind === Kind.Direction)) return null;
  tex.checkSize(paragraph.size);
  const text = withSeparators(tex, paragraph.nodes);
  const nodes = reordered(tex, hooks?.preLinebreak(text) ?? text, paragraph.direction);
  const { lines, infiniteShrink, mixedExpansion } = breakParagraph(nodes, parameters(tex, paragraph, beforeDisplay));
  if (state.int(Int.TracingParagraphs) > 0) tex.classic?.endDetails();
  if (infiniteShrink) {
    report.error("infinite-shrink", "this paragraph holds glue that can shrink without limit", {
      place: paragraph.source,
      hints: ["any amount of text would fit on one line; put \\hss in an \\hbox, or use \\hfil"],
    });
  }
  if (mixedExpansion) {
    report.error("bad-expansion", "the fonts of this paragraph expand by different limits or steps", {
      place: paragraph.source,
      hints: ["give them the same numbers in \\pdffontexpand, and hold one back with \\efcode"],
    });
  }
  const start = nest.current.nodes.length;
  let last: Box | null = null;
  for (const [index, { packed, migrants, penalty, middle }] of lines.entries()) {
    last = accept(tex, packed, paragraph.source, "a paragraph");
    last.attributes = state.attributes;
    if (middle !== null) addMiddleBoxes(tex, last, middle, index + 1);
    resizeLine(tex, last, packed === lines[0].packed, packed === lines[lines.length - 1].packed);
    stackBox(tex, last, migrants);
    if (penalty !== 0) nest.append(new Penalty(penalty, state.attributes));
  }
  nest.current.prevGraf += lines.length;
  if (hooks === null) return last;
  const filtered = hooks.postLinebreak(nest.current.nodes.splice(start));
  nest.appendAll(filtered);
  if (last !== null && filtered.includes(last)) return last;
  last = filtered.findLast((node) => node.kind === Kind.Box) ?? null;
  if (last !== null) nest.current.prevDepth = last.depth;
  return last;
}

export function paragraphShape({ state }: Tex): LineMeasure[] {
  const numbers = state.shapes.get(Shape.Paragraph);
  const measures: LineMeasure[] = [];
  for (let i = 0; i < numbers.length; i += 2) measures.push({ indent: numbers[i], width: numbers[i + 1] });
  return measures;
}

function openSegments(list: OpenList): OpenSegments {
  list.openSegments ??= [];
  return new OpenSegments(list.openSegments);
}

/** Applies `\pdfeachlineheight` and its kin. */
function resizeLine({ state }: Tex, line: Box, isFirst: boolean, isLast: boolean): void {
  const ignored = state.dimen(Dimen.IgnoredDimen);
  const given = (parameter: Dimen, otherwise: Scaled): Scaled =>
    state.dimen(parameter) === ignored ? otherwise : state.dimen(parameter);
  line.height = given(Dimen.EachLineHeight, line.height);
  line.depth = given(Dimen.EachLineDepth, line.depth);
  if (isFirst) line.height = given(Dimen.FirstLineHeight, line.height);
  if (isLast) line.depth = given(Dimen.LastLineDepth, line.depth);
}

export function hyphenated(tex: Tex, list: NodeList, language = languageChoice(tex)): NodeList {
  const { state } = tex;
  return tex
    .part(JobHyphenator)
    .hyphenate(list, language, state.int(Int.UcHyph) > 0, state.int(Int.XeTeXHyphenatableLength));
}

function parameters(tex: Tex, paragraph: OpenList, beforeDisplay: boolean): ParagraphParameters {
  const { state, transcript } = tex;
  const traces = state.int(Int.TracingParagraphs) > 0;
  const hyphenate = (list: NodeList): NodeList => hyphenated(tex, list, paragraph.firstLanguage);
  return {
    hasLocalBoxes: state.later.hasLocalBoxes,
    hsize: state.dimen(Dimen.HSize),
    hangIndent: state.dimen(Dimen.HangIndent),
    hangAfter: state.int(Int.HangAfter),
    parShape: paragraphShape(tex),
    prevGraf: tex.nest.current.prevGraf,
    leftSkip: state.skip(Skip.LeftSkip),
    rightSkip: state.skip(Skip.RightSkip),
    parFillSkip: state.skip(Skip.ParFillSkip),
    direction: paragraph.direction,
    segments: state.int(Int.TeXXeTState) > 0 ? openSegments(tex.nest.current) : null,
    pretolerance: state.int(Int.Pretolerance),
    tolerance: state.int(Int.Tolerance),
    emergencyStretch: state.dimen(Dimen.EmergencyStretch),
    looseness: state.int(Int.Looseness),
    lastLineFit: state.int(Int.LastLineFit),
    linePenalty: state.int(Int.LinePenalty),
    hyphenPenalty: state.int(Int.HyphenPenalty),
    exHyphenPenalty: state.int(Int.ExHyphenPenalty),
    adjDemerits: state.int(Int.AdjDemerits),
    doubleHyphenDemerits: state.int(Int.DoubleHyphenDemerits),
    finalHyphenDemerits: state.int(Int.FinalHyphenDemerits),
    protrudeChars: state.int(Int.PdfProtrudeChars),
    adjustSpacing: state.int(Int.PdfAdjustSpacing),
    joinsWords: tex.kept.isXeTeX === true,
    interLinePenalty: state.int(Int.InterLinePenalty),
    clubPenalty: state.int(Int.ClubPenalty),
    widowPenalty: state.int(beforeDisplay ? Int.DisplayWidowPenalty : Int.WidowPenalty),
    brokenPenalty: state.int(Int.BrokenPenalty),
    interLinePenalties: state.shapes.get(Shape.InterLinePenalties),
    clubPenalties: state.shapes.get(Shape.ClubPenalties),
    widowPenalties: state.shapes.get(beforeDisplay ? Shape.DisplayWidowPenalties : Shape.WidowPenalties),
    warnings: horizontalTolerance(tex),
    hyphenate: (list) => tex.hooks?.hyphenate(list, hyphenate) ?? hyphenate(list),
    trace: traces ? { ...fontNotation(tex), line: (text) => transcript.trace(text) } : null,
  };
}
