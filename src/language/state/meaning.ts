import type { Position } from "../../base/diagnostics/sources.ts";
import type { GlueSpec } from "../../base/glue.ts";
import type { Font } from "../../layout/fonts/font.ts";
import { NO_TOKENS, sameTokens, Tok, type TokenList } from "../syntax/tokens.ts";

/** How the expander and the main loop treat a meaning. */
export const enum Role {
  /** Made by `\let` from a character; the value is that character's token. */
  Character,
  Relax,
  Command,
  /** `\char` and its kin: the action gives the code of the character to typeset. */
  Glyph,
  /** Makes a box, for whatever asked for one. */
  Box,
  /** A rule, or glue, as `\leaders` needs them. The value is 1 if it belongs in a vertical list. */
  Rule,
  Glue,
  /** `\cr`, `\crcr` and `\span`, which end a cell as `&` does. */
  CellEnd,
  Prefix,
  Assignment,
  /** Everything from here on is expandable. */
  Macro,
  Expandable,
  /** Gives a token list, which `\edef` does not expand further. */
  The,
  Undefined,
  /** Everything from here on is noticed in skipped text. */
  Conditional,
  Fi,
  Else,
  Or,
  OrElse,
}

/** The type of value that a command can be read as. */
export const enum Quantity {
  None,
  Integer,
  Dimension,
  Glue,
  MuGlue,
  Font,
  Tokens,
  /** A posit, whose bits are held as an integer. */
  Float,
}

export type Value = number | GlueSpec | Font | TokenList;

/** The values of the meanings of `Role.Relax`. */
export const enum Relax {
  /** `\norelax`. */
  Vanishing = 1,
}

/** Bits. Snapshots store those of macros and of names. */
export const enum Prefix {
  None = 0,
  Global = 1,
  Long = 2,
  Outer = 4,
  Protected = 8,
  Frozen = 16,
  Tolerant = 1 << 5,
  /** Comes with `Protected`. */
  SemiProtected = 1 << 6,
  Constant = 1 << 7,
  NoAligned = 1 << 8,
  Untraced = 1 << 9,
  Mutable = 1 << 10,
  Instance = 1 << 11,
  /** Its arguments need `SpecifiedReader`. */
  Specified = 1 << 12,
  /** Its body asks about its arguments, which must therefore be kept. */
  Asks = 1 << 13,
  /** Made by `\parameterdef`. */
  Argument = 1 << 14,
  OfMacro = (1 << 15) - 1 - Global,
  /** What `\ifx` looks at. */
  Compared = Long | Outer | Protected | Tolerant | SemiProtected,

  Permanent = 1 << 15,
  Immutable = 1 << 16,
  Primitive = 1 << 17,
  /** These stay with the name. `\let` passes on only what a macro has too. */
  OfName = Permanent | Immutable | Primitive | Mutable,

  // These only concern the assignment.
  Overloaded = 1 << 18,
  Always = 1 << 19,
  Aliased = 1 << 20,
  Retained = 1 << 21,
  Constrained = 1 << 22,

  /** Of a macro with a seal in its body, which is never stored. */
  Sealed = 1 << 29,
}

/** The job that commands act on. Layers below the primitives hand it along and cannot look inside. */
export type OpaqueJob = never;

/** A place that holds a value: a register, a parameter or an entry of a code table. */
export interface Variable {
  /** Reads what else is needed to know which one is meant, such as the number after `\count`. */
  locate(job: OpaqueJob, value: number, name?: number): number;
  get(job: OpaqueJob, slot: number): Value;
  set(job: OpaqueJob, slot: number, value: never, global: boolean): void;
}

