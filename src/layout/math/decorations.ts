/** Radicals, bars, accents and `\vcenter`: what turns a nucleus into a larger box. */

import { half, type Scaled } from "../../base/scaled.ts";
import { MathConstant } from "../../codecs/fonts/opentype/math-table.ts";
import { hbox, vbox } from "../boxes/pack.ts";
import { type FontChar, FontDimen } from "../fonts/font.ts";
import { OpenTypeChar } from "../fonts/opentype/font.ts";
import {
  type Accent,
  Atom,
  AtomClass,
  type Delimiter,
  MathChar,
  type Style,
  Subformula,
  variantsOf,
} from "../nodes/noads.ts";
import { type Box, Kern, type Node } from "../nodes/nodes.ts";
import { bar, glyphBox, type Origin, stack } from "./boxes.ts";
import { delimiterBox } from "./delimiters.ts";
import { bareBox, wideAccent } from "./opentype/growth.ts";
import { constantOf } from "./opentype/parameters.ts";
import { accentedChar, accentPlace } from "./opentype/placing.ts";
import { cramped, ExtensionDimen, type Formula, isDisplay, MathParameter, SymbolDimen, sizeOf } from "./setting.ts";

function ruleThickness(formula: Formula, style: Style): Scaled {
  return formula.extensionDimen(ExtensionDimen.RuleThickness, sizeOf(style));
}

/** As much space is left above the bar as it is thick (TeX §705). */
function barred(body: Box, gap: Scaled, thickness: Scaled, origin: Origin): Box {
  return vbox([new Kern(thickness), bar(thickness, origin), new Kern(gap), body]);
}

/** What lies under a bar is cramped, so that its superscripts do not push the bar up (TeX §734). */
export function overlineBox(formula: Formula, atom: Atom, style: Style): Box {
  const thickness = ruleThickness(formula, style);
  return barred(formula.box(atom.nucleus, cramped(style)), 3 * thickness, thickness, atom);
}

/** The baseline stays that of the nucleus, and the bar has space below it (TeX §735). */
export function underlineBox(formula: Formula, atom: Atom, style: Style): Box {
  const thickness = ruleThickness(formula, style);
  const body = formula.box(atom.nucleus, style);
  const box = stack([body, new Kern(3 * thickness), bar(thickness, atom)], body.height);
  box.depth += thickness;
  return box;
}

/** Only the box's height and depth change, so that its middle lies on the axis (TeX §736). */
export function vcenterBox(formula: Formula, contents: Box, style: Style): Box {
  const box = contents.clone();
  const span = box.height + box.depth;
  box.height = formula.symbolDimen(SymbolDimen.AxisHeight, sizeOf(style)) + half(span);
  box.depth = span - box.height;
  return box;
}

/** A root sign that is tall enough for the nucleus and the gap above it (TeX §737). */
export function radicalBox(formula: Formula, atom: Atom, delimiter: Delimiter, style: Style): Box {
  const size = sizeOf(style);
  const font = formula.setting.fonts.font(variantsOf(delimiter)[0]?.[0] ?? 0, size);
  const stated = constantOf(font, MathConstant.RadicalRuleThickness);
  const thickness = stated ?? ruleThickness(formula, style);
  const body = formula.box(atom.nucleus, cramped(style));
  const span = body.height + body.depth;
  let gap =
    constantOf(
      font,
      isDisplay(style) ? MathConstant.RadicalDisplayStyleVerticalGap : MathConstant.RadicalVerticalGap,
    ) ?? thickness + (Math.abs(isDisplay(style) ? formula.symbolDimen(SymbolDimen.XHeight, size) : thickness) >> 2);
  const sign = delimiterBox(formula, delimiter, size, span + gap + thickness, atom);
  if (stated !== undefined) [sign.height, sign.depth] = [stated, sign.height + sign.depth - stated];
  // Signs come in steps. What this one has to spare is shared between above and below.
  gap += Math.max(0, half(sign.depth - span - gap));
  sign.shift = 0 - body.height - gap;
  // A radical sign hangs below its baseline; its height is the thickness of the bar that it meets.
  return hbox([sign, barred(body, gap, sign.height, atom)]);
}

