import type { FileKind, FontFile, FontScope, FoundFile, Host, OutputFile, PendingFile } from "../base/host/host.ts";
import { placeOf } from "../base/host/names.ts";
import type { MadeFile } from "./pass.ts";

/** A host in which the files that a build has made lie over those of another. They reach that one with `publish`. */
export class Workspace implements Host {
  /** By the path of `placeOf` their name. */
  readonly made = new Map<string, MadeFile>();
  /** Files of the outer host that count as missing, by the same paths. */
  readonly hidden = new Set<string>();
  readonly memo: Host["memo"];
  readonly log: Host["log"];
  readonly compressor: Host["compressor"];
  /** LaTeX looks for each file several times in each pass. */
  private readonly findings = new Map<string, FoundFile | undefined>();
  private readonly places = new Map<string, FoundFile>();

  constructor(readonly outer: Host) {
    this.memo = outer.memo;
    this.compressor = outer.compressor;
    this.log = outer.log && ((text): void => outer.log?.(text));
  }

  find(name: string, kind: FileKind): FoundFile | undefined {
    if (this.made.size + this.hidden.size > 0) {
      const place = this.placeOf(name);
      if (this.made.has(place.path)) return place;
      if (this.hidden.has(place.path)) return undefined;
    }
    const key = `${kind} ${name}`;
    if (!this.findings.has(key)) this.findings.set(key, this.outer.find(name, kind));
    return this.findings.get(key);
  }

  read(file: FoundFile, isGlance?: boolean): Uint8Array {
    return this.made.get(file.path)?.bytes ?? this.outer.read(file, isGlance);
  }

  stamp(file: FoundFile, isGlance?: boolean): string | undefined {
    return this.made.has(file.path) ? undefined : this.outer.stamp?.(file, isGlance);
  }

  modified(file: FoundFile): number | undefined {
    return this.made.has(file.path) ? undefined : this.outer.modified?.(file);
  }

  /** Throws the outer host's refusal. */
  put(name: string, bytes: Uint8Array): void {
    this.checkWrite(name);
    this.made.set(this.placeOf(name).path, { name, bytes });
  }

  /** Hands one of the files that were made to the outer host. */
  publish({ name, bytes }: MadeFile): void {
    const file = this.outer.createFile(name);
    file.write(bytes);
    file.close();
  }

  createFile(): OutputFile {
    throw new Error("a pass keeps what it writes in its record");
  }

  placeOf(name: string): FoundFile {
    const place = this.places.get(name) ?? placeOf(this.outer, name);
    this.places.set(name, place);
    return place;
  }

  checkWrite(name: string): void {
    if (!this.made.has(this.placeOf(name).path)) this.outer.checkWrite?.(name);
  }

  fontFiles(scope: FontScope): FontFile[] {
    return this.outer.fontFiles?.(scope) ?? [];
  }

  resource(path: string): Uint8Array | undefined {
    return this.outer.resource(path);
  }

  createPdf(): PendingFile {
    return this.outer.createPdf();
  }

  print(text: string): void {
    this.outer.print(text);
  }

  elapsed(): number {
    return this.outer.elapsed();
  }

  isShortOfMemory(): boolean {
    return this.outer.isShortOfMemory?.() ?? false;
  }
}
