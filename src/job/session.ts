/** A job that is given its text piece by piece, for `lltex expand` and `lltex repl`. It makes no pages. */

import type { Diagnostic } from "../base/diagnostics/diagnostic.ts";
import type { Host } from "../base/host/host.ts";
import { Mode, type OpenList } from "../engine/lists/nest.ts";
import { mainLoop } from "../engine/main-loop.ts";
import { Ending, type Tex } from "../engine/tex.ts";
import { Tracing } from "../engine/trace/tracing.ts";
import { commandMeaning, type Meaning, makeCommand, Role } from "../language/state/meaning.ts";
import { Toks } from "../language/state/parameters.ts";
import { Lexer } from "../language/syntax/lexer.ts";
import { Private } from "../language/syntax/names.ts";
import { Cat, type Token } from "../language/syntax/tokens.ts";
import type { Box, Node } from "../layout/nodes/nodes.ts";
import { boot, surroundingsOf } from "./boot.ts";
import { chooseFormat } from "./choose-format.ts";
import { guarded } from "./job.ts";
import type { JobOptions } from "./options.ts";

/** What a piece has made. */
export interface Yield {
  /** False if a fatal error has left the session of no further use. */
  readonly isAlive: boolean;
  /** What was added to the current list. */
  readonly nodes: readonly Node[];
  /** The box registers that were set. */
  readonly boxes: readonly (readonly [register: number, box: Box])[];
}

/** A command that reads on and on, such as `\csname`, is given the end this often before it is stopped. */
const MOST_ENDS = 3;

export class Session {
  readonly tex: Tex;
  /** Follows each piece, and stops the main loop. */
  private readonly end: Token;
  private ends = 0;
  private readonly seen = new WeakMap<OpenList, number>();

  /** `options.source` is not read; it only helps to choose the format. */
  constructor(options: JobOptions, host: Host, onDiagnostic: (diagnostic: Diagnostic) => void) {
    const tex = boot(options, surroundingsOf(options, host, onDiagnostic), chooseFormat(options, host));
    const { state, input } = tex;
    this.tex = tex;
    this.end = state.names.private(Private.EndOfInput, "endofinput");
    const stop = (): void => {
      tex.ending = Ending.End;
      this.stopTracing();
    };
    state.define(this.end, commandMeaning(makeCommand("endofinput", Role.Command, { action: stop })), true);
    input.events = {
      ...input.events,
      exhausted: () => {
        if (++this.ends > MOST_ENDS) throw tex.report.fatal("no-end", "the text has ended, but something reads on");
        input.back(this.end);
      },
    };
    // A file of definitions may be a whole document.
    const meaningOf = (name: string): Meaning => state.meaningOf(state.names.named(name));
    if (meaningOf("end").macro === null) {
      for (const name of ["end", "bye"]) state.define(state.names.named(name), meaningOf("endinput"), true);
    }
    tex.nest.push(Mode.InternalVertical, 0);
    this.read(false, () => input.pushParameter(Toks.EveryJob));
  }

  /** Reads a file, as `\input` does. */
  load(name: string): Yield {
    return this.read(false, () => this.tex.files.input(name));
  }

  /** Reads text. The end of its last line does not count as a space. */
  run(name: string, text: string, isTraced: boolean): Yield {
    const { sources, state, input } = this.tex;
    return this.read(isTraced, () => {
      const hasComments = state.catcodes.get(37) === Cat.Comment && !text.endsWith("\\");
      const source = sources.add(name, `${name}${sources.sources.length}`, "document", text);
      const lexer = Lexer.of(state, source);
      if (hasComments) lexer.text += "%";
      lexer.listener = this.tex.repertoire;
      input.pushText(lexer, source);
    });
  }

  /** For the rest of the current piece. */
  stopTracing(): void {
    this.tex.part(Tracing).tracer?.turn(false);
  }

  /** Ends the trace. */
  close(): void {
    this.tex.part(Tracing).finish();
  }

  private read(isTraced: boolean, open: () => void): Yield {
    const { tex } = this;
    const { tracer } = tex.part(Tracing);
    const before = [...tex.state.boxes.values];
    let isAlive = false;
    tex.ending = Ending.NotYet;
    tex.circumstances.startedAt = tex.host.elapsed();
    tex.input.endsAfterLine = false;
    this.ends = 0;
    guarded(tex, () => {
      tracer?.turn(isTraced);
      open();
      mainLoop(tex);
      isAlive = true;
    });
    guarded(tex, () => tracer?.flush());
    tex.transcript.endLine();
    const list = tex.nest.current;
    const nodes = list.nodes.slice(this.seen.get(list) ?? 0);
    this.seen.set(list, list.nodes.length);
    const boxes = tex.state.boxes.values.flatMap((box, i) =>
      box === null || box === before[i] ? [] : [[i, box] as const],
    );
    return { isAlive, nodes, boxes };
  }
}
