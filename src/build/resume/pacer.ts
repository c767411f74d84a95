import type { Position, Source } from "../../base/diagnostics/sources.ts";
import { isAuxiliary } from "../../base/host/names.ts";

/** How closely checkpoints follow one another. Where they fall changes only how much a later run can skip. */
export interface Pace {
  /** The least time between two, in milliseconds. With 0 there is one after every line. */
  readonly interval: number;
  /** A checkpoint is followed by at least this many times as long a stretch of work as it took. */
  readonly thrift: number;
  /** What starting a history costs, in milliseconds. A short job is better off without, unless its format is large. */
  readonly firstCost?: number;
  /** How many are kept, if not the usual number. */
  readonly mostLegs?: number;
}

/** For a document that is being edited in a process that stays. */
export const EAGER: Pace = { interval: 10, thrift: 5 };
/** For one build in a process of its own, which must also write its checkpoints to the cache. */
export const FRUGAL: Pace = { interval: 40, thrift: 25, firstCost: 60 };

/** The next edit is probably near the last, so this many pages after one are each followed by a checkpoint. */
const PAGES_NEAR_EDIT = 2;

/** Of what starting a history costs, the part that the first checkpoint of every run does too. */
const SHARE_OF_IMAGE = 1 / 10;
const LINES_PER_LOOK = 4;
/** How much of a line is searched for a command. */
const LINE_START = 120;
/** Each `\input` gets its two checkpoints, for as long as the pass has taken this many times as long as all of them. */
const LEAST_THRIFT = 6;

/** What a pacer is told of earlier runs. */
export interface Past {
  /** The lines that they stopped after, or would have liked to. */
  readonly labels: readonly Position[];
  /** Positions from here on belong to lines that they did not have. */
  readonly horizon: Position;
}

/**
 * Decides after which lines a job stops for a checkpoint. The useful places are the document's own lines, where edits
 * happen, and among those the first of a page: little is pending there, so that is where an edit's effect ends.
 */
export class Pacer {
  /** The line that was loaded last. */
  label: Position = 0;
  /** Lines at which a stop was seen too late to be useful. */
  readonly wishes: Position[] = [];
  /** How often each line is still to be met that calls for a stop. Only where runs stop alike can they be compared. */
  private readonly appointments = new Map<Position, number>();
  private readonly areOwn = new Map<Source, boolean>();
  private source: Source | null = null;
  private isOwn = false;
  /** The two lines before that one. */
  private previous: Position = 0;
  private earlier: Position = 0;
  private last: number;
  private readonly started: number;
  /** How long all stops have taken. */
  private spent = 0;
  /** The least that a checkpoint has lately taken. The first ones are slow, as their code is not optimised yet. */
  private cost: number;
  private pages = 0;
  private nearEditUntil = 0;
  private isAtInput = false;
  private unclocked = 0;

  constructor(
    private readonly pace: Pace,
    private readonly clock: () => number,
    private readonly past: Past,
    private readonly isLatex: boolean,
  ) {
    const { firstCost = 0 } = pace;
    this.cost = past.labels.length > 0 ? firstCost * SHARE_OF_IMAGE : isLatex ? 0 : firstCost;
    this.started = this.last = clock();
    for (const label of past.labels) this.appointments.set(label, (this.appointments.get(label) ?? 0) + 1);
  }

  /** Whether to stop as soon as possible, now that this line has been loaded and so many pages are out. */
  wantsStop(line: Position, source: Source, pages: number, isSketch: boolean): boolean {
    const isFirst = source !== this.source && !this.areOwn.has(source);
    if (source !== this.source) this.isOwn = this.areOwn.get(source) ?? this.meet(source);
    this.source = source;
    const { isOwn } = this;
    const isNewPage = pages > this.pages;
    this.earlier = this.previous;
    this.previous = this.label;
    this.label = line;
    this.pages = pages;
    // All that is done with a sketch's recording is to give it the bibliography.
    if (isSketch && this.pace.interval > 0) return isOwn && /\\bibliography\s*\{/.test(textOf(source, line));
    if (isOwn && line >= this.past.horizon && source.stretches.length > 1) this.nearEditUntil = pages + PAGES_NEAR_EDIT;
    const left = this.appointments.size > 0 ? this.appointments.get(line) : 0;
    if (left) this.appointments.set(line, left - 1);
    if (left || this.pace.interval === 0 || (isNewPage && pages <= this.nearEditUntil)) return true;
    if (!isOwn && !isNewPage) return false;
    if (isOwn && isFirst && this.isAtInput) return true;
    const isInput = isOwn && this.isLatex && readsFile(source, line);
    // Lines are too many to look at the clock for each.
    if (pages > 0 && !isNewPage && !isInput && ++this.unclocked % LINES_PER_LOOK !== 0) {
      this.isAtInput = false;
      return false;
    }
    // A preamble has few lines, and every later pass starts after it.
    const weight = pages === 0 ? 1 / 4 : isNewPage ? 1 : 3;
    const now = this.clock();
    const isDue =
      now - this.last >= Math.max(this.pace.interval, weight * this.pace.thrift * this.cost) ||
      (isInput && now - this.started >= LEAST_THRIFT * this.spent);
    this.isAtInput = isInput && isDue;
    return isDue;
  }

  /** The line before the last one has read something that soon changes, so later runs should stop just before that. */
  regret(): void {
    if (this.earlier !== 0) this.wishes.push(this.earlier);
  }

  /** A job has been started or restored. */
  begin(): void {
    this.last = this.clock();
  }

  /** The job goes on, after a stop that began at `since`. */
  resume(since: number, hasFailed = false): void {
    this.last = this.clock();
    this.spent += this.last - since;
    this.cost = hasFailed ? this.last - since : Math.min(this.last - since, 2 * this.cost + 1);
  }

  /** Says whether a person writes this source. If it has just been edited, the job stops before that place. */
  private meet(source: Source): boolean {
    const isOwn = source.origin === "document" && !source.path.endsWith(".aux");
    this.areOwn.set(source, isOwn);
    const edit = source.stretches.find(({ base }) => base >= this.past.horizon);
    if (isOwn && edit !== undefined && edit.offset > 0 && !isAuxiliary(source.path, "")) {
      const before = source.positionAt(source.lineStart(source.lineOfOffset(edit.offset - 1)));
      if (!this.appointments.get(before)) this.appointments.set(before, 1);
    }
    return isOwn;
  }
}

/** LaTeX asks for the size of a file that it inputs, so that moment is redone after any edit to it, and is kept short. */
function readsFile(source: Source, line: Position): boolean {
  const first = source.text.charCodeAt(source.offsetOf(line));
  return (first === 92 || first <= 32) && /^[ \t]*\\(input|include|sub(file|import))\b/.test(textOf(source, line));
}

function textOf(source: Source, line: Position): string {
  const offset = source.offsetOf(line);
  return source.text.slice(offset, offset + LINE_START).split(/[\r\n]/, 1)[0];
}
