/**
 * Runs a pass, skipping every part of it that an earlier pass has recorded and that would go the same way again.
 *
 * A pass is a chain of legs between checkpoints. A leg holds if the job comes to it in the recorded state, apart from
 * entries of tables that the leg does not read, and if the world answers its questions as before. Its effects are then
 * replayed. At a leg that does not hold the job is restored and runs, until it meets a recorded checkpoint again.
 */
import type { Position, Source } from "../../base/diagnostics/sources.ts";
import { Ending, type Tex } from "../../engine/tex.ts";
import { assemble, type Surroundings } from "../../job/boot.ts";
import { Lazy } from "../../job/checkpoint/archive.ts";
import { type Image, Imager, NO_PATCH, patchBetween } from "../../job/checkpoint/image.ts";
import { forgetUsage, integerKey, type Patch, patchAfter, takeUsage } from "../../job/checkpoint/tables.ts";
import { proceed, startJob } from "../../job/job.ts";
import type { JobOptions } from "../../job/options.ts";
import { DATE_PARAMETERS, Int } from "../../language/state/parameters.ts";
import { Use } from "../../language/state/tables.ts";
import type { Checkpoint, History, Leg, Recording, Trace } from "./history.ts";
import { type Pace, Pacer } from "./pacer.ts";
import { readsAlike, takeReadings } from "./readings.ts";
import type { Recorder } from "./recorder.ts";
import { MOST_LEGS, thinned } from "./thinning.ts";

const MOST_WISHES = 8;

/** Where in a recording a job is, and in what its state differs from the recorded one. */
interface Place {
  readonly recording: Recording;
  readonly index: number;
  readonly patch: Patch;
}

export interface Resumable {
  readonly options: JobOptions;
  readonly snapshot: Uint8Array | null;
  readonly surroundings: Surroundings;
  readonly recorder: Recorder;
  readonly history: History;
  readonly pace: Pace;
  /** Whether loading the format takes long enough to be worth a checkpoint of its own. */
  readonly hasLargeFormat: boolean;
}

export class Resumer {
  private readonly legs: Leg[] = [];
  /** Those of the legs that have been run, and not replayed. */
  private readonly fresh = new Set<Trace>();
  private readonly earlier: readonly Recording[];
  private readonly pacer: Pacer;
  private end: Checkpoint | null = null;
  private piecesTaken = 0;
  private lastMerge: readonly [old: Patch, over: Patch, merged: Patch] = [NO_PATCH, NO_PATCH, NO_PATCH];

  constructor(private readonly pass: Resumable) {
    this.earlier = pass.history.recordings;
    const stops = this.earlier.flatMap(({ legs }) => legs.map(({ label }) => label));
    const wishes = (this.earlier.at(0)?.wishes ?? []).filter((label) => !stops.includes(label));
    const past = { labels: [...stops, ...wishes], horizon: pass.history.atlas.end };
    this.pacer = new Pacer(pass.pace, () => pass.recorder.elapsed(), past, pass.hasLargeFormat);
    this.pacer.wishes.push(...wishes);
  }

  /** Gives the job when it has ended. What was done is remembered even if it is cancelled. */
  run(): Tex {
    const { history, surroundings } = this.pass;
    try {
      return this.travel();
    } finally {
      surroundings.draft.settle();
      const { end } = this;
      const legs = thinned(this.legs, this.fresh, this.pass.pace.mostLegs ?? MOST_LEGS);
      const wishes = [...new Set(this.pacer.wishes)].slice(-MOST_WISHES);
      if (legs.length > 1) history.add({ calendar: surroundings.circumstances.calendar, legs, end, wishes });
    }
  }

  private travel(): Tex {
    let place = this.beginning();
    for (;;) {
      const stop = place === null ? null : this.follow(place);
      const from = stop && this.checkpointAt(stop);
      const [tex, imager] = this.jobAt(from);
      if (from !== null && tex.ending !== Ending.NotYet) {
        this.end = from;
        return tex;
      }
      place = this.typeset(tex, imager, stop?.recording.legs[stop.index].label ?? 0, from);
      if (place === null) return tex;
    }
  }

  /** Null if the first leg must run. */
  private beginning(): Place | null {
    const { calendar } = this.pass.surroundings.circumstances;
    for (const recording of this.earlier) {
      const changed = DATE_PARAMETERS.flatMap((slot, i) =>
        calendar[i] === recording.calendar[i] ? [] : [[integerKey(slot), calendar[i] || undefined] as const],
      );
      const next = this.replay({ recording, index: 0, patch: new Map(changed) });
      if (next !== null) return next;
    }
    return null;
  }

  /** Replays legs for as long as they hold. */
  private follow(start: Place): Place {
    let place = start;
    for (let next = this.replay(place); next !== null; next = this.replay(place)) place = next;
    return place;
  }

