import { type Limits, limitProblem } from "../../base/diagnostics/limits.ts";
import { type GlueSpec, ZERO_GLUE } from "../../base/glue.ts";
import type { Scaled } from "../../base/scaled.ts";
import { keptAsPart, keptByName } from "../../base/stateful.ts";
import type { Font } from "../../layout/fonts/font.ts";
import { type Attributes, type Color, NO_ATTRIBUTES } from "../../layout/nodes/attributes.ts";
import type { Box } from "../../layout/nodes/nodes.ts";
import { Dialect, Later } from "../later/later.ts";
import { type NameTable, Private } from "../syntax/names.ts";
import type { PrintingRules } from "../syntax/print.ts";
import { type Cat, Frozen, NO_TOKENS, Tok, type Token, type TokenList } from "../syntax/tokens.ts";
import { Groups } from "./groups.ts";
import * as initial from "./initial-codes.ts";
import { ANY_CHARACTER, characterMeaning, HELD, type Meaning, Prefix, Role, UNDEFINED, Veil } from "./meaning.ts";
import { PageTotal } from "./page-total.ts";
import { Dimen, IGNORED_DEPTH, Int, type MuSkip, type Skip, type Toks } from "./parameters.ts";
import { sealedTokens, unsealed } from "./seals.ts";
import { CodeTable, IntegerTable, Setting, type SettingOwner, Table, Use } from "./tables.ts";

/** The settings other than `\attribute` registers, which go by their own numbers. */
const enum Which {
  Catcodes = -4,
  Font,
  Color,
  Makeup,
}

for (const [name, rule] of Object.entries(initial)) keptByName(name, rule);
keptByName("no tokens", NO_TOKENS);

/** Everything that an assignment can change and a group's end can restore. */
export class State implements PrintingRules, SettingOwner {
  static {
    keptAsPart(State, { transient: ["names"] });
  }

  readonly groups: Groups;
  readonly later: Later;
  readonly pageTotal = new PageTotal();
  /** Has an entry for every name. */
  readonly meanings: Table<Meaning>;
  readonly integers: IntegerTable;
  readonly dimensions: IntegerTable;
  readonly skips: Table<GlueSpec>;
  readonly muSkips: Table<GlueSpec>;
  readonly tokenLists: Table<TokenList>;
  /** By register number. A register owns its box, which may therefore be changed in place. */
  readonly boxes: Table<Box | null>;
  readonly shapes: Table<readonly number[]>;
  /** At `16 * size + family`, where size 0 is text, 1 script and 2 scriptscript. */
  readonly mathFonts: Table<Font>;
  readonly lowercase: CodeTable;
  readonly uppercase: CodeTable;
  readonly spaceFactors: CodeTable;
  readonly mathCodes: CodeTable;
  readonly delimiterCodes: CodeTable;
  readonly catcodeTables = new Map<number, CodeTable>();

  /** These three change through the settings below. */
  catcodes: CodeTable;
  font: Font;
  attributes: Attributes = NO_ATTRIBUTES;
  readonly catcodeSetting: Setting<CodeTable>;
  readonly fontSetting: Setting<Font>;
  readonly colorSetting: Setting<Color | null>;
  readonly makeupSetting: Setting<number>;
  readonly attributeSettings = new Map<number, Setting<number>>();

  constructor(
    readonly names: NameTable,
    nullFont: Font,
    limits: Limits,
  ) {
    const groups = new Groups(limits);
    this.groups = groups;
    this.later = new Later(groups);
    this.meanings = new Table(groups, UNDEFINED, names.count);
    names.onAdd = (): void => {
      this.meanings.extend(names.count);
      if (names.count > limits.names) throw limitProblem("names", limits, "control sequences have been named");
    };
    this.integers = new IntegerTable(groups);
    this.dimensions = new IntegerTable(groups);
    // Not left to INITEX, since formats that are older than these parameters need them too.
    this.integers.values[Int.ParToken] = Frozen.Par;
    this.integers.values[Int.ShowStream] = -1;
    this.integers.values[Int.EuFactor] = 10;
    this.integers.values[Int.SpaceChar] = 32;
    this.dimensions.values.fill(IGNORED_DEPTH, Dimen.IgnoredDimen, Dimen.LastLineDepth + 1);
    this.skips = new Table(groups, ZERO_GLUE, 32);
    this.muSkips = new Table(groups, ZERO_GLUE, 8);
    this.tokenLists = new Table(groups, NO_TOKENS, 32);
    this.boxes = new Table<Box | null>(groups, null);
    this.shapes = new Table<readonly number[]>(groups, [], 8);
    this.mathFonts = new Table(groups, nullFont, 48);
    this.lowercase = new CodeTable(groups, initial.initialLowercase);
    this.uppercase = new CodeTable(groups, initial.initialUppercase);
    this.spaceFactors = new CodeTable(groups, initial.initialSpaceFactor);
    this.mathCodes = new CodeTable(groups, initial.initialMathCode);
    this.delimiterCodes = new CodeTable(groups, initial.initialDelimiterCode);
    this.catcodes = this.catcodeTable(0);
    this.font = nullFont;
    this.catcodeSetting = new Setting(groups, this, Which.Catcodes);
    this.fontSetting = new Setting(groups, this, Which.Font);
    this.colorSetting = new Setting(groups, this, Which.Color);
    this.makeupSetting = new Setting(groups, this, Which.Makeup);
  }

