/** Turns what a job does into the events of `--trace`. */
import { describeValue } from "../builders/describe.ts";
import type { Tex } from "../builders/tex.ts";
import { harmlessLine } from "../diagnostics/harmless.ts";
import type { Verdict } from "../expand/conditionals.ts";
import type { TheResult } from "../expand/expander.ts";
import type { Level } from "../expand/input.ts";
import type { Observer } from "../expand/observer.ts";
import { type Group, GroupKind, groupName, type Restorable } from "../state/groups.ts";
import { ANY_CHARACTER, type Macro, type Meaning, Quantity, Role, type Value } from "../state/meaning.ts";
import type { Toks } from "../state/parameters.ts";
import { Cat, categoryOf, Tok, type Token, type TokenList, textTokens } from "../syntax/tokens.ts";
import { Changes } from "./changes.ts";
import type { TraceChange, TraceEvent } from "./events.ts";
import { unmarked } from "./marked.ts";
import { explainTest, type TracedScanner } from "./operands.ts";
import type { TraceRequest, TraceSink } from "./sink.ts";
import { LONGEST_LIST, Speller } from "./spelling.ts";
import { Base, Mark, type Step } from "./step.ts";
import type { TracedInput, Trail } from "./trail.ts";
import { Tree } from "./tree.ts";

/** One more than is spelled, so that the speller sees when a list goes on. */
const LIMIT = LONGEST_LIST + 1;

const BRANCHES = new Map<Role, TraceEvent["branch"]>([
  [Role.Fi, "none"],
  [Role.Else, "else"],
  [Role.Or, "or"],
  [Role.OrElse, "orelse"],
]);

/** A macro that only holds characters has nothing to hide. */
function isData({ parameters, body }: Macro): boolean {
  return parameters.length === 0 && body.every((token) => token < Tok.Name);
}

export class Tracer implements Observer {
  readonly tree: Tree;
  private readonly trail: Trail;
  private readonly scan: TracedScanner;
  private readonly speller: Speller;
  private readonly changes: Changes;
  private readonly sink: TraceSink;
  /** What the main loop is carrying out, null for a character. Some commands run the loop inside themselves. */
  private readonly commands: (Step | null)[] = [];
  /** What the group that is ending has restored so far. */
  private restores: TraceChange[] = [];
  /** Groups that hidden code began. What they restore is that code's business. */
  private readonly foreignGroups = new WeakSet<Group>();
  /** Whether a file has had `\starttrace` in it. */
  private isNarrowed = false;

  /** The job must have been made with a `TracedInput` and a `TracedScanner`. */
  constructor(
    private readonly tex: Tex,
    request: TraceRequest,
  ) {
    this.sink = request.sink;
    this.trail = (tex.input as TracedInput).trail;
    this.speller = new Speller(tex, request.sink.marksCatcodes === true);
    this.changes = new Changes(tex, this.speller);
    this.tree = new Tree(tex, this.trail, this.speller, request);
    this.scan = tex.scan as TracedScanner;
    this.scan.notation = { tex, speller: this.speller };
  }

  /** `\starttrace` or `\stoptrace`. */
  turn(isOn: boolean): void {
    this.tree.isOn = isOn;
    this.isNarrowed = true;
    if (this.trail.open !== null) this.trail.open.isVoid = true;
  }

  /** An error has been reported. The step that caused it is shown, whoever wrote it. */
  failed(message: string): void {
    const step = this.trail.open;
    const event = step && (step.event ?? this.tree.show(step, step.meaning.macro === null ? "primitive" : "macro"));
    if (event) event.error ??= harmlessLine(message);
  }

  /** Writes all that is held back, also of steps that a fatal error has cut short. */
  flush(): void {
    this.endInside(null);
    this.typeset(this.trail.read.splice(0));
    this.tree.write(0);
  }

  expanding(token: Token, meaning: Meaning): void {
    const { tree } = this;
    const step = this.begin(token, meaning);
    const { role } = meaning;
    // A macro's place in the tree is known only once it has its arguments.
    if (role === Role.Macro || role > Role.Conditional || !tree.isWanted(step)) return;
    if (tree.show(step, role === Role.Undefined ? "macro" : "primitive") !== null) step.keepsText = true;
  }

  expanded(kept?: TheResult): void {
    const { trail, speller } = this;
    const step = trail.open as Step;
    const { event, meaning } = step;
    if (meaning.macro !== null && !step.isVoid) this.called(step, meaning.macro);
    trail.sync();
    const tokens = typeof kept === "number" ? textTokens(String(kept)) : kept;
    // What \edef keeps never passes through the input, yet it has a history.
    const written = tokens && (trail.positions.get(tokens) ?? trail.align(tokens));
    if (event?.kind === "primitive") {
      event.text = this.textOf(step);
      if (step.base !== Base.File) event.result = speller.list(tokens ?? trail.since(step, LIMIT));
    }
    this.end(step);
    for (const [i, token] of tokens?.entries() ?? [])
      trail.read.push(new Mark(token, written?.[i] ?? 0, step, step.id));
  }

