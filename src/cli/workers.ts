import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type MessagePort, Worker } from "node:worker_threads";
import { Problem } from "../diagnostics/diagnostic.ts";
import { DEFAULT_LIMITS } from "../diagnostics/limits.ts";
import { errorCode } from "../host/node/failure.ts";
import { statOf } from "../host/node/paths.ts";
import { packageRoot } from "../host/node/resources.ts";
import { STOP_SIGNALS, temporaryPrefix } from "../host/node/spool.ts";
import { compile, type Outcome } from "./compile.ts";
import type { Task } from "./task.ts";
import { Terminal, type Transcript } from "./terminal.ts";

export interface Request {
  readonly task: Task;
  /** How many writes an earlier run has shown. Without it, the output comes back as a transcript. */
  readonly shown?: number;
}

export interface Reply {
  readonly outcome: Outcome;
  readonly transcript: Transcript;
}

/** A level of expansion or of boxes takes about 1 KB of stack. Only the part in use takes memory. */
const STACK_MB_PER_LEVEL = 1 / 128;
const LARGEST_STACK_MB = 4000;

/** A thread with a stack that is large enough for the task's limits. It compiles one task at a time. */
export class CompileWorker {
  private worker: Worker | undefined;

  /** Rejects with a `Problem` if the thread dies. The next request starts another. */
  run(request: Request): Promise<Reply> {
    const limits = { ...DEFAULT_LIMITS, ...request.task.settings.limit };
    const levels = limits["expansion-depth"] + limits["group-depth"];
    this.worker ??= new Worker(join(packageRoot(), "dist", "worker.cjs"), {
      resourceLimits: { stackSizeMb: Math.min(LARGEST_STACK_MB, 16 + levels * STACK_MB_PER_LEVEL) },
    });
    const { worker } = this;
    return new Promise<Reply>((resolve, reject) => {
      worker.once("message", resolve).once("error", (error) => {
        this.worker = undefined;
        const outOfMemory = errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY";
        reject(outOfMemory ? new Problem("out-of-memory", `${request.task.name} ran out of memory`) : error);
      });
      worker.postMessage(request);
    }).finally(() => worker.removeAllListeners("error").removeAllListeners("message"));
  }

  async stop(): Promise<void> {
    await this.worker?.terminate();
    this.worker = undefined;
  }
}

/** Lends `count` workers to `use`. On Ctrl-C they are stopped, and what they were writing to `folders` is removed. */
export async function withWorkers<T>(
  count: number,
  folders: readonly string[],
  use: (workers: readonly CompileWorker[]) => Promise<T>,
): Promise<T> {
  const workers = Array.from({ length: count }, () => new CompileWorker());
  const stop = async (): Promise<void> => {
    await Promise.all(workers.map((worker) => worker.stop()));
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = async (signal: NodeJS.Signals): Promise<void> => {
    await stop();
    for (const folder of new Set(folders.filter((path) => statOf(path)))) {
      const litter = readdirSync(folder).filter((name) => name.startsWith(temporaryPrefix()));
      for (const name of litter) rmSync(join(folder, name), { force: true });
    }
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    return await use(workers);
  } finally {
    await stop();
  }
}

/** The worker's side. */
export function serve(port: MessagePort): void {
  port.on("message", ({ task, shown }: Request) => {
    const terminal = new Terminal(task.settings);
    const run = (): Outcome => compile(task, terminal, false);
    terminal.skip(shown ?? 0);
    terminal.allowProgress = shown !== undefined;
    const [outcome, transcript] = shown === undefined ? terminal.capture(run) : [run(), []];
    terminal.endLine();
    port.postMessage({ outcome, transcript } satisfies Reply);
  });
}
