/** The spaces between words. */

import { GlueSpec, Order, ZERO_GLUE } from "../../base/glue.ts";
import { type Scaled, scale } from "../../base/scaled.ts";
import { Int, Skip } from "../../language/state/parameters.ts";
import { Code, codedLength } from "../../layout/fonts/codes.ts";
import { FontDimen } from "../../layout/fonts/font.ts";
import { Glue, Glyph, KernOrigin, Kind } from "../../layout/nodes/nodes.ts";
import { lastOf } from "../../layout/nodes/word.ts";
import type { Tex } from "../tex.ts";

/** A character's class lies above its `\sfcode`, in the same table. */
export const enum CharacterClass {
  Shift = 16,
  FactorMask = 0xffff,
  /** Whatever is no character. */
  Boundary = 4095,
  /** Passed over, as marks usually are. */
  Ignored = 4096,
}

/** The space factor after a character whose `\sfcode` is `given`. */
export function factorAfter(before: number, given: number): number {
  return given === 0 ? before : given > 1000 && before < 1000 ? 1000 : given;
}

export function appendSpace(tex: Tex, factor: number): void {
  const instead = tex.state.int(Int.NoSpaces);
  if (instead > 0) {
    replaceSpace(tex, instead);
    return;
  }
  tex.nest.append(tex.state.int(Int.PdfAdjustInterwordGlue) > 0 ? codedSpace(tex) : spaceAt(tex, factor));
}

/** What `\nospaces` asks for: 1 nothing, 2 empty glue, and from 3 on a character. */
function replaceSpace({ state, nest, place }: Tex, mode: number): void {
  const char = mode >= 3 ? state.font.char(state.int(Int.SpaceChar)) : undefined;
  if (char !== undefined) nest.append(new Glyph(char, state.attributes, place));
  else if (mode >= 2) nest.append(new Glue(ZERO_GLUE, "", state.attributes));
}

/** Under `\pdfadjustinterwordglue`, the codes of the last character take the place of the space factor. */
function codedSpace(tex: Tex): Glue {
  const space = spaceAt(tex, 1000);
  const { nodes } = tex.nest.current;
  const last = nodes.at(-1);
  const glyph = lastOf(last?.kind === Kind.Kern && last.origin === KernOrigin.Automatic ? nodes.slice(-2, -1) : nodes);
  if (glyph?.kind !== Kind.Glyph) return space;
  const { width, stretch, stretchOrder, shrink, shrinkOrder } = space.spec;
  const plus = (length: Scaled, code: Code): Scaled => (length + codedLength(glyph.char, code)) | 0;
  const spec = new GlueSpec(
    plus(width, Code.SpaceAfter),
    plus(stretch, Code.StretchAfter),
    stretchOrder,
    plus(shrink, Code.ShrinkAfter),
    shrinkOrder,
  );
  return new Glue(spec, space.origin, space.attributes);
}

/** The glue between words, at a space factor. */
export function spaceAt(tex: Tex, factor: number): Glue {
  const { state } = tex;
  const { attributes } = state;
  const given = state.skip(Skip.SpaceSkip);
  if (factor === 1000) return given === ZERO_GLUE ? fontSpace(tex) : new Glue(given, "spaceskip", attributes);
  const extra = state.skip(Skip.XSpaceSkip);
  if (factor >= 2000 && extra !== ZERO_GLUE) return new Glue(extra, "xspaceskip", attributes);
  const normal = given !== ZERO_GLUE ? given : fontSpace(tex).spec;
  return new Glue(atFactor(normal, factor, state.font.dimens[FontDimen.ExtraSpace]), "", attributes);
}

/** The current font's own space. Nodes never change, so one serves for as long as it is right. */
function fontSpace({ state, nest }: Tex): Glue {
  const { dimens } = state.font;
  const width = dimens[FontDimen.Space];
  const stretch = dimens[FontDimen.SpaceStretch];
  const shrink = dimens[FontDimen.SpaceShrink];
  const { spec, attributes } = nest.lastSpace;
  if (spec.width !== width || spec.stretch !== stretch || spec.shrink !== shrink || attributes !== state.attributes) {
    nest.lastSpace = new Glue(new GlueSpec(width, stretch, Order.Finite, shrink), "", state.attributes);
  }
  return nest.lastSpace;
}

function atFactor(
  { width, stretch, stretchOrder, shrink, shrinkOrder }: GlueSpec,
  factor: number,
  extra: number,
): GlueSpec {
  const wider = factor >= 2000 ? width + extra : width;
  return new GlueSpec(
    wider,
    scale(stretch, factor, 1000) | 0,
    stretchOrder,
    scale(shrink, 1000, factor) | 0,
    shrinkOrder,
  );
}
