import { type FSWatcher, watch } from "node:fs";
import { dirname } from "node:path";
import { realPath, stampOf, statOf } from "../host/node/paths.ts";
import type { Outcome } from "./compile.ts";
import type { Task } from "./task.ts";
import type { Terminal } from "./terminal.ts";
import { diagnosticOf } from "./usage.ts";

/** An editor saves in several steps, which come closer together than this. */
const SETTLE_MS = 8;
/** Network and container file systems send no events, so the files are also checked this often. */
const POLL_MS = 500;
/** An editor that saves by renaming leaves the source missing or empty for a moment. */
const MISSING_SOURCE_MS = 200;

/** Typesets the tasks, and each again whenever a file that it read, or looked for, changes. It never returns. */
export async function watchTasks(
  tasks: readonly Task[],
  terminal: Terminal,
  build: (task: Task) => Promise<Outcome>,
): Promise<never> {
  const inputs = new Map<Task, Map<string, string>>();
  const folders = new FolderWatch();
  for (let stale = tasks; ; ) {
    for (const task of stale) {
      const start = Date.now();
      try {
        inputs.set(task, stampsOf(task, await build(task), start));
      } catch (error) {
        terminal.diagnostic(diagnosticOf(error));
        inputs.set(task, stampsOf(task, { filesRead: [], filesMissed: [] }, start));
      }
    }
    if (stale.length > 0) {
      folders.watch([...inputs.values()].flatMap((stamps) => [...stamps.keys()]));
      terminal.endLine();
      if (stale === tasks) terminal.status(terminal.palette.faint("Watching for changes; Ctrl-C stops."));
    }
    await folders.nextChange();
    stale = tasks.filter((task) => [...(inputs.get(task) ?? [])].some(([path, stamp]) => stampOf(path) !== stamp));
    const halfSaved = stale.some(({ source }) => typeof source === "string" && !statOf(source)?.size);
    if (halfSaved) await folders.nextChange(MISSING_SOURCE_MS);
  }
}

function stampsOf(task: Task, outcome: Pick<Outcome, "filesRead" | "filesMissed">, start: number): Map<string, string> {
  const read = [...(typeof task.source === "string" ? [task.source] : []), ...outcome.filesRead];
  const stamps = new Map(outcome.filesMissed.map((path) => [path, stampOf(path)]));
  for (const path of new Set([...read, ...read.map(realPath)])) {
    const modified = Math.floor(statOf(path)?.mtimeMs ?? 0);
    // A file saved while the job ran may have been read before or after.
    stamps.set(path, modified > start && modified <= Date.now() ? "changed" : stampOf(path));
  }
  return stamps;
}

/** Watches folders and not files, as saving by renaming replaces the file that a watch would follow. */
class FolderWatch {
  private watchers: FSWatcher[] = [];
  private wake: (() => void) | undefined;

  watch(files: readonly string[]): void {
    const old = this.watchers;
    this.watchers = [];
    for (const folder of new Set(files.map((path) => dirname(path)))) {
      try {
        this.watchers.push(watch(folder, () => this.wake?.()).on("error", () => {}));
      } catch {
        // A folder that is missing, or beyond the system's number of watches, is left to polling.
      }
    }
    for (const watcher of old) watcher.close();
  }

  /** Resolves shortly after something happens in a folder, or after `patience` milliseconds. */
  nextChange(patience = POLL_MS): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, patience);
      this.wake = (): void => {
        this.wake = undefined;
        clearTimeout(timer);
        setTimeout(resolve, SETTLE_MS);
      };
    });
  }
}
