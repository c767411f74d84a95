import type { Problem } from "../../base/diagnostics/diagnostic.ts";
import type { GlueSpec } from "../../base/glue.ts";
import type { Scaled } from "../../base/scaled.ts";
import type { Box } from "../nodes/nodes.ts";
import type { MarkTracer } from "./marks.ts";

/** The registers and parameters that the page builder reads, each at the moment when TeX would. */
export interface PageContext {
  vsize(): Scaled;
  maxDepth(): Scaled;
  topSkip(): GlueSpec;
  /** Whether `\holdinginserts` is positive. */
  holdingInserts(): boolean;
  /** Whether `\savingvdiscards` is positive. */
  savingDiscards(): boolean;
  /** Whether `\tracingpages` is positive. */
  tracing(): boolean;
  /** Takes one line of `\tracingpages`. */
  trace(line: string): void;
  /** Null unless `\tracingmarks` is positive. */
  markTracer(): MarkTracer | null;

  count(register: number): number;
  dimen(register: number): Scaled;
  skip(register: number): GlueSpec;
  box(register: number): Box | null;
  /** Replaces the box in place, whatever the grouping. */
  setBox(register: number, box: Box | null): void;

  /** Asked when an insertion that is split has infinite shrink. */
  ignoresSplitShrink(): boolean;
  /** Reports an error, after which the page builder goes on. */
  error(problem: Problem): void;
}
