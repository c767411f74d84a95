/** The rerun loop: passes over a document, and the steps between them, until nothing that was read has changed. */

import { Problem } from "../base/diagnostics/diagnostic.ts";
import type { Host } from "../base/host/host.ts";
import { wantsXeTeX } from "../formats/latex/engines.ts";
import { chooseFormat } from "../job/choose-format.ts";
import { type Conclusion, placeless } from "../job/job.ts";
import type { JobResult } from "../job/options.ts";
import { changedFiles } from "./changes.ts";
import { DocumentHost } from "./document-host.ts";
import { complainsOfInput, InputRepair } from "./input-repair.ts";
import { reviewed } from "./latex-report.ts";
import { Leftovers } from "./leftovers.ts";
import { withOneMintedError } from "./minted.ts";
import type { BuildOptions } from "./options.ts";
import { type MadeFile, type Pass, type PassRecord, type PassStart, runPass, type Saying } from "./pass.ts";
import { History } from "./resume/history.ts";
import { Steps } from "./steps/steps.ts";
import { Voice } from "./voice.ts";

/** References settle in two or three passes, but they can depend on themselves and never do. */
const MOST_PASSES = 5;
/** The count begins again when a step has made a file, or stale files are set aside, but not after so many passes. */
const MOST_PASSES_IN_ALL = 20;

/** Builds a document. Its files and its PDF go to `host` at the end. */
export function build(options: BuildOptions, host: Host): JobResult {
  const voice = new Voice(host, options.onDiagnostic);
  const { diagnostics } = voice;
  try {
    return { ...new Build(options, host, voice).run(), diagnostics };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    voice.say(placeless("error", error));
    return { ok: false, pages: 0, wrotePdf: false, diagnostics };
  }
}

class Build {
  private readonly space: DocumentHost;
  private readonly leftovers: Leftovers;
  private readonly steps: Steps;
  /** Whether a pass's sayings wait until it proves to be the last. Otherwise they are heard as they come. */
  private readonly holdsBack: boolean;
  private start: PassStart;
  private passes = 0;
  /** How many passes in a row have changed what they read. */
  private streak = 0;
  /** The files that the latest pass was given. */
  private before: ReadonlyMap<string, MadeFile> = new Map();
  /** The diagnostics of a LaTeX pass that is heard as it runs, which wait for their review. */
  private readonly held: Saying[] = [];
  /** True of a LaTeX document without an `.aux` file, until a pass has left one. */
  private maySketch = false;
  private unsettled: Problem | undefined;

  constructor(
    private options: BuildOptions,
    host: Host,
    private readonly voice: Voice,
  ) {
    this.space = new DocumentHost(host);
    this.leftovers = new Leftovers(this.space, options);
    this.steps = new Steps(this.space, options);
    const mayMakeFonts = options.programs?.allowed.includes("metafont") === true;
    this.holdsBack = options.isLatex === true || options.isFresh === true || mayMakeFonts;
    this.start = { snapshot: chooseFormat(options, host) };
    // All passes see the same time, so one that begins in a new minute need not redo what has read the clock.
    this.options = { now: new Date(), ...options, history: options.history ?? new History() };
  }

  run(): Conclusion {
    const { options, space, voice, steps } = this;
    if (options.isLatex) {
      steps.anticipate();
      const isFirst = options.isFresh || space.find(`${options.jobName}.aux`, "source") === undefined;
      this.maySketch = isFirst && !options.plugins?.length;
    }
    let pass = this.settle();
    // A trace is too long to hold back, so the last pass runs once more for it.
    if (this.holdsBack && (options.trace || options.onProfile)) pass = this.repeat();
    else if (this.holdsBack) voice.beginPass();
    // A fault in a database comes before the errors that it causes in the document.
    const earlier = [...(space.repair?.diagnostics ?? []), ...steps.diagnostics];
    const said = [
      ...earlier.map((diagnostic): Saying => ({ to: "diagnostics", diagnostic, isGuess: false })),
      ...withOneMintedError([...pass.record.said, ...this.held]),
    ];
    for (const saying of options.isLatex ? reviewed(said, pass.record, space, this.options) : said) voice.hear(saying);
    if (pass.record.carried === null || this.unsettled) voice.release();
    for (const diagnostic of this.leftovers.diagnostics) voice.say(diagnostic);
    if (this.unsettled) voice.say(placeless("warning", this.unsettled));
    for (const [path, file] of space.made) if (!steps.standIns.has(path)) this.attempt(() => space.publish(file));
    steps.save();
    return pass.finish(voice.hear, () =>
      voice.diagnostics.some(({ severity }) => severity === "error" || options.strict),
    );
  }

  /** Gives the last pass. */
  private settle(): Pass {
    for (;;) {
      this.before = new Map(this.space.made);
      const pass = this.pass(!this.holdsBack);
      if (this.isLast(pass.record)) return pass;
      this.start = { ...this.start, carried: pass.record.carried ?? this.start.carried };
    }
  }