/** What a primitive, or a kind of shorthand such as the names that `\countdef` makes, does. */
export interface Command {
  readonly name: string;
  readonly role: Role;
  /** Runs, expands, assigns or tests, as the role says. `value` is the meaning's. */
  readonly action: (job: OpaqueJob, value: number, prefixes: Prefix) => unknown;
  readonly quantity: Quantity;
  readonly read: ((job: OpaqueJob, value: number) => Value) | null;
  /** For the one command whose type depends on the moment, `\lastskip`. */
  readonly quantityNow: ((job: OpaqueJob) => Quantity) | null;
  /** Set for what `\advance` accepts. */
  readonly variable: Variable | null;
  /** What `\meaning` says, where that is not just the name. */
  readonly describe: ((job: OpaqueJob, value: number) => string) | null;
  /** Whether LuaMetaTeX has gained it since 2019. */
  readonly isLater: boolean;
}

/** A macro in an array of words: these, and then its parameter text and its body. */
const enum Packed {
  Prefixes,
  ParameterCount,
  BodyCount,
  Tokens,
}

/** A format has tens of thousands, and a job calls few. So one that is loaded stays packed until its tokens are wanted. */
export class Macro {
  /** How often the body uses an argument. It is negative while the macro is packed. */
  references = 0;
  /** The expander's notes: how often it has copied the body, and the body in the form that it copies fastest. */
  calls = 0;
  stretches: readonly Int32Array[] | null = null;
  /** Where it was loaded from. */
  words: Int32Array | null = null;
  start = 0;

  constructor(
    private parameterTokens: TokenList,
    private bodyTokens: TokenList,
    readonly prefixes: Prefix,
    /** Where it was defined; 0 for the format's. */
    readonly source: Position,
  ) {
    if (parameterTokens.length > 0) this.countReferences();
  }

  static packed(words: Int32Array, start: number, source: Position): Macro {
    const macro = new Macro(NO_TOKENS, NO_TOKENS, words[start + Packed.Prefixes], source);
    macro.references = -1;
    macro.words = words;
    macro.start = start;
    return macro;
  }

  /** The parameter text, with a `Tok.Match` token for each parameter. */
  get parameters(): TokenList {
    if (this.references < 0) this.unpack();
    return this.parameterTokens;
  }

  get body(): TokenList {
    if (this.references < 0) this.unpack();
    return this.bodyTokens;
  }

  get packedSize(): number {
    const { words, start } = this;
    if (words === null) return Packed.Tokens + this.parameterTokens.length + this.bodyTokens.length;
    return Packed.Tokens + words[start + Packed.ParameterCount] + words[start + Packed.BodyCount];
  }

  pack(target: Int32Array, at: number): void {
    const { words, start, parameterTokens, bodyTokens } = this;
    if (words !== null) {
      target.set(words.subarray(start, start + this.packedSize), at);
      return;
    }
    target[at + Packed.Prefixes] = this.prefixes;
    target[at + Packed.ParameterCount] = parameterTokens.length;
    target[at + Packed.BodyCount] = bodyTokens.length;
    target.set(parameterTokens, at + Packed.Tokens);
    target.set(bodyTokens, at + Packed.Tokens + parameterTokens.length);
  }

  withPrefixes(prefixes: Prefix): Macro {
    return new Macro(this.parameters, this.body, prefixes, this.source);
  }

  hasTextOf(other: Macro): boolean {
    if (this.words !== null && this.words === other.words && this.start === other.start) return true;
    return sameTokens(this.body, other.body) && sameTokens(this.parameters, other.parameters);
  }

  private unpack(): void {
    const words = this.words as Int32Array;
    const first = this.start + Packed.Tokens;
    const count = words[this.start + Packed.ParameterCount];
    this.parameterTokens = tokensAt(words, first, count);
    this.bodyTokens = tokensAt(words, first + count, words[this.start + Packed.BodyCount]);
    this.references = 0;
    if (count > 0) this.countReferences();
  }

  private countReferences(): void {
    const body = this.bodyTokens;
    let references = 0;
    for (let i = 0; i < body.length; i++) if (body[i] < 0) references++;
    this.references = references;
  }
}

function tokensAt(words: Int32Array, start: number, count: number): TokenList {
  if (count === 0) return NO_TOKENS;
  const list = new Array<number>(count);
  for (let i = 0; i < count; i++) list[i] = words[start + i];
  return list;
}

