/** Characters and the spaces between words. */

import type { Position, Source } from "../diagnostics/sources.ts";
import type { Input } from "../expand/input.ts";
import { type Font, FontDimen } from "../fonts/font.ts";
import { Glue, Glyph, Kern, KernOrigin, Kind, Whatsit } from "../nodes/nodes.ts";
import { lastOf } from "../nodes/word.ts";
import { Role } from "../state/meaning.ts";
import { Int, Skip } from "../state/parameters.ts";
import type { Lexer } from "../syntax/lexer.ts";
import { Cat, codeOf, Tok, type Token } from "../syntax/tokens.ts";
import type { LanguageChoice } from "../typeset/hyphenation/hyphenate.ts";
import { hbox } from "../typeset/pack.ts";
import { appendRun, appendUnshaped } from "../typeset/shape.ts";
import { spacingAccent } from "../typeset/unicode/spelling.ts";
import { GlueSpec, Order, ZERO_GLUE } from "../units/glue.ts";
import { hex } from "../units/integers.ts";
import { Fixed, round, scale } from "../units/scaled.ts";
import { assignmentsThenToken } from "./assignments.ts";
import { Mode, type OpenList } from "./nest.ts";
import type { Tex } from "./tex.ts";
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
  let token: Token = Tok.None;
  let code = first;
  while (code === NoCharacter.Boundary) {
    token = expander.next();
    code = characterCode(tex, token);
  }
  if (code < 0) return token;
  if (changesLanguage(tex)) noteLanguage(tex);
  run.font = font;
  run.attributes = state.attributes;
  let isUnicode = font.isOpenType;
  do {
    list.spaceFactor = factorAfter(list.spaceFactor, spaceFactors.get(code));
    if (!font.isOpenType && font.char(code) === undefined) {
      if (mayFallBack(tex, font, code)) isUnicode = true;
      else reportMissing(tex, font, code);
    }
    run.push(code, calls.place);
    takeFromLine(tex);
    token = expander.next();
    code = token >= Tok.Letter && token < Tok.Name ? codeOf(token) : characterCode(tex, token);
  } while (code >= 0);
  run.rightBoundary = code !== NoCharacter.Boundary;
  const hooks = list.shapes && tex.hooks?.shapes ? tex.hooks : null;
  const shapes = list.shapes && hooks === null;
  const start = list.nodes.length;
  if (isUnicode) appendUnicode(tex, shapes);
  else if (shapes) appendShaped(tex, list);
  else appendUnshaped(list.nodes, run);
  hooks?.shape(list.nodes, start, run);
  run.length = 0;
  if (token !== Tok.Space || !shapes || font.isOpenType) return token;
  return appendWordsOfLine(tex) ? Tok.None : token;
}

function appendShaped({ run, compositor }: Tex, list: OpenList): void {
  const { font } = run;
  const breakAfter = run.breakAfterHyphen ? font.hyphenChar : NoCharacter.Other;
  const word = compositor?.compose(font, run.codes, 0, run.length, breakAfter, run.attributes, run.sources[0]);
  if (word) list.appendWord(word);
  else appendRun(list.nodes, run);
}

/** The lexer of the file that the next token comes from, unless tokens are being watched. */
function directLexer(input: Input): Lexer | null {
  const { lexer, source, callTop } = input.level;
  if (input.top > input.floor || source === null || input.calls.top !== callTop || input.observer !== null) return null;
  return lexer;
}

/**
 * After a space in a file: appends it, and then the line's words for as long as each is followed by a space. So most
 * text is never tokens. Gives false, having done nothing, if the input is anything else.
 */
function appendWordsOfLine(tex: Tex): boolean {
  const { input, state, nest, compositor, run } = tex;
  const lexer = directLexer(input);
  if (lexer === null || compositor === null || !lexer.isAfterBlank) return false;
  const { line, length } = lexer;
  const { font, attributes } = run;
  const list = nest.current;
  // \immediateassignment may have come between the word and its space.
  if (font !== state.font || attributes !== state.attributes || changesLanguage(tex)) return false;
  const catcodes = state.catcodes.low;
  const factors = state.spaceFactors.low;
  const base = (input.level.source as Source).base + lexer.lineOffset;
  const breakAfter = run.breakAfterHyphen ? font.hyphenChar : NoCharacter.Other;
  const usualSpace = spaceAt(tex, 1000);
  let factor = list.spaceFactor;
  let { cursor } = lexer;
  for (;;) {
    list.spaceFactor = factor;
    list.nodes.push(factor === 1000 ? usualSpace : spaceAt(tex, factor));
    let end = cursor;
    let category = Cat.Invalid;
    for (; end < length; end++) {
      const code = line[end];
      category = code < 256 ? catcodes[code] : Cat.Invalid;
      if (category !== Cat.Letter && category !== Cat.Other) break;
      const given = factors[code];
      factor = given === 1000 ? given : factorAfter(factor, given);
    }
    if (category !== Cat.Space && category !== Cat.EndLine) break;
    const word = compositor.compose(font, line, cursor, end, breakAfter, attributes, base + cursor);
    if (word === null) break;
    list.appendWord(word);
    input.calls.position = base + end;
    cursor = category === Cat.Space ? end + 1 : length;
  }
  lexer.cursor = cursor;
  return true;
}

