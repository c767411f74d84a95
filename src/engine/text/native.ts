/** Text as XeTeX sets it: words that are shaped whole, and tokens that go between classes of characters. */

import { ZERO_GLUE } from "../../base/glue.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { Int, Skip } from "../../language/state/parameters.ts";
import { NO_TOKENS, Tok, type Token, type TokenList } from "../../language/syntax/tokens.ts";
import type { OpenTypeFont } from "../../layout/fonts/opentype/font.ts";
import type { GlyphRun } from "../../layout/fonts/opentype/glyph-run.ts";
import { isControl } from "../../layout/fonts/scripts.ts";
import { Glue, Glyph, Penalty } from "../../layout/nodes/nodes.ts";
import { EMPTY_DISCRETIONARY } from "../../layout/shaping/ligatures.ts";
import { lineBreaks } from "../../layout/shaping/line-breaks.ts";
import { isNativeFont, isNativeWord, nativeWord } from "../../layout/shaping/native-words.ts";
import { appendRun } from "../../layout/shaping/shape.ts";
import { withTexLigatures } from "../../layout/shaping/spelling.ts";
import type { Tex } from "../tex.ts";
import { takeFromLine } from "./line-text.ts";
import { CharacterClass, factorAfter } from "./spaces.ts";
import { characterCode, NoCharacter, reportMissing } from "./text.ts";

/** The tokens for a pair of classes are kept as a macro of this name, and so obey groups as all meanings do. */
export function pairName({ state }: Tex, before: number, after: number): Token {
  return state.names.named(`XeTeXinterchartoks ${before} ${after}`);
}

export function pairTokens(tex: Tex, before: number, after: number): TokenList {
  const { names } = tex.part(ClassPairs);
  const key = before * (CharacterClass.Ignored + 1) + after;
  if (!names.has(key)) names.set(key, pairName(tex, before, after));
  return tex.state.meaningOf(names.get(key) as Token).macro?.body ?? NO_TOKENS;
}

class ClassPairs {
  static {
    keptAsPart(ClassPairs, { transient: ["names"] });
  }

  readonly names = new Map<number, Token>();
  /** The characters that wait behind inserted tokens, and must not have those of a boundary put before them again. */
  waiting: { readonly height: number; readonly position: number; readonly code: number }[] = [];
}

/** Whether the character that has just been read is one of those. */
function hasWaited(tex: Tex, code: number): boolean {
  const { waiting } = tex.part(ClassPairs);
  const { top, calls } = tex.input;
  let isFound = false;
  while (waiting.length > 0 && waiting[waiting.length - 1].height >= top) {
    const [{ height, position, code: other }] = waiting.splice(-1);
    isFound ||= height === top && position === calls.position && other === code;
  }
  return isFound;
}

function insertBefore(tex: Tex, tokens: TokenList, token: Token, code: number): void {
  const { input, state } = tex;
  tex.part(ClassPairs).waiting.push({ height: input.top, position: input.calls.position, code });
  const char = state.characterOf(token);
  input.back(char < Tok.Name ? char : Tok.Other + code);
  input.push(tokens);
}

/** The rest of `appendText` in XeTeX. `Tok.None` says that the next token has been put back. */
export function appendXeTeXText(tex: Tex, first: number, firstToken: Token): Token {
  const { state, expander, run, input } = tex;
  const { font } = state;
  const list = tex.nest.current;
  let token = firstToken;
  let code = first;
  const inserts = state.int(Int.XeTeXInterCharTokenState) > 0;
  let previous: number = CharacterClass.Boundary;
  let own = previous;
  while (code >= 0) {
    const entry = state.spaceFactors.get(code);
    list.spaceFactor = factorAfter(list.spaceFactor, entry & CharacterClass.FactorMask);
    own = entry >> CharacterClass.Shift;
    if (inserts && own !== CharacterClass.Ignored) {
      const isExempt = hasWaited(tex, code) && previous === CharacterClass.Boundary;
      const tokens = isExempt ? NO_TOKENS : pairTokens(tex, previous, own);
      if (tokens.length > 0) {
        insertBefore(tex, tokens, token, code);
        token = Tok.None;
        break;
      }
      previous = own;
    }
    run.push(code, input.calls.place);
    if (!inserts) takeFromLine(tex);
    token = expander.next();
    code = characterCode(tex, token);
  }
  if (code < 0 && previous !== CharacterClass.Boundary && own !== CharacterClass.Ignored) {
    const tokens = pairTokens(tex, own, CharacterClass.Boundary);
    if (tokens.length > 0) {
      input.back(token);
      input.push(tokens);
      token = Tok.None;
    }
  }
  run.rightBoundary = code !== NoCharacter.Boundary;
  if (run.length === 0) return token;
  if (isNativeFont(font)) appendWords(tex, font);
  else {
    for (const each of run.codes.subarray(0, run.length)) if (!font.char(each)) reportMissing(tex, font, each);
    appendRun(list.nodes, run);
  }
  run.length = 0;
  return token;
}

