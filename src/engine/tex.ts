import type { Diagnostic } from "../base/diagnostics/diagnostic.ts";
import { type Limits, limitProblem } from "../base/diagnostics/limits.ts";
import type { Position, Source, SourceMap } from "../base/diagnostics/sources.ts";
import type { Host } from "../base/host/host.ts";
import { keptAsPart } from "../base/stateful.ts";
import { CallStack } from "../language/expand/calls.ts";
import { Expander } from "../language/expand/expander.ts";
import { Expressions } from "../language/expand/expressions.ts";
import { Input } from "../language/expand/input.ts";
import { Reporter } from "../language/expand/reporter.ts";
import { Scanner } from "../language/expand/scanner.ts";
import { type Command, commandMeaning, type Meaning, type OpaqueJob } from "../language/state/meaning.ts";
import { State } from "../language/state/state.ts";
import type { NameTable } from "../language/syntax/names.ts";
import { TokenPrinter } from "../language/syntax/print.ts";
import { Tok, type Token } from "../language/syntax/tokens.ts";
import type { Font } from "../layout/fonts/font.ts";
import { FontTable } from "../layout/fonts/table.ts";
import type { Languages } from "../layout/hyphenation/languages.ts";
import { Makeup } from "../layout/nodes/attributes.ts";
import { Compositor } from "../layout/shaping/compositor.ts";
import { Run } from "../layout/shaping/shape.ts";
import { Words } from "../layout/shaping/words.ts";
import type { ShippedPage } from "../output/page.ts";
import type { PdfDraft } from "../output/pdf/draft.ts";
import { Shipper } from "../output/shipper.ts";
import type { Hooks } from "./hooks.ts";
import type { Circumstances, Given } from "./io/circumstances.ts";
import { Files, type Opening } from "./io/files.ts";
import { Streams } from "./io/streams.ts";
import { Transcript } from "./io/transcript.ts";
import { Nest } from "./lists/nest.ts";
import { Output } from "./lists/output.ts";
import type { Classic } from "./log/classic.ts";
import type { ClassicOptions } from "./log/options.ts";
import { fileFormat } from "./pdf-setup.ts";
import { Repertoire } from "./text/repertoire.ts";

/** The options that the parts of a job need to know. */
export interface Settings extends Given {
  readonly jobName: string;
  /** The encoding of the document's files, where they are not Unicode. */
  readonly encoding?: string;
  /** Has the job behave as one of TeX's own programs. It needs `CLASSIC_INSTRUMENTS`. */
  readonly classic?: ClassicOptions;
  /** Draws the boxes, glue, kerns and penalties of the whole document. */
  readonly showMakeup?: boolean;
  /** Called after each page, with the number shipped so far. */
  readonly onPage?: (pages: number, job: Tex) => void;
  /** Shows each page as it is shipped; `sources` gives meaning to its nodes' positions. */
  readonly onShipout?: (page: ShippedPage, sources: SourceMap) => void;
}

/** The primitives, as far as a running job asks about them. */
export interface PrimitiveTable {
  get(name: string): { readonly command: Command; readonly value: number } | undefined;
  values(): Iterable<{
    readonly name: string;
    readonly origin: string;
    readonly command: Command;
    readonly value: number;
  }>;
}

/** Classes for a job that is traced, or that stands in for another program. Other jobs then pay nothing for each token. */
export interface Instruments {
  readonly Input: typeof Input;
  readonly Scanner: typeof Scanner;
  readonly CallStack?: typeof CallStack;
  readonly Reporter?: typeof Reporter;
  readonly Transcript?: typeof Transcript;
  readonly Classic?: typeof Classic;
}

/** What lies around a job. It outlasts one that is stopped and resumed, and no checkpoint holds it. */
export interface World {
  readonly host: Host;
  readonly sources: SourceMap;
  readonly draft: PdfDraft;
  readonly circumstances: Circumstances;
  readonly onOpen?: (opening: Opening, source: Source, isNew: boolean) => void;
}

export interface Foundations extends World {
  readonly settings: Settings;
  readonly limits: Limits;
  readonly primitives: PrimitiveTable;
  readonly names: NameTable;
  readonly languages: Languages;
  readonly instruments?: Instruments;
  readonly onDiagnostic: (diagnostic: Diagnostic) => void;
  readonly mainLoop: (tex: Tex) => void;
}

export const enum Ending {
  NotYet,
  End,
  Dump,
  /** An error has stopped it. */
  Failed,
  /** Only the innermost `runErrand` ends. */
  Errand,
  /** The job stops for a checkpoint. */
  Pause,
}

/** One job: all its parts, which is what a primitive is given to work on. */
export class Tex {
  static {
    keptAsPart(Tex, {
      transient: [
        "host",
        "settings",
        "limits",
        "primitives",
        "sources",
        "circumstances",
        "onOpen",
        "print",
        "run",
        "compositor",
        "mainLoop",
        "parts",
      ],
    });
  }

  readonly host: Host;
  readonly settings: Settings;
  readonly limits: Limits;
  readonly primitives: PrimitiveTable;
  readonly languages: Languages;
  readonly sources: SourceMap;
  readonly circumstances: Circumstances;
  readonly onOpen: World["onOpen"];
  readonly fonts: FontTable;
  readonly state: State;
  readonly print: TokenPrinter;
  readonly report: Reporter;
  readonly input: Input;
  readonly expander: Expander;
  readonly scan: Scanner;
  readonly expressions: Expressions;
  readonly files = new Files(this);
  readonly repertoire = new Repertoire(this);
  readonly streams = new Streams(this);
  readonly transcript: Transcript;
  readonly nest = new Nest();
  readonly output: Output;
  readonly shipper: Shipper;
  /** The characters that have been read and are not yet in the current list. */
  readonly run: Run;
  readonly words: Words;
  /** Null unless the job is to speak and recover from errors as TeX does. */
  readonly classic: Classic | null;

