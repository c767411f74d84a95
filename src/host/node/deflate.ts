import type { Worker } from "node:worker_threads";
import { deflateSync } from "node:zlib";
import { type DeflateOptions, MOST_WAITING_STREAMS } from "../host.ts";
import { Deflater } from "./deflater.ts";

/** A thread takes 25 MB, and to start it costs the job about as long as compressing this much. */
const WORTHWHILE_BYTES = 8 << 20;
/** From this much on, how far the job has come tells how much there will be. */
const TELLING_BYTES = 1 << 18;
/** After this long the thread is taken to have died. */
const PATIENCE_MS = 10_000;

/** The threads share a ring of slots, each a stream and then room for its result. Only the part in use takes memory. */
const SLOTS = MOST_WAITING_STREAMS + 1;
const INPUT_BYTES = 1 << 20;
const SLOT_BYTES = 3 * INPUT_BYTES;

/** They share these integers too, and after them the length of each slot's stream or result. */
const enum Count {
  /** 1 once the thread listens. */
  Ready,
  Sent,
  Done,
  Lengths,
}

const THREAD = `
const { counts, ring, options } = require("node:worker_threads").workerData;
const { deflateSync } = require("node:zlib");
Atomics.store(counts, ${Count.Ready}, 1);
for (let turn = 0; ; turn++) {
  while (Atomics.load(counts, ${Count.Sent}) === turn) Atomics.wait(counts, ${Count.Sent}, turn);
  const slot = turn % ${SLOTS};
  const start = slot * ${SLOT_BYTES};
  const result = deflateSync(ring.subarray(start, start + counts[${Count.Lengths} + slot]), options);
  ring.set(result, start + ${INPUT_BYTES});
  counts[${Count.Lengths} + slot] = result.length;
  Atomics.store(counts, ${Count.Done}, turn + 1);
  Atomics.notify(counts, ${Count.Done});
}`;

interface Thread {
  readonly worker: Worker;
  readonly counts: Int32Array;
  readonly ring: Uint8Array;
}

/** Compresses a long document's pages on another core while the next ones are typeset. */
export class BackgroundDeflate {
  private readonly here: Deflater;
  private seen = 0;
  private sent = 0;
  private thread: Thread | null | undefined;

  constructor(private readonly options: DeflateOptions) {
    this.here = new Deflater(options);
  }

  /** See `PendingFile.deflate`. */
  start(data: Uint8Array, progress: number): () => Uint8Array {
    const { options } = this;
    this.seen += data.length;
    const isLong = this.seen > Math.max(TELLING_BYTES, progress * WORTHWHILE_BYTES);
    if (this.thread === undefined && isLong) this.thread = launch(options);
    const { length } = data;
    if (!this.thread || length > INPUT_BYTES || Atomics.load(this.thread.counts, Count.Ready) === 0) {
      const bytes = this.here.deflate(data);
      return () => bytes;
    }
    const { counts, ring } = this.thread;
    const turn = this.sent++;
    const slot = turn % SLOTS;
    const start = slot * SLOT_BYTES;
    ring.set(data, start);
    counts[Count.Lengths + slot] = length;
    Atomics.store(counts, Count.Sent, this.sent);
    Atomics.notify(counts, Count.Sent);
    return () => {
      if (!this.awaits(turn)) return deflateSync(ring.subarray(start, start + length), options);
      return ring.subarray(start + INPUT_BYTES, start + INPUT_BYTES + counts[Count.Lengths + slot]);
    };
  }

  stop(): void {
    this.here.close();
    void this.thread?.worker.terminate();
    this.thread = null;
  }

  /** Waits until the thread has done this turn. False if it never will. */
  private awaits(turn: number): boolean {
    while (this.thread) {
      const done = Atomics.load(this.thread.counts, Count.Done);
      if (done > turn) return true;
      if (Atomics.wait(this.thread.counts, Count.Done, done, PATIENCE_MS) === "timed-out") this.stop();
    }
    return false;
  }
}

function launch(options: DeflateOptions): Thread | null {
  // Loaded here, since few jobs come this far.
  const os = process.getBuiltinModule?.("node:os");
  const threads = process.getBuiltinModule?.("node:worker_threads");
  if (!threads || os.availableParallelism() < 2) return null;
  const counts = new Int32Array(new SharedArrayBuffer(4 * (Count.Lengths + SLOTS)));
  const ring = new Uint8Array(new SharedArrayBuffer(SLOTS * SLOT_BYTES));
  const worker = new threads.Worker(THREAD, {
    eval: true,
    execArgv: [],
    workerData: { counts, ring, options },
    // It makes little but buffers, which are freed only as often as it collects.
    resourceLimits: { maxYoungGenerationSizeMb: 1 },
  });
  worker.on("error", () => {}).unref();
  return { worker, counts, ring };
}
