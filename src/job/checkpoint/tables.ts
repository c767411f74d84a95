/**
 * The meanings, registers and parameters. They are saved apart from the rest, in pieces, and two checkpoints may differ
 * in some of their entries and still lead to the same pages, as long as nothing reads those.
 */
import { type Meaning, Prefix, Role } from "../../language/state/meaning.ts";
import { type Comparison, numberIn } from "../../language/state/page-total.ts";
import { DATE_PARAMETERS, Slot } from "../../language/state/parameters.ts";
import type { State } from "../../language/state/state.ts";
import { type IntegerTable, type Table, Use } from "../../language/state/tables.ts";
import { Tok } from "../../language/syntax/tokens.ts";
import type { Restorer } from "./restorer.ts";
import { type Branch, Piece, type Saved, same } from "./saved.ts";
import type { Saver } from "./saver.ts";

/** For each table its pieces; null for one in which nothing is set. */
export type SavedTables = readonly (readonly (Branch | null)[])[];

/** Names an entry: the number of its table, and its index there. */
export type EntryKey = number;

/** Entries in which one state differs from another. */
export type Patch = ReadonlyMap<EntryKey, Saved>;

/** What was done to entries between two checkpoints, each in rising order. */
export interface Usage {
  /** Their values at the first one may have mattered. */
  readonly read: Int32Array;
  /** They were replaced for good before anything could see them. */
  readonly replaced: Int32Array;
  /** The entry of LaTeX's page total, and what was asked of its value at the first one without reading it. */
  readonly total: readonly [EntryKey, readonly Comparison[]];
}

const enum Which {
  Meanings,
  Integers,
  Dimensions,
  Skips,
  MuSkips,
  TokenLists,
  Boxes,
}

const enum Key {
  Shift = 26,
  IndexMask = (1 << Shift) - 1,
}

type AnyTable = IntegerTable | Table<unknown>;

function tablesOf(state: State): AnyTable[] {
  const { meanings, integers, dimensions, skips, muSkips, tokenLists, boxes, shapes, mathFonts } = state;
  return [meanings, integers, dimensions, skips, muSkips, tokenLists, boxes, shapes, mathFonts];
}

export function integerKey(slot: number): EntryKey {
  return (Which.Integers << Key.Shift) | slot;
}

/** Pieces that are as in `before` are shared with it. */
export function saveTables(state: State, saver: Saver, before: SavedTables | undefined): SavedTables {
  return tablesOf(state).map(({ values, initial }, which) => {
    const pieces: (Branch | null)[] = [];
    for (let start = 0; start < values.length; start += Piece.Table) {
      const old = before?.[which][pieces.length] ?? null;
      // Meanings and integers are their own saved form.
      if (which <= Which.Dimensions && old !== null && holds(values, start, old)) pieces.push(old);
      else if (isUnset(values, start, initial)) pieces.push(null);
      else {
        const piece: Saved[] = [];
        for (let at = start; at < start + Piece.Table; at++) {
          const value = at < values.length ? values[at] : initial;
          piece.push(value === initial ? undefined : which <= Which.Dimensions ? (value as Saved) : saver.entry(value));
        }
        pieces.push(which > Which.Dimensions && same(piece, old) ? old : piece);
      }
    }
    return pieces;

    function holds(values: ArrayLike<unknown>, start: number, piece: Branch): boolean {
      const count = Math.min(Piece.Table, values.length - start);
      for (let i = 0; i < count; i++) if (values[start + i] !== (piece[i] ?? initial)) return false;
      return true;
    }
  });
}

function isUnset(values: ArrayLike<unknown>, start: number, initial: unknown): boolean {
  const end = Math.min(start + Piece.Table, values.length);
  for (let at = start; at < end; at++) if (values[at] !== initial) return false;
  return true;
}

