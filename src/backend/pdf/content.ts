const enum Ascii {
  Return = 13,
  Open = 40,
  Close = 41,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Backslash = 92,
  LetterR = 114,
}

/** The bytes of a content stream. Writers call `reserve` first; only `text` checks for room itself. */
export class Content {
  private buffer = new Uint8Array(16384);
  private length = 0;

  /** Gives the bytes and starts afresh. They are valid until the next write. */
  take(): Uint8Array {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  reserve(count: number): void {
    if (this.length + count > this.buffer.length) this.grow(count);
  }

  byte(value: number): void {
    this.buffer[this.length++] = value;
  }

  /** A byte inside a string, where delimiters and a carriage return would be misread. */
  stringByte(value: number): void {
    if (value === Ascii.Open || value === Ascii.Close || value === Ascii.Backslash || value === Ascii.Return) {
      this.byte(Ascii.Backslash);
    }
    this.byte(value === Ascii.Return ? Ascii.LetterR : value);
  }

  /** Leaves room for a few numbers after it. */
  text(text: string): void {
    this.reserve(text.length + 64);
    const buffer = this.buffer;
    let length = this.length;
    for (let at = 0; at < text.length; at++) buffer[length++] = text.charCodeAt(at);
    this.length = length;
  }

  integer(value: number): void {
    if (value < 0) this.byte(Ascii.Minus);
    let rest = Math.abs(value);
    let end = this.length + 1;
    for (let bound = 10; bound <= rest; bound *= 10) end++;
    for (let at = end - 1; at >= this.length; at--) {
      const tens = (rest / 10) | 0;
      this.buffer[at] = Ascii.Zero + rest - 10 * tens;
      rest = tens;
    }
    this.length = end;
  }

  /** Writes `value` / 1000, and a space. */
  thousandths(value: number): void {
    if (value < 0) this.byte(Ascii.Minus);
    const size = Math.abs(value);
    const whole = (size / 1000) | 0;
    this.integer(whole);
    let rest = size - 1000 * whole;
    if (rest > 0) this.byte(Ascii.Point);
    while (rest > 0) {
      const digit = (rest / 100) | 0;
      this.byte(Ascii.Zero + digit);
      rest = 10 * (rest - 100 * digit);
    }
    this.byte(32);
  }

  private grow(count: number): void {
    const buffer = new Uint8Array(2 * (this.length + count));
    buffer.set(this.buffer);
    this.buffer = buffer;
  }
}
