/** Shapes a word that is in an OpenType font, or that has characters from a fallback. */

import type { Scaled } from "../../base/scaled.ts";
import type { Fallbacks } from "../fonts/fallback.ts";
import type { Font, FontChar } from "../fonts/font.ts";
import { OpenTypeFont } from "../fonts/opentype/font.ts";
import type { ShapedGlyph } from "../fonts/opentype/shaper.ts";
import { isControl, isMark, isSeparator, SCRIPT_TAGS, Script, scriptOf } from "../fonts/scripts.ts";
import { Kind, type Ligature, type Node } from "../nodes/nodes.ts";
import { clustersOf, dealt } from "./clusters.ts";
import { appendRun, Run } from "./shape.ts";
import { type Spelling, spell } from "./spelling.ts";

/** A glyph with the kern after it. */
export interface Piece {
  /** Null for a separator, and for a character that no font has. */
  readonly char: FontChar | null;
  readonly ligature: Ligature | null;
  /** Where in the word its characters begin. */
  readonly start: number;
  kern: Scaled;
}

/** Shaping takes more than linear time, so a longer word is shaped in parts. */
const MAX_STRETCH = 1000;
/** Unicode's own bound on a letter with its marks. */
const MAX_CLUSTER = 31;

/** `fallbacks` is only called if it is needed, and gives null if there are to be none. */
export function shapePieces(font: Font, typed: readonly number[], fallbacks: () => Fallbacks | null): Piece[] {
  const request = font instanceof OpenTypeFont ? font.request : undefined;
  const spelling = spell(typed, font.isOpenType, request?.texLigatures ?? false, request?.keepsQuote);
  const { codes, starts } = spelling;
  const fonts = chooseFonts(font, codes, fallbacks);
  const pieces: Piece[] = [];
  for (let from = 0, to = 0; from < codes.length; from = to) {
    const current = fonts[from];
    let script = scriptOf(codes[from]);
    for (to = from + 1; current && to - from < MAX_STRETCH && fonts[to] === current; to++) {
      const next = scriptOf(codes[to]);
      if (next === script || isMark(codes[to]) || isControl(codes[to])) continue;
      // Punctuation is shaped with its neighbours, unless they run the other way.
      if (Math.max(next, script) >= Script.Hebrew || Math.min(next, script) !== Script.Common) break;
      script = Math.max(next, script);
    }
    const last = pieces.at(-1);
    if (last?.char && current && last.char.font !== current)
      last.kern = kernAcross(last.char.font, current, codes, from);
    if (current instanceof OpenTypeFont) appendOpenType(pieces, current, script, typed, spelling, from, to);
    else if (current) appendTfm(pieces, current, codes, from, to);
    else pieces.push({ char: null, ligature: null, start: starts[from], kern: 0 });
  }
  return pieces;
}

/** The font for each character. A letter and its marks share one, and so do adjacent letters that the font lacks. */
function chooseFonts(font: Font, codes: number[], fallbacks: () => Fallbacks | null): (Font | undefined)[] {
  const has = (code: number): boolean =>
    font instanceof OpenTypeFont ? font.typeface.glyphOf(code) !== 0 || isControl(code) : font.char(code) !== undefined;
  const fonts = codes.map((code) => (has(code) && !(font.isOpenType && isSeparator(code)) ? font : undefined));
  if (font instanceof OpenTypeFont && font.request.substitutes)
    for (const [i, code] of codes.entries()) fonts[i] = fallbacks()?.substitute([code], true) ?? fonts[i];
  const covering = (from: number, to: number): Font | undefined =>
    fallbacks()?.covering(codes.slice(from, to).filter((code) => !isControl(code)));
  const isLetter = (i: number): boolean => scriptOf(codes[i]) !== Script.Common;
  const clusterEnd = (from: number): number => {
    let to = from + 1;
    while (to < codes.length && to - from < MAX_CLUSTER && (isMark(codes[to]) || codes[to] === 0x200d)) to++;
    return to;
  };
  // Up to here, no one font has all the letters.
  let mixedUntil = 0;
  for (let from = fonts.indexOf(undefined); from >= 0; from = fonts.indexOf(undefined, from + 1)) {
    const code = codes[from];
    if (isSeparator(code) || (code < 128 && !font.isOpenType)) continue;
    let start = from;
    while (start > 0 && from - start < MAX_CLUSTER && isMark(codes[start]) && fonts[start - 1] !== undefined) start--;
    let to = clusterEnd(from);
    let chosen: Font | undefined;
    if (from >= mixedUntil && isLetter(from)) {
      while (to < codes.length && fonts[to] === undefined && (isLetter(to) || isJoiner(codes[to]))) to = clusterEnd(to);
      chosen = covering(start, to);
      if (!chosen) [mixedUntil, to] = [to, clusterEnd(from)];
    }
    chosen ??= covering(start, to);
    if (chosen) fonts.fill(chosen, start, to);
    else fonts[from] = covering(from, from + 1);
  }
  return fonts;
}