/**
 * Whether an accent goes over the scripts' box too, so that they keep the height they have on the bare character
 * (TeX §742).
 */
export function accentTakesScripts(atom: Atom): boolean {
  return atom.nucleus instanceof MathChar && (atom.superscript !== null || atom.subscript !== null);
}

/** An accent over a nucleus (TeX §738). */
export function accentBox(formula: Formula, atom: Atom, smallest: FontChar, accent: Accent, style: Style): Box {
  let body = formula.box(atom.nucleus, cramped(style));
  const { height } = body;
  const { font } = smallest;
  const isBelow = accent.isBelow === true && font.isOpenType;
  // An accent is drawn for a letter of the x-height, and is raised by what the nucleus has beyond that.
  const given = formula.setting.parameter(
    isBelow ? MathParameter.AccentBaseDepth : MathParameter.AccentBaseHeight,
    style,
  );
  let overlap = Math.min(
    height,
    given ?? constantOf(font, MathConstant.AccentBaseHeight) ?? font.dimens[FontDimen.XHeight],
  );
  const sign =
    smallest instanceof OpenTypeChar && (smallest.font.isMath || smallest.font.request.isXeTeX)
      ? anchoredSign(formula, atom, smallest, accent, body, style)
      : skewedSign(formula, atom, smallest, accent.accent, body, style);
  // The accent may stick out, but takes no room.
  sign.width = 0;

  if (accentTakesScripts(atom)) {
    const scripted = new Atom(AtomClass.Ordinary, atom.nucleus, atom.attributes, atom.source);
    scripted.superscript = atom.superscript;
    scripted.subscript = atom.subscript;
    body = formula.box(new Subformula([scripted]), style);
    overlap += body.height - height;
  }

  if (isBelow) {
    const list = given ? [body, new Kern(0 - Math.min(body.depth, given)), sign] : [body, sign];
    return Object.assign(stack(list, height), { width: body.width });
  }
  const list: Node[] = [sign, new Kern(0 - overlap), body];
  // The result is never lower than the nucleus (TeX §739).
  const shortfall = overlap - sign.height - sign.depth;
  if (shortfall > 0) list.unshift(new Kern(shortfall));
  const box = vbox(list);
  box.width = body.width;
  return box;
}

/** A wide accent takes its widest variant that is no wider than the nucleus (TeX §740). */
function skewedSign(formula: Formula, atom: Atom, smallest: FontChar, origin: Origin, body: Box, style: Style): Box {
  let char = smallest;
  while (char.larger !== null && char.larger.width <= body.width) char = char.larger;
  const sign = glyphBox(char, origin);
  sign.shift = skew(formula, atom, body, style) + half(body.width - sign.width);
  return sign;
}

/** A MATH table gives the accent and the character under it a point each, and the two are lined up. */
function anchoredSign(
  formula: Formula,
  atom: Atom,
  smallest: OpenTypeChar,
  accent: Accent,
  { width }: Box,
  style: Style,
): Box {
  const grown = accent.isFixed ? smallest : wideAccent(smallest, width, accent.accent);
  const sign = grown instanceof OpenTypeChar ? bareBox(grown, accent.accent) : grown;
  const own = grown instanceof OpenTypeChar ? accentPlace(grown) : undefined;
  const under = accent.isBelow
    ? undefined
    : accentPlace(accentedChar(formula.setting.fonts, atom.nucleus, sizeOf(style)));
  sign.shift = (under ?? half(width)) - (own ?? half(sign.width));
  return sign;
}

/** A font tells how far right an accent belongs by a kern between the character and its `\skewchar` (TeX §741). */
function skew(formula: Formula, { nucleus }: Atom, body: Box, style: Style): Scaled {
  if (!(nucleus instanceof MathChar) || body.list.length === 0) return 0;
  const font = formula.setting.fonts.font(nucleus.family, sizeOf(style));
  const rule = font.skewChar < 0 ? undefined : font.pair(nucleus.code, font.skewChar);
  return rule !== undefined && rule.ligature < 0 ? rule.kern : 0;
}
