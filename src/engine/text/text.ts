/** Characters, and the accents and italic corrections that go with them. */

import type { Position } from "../../base/diagnostics/sources.ts";
import { hex } from "../../base/integers.ts";
import { Fixed, round } from "../../base/scaled.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { Role } from "../../language/state/meaning.ts";
import { Int } from "../../language/state/parameters.ts";
import { codeOf, Tok, type Token } from "../../language/syntax/tokens.ts";
import { hbox } from "../../layout/boxes/pack.ts";
import { type Font, FontDimen } from "../../layout/fonts/font.ts";
import { Glyph, Kern, KernOrigin, Kind } from "../../layout/nodes/nodes.ts";
import { lastOf } from "../../layout/nodes/word.ts";
import { appendKernedRun } from "../../layout/shaping/automatic-kerns.ts";
import { isNativeFont, isNativeWord } from "../../layout/shaping/native-words.ts";
import { appendRun, appendUnshaped } from "../../layout/shaping/shape.ts";
import { spacingAccent } from "../../layout/shaping/spelling.ts";
import { assignmentsThenToken } from "../assignments.ts";
import { Mode, type OpenList } from "../lists/nest.ts";
import type { Tex } from "../tex.ts";
import { currentKerning } from "./kerning.ts";
import { changesLanguage, noteLanguage } from "./language.ts";
import { appendWordsOfLine, takeFromLine } from "./line-text.ts";
import { appendXeTeXText, mapped, wordOf } from "./native.ts";
import { factorAfter } from "./spaces.ts";
import { appendComposed, appendUnicode, charOrFallback, mayFallBack } from "./unicode.ts";

/** In place of a character's code. */
export const enum NoCharacter {
  Other = -1,
  /** What the action of `\noboundary` gives. */
  Boundary = -2,
}

/** The code of the character that a token typesets, reading the number after `\char`; negative if there is none. */
export function characterCode(tex: Tex, token: Token): number {
  const char = tex.state.characterOf(token);
  if (char < Tok.Name) return char >= Tok.Letter ? codeOf(char) : NoCharacter.Other;
  const { role, command, value } = tex.state.commandOf(token);
  if (role !== Role.Glyph) return NoCharacter.Other;
  tex.expander.current = token;
  return command.action(tex.expander.job, value, 0) as number;
}

/** Typesets `first` and the characters that follow it, and gives the first token that is none. */
export function appendText(tex: Tex, first: number): Token {
  const { state, expander, run, input } = tex;
  const { calls } = input;
  const { font, spaceFactors } = state;
  const list = tex.nest.current;
  run.leftBoundary = first !== NoCharacter.Boundary;
  run.breakAfterHyphen = list.mode === Mode.Horizontal;
  let token = expander.current;
  let code = first;
  while (code === NoCharacter.Boundary) {
    token = expander.next();
    code = characterCode(tex, token);
  }
  if (code < 0) return token;
  if (changesLanguage(tex)) noteLanguage(tex);
  run.font = font;
  run.attributes = state.attributes;
  if (tex.kept.isXeTeX) return appendXeTeXText(tex, code, token);
  let isUnicode = font.isOpenType;
  do {
    list.spaceFactor = factorAfter(list.spaceFactor, spaceFactors.get(code));
    const isMissing = !font.isOpenType && font.char(code) === undefined;
    if (isMissing) {
      if (mayFallBack(tex, font, code)) isUnicode = true;
      else reportMissing(tex, font, code);
    }
    run.push(code, calls.place);
    takeFromLine(tex);
    token = expander.next();
    code = token >= Tok.Letter && token < Tok.Name ? codeOf(token) : characterCode(tex, token);
    // In TeX a missing character ends the word, so the next one is traced as a command (§1036).
    if (isMissing && code >= 0 && tex.classic) expander.observer?.executing(token);
  } while (code >= 0);
  run.rightBoundary = code !== NoCharacter.Boundary;
  const hooks = list.shapes && tex.hooks?.shapes ? tex.hooks : null;
  const shapes = list.shapes && hooks === null;
  const start = list.nodes.length;
  const kerning = shapes ? currentKerning(tex) : null;
  if (isUnicode) appendUnicode(tex, shapes);
  else if (kerning !== null) appendKernedRun(list.nodes, run, kerning);
  else if (shapes) appendShaped(tex, list);
  else appendUnshaped(list.nodes, run);
  hooks?.shape(list.nodes, start, run);
  run.length = 0;
  if (token !== Tok.Space || !shapes || font.isOpenType || kerning !== null) return token;
  return appendWordsOfLine(tex) ? Tok.None : token;
}

