import { type Limits, limitProblem } from "../../base/diagnostics/limits.ts";
import type { SourceMap } from "../../base/diagnostics/sources.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { SpecifiedReader } from "../later/specified-reader.ts";
import { type Macro, type Meaning, type OpaqueJob, Prefix, Role } from "../state/meaning.ts";
import type { State } from "../state/state.ts";
import { type Table, Use } from "../state/tables.ts";
import type { TokenPrinter } from "../syntax/print.ts";
import { Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { TokenBuffer } from "./buffer.ts";
import { Conditionals } from "./conditionals.ts";
import type { Input } from "./input.ts";
import { MacroCaller } from "./macros.ts";
import type { Observer } from "./observer.ts";
import type { Reporter } from "./reporter.ts";
import { reportUndefined } from "./undefined.ts";

/** Expands macros, conditionals and expandable primitives until a token comes that is none of these. */
export class Expander {
  static {
    keptAsPart(Expander, {
      transient: ["macros", "buffer", "observer", "meanings", "maxDepth", "limits", "print", "sources"],
    });
  }

  readonly macros: MacroCaller;
  readonly conditionals: Conditionals;
  /** Where token lists and names are gathered. */
  readonly buffer: TokenBuffer;
  /** The command being expanded or carried out, for messages. */
  current: Token = Tok.None;
  /** How many primitives wait for the result of another. They do so on the JavaScript stack. */
  depth = 0;
  observer: Observer | null = null;
  private readonly meanings: readonly Meaning[];
  private readonly table: Table<Meaning>;
  private readonly maxDepth: number;

  constructor(
    readonly job: OpaqueJob,
    readonly state: State,
    readonly input: Input,
    readonly report: Reporter,
    readonly print: TokenPrinter,
    readonly sources: SourceMap,
    readonly limits: Limits,
  ) {
    this.macros = new MacroCaller(input, new SpecifiedReader(input, report, print, limits));
    this.conditionals = new Conditionals(this);
    this.buffer = new TokenBuffer(limits);
    this.table = state.meanings;
    this.meanings = state.meanings.values;
    this.maxDepth = limits["expansion-depth"];
  }

  /** Has `observer` told of all that happens from now on. */
  observe(observer: Observer | null): void {
    this.observer = observer;
    this.input.observer = observer;
    this.state.groups.observer = observer;
  }

  /** The next unexpandable token. One that `\noexpand` held counts as such; see `State.commandOf`. */
  next(): Token {
    // Small enough to be inlined into every scanner.
    const token = this.input.peek();
    if (token < Tok.Plain || token >= Tok.Name) return this.nextByExpanding();
    this.input.top--;
    return token;
  }

  /** The same, for callers that mostly meet commands. */
  nextByExpanding(): Token {
    for (;;) {
      const token = this.input.nextMarked();
      if (token < Tok.Name) return token;
      if (token >= Tok.Held) return token - Tok.Held;
      this.table.uses[token - Tok.Name] |= Use.Read;
      const meaning = this.meanings[token - Tok.Name];
      if (meaning.role < Role.Macro) return token;
      this.expand(token, meaning);
    }
  }

  /** As `next`, but a `\protected` macro comes back unexpanded, unless it is `\noaligned`. */
  nextUnlessProtected(): Token {
    for (;;) {
      const token = this.input.nextMarked();
      if (token < Tok.Name || token >= Tok.Held) return token & Tok.WithoutHeld;
      this.table.uses[token - Tok.Name] |= Use.Read;
      const meaning = this.meanings[token - Tok.Name];
      const protection = (meaning.macro?.prefixes ?? 0) & (Prefix.Protected | Prefix.NoAligned);
      if (meaning.role < Role.Macro || protection === Prefix.Protected) return token;
      this.expand(token, meaning);
    }
  }

  /** Expands the next token once, if it is expandable. */
  expandNext(): void {
    const token = this.input.nextMarked();
    if (token >= Tok.Name && token < Tok.Held) {
      this.table.uses[token - Tok.Name] |= Use.Read;
      const meaning = this.meanings[token - Tok.Name];
      if (meaning.role >= Role.Macro) {
        this.expand(token, meaning);
        return;
      }
    }
    this.input.back(token & Tok.WithoutHeld);
  }

  /** Replaces `token`, which has been read, by its expansion. */
  expand(token: Token, stored: Meaning): void {
    const { role } = stored;
    const { observer } = this;
    const meaning = observer === null ? stored : this.state.opened(stored);
    if (observer !== null) observer.expanding(token, meaning, false);
    if (role === Role.Macro) this.macros.call(token, meaning.macro as Macro);
    else if (role > Role.Conditional) this.conditionals.endBranch(token, role);
    else if (role === Role.Undefined) reportUndefined(this, token);
    else if (role === Role.Conditional) {
      const outer = this.descend(token);
      this.conditionals.begin(token, meaning, false);
      this.ascend(outer);
    } else {
      const result = this.evaluate(token, meaning);
      if (role === Role.The) this.pushResult(result as TheResult);
    }
    if (observer !== null) observer.expanded();
  }

  /** Runs an expandable primitive and gives what it returns. */
  evaluate(token: Token, meaning: Meaning): unknown {
    const outer = this.descend(token);
    const result = meaning.command.action(this.job, meaning.value, Prefix.None);
    this.ascend(outer);
    return result;
  }

  /** Notes that `token` starts to work on what follows it. Gives what `ascend` needs. */
  descend(token: Token): Token {
    if (++this.depth > this.maxDepth) throw limitProblem("expansion-depth", this.limits, "expansions are nested");
    const outer = this.current;
    this.current = token;
    return outer;
  }

  ascend(outer: Token): void {
    this.depth--;
    this.current = outer;
  }

  private pushResult(result: TheResult): void {
    if (typeof result === "number") this.input.pushInteger(result);
    else this.input.push(result);
  }
}

/** What a command of `Role.The` gives: tokens, or an integer that stands for its digits. */
export type TheResult = TokenList | number;
