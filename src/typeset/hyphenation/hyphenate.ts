/** Finds the words of a paragraph that TeX tries to hyphenate, and puts discretionaries into them. */
import { Boundary, type Font, NullFont } from "../../fonts/font.ts";
import { Glue, Glyph, Kern, KernOrigin, Kind, type Node, type NodeList } from "../../nodes/nodes.ts";
import { Neighbour } from "../ligatures.ts";
import type { Shaper } from "../shape.ts";
import { divideWord } from "./divide.ts";
import { type Language, type Languages, Word } from "./languages.ts";
import { Respeller } from "./respell.ts";

/** `\language`, `\lefthyphenmin` and `\righthyphenmin`; the last two from 1 to 63. */
export interface LanguageChoice {
  readonly language: number;
  readonly leftMin: number;
  readonly rightMin: number;
}

/** One serves a whole job. */
export class Hyphenator {
  private readonly word = new Respeller(new NullFont());
  /** The word in lower case, from index 1. */
  private readonly letters = new Int32Array(Word.MaxLetters + 2);
  private language: Language;
  /** A font that stands in for the word's own in part of it. */
  private fallback: Font | null = null;
  private leftMin = 1;
  private rightMin = 1;

  constructor(
    private readonly languages: Languages,
    /** `\lccode`. */
    private readonly lowercase: (code: number) => number,
    /** What shapes text in a font, where that is not the font's own TFM program. */
    private readonly shaperFor: (font: Font) => Shaper | null = () => null,
  ) {
    this.language = languages.get(0);
  }

  /** `start` holds at the start of the paragraph, and `capitals` is whether `\uchyph` is positive. */
  hyphenate(list: NodeList, start: LanguageChoice, capitals: boolean): NodeList {
    this.choose(start);
    this.word.paragraph = list;
    const result: Node[] = [];
    let copied = 0;
    let inMath = false;
    for (let i = 0; i < list.length; i++) {
      const node = list[i];
      if (node instanceof Glyph) continue;
      if (!(node instanceof Glue)) {
        if (node.kind === Kind.MathEdge) inMath = node.opens;
        else if (node.kind === Kind.Whatsit && node.action.type === "language") this.choose(node.action);
        continue;
      }
      if (inMath) continue;

      const first = this.findWord(list, i + 1, capitals);
      if (first < 0) continue;
      const end = this.gather(list, first);
      i = end - 1;
      if (!this.mayBreak(list, end)) continue;
      const shaper = this.shaperFor(this.fallback ?? this.word.font);
      const before = shaper !== null ? null : this.leftContext(list[first - 1], list[first]);
      const kept =
        before !== null && (before !== Boundary.Char || this.isBareBoundary(list[first - 1])) ? first - 1 : first;
      while (copied < kept) result.push(list[copied++]);
      if (shaper === null) this.word.respell(result, before);
      else divideWord(result, list.slice(first, end), this.word.breaks, shaper);
      copied = end;
    }
    if (copied === 0) return list;
    while (copied < list.length) result.push(list[copied++]);
    return result;
  }

  private choose({ language, leftMin, rightMin }: LanguageChoice): void {
    this.language = this.languages.get(language);
    this.leftMin = leftMin;
    this.rightMin = rightMin;
  }

  private letter(code: number): number {
    return this.language.savedCode(code) ?? this.lowercase(code);
  }

  /** Passes over punctuation to the first letter after a space and sets the word's font. Returns its index, or -1. */
  private findWord(list: NodeList, from: number, capitals: boolean): number {
    for (let i = from; i < list.length; i++) {
      const node = list[i];
      if (node instanceof Glyph) {
        const code = node.ligature === null ? node.char.code : node.ligature.codes.at(0);
        const letter = code === undefined ? 0 : this.letter(code);
        if (letter === 0) continue;
        this.word.font = node.char.font.primary;
        return (letter === code || capitals) && hasHyphen(this.word.font) ? i : -1;
      }
      if (node.kind === Kind.Whatsit) {
        if (node.action.type === "language") this.choose(node.action);
      } else if (node.kind !== Kind.Direction && !(node.kind === Kind.Kern && node.origin === KernOrigin.Font)) break;
    }
    return -1;
  }