  abandoned(): void {
    (this.trail.open as Step).isVoid = true;
  }

  executing(token: Token): void {
    const { tex, trail, tree } = this;
    const meaning = tex.state.commandOf(token);
    const category = categoryOf(tex.state.characterOf(token));
    // Characters stay in the list of what was read, until the next step finds them there.
    if (meaning.role === Role.Glyph || (meaning.role === Role.Character && category > Cat.MathShift)) {
      trail.sync();
      if (category === Cat.Space && !tex.nest.isHorizontal && trail.open === null) trail.read.pop();
      this.commands.push(null);
      return;
    }
    const step = this.begin(token, meaning);
    this.commands.push(step);
    const isIdle = meaning.role === Role.Relax || (meaning.command.name === "par" && tex.nest.isVertical);
    if (!isIdle && tree.isWanted(step)) step.keepsText = tree.show(step, "primitive") !== null;
  }

  executed(): void {
    const { trail, sink } = this;
    const step = this.commands.pop();
    if (!step) return;
    this.endInside(step);
    trail.sync();
    const { event, meaning } = step;
    if (event !== null) event.text = this.textOf(step);
    const isAssignment = meaning.role === Role.Assignment && meaning.command.name !== "setbox";
    if (sink.output && !step.isVoid && !isAssignment && meaning.role !== Role.Relax) {
      sink.output(this.speller.list(trail.taken(step.start)));
    }
    this.end(step);
  }

  prefixed(token: Token): void {
    const step = this.trail.open;
    if (step?.meaning.role === Role.Prefix) step.meaning = this.tex.state.commandOf(token);
  }

  testing(token: Token, meaning: Meaning): void {
    const { trail, tree } = this;
    let step = trail.open as Step;
    trail.sync();
    if (step.operandsStart !== 0) {
      // The next link of an \orelse chain is a step of its own.
      const { read } = trail;
      const start = read.findLastIndex((mark) => this.tex.state.meaningOf(mark.token).role === Role.OrElse);
      const link = read.splice(start);
      this.end(step);
      read.push(link[0]);
      step = this.begin(link[0].token, meaning);
      read.push(...link.slice(1));
      if (tree.isWanted(step)) step.keepsText = tree.show(step, "conditional") !== null;
    }
    step.meaning = meaning;
    step.operandsStart = trail.read.length;
    if (step.event === null) return;
    step.event.kind = "conditional";
    step.event.name = this.speller.name(token);
  }

  tested(verdict: Verdict): void {
    const { trail } = this;
    const step = trail.open as Step;
    const { event } = step;
    if (event === null) return;
    trail.sync();
    event.text = this.textOf(step);
    explainTest(this.scan, trail, step, event);
    event.value = verdict;
    event.branch = "then";
  }

  skipped({ role }: Meaning): void {
    const event = this.trail.open?.event;
    if (event?.kind === "conditional") event.branch = BRANCHES.get(role);
  }

  inserted(parameter: Toks): void {
    const { tex, trail, tree } = this;
    const tokens = tex.state.toks(parameter);
    if (tokens.length === 0) return;
    const name = this.changes.entries.parameter(Quantity.Tokens, parameter);
    const { open, waiting } = trail;
    const base = waiting.length - tokens.length;
    const cause = open?.mark ?? waiting[base - 1];
    const mark = new Mark(tex.state.names.named(name), 0, cause?.origin ?? null, trail.clock);
    // A command that is to be read again has no event, so nothing can go under it.
    const step = tree.add(mark, ANY_CHARACTER, open?.isVoid ? open.parent : tree.parentFor(mark.origin));
    step.base = base;
    const isWanted = tree.opens(step) || waiting.slice(base).some((token) => tree.isOwn(token));
    const event = isWanted ? tree.show(step, "macro") : null;
    if (event !== null) {
      Object.assign(event, { args: [], result: this.speller.list(tokens) });
      step.showsText = true;
    }
    trail.adopt(step, tokens.length);
    tree.close(step);
  }

  opened(level: Level): void {
    const { trail } = this;
    const step = trail.open;
    if (step !== null) {
      step.base = Base.File;
      trail.openers.set(level, step);
    }
    const { source } = level;
    if (this.isNarrowed || source?.origin !== "document") return;
    this.isNarrowed = /^(?:[^%\\\n]|\\.)*?\\starttrace(?![a-zA-Z])/m.test(source.text);
    if (this.isNarrowed) this.tree.isOn = false;
  }