  /** Null, having done nothing, unless the leg holds. */
  private replay(place: Place): Place | null {
    const { recorder, surroundings } = this.pass;
    const { recording, index } = place;
    const leg = recording.legs.at(index);
    if (!leg?.trace || !this.mayHold(leg.trace)) return null;
    const patch = patchAfter(place.patch, leg.trace.usage);
    if (patch === null || !recorder.replay(leg.trace.events, leg.trace.readings)) return null;
    for (const piece of leg.trace.pieces) surroundings.draft.add(piece);
    this.piecesTaken = surroundings.draft.pieces.length;
    this.legs.push({ ...leg, from: this.checkpointAt(place) });
    return { recording, index: index + 1, patch };
  }

  /** What can be told without the state or the host. */
  private mayHold({ readings, answers }: Trace): boolean {
    const { sources, circumstances } = this.pass.surroundings;
    for (const [topic, answer] of answers) if (circumstances.answer(topic) !== answer) return false;
    for (const key of readings.bySource.keys()) {
      const source = sources.withKey(key);
      if (source !== undefined && !readsAlike(source, readings)) return false;
    }
    return true;
  }

  private checkpointAt({ recording, index, patch }: Place): Checkpoint | null {
    const old = index < recording.legs.length ? recording.legs[index].from : recording.end;
    if (old === null || patch.size === 0) return old;
    if (this.lastMerge[0] !== old.patch || this.lastMerge[1] !== patch) {
      this.lastMerge = [old.patch, patch, new Map([...old.patch, ...patch])];
    }
    return { image: old.image, patch: this.lastMerge[2] };
  }

  private jobAt(checkpoint: Checkpoint | null): [Tex, Imager] {
    const { options, surroundings, snapshot, history } = this.pass;
    const shared = { ...surroundings, names: history.names };
    const tex = checkpoint === null ? startJob(options, shared, snapshot) : assemble(options, shared);
    const imager = new Imager(tex);
    if (checkpoint !== null) imager.restore(checkpoint.image.value, checkpoint.patch);
    // What loading the format has done to the tables is not the first leg's doing.
    else forgetUsage(tex.state);
    history.names = tex.state.names;
    return [tex, imager];
  }

  /** Runs the job until it can follow a recording again, and gives that place; null if it has ended. */
  private typeset(tex: Tex, imager: Imager, firstLabel: Position, first: Checkpoint | null): Place | null {
    const { pacer, pass } = this;
    const { recorder, history } = pass;
    let [label, from] = [firstLabel, first];
    history.hasNews = true;
    // What has read the time of day will run again a minute later, so it is kept short.
    tex.input.onLine = (line): void => {
      const source = tex.input.level.source as Source;
      const isDue = pacer.wantsStop(line, source, tex.shipper.pages, tex.isSketch);
      const hasReadTime = this.legs.length > 0 && tex.state.integers.uses[Int.Time] === Use.Read;
      if (hasReadTime) pacer.regret();
      if ((isDue || hasReadTime) && tex.report.errors === 0) tex.pause();
    };
    if (first === null && pass.hasLargeFormat) tex.pause();
    pacer.begin();
    try {
      for (;;) {
        const isPaused = proceed(tex);
        const since = recorder.elapsed();
        const isWorthIt = tex.report.errors === 0 && (isPaused || (tex.ending === Ending.End && from !== null));
        const image = isWorthIt ? imager.take() : null;
        if (image !== null) {
          const trace = this.takeTrace(tex);
          if (trace !== null) this.fresh.add(trace);
          this.legs.push({ label, from, trace });
          [label, from] = [pacer.label, { image: new Lazy(image), patch: NO_PATCH }];
          if (!isPaused) this.end = from;
          const next = isPaused ? this.rejoin(label, image) : null;
          if (next !== null) {
            from = null;
            return next;
          }
        }
        if (!isPaused) return null;
        pacer.resume(since, image === null);
      }
    } finally {
      // The leg that did not come to a checkpoint still tells where the one before it ends.
      if (from !== null && this.end === null) this.legs.push({ label, from, trace: null });
    }
  }

  private takeTrace(tex: Tex): Trace | null {
    const { sources, circumstances, draft } = this.pass.surroundings;
    const pieces = draft.pieces.slice(this.piecesTaken);
    this.piecesTaken = draft.pieces.length;
    tex.shipper.pdf.fonts.forgetUses();
    const answers = new Map(Array.from(circumstances.asked, (topic) => [topic, circumstances.answer(topic)]));
    circumstances.asked.clear();
    const trace = {
      usage: takeUsage(tex.state),
      readings: takeReadings(sources),
      events: this.pass.recorder.take(),
      pieces,
    };
    // Whoever watches the pages must be shown them again.
    const isWatched = tex.settings.onShipout !== undefined && pieces.some(({ type }) => type === "page");
    return isWatched || [...answers.values()].includes(null)
      ? null
      : { ...trace, answers: answers as Trace["answers"] };
  }

  /** Replays a leg that begins in the state of `image`, if there is one that holds. */
  private rejoin(label: Position, image: Image): Place | null {
    for (const recording of this.earlier) {
      for (const [index, { from, trace, label: own }] of recording.legs.entries()) {
        if (own !== label || from === null || trace === null || !this.mayHold(trace)) continue;
        const patch = patchBetween(from.image.value, from.patch, image);
        const next = patch && this.replay({ recording, index, patch });
        if (next !== null) return next;
      }
    }
    return null;
  }
}
