/** The builds' side of a preview: it tells the server of pages, and answers its questions between two builds. */
import { once } from "node:events";
import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { PastPass } from "../../build/revisit.ts";
import type { Tex } from "../../engine/tex.ts";
import { NodeHost } from "../../platform/node/host.ts";
import { realPath } from "../../platform/node/paths.ts";
import { packageRoot } from "../../platform/node/resources.ts";
import { EarlyPages } from "../../tools/preview/early-pages.ts";
import { Inspector } from "../../tools/preview/inspector.ts";
import { compileAll } from "../batch.ts";
import { type Outcome, Superseded, type Watched } from "../compile.ts";
import { finderFor, type Task, withDetectedFormat } from "../task.ts";
import type { Terminal } from "../terminal.ts";
import { lockPackages } from "../trees.ts";
import { diagnosticOf } from "../usage.ts";
import { type Answer, type FromServer, type Question, refusal, type ServerSetup, type ToServer } from "./messages.ts";
import { editorCommand, launch } from "./programs.ts";

export class PreviewSession {
  private readonly server: Worker;
  /** For the PDF that the server has, if this process made it. */
  private early: EarlyPages | undefined;
  private latest: { readonly pass: PastPass; readonly inspector: Inspector } | undefined;
  private filesRead: readonly string[] = [];
  /** Settles when no build is running. */
  private idle: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly task: Task,
    private readonly terminal: Terminal,
    private readonly editor: string | undefined,
    private readonly ports: readonly number[],
  ) {
    const dist = join(packageRoot(), "dist");
    const { name, pdfPath } = task;
    const workerData: ServerSetup = { name, pdfPath, ports, assets: join(dist, "preview"), hasEditor: !!editor };
    this.server = new Worker(join(dist, "preview-server.cjs"), { workerData, execArgv: [] });
  }

  /** Gives the port. */
  async listen(): Promise<number> {
    const [first] = (await once(this.server, "message")) as [FromServer];
    if (first.type !== "listening") {
      const reason = first.type === "failed" && first.code === "EADDRINUSE" ? "it is in use" : "it is not allowed";
      throw new Problem(
        "no-port",
        `cannot listen on port ${this.ports[0]}: ${reason}`,
        "without --port, any free one serves",
      );
    }
    this.server.on("message", async (message: FromServer) => {
      if (message.type === "question")
        this.tell({ type: "answer", id: message.id, ...(await this.answer(message.question)) });
    });
    return first.port;
  }

  /** Rejects if the server fails, and else never settles. */
  async failure(): Promise<never> {
    throw (await once(this.server, "error"))[0];
  }

  build(watched: Watched): Promise<Outcome> {
    const outcome = this.buildAndTell(watched);
    this.idle = outcome.catch(() => {});
    return outcome;
  }

  private async buildAndTell(watched: Watched): Promise<Outcome> {
    const { task } = this;
    const started = process.uptime();
    let job: Tex | undefined;
    const onPage = (_: number, shipping: Tex): void => {
      const page = shipping.isSketch ? undefined : this.early?.take(shipping);
      if (page) this.tell({ type: "early", ...page });
    };
    const onEnd = (ended: Tex): void => {
      job = ended;
    };
    this.tell({ type: "building" });
    this.latest = undefined;
    const [outcome] = await compileAll([task], this.terminal, started, Object.assign(watched, { onPage, onEnd }));
    const { ok, diagnostics, product, pages } = outcome;
    const milliseconds = Math.round(1000 * (process.uptime() - started));
    const hasPdf = product !== undefined && pages > 0;
    this.tell({ type: "built", hasPdf, report: { ok, diagnostics, milliseconds } });
    // A job that failed here may have made the PDF on another thread, with a larger stack.
    if (hasPdf) this.early = job?.report.errors === 0 ? new EarlyPages(job) : undefined;
    const pass = job && new PastPass(job);
    this.latest = pass && { pass, inspector: new Inspector(pass, () => this.newHost()) };
    this.filesRead = [...outcome.filesRead, ...(pass?.sources ?? []).map(({ path }) => resolve(task.cwd, path))];
    lockPackages(task, outcome.packages ?? []);
    return outcome;
  }

  private async answer(question: Question): Promise<Answer> {
    await this.idle;
    try {
      if (question.type === "word") {
        const origin = this.latest?.inspector.originOf(question);
        return origin
          ? { status: 200, body: origin }
          : refusal(404, "nothing on this page can be traced to its source");
      }
      const wanted = realPath(resolve(this.task.cwd, question.file));
      const isWanted = (path: string): boolean => realPath(resolve(this.task.cwd, path)) === wanted;
      const file = this.filesRead.find(isWanted);
      if (file === undefined) return refusal(404, `${this.task.name} does not read ${question.file}`);
      if (question.type === "edit") {
        if (!this.editor) return refusal(409, "the preview was started without --editor");
        const fault = await launch(editorCommand(this.editor, { ...question, file }));
        return fault ? refusal(500, fault) : { status: 200, body: {} };
      }
      const source = this.latest?.pass.sources.find(({ path }) => isWanted(path));
      const place = source && this.latest?.inspector.placeOf(source, question.line);
      return place ? { status: 200, body: place } : refusal(404, `no page shows anything of ${question.file}`);
    } catch (error) {
      if (error instanceof Superseded) return refusal(409, "the document has just changed");
      return refusal(500, diagnosticOf(error).message);
    }
  }

  private newHost(): NodeHost {
    const task = withDetectedFormat(this.task);
    return new NodeHost({ ...task, finder: finderFor(task), print: () => {} });
  }

  private tell(message: ToServer): void {
    this.server.postMessage(message);
  }
}
