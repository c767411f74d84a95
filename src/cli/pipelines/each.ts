/** `--each`: one file for each record. */
import { availableParallelism } from "node:os";
import { dirname, join, resolve } from "node:path";
import { isRecord, lookUpPath } from "../../base/data-path.ts";
import type { Diagnostic, Problem } from "../../base/diagnostics/diagnostic.ts";
import { harmlessLine } from "../../base/diagnostics/harmless.ts";
import { placeless } from "../../job/job.ts";
import { displayPath, realPath, statOf } from "../../platform/node/paths.ts";
import { loadFormat } from "../compile.ts";
import { withThreads } from "../process/workers.ts";
import { Exit, type Settings, STANDARD_STREAM } from "../settings.ts";
import { finderFor, planTask, type Task, withDetectedFormat } from "../task.ts";
import type { Terminal } from "../terminal.ts";
import { isTraced } from "../tracing.ts";
import { lockPackages } from "../trees.ts";
import { diagnosticOf, usageProblem } from "../usage.ts";
import { loadData, readData, withDefinitions } from "./data.ts";
import { fileNames } from "./file-names.ts";
import { protectSources } from "./pictures.ts";
import type { RecordReply, RecordRequest } from "./record.ts";

/** If this many fail before any succeeds, the template is at fault, and the rest would only repeat it. */
const HOPELESS = 5;
/** A thread takes as long to warm up as this many short documents do. */
const RECORDS_PER_THREAD = 20;

export async function typesetEach(files: readonly string[], given: Settings, terminal: Terminal): Promise<Exit> {
  // In `--each letter.tex` the flag has no value.
  const isBare = files.length === 0 && typeof given.each === "string" && given.each.endsWith(".tex");
  const settings = isBare ? { ...given, each: true as const } : given;
  const sources = isBare ? [given.each as string] : files;
  checkFlags(sources, settings);
  const task = withDetectedFormat({ ...planTask(sources[0], { ...settings, output: undefined }), settings });
  const finder = finderFor(task);
  let hasWarned = false;
  const warn = (problem: Problem): void => {
    hasWarned = true;
    terminal.diagnostic(placeless("warning", problem));
  };
  const common: Record<string, unknown> = { ...loadData({ ...settings, define: [] }, finder, warn) };
  const { each } = settings;
  const isFile = typeof each === "string" && statOf(each)?.isDirectory() === false;
  const records = recordsIn(isFile ? readData(each, settings, finder, warn) : takeList(common, each), each);
  if (records.length === 0) warn(usageProblem("there are no records, so nothing is written"));
  if (hasWarned && settings.strict) return Exit.Errors;
  const values = records.map((record) => withDefinitions({ ...common, ...record }, settings));
  const paths = fileNames(patternOf(task), values).map((name) => realPath(resolve(settings.outputDir ?? "", name)));
  protectSources(paths, [...finder.filesRead, ...(typeof task.source === "string" ? [task.source] : [])], task.cwd);
  // Otherwise every thread would build the format.
  loadFormat(task, finder, terminal);
  const requests = paths.map((pdfPath, at): RecordRequest => ({ task: { ...task, pdfPath }, data: values[at] }));
  return requests.length === 0 || (await run(requests, terminal)) ? Exit.Success : Exit.Errors;
}

function checkFlags(sources: readonly string[], settings: Settings): void {
  if (sources.length !== 1)
    throw usageProblem(
      `--each takes one template, and ${sources.length} were given`,
      "try lltex --each people.csv letter.tex",
    );
  const { watch, deps, log, synctex, profile, output } = settings;
  const others = {
    watch,
    deps,
    log,
    synctex,
    profile,
    trace: isTraced(settings),
    "output -": output === STANDARD_STREAM,
  };
  const clash = Object.entries(others).find(([, value]) => value)?.[0];
  if (clash)
    throw usageProblem(`--each cannot be used with --${clash}`, "try that with one record, through --data or --define");
}