function isJoiner(code: number): boolean {
  return code === 0x200c || code === 0x200d;
}

function appendOpenType(
  pieces: Piece[],
  font: OpenTypeFont,
  script: Script,
  typed: readonly number[],
  spelling: Spelling,
  from: number,
  to: number,
): void {
  const codes = spelling.codes.slice(from, to);
  const rightToLeft = script >= Script.Hebrew;
  const glyphs = font.typeface.shape({ codes, script: SCRIPT_TAGS[script], rightToLeft }, font.request);
  for (const cluster of clustersOf(glyphs, codes.length, rightToLeft)) {
    const shares = dealt(cluster, codes, rightToLeft);
    const members = cluster.glyphs.map((glyph, i) => [glyph, shares[i]] as const);
    let at = from + cluster.start;
    for (const [shaped, own] of rightToLeft ? members.reverse() : members) {
      const { glyph, advance, xOffset, yOffset } = shaped;
      const start = spelling.starts[Math.min(at, to - 1)];
      const originals = typed.slice(start, spelling.starts[at + own.length]);
      at += own.length;
      if (rightToLeft && own.length > 1 && font.char(32)) {
        for (const char of letterByLetter(font, shaped, own)) pieces.push({ char, ligature: null, start, kern: 0 });
        continue;
      }
      const kern = advance - font.typeface.metrics(glyph).advance;
      // Where a kern would be on the wrong side, or undo the width of a mark, it is made part of the glyph.
      const absorbs = rightToLeft || advance === 0;
      const use = [glyph, String.fromCodePoint(...own), absorbs ? kern : 0, xOffset, yOffset] as const;
      // The dots of a letter stand for no character, but must run the letter's way.
      const isPart = rightToLeft && own.length === 0;
      pieces.push({
        char: font.glyph(isPart ? [...use, codes[cluster.start]] : use),
        ligature:
          isPart || originals.length === 1 ? null : { codes: originals, leftBoundary: false, rightBoundary: false },
        start,
        kern: absorbs || kern === 0 ? 0 : font.wide(kern),
      });
    }
  }
}

/**
 * Readers of a PDF disagree on the order of the letters in a right-to-left ligature. So each letter gets a share of its
 * width: the leftmost has all the ink, and the others are blank.
 */
function letterByLetter(
  font: OpenTypeFont,
  { glyph, advance, xOffset, yOffset }: ShapedGlyph,
  codes: readonly number[],
): FontChar[] {
  const { typeface } = font;
  const share = advance / codes.length;
  return codes.map((code, i) => {
    const shown = i === codes.length - 1 ? glyph : typeface.glyphOf(32);
    return font.glyph([shown, String.fromCodePoint(code), share - typeface.metrics(shown).advance, xOffset, yOffset]);
  });
}

/** A TFM font's spelling has a character for each one typed. */
function appendTfm(pieces: Piece[], font: Font, codes: readonly number[], from: number, to: number): void {
  const run = new Run(font, to - from);
  run.leftBoundary = from === 0;
  run.rightBoundary = to === codes.length;
  for (let i = from; i < to; i++) run.push(codes[i], i);
  const nodes: Node[] = [];
  appendRun(nodes, run);
  for (const node of nodes) {
    if (node.kind === Kind.Glyph)
      pieces.push({ char: node.char, ligature: node.ligature, start: node.source, kern: 0 });
    else if (node.kind === Kind.Kern && pieces.length > 0) pieces[pieces.length - 1].kern += node.width;
  }
}

/** Where the font changes before `codes[at]`, the fallback's own kern for the pair is the best that is known. */
function kernAcross(left: Font, right: Font, codes: readonly number[], at: number): Scaled {
  const font = right.primary === right ? left : right;
  const pair = codes.slice(at - 1, at + 1);
  const script = Math.max(...pair.map(scriptOf));
  if (!(font instanceof OpenTypeFont) || script >= Script.Other) return 0;
  if (pair.some((code) => font.typeface.glyphOf(code) === 0 || isMark(code) || isControl(code))) return 0;
  const { typeface, request } = font;
  const glyphs = typeface.shape({ codes: pair, script: SCRIPT_TAGS[script], rightToLeft: false }, request);
  return glyphs.length === 2 ? font.wide(glyphs[0].advance - typeface.metrics(glyphs[0].glyph).advance) : 0;
}
