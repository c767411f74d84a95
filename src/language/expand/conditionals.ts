import { limitProblem } from "../../base/diagnostics/limits.ts";
import type { Position } from "../../base/diagnostics/sources.ts";
import { grown } from "../../base/integers.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { admits, isUnknown, numberEnd } from "../later/dialect.ts";
import { Dialect } from "../later/later.ts";
import { type Meaning, Prefix, Role } from "../state/meaning.ts";
import type { State } from "../state/state.ts";
import { Tok, type Token } from "../syntax/tokens.ts";
import type { Expander } from "./expander.ts";
import { Scanning } from "./input.ts";

/** A test gives a truth value, or the number of the `\or` branch to take. */
export type Verdict = boolean | number;

/** The values of conditionals' meanings that the machinery knows; the others only serve `\currentiftype`. */
export const enum TestType {
  Case = 17,
  /** `\ifcondition`, which only counts as a test in skipped text. */
  Placeholder = 100,
}

/** The value of the meaning of `\unless`. */
export const enum Unless {
  Value = -1,
}

/** The value of the meaning of `\orunless`. */
export const enum OrElse {
  Negated = 1,
}

export interface OpenConditional {
  readonly token: Token;
  /** As `\currentiftype`: negative after `\unless`. */
  readonly type: number;
  /** As `\currentifbranch`: 1 in a chosen branch, -1 after `\else`, 0 while the test is read. */
  readonly branch: number;
  readonly source: Position;
}

const enum Entry {
  /** The last role that may end the current branch; `Role.Conditional` while the test is still being read. */
  Accepts,
  Token,
  Type,
  Source,
  Size,
}

/** Today the tests with a good and a bad branch are reversed too. */
function reversed(verdict: Verdict, { command }: Meaning, { later }: State): Verdict {
  if (typeof verdict === "boolean") return !verdict;
  const swaps = (command.isLater || later.dialect === Dialect.Current) && /^if(chk|parameter$)/.test(command.name);
  return swaps ? 3 - verdict : verdict;
}

/** The open conditionals, and the skipping of branches that are not taken. */
export class Conditionals {
  static {
    keptAsPart(Conditionals, {
      transient: ["endsNegated"],
      save: ({ entries, top }) => ({ entries: entries.subarray(0, top + Entry.Size) }),
    });
  }

  /** The offset of the innermost entry; entry 0 stands for none. */
  private top = 0;
  /** Whether the last branch that was skipped ended in `\orunless`. */
  private endsNegated = false;
  private entries = new Int32Array(64 * Entry.Size);

  constructor(private readonly expander: Expander) {}

  get depth(): number {
    return this.top / Entry.Size;
  }

  /** The conditional at a depth, from 1. */
  at(depth: number): OpenConditional {
    const [accepts, token, type, source] = this.entries.subarray(depth * Entry.Size);
    return { token, type, source, branch: accepts === Role.Conditional ? 0 : accepts === Role.Fi ? -1 : 1 };
  }

  /** Evaluates a test and moves to the branch that it chooses. */
  begin(token: Token, meaning: Meaning, negated: boolean): void {
    if (meaning.value === TestType.Placeholder) return;
    const entry = this.top + Entry.Size;
    if (entry === this.entries.length) this.makeRoom();
    this.top = entry;
    this.entries[entry + Entry.Source] = this.expander.input.calls.place;
    const verdict = this.test(entry, token, meaning, negated);
    if (verdict === true) this.entries[entry] = Role.Else;
    else this.findBranch(entry, verdict);
  }

  /** `\fi`, `\else`, `\or` or `\orelse` has been met by expansion. */
  endBranch(token: Token, role: Role): void {
    const accepts = this.entries[this.top];
    if (accepts === Role.Conditional) {
      // The test is still reading a number, which this ends.
      this.expander.input.back(token);
      this.expander.input.insert(numberEnd(this.expander.state));
      this.expander.input.tick(1);
    } else if (this.top === 0 || (role > accepts && role !== Role.OrElse)) this.reportExtra(token, role);
    else {
      for (let met = role; met !== Role.Fi; met = this.skip()) if (met === Role.OrElse) this.skipChainedTest();
      this.top -= Entry.Size;
    }
  }

  /** Forgets those beyond a depth, whose text has been dropped. */
  closeTo(depth: number): void {
    this.top = Math.min(this.top, depth * Entry.Size);
  }

  private test(entry: number, token: Token, meaning: Meaning, negated: boolean): Verdict {
    const { entries, expander } = this;
    entries[entry + Entry.Accepts] = Role.Conditional;
    entries[entry + Entry.Token] = token;
    entries[entry + Entry.Type] = negated ? -meaning.value : meaning.value;
    const { observer } = expander;
    if (observer !== null) observer.testing(token, meaning, negated);
    const answer = meaning.command.action(expander.job, meaning.value, Prefix.None) as Verdict;
    const verdict = negated ? reversed(answer, meaning, expander.state) : answer;
    if (observer !== null) observer.tested(verdict);
    return verdict;
  }