  get endLineChar(): number {
    return this.int(Int.EndLineChar);
  }

  /** What an empty line gives. */
  get parToken(): Token {
    return this.integers.values[Int.ParToken];
  }

  get escapeChar(): number {
    return this.int(Int.EscapeChar);
  }

  get takesOddCarets(): boolean {
    return this.int(Int.OddCarets) > 0;
  }

  get readsBytes(): boolean {
    return this.int(Int.ByteCharacters) > 0;
  }

  int(parameter: Int): number {
    return this.integers.values[parameter];
  }

  dimen(parameter: Dimen): Scaled {
    return this.dimensions.values[parameter];
  }

  skip(parameter: Skip): GlueSpec {
    return this.skips.values[parameter];
  }

  muSkip(parameter: MuSkip): GlueSpec {
    return this.muSkips.values[parameter];
  }

  toks(parameter: Toks): TokenList {
    return this.tokenLists.get(parameter);
  }

  /** The meaning of any token, also of one that still carries the mark of `\noexpand`. */
  meaningOf(token: Token): Meaning {
    return this.opened(this.sealedMeaningOf(token));
  }

  /** What the document has defined, if this is the sealed form of it. */
  opened(meaning: Meaning): Meaning {
    const { macro } = meaning;
    return macro !== null && macro.prefixes === Prefix.Sealed ? unsealed(this, macro) : meaning;
  }

  sealedTokens(seal: Token): TokenList {
    return sealedTokens(this, seal);
  }

  /** For those who only copy a meaning, or ask for its role. */
  sealedMeaningOf(token: Token): Meaning {
    if (token < Tok.Name) return characterMeaning(token);
    return token < Tok.Held ? this.meaningAt(token) : HELD;
  }

  /** How a token acts that came out of expansion: if it is still expandable, `\noexpand` has held it. */
  commandOf(token: Token): Meaning {
    if (token < Tok.Name) return ANY_CHARACTER;
    const meaning = this.meaningAt(token);
    return meaning.role < Role.Macro ? meaning : HELD;
  }

  /** The character that a token is, or was `\let` to; else the token itself. */
  characterOf(token: Token): Token {
    if (token < Tok.Name) return token;
    const meaning = this.meaningAt(token);
    return meaning.role === Role.Character ? meaning.value : token;
  }

  /** The category of `characterOf`. */
  categoryOf(token: Token): Cat {
    if (token < Tok.Name) return token >> Tok.CategoryShift;
    const { role, value } = this.meaningAt(token);
    return (role === Role.Character ? value : token) >> Tok.CategoryShift;
  }

  define(token: Token, meaning: Meaning, global: boolean, keepsFlags = false): void {
    const name = this.later.isWatchful ? this.watched(token, global, keepsFlags) : token;
    this.meanings.set(name - Tok.Name, meaning, global);
    const { first, names } = this.later.twins;
    if (token < first + names.length && token >= first) this.follow(names[token - first], meaning, global);
  }

  /** The name that holds the meaning of an active character while that has an `\amcode`. */
  setAside(code: number): Token {
    return this.names.private(Private.SetAside, String.fromCodePoint(code));
  }

  /** Sees to the flags of a name that is being defined, and gives the one that is to have the meaning. */
  private watched(token: Token, global: boolean, keepsFlags: boolean): Token {
    const { flags, activeMath } = this.later;
    if (!keepsFlags) flags.set(token, flags.get(token) & Prefix.Mutable, global);
    const code = this.names.activeCode(token);
    return code >= 0 && activeMath.get(code) !== 0 ? this.setAside(code) : token;
  }

  /** A format's new name follows its twin, unless the document has taken the name for itself. */
  private follow(name: Token, meaning: Meaning, global: boolean): void {
    const old = this.meaningAt(name);
    if (this.later.dialect === Dialect.Current) this.define(name, meaning, global);
    else if (!old.seemsDefined || old.role === Role.Relax) this.define(name, meaning.under(Veil.FormatName), global);
  }

  /** The table of this number, made empty if there is none yet. */
  catcodeTable(number: number): CodeTable {
    const table = this.catcodeTables.get(number) ?? new CodeTable(this.groups, initial.initialCatcode);
    this.catcodeTables.set(number, table);
    return table;
  }

  /** The setting behind one `\attribute` register. */
  attributeSetting(index: number): Setting<number> {
    const setting = this.attributeSettings.get(index) ?? new Setting<number>(this.groups, this, index);
    this.attributeSettings.set(index, setting);
    return setting;
  }

  setting(which: Which | number): unknown {
    if (which === Which.Font) return this.font;
    if (which === Which.Catcodes) return this.catcodes;
    if (which === Which.Color) return this.attributes.color;
    return which === Which.Makeup ? this.attributes.makeup : this.attributes.get(which);
  }

  change(which: Which | number, value: unknown): void {
    if (which === Which.Font) this.font = value as Font;
    else if (which === Which.Catcodes) this.catcodes = value as CodeTable;
    else if (which === Which.Color) this.attributes = this.attributes.withColor(value as Color | null);
    else if (which === Which.Makeup) this.attributes = this.attributes.withMakeup(value as number);
    else this.attributes = this.attributes.with(which, value as number);
  }

  private meaningAt(token: Token): Meaning {
    const { meanings } = this;
    meanings.uses[token - Tok.Name] |= Use.Read;
    return meanings.values[token - Tok.Name];
  }
}
