import { join, resolve } from "node:path";
import { type Diagnostic, Problem } from "../base/diagnostics/diagnostic.ts";
import { harmless } from "../base/diagnostics/harmless.ts";
import { renderDiagnostic } from "../base/diagnostics/render.ts";
import { build } from "../build/build.ts";
import type { BuildOptions } from "../build/options.ts";
import { History } from "../build/resume/history.ts";
import { EAGER } from "../build/resume/pacer.ts";
import { isLatexFormat, type LatexFormat } from "../formats/latex/engines.ts";
import { placeless } from "../job/job.ts";
import type { JobOptions, JobResult } from "../job/options.ts";
import type { HistoryFile } from "../platform/node/cache/history-file.ts";
import { latexFormat } from "../platform/node/cache/latex-format.ts";
import { attempt } from "../platform/node/failure.ts";
import type { FileFinder } from "../platform/node/finder.ts";
import { NodeHost } from "../platform/node/host.ts";
import { displayPath } from "../platform/node/paths.ts";
import { deferSignals } from "../platform/node/signals.ts";
import { Spool, writeAll, writeFileAtomically } from "../platform/node/spool.ts";
import type { TexTrees, Tree } from "../platform/node/texmf.ts";
import { rememberXeTeX } from "./engine.ts";
import { pictureFormat, writePictures } from "./pipelines/pictures.ts";
import { loadPlugins } from "./plugins.ts";
import { STANDARD_STREAM } from "./settings.ts";
import { SyncTexFile } from "./synctex.ts";
import {
  finderFor,
  formatFile,
  historyFileFor,
  jobOptionsFor,
  sourceBytes,
  type Task,
  withDetectedFormat,
} from "./task.ts";
import { Stream, type Terminal } from "./terminal.ts";
import { isTraced, READER_GONE, TraceOutput } from "./tracing.ts";
import { showDownloads, withTreeHints } from "./trees.ts";
import { diagnosticOf } from "./usage.ts";

/** How a task ended. It is plain data, so that it can come from a worker. */
export interface Outcome {
  ok: boolean;
  pages: number;
  errors: number;
  warnings: number;
  diagnostics: Diagnostic[];
  /** The PDF, or the format, if one was written. */
  product?: { readonly name: string; readonly size: number };
  /** Absolute paths. Files that the job wrote itself are in neither list. */
  filesRead: string[];
  filesMissed: string[];
  /** The names of those that came from a repository. */
  packages?: string[];
  /** The JavaScript stack ran out. Nothing was written, and the task must run again on a larger one. */
  overflowed: boolean;
  /** The reader of the trace has gone, as after `| head`, and the job has ended there. */
  abandoned?: boolean;
}

export function newOutcome(): Outcome {
  const counts = { pages: 0, errors: 0, warnings: 0 };
  return { ok: true, ...counts, diagnostics: [], filesRead: [], filesMissed: [], overflowed: false };
}

const PROGRESS_DELAY_MS = 400;
const PROGRESS_INTERVAL_MS = 100;

/** What a watch keeps for a document from one build to the next. */
export interface Watched extends Pick<JobOptions, "onPage" | "onEnd"> {
  history?: History;
  /** Throws `Superseded` if a file has been saved since the build began. */
  readonly check: () => void;
}

export class Superseded extends Error {}

/** Typesets a document, prints what there is to say, and writes its files. It rejects only with `Superseded`. */
export async function compile(
  given: Task,
  terminal: Terminal,
  mayOverflow: boolean,
  watched?: Watched,
): Promise<Outcome> {
  showDownloads(terminal);
  const [task, fault] = tryDetecting(given);
  const run = new Run(task, terminal, mayOverflow, watched);
  const plugins = await loadPlugins(task.settings.plugin).catch((error: unknown) => run.report(diagnosticOf(error)));
  run.guard(() => {
    if (fault) throw fault;
    if (!plugins) return;
    const format = loadFormat(task, run.finder, terminal);
    if (!isLatexFormat(task.settings.format) || isTraced(task.settings)) return run.typeset(format, plugins);
    // On a larger stack another pass may prove to be the last, and say other things.
    const [, transcript] = terminal.capture(() => run.typeset(format, plugins));
    if (!run.outcome.overflowed && !run.isSuperseded) terminal.replay(transcript);
  });
  if (run.isSuperseded) {
    run.close();
    throw new Superseded();
  }
  const signalsHeard = deferSignals();
  if (!run.outcome.overflowed) run.publish();
  await run.publishPictures();
  run.close();
  terminal.mute(false);
  await signalsHeard;
  run.historyFile?.save();
  return run.outcome;
}

