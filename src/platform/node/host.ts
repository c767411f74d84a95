import { readFileSync } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { Problem } from "../../base/diagnostics/diagnostic.ts";
import type { FileKind, FontFile, FontScope, FoundFile, Host, OutputFile, PendingFile } from "../../base/host/host.ts";
import { isAuxiliary } from "../../base/host/names.ts";
import { buildStamp, readCached, writeCached } from "./cache/cache.ts";
import { BackgroundDeflate } from "./deflate.ts";
import type { FileFinder } from "./finder.ts";
import { isShortOfMemory } from "./memory.ts";
import { workingTime } from "./packages/downloader.ts";
import { displayPath, isInside, realPath, stampOf, statOf } from "./paths.ts";
import { bundledResources } from "./resources.ts";
import { Spool } from "./spool.ts";

export interface NodeHostOptions {
  readonly finder: FileFinder;
  readonly cwd: string;
  readonly jobName: string;
  /** Absolute, as is `pdfPath`. */
  readonly outputFolder: string;
  readonly pdfPath: string;
  readonly settings?: { readonly cache?: boolean };
  readonly print: (text: string) => void;
  readonly log?: ((text: string) => void) | undefined;
}

/**
 * The host of a job on disk. What the job writes is held back until `publishFiles` and `pdf.publish`, so a job that
 * is interrupted or run again finds the folder as it was.
 */
export class NodeHost implements Host {
  /** The PDF, once the job has committed it. */
  pdf: Spool | undefined;
  readonly resource = bundledResources();
  readonly isShortOfMemory = isShortOfMemory;
  readonly log?: (text: string) => void;
  readonly compressor = (): BackgroundDeflate => new BackgroundDeflate();
  readonly notes = {
    read: (): string | undefined => (this.options.settings?.cache === false ? undefined : this.recall("steps")),
    write: (text: string): void => this.remember("steps", text),
  };
  /** By real path. */
  private readonly written = new Map<string, Spool>();
  /** The paths in the output folder that the job looked at before it wrote them, if it did. */
  private readonly consulted = new Set<string>();
  /** The files that were only measured or compared. */
  private readonly glanced = new Set<string>();
  private readonly spools: Spool[] = [];
  private readonly outputFolder: string;

  constructor(private readonly options: NodeHostOptions) {
    this.outputFolder = realPath(options.outputFolder);
    if (options.log) this.log = options.log;
  }

  find(name: string, kind: FileKind): FoundFile | undefined {
    const { finder, jobName } = this.options;
    const path = resolve(this.outputFolder, name);
    if (this.written.size > 0 && this.written.has(realPath(path))) return this.placeOf(name);
    this.consulted.add(path);
    const inOutputFolder = (): FoundFile | undefined =>
      statOf(path)?.isFile() && isInside(this.outputFolder, realPath(path)) ? this.placeOf(name) : undefined;
    if (isAuxiliary(path, jobName)) return inOutputFolder() ?? finder.find(name, kind);
    return finder.find(name, kind) ?? inOutputFolder();
  }

  read(file: FoundFile, isGlance = false): Uint8Array {
    const { finder } = this.options;
    const spool = this.written.size > 0 ? this.written.get(realPath(file.path)) : undefined;
    if (spool) return spool.read();
    this.noteLook(file, isGlance);
    return finder.read(file);
  }

  stamp(file: FoundFile, isGlance = false): string | undefined {
    if (this.written.size > 0 && this.written.has(realPath(file.path))) return undefined;
    this.noteLook(file, isGlance);
    return this.options.finder.stamp(file);
  }

  modified({ path }: FoundFile): number | undefined {
    return statOf(path)?.mtimeMs;
  }

  namesLike(name: string): string[] {
    return this.options.finder.namesLike(name);
  }

  fontFiles(scope: FontScope): FontFile[] {
    return this.options.finder.fontFiles(scope);
  }

  placeOf(name: string): FoundFile {
    const path = resolve(this.outputFolder, name);
    return { path, displayName: this.display(path), origin: "document" };
  }

