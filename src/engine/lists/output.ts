import { limitProblem } from "../../base/diagnostics/limits.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { type GroupEnd, GroupKind } from "../../language/state/groups.ts";
import { Dimen, Int, Skip, Slot, Toks } from "../../language/state/parameters.ts";
import type { Box, Node } from "../../layout/nodes/nodes.ts";
import type { Action } from "../../layout/nodes/whatsits.ts";
import type { PageContext } from "../../layout/pages/context.ts";
import type { MarkTracer } from "../../layout/pages/marks.ts";
import { type FinishedPage, PageBuilder } from "../../layout/pages/page-builder.ts";
import { enterGroup, leaveGroup } from "../grouping.ts";
import { pageSetup } from "../pdf-setup.ts";
import { showBox } from "../show.ts";
import type { Tex } from "../tex.ts";
import { endParagraph, resetParagraph } from "../text/paragraphs.ts";
import { traceMarks } from "../trace/classic/later.ts";
import { pushVertical } from "./modes.ts";

export const enum Register {
  /** Where the output routine finds its page. */
  Page = 255,
}

/** Says whether `\ignoreprimitiveerror` lets infinite shrink in a box being split pass, and logs it if so. */
export function ignoresSplitShrink({ state, transcript }: Tex): boolean {
  if ((state.int(Int.IgnorePrimitiveError) & 1) === 0) return false;
  transcript.line("ignored: Infinite glue shrinkage found in box being split", false);
  return true;
}

export function markTracer(tex: Tex): MarkTracer | null {
  return tex.state.int(Int.TracingMarks) > 0 ? traceMarks(tex) : null;
}

function pageContext(tex: Tex): PageContext {
  const { state, transcript, report } = tex;
  return {
    vsize: () => state.dimen(Dimen.VSize),
    maxDepth: () => state.dimen(Dimen.MaxDepth),
    topSkip: () => state.skip(Skip.TopSkip),
    holdingInserts: () => state.int(Int.HoldingInserts) > 0,
    savingDiscards: () => state.int(Int.SavingVDiscards) > 0,
    tracing: () => state.int(Int.TracingPages) > 0,
    trace: (line) => transcript.trace(line),
    markTracer: () => markTracer(tex),
    count: (register) => state.integers.get(Slot.Registers + register),
    dimen: (register) => state.dimensions.get(Slot.Registers + register),
    skip: (register) => state.skips.get(Slot.Registers + register),
    box: (register) => state.boxes.get(register),
    setBox: (register, box) => state.boxes.replace(register, box),
    ignoresSplitShrink: () => ignoresSplitShrink(tex),
    error: (problem) => report.problem("error", problem),
  };
}

/** The way from the main vertical list to the PDF: the page builder, the output routine and `\shipout`. */
export class Output implements GroupEnd {
  static {
    keptAsPart(Output);
  }

  readonly pages: PageBuilder;
  /** How often the output routine has run since a page was shipped. */
  deadCycles = 0;
  /** For `\splitdiscards`. */
  splitDiscards: Node[] = [];
  /** The `\mag` of the first page, which all others must share. */
  private magnification = 0;

  constructor(private readonly tex: Tex) {
    this.pages = new PageBuilder(pageContext(tex));
  }

  private get contributions(): Node[] {
    return this.tex.nest.lists[0].nodes;
  }

  /** Moves what it can to the current page. If that fills, the output routine is the next thing to be read. */
  build(): void {
    for (let page = this.pages.build(this.contributions); page !== null; page = this.pages.build(this.contributions)) {
      this.dispose(page);
    }
  }

  ship(page: Box): void {
    const { state, shipper, report, limits, transcript, settings, hooks, classic } = this.tex;
    const box = hooks === null ? page : hooks.preShipout(page);
    this.deadCycles = 0;
    if (box === null) return;
    if (shipper.pages >= limits.pages) throw limitProblem("pages", limits, "pages are shipped");
    if (!classic && state.int(Int.TracingOutput) > 0) {
      transcript.trace(`\nCompleted box being shipped out [${this.pageNumbers()}]${showBox(this.tex, [box])}\n`);
    }
    const ship = (): void =>
      report.attempt(() => shipper.ship(box, pageSetup(this.tex, this.fixMagnification()), this.tex.isSketch));
    if (classic) classic.page(box, this.pageNumbers(), ship);
    else ship();
    settings.onPage?.(shipper.pages, this.tex);
  }

  /** Carries out a whatsit of a page or form. Those that concern the PDF are the back end's. */
  perform(action: Action): void {
    if (action.type === "open" || action.type === "write" || action.type === "close") this.tex.streams.perform(action);
    else if (action.type === "special") this.tex.classic?.special(action.text);
  }

  private pageNumbers(): string {
    const counts = Array.from({ length: 10 }, (_, number) => this.tex.state.integers.get(Slot.Registers + number));
    return counts.slice(0, Math.max(counts.findLastIndex(Boolean), 0) + 1).join(".");
  }

  private fixMagnification(): number {
    const { state, report } = this.tex;
    const wanted = state.int(Int.Mag);
    if (wanted <= 0 || wanted > 32768) report.error("out-of-range", `\\mag is ${wanted}; it must be from 1 to 32768`);
    else if (this.magnification === 0) this.magnification = wanted;
    else if (wanted !== this.magnification) {
      report.error("magnification", `\\mag has changed from ${this.magnification} to ${wanted} since the first page`, {
        hints: ["a document has one magnification; set it before any text"],
      });
    }
    this.magnification ||= 1000;
    if (wanted !== this.magnification) state.integers.set(Int.Mag, this.magnification, true);
    return this.magnification;
  }

  private dispose({ box, badness, outputPenalty }: FinishedPage): void {
    const { tex } = this;
    const { state, report, input } = tex;
    const routine = state.toks(Toks.Output);
    state.integers.set(Int.OutputPenalty, outputPenalty, true);
    tex.lastBadness = badness;
    this.requireEmptyRegister("holds a box when a page is due", "it is reserved for the output routine");
    const isLooping = routine.length > 0 && this.deadCycles >= state.int(Int.MaxDeadCycles);
    if (isLooping) {
      const message = `\\output has run ${this.deadCycles} times without a \\shipout`;
      const hints = [
        "the output routine must ship a page at some point; if it needs more turns, raise \\maxdeadcycles",
      ];
      if (!tex.classic) throw report.fatal("dead-cycles", message, { hints });
      report.error("dead-cycles", message);
    }
    if (routine.length === 0 || isLooping) {
      this.pages.resume(this.contributions);
      this.ship(box);
      return;
    }
    this.deadCycles++;
    state.boxes.replace(Register.Page, box);
    pushVertical(tex, tex.place);
    tex.classic?.beginningOutput();
    input.pushParameter(Toks.Output);
    enterGroup(tex, GroupKind.Output, this);
    resetParagraph(tex);
    tex.scan.leftBrace();
  }

  /** Ends the output routine. */
  close(): void {
    const { tex } = this;
    tex.classic?.endingOutput();
    endParagraph(tex);
    leaveGroup(tex);
    this.requireEmptyRegister("is still full after the output routine", "ship it out, or put it back with \\unvbox255");
    this.pages.resume(this.contributions, tex.nest.pop().nodes);
    this.build();
  }

  private requireEmptyRegister(fault: string, hint: string): void {
    const { state, report } = this.tex;
    if (state.boxes.get(Register.Page) === null) return;
    report.error("page-register", `\\box255 ${fault}`, { hints: [hint] });
    state.boxes.replace(Register.Page, null);
  }
}