function tryDetecting(task: Task): [Task, unknown?] {
  try {
    return [withDetectedFormat(task)];
  } catch (error) {
    return [task, error];
  }
}

/** The value of `JobOptions.format` that a task's flags ask for. */
export function loadFormat(task: Task, finder: FileFinder, terminal: Terminal): JobOptions["format"] {
  const { format, ini } = task.settings;
  if (ini) return null;
  if (format === undefined) return undefined;
  if (format === "xetex") return "plain";
  if (isLatexFormat(format)) {
    if (task.engine?.note) terminal.notice(task.engine.note);
    // The document's packages can arrive while the format is built.
    finder.trees?.repository?.foresee(() => sourceBytes(task, finder));
    return loadLatex(task.trees, terminal, finder.trees, format);
  }
  const path = formatFile(format);
  return path === undefined ? format : finder.read({ path, displayName: format, origin: "document" });
}

/** `user` is told which files the format was made from. */
export function loadLatex(
  trees: readonly Tree[],
  terminal: Terminal,
  user?: TexTrees,
  format: LatexFormat = "latex",
): Uint8Array {
  const activity = `Building the ${format === "latex" ? "" : "Xe"}LaTeX format, once`;
  let announced = terminal.isInteractive(Stream.Err);
  return latexFormat(
    trees,
    {
      reading: (name) => {
        if (!announced) terminal.notice(`${activity}.`);
        announced = true;
        terminal.progress(`${activity}: ${name}`);
      },
      madeFrom: (paths) => {
        if (user) user.formatSources = [...user.formatSources, ...paths];
      },
      error: (diagnostic) => terminal.diagnostic(diagnostic),
      notCached: ({ message }) => terminal.notice(`The format was not kept (${message}); LLTEX_CACHE moves the cache.`),
    },
    format,
  );
}

/** The value of `BuildOptions.turnToXeTeX`. */
export function xetexFallback(task: Task, finder: FileFinder, terminal: Terminal): BuildOptions["turnToXeTeX"] {
  if (task.engine?.isStated !== false) return undefined;
  return (read) => {
    rememberXeTeX(task, sourceBytes(task, finder), read);
    if (finder.trees) finder.trees.order = "xelatex";
    return loadLatex(task.trees, terminal, finder.trees, "xelatex");
  };
}

/** One build of a document. */
class Run {
  readonly outcome = newOutcome();
  readonly finder: FileFinder;
  historyFile: HistoryFile | undefined;
  isSuperseded = false;
  private readonly host: NodeHost;
  private readonly log: Spool | undefined;
  private readonly synctex: SyncTexFile | undefined;
  private readonly tracing: TraceOutput | undefined;
  private result: JobResult | undefined;
  private nextProgress: number;
  private pass = 1;
  /** The PDF, if pictures are written in its place. */
  private forPictures: Uint8Array | undefined;
  private readonly warn = (problem: Problem): void => this.report(placeless("warning", problem));

  constructor(
    private readonly task: Task,
    private readonly terminal: Terminal,
    private readonly mayOverflow: boolean,
    private readonly watched: Watched | undefined,
  ) {
    const isObserved = isTraced(task.settings) || task.settings.profile === true;
    this.tracing = isObserved ? new TraceOutput(task.settings, terminal) : undefined;
    const logPath = this.beside("log");
    const log = task.settings.log ? new Spool(logPath, this.display(logPath)) : undefined;
    this.log = log;
    this.synctex =
      task.settings.synctex && task.settings.output !== STANDARD_STREAM ? new SyncTexFile(task) : undefined;
    this.finder = finderFor(task);
    this.host = new NodeHost({
      ...task,
      finder: this.finder,
      print: (text) => (this.tracing ?? terminal).message(text),
      log: log && ((text) => log.write(Buffer.from(harmless(text)))),
    });
    this.nextProgress = this.host.elapsed() + PROGRESS_DELAY_MS;
  }

  typeset(format: JobOptions["format"], plugins: JobOptions["plugins"]): void {
    this.guard(() => {
      this.result = build(
        {
          ...jobOptionsFor(this.task, this.finder, this.warn),
          ...this.tracing?.options(),
          format,
          turnToXeTeX: xetexFallback(this.task, this.finder, this.terminal),
          plugins,
          history: this.history(),
          pace: this.watched && EAGER,
          onPoll: this.watched?.check,
          onDiagnostic: (diagnostic) => this.report(diagnostic),
          onShipout: this.synctex?.onShipout,
          onStep: (product) => this.terminal.progress(`${this.task.name}: making ${product}`),
          onPass: (number) => {
            this.pass = number;
          },
          onPage: (pages, job) => {
            this.watched?.onPage?.(pages, job);
            this.showProgress(pages);
          },
          onEnd: this.watched?.onEnd,
        },
        this.host,
      );
      this.outcome.pages = this.result.pages;
      this.outcome.abandoned = this.tracing?.isAbandoned;
      if (this.outcome.abandoned) return;
      this.outcome.ok &&= this.result.ok;
      if (!this.outcome.overflowed) this.host.publishFiles();
    });
  }

