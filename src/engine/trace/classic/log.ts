/** TeX's own tracing: what `\tracingmacros`, `\tracingcommands` and their kin write, in pdfTeX's words. */

import type { Position } from "../../../base/diagnostics/sources.ts";
import { keptAsPart } from "../../../base/stateful.ts";
import type { Verdict } from "../../../language/expand/conditionals.ts";
import type { Level, Nesting } from "../../../language/expand/input.ts";
import { type Group, groupName, type Restorable } from "../../../language/state/groups.ts";
import { type Macro, type Meaning, Prefix, Quantity, Role } from "../../../language/state/meaning.ts";
import { Int, type Toks } from "../../../language/state/parameters.ts";
import { codeOf, Frozen, isNumbered, Tok, type Token } from "../../../language/syntax/tokens.ts";
import { describeRunning } from "../../describe.ts";
import { Mode, modeName } from "../../lists/nest.ts";
import { lineOf } from "../../show.ts";
import type { Tex } from "../../tex.ts";
import { Entries } from "../entries.ts";
import { Bystander, Observers } from "../observers.ts";

/** While none of these is positive, the job need not be observed. */
export const LOG_SWITCHES: readonly Int[] = [
  Int.TracingMacros,
  Int.TracingCommands,
  Int.TracingRestores,
  Int.TracingAssigns,
  Int.TracingGroups,
  Int.TracingIfs,
  Int.TracingScanTokens,
  Int.TracingNesting,
];

interface OpenTest {
  readonly source: Position;
  readonly name: string;
  readonly line: number;
}

export class TexLog extends Bystander {
  static {
    keptAsPart(TexLog, { transient: ["entries"] });
  }

  private readonly entries: Entries;
  private shownMode = Mode.None;
  /** The macro whose arguments are being read, if they are to be shown. */
  private macro: Macro | null = null;
  /** Under this group level, no saved value can turn tracing on again. */
  private startLevel = 0;
  /** What began while the log was on. For the rest, the place in the source tells nearly the same. */
  private readonly tests: OpenTest[] = [];

  constructor(private readonly tex: Tex) {
    super();
    this.entries = tex.part(Entries);
  }

  /** Called before one of `LOG_SWITCHES` becomes positive. */
  start(): void {
    if (this.tex.part(Observers).add(this)) this.startLevel = this.tex.state.groups.level;
  }

  override expanding(token: Token, meaning: Meaning, isKept: boolean): void {
    const { print, expander } = this.tex;
    const { role, macro } = meaning;
    if (macro !== null) {
      if (this.level(Int.TracingMacros) <= 0) return;
      const levels = this.level(Int.TracingStackLevels);
      const depth = levels > 0 ? (this.tex.classic?.stackDepth() ?? this.stackDepth()) : 0;
      if (macro.prefixes & Prefix.Untraced) {
        this.write(`\n${print.list([token])}`);
        return;
      }
      if (levels > 0 && depth >= levels) {
        this.write(`~~${print.list([token])}`);
        return;
      }
      this.macro = macro;
      this.write(
        `\n${levels > 0 ? `~${".".repeat(depth)}` : ""}${print.list([token])}${print.definition(macro.parameters, macro.body)}`,
      );
    } else if (role > Role.Conditional) {
      if (this.showsTests) this.showBranchEnd(meaning);
      if (expander.conditionals.at(expander.conditionals.depth).branch !== 0 && role === Role.Fi) this.leavingTest();
    } else if (role !== Role.Conditional && !isKept && this.level(Int.TracingCommands) > 1) this.show(meaning);
  }

  /** The files and macros that the macro which is about to expand was called from. */
  private stackDepth(): number {
    const { input } = this.tex;
    input.calls.unwind(input.top);
    let depth = input.calls.depth;
    for (let level: Level | null = input.level; level !== null; level = level.outer) if (level.lexer !== null) depth++;
    return depth;
  }

  override expanded(): void {
    const { macro, tex } = this;
    if (macro === null) return;
    this.macro = null;
    const signs = macro.parameters.filter(isNumbered);
    for (const [i, argument] of tex.expander.macros.arguments(macro).entries()) {
      this.write(
        `${signs[i] < Tok.Specifier ? String.fromCodePoint(codeOf(signs[i])) : "#"}${i + 1}<-${tex.print.list(argument, 1000)}`,
      );
    }
  }

  override abandoned(): void {
    this.macro = null;
  }

  override executing(token: Token): void {
    if (this.level(Int.TracingCommands) > 0) this.showToken(token);
  }

  override executed(): void {
    if (this.tex.state.groups.level === 0) this.stopIfIdle();
  }