function appendShaped({ run, compositor }: Tex, list: OpenList): void {
  const { font, breakAfter } = run;
  const word = compositor?.compose(font, run.codes, 0, run.length, breakAfter, run.attributes, run.sources[0]);
  if (word) list.appendWord(word);
  else appendRun(list.nodes, run);
}

/** The characters beyond ASCII that each font has been reported to lack. Text in a missing script is full of them. */
class ReportedCharacters {
  static {
    keptAsPart(ReportedCharacters);
  }

  readonly keys = new Set<string>();
}

export function reportMissing(tex: Tex, font: Font, code: number, place?: Position): void {
  if (tex.classic) {
    tex.classic.missingCharacter(font, code);
    return;
  }
  const { state, report } = tex;
  const level = state.int(Int.TracingLostChars);
  // Packages choose \nullfont in order to drop stray characters.
  if (level <= 0 || (font.id === 0 && level < 3)) return;
  const isNative = isNativeFont(font);
  const isUnicode = isNative || mayFallBack(tex, font, code);
  const { keys } = tex.part(ReportedCharacters);
  if (isUnicode && keys.size === keys.add(`${font.name} ${code}`).size) return;
  const char = String.fromCodePoint(code);
  const shown = isUnicode && /[\p{L}\p{N}\p{P}\p{S}]/u.test(char) ? ` (${char})` : "";
  const name = `U+${hex(code, 4)}${shown}`;
  const message = `the font ${font.name.replace(/:[;+].*/, "")} has no character ${name}, so it is ${isNative ? "not shown" : "left out"}`;
  const hints = isNative
    ? ["choose a font that has it; lltex fonts lists them"]
    : isUnicode
      ? ['nor has any fallback; choose a font that has it with \\font\\name="Its Name"']
      : [];
  if (level >= 3) report.error("missing-character", message, { place, hints });
  else report.warn("missing-character", message, { place, hints });
}

/** The glyph for one character in the current font, or null with a warning. */
export function glyphFor(tex: Tex, code: number): Glyph | null {
  const { font, attributes } = tex.state;
  if (isNativeFont(font)) return wordOf(tex, font, mapped(tex, font, String.fromCodePoint(code)), tex.place);
  const char = charOrFallback(tex, font, code);
  if (char !== undefined) return new Glyph(char, attributes, tex.place);
  reportMissing(tex, font, code);
  return null;
}

export function appendItalicCorrection({ nest, state }: Tex): void {
  const glyph = lastOf(nest.current.nodes);
  if (glyph?.kind === Kind.Glyph) nest.append(new Kern(glyph.char.italic, KernOrigin.Explicit, state.attributes));
}

function slantOf({ char }: Glyph): number {
  return char.font.dimens[FontDimen.Slant] / Fixed.Point;
}

/** `\accent`: centres an accent over the next character, allowing for its height and the slant of both fonts. */
export function appendAccent(tex: Tex): void {
  const { nest, state, input } = tex;
  const slot = tex.scan.characterCode();
  const accent = glyphFor(tex, state.font.isOpenType && !tex.kept.isXeTeX ? spacingAccent(slot) : slot);
  if (accent === null) return;
  // Measured before the assignments that may follow, which babel's umlauts rely on (TeX §1123).
  const xHeight = accent.char.font.dimens[FontDimen.XHeight];
  const accentSlant = slantOf(accent);
  const token = assignmentsThenToken(tex);
  const code = characterCode(tex, token);
  if (code < 0) input.back(token);
  nest.current.spaceFactor = 1000;
  if (code >= 0 && accent.char.font.isOpenType && !isNativeWord(accent) && appendComposed(tex, slot, code)) return;
  const base = code < 0 ? null : glyphFor(tex, code);
  if (base === null) {
    nest.append(accent);
    return;
  }
  const { width, height } = base.char;
  const offset = round((width - accent.char.width) / 2 + height * slantOf(base) - xHeight * accentSlant);
  const raised = height === xHeight ? null : hbox([accent]);
  if (raised !== null) {
    raised.shift = xHeight - height;
    tex.lastBadness = 0;
  }
  const kern = (amount: number): Kern => new Kern(amount | 0, KernOrigin.Accent, state.attributes);
  nest.appendAll([kern(offset), raised ?? accent, kern(-accent.char.width - offset), base]);
}
