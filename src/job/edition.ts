/** Gives a job the names that LuaMetaTeX has gained since 2019, and those that its format has gained since the release. */

import type { Tex } from "../engine/tex.ts";
import { enterDialect } from "../language/later/dialect.ts";
import { Dialect, type Edition } from "../language/later/later.ts";
import { characterMeaning, Meaning, Role, Veil } from "../language/state/meaning.ts";
import { CHARACTER_NAMES } from "../primitives/luametatex/later/boxes.ts";
import { LATER_PRIMITIVES } from "../primitives/luametatex/later/index.ts";

/** A format of the user's that has used the later language passes that on. The bundled ones do not. */
export function startEdition(
  { state, kept, classic }: Tex,
  edition: Edition | undefined,
  isUsersFormat: boolean,
): void {
  const wasMixed = isUsersFormat && state.later.dialect === Dialect.Mixed;
  const isCurrent = edition === 2025 && !kept.isLatex;
  const { first, names } = state.later.twins;
  const veil = isCurrent ? Veil.None : Veil.FormatName;
  for (const [at, name] of names.entries())
    if (state.meaningOf(name).role === Role.Undefined)
      state.define(name, state.meaningOf(first + at).under(veil), true);
  // LaTeX and its packages want many of these names for themselves, and TeX's own log needs TeX's own errors.
  if ((kept.isLatex || classic) && edition !== 2025) {
    enterDialect(state, Dialect.Classic);
    return;
  }
  enterDialect(state, isCurrent ? Dialect.Current : wasMixed ? Dialect.Mixed : Dialect.Veiled);
  for (const { name, command, value } of LATER_PRIMITIVES) {
    const token = state.names.named(name);
    if (state.meaningOf(token).role !== Role.Undefined) continue;
    state.define(token, new Meaning(command.role, command, value, null, isCurrent ? Veil.None : Veil.Primitive), true);
  }
  for (const [name, character] of isCurrent ? Object.entries(CHARACTER_NAMES) : []) {
    const token = state.names.named(name);
    if (state.meaningOf(token).role === Role.Undefined) state.define(token, characterMeaning(character), true);
  }
}
