/** Which primitives a job has, by whether it takes itself for XeTeX. */

import type { Tex } from "../engine/tex.ts";
import { commandMeaning, Role, UNDEFINED, Veil } from "../language/state/meaning.ts";
import { Dimen, Int } from "../language/state/parameters.ts";
import { unicodeMath } from "../primitives/xetex/math.ts";
import { PRIMITIVES } from "./primitives.ts";

/** What XeTeX has of pdfTeX's and LuaTeX's, under the same names. */
const SHARED = new Set(
  `pdfpagewidth pdfpageheight pdfsavepos pdflastxpos pdflastypos lpcode rpcode leftmarginkern rightmarginkern ifincsname
  expanded partokenname partokencontext showstream tracingstacklevels ignoreprimitiveerror synctex Uchar primitive
  ifprimitive`.split(/\s+/),
);

/**
 * Gives the job XeTeX's primitives in place of pdfTeX's, by which packages tell the two apart. `forgetsOwn` takes away
 * lltex's too, as LaTeX's format is built without them.
 */
export function becomeXeTeX({ state, kept }: Tex, forgetsOwn: boolean): void {
  kept.isXeTeX = true;
  for (const { name, origin, command, value } of PRIMITIVES.values()) {
    const token = state.names.named(name);
    if (origin === "xetex" || SHARED.has(name)) state.define(token, commandMeaning(command, value), true);
    else if (origin === "pdftex" || (forgetsOwn && origin !== "tex" && origin !== "etex"))
      state.define(token, UNDEFINED, true);
  }
  state.integers.set(Int.OddCarets, 1, true);
  state.integers.set(Int.XeTeXHyphenatableLength, 63, true);
  if (forgetsOwn) {
    state.integers.set(Int.ColonDivision, 0, true);
    // The paper is then the driver's to choose.
    for (const side of [Dimen.PageWidth, Dimen.PageHeight]) state.dimensions.set(side, 0, true);
  } else {
    for (const on of [Int.XeTeXUseGlyphMetrics, Int.XeTeXDashBreakState]) state.integers.set(on, 1, true);
  }
}

/**
 * Lets plain TeX and ConTeXt use `\Umathcode` and its kin. Packages take those for the sign of another engine, so they
 * are veiled: they work, but every test finds them undefined.
 */
export function offerUnicodeMath({ state }: Tex): void {
  for (const { name, command, value } of unicodeMath) {
    const token = state.names.named(name);
    if (state.meaningOf(token).role === Role.Undefined)
      state.define(token, commandMeaning(command, value).under(Veil.Primitive), true);
  }
}
