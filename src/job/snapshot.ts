/**
 * Format snapshots: a job's state at `\dump`, in a form that loads with next to no parsing.
 *
 * The file is little-endian 32-bit words: the signature, the version, a checksum of the rest, and then sections, each
 * its length and its words. The first is UTF-8 JSON with everything small; commands are stored by name, so that a
 * snapshot outlives changes to the table of primitives.
 */

import { Problem } from "../base/diagnostics/diagnostic.ts";
import { InsertClasses, type OwnSettings } from "../engine/lists/insert-classes.ts";
import type { Tex } from "../engine/tex.ts";
import type { SavedLater } from "../language/later/later.ts";
import {
  type Command,
  characterMeaning,
  commandMeaning,
  Macro,
  macroMeaning,
  Role,
} from "../language/state/meaning.ts";
import type { State } from "../language/state/state.ts";
import type { CodeTable, IntegerTable, Table } from "../language/state/tables.ts";
import { NameTable } from "../language/syntax/names.ts";
import type { TokenList } from "../language/syntax/tokens.ts";
import type { SavedFont } from "../layout/fonts/table.ts";
import { Languages } from "../layout/hyphenation/languages.ts";
import type { Box } from "../layout/nodes/nodes.ts";
import type { SavedPdf } from "../output/pdf/document.ts";
import { commandNamed } from "./primitives.ts";
import * as saved from "./snapshot-nodes.ts";

export const SNAPSHOT_VERSION = 1;

const enum Word {
  /** "lltx". */
  Signature = 0x78746c6c,
  HeaderLength = 3,
}

/** What begins a name's entry; any other number is the index of a command. */
const enum Tag {
  Character = -1,
  Macro = -2,
}

type Entries<T> = [index: number, value: T][];

interface Description {
  readonly commands: string[];
  readonly fonts: SavedFont[];
  readonly font: number;
  readonly mathFonts: Entries<number>;
  readonly skips: Entries<saved.SavedGlue>;
  readonly muSkips: Entries<saved.SavedGlue>;
  readonly tokenLists: Entries<TokenList>;
  readonly shapes: Entries<readonly number[]>;
  readonly boxes: Entries<saved.SavedNode>;
  readonly attributes: saved.SavedAttributes;
  readonly catcodeTables: number[];
  readonly catcodeTable: number;
  readonly pdf: SavedPdf;
  readonly kept: Record<string, unknown>;
  /** Absent from the first snapshots of version 1. */
  readonly later?: SavedLater;
  readonly insertClasses?: Entries<OwnSettings>;
}

/** The code tables other than those of category codes. */
export function codeTables(state: State): CodeTable[] {
  return [state.lowercase, state.uppercase, state.spaceFactors, state.mathCodes, state.delimiterCodes];
}

function checksum(words: Int32Array): number {
  let sum = 0;
  for (let i = Word.HeaderLength; i < words.length; i++) sum = (Math.imul(sum, 31) + words[i]) | 0;
  return sum;
}

function entries<T, Saved>(table: Table<T>, save: (value: NonNullable<T>) => Saved): Entries<Saved> {
  return table.values.flatMap(
    (value, index): Entries<Saved> => (value === table.initial ? [] : [[index, save(value as NonNullable<T>)]]),
  );
}

function integerWords({ values }: IntegerTable): number[] {
  return [...values.entries()].filter(([, value]) => value !== 0).flat();
}

function meaningWords(state: State, commands: Map<Command, number>): number[] {
  const words: number[] = [];
  for (const [index, meaning] of state.meanings.values.entries()) {
    const { role, command, value, macro, isVeiled } = state.opened(meaning);
    if (role === Role.Undefined || isVeiled) continue;
    if (macro !== null) {
      words.push(index, Tag.Macro, macro.prefixes, macro.parameters.length, macro.body.length);
      for (const token of macro.parameters.concat(macro.body)) words.push(token);
    } else if (role === Role.Character) words.push(index, Tag.Character, value);
    else {
      if (!commands.has(command)) commands.set(command, commands.size);
      words.push(index, commands.get(command) as number, value);
    }
  }
  return words;
}

export function takeSnapshot(tex: Tex): Uint8Array {
  const { state, fonts, languages, kept, shipper } = tex;
  const commands = new Map<Command, number>();
  const meanings = meaningWords(state, commands);
  for (const { name } of commands.keys()) {
    if (commandNamed(name) === undefined) throw new Problem("cannot-dump", `\\dump cannot store the ${name}`);
  }
  const catcodeTables = [...state.catcodeTables];
  const description: Description = {
    commands: [...commands.keys()].map(({ name }) => name),
    fonts: fonts.save(),
    font: state.font.id,
    mathFonts: entries(state.mathFonts, ({ id }) => id),
    skips: entries(state.skips, saved.saveGlue),
    muSkips: entries(state.muSkips, saved.saveGlue),
    tokenLists: entries(state.tokenLists, (tokens) => tokens),
    shapes: entries(state.shapes, (numbers) => numbers),
    boxes: entries(state.boxes, saved.saveNode),
    attributes: saved.saveAttributes(state.attributes),
    catcodeTables: catcodeTables.map(([number]) => number),
    catcodeTable: catcodeTables.find(([, table]) => table === state.catcodes)?.[0] ?? 0,
    pdf: shipper.pdf.save(),
    kept,
    later: state.later.save(),
    insertClasses: [...tex.part(InsertClasses).settings],
  };
  const json = new TextEncoder().encode(JSON.stringify(description));
  const padded = new Uint8Array(4 * Math.ceil(json.length / 4)).fill(32);
  padded.set(json);
  const { codes, starts, buckets } = state.names.save();
  const tables = [...codeTables(state), ...state.catcodeTables.values()];
  const sections: ArrayLike<number>[] = [
    new Int32Array(padded.buffer),
    ...[codes, starts, buckets, languages.save(), meanings],
    ...[state.integers, state.dimensions].map(integerWords),
    ...tables.flatMap((table) => [table.low, table.changes().flat()]),
  ];
  const words = new Int32Array(sections.reduce((size, { length }) => size + 1 + length, Word.HeaderLength as number));
  let at: number = Word.HeaderLength;
  for (const section of sections) {
    words[at] = section.length;
    words.set(section, at + 1);
    at += 1 + section.length;
  }
  words.set([Word.Signature, SNAPSHOT_VERSION, checksum(words)]);
  return new Uint8Array(words.buffer);
}

