/** Runs one pass, and keeps all that it takes from the world and gives to it as data. */
import { SourceMap } from "../base/diagnostics/sources.ts";
import type { Host } from "../base/host/host.ts";
import type { Tex } from "../engine/tex.ts";
import { type Surroundings, surroundingsOf } from "../job/boot.ts";
import { type Conclusion, type OpenPass, openPass, proceed, startJob } from "../job/job.ts";
import { snapshotIdentity } from "../job/snapshot.ts";
import type { BuildOptions } from "./options.ts";
import { runDrill } from "./resume/drill.ts";
import { History } from "./resume/history.ts";
import type { Saying } from "./resume/journal.ts";
import { FRUGAL } from "./resume/pacer.ts";
import { type Lookup, Recorder } from "./resume/recorder.ts";
import { Resumer } from "./resume/resumer.ts";

export type { Lookup, Saying };

/** What a pass starts from, besides its options and its host. */
export interface PassStart {
  /** The format, or null for none. */
  readonly snapshot: Uint8Array | null;
  /** What the pass before has left for this one. */
  readonly carried?: ReadonlyMap<string, string> | undefined;
}

export interface MadeFile {
  /** As the document spelt it. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What a pass has done. Files are keyed by the path of `placeOf` their name. */
export interface PassRecord extends Pick<OpenPass, "errors" | "isComplete" | "carried"> {
  /** In order; empty if a listener has heard it as it came. */
  readonly said: readonly Saying[];
  readonly lookups: ReadonlyMap<string, Lookup>;
  /** The paths of the files that were read, and not merely found or measured. */
  readonly read: ReadonlySet<string>;
  readonly written: ReadonlyMap<string, MadeFile>;
  /** The commands of `\write18`. */
  readonly requests: readonly string[];
  /** Whether it has become a sketch, of which only the files are of use. */
  readonly isSketch: boolean;
}

export interface Pass {
  readonly record: PassRecord;
  /** Writes the PDF: for the last pass only. `hear` gets what is said meanwhile. */
  finish(hear: (saying: Saying) => void, hasFailed: () => boolean): Conclusion;
}

/** Nothing but the pending PDF is written to `host`, and nothing is printed there. */
export function runPass(
  options: BuildOptions,
  host: Host,
  start: PassStart,
  listener?: (saying: Saying) => void,
): Pass {
  const { snapshot } = start;
  // A trace must see every step, and what plugins do cannot be recorded.
  const isObserved = options.trace !== undefined || options.onProfile !== undefined || !!options.plugins?.length;
  const resumable = isObserved || options.isDrill ? undefined : options.history;
  const history = resumable ?? new History();
  history.prepare(signatureOf(options, host, snapshot));
  const said: Saying[] = [];
  const recorder = new Recorder(host, history, options.source.bytes, listener ?? ((saying) => said.push(saying)));
  if (!recorder.hasSameFonts()) history.forget();
  recorder.sources = new SourceMap(history.atlas);
  const hear: Surroundings["hear"] = (diagnostic, isGuess) => recorder.say({ to: "diagnostics", diagnostic, isGuess });
  const surroundings: Surroundings = {
    ...surroundingsOf(options, recorder, hear, start.carried, recorder.sources),
    onOpen: (opening, source, isNew) => recorder.opened(opening, source, isNew),
  };

  let tex: Tex;
  if (resumable) {
    recorder.journal = [];
    const pace = options.pace ?? FRUGAL;
    const hasLargeFormat = options.isLatex === true;
    tex = new Resumer({ options, snapshot, surroundings, recorder, history, pace, hasLargeFormat }).run();
    recorder.journal = null;
  } else if (options.isDrill && !isObserved) tex = runDrill(options, surroundings, snapshot);
  else {
    tex = startJob(options, surroundings, snapshot);
    proceed(tex);
  }

  const { errors, isComplete, carried, finish } = openPass(tex, options);
  const { lookups, pathsRead: read, requests } = recorder;
  const written = new Map([...recorder.own].map(([path, { name, list }]) => [path, { name, bytes: list.bytes }]));
  return {
    record: { errors, isComplete, carried, said, lookups, read, written, requests, isSketch: tex.isSketch },
    finish: (lastListener, hasFailed) => {
      recorder.hear = lastListener;
      return finish(hasFailed);
    },
  };
}

/** The options that a pass is told of, and cannot be seen to ask for. Any that is not named here counts. */
function signatureOf(options: BuildOptions, host: Host, snapshot: Uint8Array | null): string {
  const {
    source,
    format,
    history,
    pace,
    data,
    now,
    sourceDate,
    timeout,
    strict,
    programs,
    onShipout,
    maySketch,
    ...rest
  } = options;
  return JSON.stringify([snapshot && snapshotIdentity(snapshot), source.name, !!host.log, !!onShipout, rest]);
}
