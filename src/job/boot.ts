/** Puts a job together, from nothing or from a snapshot, up to the point where it can read its first token. */

import { type Diagnostic, Problem } from "../base/diagnostics/diagnostic.ts";
import { DEFAULT_LIMITS, outOfMemory } from "../base/diagnostics/limits.ts";
import { SourceMap } from "../base/diagnostics/sources.ts";
import type { Host } from "../base/host/host.ts";
import { Circumstances } from "../engine/io/circumstances.ts";
import { endCell } from "../engine/lists/alignment.ts";
import { mainLoop } from "../engine/main-loop.ts";
import { Tex, type World } from "../engine/tex.ts";
import { INSTRUMENTS, TRACED_LIMITS, Tracing } from "../engine/trace/tracing.ts";
import { endLatexDocument, runsLatex, startLatex } from "../formats/latex/document.ts";
import { Interpreter } from "../formats/latex/errors/interpreter.ts";
import type { InputEvents } from "../language/expand/input.ts";
import { recoverFromRunaway } from "../language/expand/runaway.ts";
import { commandMeaning } from "../language/state/meaning.ts";
import { DATE_PARAMETERS, Dimen, Int } from "../language/state/parameters.ts";
import { NameTable } from "../language/syntax/names.ts";
import { Frozen, type Token } from "../language/syntax/tokens.ts";
import { Languages } from "../layout/hyphenation/languages.ts";
import { PdfDraft } from "../output/pdf/draft.ts";
import { END_TEMPLATE } from "../primitives/tex/typesetting/alignments.ts";
import { withAdvice } from "./advice.ts";
import { startEdition } from "./edition.ts";
import type { JobOptions } from "./options.ts";
import { PRIMITIVES } from "./primitives.ts";
import { codeTables, SnapshotReader } from "./snapshot.ts";
import { becomeXeTeX, offerUnicodeMath } from "./xetex.ts";

const DEFAULT_TIMEOUT = 120;

const INITIAL_INTEGERS = [
  [Int.Mag, 1000],
  [Int.Tolerance, 10000],
  [Int.HangAfter, 1],
  [Int.MaxDeadCycles, 25],
  [Int.EscapeChar, 92],
  [Int.EndLineChar, 13],
  [Int.ColonDivision, 1],
  [Int.PdfMajorVersion, 1],
  [Int.PdfMinorVersion, 5],
  [Int.PdfCompressLevel, 9],
  [Int.PdfObjCompressLevel, 2],
  [Int.PdfGenToUnicode, 1],
];

/** A4, an origin one inch from its corner, and a pixel of one big point. */
const INITIAL_DIMENSIONS = [
  [Dimen.PageWidth, 39158276],
  [Dimen.PageHeight, 55380996],
  [Dimen.HOrigin, 4736286],
  [Dimen.VOrigin, 4736286],
  [Dimen.Pixel, 65782],
];

const FROZEN_PRIMITIVES: readonly (readonly [Token, string])[] = [
  [Frozen.Relax, "relax"],
  [Frozen.Fi, "fi"],
  [Frozen.EndGroup, "endgroup"],
  [Frozen.Right, "right"],
  [Frozen.Cr, "cr"],
  [Frozen.EndWrite, "relax"],
  [Frozen.End, "end"],
  [Frozen.Abort, "relax"],
];

/** A job's world, and who hears of its faults. `isGuess` marks what was found after it had relied on a guess. */
export interface Surroundings extends World {
  readonly hear: (diagnostic: Diagnostic, isGuess: boolean) => void;
  /** A table to use in place of the format's, from which it has grown. */
  readonly names?: NameTable | undefined;
}

/** `carried` is what the pass before has left for this one. */
export function surroundingsOf(
  options: JobOptions,
  host: Host,
  hear: Surroundings["hear"],
  carried?: ReadonlyMap<string, string>,
  sources = new SourceMap(),
): Surroundings {
  return { host, hear, sources, draft: new PdfDraft(host), circumstances: new Circumstances(host, options, carried) };
}

