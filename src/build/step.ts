/** What the programs that run between two passes have in common: BibTeX, Biber and makeindex. */
import type { Diagnostic } from "../base/diagnostics/diagnostic.ts";

/** What a file is wanted for, which decides where it is looked for. */
export type StepFileKind = "auxiliary" | "bib" | "bst" | "ist" | "font";

export interface StepFile {
  /** How messages name it. */
  readonly displayName: string;
  readonly bytes: Uint8Array;
  /** See `Host.modified`. */
  readonly modified?: number | undefined;
}

/** A step learns nothing but through this, so it need not run again while these answers stay the same. */
export interface StepFiles {
  /** Looks for exactly this name; undefined if there is no such file. */
  read(name: string, kind: StepFileKind): StepFile | undefined;
}

export interface StepResult {
  /** The files that the step makes, by name. */
  readonly outputs: ReadonlyMap<string, Uint8Array>;
  readonly diagnostics: readonly Diagnostic[];
}