/** A veiled meaning works, but tests take it for undefined. */
export const enum Veil {
  None,
  /** So does `\ifx` against `\relax`, which `\csname` would have made it. */
  Primitive,
  /** A name that a bundled format has gained since the release. */
  FormatName,
}

/** What a control sequence stands for. Immutable, so `\let` shares it. */
export class Meaning {
  constructor(
    readonly role: Role,
    readonly command: Command,
    /** What the command needs besides: a register's slot, a character code, a font's number. */
    readonly value: number,
    readonly macro: Macro | null,
    readonly veil = Veil.None,
  ) {}

  get isVeiled(): boolean {
    return this.veil !== Veil.None;
  }

  get seemsDefined(): boolean {
    return this.role !== Role.Undefined && !this.isVeiled;
  }

  /** The test of `\ifx`. */
  equals(other: Meaning, ignoresLong = false): boolean {
    if (this === other) return true;
    const { macro } = this;
    if ((this.veil | other.veil) !== Veil.None) {
      if (this.role === Role.Undefined || other.role === Role.Undefined) return true;
      if (this.veil === Veil.Primitive || other.veil === Veil.Primitive) {
        // `\csname` does make `\relax` of a later name that the job does not know.
        const isLater = this.command.isLater || other.command.isLater;
        return isLater ? !this.seemsDefined && !other.seemsDefined : seemsFree(this) && seemsFree(other);
      }
    }
    if (macro === null) return this.command === other.command && this.value === other.value;
    const compared = ignoresLong ? Prefix.Compared & ~Prefix.Long : Prefix.Compared;
    return (
      other.macro !== null && ((macro.prefixes ^ other.macro.prefixes) & compared) === 0 && macro.hasTextOf(other.macro)
    );
  }

  under(veil: Veil): Meaning {
    return this.role === Role.Undefined ? this : new Meaning(this.role, this.command, this.value, this.macro, veil);
  }

  /** Whether nothing at all could tell the two apart. */
  isIdenticalTo(other: Meaning): boolean {
    const { macro } = this;
    if (this.command !== other.command || this.value !== other.value || this.veil !== other.veil) return false;
    if (macro === null || other.macro === null) return true;
    return (
      macro.prefixes === other.macro.prefixes && macro.source === other.macro.source && macro.hasTextOf(other.macro)
    );
  }
}

function seemsFree(meaning: Meaning): boolean {
  return !meaning.seemsDefined || (meaning.role === Role.Relax && meaning !== HELD);
}

/** Every command is made here, so that all have one shape. */
export function makeCommand(name: string, role: Role, parts: Partial<Command> = {}): Command {
  return {
    name,
    role,
    action: parts.action ?? ((): void => {}),
    quantity: parts.quantity ?? Quantity.None,
    read: parts.read ?? null,
    quantityNow: parts.quantityNow ?? null,
    variable: parts.variable ?? null,
    describe: parts.describe ?? null,
    isLater: parts.isLater ?? false,
  };
}

const CHARACTER = makeCommand("character", Role.Character);
const MACRO = makeCommand("macro", Role.Macro);

export const UNDEFINED: Meaning = commandMeaning(makeCommand("undefined", Role.Undefined));
/** An expandable token after `\noexpand`: it acts as `\relax`, yet `\ifx` tells the two apart. */
export const HELD: Meaning = commandMeaning(makeCommand("relax", Role.Relax));
/** Stands for any explicit character where only the role matters. */
export const ANY_CHARACTER: Meaning = characterMeaning(Tok.None);

export function commandMeaning(command: Command, value = 0): Meaning {
  return new Meaning(command.role, command, value, null);
}

export function characterMeaning(token: number): Meaning {
  return new Meaning(Role.Character, CHARACTER, token, null);
}

export function macroMeaning(macro: Macro): Meaning {
  return new Meaning(Role.Macro, MACRO, 0, macro);
}