  /** Takes the letters from `first` on into `word` and returns the index of the first node that is no part of it. */
  private gather(list: NodeList, first: number): number {
    const { word } = this;
    const { font } = word;
    let length = 0;
    let after: number = Neighbour.None;
    let i = first;
    this.fallback = null;
    for (; i < list.length; i++) {
      const node = list[i];
      if (!(node instanceof Glyph)) {
        if (!(node instanceof Kern) || node.origin !== KernOrigin.Font) break;
        after = Boundary.Char;
        continue;
      }
      const { char, ligature, source } = node;
      if (char.font !== font && char.font.primary !== font) break;
      if (ligature === null) {
        after = char.code;
        if (!this.take(length + 1, char.code, source, i)) break;
        length++;
        after = Neighbour.None;
      } else {
        const { codes } = ligature;
        if (codes.length > 0) after = codes[0];
        let taken = 0;
        while (taken < codes.length && this.take(length + taken + 1, codes[taken], source, i)) taken++;
        if (taken < codes.length) break;
        length += taken;
        after = ligature.rightBoundary ? Boundary.Char : Neighbour.None;
      }
      if (char.font !== font) this.fallback = char.font;
    }
    word.length = length;
    word.after = after;
    return i;
  }

  /** Makes `code` the word's character number `at`, if it is a letter and there is room. */
  private take(at: number, code: number, source: number, position: number): boolean {
    const letter = this.letter(code);
    if (letter === 0 || at > Word.MaxLetters) return false;
    this.letters[at] = letter;
    this.word.put(at, code, source, position);
    return true;
  }

  /** Marks the breaks of the gathered word, which ends before `end`, and says whether it has any. */
  private mayBreak(list: NodeList, end: number): boolean {
    const { length, breaks } = this.word;
    if (length < this.leftMin + this.rightMin || !endsFreely(list, end)) return false;
    this.language.findBreaks(this.letters, length, breaks);
    let found = 0;
    for (let i = 0; i <= length; i++) {
      if (i < this.leftMin || i > length - this.rightMin) breaks[i] = 0;
      found |= breaks[i];
    }
    return found !== 0;
  }

  /** What the word's first letter may form a ligature or kern with. */
  private leftContext(previous: Node, first: Node): Glyph | Boundary | null {
    if (!(previous instanceof Glyph)) {
      return (first as Glyph).ligature?.leftBoundary ? Boundary.Char : null;
    }
    return previous.char.font !== this.word.font || this.isBareBoundary(previous) ? Boundary.Char : previous;
  }

  /** Whether this is a ligature that the word's left boundary made from no character. */
  private isBareBoundary(node: Node): boolean {
    if (node.kind !== Kind.Glyph || node.char.font !== this.word.font || node.ligature === null) return false;
    return node.ligature.leftBoundary && node.ligature.codes.length === 0;
  }
}

/** A `\hyphenchar` outside the range of the font turns hyphenation off. */
function hasHyphen(font: Font): boolean {
  return font.hyphenChar >= 0 && (font.hyphenChar < 256 || font.char(font.hyphenChar) !== undefined);
}

/** A word that runs into a box, a rule, a formula or a discretionary is left alone. */
function endsFreely(list: NodeList, from: number): boolean {
  for (let i = from; i < list.length; i++) {
    const node = list[i];
    if (node instanceof Glue) return true;
    if (node instanceof Glyph) continue;
    switch (node.kind) {
      case Kind.Direction:
        break;
      case Kind.Kern:
        if (node.origin !== KernOrigin.Font) return true;
        break;
      case Kind.Box:
      case Kind.Rule:
      case Kind.MathEdge:
      case Kind.Discretionary:
        return false;
      default:
        return true;
    }
  }
  return true;
}
