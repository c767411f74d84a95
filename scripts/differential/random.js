/** Seeded choices, and the small pieces of TeX that every kind of document needs. */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1) | 1;
    for (let i = 0; i < 8; i++) this.next();
  }

  /** From 0 up to 1, by xorshift. */
  next() {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }

  between(low, high) {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability) {
    return this.next() < probability;
  }

  /** One of the choices, which may be given as one string of words. A function is called. */
  pick(choices) {
    const list = typeof choices === "string" ? choices.trim().split(/\s+/) : choices;
    const choice = list[this.between(0, list.length - 1)];
    return typeof choice === "function" ? choice() : choice;
  }

  maybe(probability, choice) {
    return this.chance(probability) ? this.pick([choice]) : "";
  }

  /** Each of the choices with the same probability. */
  some(probability, choices) {
    return choices.map((choice) => this.maybe(probability, choice)).join("");
  }

  repeat(low, high, make, separator = "") {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index)).join(separator);
  }

  /** Often a whole number of points, so that ties happen. */
  dimen(low, high) {
    return this.chance(0.5) ? `${this.between(low, high)}pt ` : `${this.between(low * 65536, high * 65536)}sp `;
  }

  flex(infinite) {
    return this.chance(infinite) ? `${this.pick("1 1 2 0.5 -1")}${this.pick("fil fil fill filll")} ` : this.dimen(0, 6);
  }

  /** `stretch` and `shrink` are the probabilities that these are infinite. */
  glue(stretch = 0, shrink = 0) {
    const plus = this.maybe(0.7, () => `plus ${this.flex(stretch)}`);
    return `${this.dimen(-1, 8)}${plus}${this.maybe(0.5, () => `minus ${this.flex(shrink)}`)}\\relax `;
  }

  penalty() {
    return `\\penalty${this.pick([10000, -10000, 0, 9999, () => this.between(-500, 500), () => this.between(-50, 50)])} `;
  }
}