  override prefixed(token: Token): void {
    if (this.level(Int.TracingCommands) > 2) this.showToken(token);
  }

  override testing(_: Token, meaning: Meaning, negated: boolean): void {
    const { tex } = this;
    const { conditionals } = tex.expander;
    const { depth } = conditionals;
    const name = (negated ? tex.print.escaped("unless") : "") + describeRunning(tex, meaning);
    this.tests[depth] = { source: conditionals.at(depth).source, name, line: tex.input.lineNumber };
    if (this.showsTests) this.showText(this.level(Int.TracingIfs) > 0 ? `${name}: ${this.whereEntered(depth)}` : name);
  }

  override tested(verdict: Verdict): void {
    if (this.level(Int.TracingCommands) > 1) this.write(`{${typeof verdict === "number" ? "case " : ""}${verdict}}`);
  }

  override skipped(meaning: Meaning): void {
    if (this.level(Int.TracingIfs) > 0) this.showBranchEnd(meaning);
    if (meaning.role === Role.Fi) this.leavingTest();
  }

  override inserted(parameter: Toks): void {
    const { state, print } = this.tex;
    const tokens = state.toks(parameter);
    if (this.level(Int.TracingMacros) <= 1 || tokens.length === 0) return;
    this.write(`${print.escaped(this.entries.parameter(Quantity.Tokens, parameter))}->${print.list(tokens)}`);
  }

  override opened(level: Level): void {
    const { state, expander } = this.tex;
    level.nesting = { groups: state.groups.level, conditionals: expander.conditionals.depth };
    if (level.source === null && this.level(Int.TracingScanTokens) > 0) this.showScanning(true);
  }

  override closed(level: Level): void {
    const { state, expander, transcript } = this.tex;
    if (this.level(Int.TracingNesting) > 0) {
      const { groups, conditionals } = this.nestingAt(level);
      const warn = (what: string): void => transcript.line(`Warning: end of file when ${what} is incomplete`);
      for (let at = state.groups.level; at > groups; at--) warn(this.describeGroup(state.groups.open[at], at));
      for (let at = expander.conditionals.depth; at > conditionals; at--) {
        const { name, line } = this.test(at);
        const branch = expander.conditionals.at(at).branch < 0 ? this.tex.print.escaped("else") : "";
        warn(`${name}${branch} entered on line ${line}`);
      }
      if (state.groups.level > groups || expander.conditionals.depth > conditionals) this.showNestingContext();
    }
    if (level.source === null && this.level(Int.TracingScanTokens) > 0) this.showScanning(false);
  }

  override assigning(store: Restorable, index: number, value: unknown, global: boolean): void {
    const isOn = this.level(Int.TracingAssigns) > 0;
    const isSwitch = store === this.tex.state.integers && index === Int.TracingAssigns;
    const staysOn = isSwitch ? (value as number) > 0 : isOn;
    if (!isOn && !staysOn) return;
    const old = store.get(index);
    if (!global && isSame(old, value)) this.showEntry("reassigning", store, index, old);
    else {
      if (isOn) this.showEntry(global ? "globally changing" : "changing", store, index, old);
      if (staysOn) this.showEntry("into", store, index, value);
    }
  }

  override restored(store: Restorable, index: number, _: unknown, isRetained: boolean): void {
    if (this.level(Int.TracingRestores) <= 0) return;
    this.showEntry(isRetained ? "retaining" : "restoring", store, index, store.get(index));
  }

  override entered(group: Group): void {
    const { input, state } = this.tex;
    group.line = input.lineNumber;
    if (this.level(Int.TracingGroups) <= 0) return;
    this.write(`{entering ${this.describeGroup(group, state.groups.level, "at")}}`);
  }

  override left(group: Group): void {
    const level = this.tex.state.groups.level + 1;
    if (this.level(Int.TracingGroups) > 0) this.write(`{leaving ${this.describeGroup(group, level)}}`);
    this.checkNesting("groups", level, () => this.describeGroup(group, level));
    if (level > this.startLevel) return;
    this.startLevel = 0;
    this.stopIfIdle();
  }

  private level(parameter: Int): number {
    return this.tex.state.int(parameter);
  }

  private get showsTests(): boolean {
    return this.level(Int.TracingCommands) > 1 || this.level(Int.TracingIfs) > 0;
  }

  private stopIfIdle(): void {
    if (LOG_SWITCHES.every((parameter) => this.level(parameter) <= 0)) this.tex.part(Observers).remove(this);
  }

  private write(text: string): void {
    this.tex.transcript.trace(text);
  }

  private showScanning(isStart: boolean): void {
    if (this.tex.classic) this.tex.classic.log.scanning(isStart);
    else this.write(isStart ? "( " : ")");
  }

