import type { Host } from "../../base/host/host.ts";

export interface Given {
  /** Seconds since 1970, read as UTC. It sets `\year` and its kin and dates the PDF. */
  readonly sourceDate?: number;
  /** Otherwise, the moment that they tell of. All passes of a build have the same. */
  readonly now?: Date;
  /** What `\datavalue` and its kin read. */
  readonly data?: object;
  /** Whether another pass will follow if this one turns into a sketch. */
  readonly maySketch?: boolean;
}

const enum Topic {
  Time = "time",
  Data = "data",
  HasData = "has data",
  Clock = "clock",
  MaySketch = "may sketch",
  /** Followed by a key. */
  Carried = "carried ",
}

/** What a pass can learn other than from files. It notes each question, so that a later run can put it again. */
export class Circumstances {
  /** The topics since the last checkpoint. */
  readonly asked = new Set<string>();
  /** The host's clock at the start. */
  startedAt: number;
  private readonly start: Date;
  private dataText: string | undefined;

  constructor(
    private readonly host: Pick<Host, "elapsed">,
    private readonly given: Given,
    /** What the pass before has left for this one. */
    readonly left: ReadonlyMap<string, string> = new Map(),
  ) {
    this.startedAt = host.elapsed();
    this.start = given.sourceDate === undefined ? (given.now ?? new Date()) : new Date(given.sourceDate * 1000);
  }

  /** For `\year`, `\month`, `\day` and `\time`. A given date is read as UTC, and the clock's as local time. */
  get calendar(): number[] {
    const offset = this.given.sourceDate === undefined ? this.start.getTimezoneOffset() : 0;
    const time = new Date(this.start.getTime() - offset * 60_000);
    const minutes = time.getUTCHours() * 60 + time.getUTCMinutes();
    return [time.getUTCFullYear(), time.getUTCMonth() + 1, time.getUTCDate(), minutes];
  }

  get startTime(): Date {
    this.asked.add(Topic.Time);
    return this.start;
  }

  get hasData(): boolean {
    this.asked.add(Topic.HasData);
    return this.given.data !== undefined;
  }

  get data(): object | undefined {
    this.asked.add(Topic.Data);
    return this.given.data;
  }

  get maySketch(): boolean {
    this.asked.add(Topic.MaySketch);
    return this.given.maySketch === true;
  }

  /** Milliseconds since the start. */
  elapsed(): number {
    this.asked.add(Topic.Clock);
    return this.host.elapsed() - this.startedAt;
  }

  /** The job has relied on something that no note can hold, as it does when it reads the clock. */
  noteUnrepeatable(): void {
    this.asked.add(Topic.Clock);
  }

  carried(key: string): string | undefined {
    this.asked.add(Topic.Carried + key);
    return this.left.get(key);
  }

  /** All that was or would be learnt on a topic. Null where no other run can be expected to learn the same. */
  answer(topic: string): string | undefined | null {
    if (topic === Topic.Clock) return null;
    if (topic === Topic.Time) return `${Math.floor(this.start.getTime() / 1000)}`;
    if (topic === Topic.HasData) return String(this.given.data !== undefined);
    if (topic === Topic.MaySketch) return String(this.given.maySketch === true);
    if (topic !== Topic.Data) return this.left.get(topic.slice(Topic.Carried.length));
    try {
      this.dataText ??= JSON.stringify(this.given.data, spellExactly);
      return this.dataText;
    } catch {
      // It refers to itself.
      return null;
    }
  }
}

/** JSON alone would confuse a date with its text and `NaN` with null, and refuse a big integer. */
function spellExactly(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const own = this[key];
  if (own instanceof Date) return `date ${own.getTime()}`;
  return typeof own === "object" ? (own === value ? own : { ...own }) : `${typeof own} ${String(own)}`;
}
