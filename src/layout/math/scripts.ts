/** Superscripts and subscripts, at the side of a nucleus (TeX §756) or as the limits of an operator (TeX §750). */

import { half, type Scaled } from "../../base/scaled.ts";
import { MathConstant } from "../../codecs/fonts/opentype/math-table.ts";
import { vbox } from "../boxes/pack.ts";
import { FontChar } from "../fonts/font.ts";
import type { OpenTypeChar } from "../fonts/opentype/font.ts";
import { type Atom, type Field, type Size, Style } from "../nodes/noads.ts";
import { type Box, Kern, type Node } from "../nodes/nodes.ts";
import { centered, stack } from "./boxes.ts";
import { firstChar, isMathGlyph, scriptKern } from "./opentype/placing.ts";
import {
  ExtensionDimen,
  type Formula,
  isDisplay,
  MathParameter,
  SymbolDimen,
  sizeOf,
  subscriptStyle,
  superscriptStyle,
} from "./setting.ts";

/**
 * Appends the scripts of an atom as one shifted box. The size of a character does not move its scripts; `italic` is how
 * far the superscript stands to the right of the subscript.
 */
export function appendScripts(
  output: Node[],
  formula: Formula,
  atom: Atom,
  style: Style,
  nucleus: Box | FontChar,
  italic: Scaled,
): void {
  const size = sizeOf(style);
  const xHeight = Math.abs(formula.symbolDimen(SymbolDimen.XHeight, size));
  // Four fifths of the x-height: a lone subscript stays below it, and a superscript with a subscript above it.
  const shoulder = ((4 * xHeight) / 5) | 0;
  let rise = 0;
  let drop = 0;
  // Scripts on a box start from its corners, so that they follow a tall or deep one.
  if (!(nucleus instanceof FontChar)) {
    const scriptSize = sizeOf(superscriptStyle(style));
    rise = Math.max(0, nucleus.height - nucleus.shift) - formula.symbolDimen(SymbolDimen.SuperscriptDrop, scriptSize);
    drop = Math.max(0, nucleus.depth + nucleus.shift) + formula.symbolDimen(SymbolDimen.SubscriptDrop, scriptSize);
  }

  const base = nucleus instanceof FontChar && isMathGlyph(nucleus) ? nucleus : null;
  // With nothing above it, a subscript need not drop as far (TeX §757).
  if (atom.superscript === null) {
    const below = script(formula, atom.subscript, style, false);
    const top = formula.constant(MathConstant.SubscriptTopMax, size) ?? shoulder;
    below.shift = Math.max(drop, formula.symbolDimen(SymbolDimen.SubscriptAlone, size), below.height - top);
    appendKerned(output, kernBefore(formula, base, style, atom.subscript, 0 - below.shift, false), below);
    return;
  }

  const above = script(formula, atom.superscript, style, true);
  // A superscript's bottom stays a quarter of the x-height above the baseline (TeX §758).
  rise = Math.max(
    rise,
    leastRise(formula, style, size),
    above.depth + (formula.constant(MathConstant.SuperscriptBottomMin, size) ?? xHeight >> 2),
  );
  const upperKern = kernBefore(formula, base, style, atom.superscript, rise, true);
  if (atom.subscript === null) {
    above.shift = 0 - rise;
    appendKerned(output, upperKern, above);
    return;
  }

  const below = script(formula, atom.subscript, style, false);
  drop = Math.max(drop, formula.symbolDimen(SymbolDimen.Subscript, size));
  // Two scripts keep four rule thicknesses between them (TeX §759).
  const leastGap =
    formula.constant(MathConstant.SubSuperscriptGapMin, size) ??
    4 * formula.extensionDimen(ExtensionDimen.RuleThickness, size);
  let gap = rise - above.depth - (below.height - drop);
  if (gap < leastGap) {
    // The subscript gives way; then both move up until the superscript clears the shoulder.
    const bottom = formula.constant(MathConstant.SuperscriptBottomMaxWithSubscript, size) ?? shoulder;
    drop += leastGap - gap - Math.max(0, bottom - (rise - above.depth));
    gap = leastGap;
  }
  const lowerKern = kernBefore(formula, base, style, atom.subscript, 0 - drop, false);
  // XeTeX has lost sight of the nucleus once a kern follows it.
  const isKerned = lowerKern === 0 || !base?.font.request.isXeTeX;
  above.shift = italic + (isKerned ? upperKern : 0) - lowerKern;
  const pair = vbox([above, new Kern(gap), below]);
  pair.shift = drop;
  appendKerned(output, lowerKern, pair);
}