/** Tells one snapshot from another. */
export function snapshotIdentity(bytes: Uint8Array): string {
  return `${bytes.length} ${bytes.subarray(0, 4 * Word.HeaderLength).join()}`;
}

export function isSnapshot(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && new DataView(bytes.buffer, bytes.byteOffset).getInt32(0, true) === Word.Signature;
}

function unusable(reason: string): Problem {
  return new Problem("bad-format", `the format cannot be loaded: ${reason}`, "make it again with --ini and \\dump");
}

/** Its methods are called once each, in the order in which they stand. */
export class SnapshotReader {
  private readonly words: Int32Array;
  private at: number = Word.HeaderLength;
  private readonly description: Description;

  /** `verifies` is for a snapshot from outside: the bundled ones are as sound as the program itself. */
  constructor(bytes: Uint8Array, verifies: boolean) {
    const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
    const words = new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length >> 2);
    if (words[0] !== Word.Signature) throw unusable("it is not a snapshot of lltex's");
    if (words[1] > SNAPSHOT_VERSION) throw unusable(`it has version ${words[1]}, which needs a newer lltex`);
    if (verifies && words[2] !== checksum(words)) throw unusable("it is damaged");
    this.words = words;
    this.description = JSON.parse(new TextDecoder().decode(this.section()));
  }

  /** `known` is a table that has begun as this format's, and may have grown. */
  names(known?: NameTable): NameTable {
    const saved = { codes: this.section(), starts: this.section(), buckets: this.section() };
    return known ?? new NameTable(saved);
  }

  languages(): Languages {
    return new Languages(this.section());
  }

  restore(tex: Tex): void {
    const { state, fonts } = tex;
    const { description } = this;
    const fill = <T, Saved>(table: Table<T>, items: Entries<Saved>, load: (item: Saved) => T): void => {
      for (const item of items) table.replace(item[0], load(item[1]));
    };
    fonts.restore(description.fonts);
    state.font = fonts.get(description.font);
    fill(state.mathFonts, description.mathFonts, (id) => fonts.get(id));
    fill(state.skips, description.skips, saved.loadGlue);
    fill(state.muSkips, description.muSkips, saved.loadGlue);
    fill(state.tokenLists, description.tokenLists, (tokens) => tokens);
    fill(state.shapes, description.shapes, (numbers) => numbers);
    fill(state.boxes, description.boxes, (box) => saved.loadNode(box, fonts) as Box);
    state.attributes = saved.loadAttributes(description.attributes);
    tex.shipper.pdf.restore(description.pdf);
    tex.kept = description.kept;
    if (description.later) state.later.load(description.later);
    for (const [number, own] of description.insertClasses ?? []) tex.part(InsertClasses).settings.set(number, own);
    this.restoreMeanings(state);
    for (const table of [state.integers, state.dimensions]) this.pairs((slot, value) => table.set(slot, value, true));
    for (const table of [...codeTables(state), ...description.catcodeTables.map((n) => state.catcodeTable(n))]) {
      table.low.set(this.section());
      this.pairs((code, value) => table.high.set(code, value));
    }
    state.catcodes = state.catcodeTable(description.catcodeTable);
  }

  private restoreMeanings(state: State): void {
    const commands = this.description.commands.map((name) => {
      const command = commandNamed(name);
      if (command === undefined) throw unusable(`it uses \\${name}, which this lltex does not have`);
      return command;
    });
    const words = this.section();
    const { values } = state.meanings;
    let at = 0;
    while (at < words.length) {
      const index = words[at++];
      const tag = words[at++];
      const value = words[at++];
      if (tag === Tag.Macro) {
        const macro = Macro.packed(words, at - 1, 0);
        values[index] = macroMeaning(macro);
        at += macro.packedSize - 1;
      } else values[index] = tag === Tag.Character ? characterMeaning(value) : commandMeaning(commands[tag], value);
    }
  }

  private pairs(take: (key: number, value: number) => void): void {
    const words = this.section();
    for (let at = 0; at < words.length; at += 2) take(words[at], words[at + 1]);
  }

  private section(): Int32Array {
    const start = this.at + 1;
    this.at = start + this.words[this.at];
    return this.words.subarray(start, this.at);
  }
}
