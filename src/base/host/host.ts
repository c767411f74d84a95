import { Problem } from "../diagnostics/diagnostic.ts";
import type { Memo } from "./memo.ts";

/** What a file is wanted for. It decides which folders are searched, never the extension. */
export type FileKind = "source" | "font" | "image" | "bib" | "bst" | "ist";

export interface FoundFile {
  /** Identifies the file to `read`. */
  readonly path: string;
  /** How messages name it. */
  readonly displayName: string;
  /** The document's own, from a TeX tree, or shipped with lltex. */
  readonly origin: "document" | "tree" | "bundled";
  /** How far along the search path it lies, 0 if absent. Of two names that would both do, the lower rank wins. */
  readonly rank?: number;
}

/**
 * Where fonts lie: beside the document and in its font folders, in the TeX trees, or with the operating system.
 * `named X` has those that can be downloaded for the name X.
 */
export type FontScope = "document" | "tree" | "system" | `named ${string}`;

export const FONT_EXTENSION = /\.(otf|ttf|ttc|otc|woff2?)$/i;

/** An OpenType or TrueType file that a job may or may not come to use. */
export interface FontFile {
  readonly file: FoundFile;
  /** Up to `length` of its bytes. This does not count as reading it. */
  peek(offset: number, length: number): Uint8Array;
  /** What `surveyFaces` makes of it, if the host has kept that from an earlier job. */
  surveyed?(): unknown;
}

/** A file that `\openout` writes. Later reads in the same job see what was written. */
export interface OutputFile {
  write(bytes: Uint8Array): void;
  close(): void;
}

/** zlib's level for the PDF's streams. On page content its default takes twice the time for a file that is a tenth smaller. */
export const STREAM_LEVEL = 2;

/** How many streams may wait for their compression. */
export const MOST_WAITING_STREAMS = 16;

/** Compresses streams on another core. */
export interface Compressor {
  /**
   * Gives a function that waits for the result of `deflate(data, STREAM_LEVEL)`; these are called in order. Undefined if
   * the caller had better do it. `progress` is the share of the document that has been read.
   */
  start(data: Uint8Array, progress: number): (() => Uint8Array) | undefined;
  stop(): void;
}

/** A file that appears whole or not at all. */
export interface PendingFile {
  write(bytes: Uint8Array): void;
  commit(): void;
  discard(): void;
}

/** Why the command of a `\write18` is not carried out. */
export function noShell(command: string): Problem {
  return new Problem("no-shell", `lltex runs no shell commands, so this one is not run: ${command}`);
}

/** Everything that a job needs from the outside world. A refusal or failure is thrown as a `Problem`. */
export interface Host {
  /** Looks for exactly this name; undefined if there is no such file. */
  find(name: string, kind: FileKind): FoundFile | undefined;
  /** `isGlance` says that the bytes are only measured or compared, which does not make the file a source of the job. */
  read(file: FoundFile, isGlance?: boolean): Uint8Array;
  /** `read`, for a file that will be taken line by line. */
  readText?(file: FoundFile): Uint8Array;
  /** Something that changes whenever the file does, if the host has that. Asking counts as reading the file. */
  stamp?(file: FoundFile, isGlance?: boolean): string | undefined;
  /** When a file was last written, in milliseconds. It may lead to a warning, and must change nothing else. */
  modified?(file: FoundFile): number | undefined;
  /** For a hint about a missing file: the names of the document's files, and of installed ones of its kind. */
  namesLike?(name: string): string[];
  /** The files in which a font that is asked for by its name is looked for. */
  fontFiles?(scope: FontScope): FontFile[];
  /** A file that ships with lltex, by its path in the package, such as `fonts/cm/cmr10.tfm`. */
  resource(path: string): Uint8Array | undefined;
  /** Present if the host serves many jobs, and `resource` gives them the same arrays. */
  readonly memo?: Memo | undefined;
  createFile(name: string): OutputFile;
  /** A file that was created before the job was stopped and resumed. */
  appendTo?(name: string): OutputFile;
  /** The file that `createFile` would make, whether or not it exists. By default its path is the name. */
  placeOf?(name: string): FoundFile;
  /** Throws the refusal that `createFile` would throw. */
  checkWrite?(name: string): void;
  /** Takes the command of a `\write18`, to be carried out after the pass. It throws one that it will not carry out. */
  request?(command: string): void;
  /** Text that one build of a document leaves for the next. It may be lost at any time. */
  readonly notes?: { read(): string | undefined; write(text: string): void } | undefined;
  createPdf(): PendingFile;
  readonly compressor?: (() => Compressor) | undefined;
  /** Text for the terminal, from `\message` and its kin. */
  print(text: string): void;
  /** Text for the log, which includes all that the terminal gets. Absent if no log is kept. */
  log?(text: string): void;
  /** Milliseconds on a steady clock. */
  elapsed(): number;
  /** Whether memory is about to run out, where that would end the process without a word. */
  isShortOfMemory?(): boolean;
}
