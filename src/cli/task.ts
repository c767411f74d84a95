import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { Problem } from "../base/diagnostics/diagnostic.ts";
import { nearestName } from "../base/diagnostics/suggest.ts";
import type { BuildOptions } from "../build/options.ts";
import { type EngineChoice, isLatexFormat } from "../formats/latex/engines.ts";
import { isLatexSource } from "../job/choose-format.ts";
import { HistoryFile } from "../platform/node/cache/history-file.ts";
import { attempt } from "../platform/node/failure.ts";
import { FileFinder, type FinderOptions } from "../platform/node/finder.ts";
import { projectTrees, withInstallation } from "../platform/node/packages/project.ts";
import { displayPath, realPath, statOf } from "../platform/node/paths.ts";
import { machinePrograms } from "../platform/node/programs.ts";
import { isRepository, TexTrees, type Tree } from "../platform/node/texmf.ts";
import { engineFor } from "./engine.ts";
import { dataFile, loadData } from "./pipelines/data.ts";
import { type Settings, STANDARD_STREAM } from "./settings.ts";
import { isTraced } from "./tracing.ts";
import { projectOf } from "./trees.ts";
import { usageProblem } from "./usage.ts";

/** One document to typeset. It is plain data, so that it can pass to a worker. Paths are absolute. */
export interface Task {
  readonly settings: Settings;
  readonly cwd: string;
  /** How messages name the source. */
  readonly name: string;
  /** The source's path, or its bytes if it can be read only once. */
  readonly source: string | Uint8Array;
  readonly jobName: string;
  readonly outputFolder: string;
  readonly pdfPath: string;
  readonly trees: readonly Tree[];
  readonly sourceDate: number | undefined;
  /** Set if the format is one of LaTeX's, and no flag has chosen it. */
  readonly engine?: EngineChoice;
}

/** In seconds, as for a pass. */
const PROGRAM_TIMEOUT = 120;

const BUILT_IN_FORMATS = ["plain", "context", "latex", "xelatex", "xetex"];

/** Checks a command line against the disk. Throws a usage problem if it cannot be carried out. */
export function planTasks(files: readonly string[], settings: Settings): Task[] {
  if (files.length === 0) throw usageProblem("no file to typeset", "try lltex file.tex, or lltex --help");
  for (const flag of ["output", "jobname"] as const) {
    if (settings[flag] !== undefined && files.length > 1) {
      throw usageProblem(`--${flag} is for one file, and ${files.length} were given`, "--output-dir DIR takes many");
    }
  }
  if (files.length > 1 && isTraced(settings))
    throw usageProblem(`a trace is of one file, and ${files.length} were given`);
  const tasks = files.map((file) => planTask(file, settings));
  const byOutput = new Map<string, Task>();
  for (const task of tasks) {
    const other = byOutput.get(task.pdfPath);
    if (other && other.source !== task.source) {
      throw usageProblem(`${other.name} and ${task.name} would both write ${displayPath(task.cwd, task.pdfPath)}`);
    }
    byOutput.set(task.pdfPath, task);
  }
  return [...byOutput.values()];
}

