/** The styles, groups and parameters of formulas, and active characters in them. */
import { Fixed } from "../../../base/scaled.ts";
import { keptAsRecord } from "../../../base/stateful.ts";
import { MathConstant } from "../../../codecs/fonts/opentype/math-table.ts";
import { enterGroup } from "../../../engine/grouping.ts";
import { Mode } from "../../../engine/lists/nest.ts";
import type { Tex } from "../../../engine/tex.ts";
import { privateToken } from "../../../language/later/dialect.ts";
import { Dialect } from "../../../language/later/later.ts";
import { GroupKind } from "../../../language/state/groups.ts";
import { Macro, macroMeaning, makeCommand, Prefix, Quantity, Role } from "../../../language/state/meaning.ts";
import { Int } from "../../../language/state/parameters.ts";
import { Cat, charToken, NO_TOKENS, Tok } from "../../../language/syntax/tokens.ts";
import { FontDimen } from "../../../layout/fonts/font.ts";
import { constantOf } from "../../../layout/math/opentype/parameters.ts";
import { Family, MathParameter, sizeOf } from "../../../layout/math/setting.ts";
import { NoadType, Style, StyleChange } from "../../../layout/nodes/noads.ts";
import { Kind } from "../../../layout/nodes/nodes.ts";
import { command, type Declaration, doc, property, reading, test, variable } from "../../declare.ts";
import { integer } from "../../tex/language/parameters.ts";
import { laterFamily } from "./family.ts";
import { ANY_END, endSimpleGroup } from "./hooks.ts";

/** What is known while a formula is read: a numerator is not known to be one until its `\over`. -1 outside formulas. */
function currentStyle({ nest, state }: Tex): number {
  if (!nest.isMath) return -1;
  const first = nest.lists.findLastIndex(({ mode }) => mode < Mode.DisplayMath) + 1;
  const groups = state.groups.open.filter(({ kind }) =>
    [GroupKind.Math, GroupKind.MathChoice, GroupKind.MathShift, GroupKind.MathLeft].includes(kind),
  );
  const lists = nest.lists.slice(first);
  let style: number = lists[0].mode === Mode.DisplayMath ? Style.Display : Style.Text;
  for (const [at, { nodes, fraction }] of lists.entries()) {
    style = groups[groups.length - lists.length + at]?.end?.innerStyle?.(style) ?? style;
    if (fraction !== null) style = Math.min(style + Style.Text, Style.ScriptScript) | Style.Cramped;
    for (const node of nodes) if (node.kind === Kind.Noad && node.type === NoadType.Style) style = node.style;
  }
  return style;
}

const STYLES = ["displaystyle", "textstyle", "scriptstyle", "scriptscriptstyle"];

/** A style's command, or its number. */
function scanStyle({ scan, state, input }: Tex, isChecked: boolean): number {
  const token = scan.nonBlank();
  const index = STYLES.indexOf(state.commandOf(token).command.name);
  if (index >= 0) return 2 * index;
  input.back(token);
  return isChecked ? scan.bounded(Style.ScriptScript | Style.Cramped, "style") : scan.integer();
}

/** Goes back to the style in which a group of `\beginmathgroup` began. */
class StyleRestorer {
  static {
    keptAsRecord(StyleRestorer);
  }

  constructor(
    private readonly tex: Tex,
    private readonly style: number,
  ) {}

  left(): void {
    const { tex, style } = this;
    if (style >= 0 && tex.nest.isMath && currentStyle(tex) !== style) tex.nest.append(new StyleChange(style));
  }
}

/** What the document has set, or else what the symbol font gives; undefined if there is neither. */
function parameterValue({ state }: Tex, parameter: MathParameter, style: Style): number | undefined {
  const given = state.later.mathParameter(parameter + style);
  const font = state.mathFonts.get(16 * sizeOf(style) + Family.Symbols);
  if (given !== undefined || font.id === 0) return given;
  if (parameter !== MathParameter.AccentBaseHeight) return 0;
  return constantOf(font, MathConstant.AccentBaseHeight) ?? font.dimens[FontDimen.XHeight];
}

function mathParameter(text: string, name: string, parameter: MathParameter): Declaration {
  return variable(
    `<style> = <dimen> :: ${text} :: \\${name}\\textstyle=2pt \\the\\${name}\\textstyle`,
    Quantity.Dimension,
    {
      locate: (tex) => parameter + scanStyle(tex, true),
      get: (tex, slot) => parameterValue(tex, parameter, slot - parameter) ?? Fixed.MaxDimension,
      set: ({ state }, slot, value, global) => state.later.setMathParameter(slot, value, global),
    },
    parameter,
  );
}

