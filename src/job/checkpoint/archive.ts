/**
 * Plain data, saved state included, as 32-bit words. What is shared is written once, nothing is read before it is
 * wanted, and more can be added to an archive that was read without writing again what it holds.
 *
 * A value is one word: an integer of 31 bits with the lowest bit set, or else twice the offset of an item. The layout
 * follows the classes of one build of lltex, so an archive is a cache and never stored data.
 */
import { grown } from "../../base/integers.ts";
import { latin1Bytes, latin1Text } from "../../base/latin1.ts";
import {
  type Command,
  characterMeaning,
  commandMeaning,
  HELD,
  Macro,
  Meaning,
  macroMeaning,
  Role,
  UNDEFINED,
  Veil,
} from "../../language/state/meaning.ts";
import { commandNamed } from "../primitives.ts";

/** Left free at the end of what `close` gives, for whoever stores it. */
export const TRAILER_WORDS = 2;

/** The values that are their own offsets. */
const FIXED: readonly unknown[] = [undefined, null, false, true, UNDEFINED, HELD];

/** The first word of an item. Its length or its only value follows. */
const enum Item {
  Array,
  /** The array of its keys, and then its values. */
  Object,
  Map,
  Float,
  Latin1,
  Utf16,
  Bytes,
  Integers,
  Character,
  Command,
  Macro,
  /** The meaning under the veil follows. */
  Veiled,
  Lazy,
}

/** A value that is not read from an archive until it is asked for. */
export class Lazy<T> {
  constructor(
    private known: T | undefined,
    /** Where it lies, if it comes from one. */
    readonly home: { readonly archive: Archive; readonly word: number } | null = null,
  ) {}

  get value(): T {
    this.known ??= this.home?.archive.read(this.home.word) as T;
    return this.known;
  }
}

export class Archive {
  private length: number;
  private readonly values = new Map<number, unknown>();
  private readonly written = new Map<unknown, number>();
  private readonly keyLists = new Map<string, readonly string[]>();
  private readonly commands = new Map<number, Command>();
  /** The words that were given. They never move, so macros and bytes can stay in them. */
  private readonly given: Int32Array;
  /** The words that were added. */
  private added: Int32Array;

