import { ArgumentReader, isMatch, Scan } from "../expand/arguments.ts";
import { type Macro, Prefix } from "../state/meaning.ts";
import { codeOf, Frozen, isNumbered, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { MAX_PARAMETERS } from "./definitions.ts";
import { Dialect } from "./later.ts";

const PAIRS: Readonly<Record<string, string>> = { S: "[]", P: "()", X: "<>" };

/** How a step through the parameter text has gone. */
const enum Step {
  Matched,
  /** The input goes on otherwise, which a tolerant macro accepts. */
  Missed,
  /** `\ignorearguments`. */
  Stopped,
  Failed,
}

/** Reads the arguments of tolerant macros and of those with specifiers. Others are left to TeX's rules. */
export class SpecifiedReader extends ArgumentReader {
  /** The numbers of the parameters that the last call did not reach. */
  absent: number[] = [];
  private parameters: TokenList = [];
  private at = 0;
  private count = 0;
  private size = 0;
  /** Openers and their closers, between which no delimiter counts. They hold for the next argument. */
  private pairs: Token[] = [];
  /** What `#L` and `#R` have chosen for the next argument. */
  private left: Token = Tok.None;
  private right: Token = Tok.None;
  /** Whether `#,` has taken a space that nothing has matched after. */
  private owesSpace = false;

  protected override readOtherwise(macro: Macro): number | null {
    const { later } = this.input.state;
    // Any macro may meet \ignorearguments, once the job knows that.
    if (!(macro.prefixes & Prefix.Specified) && later.dialect < Dialect.Mixed) return null;
    const { parameters } = macro;
    this.parameters = parameters;
    this.at = this.count = this.size = 0;
    this.pairs = [];
    this.left = this.right = Tok.None;
    this.owesSpace = false;
    this.bounds.fill(0);
    this.absent = [];
    let step = Step.Matched;
    while (this.at < parameters.length && step !== Step.Stopped) {
      step = this.step(macro);
      if (step === Step.Failed) return Scan.Failed;
      if (step === Step.Missed && !this.skipTo(":;")) break;
    }
    // The caller takes the brace of `#{` to have been read.
    if (step !== Step.Matched && parameters[parameters.length - 1] < Tok.EndGroup) this.input.braces++;
    if (this.owesSpace) this.input.back(Tok.Space);
    later.lastArguments = this.count;
    this.skipTo("");
    if (macro.prefixes & Prefix.Asks) this.keep();
    return this.size;
  }

  private keep(): void {
    const { input, bounds, tokens } = this;
    const kept = input.state.later.keptArguments;
    while (kept.length > 0 && kept[kept.length - 1].base >= input.top) kept.pop();
    const lists = Array.from({ length: this.count }, (_, at) => [
      ...tokens.subarray(bounds[2 * at + 2], bounds[2 * at + 3]),
    ]);
    kept.push({ base: input.top, lists });
  }

  private step(macro: Macro): Step {
    const { input, parameters } = this;
    const expected = parameters[this.at++];
    if (!isMatch(expected)) {
      const token = this.peeked(macro);
      if (token !== expected) return this.unexpected(macro, token, expected);
      this.owesSpace = false;
      return Step.Matched;
    }
    const kind = expected < Tok.Specifier ? "1" : String.fromCodePoint(codeOf(expected));
    if (kind === "-" || isNumbered(expected)) return this.argument(macro, kind);
    if (kind in PAIRS) this.pairs.push(...Array.from(PAIRS[kind], (character) => Tok.Other + character.charCodeAt(0)));
    else if (kind === "L") this.left = parameters[this.at++];
    else if (kind === "R") this.right = parameters[this.at++];
    else if (kind === "*") this.gobble(Tok.Space);
    else if (kind === ",") this.owesSpace = this.gobble(Tok.Space) || this.owesSpace;
    else if (kind === ".") this.gobble(Tok.Space, input.state.parToken);
    else if (kind === "G") this.gobble(parameters[this.at++]);
    else if (kind === "M") this.gobble(parameters[this.at++], Tok.Space);
    else if (kind === ";" && macro.prefixes & Prefix.Tolerant && !this.skipTo(":", true)) this.skipTo("", true);
    return Step.Matched;
  }

  /** Passes over the parameter text up to and including one of these specifiers, and says whether there was one. */
  private skipTo(kinds: string, keepsCount = false): boolean {
    const { parameters } = this;
    let { at, count } = this;
    let isFound = false;
    const skipped: number[] = [];
    while (at < parameters.length && !isFound) {
      const token = parameters[at++];
      if (!isMatch(token)) continue;
      if (isNumbered(token)) skipped.push(++count);
      else isFound = kinds.includes(String.fromCodePoint(codeOf(token)));
    }
    if (!isFound && kinds !== "") return false;
    this.absent.push(...skipped);
    this.at = at;
    if (isFound || !keepsCount) this.count = count;
    if (isFound) this.owesSpace = false;
    this.pairs = [];
    return isFound;
  }

  /** A tolerant macro may look past the end of a file for an argument that is not there. */
  private peeked({ prefixes }: Macro): Token {
    return prefixes & Prefix.Tolerant ? this.input.nextEvenOuter() : this.input.next();
  }

  private gobble(one: Token, other: Token = one): boolean {
    for (let count = 0; ; count++) {
      const token = this.input.nextEvenOuter();
      if (token === one || token === other) continue;
      this.input.back(token);
      return count > 0;
    }
  }

  private unexpected(macro: Macro, found: Token, expected: Token): Step {
    const { input } = this;
    const { name, isLater } = input.state.commandOf(found).command;
    if (found === input.state.later.argumentsEnd) return Step.Stopped;
    if (found === Frozen.Abort) return Step.Failed;
    if (!(macro.prefixes & Prefix.Tolerant)) {
      this.mismatch(macro, found, expected);
      return Step.Failed;
    }
    if (isLater && name === "noarguments") return Step.Stopped;
    input.back(found);
    return Step.Missed;
  }

  private argument(macro: Macro, kind: string): Step {
    const { input, parameters, bounds } = this;
    const start = this.size;
    if (kind === "=" || kind === "_") {
      const token = this.peeked(macro);
      if (token >= Tok.EndGroup) return this.unexpected(macro, token, Tok.LeftBrace);
      input.back(token);
    }
    this.owesSpace = false;
    let last = this.at;
    while (last < parameters.length && !isMatch(parameters[last])) last++;
    // To a tolerant macro only a delimiter's first token ends the argument. The others may be missing.
    if (macro.prefixes & Prefix.Tolerant) last = Math.min(last, this.at + 1);
    let delimiter = parameters.slice(this.at, last);
    if (this.right !== Tok.None) {
      delimiter = [this.right];
      this.pairs.push(this.left, this.right);
    } else this.at = last;
    // It is the argument before a `#^` that may be a space.
    const step = this.collect(delimiter, parameters[this.at] !== Tok.Specifier + "^".charCodeAt(0));
    this.pairs = [];
    this.left = this.right = Tok.None;
    if (step === Step.Failed || (step === Step.Stopped && this.size === start)) return step;
    if (kind === "-" || kind === "0") this.size = start;
    if (kind === "-") return step;
    let [from, to] = [start, this.size];
    const { tokens } = this;
    if (kind !== "+" && kind !== "_" && this.isOneGroup(from, to)) [from, to] = [from + 1, to - 1];
    if (kind === "/") {
      const isBlank = (token: Token): boolean => token === Tok.Space || token === input.state.parToken;
      while (from < to && isBlank(tokens[from])) from++;
      while (from < to && isBlank(tokens[to - 1])) to--;
    }
    this.count = Math.min(this.count + 1, MAX_PARAMETERS);
    bounds[2 * this.count] = from;
    bounds[2 * this.count + 1] = to;
    return step;
  }

  /** Reads up to the delimiter, which is dropped; without one, a token, a group or a pair with all that is in it. */
  private collect(delimiter: TokenList, skipsSpaces: boolean): Step {
    const { input, pairs } = this;
    const others = delimiter.length - 1;
    // The delimiter cannot begin before the end of the last group.
    let earliest = this.size;
    let depth = 0;
    if (delimiter.length === 0 && skipsSpaces) this.gobble(Tok.Space);
    do {
      const token = input.next();
      const isAtEnd = token === delimiter[others] && depth === 0 && this.size - others >= earliest;
      if (isAtEnd && this.endsWith(this.size, delimiter, 0, others)) {
        this.size -= others;
        break;
      }
      if (token === input.state.later.argumentsEnd) {
        // A delimiter that was begun is no part of the argument.
        let begun = Math.max(Math.min(others, this.size - earliest), 0);
        while (!this.endsWith(this.size, delimiter, 0, begun)) begun--;
        this.size -= begun;
        return Step.Stopped;
      }
      if (this.size + 2 > this.tokens.length) this.reserve(this.size + 2);
      this.tokens[this.size++] = token;
      const pair = pairs.indexOf(token);
      if (token < Tok.EndGroup) earliest = this.size = this.restOfGroup(this.size);
      else if (token < Tok.BraceLimit || token === Frozen.Abort) this.size = this.giveUp(token);
      else if (token === this.forbidden && !delimiter.includes(token)) this.size = this.giveUp(token);
      else if (pair >= 0) depth = pair % 2 === 0 ? depth + 1 : Math.max(depth - 1, 0);
      if (this.size === Scan.Failed) return Step.Failed;
    } while (delimiter.length > 0 || depth > 0);
    return Step.Matched;
  }

  private isOneGroup(from: number, to: number): boolean {
    let depth = 0;
    for (let at = from; at < to; at++) {
      if (this.tokens[at] < Tok.BraceLimit) depth += this.tokens[at] < Tok.EndGroup ? 1 : -1;
      if (depth === 0) return at === to - 1 && at > from;
    }
    return false;
  }
}