/** Only the glyphs of an OpenType math font are kerned with their scripts. */
function kernBefore(
  formula: Formula,
  base: OpenTypeChar | null,
  style: Style,
  field: Field,
  lift: Scaled,
  isAbove: boolean,
): Scaled {
  if (base === null) return 0;
  return scriptKern(base, firstChar(formula.setting.fonts, field, sizeOf(superscriptStyle(style))), lift, isAbove);
}

function appendKerned(output: Node[], kern: Scaled, box: Box): void {
  if (kern !== 0) output.push(new Kern(kern));
  output.push(box);
}

/** `style` is that of the nucleus. */
function script(formula: Formula, field: Field, style: Style, isAbove: boolean): Box {
  const { setting } = formula;
  const { fonts } = setting;
  const { latest } = fonts;
  const box = formula.box(field, isAbove ? superscriptStyle(style) : subscriptStyle(style));
  const extra = setting.parameter(isAbove ? MathParameter.ExtraSupSpace : MathParameter.ExtraSubSpace, style);
  fonts.latest = latest;
  box.width += setting.scriptSpace + (extra ?? 0);
  return box;
}

/** Superscripts are lowest in a cramped style, where something lies above them. */
function leastRise(formula: Formula, style: Style, size: Size): Scaled {
  if (style & Style.Cramped) return formula.symbolDimen(SymbolDimen.SuperscriptCramped, size);
  return formula.symbolDimen(isDisplay(style) ? SymbolDimen.SuperscriptDisplay : SymbolDimen.Superscript, size);
}

/** An operator with its scripts centred above and below it, leaning apart by its italic correction. */
export function limitsBox(formula: Formula, atom: Atom, style: Style, nucleus: Field, italic: Scaled): Box {
  const size = sizeOf(style);
  const dimen = (name: ExtensionDimen): Scaled => formula.extensionDimen(name, size);
  const above = formula.box(atom.superscript, superscriptStyle(style));
  const middle = formula.box(nucleus, style);
  const below = formula.box(atom.subscript, subscriptStyle(style));
  const width = Math.max(above.width, middle.width, below.width);
  const operator = centered(middle, width);
  // Each limit keeps a least distance from the operator both with its near edge and with its baseline (TeX §751).
  const padding = dimen(ExtensionDimen.LimitPadding);
  const list: Node[] = [];
  let height = operator.height;
  if (atom.superscript !== null) {
    const limit = centered(above, width);
    const gap = Math.max(dimen(ExtensionDimen.UpperLimitGap), dimen(ExtensionDimen.UpperLimitRise) - limit.depth);
    limit.shift = half(italic);
    list.push(new Kern(padding), limit, new Kern(gap));
    height += padding + limit.height + limit.depth + gap;
  }
  list.push(operator);
  if (atom.subscript !== null) {
    const limit = centered(below, width);
    const gap = Math.max(dimen(ExtensionDimen.LowerLimitGap), dimen(ExtensionDimen.LowerLimitDrop) - limit.height);
    limit.shift = 0 - half(italic);
    list.push(new Kern(gap), limit, new Kern(padding));
  }
  const box = stack(list, height);
  box.width = width;
  return box;
}
