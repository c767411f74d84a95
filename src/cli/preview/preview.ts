/** `lltex preview`: shows a document in a browser and follows each save; with `--show`, speaks to one that is running. */
import { request } from "node:http";
import { resolve } from "node:path";
import { json } from "node:stream/consumers";
import { InvalidArgumentError } from "commander";
import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { harmlessLine } from "../../base/diagnostics/harmless.ts";
import { placeless } from "../../job/job.ts";
import { isRunning } from "../../platform/node/spool.ts";
import type { SourceLine } from "../../tools/preview/protocol.ts";
import { addJobFlags, append, newProgram, parseFlags } from "../flags.ts";
import { Exit, type Settings, STANDARD_STREAM } from "../settings.ts";
import { planTask } from "../task.ts";
import type { Terminal } from "../terminal.ts";
import { showDownloads } from "../trees.ts";
import { usageProblem } from "../usage.ts";
import { watchTasks } from "../watch.ts";
import { knownAddresses, noteAddress } from "./addresses.ts";
import { browserCommand, launch } from "./programs.ts";
import { LOOPBACK } from "./requests.ts";
import { PreviewSession } from "./session.ts";

interface Flags extends Settings {
  readonly port?: number;
  readonly open?: boolean;
  readonly editor?: string;
  readonly show?: SourceLine;
}

const EXAMPLES = `
Examples:
  lltex preview --open --editor code paper.tex
  lltex preview --show chapter2.tex:140`;

export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  const program = newProgram("lltex preview", terminal)
    .description("Shows a document in a browser, and typesets it again on every save.")
    .argument("[file]", "the document")
    .option("--open", "open the page in the browser")
    .option("--port <n>", "listen on this port (default: the document's last, or any)", port)
    .option("--editor <command>", "what opens a source line; it may have {file}, {line} and {column}")
    .option("--show <file:line>", "have the running preview show this line, and exit", sourceLine)
    .option("--output-dir <dir>", "where to write the PDF and the document's other files")
    .option("--jobname <name>", "the name of the job and its files")
    .option("--show-makeup", "draw every box, glue, kern and penalty")
    .option("--plugin <file>", "load a JavaScript module with hooks and commands", append)
    .option("-q, --quiet", "print only the address and diagnostics")
    .addHelpText("after", EXAMPLES);
  if (!parseFlags(addJobFlags(program), args)) return Exit.Success;
  const { port: asked, open, editor, show, ...settings } = program.opts<Flags>();
  const [file] = program.args;
  terminal.settings = settings;
  showDownloads(terminal);
  if (file === STANDARD_STREAM) throw usageProblem("lltex preview needs a file, not standard input");
  if (editor?.trim() === "") throw usageProblem("--editor needs a command");
  const task = file === undefined ? undefined : planTask(file, settings);
  const document = task?.source;
  if (document instanceof Uint8Array) throw usageProblem(`${file} is no ordinary file, so it cannot be watched`);
  const known = knownAddresses().filter((address) => document === undefined || address.document === document);
  if (show) {
    const running = known.filter(({ pid }) => isRunning(pid)).map((address) => address.port);
    terminal.status(`page ${await showLine(show, asked === undefined ? running : [asked])}`);
    return Exit.Success;
  }
  if (!task || document === undefined) throw usageProblem("no file to preview", "try lltex preview paper.tex");

  const ports = asked === undefined ? [...known.map((address) => address.port), 0] : [asked];
  const session = new PreviewSession(task, terminal, editor, ports);
  const chosen = await session.listen();
  noteAddress(document, chosen);
  const address = `http://${LOOPBACK}:${chosen}/`;
  terminal.out(`Previewing ${harmlessLine(task.name)} at ${address}\n`);
  if (open) void openInBrowser(address, terminal);
  return Promise.race([session.failure(), watchTasks([task], terminal, (_, watched) => session.build(watched))]);
}

async function openInBrowser(address: string, terminal: Terminal): Promise<void> {
  const fault = await launch(browserCommand(address));
  if (fault) terminal.diagnostic(placeless("warning", new Problem("no-browser", fault, `open ${address} yourself`)));
}

/** Asks each preview in turn, until one has the file. Gives the page. */
async function showLine(line: SourceLine, ports: readonly number[]): Promise<number> {
  const refusals: string[] = [];
  for (const port of ports) {
    const reply = await post(port, "/show", line).catch(() => undefined);
    if (typeof reply?.page === "number") return reply.page;
    if (typeof reply?.error === "string") refusals.push(reply.error);
  }
  if (refusals.length > 0) throw new Problem("no-preview", refusals.join("; "));
  throw new Problem("no-preview", "no preview is running", "start one with lltex preview paper.tex");
}

function post(port: number, path: string, body: object): Promise<Record<string, unknown>> {
  return new Promise((settle, reject) => {
    const options = { host: LOOPBACK, port, path, method: "POST", headers: { "Content-Type": "application/json" } };
    request(options, (response) => settle(json(response) as Promise<Record<string, unknown>>))
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}

function port(value: string): number {
  if (!/^\d{1,5}$/.test(value) || Number(value) > 65535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(value);
}

function sourceLine(value: string): SourceLine {
  const [, file, line] = /^(.+?):([1-9]\d{0,8})(?::\d+)?$/.exec(value) ?? [];
  if (file === undefined) throw new InvalidArgumentError("Give a file and a line, as in chapter2.tex:140.");
  return { file: resolve(file), line: Number(line) };
}
