import type { MessagePort, Worker } from "node:worker_threads";
import { deflateSync } from "node:zlib";
import type { DeflateOptions } from "../host.ts";

/** After this long the thread is taken to have died. */
const PATIENCE_MS = 10_000;

/** The shared counter is 1 once the thread listens, and goes up with each answer. */
const THREAD = `
const { port, counter } = require("node:worker_threads").workerData;
const { deflateSync } = require("node:zlib");
const count = () => { Atomics.add(counter, 0, 1); Atomics.notify(counter, 0); };
port.on("message", ([data, options]) => {
  const { buffer } = new Uint8Array(deflateSync(data, options));
  port.postMessage(buffer, [buffer]);
  count();
});
count();`;

/** Compresses a long document's pages on another core while the next ones are typeset. */
export class BackgroundDeflate {
  private sent = 0;
  private thread: { worker: Worker; port: MessagePort; counter: Int32Array; receive(): ArrayBuffer } | null | undefined;

  /** The results must be asked for in order. */
  start(data: Uint8Array, options: DeflateOptions): () => Uint8Array {
    if (this.thread === undefined) this.launch();
    const thread = this.thread;
    if (!thread || Atomics.load(thread.counter, 0) === 0) {
      const bytes = deflateSync(data, options);
      return () => bytes;
    }
    const copy = new Uint8Array(data);
    thread.port.postMessage([copy, options]);
    const turn = ++this.sent;
    return () => {
      // A wake-up may be the late one for the answer before.
      while (this.thread && Atomics.wait(thread.counter, 0, turn, PATIENCE_MS) !== "timed-out") {
        if (Atomics.load(thread.counter, 0) > turn) return new Uint8Array(thread.receive());
      }
      this.stop();
      return deflateSync(copy, options);
    };
  }

  stop(): void {
    void this.thread?.worker.terminate();
    this.thread = null;
  }

  private launch(): void {
    this.thread = null;
    // Loaded here, since few jobs come this far.
    const os = process.getBuiltinModule?.("node:os");
    const threads = process.getBuiltinModule?.("node:worker_threads");
    if (!threads || os.availableParallelism() < 2) return;
    const { port1: port, port2 } = new threads.MessageChannel();
    const counter = new Int32Array(new SharedArrayBuffer(4));
    const options = { eval: true, execArgv: [], workerData: { port: port2, counter }, transferList: [port2] };
    const worker = new threads.Worker(THREAD, options).on("error", () => {});
    worker.unref();
    this.thread = { worker, port, counter, receive: () => threads.receiveMessageOnPort(port)?.message };
  }
}