export function restoreTables(state: State, restorer: Restorer, saved: SavedTables, patch: Patch): void {
  const tables = tablesOf(state);
  for (const [which, table] of tables.entries()) {
    const pieces = saved[which];
    table.extend(pieces.length * Piece.Table);
    const values = table.values as unknown[];
    for (let number = 0; number < pieces.length; number++) {
      const piece = pieces[number];
      if (piece === null) continue;
      for (let i = 0; i < Piece.Table; i++) {
        const entry = piece[i];
        if (entry !== undefined)
          values[number * Piece.Table + i] = which <= Which.Dimensions ? entry : restorer.entry(entry);
      }
    }
  }
  for (const [key, entry] of patch) {
    const table = tables[key >> Key.Shift];
    table.extend((key & Key.IndexMask) + 1);
    (table.values as unknown[])[key & Key.IndexMask] = entry === undefined ? table.initial : restorer.entry(entry);
  }
}

export function forgetUsage(state: State): void {
  for (const { uses } of tablesOf(state)) uses.fill(Use.None);
  state.pageTotal.comparisons = [];
}

/** What has been used since the last call. */
export function takeUsage(state: State): Usage {
  const read: EntryKey[] = [];
  const replaced: EntryKey[] = [];
  for (const [which, { uses }] of tablesOf(state).entries()) {
    for (let index = 0; index < uses.length; index++) {
      const use = uses[index];
      if (use !== Use.None) (use & Use.Replaced ? replaced : read).push((which << Key.Shift) | index);
    }
  }
  const { name, comparisons } = state.pageTotal;
  forgetUsage(state);
  return { read: new Int32Array(read), replaced: new Int32Array(replaced), total: [name - Tok.Name, comparisons] };
}

/** The entries of `live` that `old`, with `oldPatch` over it, does not have. Null if one could matter unread. */
export function difference(live: SavedTables, old: SavedTables, oldPatch: Patch): Patch | null {
  const patch = new Map<EntryKey, Saved>();
  const entryAt = (tables: SavedTables, key: EntryKey): Saved =>
    tables[key >> Key.Shift][Math.floor((key & Key.IndexMask) / Piece.Table)]?.[key % Piece.Table];
  const differs = (key: EntryKey, was: Saved): boolean => {
    const is = entryAt(live, key);
    if (same(is, was)) return false;
    patch.set(key, is);
    return !isWatched(key, is) || !isWatched(key, was);
  };
  for (const [key, was] of oldPatch) if (differs(key, was)) return null;
  for (let which = 0; which < live.length; which++) {
    for (let number = 0; number < Math.max(live[which].length, old[which].length); number++) {
      const [is, was] = [live[which][number] ?? null, old[which][number] ?? null];
      if (is === was) continue;
      for (let i = 0; i < Piece.Table; i++) {
        const key = (which << Key.Shift) | (number * Piece.Table + i);
        if (is?.[i] !== was?.[i] && !oldPatch.has(key) && differs(key, was?.[i])) return null;
      }
    }
  }
  return patch;
}

/** Whether the engine leaves a note of every way in which this value of an entry can matter. */
function isWatched(key: EntryKey, value: Saved): boolean {
  const which = key >> Key.Shift;
  const index = key & Key.IndexMask;
  if (which === Which.Meanings) {
    // Skipped text is searched for conditionals, and a file's tokens for outer macros, without a note.
    const meaning = value as Meaning | undefined;
    return (
      meaning === undefined || (meaning.role < Role.Conditional && !((meaning.macro?.prefixes ?? 0) & Prefix.Outer))
    );
  }
  if (which === Which.TokenLists || which === Which.Boxes) return true;
  // Parameters are read straight from their tables.
  return (
    which < Which.Boxes && (index >= Slot.Registers || (which === Which.Integers && DATE_PARAMETERS.includes(index)))
  );
}

/** What is left of a patch after a stretch of a job with this usage. Null if the stretch would have gone otherwise. */
export function patchAfter(patch: Patch, { read, replaced, total: [totalKey, comparisons] }: Usage): Patch | null {
  if (patch.has(totalKey)) {
    const total = numberIn(patch.get(totalKey) as Meaning | undefined);
    if (comparisons.some(([page, isLast]) => total === null || (page === total) !== isLast)) return null;
  }
  let left: Map<EntryKey, Saved> | undefined;
  for (const key of patch.keys()) {
    if (includes(read, key)) return null;
    if (!includes(replaced, key)) continue;
    left ??= new Map(patch);
    left.delete(key);
  }
  return left ?? patch;
}

function includes(sorted: Int32Array, key: EntryKey): boolean {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low < sorted.length && sorted[low] === key;
}
