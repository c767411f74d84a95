/** Lets a document for LuaLaTeX load the packages that only bring LuaTeX to where XeTeX is already. They fail in XeTeX. */
import type { Tex } from "../../engine/tex.ts";
import { Macro, macroMeaning, Prefix } from "../../language/state/meaning.ts";
import { NO_TOKENS, Tok, textTokens } from "../../language/syntax/tokens.ts";

/** What is left to do for each. */
const REPLACEMENTS = {
  luainputenc: String.raw`\providecommand\DeclareUnicodeCharacter[2]{\catcode"#1=13 \begingroup\lccode126="#1 \lowercase{\endgroup\protected\def~}{#2}}`,
  "lualatex-math": "",
  luaotfload: "",
  luatexbase: "",
  luatextra: String.raw`\RequirePackage{fontspec}`,
};

/** Does what the kernel's `\disable@package@load` does. */
export function replaceLuaPackages({ state }: Tex): void {
  const { names } = state;
  for (const [name, source] of Object.entries(REPLACEMENTS)) {
    const body = [names.named("scantokens"), Tok.LeftBrace, ...textTokens(`${source}%`), Tok.RightBrace];
    const macro = new Macro(NO_TOKENS, body, Prefix.None, 0);
    state.define(names.named(`@pkg-disable@${name}.sty`), macroMeaning(macro), true);
  }
}
