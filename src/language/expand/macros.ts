import { type Macro, Prefix } from "../state/meaning.ts";
import { isNumbered, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { type ArgumentReader, isMatch, Scan } from "./arguments.ts";
import type { Input } from "./input.ts";

const enum Copy {
  /** From this many tokens on, one call of `copyWithin` or `set` is faster than a loop. */
  InBulk = 14,
  /** A macro that has been called this often is worth preparing for that. It saves a fifth where bodies are long. */
  HotCalls = 20,
}

/** Copies within the stack, to a place that does not overlap the source from above. Gives the end of the copy. */
function move(stack: Int32Array, to: number, start: number, end: number): number {
  if (end - start >= Copy.InBulk) stack.copyWithin(to, start, end);
  else for (let from = start, at = to; from < end; from++) stack[at++] = stack[from];
  return to + end - start;
}

/**
 * Replaces a macro and its arguments by its body.
 *
 * Arguments are slices of the input stack, found where they lie. They are moved out of the way, and the replacement
 * is written over the place they had.
 */
export class MacroCaller {
  /** Argument `n`, from 1, lies on the stack, last token first, from `bounds[2n]` to `bounds[2n + 1]`. */
  private readonly bounds = new Int32Array(32);
  /** How far the arguments of the last call were moved. */
  private shift = 0;

  constructor(
    private readonly input: Input,
    readonly reader: ArgumentReader,
  ) {}

  call(token: Token, macro: Macro): void {
    const { input } = this;
    const { calls } = input;
    calls.unwind(input.top);
    if (calls.top === calls.root) calls.callSite = calls.position;
    const { parameters, body, references } = macro;
    let used = 0;
    if (parameters.length > 0) {
      used = this.findArguments(parameters, macro.prefixes);
      if (used === Scan.Failed) used = this.readArguments(token, macro);
      if (used === Scan.Failed) {
        input.observer?.abandoned();
        return;
      }
    }
    const { top } = input;
    if (top === input.floor) input.closeFinishedTemplate();
    calls.enter(token, macro.source, top);
    // At least the size of the replacement.
    let size = body.length + used * references;
    if (top + size + used > input.stack.length) {
      size = this.replacementSize(body);
      input.reserve(size);
    }
    input.tick(1 + (size >> 6));
    // An argument that only ends the body is the first thing to be copied, so nothing can overwrite it.
    if (references === 1 && body[body.length - 1] < 0 && input.observer === null) this.shift = 0;
    else if (references > 0 || input.observer !== null) this.setAside(top, used, Math.max(size, used));
    input.top =
      macro.stretches === null ? this.substitute(macro, top) : this.substituteInBulk(macro, macro.stretches, top);
  }

  /** For an observer: the arguments of the call that has just been made. */
  arguments({ parameters }: Macro): TokenList[] {
    const { bounds, shift } = this;
    const { stack } = this.input;
    const args: TokenList[] = [];
    for (const token of parameters) {
      if (!isNumbered(token)) continue;
      const bound = 2 * args.length + 2;
      const tokens: Token[] = [];
      for (let at = bounds[bound + 1] - 1; at >= bounds[bound]; at--) tokens.push(stack[at + shift]);
      args.push(tokens);
    }
    return args;
  }

  private setAside(top: number, used: number, shift: number): void {
    if (top + shift + used > this.input.stack.length) this.input.reserve(shift + used);
    this.shift = shift;
    move(this.input.stack, top + shift, top, top + used);
  }

  private substitute(macro: Macro, from: number): number {
    const { stack } = this.input;
    const { bounds, shift } = this;
    const { body } = macro;
    let top = from;
    for (let i = body.length - 1; i >= 0; i--) {
      const next = body[i];
      if (next >= 0) stack[top++] = next;
      else top = move(stack, top, bounds[-2 * next] + shift, bounds[1 - 2 * next] + shift);
    }
    if (++macro.calls === Copy.HotCalls) macro.stretches = longStretches(body);
    return top;
  }

  private substituteInBulk({ body }: Macro, stretches: readonly Int32Array[], from: number): number {
    const { stack } = this.input;
    const { bounds, shift } = this;
    let top = from;
    for (let i = body.length - 1, piece = 0; ; i--) {
      const stretch = stretches[piece++];
      const { length } = stretch;
      if (length >= Copy.InBulk) stack.set(stretch, top);
      else for (let at = 0; at < length; at++) stack[top + at] = stretch[at];
      top += length;
      i -= length;
      if (i < 0) return top;
      top = move(stack, top, bounds[-2 * body[i]] + shift, bounds[1 - 2 * body[i]] + shift);
    }
  }

  /** How many tokens the body comes to, with the arguments that were read last. */
  replacementSize(body: TokenList): number {
    let size = 0;
    for (const token of body) size += token >= 0 ? 1 : this.bounds[1 - 2 * token] - this.bounds[-2 * token];
    return size;
  }

  /**
   * The usual case: all arguments are on the stack, and nothing is amiss. Takes them off it and gives the number of
   * tokens taken; otherwise fails, having changed nothing.
   */
  private findArguments(parameters: TokenList, prefixes: Prefix): number {
    const { input, bounds } = this;
    const { stack, floor } = input;
    let { top } = input;
    // Outside braces, a token could end an alignment's cell.
    if (input.braces <= 0 || prefixes & Prefix.Specified) return Scan.Failed;
    const forbidden = prefixes & Prefix.Long ? input.state.later.argumentsEnd : input.state.parToken;
    const { length } = parameters;
    for (let at = 0, bound = 2; at < length; ) {
      const expected = parameters[at++];
      if (!isMatch(expected)) {
        if (top === floor || stack[--top] !== expected || expected < Tok.BraceLimit) return Scan.Failed;
        continue;
      }
      const delimiter = at < length && !isMatch(parameters[at]) ? parameters[at] : Tok.None;
      if (delimiter === Tok.None) while (top > floor && stack[top - 1] === Tok.Space) top--;
      const start = top;
      let items = 0;
      do {
        if (delimiter !== Tok.None) {
          const end = charactersEnd(stack, top, floor, delimiter);
          items += top - end;
          top = end;
        }
        if (top === floor) return Scan.Failed;
        const token = stack[top - 1];
        if (token === delimiter && this.delimiterIsAt(top, parameters, at)) break;
        top--;
        items++;
        if (token < Tok.EndGroup && token >= Tok.BeginGroup) top = groupEnd(stack, top, floor, forbidden);
        else if (token < Tok.BraceLimit || token === forbidden || token >= Tok.Held) return Scan.Failed;
        if (top === Scan.Failed) return top;
      } while (delimiter !== Tok.None);
      const braces = items === 1 && start - top > 1 ? 1 : 0;
      bounds[bound++] = top + braces;
      bounds[bound++] = start - braces;
    }
    const used = input.top - top;
    input.top = top;
    return used;
  }

  /** Whether the rest of the delimiter that starts at `parameters[from]` may follow its first token on the stack. */
  private delimiterIsAt(top: number, parameters: TokenList, from: number): boolean {
    const { stack, floor } = this.input;
    for (let at = from + 1, next = top - 2; at < parameters.length && !isMatch(parameters[at]); at++, next--) {
      if (next < floor) return true;
      if ((stack[next] & Tok.WithoutHeld) !== parameters[at]) return false;
    }
    return true;
  }

  /** The general case. Leaves the arguments just above the top of the stack, as `findArguments` does. */
  private readArguments(token: Token, macro: Macro): number {
    const { input, reader, bounds } = this;
    const used = reader.read(token, macro);
    if (used === Scan.Failed) return used;
    input.reserve(used);
    const { stack } = input;
    const end = input.top + used;
    for (let i = 0; i < used; i++) stack[end - 1 - i] = reader.tokens[i];
    const last = Math.min(2 * macro.parameters.length + 2, bounds.length);
    for (let bound = 2; bound < last; bound++) bounds[bound] = end - reader.bounds[bound ^ 1];
    return used;
  }
}

/** The height of the stack once all characters are taken that come before a brace, a name or `delimiter`. */
function charactersEnd(stack: Int32Array, from: number, floor: number, delimiter: Token): number {
  let top = from;
  for (; top > floor; top--) {
    const token = stack[top - 1];
    if (token === delimiter || token < Tok.BraceLimit || token >= Tok.Name) break;
  }
  return top;
}

/** The height of the stack once a group, whose `{` has been taken, is taken too. */
function groupEnd(stack: Int32Array, from: number, floor: number, forbidden: Token): number {
  for (let top = from - 1, depth = 1; top >= floor; top--) {
    const token = stack[top];
    if (token < Tok.BraceLimit) {
      if (token >= Tok.EndGroup && --depth === 0) return top;
      if (token < Tok.EndGroup && token >= Tok.BeginGroup) depth++;
    } else if (token === forbidden || token >= Tok.Held) break;
  }
  return Scan.Failed;
}

/** The body between its references to arguments, in the stack's order; null if no stretch is worth a bulk copy. */
function longStretches(body: TokenList): Int32Array[] | null {
  if (body.length < 2 * Copy.InBulk) return null;
  const reversed = new Int32Array(body).reverse();
  const stretches: Int32Array[] = [];
  for (let start = 0, end = 0; end <= reversed.length; end++) {
    if (end < reversed.length && reversed[end] >= 0) continue;
    stretches.push(reversed.subarray(start, end));
    start = end + 1;
  }
  return stretches.some(({ length }) => length >= 2 * Copy.InBulk) ? stretches : null;
}