  report(given: Diagnostic): void {
    const { outcome, terminal, task } = this;
    const diagnostic = withTreeHints(given, task);
    if (diagnostic.code === "stack-overflow" && this.mayOverflow) {
      outcome.overflowed = true;
      terminal.mute(true);
    }
    if (diagnostic.code === READER_GONE) return;
    this.tracing?.flush();
    if (diagnostic.severity === "warning") outcome.warnings++;
    else outcome.errors++;
    if (diagnostic.severity === "error" || task.settings.strict) outcome.ok = false;
    outcome.diagnostics.push(diagnostic);
    terminal.diagnostic(diagnostic);
    this.host.log?.(`\n${renderDiagnostic(diagnostic, { fileLine: task.settings.fileLineError })}\n`);
  }

  /** Turns what `action` throws into a diagnostic. */
  guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (error instanceof Superseded) this.isSuperseded = true;
      else this.report(diagnosticOf(error));
    }
  }

  publish(): void {
    const { outcome, host, task } = this;
    if (outcome.abandoned) return;
    this.guard(() => this.tracing?.publish(this.finder.filesRead));
    this.guard(() => {
      const { pdf } = host;
      const snapshot = this.result?.snapshot;
      if (!outcome.ok && !task.settings.keepGoing) return;
      if (snapshot) {
        const path = this.beside("fmt");
        writeFileAtomically(path, snapshot, this.display(path));
        outcome.product = { name: this.display(path), size: snapshot.length };
      }
      if (pdf && pictureFormat(task.settings)) this.forPictures = pdf.read();
      if (!pdf || this.forPictures) return;
      const toStream = task.settings.output === STANDARD_STREAM;
      const name = toStream ? "<stdout>" : this.display(pdf.path);
      if (toStream) attempt("write", name, () => pdf.copyTo((piece) => writeAll(Stream.Out, piece)));
      else pdf.publish();
      if (/\.(?:jpe?g|gif|webp|tiff?|bmp|eps)$/i.test(name))
        this.warn(
          new Problem("output-format", `${name} is a PDF, in spite of its name`, "-o writes pictures as .png or .svg"),
        );
      outcome.product = { name, size: pdf.size };
      this.synctex?.publish();
    });
    this.guard(() => this.log?.publish());
    const written = new Set(host.filesWritten);
    const plugins = task.settings.plugin?.map((file) => resolve(task.cwd, file)) ?? [];
    outcome.filesRead = [...this.finder.filesRead, ...plugins].filter((path) => !written.has(path));
    outcome.packages = this.finder.trees?.packagesUsed();
    outcome.filesMissed = [...this.finder.filesMissed].filter((path) => !written.has(path) && path !== task.pdfPath);
  }

  async publishPictures(): Promise<void> {
    if (!this.forPictures) return;
    try {
      this.outcome.product = await writePictures(this.forPictures, this.task, this.outcome.filesRead, this.warn);
    } catch (error) {
      this.report(diagnosticOf(error));
    }
  }

  close(): void {
    this.host.dispose();
    this.log?.dispose();
    this.tracing?.dispose();
    this.synctex?.spool.dispose();
  }

  private history(): History | undefined {
    const { watched } = this;
    if (watched?.history) return watched.history;
    this.historyFile = historyFileFor(this.task);
    if (watched && this.task.settings.deps === undefined) watched.history = this.historyFile?.history ?? new History();
    return watched?.history ?? this.historyFile?.history;
  }

  private showProgress(pages: number): void {
    const now = this.host.elapsed();
    if (now < this.nextProgress || this.tracing?.isPaced) return;
    this.nextProgress = now + PROGRESS_INTERVAL_MS;
    this.terminal.progress(`${this.task.name}: page ${pages}${this.pass > 1 ? `, run ${this.pass}` : ""}`);
  }

  private beside(extension: string): string {
    return join(this.task.outputFolder, `${this.task.jobName}.${extension}`);
  }

  private display(path: string): string {
    return displayPath(this.task.cwd, path);
  }
}