  closed(): void {}

  overwriting(quantity: Quantity, old: Value, value: Value): void {
    const { tex, trail } = this;
    const step = trail.open;
    if (step === null || step.event === null || step.meaning.role !== Role.Assignment) return;
    trail.sync();
    const tokens = trail.taken(step.start).filter((token) => tex.state.commandOf(token).role !== Role.Prefix);
    const equals = tokens.indexOf(Tok.Equals);
    const name = unmarked(this.speller.list(tokens.slice(0, Math.max(equals, 1)))).replaceAll(" ", "");
    // If the value is in a table after all, `assigning` follows and knows better.
    const [before, after] = [old, value].map((each) => describeValue(tex, quantity, each));
    Object.assign(step.event, { kind: "assign", name, old: before, new: after, global: true });
  }

  assigning(store: Restorable, index: number, value: unknown, global: boolean): void {
    const { trail, changes } = this;
    const step = trail.open;
    if (step === null || changes.entries.isPrivate(store, index)) return;
    trail.sync();
    this.remember(step, store, index, value);
    // Before a package is read, the format withdraws names that it might want.
    if (step.event === null || step.meaning.command.name === "input") return;
    const old = store.get(index);
    const isAgain = step.store === store && step.index === index;
    const isOwnWork = step.meaning.role === Role.Assignment && step.store === null && step.event.kind !== "group";
    // What a group's beginning resets, such as \fam, is TeX's doing and not the document's.
    if (!isAgain && !isOwnWork && (old === value || step.event.value === "begin")) return;
    changes.learnAlias(store, index, trail.taken(step.start));
    const change = { kind: "assign", name: changes.name(store, index) } as const;
    const outcome = { new: changes.value(store, index, value), global };
    if (isAgain) Object.assign(step.event, outcome);
    else if (isOwnWork) {
      Object.assign(step.event, change, { old: changes.value(store, index, old) }, outcome);
      step.store = store;
      step.index = index;
    } else this.aside(step.mark, { ...change, old: changes.value(store, index, old), ...outcome });
  }

  restored(store: Restorable, index: number, previous: unknown, isRetained: boolean): void {
    const { changes } = this;
    if (isRetained || !this.trail.open?.event || this.foreignGroups.has(this.tex.state.groups.current)) return;
    const [old, value] = [previous, store.get(index)].map((each) => changes.value(store, index, each));
    if (old !== value) this.restores.push({ name: changes.name(store, index), old, new: value });
  }

  entered(group: Group): void {
    const { kind } = group;
    const { level } = this.tex.state.groups;
    const { open } = this.trail;
    if (open !== null && !this.tree.isWanted(open)) this.foreignGroups.add(group);
    if (kind !== GroupKind.Output) this.group({ value: "begin", group: groupName(kind), level });
  }

  left({ kind }: Group): void {
    const restored = this.restores.reverse();
    this.restores = [];
    this.group({ value: "end", group: groupName(kind), level: this.tex.state.groups.level + 1, restored });
  }

  private begin(token: Token, meaning: Meaning): Step {
    const { trail, tree } = this;
    const { read, open } = trail;
    trail.sync();
    const last = read.at(-1);
    const isRead = last?.token === token && !last.isSpent && read.length - 1 > (open?.start ?? -1);
    const mark = isRead ? (read.pop() as Mark) : new Mark(token, 0, null, trail.clock);
    if (open === null && read.length > 0) this.typeset(read.splice(0));
    const step = tree.add(mark, meaning, tree.parentFor(mark.origin));
    step.outer = open;
    step.keepsText = open?.keepsText ?? false;
    step.start = read.push(mark) - 1;
    trail.open = step;
    return step;
  }

  private end(step: Step): void {
    const { trail } = this;
    const { event, meaning } = step;
    if (step.isVoid && event?.error === undefined && !step.isAnnounced) step.event = null;
    else if (event !== null && event.kind !== "assign" && event.kind !== "macro" && meaning.role > Role.Character) {
      const { command } = meaning;
      const isAlias = command.describe === null && event.name.slice(1) !== command.name;
      if (isAlias && event.kind !== "group") event.meaning = `\\${command.name}`;
    }
    if (step.hiddenIn !== null && meaning.role < Role.Macro) this.gather(step, step.hiddenIn);
    trail.release(step);
    trail.open = step.outer;
    step.outer = null;
    this.tree.close(step);
    if (trail.open === null && this.tree.isSettled) this.sink.settled?.();
  }

