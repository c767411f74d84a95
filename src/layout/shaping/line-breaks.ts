/** Where a line may end in text that has no spaces. */
import { LineBreaker } from "linebreak";

/** The scripts whose words only a dictionary can tell apart. */
const NEEDS_DICTIONARY = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]{2,}/gu;

/** Those, and the ones that break between most characters. Korean has spaces. */
const UNSPACED =
  /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Yi}\uff01-\uff60]/u;

/** Thai is the first of them. */
const FIRST_UNSPACED = 0xe00;

/** How a locale departs from Unicode's rules, as ICU has it. These are bits; 0 stands for no locale. */
export const enum LineRules {
  /** Those of Unicode 15, like XeTeX's: no line ends beside a quotation mark, and a middle dot is a letter. */
  Usual = 1,
  /** A line may begin with a small kana or a long vowel's mark. */
  FreeKana = 2,
  /** Double quotation marks are brackets. */
  PairedQuotes = 4,
}

const SMALL_KANA = /[ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶーㇰ-ㇿｧ-ｰ]/g;

export function rulesOfLocale(locale: string): number {
  if (locale === "") return 0;
  const language = /^[a-z]*/.exec(locale.toLowerCase())?.[0];
  const strictness = /[@;]lb=(\w+)/.exec(locale)?.[1];
  const isFree = strictness === undefined ? language === "ja" : strictness !== "strict";
  const isPaired = language === "zh" || (language === "ja" && strictness !== undefined);
  return LineRules.Usual | (isFree ? LineRules.FreeKana : 0) | (isPaired ? LineRules.PairedQuotes : 0);
}

/** The text with characters that Unicode's newest rules treat as `rules` treat its own. */
function tailored(text: string, rules: number): string {
  if (rules === 0) return text;
  const freed = rules & LineRules.FreeKana ? text.replace(SMALL_KANA, "あ") : text;
  const paired = rules & LineRules.PairedQuotes ? freed.replaceAll("“", "(").replaceAll("”", "}") : freed;
  return paired.replace(/[“”‘’«»]/g, '"').replaceAll("·", "a");
}

let segmenter: Intl.Segmenter | undefined;

/** The offsets inside the text, in order, by Unicode's line breaking algorithm and the dictionaries of the platform. */
export function lineBreaks(text: string, rules = 0): number[] {
  const breaks = new Set<number>();
  const breaker = new LineBreaker(tailored(text, rules));
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) breaks.add(next.position);
  for (const { 0: phrase, index: start } of text.matchAll(NEEDS_DICTIONARY)) {
    segmenter ??= new Intl.Segmenter("th", { granularity: "word" });
    for (const { index, isWordLike } of segmenter.segment(phrase))
      if (index > 0 && isWordLike) breaks.add(start + index);
  }
  return [...breaks].filter((at) => at > 0 && at < text.length).sort((a, b) => a - b);
}

/** The indexes of the characters that a line may begin with, where one of the two is of such a script; null if none is. */
export function breaksAmong(codes: Int32Array, length: number): Set<number> | null {
  let at = 0;
  while (at < length && codes[at] < FIRST_UNSPACED) at++;
  const chars = at < length ? Array.from(codes.subarray(0, length), (code) => String.fromCodePoint(code)) : [];
  if (!chars.some((char) => UNSPACED.test(char))) return null;
  const offsets = new Set(lineBreaks(chars.join("")));
  const breaks = new Set<number>();
  for (let i = 1, offset = chars[0].length; i < length; offset += chars[i++].length) {
    if (offsets.has(offset) && UNSPACED.test(chars[i - 1] + chars[i])) breaks.add(i);
  }
  return breaks;
}