/** `file` is a name from the command line, or a source that is at hand. */
export function planTask(file: string | Pick<Task, "name" | "source">, settings: Settings): Task {
  const cwd = process.cwd();
  checkFormat(settings.format);
  checkFolders(settings);
  for (const input of [...(settings.data ?? []).map((each) => dataFile(each).file), ...(settings.plugin ?? [])])
    if (!statOf(input)) throw usageProblem(`cannot find ${input}`);
  const { name, source } = typeof file === "string" ? locate(file, settings, cwd) : file;
  const trees = texTrees(settings, cwd, source);
  const given = settings.jobname ?? (file === STANDARD_STREAM ? "texput" : basename(name, extname(name)));
  // To TeX a quotation mark is never part of a name, so \jobname.aux would be another file than the job's own.
  const jobName = given.replaceAll('"', "");
  if (settings.jobname !== undefined && /^$|^\.|[\\/]/.test(jobName)) {
    throw usageProblem(`'${jobName}' cannot be a job's name`, "--output-dir DIR chooses the folder");
  }
  const { output, outputDir } = settings;
  const named = output === undefined || output === STANDARD_STREAM ? undefined : resolve(outputDir ?? "", output);
  const intoFolder = named !== undefined && (output?.endsWith("/") || statOf(named)?.isDirectory());
  const isDevice = named !== undefined && statOf(named)?.isFile() === false && !intoFolder;
  const outputFolder = intoFolder ? named : resolve(outputDir ?? (named && !isDevice ? dirname(named) : ""));
  const pdfPath = named && !intoFolder ? realPath(named) : join(outputFolder, `${jobName}.pdf`);
  if (typeof source === "string" && named && realPath(source) === pdfPath) {
    throw usageProblem(`the output would overwrite the source, ${name}`);
  }
  if (named && extname(named) === ".tex") throw usageProblem(`the output ${output} is named like a source`);
  const trace = settings.traceOutput;
  if (trace !== undefined && (extname(trace) === ".tex" || realPath(resolve(trace)) === pdfPath)) {
    throw usageProblem(`the trace cannot go to ${trace}, which is named like a source or the PDF`);
  }
  return { settings, cwd, name, source, jobName, outputFolder, pdfPath, trees, sourceDate: sourceDate() };
}

/** The task as if `--format latex` or `xelatex` were given, if its source is LaTeX and no flag names a format. */
export function withDetectedFormat(task: Task): Task {
  const { settings, name } = task;
  if (settings.format !== undefined || settings.ini) return task;
  const finder = finderFor(task);
  const bytes = sourceBytes(task, finder);
  if (!isLatexSource({ source: { name, bytes }, encoding: settings.encoding }, finder)) return task;
  const engine = engineFor(task, bytes);
  const latex = { ...task, engine, settings: { ...settings, format: engine.format } };
  try {
    return { ...latex, trees: withInstallation(task.trees, projectOf(task)) };
  } catch (error) {
    if (!(error instanceof Problem) || error.code !== "no-tex-tree") throw error;
    throw new Problem("no-latex", `${name} is a LaTeX document, and LaTeX needs a TeX tree`, ...error.hints);
  }
}

export function sourceBytes({ name, source }: Task, finder: FileFinder): Uint8Array {
  return typeof source === "string" ? finder.read({ path: source, displayName: name, origin: "document" }) : source;
}

/** What a task may read. */
export function finderFor(
  task: Pick<Task, "settings" | "cwd" | "trees"> & Partial<Task>,
  overrides: Partial<FinderOptions> = {},
): FileFinder {
  const { settings, cwd, source, trees } = task;
  return new FileFinder({
    cwd,
    folders: typeof source === "string" ? [cwd, dirname(source)] : [cwd],
    roots: settings.root,
    environment: process.env,
    fontFolders: settings.fontDir,
    trees:
      trees.length > 0
        ? new TexTrees(trees, isLatexFormat(settings.format) || settings.format === "xetex" ? settings.format : "plain")
        : undefined,
    ...overrides,
  });
}

/** The engine's options for a task, but for the format. The source is read through `finder`, which records it. */
export function jobOptionsFor(
  task: Task,
  finder: FileFinder,
  warn: (problem: Problem) => void = () => {},
): BuildOptions {
  const { settings, name, jobName, sourceDate } = task;
  const { encoding, keepGoing, strict, timeout, limit, haltOnError, showMakeup } = settings;
  const bytes = sourceBytes(task, finder);
  const limits = haltOnError ? { ...limit, errors: 1 } : limit;
  const data = loadData(settings, finder, warn);
  return {
    source: { name, bytes },
    data,
    jobName,
    encoding,
    sourceDate,
    keepGoing,
    strict,
    timeout,
    edition: settings.edition === "2025" ? 2025 : undefined,
    limits,
    showMakeup,
    isLatex: isLatexFormat(settings.format),
    isFormatSound: isLatexFormat(settings.format),
    engine: settings.format === "xetex" ? "xetex" : undefined,
    isDrill: process.env.LLTEX_DRILL === "1",
    programs: settings.allow && machinePrograms(settings.allow, timeout ?? PROGRAM_TIMEOUT),
  };
}

