import type { Diagnostic } from "../base/diagnostics/diagnostic.ts";
import type { Limits } from "../base/diagnostics/limits.ts";
import type { Instruments, Settings, Tex } from "../engine/tex.ts";
import type { TracingOptions } from "../engine/trace/tracing.ts";
import type { Edition } from "../language/later/later.ts";
import type { NamedPlugin } from "./plugins/types.ts";

/** What to typeset, and how. `runJob(options, host)` takes it. */
export interface JobOptions extends Settings, TracingOptions {
  /** The main file: how messages name it, and its bytes. */
  readonly source: { readonly name: string; readonly bytes: Uint8Array };
  /** A bundled format's name, a snapshot, or null for none. By default the source decides. */
  readonly format?: string | Uint8Array | null;
  /** The snapshot has been checked by the cache that it comes from. */
  readonly isFormatSound?: boolean;
  /** Has a job whose format is not XeTeX's take itself for that engine. */
  readonly engine?: "xetex" | undefined;
  /** Write the PDF in spite of errors. */
  readonly keepGoing?: boolean;
  /** Warnings fail the job. */
  readonly strict?: boolean;
  /** Which LuaMetaTeX to follow where they differ; 2019 by default. */
  readonly edition?: Edition | undefined;
  readonly limits?: Partial<Limits>;
  /** In seconds; 0 for none. */
  readonly timeout?: number;
  /** Called every few milliseconds. What it throws ends the job. */
  readonly onPoll?: (() => void) | undefined;
  readonly instruments?: Instruments;
  readonly plugins?: readonly NamedPlugin[];
  /** Called as each diagnostic arises. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
  /** Called with the job of the last pass, when it has made its PDF or failed to. */
  readonly onEnd?: (job: Tex) => void;
}

export interface JobResult {
  readonly ok: boolean;
  readonly pages: number;
  /** Whether the host's PDF was committed. */
  readonly wrotePdf: boolean;
  /** Set if it was not because of `\pdfdraftmode`. */
  readonly isDraft?: true;
  readonly diagnostics: readonly Diagnostic[];
  /** The format that `\dump` made. */
  readonly snapshot?: Uint8Array;
}