/** The text after the font's mapping. */
export function mapped({ fonts }: Tex, { request }: OpenTypeFont, text: string): string {
  if (request.mapping) return fonts.library.mapping(request.mapping)?.(text) ?? text;
  return request.texLigatures ? withTexLigatures(text) : text;
}

/** One node for text that has been mapped. A character that the font lacks is reported, and shows as its empty box. */
export function wordOf(tex: Tex, font: OpenTypeFont, text: string, source: number): Glyph {
  const word = nativeWord(font, text, tex.state.int(Int.XeTeXUseGlyphMetrics) <= 0);
  if (word.isLacking) reportLacking(tex, word, source);
  return new Glyph(word, tex.state.attributes, source);
}

function reportLacking(tex: Tex, { font, shape }: GlyphRun, source: number): void {
  for (const char of shape.text) {
    const code = char.codePointAt(0) as number;
    if (font.typeface.glyphOf(code) === 0 && !isControl(code)) reportMissing(tex, font, code, source);
  }
}

/** In a paragraph, a line may end after each hyphen or dash. */
function appendWords(tex: Tex, font: OpenTypeFont): void {
  const { run, state } = tex;
  let typed = "";
  for (let at = 0; at < run.length; at++) {
    const code = run.codes[at];
    typed += code > 0xffff ? String.fromCodePoint(code) : String.fromCharCode(code);
  }
  const text = mapped(tex, font, typed);
  const breaksAtDashes = state.int(Int.XeTeXDashBreakState) > 0;
  let from = 0;
  for (let at = 0; run.breakAfterHyphen && at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== font.hyphenChar && !(breaksAtDashes && (code === 0x2013 || code === 0x2014))) continue;
    appendFragment(tex, font, text.slice(from, at + 1), run.sources[Math.min(from, run.length - 1)]);
    tex.nest.append(EMPTY_DISCRETIONARY);
    from = at + 1;
  }
  if (from < text.length) appendFragment(tex, font, text.slice(from), run.sources[Math.min(from, run.length - 1)]);
}

/** It joins a word in the same font that ends the list. Under a locale, it is then cut wherever a line may end. */
function appendFragment(tex: Tex, font: OpenTypeFont, fragment: string, place: number): void {
  const { state, run } = tex;
  const { nodes } = tex.nest.current;
  const last = nodes.at(-1);
  const joins = isNativeWord(last) && last.char.font === font && last.attributes === state.attributes;
  const [text, source] = joins ? [last.char.shape.text + fragment, last.source] : [fragment, place];
  if (joins) nodes.pop();
  const rules = run.breakAfterHyphen && text.length > 1 ? state.int(Int.XeTeXBreaksLines) : 0;
  const [skip, penalty] = [state.skip(Skip.XeTeXLineBreakSkip), state.int(Int.XeTeXLineBreakPenalty)];
  let from = 0;
  for (const to of rules > 0 ? lineBreaks(text, rules) : []) {
    nodes.push(wordOf(tex, font, text.slice(from, to), source));
    if (penalty !== 0 || skip === ZERO_GLUE) nodes.push(new Penalty(penalty, state.attributes));
    if (skip !== ZERO_GLUE) nodes.push(new Glue(skip, "XeTeXlinebreakskip", state.attributes));
    from = to;
  }
  nodes.push(wordOf(tex, font, text.slice(from), source));
}
