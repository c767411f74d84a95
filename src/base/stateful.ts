/**
 * How a class says that a job's state may hold it. All fields of a declared class are saved, restored and compared,
 * except those that it names as transient. Anything else that is met on the way, be it an undeclared class, a function
 * or a `WeakMap`, is a fault, so state cannot be forgotten in silence. src/job/checkpoint does the work.
 *
 * Arrays, plain objects, maps and sets need no declaration. A `Uint8Array` is taken never to change.
 */

export type Class<T = object> = abstract new (...args: never[]) => T;

export interface Keeping<T> {
  /** The fields that are no state: what it was given to work with, caches, and scratch space. */
  readonly transient?: readonly string[];
  /** The fields whose arrays of integers never change, and so need no copy. */
  readonly unchanging?: readonly string[];
  /** Values to save in place of some fields, such as a buffer without its unused end. */
  save?(self: T): object;
  /** Called once the saved values are in the fields. */
  restored?(self: T): void;
  /** An instance to fill in. It sets the transient fields, and gives V8 the shape that it knows the class by. */
  blank?(): T;
  /** A name by which the rest of the state refers to it, and which stays the same from one checkpoint to the next. */
  name?(self: T): string;
  /** True of an instance that is no state, but is made from other state when it is wanted. */
  isDerived?(self: T): boolean;
}

export const enum Nature {
  /** Made when the job is put together, or by `tex.part`, and restored where it is. */
  Part,
  /** A part that can be made again at any time. */
  Cache,
  /** Made as the job runs, and may change. Whoever shares it still does so afterwards. */
  Record,
  /** Made as the job runs; neither it nor what it holds is changed through a reference that is shared. */
  Value,
}

export interface Declared extends Keeping<object> {
  readonly kind: Class;
  readonly nature: Nature;
}

// These fill as modules load, and are constant from then on.
const byClass = new Map<unknown, Declared>();
const byName = new Map<string, Declared>();
const constantNames = new Map<unknown, string>();
const constants = new Map<string, unknown>();

/** The command's bundle leaves parts of the engine unloaded. It has this load the one that declares a name. */
export const declarers = { load: (_name: string): void => {} };

function declaring(nature: Nature): <T extends object>(kind: Class<T>, keeping?: Keeping<T>) => void {
  return (kind, keeping) => {
    if (byName.has(kind.name)) throw new Error(`two classes with state are named ${kind.name}`);
    const declared = { ...(keeping as Keeping<object>), kind, nature };
    byClass.set(kind, declared);
    byName.set(kind.name, declared);
  };
}

export const keptAsPart = declaring(Nature.Part);
export const keptAsRecord = declaring(Nature.Record);
export const keptAsValue = declaring(Nature.Value);
export const notKept = declaring(Nature.Cache);

/** For an object or function that state refers to, and that code knows by its identity. */
export function keptByName<T>(name: string, constant: T): T {
  constantNames.set(constant, name);
  constants.set(name, constant);
  return constant;
}

export function declarationOf(kind: unknown): Declared | undefined {
  return byClass.get(kind);
}

export function declarationNamed(name: string): Declared | undefined {
  if (!byName.has(name)) declarers.load(name);
  return byName.get(name);
}

export function nameOfConstant(value: unknown): string | undefined {
  return constantNames.get(value);
}

export function constantNamed(name: string): unknown {
  if (!constants.has(name)) declarers.load(name);
  return constants.get(name);
}
