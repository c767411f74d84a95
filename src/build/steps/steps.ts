/** Runs a build's steps, each only if its inputs or outputs are not as it left them, in this build or an earlier one. */
import { type Diagnostic, Problem } from "../../base/diagnostics/diagnostic.ts";
import { latin1Bytes, latin1Text } from "../../base/latin1.ts";
import { placeless } from "../../job/job.ts";
import { sameBytes } from "../changes.ts";
import type { BuildOptions } from "../options.ts";
import type { PassRecord } from "../pass.ts";
import type { StepFile, StepFileKind, StepFiles } from "../step.ts";
import type { Workspace } from "../workspace.ts";
import { stepOfCommand } from "./commands.ts";
import { planSteps, type Step } from "./plan.ts";
import { runStep } from "./run.ts";

/** A file as a step saw or left it. The digest of a missing file is empty. */
type Sighting = readonly [name: string, kind: StepFileKind, digest: string];

/** A step's last run. */
interface Receipt {
  readonly step: Step;
  /** Whether the machine's program did the work. */
  readonly wasAllowed: boolean;
  readonly files: readonly Sighting[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The lines of an `.aux` file that BibTeX reads. */
const FOR_BIBTEX = /^\\(citation|bibdata|bibstyle|@input)\{.*/gm;

export class Steps {
  /** The paths of the files that only let the passes go on, and are not to be kept. */
  readonly standIns = new Set<string>();
  private receipts: Map<string, Receipt> | undefined;
  /** The products of the steps that the latest pass called for. */
  private readonly planned = new Set<string>();

  constructor(
    private readonly space: Workspace,
    private readonly options: Pick<BuildOptions, "programs" | "onStep">,
  ) {}

  /** What the steps of the latest pass had to say, whenever they ran. */
  get diagnostics(): Diagnostic[] {
    return this.plannedReceipts.flatMap(({ diagnostics }) => diagnostics);
  }

  /** Before the first pass: after an edit to a database, that pass can have the new bibliography at once. */
  anticipate(): void {
    const bibliographies = [...this.known.values()].filter(
      ({ step, files }) =>
        (step.program === "bibtex" || step.program === "biber") &&
        files.every((sighting) => sighting[1] !== "auxiliary" || this.isUnchanged(sighting)),
    );
    this.run(bibliographies.map(({ step }) => step));
  }

  /** After a pass that has reached its end. Says whether any file has changed. */
  follow(record: PassRecord): boolean {
    this.planned.clear();
    return this.run(this.plan(record));
  }

  /** After a pass with errors, whose other files may be cut short. Says whether any figure or font is new. */
  supply(record: PassRecord): boolean {
    return this.run(this.plan(record).filter(({ program }) => program === "epstopdf" || program === "metafont"));
  }

  /** After a pass, for a build that leaves all other programs to its caller: only what `\write18` has asked for. */
  carryOut({ requests }: PassRecord): boolean {
    return this.run(requests.flatMap((command) => stepOfCommand(command) ?? []));
  }

  /** Leaves the receipts for the next build. */
  save(): void {
    const receipts = this.plannedReceipts;
    // A failure may have a cause that no file shows, such as a program that is not installed.
    const sound = receipts.filter(({ diagnostics }) => diagnostics.every(({ severity }) => severity !== "error"));
    if (receipts.length > 0) this.space.outer.notes?.write(JSON.stringify(sound));
  }

  private get known(): Map<string, Receipt> {
    if (this.receipts === undefined) {
      const stored: Receipt[] = JSON.parse(this.space.outer.notes?.read() ?? "[]");
      this.receipts = new Map(stored.map((receipt) => [receipt.step.product, receipt]));
    }
    return this.receipts;
  }

  private get plannedReceipts(): Receipt[] {
    return [...this.planned].flatMap((product) => this.known.get(product) ?? []);
  }

  private plan(record: PassRecord): Step[] {
    const files: StepFiles = { read: (name, kind) => this.tryRead(name, kind) };
    return planSteps(record, files, (name) => this.space.placeOf(name).path);
  }

  private run(steps: readonly Step[]): boolean {
    for (const { product } of steps) this.planned.add(product);
    return steps.filter((step) => this.ensure(step)).length > 0;
  }

  private ensure(step: Step): boolean {
    const { space } = this;
    const { programs, onStep } = this.options;
    const wasAllowed = programs?.allowed.some((name) => name === step.program) ?? false;
    const last = this.known.get(step.product);
    const isSame = last?.wasAllowed === wasAllowed && JSON.stringify(last.step) === JSON.stringify(step);
    if (isSame && last.files.every((sighting) => this.isUnchanged(sighting))) return false;

    onStep?.(step.product);
    const files = new Map<string, Sighting>();
    const sight = (name: string, kind: StepFileKind): StepFile | undefined => {
      const file = this.read(name, kind);
      files.set(`${kind} ${name}`, [name, kind, digestOf(name, file)]);
      return file;
    };
    const diagnostics: Diagnostic[] = [];
    let hasChanged = false;
    try {
      const outcome = runStep(step, { read: sight }, programs);
      diagnostics.push(...outcome.diagnostics);
      for (const [name, bytes] of outcome.outputs) {
        hasChanged ||= !sameBytes(this.read(name, "auxiliary")?.bytes, bytes);
        space.put(name, bytes);
        if (outcome.isStandIn) this.standIns.add(space.placeOf(name).path);
        sight(name, "auxiliary");
      }
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      diagnostics.push(placeless("error", error));
    }
    this.known.set(step.product, { step, wasAllowed, files: [...files.values()], diagnostics });
    return hasChanged;
  }

  private isUnchanged([name, kind, digest]: Sighting): boolean {
    return digestOf(name, this.tryRead(name, kind)) === digest;
  }

  private read(name: string, kind: StepFileKind): StepFile | undefined {
    const { space } = this;
    const file = space.find(name, kind === "auxiliary" ? "source" : kind);
    return file && { displayName: file.displayName, bytes: space.read(file, true), modified: space.modified(file) };
  }

  private tryRead(name: string, kind: StepFileKind): StepFile | undefined {
    try {
      return this.read(name, kind);
    } catch (error) {
      if (error instanceof Problem) return undefined;
      throw error;
    }
  }
}

/** 64 bits and the length, of what matters in a file. It guards against accidents, not attacks. */
function digestOf(name: string, file: StepFile | undefined): string {
  if (file === undefined) return "";
  const isAux = name.endsWith(".aux");
  const bytes = isAux ? latin1Bytes(latin1Text(file.bytes).match(FOR_BIBTEX)?.join("\n") ?? "") : file.bytes;
  let [a, b] = [0x811c9dc5, 0x2545f491];
  for (let i = 0; i < bytes.length; i++) {
    a = Math.imul(a ^ bytes[i], 0x01000193);
    b = Math.imul(((b << 5) | (b >>> 27)) ^ bytes[i], 0x9e3779b1);
  }
  return `${bytes.length}:${a >>> 0}:${b >>> 0}`;
}