  /** `bytes` are the pieces that `close` gave, end to end. */
  constructor(bytes?: Uint8Array) {
    const aligned = bytes === undefined || bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
    this.given = aligned ? new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length >> 2) : new Int32Array(0);
    // Memory that is never touched costs nothing, and growing would.
    this.added = new Int32Array(aligned ? 1 << 18 : 1 << 23);
    this.length = aligned ? 0 : FIXED.length;
  }

  /** In bytes. */
  get size(): number {
    return 4 * (this.given.length + this.length);
  }

  /** The value that was last given to `close`. */
  root(): unknown {
    return this.read(this.given[this.given.length - 1 - TRAILER_WORDS]);
  }

  /** Adds `root`, and gives all that has been added. */
  close(root: unknown): Uint8Array {
    const word = this.write(root);
    const at = this.reserve(1 + TRAILER_WORDS);
    this.added[at] = word;
    return new Uint8Array(this.added.buffer, 0, 4 * this.length);
  }

  read(word: number): unknown {
    if (word & 1) return word >> 1;
    const at = word >> 1;
    if (at < FIXED.length) return FIXED[at];
    let value = this.values.get(word);
    if (value === undefined) {
      value = this.item(at);
      this.values.set(word, value);
      // A macro knows where it lies, which spares tens of thousands of entries.
      if (this.given[at] !== Item.Macro) this.written.set(value, word);
    }
    return value;
  }

  private item(at: number): unknown {
    const words = this.given;
    const size = words[at + 1];
    const start = words.byteOffset + 4 * (at + 2);
    switch (words[at]) {
      case Item.Macro:
        return macroMeaning(Macro.packed(words, at + 2, size));
      case Item.Character:
        return characterMeaning(size);
      case Item.Command:
        return commandMeaning(this.command(size), words[at + 2]);
      case Item.Veiled:
        return (this.read(words[at + 2]) as Meaning).under(size);
      case Item.Array: {
        const array: unknown[] = [];
        for (let i = 0; i < size; i++) array.push(this.read(words[at + 2 + i]));
        return array;
      }
      case Item.Object: {
        const object: Record<string, unknown> = {};
        const keys = this.read(size) as string[];
        for (let i = 0; i < keys.length; i++) object[keys[i]] = this.read(words[at + 2 + i]);
        return object;
      }
      case Item.Map: {
        const map = new Map();
        for (let i = 0; i < size; i += 2) map.set(this.read(words[at + 2 + i]), this.read(words[at + 3 + i]));
        return map;
      }
      case Item.Float:
        return new DataView(words.buffer, start).getFloat64(0);
      case Item.Latin1:
        return latin1Text(new Uint8Array(words.buffer, start, size));
      case Item.Utf16: {
        const units = new Uint16Array(words.buffer, start, size);
        let text = "";
        for (let i = 0; i < size; i += 4096) text += String.fromCharCode(...units.subarray(i, i + 4096));
        return text;
      }
      case Item.Bytes:
        return new Uint8Array(words.buffer, start, size);
      case Item.Integers:
        return words.subarray(at + 2, at + 2 + size);
      default:
        return new Lazy(undefined, { archive: this, word: size });
    }
  }

  private command(word: number): Command {
    const command = this.commands.get(word) ?? (commandNamed(this.read(word) as string) as Command);
    this.commands.set(word, command);
    return command;
  }

  private write(value: unknown): number {
    if (typeof value === "number" && (value << 1) >> 1 === value) return (value << 1) | 1;
    if (value === undefined) return 0;
    const macro = value instanceof Meaning && !value.isVeiled ? value.macro : null;
    if (macro?.words === this.given) return 2 * (macro.start - 2);
    let word = this.written.get(macro ?? value);
    if (word === undefined) {
      const fixed = FIXED.indexOf(value);
      word = 2 * (fixed >= 0 ? fixed : this.given.length + this.add(value));
      this.written.set(macro ?? value, word);
    }
    return word;
  }

  /** Gives the item's offset among the added words. */
  private add(value: unknown): number {
    if (typeof value === "string") {
      if (!/[\u0100-\uffff]/.test(value)) return this.raw(Item.Latin1, value.length, latin1Bytes(value));
      const units = new Uint16Array(value.length).map((_, at) => value.charCodeAt(at));
      return this.raw(Item.Utf16, value.length, new Uint8Array(units.buffer));
    }
    if (typeof value === "number") {
      const bytes = new Uint8Array(8);
      new DataView(bytes.buffer).setFloat64(0, value);
      return this.raw(Item.Float, 0, bytes);
    }
    if (value instanceof Meaning) return this.meaning(value);
    if (Array.isArray(value)) return this.list(Item.Array, value.length, value);
    if (value instanceof Uint8Array) return this.raw(Item.Bytes, value.length, value);
    if (value instanceof Int32Array) {
      return this.raw(Item.Integers, value.length, new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    }
    if (value instanceof Map) return this.list(Item.Map, 2 * value.size, [...value].flat());
    if (value instanceof Lazy) {
      return this.list(Item.Lazy, value.home?.archive === this ? value.home.word : this.write(value.value), []);
    }
    if (value?.constructor !== Object) throw new Error(`a ${value?.constructor.name} cannot be archived`);
    const keys = Object.keys(value as object);
    const id = JSON.stringify(keys);
    if (!this.keyLists.has(id)) this.keyLists.set(id, keys);
    return this.list(Item.Object, this.write(this.keyLists.get(id)), Object.values(value as object));
  }

  private meaning(meaning: Meaning): number {
    const { role, command, value, macro, veil } = meaning;
    if (veil !== Veil.None) return this.list(Item.Veiled, veil, [meaning.under(Veil.None)]);
    if (macro !== null) {
      const at = this.reserve(2 + macro.packedSize);
      this.added[at] = Item.Macro;
      this.added[at + 1] = macro.source;
      macro.pack(this.added, at + 2);
      return at;
    }
    const words = role === Role.Character ? [Item.Character, value] : [Item.Command, this.write(command.name), value];
    const at = this.reserve(words.length);
    this.added.set(words, at);
    return at;
  }

  private list(item: Item, size: number, values: readonly unknown[]): number {
    const at = this.reserve(2 + values.length);
    this.added[at] = item;
    this.added[at + 1] = size;
    for (let i = 0; i < values.length; i++) {
      const word = this.write(values[i]);
      this.added[at + 2 + i] = word;
    }
    return at;
  }

  private raw(item: Item, size: number, bytes: Uint8Array): number {
    const at = this.reserve(2 + ((bytes.length + 3) >> 2));
    this.added[at] = item;
    this.added[at + 1] = size;
    new Uint8Array(this.added.buffer, 4 * (at + 2)).set(bytes);
    return at;
  }

  private reserve(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.added.length) this.added = grown(this.added, this.length);
    return at;
  }
}