function parameterState(tex: Tex): number {
  const { scan, state, input, report } = tex;
  const token = scan.nonBlank();
  const { command, value } = state.commandOf(token);
  if (!command.isLater || !command.name.startsWith("Umath")) {
    if (token < Tok.BraceLimit) input.back(token);
    report.error("missing-value", `${scan.asker()} needs a parameter of formulas, not ${scan.quote(token)}`, {
      hints: [
        "lltex has \\Umathaccentbaseheight, \\Umathaccentbasedepth, \\Umathextrasubspace and \\Umathextrasupspace",
      ],
    });
    return 2;
  }
  const found = parameterValue(tex, value, scanStyle(tex, true));
  return found === undefined ? 2 : Number(found !== 0);
}

/** An active character with an `\amcode` is a protected macro that holds this. */
export const ACTIVE_IN_MATH = makeCommand("active character", Role.Expandable, {
  action: ({ nest, state, input }: Tex, code: number) => {
    const category: Cat = state.later.activeMath.get(code);
    const isOfTokens = category !== Cat.EndLine && category !== Cat.Ignored && category < Cat.Active;
    input.push([nest.isMath ? charToken(isOfTokens ? category : Cat.Other, code) : state.setAside(code)]);
  },
});

function setActiveMath({ state, scan, report }: Tex, code: number, value: number, global: boolean): void {
  if (value < 0 || value > Cat.Invalid) {
    report.error("out-of-range", `${value} is no value for ${scan.asker()}`, { hints: ["the largest is 15"] });
    return;
  }
  const { later, names } = state;
  const [active, aside] = [names.active(code), state.setAside(code)];
  const own = state.meaningOf(later.activeMath.get(code) === 0 ? active : aside);
  const body = [privateToken(state, String.fromCodePoint(code), ACTIVE_IN_MATH, code)];
  later.isWatchful = true;
  later.activeMath.set(code, 0, global);
  state.define(aside, own, global);
  state.define(active, value === 0 ? own : macroMeaning(new Macro(NO_TOKENS, body, Prefix.Protected, 0)), global);
  later.activeMath.set(code, value, global);
}

export const laterMath = laterFamily({
  mathstyle: reading(
    "The style at this place of a formula: 0 display, 2 text, 4 script, 6 scriptscript, plus 1 if cramped. Outside formulas -1, or 2 under --edition 2025.",
    Quantity.Integer,
    (tex) => (tex.state.later.dialect === Dialect.Current && !tex.nest.isMath ? Style.Text : currentStyle(tex)),
  ),
  ifmathstyle: test(
    doc` :: Takes the branch whose number is \mathstyle, and outside formulas that of \else. :: $\ifmathstyle D\or\or T\fi$`,
    69,
    currentStyle,
  ),
  ifcramped: test(
    doc`<style> :: Whether a style, given by its command or its number, is cramped. :: $\sqrt{\ifcramped\mathstyle y\else n\fi}$`,
    70,
    (tex) => {
      const style = scanStyle(tex, false);
      return style >= 0 && (style & Style.Cramped) !== 0;
    },
  ),
  mathdisplaymode: integer(Int.MathDisplayMode, "If positive, $$ makes a formula in the line, in display style."),
  beginmathgroup: command(
    doc` :: As \beginsimplegroup, and the group's end also brings back the style of the formula. :: $\beginmathgroup\scriptstyle a\endmathgroup b$`,
    (tex) => {
      enterGroup(tex, GroupKind.SemiSimple, ANY_END);
      tex.state.groups.current.onLeft = new StyleRestorer(tex, currentStyle(tex));
    },
  ),
  endmathgroup: command(
    doc` :: Ends a group of \beginmathgroup. :: $\beginmathgroup\scriptstyle a\endmathgroup b$`,
    endSimpleGroup,
  ),
  Umathaccentbaseheight: mathParameter(
    "The height of what an accent is drawn for; it is raised over anything higher.",
    "Umathaccentbaseheight",
    MathParameter.AccentBaseHeight,
  ),
  Umathaccentbasedepth: mathParameter(
    "The depth of what a bottom accent is drawn for; it is lowered under anything deeper.",
    "Umathaccentbasedepth",
    MathParameter.AccentBaseDepth,
  ),
  Umathextrasubspace: mathParameter("More space after a subscript.", "Umathextrasubspace", MathParameter.ExtraSubSpace),
  Umathextrasupspace: mathParameter(
    "More space after a superscript.",
    "Umathextrasupspace",
    MathParameter.ExtraSupSpace,
  ),
  ifmathparameter: test(
    doc`<parameter> <style> :: Takes branch 0 if a \Umath parameter is zero, 1 if it is not, and 2 if neither the document nor a font has set it. :: \ifmathparameter\Umathaccentbaseheight\textstyle zero\or set\else unset\fi`,
    71,
    parameterState,
  ),
  amcode: property(
    doc`<character> = <category> :: If not 0, the active character is left alone by \edef, and in formulas has this category. :: {\def~{tie}\amcode126=12 \edef\a{~}\def~{knot}\a}`,
    Quantity.Integer,
    {
      locate: ({ scan }) => scan.characterCode(),
      get: ({ state }, code) => state.later.activeMath.get(code),
      set: setActiveMath,
    },
  ),
});