  /** Takes over what a pass has written, runs the steps that follow it, and says whether that is all. */
  private isLast(record: PassRecord): boolean {
    const { options, space, leftovers, steps } = this;
    const mayRestart = this.passes < MOST_PASSES_IN_ALL;
    const restart = (nextMaySketch = false): boolean => {
      this.maySketch = nextMaySketch;
      this.streak = 0;
      return false;
    };
    const { maySketch } = this;
    this.maySketch = false;
    if (record.isSketch && !record.isComplete) return hasErrors(record) || restart();
    if (this.holdsBack && mayRestart) {
      if (this.changeEngine(record) || this.repairInput(record)) return restart(maySketch);
      // A figure or font that is yet to be made is an error to the pass that wants it.
      if (record.errors > 0 && steps.supply(record)) return restart();
      if (leftovers.disown(record)) return restart(maySketch && options.isFresh);
    }
    for (const [path, file] of record.written) space.made.set(path, file);
    if (record.errors > 0 && !(options.keepGoing && record.isComplete)) return true;
    const hasNewProducts = steps.follow(record);
    const changed = changedFiles(record, this.before, space, options);
    if (changed.length === 0 && record.carried === null && !record.isSketch)
      return leftovers.restore(record) ? restart() : true;
    if (hasNewProducts && mayRestart && hasMissedBibliography(record, space)) {
      // Without this pass's files, the next is the same up to the bibliography and costs little. It numbers the
      // citations, so that the one after it has them along with the labels, and can be the last.
      for (const path of record.written.keys()) space.made.delete(path);
      return restart(maySketch);
    }
    if (record.isSketch || (hasNewProducts && mayRestart)) return restart();
    if (++this.streak < MOST_PASSES) return false;
    this.unsettled = unsettled(changed);
    return true;
  }

  /** Says whether the document is to be set by XeLaTeX from now on. */
  private changeEngine({ said, errors, read, written }: PassRecord): boolean {
    const { turnToXeTeX, ...options } = this.options;
    if (!turnToXeTeX || errors === 0) return false;
    const faults = said.flatMap((each) =>
      each.to === "diagnostics" && each.diagnostic.severity === "error" ? each.diagnostic : [],
    );
    const printed = said.map((each) => (each.to === "terminal" ? each.text : "")).join("");
    if (!wantsXeTeX(faults, printed, read)) return false;
    this.options = options;
    this.start = { snapshot: turnToXeTeX(new Set([...read, ...written.keys()])) };
    return true;
  }

  /** Says whether the input is to be read in another way from now on. */
  private repairInput(record: PassRecord): boolean {
    const { options, space } = this;
    if (!options.isLatex || space.repair || !complainsOfInput(record)) return false;
    const { name, bytes } = options.source;
    space.repair = new InputRepair(options.encoding);
    this.options = { ...options, source: { name, bytes: space.repair.of(name, bytes) } };
    return true;
  }

  /** Only the first pass that is heard is traced: a trace cannot wait to learn which is the last. */
  private pass(isHeard: boolean): Pass {
    const { options, voice } = this;
    this.passes++;
    options.onPass?.(this.passes);
    const isObserved = isHeard && (this.holdsBack || this.passes === 1);
    if (isHeard) voice.beginPass();
    const hear = (saying: Saying): unknown =>
      options.isLatex && saying.to === "diagnostics" ? this.held.push(saying) : voice.hear(saying);
    const passOptions = isObserved ? options : { ...options, trace: undefined, onProfile: undefined };
    return runPass({ ...passOptions, maySketch: this.maySketch }, this.space, this.start, isHeard ? hear : undefined);
  }

  /** Runs the last pass again, aloud, on the files that it had. */
  private repeat(): Pass {
    const { made } = this.space;
    const after = new Map(made);
    made.clear();
    for (const [path, file] of this.before) made.set(path, file);
    const pass = this.pass(true);
    for (const [path, file] of after) made.set(path, file);
    return pass;
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.voice.say(placeless("error", error));
    }
  }
}

function hasErrors({ said }: PassRecord): boolean {
  return said.some((saying) => saying.to === "diagnostics" && saying.diagnostic.severity === "error");
}

/** Whether a pass that had no `.aux` file has lacked a bibliography that BibTeX has now made. */
function hasMissedBibliography({ lookups, written }: PassRecord, space: DocumentHost): boolean {
  const missed = [...lookups].flatMap(([path, { file }]) => (file === undefined && space.made.has(path) ? [path] : []));
  const isForBiblatex = [...written.keys()].some((path) => path.endsWith(".run.xml"));
  return !isForBiblatex && [".aux", ".bbl"].every((ending) => missed.some((path) => path.endsWith(ending)));
}

function unsettled(files: readonly string[]): Problem {
  return new Problem(
    "unsettled",
    files.length > 0
      ? `${files.join(", ")} still changed after ${MOST_PASSES} runs, so references may be wrong`
      : `references still change after ${MOST_PASSES} passes, so some may be wrong`,
  );
}