function patternOf({ settings: { output }, jobName }: Task): string {
  const usual = `${jobName.replace(/[{}]/g, "")}-{#}.pdf`;
  if (output === undefined) return usual;
  if (output.endsWith("/") || statOf(output)?.isDirectory()) return join(output, usual);
  // With the extension in the data's hands, a record could replace any file of the folder.
  if (!/\.(pdf|png|svg)$/i.test(output))
    throw usageProblem(`with --each the output must end in .pdf, .png or .svg, and ${output} does not`);
  return output;
}

/** The list at a path of the data, or its only list. Each record's document has no need of the others. */
function takeList(data: Record<string, unknown>, path: Settings["each"]): unknown {
  const lists = Object.keys(data).filter((key) => Array.isArray(data[key]));
  const chosen = typeof path === "string" ? path : lists.length === 1 ? lists[0] : undefined;
  const list = chosen === undefined ? undefined : lookUpPath(data, chosen).value;
  if (chosen === undefined || list === undefined) {
    const hint =
      lists.length > 0 ? `the data has the lists ${lists.join(", ")}` : "try lltex --each people.csv letter.tex";
    throw usageProblem(
      chosen === undefined ? "--each needs a file or a list of records" : `cannot find ${chosen}`,
      hint,
    );
  }
  delete data[chosen];
  return list;
}

function recordsIn(list: unknown, each: Settings["each"]): object[] {
  const name = typeof each === "string" ? each : "the data";
  if (!Array.isArray(list))
    throw usageProblem(`${name} is not a list of records`, "for a list inside a file, try --data FILE --each PATH");
  const odd = list.findIndex((item) => !isRecord(item) || Array.isArray(item));
  if (odd >= 0) throw usageProblem(`record ${odd + 1} of ${name} has no named values`);
  return list;
}

/** Says whether all were written. */
async function run(requests: readonly RecordRequest[], terminal: Terminal): Promise<boolean> {
  const { settings, cwd, pdfPath } = requests[0].task;
  const count = Math.min(
    requests.length,
    settings.jobs ?? Math.min(availableParallelism(), Math.ceil(requests.length / RECORDS_PER_THREAD)),
  );
  const queue = requests.entries();
  const packages = new Set<string>();
  let [written, failed] = [0, 0];
  const hear = (at: number, { ok, messages, diagnostics, packages: used }: RecordReply): void => {
    const hint = `this is record ${at + 1}, for ${displayPath(cwd, requests[at].task.pdfPath)}`;
    if (messages) terminal.message(messages);
    for (const each of diagnostics) terminal.diagnostic({ ...each, hints: [...each.hints, hint] } satisfies Diagnostic);
    for (const name of used) packages.add(name);
    if (ok) written++;
    else failed++;
    terminal.progress(`${written + failed} of ${requests.length} records`);
  };
  await withThreads<unknown, RecordRequest, RecordReply>(
    count,
    dirname(pdfPath),
    (threads) =>
      Promise.all(
        threads.map(async (thread) => {
          for (const [at, request] of queue) {
            const broken = (error: unknown): RecordReply => ({
              ok: false,
              messages: "",
              diagnostics: [diagnosticOf(error)],
              packages: [],
            });
            hear(at, await thread.ask(request, settings.limit).catch(broken));
            if (written === 0 && failed >= HOPELESS) return;
          }
        }),
      ),
    "record",
  );
  lockPackages(requests[0].task, [...packages]);
  const untried = requests.length - written - failed;
  const facts = [
    `${written} of ${requests.length} records typeset`,
    failed > 0 && `${failed} failed`,
    untried > 0 && `${untried} not tried`,
  ];
  const name = (failed > 0 ? terminal.palette.error : terminal.palette.success)(
    harmlessLine(patternOf(requests[0].task)),
  );
  terminal.status(`${name}: ${facts.filter(Boolean).join(", ")}, ${process.uptime().toFixed(1)} s`);
  return failed === 0;
}
