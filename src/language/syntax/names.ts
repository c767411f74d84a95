import { grown } from "../../base/integers.ts";
import { Tok, type Token } from "./tokens.ts";

/** A first entry beyond Unicode sets a name apart from all that a document can spell. */
const enum Marker {
  Active = 0x110000,
  /** Followed by a number that tells equal spellings apart. */
  Private,
}

/** The kinds of name that no document can spell. Snapshots store these. `Frozen` has those from -1, and fonts 0 and up. */
export const enum Private {
  Primitive = -100,
  Supplied = -101,
  Twin = -102,
  SetAside = -103,
  Label = -104,
  Picture = -105,
  /** Less the number of an argument. */
  NumberedTest = -110,
  EndOfInput = -200,
}

/** The spellings of `Frozen`, in its order. */
const FROZEN = "relax fi endgroup right cr endtemplate endwrite end par inaccessible";

export interface SavedNames {
  readonly codes: Int32Array;
  readonly starts: Int32Array;
  readonly buckets: Int32Array;
}

/** Interns the names of control sequences straight from code points, so that no string is made to look one up. */
export class NameTable {
  count = 0;
  /** Called after a name is added. */
  onAdd: () => void = () => {};
  /** All spellings end to end; name `i` runs from `starts[i]` to `starts[i + 1]`. */
  private codes: Int32Array;
  private starts: Int32Array;
  /** Open addressing: a name's index plus one, or 0. */
  private buckets: Int32Array;
  private scratch = new Int32Array(64);
  private readonly texts = new Map<Token, string>();

  /** `isGivenAway` lets it use the arrays of `saved` and change them. */
  constructor(saved?: SavedNames, isGivenAway = false) {
    this.codes = saved ? (isGivenAway ? saved.codes : grown(saved.codes, 0)) : new Int32Array(1 << 14);
    this.starts = saved ? grown(saved.starts, 0) : new Int32Array(1 << 11);
    this.buckets = saved ? (isGivenAway ? saved.buckets : saved.buckets.slice()) : new Int32Array(1 << 12);
    if (saved) {
      this.count = saved.starts.length - 1;
      return;
    }
    for (let code = 0; code < 256; code++) this.intern(Int32Array.of(Marker.Active, code), 0, 2);
    for (const [index, name] of FROZEN.split(" ").entries()) this.private(-1 - index, name);
    this.named("par");
  }

  /** `room` is for the characters of later names. */
  save(room = 0): SavedNames {
    const starts = this.starts.slice(0, this.count + 1);
    return { codes: this.codes.slice(0, starts[this.count] + room), starts, buckets: this.buckets };
  }

  /** Those of the names from this index on. */
  spellingsFrom(first: number): Int32Array[] {
    const { codes, starts } = this;
    return Array.from({ length: this.count - first }, (_, at) =>
      codes.slice(starts[first + at], starts[first + at + 1]),
    );
  }

  /** The token for a spelling, or `Tok.None` if it was never seen. */
  find(spelling: Int32Array, start: number, end: number): Token {
    const entry = this.buckets[this.bucketOf(spelling, start, end)];
    return entry === 0 ? Tok.None : Tok.Name + entry - 1;
  }

  intern(spelling: Int32Array, start: number, end: number): Token {
    const bucket = this.bucketOf(spelling, start, end);
    const entry = this.buckets[bucket];
    return entry === 0 ? this.add(bucket, spelling, start, end) : Tok.Name + entry - 1;
  }

  /** The control sequence of this name, given without a backslash. */
  named(name: string): Token {
    return this.internText(0, name);
  }

  /** A control sequence that prints as `name` and that no document can spell. */
  private(id: number, name: string): Token {
    this.scratch[0] = Marker.Private;
    this.scratch[1] = id;
    return this.internText(2, name);
  }

  active(code: number): Token {
    return code < 256 ? Tok.Name + code : this.intern(Int32Array.of(Marker.Active, code), 0, 2);
  }

