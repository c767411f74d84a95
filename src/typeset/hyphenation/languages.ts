/** Liang's patterns and the exceptions of each language. */
import { Trie } from "./trie.ts";

export const enum Word {
  /** TeX looks at no more letters than this. */
  MaxLetters = 63,
  /** The letter that stands for either end of a word: `.` in a pattern. */
  Edge = 0,
}

/** The cache is direct-mapped. An entry is the word's length, a bit for each break, and the letters. */
const enum Cache {
  Entries = 4096,
  Stride = 20,
  MaxLetters = Stride - 2,
}

export class Language {
  private cache: Int32Array | null = null;

  constructor(
    /** A value lists `16 * position + digit` for each digit that is not 0. */
    private readonly patterns: Trie = new Trie(),
    /** A value lists how many letters come before each hyphen. */
    private readonly exceptions: Trie = new Trie(),
    /** Each letter's `\lccode`, if `\savinghyphcodes` kept them. */
    private savedCodes: Trie = new Trie(),
  ) {}

  /** `digits[i]` stands before `letters[i]`, and one more after the last. It replaces a pattern of the same letters. */
  addPattern(letters: readonly number[], digits: readonly number[]): void {
    const value: number[] = [];
    for (let i = 0; i <= letters.length; i++) {
      const outsideWord =
        (i === 0 && letters[0] === Word.Edge) || (i === letters.length && letters[i - 1] === Word.Edge);
      if (digits[i] > 0 && !outsideWord) value.push(16 * i + digits[i]);
    }
    this.patterns.set(letters, value);
    this.cache = null;
  }

  /** `breaks` says how many letters come before each hyphen. */
  addException(letters: readonly number[], breaks: readonly number[]): void {
    this.exceptions.set(letters, breaks);
    this.cache = null;
  }

  /** Fixes the letters of this language, whatever happens to `\lccode` later. */
  saveCodes(lowercaseCodes: Iterable<readonly [code: number, lowercase: number]>): void {
    this.savedCodes = new Trie();
    for (const [code, lowercase] of lowercaseCodes) if (lowercase !== 0) this.savedCodes.set([code], [lowercase]);
  }

  /** The letter that `code` counts as, or 0 if none; undefined if no codes were saved, so that `\lccode` decides. */
  savedCode(code: number): number | undefined {
    if (this.savedCodes.isEmpty) return undefined;
    const data = this.savedCodes.packed();
    const node = this.savedCodes.child(0, code);
    return node < 0 ? 0 : data[this.savedCodes.valueAt(node) + 1];
  }

  /**
   * The word is `letters[1]` to `letters[length]`, and the array has room for an edge on each side. Sets `breaks[i]`,
   * for `i` from 0 to `length`, to 1 if a hyphen may follow letter `i`, else to 0.
   */
  findBreaks(letters: Int32Array, length: number, breaks: Uint8Array): void {
    if (length > Cache.MaxLetters) {
      this.lookUp(letters, length, breaks);
      return;
    }
    this.cache ??= new Int32Array(Cache.Entries * Cache.Stride);
    const cache = this.cache;
    let hash = 0;
    for (let i = 1; i <= length; i++) hash = Math.imul(hash + letters[i], 0x9e3779b1);
    const entry = ((hash >>> 20) & (Cache.Entries - 1)) * Cache.Stride;
    let known = cache[entry] === length;
    for (let i = 1; known && i <= length; i++) known = cache[entry + 1 + i] === letters[i];
    if (known) {
      for (let i = 0; i <= length; i++) breaks[i] = (cache[entry + 1] >> i) & 1;
      return;
    }
    this.lookUp(letters, length, breaks);
    cache[entry] = length;
    cache[entry + 1] = breaks[0];
    for (let i = 1; i <= length; i++) {
      cache[entry + 1] |= breaks[i] << i;
      cache[entry + 1 + i] = letters[i];
    }
  }

  private lookUp(letters: Int32Array, length: number, breaks: Uint8Array): void {
    breaks.fill(0, 0, length + 2);
    const exception = this.exceptions.get(letters.subarray(1, length + 1));
    if (exception !== undefined) {
      for (const position of exception) breaks[position] = 1;
      return;
    }
    const patterns = this.patterns;
    const data = patterns.packed();
    letters[0] = letters[length + 1] = Word.Edge;
    for (let start = 0; start <= length; start++) {
      for (let i = start, node = 0; i <= length + 1; i++) {
        node = patterns.child(node, letters[i]);
        if (node < 0) break;
        const at = patterns.valueAt(node);
        for (let count = at === 0 ? 0 : data[at]; count > 0; count--) {
          const position = start - 1 + (data[at + count] >> 4);
          breaks[position] = Math.max(breaks[position], data[at + count] & 15);
        }
      }
    }
    for (let i = 0; i <= length; i++) breaks[i] &= 1;
  }

  tables(): Int32Array[] {
    return [this.patterns.packed(), this.exceptions.packed(), this.savedCodes.packed()];
  }
}

/** All the languages of a job, by `\language` number. */
export class Languages {
  private readonly languages = new Map<number, Language>();

  /** `saved` comes from `save`. It is used in place and never changed. */
  constructor(saved: Int32Array = new Int32Array(0)) {
    let at = 0;
    const nextTrie = (): Trie => {
      const start = at + 1;
      at = start + saved[at];
      return new Trie(saved.subarray(start, at));
    };
    while (at < saved.length) this.languages.set(saved[at++], new Language(nextTrie(), nextTrie(), nextTrie()));
  }

  /** A language that nothing has been said about has no hyphens. */
  get(id: number): Language {
    let language = this.languages.get(id);
    if (language === undefined) {
      language = new Language();
      this.languages.set(id, language);
    }
    return language;
  }

  /** For each language its number, then each of its tables after its length. */
  save(): Int32Array {
    const parts = [...this.languages].flatMap(([id, language]) => [
      [id],
      ...language.tables().flatMap((table) => [[table.length], table]),
    ]);
    const saved = new Int32Array(parts.reduce((sum, part) => sum + part.length, 0));
    let at = 0;
    for (const part of parts) {
      saved.set(part, at);
      at += part.length;
    }
    return saved;
  }
}