  private showNestingContext(): void {
    if (this.level(Int.TracingNesting) > 1) this.tex.classic?.showContext();
  }

  private showToken(token: Token): void {
    const { state } = this.tex;
    if (token === Frozen.EndTemplate) this.showText("end of alignment template");
    else this.show(token < Tok.Name ? state.meaningOf(token) : state.commandOf(token));
  }

  private show(meaning: Meaning): void {
    this.showText(describeRunning(this.tex, meaning));
  }

  private showText(text: string): void {
    const { mode } = this.tex.nest;
    this.write(mode === this.shownMode ? `{${text}}` : `{${modeName(mode)}: ${text}}`);
    this.shownMode = mode;
  }

  private showBranchEnd(meaning: Meaning): void {
    const { depth } = this.tex.expander.conditionals;
    if (this.level(Int.TracingIfs) <= 0 || depth === 0) this.show(meaning);
    else this.showText(`${describeRunning(this.tex, meaning)}: ${this.test(depth).name} ${this.whereEntered(depth)}`);
  }

  private showEntry(verb: string, store: Restorable, index: number, value: unknown): void {
    const { entries } = this;
    if (entries.isPrivate(store, index)) return;
    this.write(`{${verb} ${this.entryName(store, index, value)}=${entries.value(store, index, value)}}`);
  }

  private entryName(store: Restorable, index: number, value: unknown): string {
    const { state, print } = this.tex;
    if (store === state.meanings) return print.string(Tok.Name + index);
    if (store === state.fontSetting) return "current font";
    if (store !== state.integers || index !== Int.EscapeChar) return print.escaped(this.entries.name(store, index));
    // The line that announces a new \escapechar has it already.
    const code = value as number;
    return `${code >= 0 && code <= (state.readsBytes ? 255 : 0x10ffff) ? String.fromCodePoint(code) : ""}escapechar`;
  }

  private test(depth: number): OpenTest {
    const { tex } = this;
    const { token, type, source } = tex.expander.conditionals.at(depth);
    if (this.tests[depth]?.source === source) return this.tests[depth];
    const name = (type < 0 ? tex.print.escaped("unless") : "") + describeRunning(tex, tex.state.meaningOf(token));
    return { source, name, line: lineOf(tex, source) };
  }

  private whereEntered(depth: number): string {
    const { line } = this.test(depth);
    return `(level ${depth})${line === 0 ? "" : ` entered on line ${line}`}`;
  }

  private describeGroup(group: Group, level: number, verb = "entered at"): string {
    const line = group.line ?? lineOf(this.tex, group.source);
    return `${groupName(group.kind)} group (level ${level})${line === 0 ? "" : ` ${verb} line ${line}`}`;
  }

  private leavingTest(): void {
    const { depth } = this.tex.expander.conditionals;
    this.checkNesting("conditionals", depth, () => `${this.test(depth).name} entered on line ${this.test(depth).line}`);
  }

  /** Warns if what ends at `depth` began before the current file did. */
  private checkNesting(kind: keyof Nesting, depth: number, describe: () => string): void {
    if (this.level(Int.TracingNesting) <= 0 || depth === 0) return;
    let isForeign = false;
    for (let level: Level | null = this.tex.input.level; level !== null; level = level.outer) {
      const nesting = level.lexer === null ? null : this.nestingAt(level);
      if (nesting === null || nesting[kind] < depth) continue;
      nesting[kind] = depth - 1;
      // As in ε-TeX, the text of \scantokens counts as a file only while it is traced.
      isForeign ||= level.source !== null || this.level(Int.TracingScanTokens) > 0;
    }
    if (!isForeign) return;
    this.tex.transcript.line(`Warning: end of ${describe()} of a different file`);
    this.showNestingContext();
  }

  private nestingAt(level: Level): Nesting {
    if (level.nesting !== null) return level.nesting;
    const { state, expander, sources } = this.tex;
    const isInside = (place: Position): boolean => sources.sourceAt(place) === level.source;
    const nesting = { groups: state.groups.level, conditionals: expander.conditionals.depth };
    while (nesting.groups > 0 && isInside(state.groups.open[nesting.groups].source)) nesting.groups--;
    while (nesting.conditionals > 0 && isInside(expander.conditionals.at(nesting.conditionals).source)) {
      nesting.conditionals--;
    }
    level.nesting = nesting;
    return nesting;
  }
}

/** Whether ε-TeX would see one value: to it, two macros are the same only if `\let` made them so. */
function isSame(old: unknown, value: unknown): boolean {
  if (old === value) return true;
  const meaning = old as Meaning | null;
  return meaning?.macro === null && meaning.equals(value as Meaning);
}