  /** A token that prints as this character, like an active one, but that no document can spell or redefine. */
  literal(code: number): Token {
    return this.intern(Int32Array.of(Marker.Active, code, 0), 0, 3);
  }

  isLiteral(token: Token): boolean {
    const index = token - Tok.Name;
    return index >= 0 && this.markerOf(token) === Marker.Active && this.starts[index + 1] - this.starts[index] === 3;
  }

  /** The code point of an active character, or -1 for a control sequence. */
  activeCode(token: Token): number {
    return this.markerOf(token) === Marker.Active ? this.codes[this.starts[token - Tok.Name] + 1] : -1;
  }

  /** The code point of an active character or a one-character name, else -1. */
  singleCode(token: Token): number {
    const start = this.starts[token - Tok.Name];
    return this.starts[token - Tok.Name + 1] === start + 1 ? this.codes[start] : this.activeCode(token);
  }

  isPrivate(token: Token): boolean {
    return this.markerOf(token) === Marker.Private;
  }

  /** The name without a backslash. */
  text(token: Token): string {
    let text = this.texts.get(token);
    if (text !== undefined) return text;
    const marker = this.markerOf(token);
    const start = this.starts[token - Tok.Name] + (marker === Marker.Private ? 2 : marker === Marker.Active ? 1 : 0);
    const end = marker === Marker.Active ? start + 1 : this.starts[token - Tok.Name + 1];
    text = "";
    for (let i = start; i < end; i++) text += String.fromCodePoint(this.codes[i]);
    this.texts.set(token, text);
    return text;
  }

  private markerOf(token: Token): number {
    const start = this.starts[token - Tok.Name];
    return start < this.starts[token - Tok.Name + 1] ? this.codes[start] : 0;
  }

  /** The first `start` codes of the spelling are in `scratch` already. */
  private internText(start: number, name: string): Token {
    if (start + name.length > this.scratch.length) this.scratch = grown(this.scratch, start + name.length);
    const { scratch } = this;
    let end = start;
    for (let at = 0; at < name.length; at += scratch[end++] > 0xffff ? 2 : 1)
      scratch[end] = name.codePointAt(at) as number;
    return this.intern(scratch, 0, end);
  }

  /** The bucket that holds the spelling, or the free one where it belongs. */
  private bucketOf(spelling: Int32Array, start: number, end: number): number {
    const { buckets, codes, starts } = this;
    let hash = 0;
    for (let i = start; i < end; i++) hash = (Math.imul(hash ^ spelling[i], 0x01000193) + 0x3c6ef372) | 0;
    const mask = buckets.length - 1;
    for (let bucket = (hash ^ (hash >>> 15)) & mask; ; bucket = (bucket + 1) & mask) {
      const entry = buckets[bucket];
      if (entry === 0) return bucket;
      const offset = starts[entry - 1] - start;
      if (starts[entry] - offset !== end) continue;
      let i = start;
      while (i < end && codes[offset + i] === spelling[i]) i++;
      if (i === end) return bucket;
    }
  }

  private add(bucket: number, spelling: Int32Array, start: number, end: number): Token {
    const index = this.count++;
    let at = this.starts[index];
    if (at + end - start > this.codes.length) this.codes = grown(this.codes, at + end - start);
    if (index + 2 > this.starts.length) this.starts = grown(this.starts, index + 2);
    for (let i = start; i < end; i++) this.codes[at++] = spelling[i];
    this.starts[index + 1] = at;
    this.buckets[bucket] = index + 1;
    if (this.count * 2 > this.buckets.length) this.rehash();
    this.onAdd();
    return Tok.Name + index;
  }

  private rehash(): void {
    this.buckets = new Int32Array(this.buckets.length * 4);
    for (let i = 0; i < this.count; i++) {
      this.buckets[this.bucketOf(this.codes, this.starts[i], this.starts[i + 1])] = i + 1;
    }
  }
}