  private findBranch(entry: number, first: Verdict): void {
    let verdict = first;
    while (verdict !== true && verdict !== 0) {
      const met = this.skip();
      if (this.top !== entry) {
        // The test left conditionals of its own open, and these end first.
        if (met === Role.Fi) this.top -= Entry.Size;
        else if (met === Role.OrElse) this.skipChainedTest();
      } else if (met === Role.Fi) {
        this.top -= Entry.Size;
        return;
      } else if (met === Role.Else) {
        this.entries[entry] = Role.Fi;
        return;
      } else if (met === Role.OrElse) {
        const next = this.chainedTest(entry);
        if (next === null) return;
        verdict = next;
      } else if (verdict === false) this.reportExtra(this.expander.state.names.named("or"), met);
      else verdict--;
    }
    this.entries[entry] = verdict === true ? Role.Else : Role.Or;
  }

  /** Evaluates the test after `\orelse`; null if that leaves the conditional to a test that is yet to come. */
  private chainedTest(entry: number): Verdict | null {
    const { input, state, report, print } = this.expander;
    let token = this.nextNonBlank();
    const negated = this.isUnless(token) !== this.endsNegated;
    if (this.isUnless(token)) token = this.nextNonBlank();
    const meaning = state.meaningOf(token);
    if (meaning.role !== Role.Conditional) {
      input.back(token);
      report.error("missing-test", `\\orelse needs a test after it, not ${print.name(token)}`, {
        hints: ["write \\orelse\\ifnum or the like, or \\else for the last branch"],
      });
      return false;
    }
    if (meaning.value !== TestType.Placeholder) return this.test(entry, token, meaning, negated);
    this.top -= Entry.Size;
    return null;
  }

  /** In skipped text, the test after `\orelse` opens no level. */
  private skipChainedTest(): void {
    let token = this.nextNonBlank();
    if (this.isUnless(token)) token = this.nextNonBlank();
    if (this.expander.state.meaningOf(token).role !== Role.Conditional) this.expander.input.back(token);
  }

  private nextNonBlank(): Token {
    let token = this.expander.input.next();
    while (token === Tok.Space) token = this.expander.input.next();
    return token;
  }

  private isUnless(token: Token): boolean {
    const { role, value } = this.expander.state.meaningOf(token);
    return role === Role.Expandable && value === Unless.Value;
  }

  /** Skips to the next `\fi`, `\else`, `\or` or `\orelse` that belongs to no skipped conditional. */
  private skip(): Role {
    const { input, state } = this.expander;
    const meanings = state.meanings.values;
    let nested = 0;
    for (;;) {
      const token = this.nextNoticed(meanings);
      if (token < Tok.Name || token >= Tok.Held) continue;
      const meaning = meanings[token - Tok.Name];
      const { role } = meaning;
      if (role < Role.Conditional) continue;
      if (meaning.isVeiled && this.overlooks(meaning)) continue;
      if (role === Role.Conditional) nested++;
      else if (nested === 0) {
        this.endsNegated = role === Role.OrElse && meaning.value === OrElse.Negated;
        input.observer?.skipped(meaning);
        return role;
      } else if (role === Role.Fi) nested--;
      else if (role === Role.OrElse) this.skipChainedTest();
    }
  }

  /** A later conditional may be a name that the document is about to define. `\orunless` shows itself by its test. */
  private overlooks(meaning: Meaning): boolean {
    const { state, input } = this.expander;
    if (!isUnknown(state, meaning)) return false;
    return !(
      meaning.role === Role.OrElse &&
      state.meaningOf(input.lookAhead()).role === Role.Conditional &&
      admits(state)
    );
  }

  /** Passes over what is on the stack, up to a token that matters in skipped text; or else reads one token. */
  private nextNoticed(meanings: readonly Meaning[]): Token {
    const { input } = this.expander;
    const { stack, floor } = input;
    let { top, braces } = input;
    while (top > floor && braces !== 0) {
      const token = stack[--top];
      // The category of an opening brace is 1, and that of a seal 0.
      if (token < Tok.BraceLimit) braces += token >= Tok.EndGroup ? -1 : token >> Tok.CategoryShift;
      else if (token >= Tok.Name && token < Tok.Held && meanings[token - Tok.Name].role >= Role.Conditional) {
        input.top = top;
        input.braces = braces;
        return token;
      }
    }
    input.top = top;
    input.braces = braces;
    return this.nextGuarded();
  }

  /** Reads where a file might end, so that the error can name the conditional. */
  private nextGuarded(): Token {
    const { input } = this.expander;
    const { scanning, scanningFor, scanningFrom } = input;
    input.scanning = Scanning.SkippedText;
    input.scanningFor = this.entries[this.top + Entry.Token];
    input.scanningFrom = this.entries[this.top + Entry.Source];
    const token = input.nextMarked();
    input.scanning = scanning;
    input.scanningFor = scanningFor;
    input.scanningFrom = scanningFrom;
    return token;
  }

  private reportExtra(token: Token, role: Role): void {
    const { report, print } = this.expander;
    const name = print.name(token);
    if (this.top === 0) {
      report.error("extra-branch", `${name} belongs to no conditional`, {
        hints: [`delete it, or check that the \\if... before it is defined and not already closed`],
      });
      return;
    }
    const open = this.at(this.depth);
    const reason = role === Role.Or && open.branch >= 0 ? "which is not like \\ifcase" : "whose \\else has passed";
    report.error("extra-branch", `${name} cannot be part of ${print.name(open.token)}, ${reason}`, {
      related: [["the conditional begins here", open.source]],
    });
  }

  private makeRoom(): void {
    const { limits } = this.expander;
    if (this.depth > 100 * limits["group-depth"]) {
      throw limitProblem("group-depth", limits, "hundreds of conditionals are open");
    }
    this.entries = grown(this.entries, 0);
  }
}
