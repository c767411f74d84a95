import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { latin1Bytes, latin1Text } from "../../base/latin1.ts";
import { type Encoding, standardEncoding } from "./encoding.ts";

/** The starting keys of the format's two ciphers. */
export const enum Key {
  Private = 55665,
  Charstring = 4330,
}

const enum Cipher {
  /** 52845, less 65536: the product is then a small integer, which code that is not yet optimised is far quicker with. */
  Factor = -12691,
  Increment = 22719,
}

export function decrypt(cipher: Uint8Array, key: Key): Uint8Array {
  const plain = new Uint8Array(cipher.length);
  for (let at = 0, state: number = key, { length } = cipher; at < length; at++) {
    const byte = cipher[at];
    plain[at] = byte ^ (state >> 8);
    state = ((byte + state) * Cipher.Factor + Cipher.Increment) & 0xffff;
  }
  return plain;
}

export function encrypt(plain: string, key: Key): Uint8Array {
  const cipher = latin1Bytes(plain);
  for (let at = 0, state: number = key, { length } = cipher; at < length; at++) {
    const byte = cipher[at] ^ (state >> 8);
    cipher[at] = byte;
    state = ((byte + state) * Cipher.Factor + Cipher.Increment) & 0xffff;
  }
  return cipher;
}

/** One definition of a glyph or subroutine, as offsets into the private part: the whole, and the binary code in it. */
export interface Charstring {
  readonly start: number;
  readonly codeStart: number;
  readonly codeEnd: number;
  readonly end: number;
}

/** The definitions in `/Subrs` or `/CharStrings`, by number or name, and the stretch that they take up. */
export interface CharstringTable {
  readonly entries: ReadonlyMap<string, Charstring>;
  readonly start: number;
  readonly end: number;
}

/** A Type 1 font program, from a PFB or PFA file. */
export class Type1Program {
  /** The clear text, up to and including `eexec`. */
  readonly header: string;
  /** The decrypted part, up to and including `closefile`. */
  readonly body: string;
  readonly name: string;
  readonly encoding: Encoding;
  readonly subroutines: CharstringTable;
  readonly glyphs: CharstringTable;
  private readonly plain: Uint8Array;
  /** How many random bytes begin each charstring; -1 if charstrings are not encrypted. */
  readonly padding: number;

  constructor(
    private readonly fileName: string,
    bytes: Uint8Array,
  ) {
    const [header, cipher] = bytes[0] === 0x80 ? this.splitBinary(bytes) : this.splitText(bytes);
    this.header = header.replace(/\r\n?/g, "\n");
    this.plain = decrypt(cipher, Key.Private);
    const body = latin1Text(this.plain);
    this.body = body.slice(0, body.lastIndexOf("closefile") + 9);
    this.name = /\/FontName\s*\/(\S+)\s+def/.exec(this.header)?.[1] ?? this.fail("it has no name");
    this.encoding = this.readEncoding();
    this.padding = Number(/\/lenIV\s+(-?\d+)/.exec(body)?.[1] ?? 4);
    this.subroutines = this.readTable(/\/Subrs\s+\d+\s+array\s*/g, /dup\s+(\d+)\s+(\d+)\s+\S+ /y, 0);
    this.glyphs = this.readTable(
      /\/CharStrings\s+\d+\s+dict\s+dup\s+begin\s*/g,
      /\/(\S+)\s+(\d+)\s+\S+ /y,
      this.subroutines.end,
    );
    if (this.glyphs.entries.size === 0) this.fail("it has no glyphs");
  }

  /** The numbers that follow a key, such as `FontBBox`; none if the font lacks the key. */
  numbers(key: string): number[] {
    const pattern = new RegExp(`/${key}[\\s[{]+([-+.\\deE\\s]*\\d)`);
    const found = pattern.exec(this.header) ?? pattern.exec(this.body);
    return found ? found[1].split(/\s+/).map(Number).filter(Number.isFinite) : [];
  }

  code({ codeStart, codeEnd }: Charstring): Uint8Array {
    const bytes = this.plain.subarray(codeStart, codeEnd);
    return this.padding < 0 ? bytes : decrypt(bytes, Key.Charstring).subarray(this.padding);
  }

  /** A PFB file is a series of segments: 0x80, a type (1 text, 2 binary, 3 end), and a length. */
  private splitBinary(bytes: Uint8Array): [string, Uint8Array] {
    let header = "";
    const cipher = new Uint8Array(bytes.length);
    let length = 0;
    for (let at = 0; bytes[at] === 0x80 && bytes[at + 1] !== 3; ) {
      const size = (bytes[at + 2] | (bytes[at + 3] << 8) | (bytes[at + 4] << 16) | (bytes[at + 5] << 24)) >>> 0;
      const segment = bytes.subarray(at + 6, at + 6 + size);
      if (segment.length < size) this.fail("it is cut short");
      if (bytes[at + 1] === 2) {
        cipher.set(segment, length);
        length += size;
      } else if (length === 0) header += latin1Text(segment);
      at += 6 + size;
    }
    return [header, cipher.subarray(0, length)];
  }

  private splitText(bytes: Uint8Array): [string, Uint8Array] {
    const text = latin1Text(bytes);
    const mark = /currentfile\s+eexec[ \t\r\n]+/.exec(text) ?? this.fail("it is not a Type 1 font");
    const start = mark.index + mark[0].length;
    const rest = text.slice(start);
    const pairs = /^[\da-f]{4}/i.test(rest) ? rest.replace(/\s/g, "").match(/[\da-f]{2}/gi) : null;
    const cipher = pairs ? Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16)) : bytes.subarray(start);
    return [text.slice(0, start), cipher];
  }

  private readEncoding(): Encoding {
    if (/\/Encoding\s+StandardEncoding/.test(this.header)) return standardEncoding();
    const names: string[] = [];
    const entry = /dup\s+(8#)?(\d+)\s*\/(\S+)\s+put/g;
    for (let found = entry.exec(this.header); found; found = entry.exec(this.header)) {
      const code = Number.parseInt(found[2], found[1] ? 8 : 10);
      if (code < 256 && found[3] !== ".notdef") names[code] = found[3];
    }
    return names;
  }

  /** `entry` matches what precedes a charstring's code, and captures its key and length. */
  private readTable(opening: RegExp, entry: RegExp, from: number): CharstringTable {
    const entries = new Map<string, Charstring>();
    const closing = /\s*(?:noaccess\s+)?\S+\s*/y;
    opening.lastIndex = from;
    const start = opening.test(this.body) ? opening.lastIndex : from;
    let end = start;
    entry.lastIndex = start;
    for (let found = entry.exec(this.body); found; found = entry.exec(this.body)) {
      const codeEnd = entry.lastIndex + Number(found[2]);
      closing.lastIndex = codeEnd;
      if (!closing.test(this.body)) this.fail("it is cut short");
      entries.set(found[1], { start: end, codeStart: entry.lastIndex, codeEnd, end: closing.lastIndex });
      end = closing.lastIndex;
      entry.lastIndex = end;
    }
    return { entries, start, end };
  }

  private fail(fault: string): never {
    throw new Problem(
      "damaged-font",
      `the font file ${this.fileName} is damaged: ${fault}`,
      "replace it with a good copy",
    );
  }
}
