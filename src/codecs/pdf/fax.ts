/** Group 3 and Group 4 fax pictures (ITU-T T.4 and T.6), which scanners and converters put in PDF files. */
import { PdfFault } from "./values.ts";

/** The codes for runs of 0 to 63 pixels, then of 64 to 1728 in steps of 64. */
const WHITE_RUNS =
  codes(`00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000 000011 110100 110101
  101010 101011 0100111 0001100 0001000 0010111 0000011 0000100 0101000 0101011 0010011 0100100 0011000 00000010
  00000011 00011010 00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000 00101001 00101010 00101011
  00101100 00101101 00000100 00000101 00001010 00001011 01010010 01010011 01010100 01010101 00100100 00100101 01011000
  01011001 01011010 01011011 01001010 01001011 00110010 00110011 00110100
  11011 10010 010111 0110111 00110110 00110111 01100100 01100101 01101000 01100111 011001100 011001101 011010010
  011010011 011010100 011010101 011010110 011010111 011011000 011011001 011011010 011011011 010011000 010011001
  010011010 011000 010011011`);
const BLACK_RUNS =
  codes(`0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111 00000100 00000111
  000011000 0000010111 0000011000 0000001000 00001100111 00001101000 00001101100 00000110111 00000101000 00000010111
  00000011000 000011001010 000011001011 000011001100 000011001101 000001101000 000001101001 000001101010 000001101011
  000011010010 000011010011 000011010100 000011010101 000011010110 000011010111 000001101100 000001101101 000011011010
  000011011011 000001010100 000001010101 000001010110 000001010111 000001100100 000001100101 000001010010 000001010011
  000000100100 000000110111 000000111000 000000100111 000000101000 000001011000 000001011001 000000101011 000000101100
  000001011010 000001100110 000001100111
  0000001111 000011001000 000011001001 000001011011 000000110011 000000110100 000000110101 0000001101100 0000001101101
  0000001001010 0000001001011 0000001001100 0000001001101 0000001110010 0000001110011 0000001110100 0000001110101
  0000001110110 0000001110111 0000001010010 0000001010011 0000001010100 0000001010101 0000001011010 0000001011011
  0000001100100 0000001100101`);

/** Places in `MODES` after the seven vertical ones, which run from 3 pixels to the left to 3 to the right. */
const enum Mode {
  Pass = 7,
  Horizontal,
}
const MODES = table("0000010 000010 010 1 011 000011 0000011 0001 001");

/** Each code's place in the list, by its bits after a leading 1. */
function table(list: string): Map<number, number> {
  return new Map(list.split(/\s+/).map((bits, at) => [Number.parseInt(`1${bits}`, 2), at]));
}

/** Both colours go on alike, from 1792 to 2560. */
function codes(list: string): Map<number, number> {
  return table(`${list} 00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101
    000000010110 000000010111 000000011100 000000011101 000000011110 000000011111`);
}

class Bits {
  at = 0;

  constructor(private readonly data: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at >= 8 * this.data.length;
  }

  next(): number {
    return (this.data[this.at >>> 3] >> (7 - (this.at++ & 7))) & 1;
  }

  code(places: ReadonlyMap<number, number>): number {
    for (let bits = 1; bits < 1 << 13; ) {
      bits = 2 * bits + this.next();
      const place = places.get(bits);
      if (place !== undefined) return place;
    }
    throw new PdfFault("a fax picture is corrupt");
  }

  run(isBlack: number): number {
    for (let length = 0; ; ) {
      const place = this.code(isBlack ? BLACK_RUNS : WHITE_RUNS);
      if (place < 64) return length + place;
      length += 64 * (place - 63);
    }
  }

  /** Passes over a line end, which is eleven or more zeros and a one, if one comes next. */
  acceptLineEnd(): boolean {
    const start = this.at;
    while (!this.isAtEnd && this.next() === 0);
    if (this.at - start < 12 && !this.isAtEnd) this.at = start;
    return this.at > start;
  }
}

/** Gives a 1 bit for each black pixel. `k` is negative for Group 4, and positive where each row says how it is coded. */
export function decodeFax(data: Uint8Array, columns: number, rows: number, k: number, isAligned: boolean): Uint8Array {
  const stride = Math.ceil(columns / 8);
  const picture = new Uint8Array(stride * rows);
  const bits = new Bits(data);
  // Where rows have line ends, the padding is part of those.
  const isPadded = isAligned && !new Bits(data).acceptLineEnd();
  // A row is the places at which its colour changes, beginning with white.
  let above: number[] = [];
  for (let y = 0; y < rows; y++) {
    if (isPadded) bits.at = 8 * Math.ceil(bits.at / 8);
    const hasEnded = bits.acceptLineEnd();
    if (bits.isAtEnd || (hasEnded && k < 0)) break;
    const row = k < 0 || (k > 0 && bits.next() === 0) ? relativeRow(bits, above, columns) : plainRow(bits, columns);
    for (let at = 0; at < row.length; at += 2) {
      const end = Math.min(columns, row[at + 1] ?? columns);
      for (let x = row[at]; x < end; x++) picture[y * stride + (x >>> 3)] |= 128 >> (x & 7);
    }
    above = row;
  }
  return picture;
}

function plainRow(bits: Bits, columns: number): number[] {
  const row: number[] = [];
  for (let x = 0; x < columns; row.push(x)) x += bits.run(row.length & 1);
  return row;
}

function relativeRow(bits: Bits, above: readonly number[], columns: number): number[] {
  const row: number[] = [];
  for (let x = -1, next = 0; x < columns; ) {
    // The first change in the row above that lies beyond x and is to the other colour.
    while (next > 0 && !(above[next - 1] <= x)) next--;
    while (above[next] <= x || (next ^ row.length) & 1) next++;
    const mode = bits.code(MODES);
    if (mode === Mode.Pass) x = above[next + 1] ?? columns;
    else if (mode === Mode.Horizontal) {
      for (let run = 0; run < 2; run++, row.push(x)) x = Math.max(0, x) + bits.run(row.length & 1);
    } else {
      x = Math.max(0, x, Math.min(columns, above[next] ?? columns) + mode - 3);
      row.push(x);
    }
  }
  return row;
}
