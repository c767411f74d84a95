/** `\tracingalignments` and `\tracingmarks`, in LuaMetaTeX's words. */
import { formatGlue, type GlueSpec } from "../../../base/glue.ts";
import { keptAsRecord } from "../../../base/stateful.ts";
import { Int } from "../../../language/state/parameters.ts";
import type { MarkTracer } from "../../../layout/pages/marks.ts";
import type { Preamble } from "../../lists/alignment-preamble.ts";
import type { Tex } from "../../tex.ts";

export function tracePreamble({ transcript, print }: Tex, { firstSkip, templates }: Preamble): void {
  const skip = (glue: GlueSpec): string => `\\glue[tabskip] ${formatGlue(glue, "pt")}`;
  const columns = templates.map(
    ({ before, after, skipAfter }) =>
      `\\alignrecord[0]\n..{${print.list(before)}}\n..<content>\n..{${print.list(after)}\\endtemplate }\n${skip(skipAfter)}`,
  );
  transcript.trace(["<alignment preamble>", skip(firstSkip), ...columns].join("\n"));
}

class NoAlignEnd {
  static {
    keptAsRecord(NoAlignEnd);
  }

  constructor(
    private readonly tex: Tex,
    private readonly level: number,
  ) {}

  left(): void {
    this.tex.transcript.trace(`[alignment: leaving noalign, level ${this.level}]`);
  }
}

/** The group of a `\noalign` has just begun. */
export function traceNoAlign(tex: Tex): void {
  const { state, transcript } = tex;
  const level = 1 + state.groups.open.filter(({ onLeft }) => onLeft instanceof NoAlignEnd).length;
  transcript.trace(`[alignment: entering noalign, level ${level}]`);
  state.groups.current.onLeft = new NoAlignEnd(tex, level);
}

export function traceMarks({ state, transcript, print }: Tex): MarkTracer {
  return (isStep, event, marks) => {
    const lines = marks.flatMap(([label, tokens]) => (tokens ? `..${label}{${print.list(tokens)}}` : []));
    if (!isStep || state.int(Int.TracingMarks) > 1) transcript.trace([`[mark: ${event}]`, ...lines].join("\n"));
  };
}
