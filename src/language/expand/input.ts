import { type Limits, limitProblem } from "../../base/diagnostics/limits.ts";
import type { Position, Source } from "../../base/diagnostics/sources.ts";
import { GENERATED } from "../../base/host/names.ts";
import { grown, hex } from "../../base/integers.ts";
import { keptAsPart, keptAsRecord } from "../../base/stateful.ts";
import { Prefix, Role } from "../state/meaning.ts";
import { Toks } from "../state/parameters.ts";
import type { State } from "../state/state.ts";
import type { Lexer } from "../syntax/lexer.ts";
import { Cat, codeOf, Frozen, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import type { CallStack } from "./calls.ts";
import type { Observer } from "./observer.ts";
import type { Reporter } from "./reporter.ts";

/** What is being read that must not meet an `\outer` macro or the end of a file. */
export const enum Scanning {
  Nothing,
  SkippedText,
  Definition,
  Argument,
  Preamble,
  Text,
}

export const enum Braces {
  /** The count outside a cell: so far from zero that no `&` is taken for a cell's end. */
  OutsideCell = 1000000,
}

const enum LevelKind {
  /** What lies under the main file. */
  Bottom,
  Text,
  /** The part of an alignment's template before `#`. */
  Template,
  /** A list that ends in a token which nothing may absorb. */
  Guarded,
}

/** How many groups and conditionals were open when a file began. */
export interface Nesting {
  groups: number;
  conditionals: number;
}

/** A part of the input whose end matters. Macros and plain lists need none. */
export class Level {
  static {
    keptAsRecord(Level, { blank: () => new Level(LevelKind.Bottom, null, 0, 0) });
  }

  lexer: Lexer | null = null;
  /** Null for text that is in no file, as that of `\scantokens`. */
  source: Source | null = null;
  guard: Token = Tok.None;
  sawEnd = false;
  /** Its end may come in the middle of an argument or a definition. */
  isSeamless = false;
  onClose: { closed(): void } | null = null;
  /** For TeX's own tracing. */
  nesting: Nesting | null = null;
  /** For a file: the call stack's root, place and call site, to be put back. */
  resume: readonly [number, Position, Position] | null = null;

  constructor(
    readonly kind: LevelKind,
    readonly outer: Level | null,
    /** The height of the stack under it. */
    readonly floor: number,
    readonly callTop: number,
  ) {}
}

/** What the input does when it cannot simply give the next token. */
export interface InputEvents {
  /** An `\outer` token, or with `Tok.None` a file's end, interrupts what is being scanned. Gives a token to go on with. */
  runaway(token: Token): Token;
  /** `&`, `\cr` or `\span` has been read at a cell's outer level; the handler pushes what is to be read in its place. */
  cellEnd(token: Token): void;
  /** Everything has been read; the handler pushes what ends the job. */
  exhausted(): void;
  /** Called every so often, to end a job that has run too long. */
  poll(): void;
}

/** In steps of work. The first intervals are shorter: code that is optimised before it has seen a poll is thrown away. */
const POLL_INTERVAL = 20000;

/**
 * The tokens that are yet to be read: one stack of integers with the next token on top, over the files below.
 *
 * A macro call copies its replacement onto the stack. So reading is a compare and a load, putting a token back is a
 * store, and a tail call needs no space.
 *
 * Anything may take tokens straight off the stack, but must leave a seal to `next`. Only a macro call may put
 * them there other than by `back`, `push` and `pushInteger`, which `--trace` overrides, as it does `nextFromLevel`, to
 * follow each token.
 */
export class Input {
  static {
    keptAsPart(Input, {
      transient: ["events", "observer", "onLine", "pollInterval", "untilPoll", "limits"],
      save: ({ stack, top }) => ({ stack: stack.subarray(0, top) }),
      restored: (input) => {
        input.stack = grown(input.stack, 4096);
      },
    });
  }

  stack = new Int32Array(4096);
  top = 0;
  /** Where the innermost level's tokens end. */
  floor = 0;
  /** Left braces minus right braces read since an alignment's cell began. */
  braces: number = Braces.OutsideCell;
  scanning = Scanning.Nothing;
  /** The command whose text is being scanned, and where that began. */
  scanningFor: Token = Tok.None;
  scanningFrom: Position = 0;
  /** Set by `\endinput`: the next line that ends is its file's last. */
  endsAfterLine = false;
  level = new Level(LevelKind.Bottom, null, 0, 0);
  /**
   * Whether a macro that is defined from a generated file has no place. Its line there changes with a page number, and
   * a later pass would then take the same definition for another.
   */
  hidesGeneratedPlaces = false;
  /** Whether that holds for the innermost file. */
  isPlaceless = false;
  /** Set by the engine, which knows the parts above. */
  events!: InputEvents;
  observer: Observer | null = null;
  /** Hears of each line of a file as it is loaded. */
  onLine: ((start: Position) => void) | null = null;
  private openTexts = 0;
  private pollInterval = 50;
  private untilPoll = this.pollInterval;

  constructor(
    readonly state: State,
    readonly calls: CallStack,
    private readonly report: Reporter,
    private readonly limits: Limits,
  ) {
    calls.input = this;
  }

  /** The next token, unexpanded. */
  next(): Token {
    return this.nextMarked() & Tok.WithoutHeld;
  }

  /** The next token, with `Tok.Held` added if `\noexpand` came before it. */
  nextMarked(): Token {
    const token = this.top > this.floor ? this.stack[--this.top] : this.nextFromLevel();
    if (token < Tok.BraceLimit) return this.counted(token);
    return this.braces === 0 && (token < Tok.Plain || token >= Tok.Name) ? this.unlessCellEnds(token) : token;
  }

  private counted(token: Token): Token {
    if (token < Tok.BeginGroup) return this.unseal(token);
    this.braces += token < Tok.EndGroup ? 1 : -1;
    return token;
  }

  private unseal(seal: Token): Token {
    this.push(this.state.sealedTokens(seal));
    return this.stack[--this.top];
  }

  /** The next token if it is on the stack, else `Tok.None`. Whoever finds it plain may take it with `top--`. */
  peek(): Token {
    return this.top > this.floor ? this.stack[this.top - 1] : Tok.None;
  }

  /** `nextMarked` for the commands that may take an `\outer` token anywhere, as `\string` and `\ifx` do. */
  nextEvenOuter(): Token {
    if (this.top > this.floor && this.braces !== 0) return this.nextMarked();
    const { scanning } = this;
    this.scanning = Scanning.Nothing;
    const token = this.nextMarked();
    this.scanning = scanning;
    return token;
  }

  /** Reads the next token and puts it back. To look at the file does not end the macros that look. */
  lookAhead(): Token {
    const { calls, level, top } = this;
    const isInFile = top === this.floor && level.lexer !== null;
    if (isInFile) calls.unwind(top);
    const callers = calls.top;
    const token = this.nextMarked();
    this.back(token & Tok.WithoutHeld);
    if (this.level !== level) return token;
    if (isInFile) calls.resume(callers, this.top);
    else calls.top = callers;
    return token;
  }

  /** Puts back a token that was read. */
  back(token: Token): void {
    if (this.top === this.floor) {
      if (this.calls.isPastPeek) this.calls.unwind(this.top);
      this.closeFinishedTemplate();
    }
    if (token < Tok.BraceLimit) this.braces -= token < Tok.EndGroup ? 1 : -1;
    if (this.top === this.stack.length) this.reserve(1);
    this.stack[this.top++] = token;
  }

  /** As `back`, for a token that the engine supplies. */
  insert(token: Token): void {
    this.back(token);
  }

  /** Makes `tokens` the next to be read. */
  push(tokens: TokenList): void {
    const { length } = tokens;
    this.open(length);
    const { stack } = this;
    let { top } = this;
    for (let i = length - 1; i >= 0; i--) stack[top++] = tokens[i];
    this.top = top;
  }

  /** Pushes `\everypar`, `\output` or the like. */
  pushParameter(parameter: Toks): void {
    this.push(this.state.toks(parameter));
    this.observer?.inserted(parameter);
  }

  /** Pushes a number's decimal digits. */
  pushInteger(value: number): void {
    this.open(12);
    const { stack } = this;
    let { top } = this;
    let rest = Math.abs(value);
    do {
      const tens = (rest / 10) | 0;
      stack[top++] = Tok.Zero + rest - tens * 10;
      rest = tens;
    } while (rest > 0);
    if (value < 0) stack[top++] = Tok.Minus;
    this.top = top;
  }

  /** Pushes the first part of a cell's template; once that is read, the cell's own braces are counted from zero. */
  pushTemplate(tokens: TokenList): void {
    this.pushLevel(LevelKind.Template);
    this.push(tokens);
  }

  /** Pushes `tokens` and then `guard`, which acts as an `\outer` token. */
  pushGuarded(tokens: TokenList, guard: Token): void {
    this.pushLevel(LevelKind.Guarded).guard = guard;
    this.push(tokens);
  }

  /** Goes on reading from `lexer` until its text ends. */
  pushText(lexer: Lexer, source: Source | null): Level {
    if (++this.openTexts > this.limits.files) throw limitProblem("files", this.limits, "files are open");
    const level = this.pushLevel(LevelKind.Text);
    level.lexer = lexer;
    level.source = source;
    if (source !== null) {
      level.resume = [this.calls.root, this.calls.position, this.calls.callSite];
      this.calls.root = this.calls.top;
      this.calls.position = lexer.positionOf(0) || source.positionAt(0);
      this.noteFile(level);
    }
    this.observer?.opened(level);
    return level;
  }

  /** The innermost file or `\scantokens` text. */
  get textLevel(): Level | null {
    let level: Level | null = this.level;
    while (level !== null && level.lexer === null) level = level.outer;
    return level;
  }

  get lineNumber(): number {
    return this.textLevel?.lexer?.askLineNumber() ?? 0;
  }

  /** Whether the last token read was the last of a file's line. */
  get atLineEnd(): boolean {
    const { lexer } = this.level;
    return this.top === this.floor && lexer !== null && lexer.cursor >= lexer.length;
  }

  /** Makes room for `count` more tokens. */
  reserve(count: number): void {
    const size = this.top + count;
    if (size <= this.stack.length) return;
    if (size > this.limits.tokens) throw limitProblem("tokens", this.limits, "tokens wait to be read");
    this.stack = grown(this.stack, size);
  }

  /** Counts one step of work towards the next look at the clock. */
  tick(cost: number): void {
    this.untilPoll -= cost;
    if (this.untilPoll > 0) return;
    this.untilPoll = this.pollInterval = Math.min(2 * this.pollInterval, POLL_INTERVAL);
    this.events.poll();
  }

  /** TeX leaves a template as soon as anything is pushed after its last token, and the brace count shows it. */
  closeFinishedTemplate(): void {
    if (this.level.kind === LevelKind.Template) this.popLevel();
  }

  private open(count: number): void {
    this.tick(1 + (count >> 6));
    this.calls.unwind(this.top);
    if (this.top + count > this.stack.length) this.reserve(count);
  }

  private pushLevel(kind: LevelKind): Level {
    const { calls } = this;
    calls.unwind(this.top);
    this.level = new Level(kind, this.level, this.top, calls.top);
    this.floor = this.top;
    calls.pinned = calls.top;
    return this.level;
  }

  private popLevel(): void {
    const { level, calls } = this;
    const outer = level.outer as Level;
    if (level.kind === LevelKind.Template) this.braces = 0;
    else if (level.kind === LevelKind.Text) this.closeText(level);
    this.level = outer;
    this.floor = outer.floor;
    calls.top = level.callTop;
    calls.lastTop = 0;
    calls.pinned = outer.callTop;
    level.onClose?.closed();
  }

  private closeText(level: Level): void {
    const { calls } = this;
    this.openTexts--;
    this.observer?.closed(level);
    // The main file's end stays the place of whatever ends the job.
    if (level.resume === null || level.outer?.kind === LevelKind.Bottom) return;
    [calls.root, calls.position, calls.callSite] = level.resume;
    this.noteFile(level.outer);
  }

  private noteFile(level: Level | null): void {
    if (level?.source === null) this.noteFile(level.outer);
    else this.isPlaceless = this.hidesGeneratedPlaces && GENERATED.test(level?.source.path ?? "");
  }

  private unlessCellEnds(token: Token): Token {
    if (token >= Tok.Held) return token;
    const { state } = this;
    if (state.categoryOf(token) !== Cat.AlignTab && state.commandOf(token).role !== Role.CellEnd) return token;
    this.events.cellEnd(token);
    return this.nextMarked();
  }

  protected nextFromLevel(): Token {
    do {
      const { level, calls } = this;
      const { lexer, source } = level;
      if (lexer === null) {
        const token = this.endList(level);
        if (token !== Tok.None) return token;
        continue;
      }
      if (calls.top !== level.callTop) {
        calls.lastTop = calls.top;
        calls.top = level.callTop;
      }
      const token = lexer.next();
      if (token === Tok.None) {
        const recovery = this.endLine(level, lexer);
        if (recovery !== Tok.None) return recovery;
        continue;
      }
      if (source !== null) calls.position = lexer.positionOf(lexer.tokenStart);
      if (token < Tok.Match) return token;
      if (token < Tok.Name) this.reportInvalid(token);
      else if (this.scanning !== Scanning.Nothing && this.isOuter(token)) return this.events.runaway(token);
      else return token;
    } while (this.top === this.floor);
    return this.stack[--this.top];
  }

  private isOuter(token: Token): boolean {
    const { macro } = this.state.meanings.values[token - Tok.Name];
    return macro !== null && (macro.prefixes & Prefix.Outer) !== 0;
  }

  private endList(level: Level): Token {
    const interrupts = level.kind !== LevelKind.Template && this.scanning !== Scanning.Nothing;
    if (interrupts) return this.events.runaway(level.guard);
    if (level.kind === LevelKind.Bottom) this.events.exhausted();
    else this.popLevel();
    return level.guard;
  }

  private endLine(level: Level, lexer: Lexer): Token {
    // Even an empty file has one line.
    const hasLine = !lexer.atEnd || (lexer.lineNumber === 0 && level.source !== null);
    if (hasLine && (!this.endsAfterLine || lexer.lineNumber === 0)) {
      this.tick(1);
      lexer.loadLine();
      if (level.source !== null) this.onLine?.(lexer.positionOf(0));
      return Tok.None;
    }
    if (!level.sawEnd && !this.endsAfterLine) {
      level.sawEnd = true;
      this.pushParameter(Toks.EveryEof);
      return Tok.None;
    }
    this.endsAfterLine = false;
    const recovery = this.scanning === Scanning.Nothing || level.isSeamless ? Tok.None : this.events.runaway(Tok.None);
    this.popLevel();
    return recovery;
  }

  reportInvalid(token: Token): void {
    const code = hex(codeOf(token), 4);
    this.report.error("invalid-character", `the character U+${code} is not allowed in the input`, {
      hints: ["its category code is 15; delete it"],
    });
  }
}

/** Whether a token is one of the guards of `Input.pushGuarded`, which stay in place when they interrupt a scan. */
export function isGuard(token: Token): boolean {
  return token === Frozen.EndTemplate || token === Frozen.EndWrite;
}