/** A job with all its parts and nothing in them: for `boot`, or to be restored from a checkpoint. */
export function assemble(options: JobOptions, surroundings: Surroundings, languages = new Languages()): Tex {
  const tex: Tex = new Tex({
    ...surroundings,
    settings: options,
    limits: { ...DEFAULT_LIMITS, ...(options.trace && TRACED_LIMITS), ...options.limits },
    primitives: PRIMITIVES,
    names: surroundings.names ?? new NameTable(),
    languages,
    instruments: options.instruments ?? (options.trace && INSTRUMENTS),
    onDiagnostic: (diagnostic) => {
      surroundings.hear(diagnostic, tex.guesser !== null || tex.repertoire.hasGuessed);
      tex.part(Tracing).diagnosed(diagnostic);
    },
    mainLoop,
  });
  tex.input.events = inputEvents(tex, options);
  tex.report.keepsGoing = options.keepGoing === true;
  tex.report.revise = (diagnostic, ...places) =>
    tex.kept.isLatex ? tex.part(Interpreter).revise(diagnostic, ...places) : withAdvice(tex, diagnostic);
  tex.transcript.screen = (text) => !tex.kept.isLatex || tex.part(Interpreter).admits(text);
  return tex;
}

export function boot(options: JobOptions, surroundings: Surroundings, snapshot: Uint8Array | null): Tex {
  const reader =
    snapshot === null ? null : new SnapshotReader(snapshot, snapshot === options.format && !options.isFormatSound);
  const names = reader?.names(surroundings.names) ?? surroundings.names;
  const tex = assemble(options, { ...surroundings, names }, reader?.languages());
  if (reader === null) startFresh(tex);
  else reader.restore(tex);
  if (options.engine === "xetex" && !tex.kept.isXeTeX) becomeXeTeX(tex, reader === null);
  if (reader !== null && runsLatex(tex)) startLatex(tex, PRIMITIVES.values());
  else if (reader !== null) offerUnicodeMath(tex);
  startEdition(tex, options.edition, snapshot === options.format);
  for (const [at, value] of tex.circumstances.calendar.entries())
    tex.state.integers.set(DATE_PARAMETERS[at], value, true);
  tex.part(Tracing).start(options);
  return tex;
}

function startFresh({ state }: Tex): void {
  const give = (token: Token, name: string): void => {
    const primitive = PRIMITIVES.get(name);
    if (primitive?.command.isLater === false)
      state.define(token, commandMeaning(primitive.command, primitive.value), true);
  };
  for (const { name, origin } of PRIMITIVES.values()) if (origin !== "xetex") give(state.names.named(name), name);
  for (const [token, name] of FROZEN_PRIMITIVES) give(token, name);
  state.define(Frozen.EndTemplate, commandMeaning(END_TEMPLATE), true);
  for (const table of [state.catcodes, ...codeTables(state)]) table.reset();
  for (const [slot, value] of INITIAL_INTEGERS) state.integers.set(slot, value, true);
  for (const [slot, value] of INITIAL_DIMENSIONS) state.dimensions.set(slot, value, true);
}

function inputEvents(tex: Tex, { timeout = DEFAULT_TIMEOUT, onPoll }: JobOptions): InputEvents {
  const { input, state, host } = tex;
  return {
    runaway: (token) => tex.classic?.runaway(token) ?? recoverFromRunaway(tex.expander, token),
    cellEnd: (token) => endCell(tex, token),
    exhausted: () => {
      const bye = state.names.named("bye");
      const endings = ++tex.endings;
      if (endings > 3) throw tex.report.fatal("no-end", "the file has ended, but something keeps reading on");
      if (endings === 1 && tex.kept.isLatex) endLatexDocument(tex);
      else input.back(endings === 1 && state.meaningOf(bye).macro !== null ? bye : Frozen.End);
    },
    poll: () => {
      onPoll?.();
      tex.checkSize(tex.nest.current.size + tex.run.length + tex.output.pages.list.length);
      if (host.isShortOfMemory?.()) throw outOfMemory();
      if (timeout <= 0 || host.elapsed() - tex.circumstances.startedAt <= timeout * 1000) return;
      throw new Problem(
        "timeout",
        `the job has run for more than ${timeout} seconds, and is here now`,
        "most often a loop never ends",
        "if the document needs more time, give it with --timeout SECONDS (0 for no limit)",
      );
    },
  };
}