  /** `\section` has no parameters, and leaves its title to other macros. To the user, it has read that title. */
  private gather({ start }: Step, call: Step): void {
    const { read } = this.trail;
    const gathered = call.gathered as Token[];
    for (let at = start + 1; at < read.length && gathered.length < LIMIT; at++) {
      const { token, origin, isSpent } = read[at];
      if (isSpent || (origin !== null && origin.id >= call.id) || !this.tree.isOwn(read[at])) continue;
      gathered.push(token);
      call.readsOn = true;
    }
  }

  /** Ends the steps that an error has cut short. */
  private endInside(outer: Step | null): void {
    for (let step = this.trail.open; step !== null && step !== outer; step = this.trail.open) {
      if (step.event !== null) step.event.text ??= this.textOf(step);
      this.end(step);
    }
  }

  private called(step: Step, macro: Macro): void {
    const { tex, trail, tree, speller } = this;
    const args = tex.expander.macros.arguments(macro);
    step.base = tex.input.top - tex.expander.macros.replacementSize(macro.body);
    trail.readDownTo(step.base);
    tree.foldLoop(step);
    const opens = tree.opens(step);
    const event = step.event ?? (opens || tree.isWanted(step) ? tree.show(step, "macro") : null);
    if (step.hiddenIn !== null) this.gather(step, step.hiddenIn);
    else if (event !== null && !opens && !isData(macro)) step.gathered = trail.taken(step.start);
    trail.replaced(step, macro.body, args);
    if (event === null) return;
    step.showsText = opens;
    if (macro.parameters.length > 0) event.parameters = speller.list(macro.parameters);
    event.args = args.map((argument) => speller.list(argument));
    if (step.gathered === null) event.result = speller.list(trail.since(step, LIMIT));
    else event.closed = true;
    const place = tree.definitions.get(macro)?.place ?? 0;
    if (place !== 0) event.defined = tree.locate(place).place;
  }

  /** Notes where the tokens were written that an assignment stores. */
  private remember(step: Step, store: Restorable, index: number, value: unknown): void {
    const { trail, tree } = this;
    const { state } = this.tex;
    const macro = store === state.meanings ? (value as Meaning).macro : null;
    const tokens = store === state.tokenLists ? (value as TokenList) : macro?.body;
    if (tokens === undefined || step.meaning.command.name.endsWith("let")) return;
    if (tokens.length > 0 && !trail.positions.has(tokens)) trail.positions.set(tokens, trail.align(tokens));
    if (macro === null) return;
    const name = trail.read.slice(step.start, step.start + 16).find(({ token }) => token === Tok.Name + index);
    const own = [step.mark, name].find((mark) => mark !== undefined && tree.isOwn(mark));
    tree.definitions.set(macro, { place: (own ?? step.mark).written, isOwn: own !== undefined });
  }

  private textOf(step: Step): string {
    return this.speller.text(this.trail.asWritten(step, LIMIT));
  }

  /** The first group that a command begins or ends is that command's event; any other is one of its own. */
  private group(fields: Partial<TraceEvent>): void {
    const { trail, tree } = this;
    const step = trail.open;
    if (step?.event?.kind === "primitive") {
      step.event.kind = "group";
      Object.assign(step.event, fields);
      return;
    }
    trail.sync();
    const mark = step?.mark ?? trail.read.at(-1);
    if (mark === undefined || (step === null ? !tree.isOwn(mark) : step.event === null)) return;
    if (step === null) this.typeset(trail.read.splice(0));
    this.aside(mark, { kind: "group", name: this.speller.name(mark.token), ...fields });
  }

  /** Shows something that happens in passing, and is no step of its own. */
  private aside(mark: Mark, fields: Partial<TraceEvent> & Pick<TraceEvent, "kind" | "name">): void {
    const { tree } = this;
    const step = tree.add(mark, ANY_CHARACTER, tree.parentFor(mark.origin));
    Object.assign(tree.show(step, fields.kind, fields.name) ?? {}, fields);
    tree.close(step);
  }

  /** Shows the characters that macros have typeset: a stray space among them is the commonest of faults. */
  private typeset(marks: readonly Mark[]): void {
    const characters = marks.filter(({ token }) => categoryOf(token) > Cat.AlignTab);
    const spell = (some: readonly Mark[]): string => this.speller.list(some.map(({ token }) => token));
    this.sink.output?.(spell(characters));
    for (let start = 0, end = 1; start < characters.length; start = end++) {
      const first = characters[start];
      while (characters[end]?.origin === first.origin) end++;
      if (!this.tree.parentFor(first.origin)?.showsText) continue;
      this.aside(first, { kind: "primitive", name: "\\char", typeset: spell(characters.slice(start, end)) });
    }
  }
}