/** The characters beyond ASCII that each font has been reported to lack. Text in a missing script is full of them. */
class ReportedCharacters {
  readonly keys = new Set<string>();
}

function factorAfter(before: number, given: number): number {
  return given === 0 ? before : given > 1000 && before < 1000 ? 1000 : given;
}

/** Adds to the run the plain characters that come next in a file's line. */
function takeFromLine({ input, state, nest, run }: Tex): void {
  const lexer = directLexer(input);
  if (lexer === null || !lexer.isMidLine) return;
  const { catcodes, spaceFactors } = state;
  const { font } = run;
  const { line, length } = lexer;
  const base = (input.level.source as Source).base + lexer.lineOffset;
  let { cursor } = lexer;
  let factor = nest.current.spaceFactor;
  for (; cursor < length; cursor++) {
    const code = line[cursor];
    const category = catcodes.get(code);
    if (category !== Cat.Letter && category !== Cat.Other) break;
    if (!font.isOpenType && font.char(code) === undefined) break;
    factor = factorAfter(factor, spaceFactors.get(code));
    run.push(code, base + cursor);
  }
  lexer.cursor = cursor;
  nest.current.spaceFactor = factor;
}

export function reportMissing(tex: Tex, font: Font, code: number, place?: Position): void {
  const { state, report } = tex;
  const level = state.int(Int.TracingLostChars);
  // Packages choose \nullfont in order to drop stray characters.
  if (level <= 0 || (font.id === 0 && level < 3)) return;
  const isUnicode = mayFallBack(tex, font, code);
  const { keys } = tex.part(ReportedCharacters);
  if (isUnicode && keys.size === keys.add(`${font.name} ${code}`).size) return;
  const char = String.fromCodePoint(code);
  const shown = isUnicode && /[\p{L}\p{N}\p{P}\p{S}]/u.test(char) ? ` (${char})` : "";
  const name = `U+${hex(code, 4)}${shown}`;
  const message = `the font ${font.name} has no character ${name}, so it is left out`;
  const hints = isUnicode ? ['nor has any fallback; choose a font that has it with \\font\\name="Its Name"'] : [];
  if (level >= 3) report.error("missing-character", message, { place, hints });
  else report.warn("missing-character", message, { place, hints });
}

/** The glyph for one character in the current font, or null with a warning. */
export function glyphFor(tex: Tex, code: number): Glyph | null {
  const { font, attributes } = tex.state;
  const char = charOrFallback(tex, font, code);
  if (char !== undefined) return new Glyph(char, attributes, tex.place);
  reportMissing(tex, font, code);
  return null;
}

export function languageChoice({ state }: Tex, number: number = state.int(Int.Language)): LanguageChoice {
  const minimum = (parameter: Int): number => Math.min(Math.max(state.int(parameter), 1), 63);
  const language = number > 0 && number <= 255 ? number : 0;
  return { language, leftMin: minimum(Int.LeftHyphenMin), rightMin: minimum(Int.RightHyphenMin) };
}

export function appendLanguage({ nest }: Tex, choice: LanguageChoice): void {
  nest.current.language = choice.language;
  nest.append(new Whatsit({ type: "language", ...choice }));
}

function changesLanguage({ nest, state }: Tex): boolean {
  return nest.current.mode === Mode.Horizontal && state.int(Int.Language) !== nest.current.language;
}

function noteLanguage(tex: Tex): void {
  const choice = languageChoice(tex);
  if (choice.language !== tex.nest.current.language) appendLanguage(tex, choice);
}

export function appendSpace(tex: Tex, factor: number): void {
  tex.nest.append(spaceAt(tex, factor));
}

/** The glue between words, at a space factor. */
function spaceAt(tex: Tex, factor: number): Glue {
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

export function appendItalicCorrection({ nest, state }: Tex): void {
  const glyph = lastOf(nest.current.nodes);
  if (glyph?.kind === Kind.Glyph) nest.append(new Kern(glyph.char.italic, KernOrigin.Explicit, state.attributes));
}

/** `\accent`: centres an accent over the next character, allowing for its height and the slant of both fonts. */
export function appendAccent(tex: Tex): void {
  const { nest, state, input } = tex;
  const slot = tex.scan.characterCode();
  const accent = glyphFor(tex, state.font.isOpenType ? spacingAccent(slot) : slot);
  if (accent === null) return;
  const token = assignmentsThenToken(tex);
  const code = characterCode(tex, token);
  if (code < 0) input.back(token);
  nest.current.spaceFactor = 1000;
  if (code >= 0 && accent.char.font.isOpenType && appendComposed(tex, slot, code)) return;
  const base = code < 0 ? null : glyphFor(tex, code);
  if (base === null) {
    nest.append(accent);
    return;
  }
  const slant = ({ char }: Glyph): number => char.font.dimens[FontDimen.Slant] / Fixed.Point;
  const xHeight = accent.char.font.dimens[FontDimen.XHeight];
  const { width, height } = base.char;
  const offset = round((width - accent.char.width) / 2 + height * slant(base) - xHeight * slant(accent));
  const raised = height === xHeight ? null : hbox([accent]);
  if (raised !== null) raised.shift = xHeight - height;
  const kern = (amount: number): Kern => new Kern(amount | 0, KernOrigin.Accent, state.attributes);
  nest.appendAll([kern(offset), raised ?? accent, kern(-accent.char.width - offset), base]);
}
