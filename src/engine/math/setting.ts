/** Hands a finished math list to the typesetter, with the job's fonts and parameters. */

import type { GlueSpec } from "../../base/glue.ts";
import type { Scaled } from "../../base/scaled.ts";
import { notKept } from "../../base/stateful.ts";
import { familySlot } from "../../language/state/math-codes.ts";
import { Dimen, Int, MuSkip } from "../../language/state/parameters.ts";
import type { State } from "../../language/state/state.ts";
import type { Font, FontChar } from "../../layout/fonts/font.ts";
import type { OpenTypeFont } from "../../layout/fonts/opentype/font.ts";
import { FormulaSetter } from "../../layout/math/formula.ts";
import {
  ExtensionDimen,
  Family,
  type MathFonts,
  type MathParameter,
  type MathSetting,
  SymbolDimen,
} from "../../layout/math/setting.ts";
import { Space } from "../../layout/math/spacing.ts";
import { showCharacter } from "../../layout/nodes/description.ts";
import { Atom, Fraction, type MathChar, Size, type Style } from "../../layout/nodes/noads.ts";
import type { Node } from "../../layout/nodes/nodes.ts";
import { isNativeFont } from "../../layout/shaping/native-words.ts";
import type { Tex } from "../tex.ts";
import { reportMissing } from "../text/text.ts";
import { mayFallBack } from "../text/unicode.ts";

const SIZE_NAMES = ["\\textfont", "\\scriptfont", "\\scriptscriptfont"];

export class FamilyFonts implements MathFonts {
  static {
    notKept(FamilyFonts);
  }

  latest: Font | null = null;
  private readonly fonts: readonly Font[];

  constructor(private readonly tex: Tex) {
    this.fonts = tex.state.mathFonts.values;
  }

  font(family: number, size: Size): Font {
    return family < 16 ? this.fonts[16 * size + family] : this.tex.state.mathFonts.get(familySlot(family, size));
  }

  glyph(char: MathChar, size: Size): FontChar | undefined {
    this.latest = this.font(char.family, size);
    return this.quietGlyph(char, size) ?? this.substitute(char, size);
  }

  quietGlyph({ family, code }: Pick<MathChar, "family" | "code">, size: Size): FontChar | undefined {
    const font = this.font(family, size);
    return font.isOpenType ? (font as OpenTypeFont).formulaChar(code) : font.char(code);
  }

  ruling(size: Size): Font {
    return this.latest !== null && this.tex.kept.isXeTeX ? this.latest : this.font(Family.Symbols, size);
  }

  /** Says whether families 2 and 3 have the parameters that formulas are built with, and reports it if not. */
  areUsable(): boolean {
    return (
      this.hasParameters(Family.Symbols, SymbolDimen.AxisHeight, "cmsy10") &&
      this.hasParameters(Family.Extension, ExtensionDimen.LimitPadding, "cmex10")
    );
  }

  private hasParameters(family: Family, count: number, example: string): boolean {
    for (let size = Size.Text; size <= Size.ScriptScript; size++) {
      const { dimens, name } = this.font(family, size);
      if (dimens.length > count) continue;
      const message = `formulas need ${count} font parameters in ${SIZE_NAMES[size]}${family}`;
      this.tex.report.error("math-fonts", `${message}, but ${name} has ${dimens.length - 1}`, {
        hints: [`give family ${family} a font like ${example}, or one with a MATH table, in all three sizes`],
      });
      return false;
    }
    return true;
  }

  /** Every character that its family's font lacks comes here. */
  private substitute({ family, code, source }: MathChar, size: Size): FontChar | undefined {
    const font = this.font(family, size);
    const fallback = mayFallBack(this.tex, font, code) ? this.tex.fonts.fallbacks(font).forFormula(code) : undefined;
    if (fallback) return fallback.char(code);
    const name = SIZE_NAMES[size] + family;
    if (font.id !== 0) reportMissing(this.tex, font, code, source);
    else {
      this.tex.report.error("undefined-family", `"${showCharacter(code)}" needs ${name}, which has not been set`, {
        place: source,
        hints: [`give it a font with ${name}=\\name, or set the text in an \\hbox`],
      });
    }
    // XeTeX shows the font's empty box.
    return isNativeFont(font) ? font.glyph([0, String.fromCodePoint(code), 0, 0, 0]) : undefined;
  }
}

/** Reads the parameters when they are needed, so that one setter serves all of a job's formulas. */
class JobSetting implements MathSetting {
  static {
    notKept(JobSetting);
  }

  readonly fonts: FamilyFonts;
  readonly setter = new FormulaSetter(this);
  private readonly state: State;

  constructor(tex: Tex) {
    this.fonts = tex.part(FamilyFonts);
    this.state = tex.state;
  }

  muSkip(space: Space): GlueSpec {
    return this.state.muSkip(MuSkip.Thin + space - Space.Thin);
  }

  parameter(parameter: MathParameter, style: Style): Scaled | undefined {
    return this.state.later.mathParameter(parameter + style);
  }

  get scriptSpace(): Scaled {
    return this.state.dimen(Dimen.ScriptSpace);
  }

  get nullDelimiterSpace(): Scaled {
    return this.state.dimen(Dimen.NullDelimiterSpace);
  }

  get delimiterShortfall(): Scaled {
    return this.state.dimen(Dimen.DelimiterShortfall);
  }

  get delimiterFactor(): number {
    return this.state.int(Int.DelimiterFactor);
  }

  get binOpPenalty(): number {
    return this.state.int(Int.BinOpPenalty);
  }

  get relPenalty(): number {
    return this.state.int(Int.RelPenalty);
  }
}

export function setFormula(tex: Tex, list: Node[], style: Style, breakable: boolean): Node[] {
  const { fonts, setter } = tex.part(JobSetting);
  if (!fonts.areUsable()) return [];
  fonts.latest = null;
  const nodes = setter.list(list, style, breakable);
  // TeX measures each atom and fraction by packing it. By now the list has its chosen branches in it.
  if (tex.lastBadness !== 0 && list.some((item) => item instanceof Atom || item instanceof Fraction))
    tex.lastBadness = 0;
  return nodes;
}