/** Undefined if the task is not to use the cache. `purpose` keeps apart builds of one document that have little in common. */
export function historyFileFor(
  { settings, source, cwd, outputFolder, jobName }: Task,
  purpose = "build",
): HistoryFile | undefined {
  // A Make rule must name no file that only an earlier build has read.
  if (settings.cache === false || settings.deps !== undefined) return undefined;
  return new HistoryFile([purpose, cwd, typeof source === "string" ? source : "", outputFolder, jobName]);
}

/** The path of a format made by `\dump`; undefined for a built-in one. */
export function formatFile(format: string): string | undefined {
  if (BUILT_IN_FORMATS.includes(format)) return undefined;
  return resolve(statOf(`${format}.fmt`)?.isFile() ? `${format}.fmt` : format);
}

function checkFormat(format: string | undefined): void {
  const file = format === undefined ? undefined : formatFile(format);
  if (format === undefined || file === undefined || statOf(file)?.isFile()) return;
  const near = nearestName(format.replace(/^(pdf|lua|xe)/, ""), BUILT_IN_FORMATS) ?? (/latex/.test(format) && "latex");
  throw usageProblem(
    `no format is named ${format}`,
    near ? `did you mean ${near}?` : `give one of ${BUILT_IN_FORMATS.join(", ")}, or a file that \\dump made`,
  );
}

export function checkFolders({ root = [], fontDir = [] }: Settings): void {
  for (const folder of [...root, ...fontDir]) {
    if (!statOf(folder)?.isDirectory()) throw usageProblem(`${folder} is not a folder`);
  }
}

export function texTrees(settings: Settings, cwd: string, source?: Task["source"]): readonly Tree[] {
  const project = projectOf({ settings, cwd, source });
  try {
    const trees = projectTrees(project);
    return isLatexFormat(settings.format) ? withInstallation(trees, project) : trees;
  } catch (error) {
    const isUsage = error instanceof Problem && error.code === "no-tex-tree";
    throw isUsage ? usageProblem(error.message, ...error.hints) : error;
  }
}

function locate(file: string, settings: Settings, cwd: string): Pick<Task, "name" | "source"> {
  if (file === STANDARD_STREAM) return { name: "<stdin>", source: attempt("read", "<stdin>", () => readFileSync(0)) };
  const names = file.endsWith(".tex") ? [file] : [`${file}.tex`, file.replace(/\.$/, ".tex"), file];
  for (const name of names) {
    const stats = statOf(name);
    if (stats?.isFile()) return { name, source: resolve(name) };
    if (stats && !stats.isDirectory()) return { name, source: attempt("read", name, () => readFileSync(name)) };
  }
  if (statOf(file)) throw usageProblem(`${file} is a folder`, `name the files in it, as in ${join(file, "*.tex")}`);
  // A mistyped name is no reason to go to the network.
  const format = projectOf({ settings, cwd }).download ? undefined : settings.format;
  const trees = texTrees({ ...settings, format, download: false }, cwd).filter((tree) => !isRepository(tree));
  for (const name of basename(file) === file ? names : []) {
    const found = finderFor({ settings, cwd, trees }).find(name, "source");
    if (found) return { name: found.displayName, source: found.path };
  }
  const folder = dirname(file);
  const neighbours = statOf(folder)?.isDirectory() ? attempt("read", folder, () => readdirSync(folder)) : [];
  const sources = neighbours.filter((name) => name.endsWith(".tex")).map((name) => basename(name, ".tex"));
  const near = nearestName(basename(file, ".tex"), sources);
  throw usageProblem(`cannot find ${file}`, ...(near ? [`did you mean ${join(folder, near)}.tex?`] : []));
}

function sourceDate(): number | undefined {
  const value = process.env.SOURCE_DATE_EPOCH;
  if (!value) return undefined;
  if (!/^\d{1,11}$/.test(value)) throw usageProblem(`SOURCE_DATE_EPOCH must be seconds since 1970, not '${value}'`);
  return Number(value);
}
