/** What a job keeps for the primitives and the syntax that LuaMetaTeX has gained since 2019. */

import { keptAsPart } from "../../base/stateful.ts";
import type { Groups } from "../state/groups.ts";
import { initialSeparator } from "../state/initial-codes.ts";
import { Prefix } from "../state/meaning.ts";
import { CodeTable } from "../state/tables.ts";
import { NO_TOKENS, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { NameFlags } from "./flags.ts";

export type Edition = 2019 | 2025;

/** How much of the later language a job has. Each step changes only what was an error before it, except the last. */
export const enum Dialect {
  /** None of it, as under LaTeX. */
  Classic,
  /** Its names work, but tests take them for undefined, and skipped text does not count its conditionals. */
  Veiled,
  /** The job has used some of it, and so was not written for an engine without it. */
  Mixed,
  /** `--edition 2025`. */
  Current,
}

export interface Loop {
  iterator: number;
  isLast: boolean;
  /** The height of the input stack under the current turn, and how many conditionals were open when that began. */
  base: number;
  conditionals: number;
}

/** The arguments of an unfinished macro that asks about them. */
export interface KeptArguments {
  /** The height of the input stack under its replacement. */
  readonly base: number;
  readonly lists: readonly TokenList[];
}

/** An assignment with prefixes that concern the name. */
export interface FlaggedAssignment {
  readonly prefixes: Prefix;
  name: Token;
  /** What `\let` has copied. */
  source: Token;
}

/** The names that a bundled format has gained since the release. Their twins are the tokens from `first` on. */
export interface Twins {
  readonly first: Token;
  readonly names: readonly Token[];
}

/** What outlasts `\dump`. */
export interface SavedLater {
  readonly isMixed: boolean;
  readonly flags: [Token, Prefix][];
  readonly units: [string, Token][];
  readonly glues: string[];
  readonly twins?: Twins;
  readonly hasLocalBoxes?: boolean;
  /** The entries that are set in each of `Later.codeTables`. */
  readonly codes?: [code: number, value: number][][];
}

/** No dimension is this large. */
export const SET_BIT = 1 << 30;

export class Later {
  static {
    keptAsPart(Later);
  }

  dialect = Dialect.Classic;
  /** Whether definitions must be checked, or their flags kept. Until then they pay one test for all of this. */
  isWatchful = false;
  readonly flags: NameFlags;
  assignment: FlaggedAssignment | null = null;
  /** `\ignorearguments`, once it has a meaning that the job may know of. */
  argumentsEnd: Token = Tok.None;
  /** How far the last macro with specifiers got in its parameter text. */
  lastArguments = 0;
  readonly keptArguments: KeptArguments[] = [];
  /** Outermost first. */
  readonly loops: Loop[] = [];
  lastIterator = 0;
  /** How many pieces of local control are open. */
  localControls = 0;
  /** Whether `\semiexpanded` is at work. */
  expandsSemiProtected = false;
  /** Whether any local box has been set, and any cell aligned on a character. Until then nothing looks for them. */
  hasLocalBoxes = false;
  alignsCharacters = false;
  afterAssigned: TokenList = NO_TOKENS;
  lastCheckedNumber = 0;
  lastCheckedDimension = 0;
  /** The name that gives each of the user's units its size. */
  readonly units = new Map<string, Token>();
  /** The values of `\gluespecdef`, each as its five numbers. A meaning holds only an integer: the index here. */
  readonly glues: string[] = [];

  twins: Twins = { first: 0, names: [] };

  /** `\hccode`. */
  readonly separators: CodeTable;

  /** `\amcode`. */
  readonly activeMath: CodeTable;
  /** The `\Umath` parameters, each with `SET_BIT` flipped, so that 0 stands for none. */
  readonly mathParameters: CodeTable;

  constructor(groups: Groups) {
    this.activeMath = new CodeTable(groups, initialSeparator);
    this.mathParameters = new CodeTable(groups, initialSeparator);
    this.separators = new CodeTable(groups, initialSeparator);
    this.flags = new NameFlags(groups);
  }

  /** Today every macro may have paragraphs in its arguments. */
  get makesLong(): boolean {
    return this.dialect === Dialect.Current;
  }

  private get codeTables(): CodeTable[] {
    return [this.separators, this.activeMath, this.mathParameters];
  }

  mathParameter(slot: number): number | undefined {
    const stored = this.mathParameters.low[slot];
    return stored === 0 ? undefined : stored ^ SET_BIT;
  }

  setMathParameter(slot: number, value: number, global: boolean): void {
    this.mathParameters.set(slot, value ^ SET_BIT, global);
  }

  flagsOf(name: Token): Prefix {
    return this.isWatchful ? this.flags.get(name) : Prefix.None;
  }

  save(): SavedLater {
    const { dialect, flags, units, glues, twins, hasLocalBoxes } = this;
    const codes = this.codeTables.map(({ low, high }) =>
      [...low.entries(), ...high].filter(([, value]) => value !== 0),
    );
    return {
      isMixed: dialect >= Dialect.Mixed,
      flags: flags.all(),
      units: [...units],
      glues,
      twins,
      codes,
      hasLocalBoxes,
    };
  }

  load({ isMixed, flags, units, glues, twins, codes = [], hasLocalBoxes = false }: SavedLater): void {
    for (const [at, entries] of codes.entries())
      for (const [code, value] of entries) this.codeTables[at].set(code, value, true);
    this.hasLocalBoxes = hasLocalBoxes;
    this.twins = twins ?? this.twins;
    if (isMixed) this.dialect = Dialect.Mixed;
    for (const [name, bits] of flags) this.flags.set(name, bits, true);
    for (const [unit, name] of units) this.units.set(unit, name);
    this.glues.push(...glues);
    this.isWatchful = flags.length > 0 || codes[1]?.length > 0;
  }
}