  /** Null where every glyph must be a node: for plugins, and for whoever asks a page where each was typed. */
  compositor: Compositor | null;
  hooks: Hooks | null = null;
  afterAssignment: Token = Tok.None;
  /** For `\lastnamedcs`. */
  lastName: Token = Tok.None;
  /** Whether `\csname` is reading a name. */
  inName = false;
  inFileName = false;
  /** Whether only the files that this pass writes are wanted of it: see formats/latex/sketch.ts. */
  isSketch = false;
  lastBadness = 0;
  ending = Ending.NotYet;
  /** Plain data that a format keeps beyond TeX's own state; a snapshot stores it as JSON. */
  kept: Record<string, unknown> = {};
  /** How often the input has been asked for more after its end. */
  endings = 0;
  /** Set once this pass has relied on a guess. At its end, gives what to carry to another pass, or null if none is needed. */
  guesser: { review(): Map<string, string> | null } | null = null;
  private errands = 0;
  private readonly mainLoop: (tex: Tex) => void;
  private readonly parts = new Map<unknown, unknown>();

  constructor({
    host,
    settings,
    limits,
    primitives,
    names,
    languages,
    onDiagnostic,
    mainLoop,
    instruments,
    draft,
    sources,
    circumstances,
    onOpen,
  }: Foundations) {
    this.host = host;
    this.mainLoop = mainLoop;
    this.settings = settings;
    this.limits = limits;
    this.primitives = primitives;
    this.languages = languages;
    this.sources = sources;
    this.circumstances = circumstances;
    this.onOpen = onOpen;
    this.fonts = new FontTable(host);
    this.state = new State(names, this.fonts.get(0), limits);
    this.print = new TokenPrinter(this.state);
    this.transcript = new (instruments?.Transcript ?? Transcript)(this);
    const calls = new (instruments?.CallStack ?? CallStack)(limits);
    this.report = new (instruments?.Reporter ?? Reporter)(calls, this.sources, this.print, limits, (diagnostic) => {
      // After an overflow the job may run again, and its output must go on from here.
      if (diagnostic.code !== "stack-overflow") this.transcript.endLine();
      onDiagnostic(diagnostic);
    });
    this.input = new (instruments?.Input ?? Input)(this.state, calls, this.report, limits);
    const job = this as unknown as OpaqueJob;
    this.expander = new Expander(job, this.state, this.input, this.report, this.print, this.sources, limits);
    this.scan = new (instruments?.Scanner ?? Scanner)(this.expander);
    this.classic = instruments?.Classic ? new instruments.Classic(this) : null;
    this.expressions = new Expressions(this.scan);
    this.run = new Run(this.state.font);
    this.compositor = settings.onShipout === undefined ? new Compositor() : null;
    this.words = new Words(this.fonts, () => !this.state.readsBytes);
    this.output = new Output(this);
    this.shipper = new Shipper(host, {
      draft,
      date: settings.sourceDate,
      expand: (tokens, command) => this.print.list(this.streams.expand(tokens, command)),
      perform: (action) => this.output.perform(action),
      place: () => this.place,
      nodeLimit: limits.nodes,
      observe: settings.onShipout && ((page): void => settings.onShipout?.(page, this.sources)),
      makeup: settings.showMakeup ? Makeup.Usual : Makeup.None,
      format: () => fileFormat(this),
      progress: () => this.files.progress,
      report: (severity, problem, source) => this.report.problem(severity, problem, source || undefined),
    });
  }

  /** The place in a file that is responsible for the current token. */
  get place(): Position {
    return this.input.calls.place;
  }

  /** This job's one instance of a class, made on first use: state that only a few primitives need. */
  part<Part>(kind: new (tex: Tex) => Part): Part {
    return (this.parts.get(kind) ?? this.parts.set(kind, new kind(this)).get(kind)) as Part;
  }

  /** Those that `part` has made. */
  madeParts(): object[] {
    return [...this.parts.values()] as object[];
  }

  /** Has the main loop stop once the current command is done. In an errand that would be in the middle of another. */
  pause(): void {
    if (this.ending === Ending.NotYet && this.errands === 0) this.ending = Ending.Pause;
  }

  /** Carries out commands in the middle of another one, until something sets `ending` to `Ending.Errand`. */
  runErrand(): void {
    const outer = this.ending;
    if (outer === Ending.Pause) this.ending = Ending.NotYet;
    this.errands++;
    this.mainLoop(this);
    this.errands--;
    if (this.ending === Ending.Errand) this.ending = outer === Ending.Pause ? outer : Ending.NotYet;
  }

  /** Ends the job if a list or box of this many nodes is beyond the limit. */
  checkSize(nodes: number): void {
    if (nodes > this.limits.nodes) throw limitProblem("nodes", this.limits, "nodes are in one list");
  }

  /** The meaning of a name that chooses `font`. */
  fontSelector(font: Font): Meaning {
    return commandMeaning(this.primitives.get("nullfont")?.command as Command, font.id);
  }
}
