import type { GlueSpec } from "../../base/glue.ts";
import type { Scaled } from "../../base/scaled.ts";
import type { MathConstant } from "../../codecs/fonts/opentype/math-table.ts";
import type { Font, FontChar } from "../fonts/font.ts";
import { type Field, type MathChar, Size, Style } from "../nodes/noads.ts";
import type { Box } from "../nodes/nodes.ts";
import type { Space } from "./spacing.ts";

/** The `\fontdimen` numbers of family 2, the symbol fonts (TeX §700). */
export const enum SymbolDimen {
  XHeight = 5,
  Quad,
  NumeratorDisplay = 8,
  NumeratorRuled,
  NumeratorUnruled,
  DenominatorDisplay,
  Denominator,
  SuperscriptDisplay,
  Superscript,
  SuperscriptCramped,
  SubscriptAlone,
  Subscript,
  SuperscriptDrop,
  SubscriptDrop,
  FractionDelimiterDisplay,
  FractionDelimiter,
  AxisHeight,
}

/** The `\fontdimen` numbers of family 3, the extension fonts (TeX §701). */
export const enum ExtensionDimen {
  RuleThickness = 8,
  UpperLimitGap,
  LowerLimitGap,
  UpperLimitRise,
  LowerLimitDrop,
  LimitPadding,
}

export const enum Family {
  Symbols = 2,
  Extension = 3,
}

/** LuaMetaTeX's `\Umath` parameters. Each has a slot for every style. */
export const enum MathParameter {
  AccentBaseHeight = 0,
  AccentBaseDepth = 8,
  ExtraSubSpace = 16,
  ExtraSupSpace = 24,
}

export interface MathFonts {
  font(family: number, size: Size): Font;
  /** The glyph for a character of a formula, from its family or a fallback; it reports a missing one. */
  glyph(char: MathChar, size: Size): FontChar | undefined;
  /** The same from its family alone, and without a report. */
  quietGlyph(char: Pick<MathChar, "family" | "code">, size: Size): FontChar | undefined;
  /** The font whose MATH table, if it has one, decides the gaps of fractions and scripts. */
  ruling(size: Size): Font;
  /** In XeTeX that is the font of the latest character. */
  latest: Font | null;
}

/** The fonts and parameters in force at the end of a formula. */
export interface MathSetting {
  readonly fonts: MathFonts;
  muSkip(space: Space): GlueSpec;
  /** Undefined unless the document has set it. */
  parameter(parameter: MathParameter, style: Style): Scaled | undefined;
  readonly scriptSpace: Scaled;
  readonly nullDelimiterSpace: Scaled;
  readonly delimiterShortfall: Scaled;
  readonly delimiterFactor: number;
  readonly binOpPenalty: number;
  readonly relPenalty: number;
}

/** What the constructions of a formula need from the list that they are in. */
export interface Formula {
  readonly setting: MathSetting;
  symbolDimen(dimen: SymbolDimen, size: Size): Scaled;
  extensionDimen(dimen: ExtensionDimen, size: Size): Scaled;
  /** Undefined unless the ruling font has a MATH table. */
  constant(constant: MathConstant, size: Size): Scaled | undefined;
  /** Sets a field as one unshifted box, which the caller may alter. */
  box(field: Field, style: Style): Box;
}

export function sizeOf(style: Style): Size {
  return style < Style.Script ? Size.Text : (style >> 1) - 1;
}

export function isDisplay(style: Style): boolean {
  return style < Style.Text;
}

export function cramped(style: Style): Style {
  return style | Style.Cramped;
}

/** Styles get smaller down to scriptscript, and what is cramped stays so (TeX §702). */
export function superscriptStyle(style: Style): Style {
  return (style < Style.Script ? Style.Script : Style.ScriptScript) | (style & Style.Cramped);
}

export function subscriptStyle(style: Style): Style {
  return cramped(superscriptStyle(style));
}

export function numeratorStyle(style: Style): Style {
  return style < Style.ScriptScript ? style + 2 : style;
}