  checkWrite(name: string): void {
    const { jobName } = this.options;
    const path = realPath(resolve(this.outputFolder, name));
    const refuse = (reason: string, ...hints: string[]): Problem =>
      new Problem("write-refused", `cannot write ${name}: ${reason}`, ...hints);
    if (!isInside(this.outputFolder, path)) {
      throw refuse("it is outside the output folder", "a document writes only there; --output-dir DIR chooses it");
    }
    const parts = [...relative(this.outputFolder, path).split(sep), basename(name)];
    if (parts.some((part) => part.startsWith("."))) throw refuse("a document may not write dot files");
    if (name.includes("\0") || statOf(path)?.isFile() === false) throw refuse("it is not an ordinary file");
    const isSource = isAuxiliary(path, jobName) ? this.isMainFile(path) : this.hasRead(path) && !this.isOwn(path);
    if (isSource) {
      throw refuse(
        "it is a source of this job",
        "if an earlier run made it, delete it",
        `a file that ends in .aux, .toc or .tmp, or is named like ${jobName}.refs, may always be replaced`,
      );
    }
  }

  createFile(name: string): OutputFile {
    this.checkWrite(name);
    const path = realPath(resolve(this.outputFolder, name));
    this.written.get(path)?.dispose();
    const spool = this.spool(path);
    this.written.set(path, spool);
    return { write: (bytes) => spool.write(bytes), close: () => {} };
  }

  createPdf(): PendingFile {
    const spool = this.spool(this.options.pdfPath);
    return {
      write: (bytes) => spool.write(bytes),
      commit: () => {
        if (this.hasRead(realPath(spool.path))) {
          const message = `cannot write ${this.display(spool.path)}: the job reads that file`;
          throw new Problem("write-refused", message, "name another output with -o FILE");
        }
        this.pdf = spool;
      },
      discard: () => spool.dispose(),
    };
  }

  print(text: string): void {
    this.options.print(text);
  }

  elapsed(): number {
    return workingTime();
  }

  /** The paths of the files that the job wrote with `\openout`. */
  get filesWritten(): string[] {
    return [...this.written.keys()];
  }

  /** Puts the job's `\openout` files in place. */
  publishFiles(): void {
    for (const [path, spool] of this.written) {
      // An unchanged file keeps its date, so that Make and watchers stay quiet.
      if (statOf(path)?.size !== spool.size || !sameContent(path, spool.read())) spool.publish();
    }
    // The next run will read these before it writes them, and could not tell them from sources.
    const own = this.filesWritten.filter(
      (path) => this.consulted.has(path) && !isAuxiliary(path, this.options.jobName),
    );
    if (own.length === 0) return;
    const stamps = Object.fromEntries(own.map((path) => [path, stampOf(path)]));
    this.remember("made", JSON.stringify({ ...this.ownFiles(), ...stamps }));
  }

  /** Drops whatever was not published. */
  dispose(): void {
    for (const spool of this.spools) spool.dispose();
  }

  private noteLook({ path }: FoundFile, isGlance: boolean): void {
    if (!isGlance) this.glanced.delete(path);
    else if (!this.options.finder.filesRead.has(path)) this.glanced.add(path);
  }

  private spool(path: string): Spool {
    const spool = new Spool(path, this.display(path));
    this.spools.push(spool);
    return spool;
  }

  private display(path: string): string {
    return displayPath(this.options.cwd, path);
  }

  private hasRead(path: string): boolean {
    const target = statOf(path);
    if (!target) return false;
    // By identity, as a file has several names through hard links and on disks that ignore case.
    return [...this.options.finder.filesRead].some((read) => {
      const stats = this.glanced.has(read) ? undefined : statOf(read);
      return stats?.ino === target.ino && stats.dev === target.dev;
    });
  }

  private isMainFile(path: string): boolean {
    const [main] = this.options.finder.filesRead;
    return main !== undefined && realPath(main) === path && !isAuxiliary(path, "");
  }

  /** Whether an earlier run of the job wrote this file, and nobody has touched it since. */
  private isOwn(path: string): boolean {
    return this.ownFiles()[path] === stampOf(path);
  }

  private ownFiles(): Record<string, string> {
    return JSON.parse(this.recall("made") ?? "{}");
  }

  private recall(subject: string): string | undefined {
    const bytes = readCached(this.cacheKey(subject));
    return bytes && new TextDecoder().decode(bytes);
  }

  private remember(subject: string, text: string): void {
    try {
      if (text !== this.recall(subject)) writeCached(this.cacheKey(subject), Buffer.from(text), []);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
  }

  private cacheKey(subject: string): string[] {
    // What another build of lltex has made of a bibliography may differ.
    const build = subject === "made" ? "" : buildStamp();
    return [subject, build, this.outputFolder, this.options.jobName];
  }
}

function sameContent(path: string, bytes: Uint8Array): boolean {
  try {
    return readFileSync(path).equals(bytes);
  } catch {
    return false;
  }
}
