/** The characters that TeX's conventions stand for, for fonts that are encoded in Unicode. */

const TEX_LIGATURES = new Map([
  ["---", "—"],
  ["--", "–"],
  ["``", "“"],
  ["''", "”"],
  ["!`", "¡"],
  ["?`", "¿"],
  [",,", "„"],
  ["<<", "«"],
  [">>", "»"],
  ["`", "‘"],
  ["'", "’"],
  ['"', "”"],
]);

/** What TeX's text fonts have below the space, where `\ss` and its kin point. */
const LOW_SLOTS = "ΓΔΘΛΞΠΣΥΦΨΩﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ";

/** The combining marks for the slots that TeX's accent macros give to `\accent`. */
const ACCENTS: Readonly<Record<number, number>> = {
  18: 0x300,
  19: 0x301,
  20: 0x30c,
  21: 0x306,
  22: 0x304,
  23: 0x30a,
  24: 0x327,
  94: 0x302,
  95: 0x307,
  125: 0x30b,
  126: 0x303,
  127: 0x308,
};

/** Characters as they are shaped. Each began at its `starts` entry in what was typed, and one more marks the end. */
export interface Spelling {
  readonly codes: number[];
  readonly starts: number[];
}

export function fromTexSlot(code: number): number {
  return code < 32 ? LOW_SLOTS.charCodeAt(code) : code;
}

export function spell(
  typed: readonly number[],
  isUnicodeFont: boolean,
  texLigatures: boolean,
  keepsQuote = false,
): Spelling {
  const spelling: Spelling = { codes: [], starts: [] };
  for (let i = 0; i < typed.length; ) {
    let code = isUnicodeFont ? fromTexSlot(typed[i]) : typed[i];
    let length = 1;
    // Few fonts have Unicode's two hyphens apart from ASCII's.
    if (code === 0x2010 || code === 0x2011) code = 45;
    else if (texLigatures && code < 97 && (code < 64 || code === 96) && !(keepsQuote && code === 34)) {
      const ahead = String.fromCodePoint(...typed.slice(i, i + 3));
      const found = [ahead, ahead.slice(0, 2), ahead[0]].find((text) => TEX_LIGATURES.has(text));
      if (found) [code, length] = [TEX_LIGATURES.get(found)?.charCodeAt(0) ?? code, found.length];
    }
    spelling.codes.push(code);
    spelling.starts.push(i);
    i += length;
  }
  spelling.starts.push(typed.length);
  return spelling;
}

export function withTexLigatures(text: string): string {
  // Most words have none, and asking is several times quicker than replacing.
  if (!/[`'"]|--|,,|<<|>>/.test(text)) return text;
  return text.replace(/---?|``|''|[!?]`|,,|<<|>>|[`'"]/g, (typed) => TEX_LIGATURES.get(typed) as string);
}

/** The accents that TeX's fonts have in the slots of other ASCII characters. */
export function spacingAccent(slot: number): number {
  return { 94: 0x2c6, 95: 0x2d9, 125: 0x2dd, 126: 0x2dc, 127: 0xa8 }[slot] ?? slot;
}

/** A letter under one of TeX's accents, if Unicode has the two as one character. */
export function accented(accent: number, letter: number): number | undefined {
  if (!(accent in ACCENTS)) return undefined;
  const base = String.fromCodePoint(fromTexSlot(letter)).replace("ı", "i").replace("ȷ", "j");
  const text = (base + String.fromCodePoint(ACCENTS[accent])).normalize("NFC");
  return text.length === 1 ? text.charCodeAt(0) : undefined;
}
