/** Turns saved state into objects again, in a job that has just been put together. */
import { constantNamed, type Declared, declarationNamed, Nature } from "../../base/stateful.ts";
import type { Tex } from "../../engine/tex.ts";
import { referenceNamed } from "./references.ts";
import { type Branch, hasIdentity, Piece, type Saved, Tag } from "./saved.ts";
import type { Saver } from "./saver.ts";

type Fields = Record<string, unknown>;

interface Shape {
  readonly declared: Declared | undefined;
  readonly fields: readonly string[];
}

/** It meets everything in the order in which the `Saver` did. */
export class Restorer {
  private readonly shapes = new Map<string, Shape>();
  private readonly numbered: unknown[] = [];
  private readonly named = new Map<string, unknown>();

  constructor(
    private readonly tex: Tex,
    private readonly saver: Saver,
  ) {}

  parts(saved: Branch): void {
    const parts: [Fields, Shape][] = [];
    for (let at = 0; at < saved.length; at += 2) {
      const branch = saved[at + 1] as Branch;
      const [part, shape] = [this.partAt(saved[at] as string), this.shapeOf(branch)];
      this.fill(part, shape, branch, false);
      parts.push([part, shape]);
    }
    for (const [part, { declared }] of parts) declared?.restored?.(part);
  }

  /** For the entry of a table, after `parts`. */
  entry(saved: Saved): unknown {
    return this.restore(saved, true);
  }

  private restore(saved: Saved, inValue: boolean): unknown {
    if (!Array.isArray(saved)) return saved instanceof Int32Array ? saved.slice() : saved;
    const branch = saved as Branch;
    switch (branch[0]) {
      case Tag.Array: {
        const array: unknown[] = [];
        if (!inValue && hasIdentity(branch.length - 1, branch[1])) this.numbered.push(array);
        for (let at = 1; at < branch.length; at++) array.push(this.restore(branch[at], inValue));
        return array;
      }
      case Tag.Numbers:
        return this.numbers(branch);
      case Tag.Map: {
        const map = this.identified(new Map(), inValue);
        for (let at = 1; at < branch.length; at += 2) {
          map.set(this.restore(branch[at], inValue), this.restore(branch[at + 1], inValue));
        }
        return map;
      }
      case Tag.Set: {
        const set = this.identified(new Set(), inValue);
        for (let at = 1; at < branch.length; at++) set.add(this.restore(branch[at], inValue));
        return set;
      }
      case Tag.Again:
        return typeof branch[1] === "string" ? this.named.get(branch[1]) : this.numbered[branch[1] as number];
      case Tag.Part:
        return this.partAt(branch[1] as string);
      case Tag.Constant:
        return constantNamed(branch[1] as string);
      case Tag.Reference:
        return referenceNamed(branch[1] as string).load(this.restore(branch[2], true), this.tex);
      default:
        return this.object(branch, inValue);
    }
  }

  private object(branch: Branch, inValue: boolean): object {
    const shape = this.shapeOf(branch);
    const { declared } = shape;
    const object: Fields = declared === undefined ? {} : (declared.blank?.() ?? Object.create(declared.kind.prototype));
    const name = branch[shape.fields.length + 1] as string | undefined;
    const isValue = name === undefined && (inValue || declared?.nature === Nature.Value);
    if (name !== undefined) this.named.set(name, object);
    else this.identified(object, isValue);
    this.fill(object, shape, branch, isValue);
    declared?.restored?.(object);
    return object;
  }

  private fill(object: Fields, { declared, fields }: Shape, branch: Branch, inValue: boolean): void {
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at];
      const value = declared?.unchanging?.includes(field) ? branch[at + 1] : this.restore(branch[at + 1], inValue);
      // V8 relies on a field that has never been changed, as most that lead to other parts are not.
      if (object[field] !== value || value === undefined) object[field] = value;
    }
  }

  private numbers(branch: Branch): number[] {
    const array = new Array<number>(branch[1] as number).fill(0);
    for (let at = 2; at < branch.length; at++) {
      const piece = branch[at] as Int32Array | null;
      const start = (at - 2) * Piece.Numbers;
      if (piece !== null) for (let i = 0; i < piece.length; i++) array[start + i] = piece[i];
    }
    this.saver.adopt(array, branch);
    return array;
  }

  private identified<T>(object: T, inValue: boolean): T {
    if (!inValue) this.numbered.push(object);
    return object;
  }

  private shapeOf(branch: Branch): Shape {
    const text = branch[0] as string;
    let shape = this.shapes.get(text);
    if (shape === undefined) {
      const colon = text.indexOf(":");
      const fields = text.slice(colon + 1);
      const declared = colon > 0 ? declarationNamed(text.slice(0, colon)) : undefined;
      shape = { declared, fields: fields === "" ? [] : fields.split(",") };
      this.shapes.set(text, shape);
    }
    return shape;
  }

  private partAt(path: string): Fields {
    let part = this.tex as unknown as Fields;
    for (const step of path === "" ? [] : path.split(".")) {
      const made = step.startsWith("#") ? declarationNamed(step.slice(1))?.kind : undefined;
      part = (made ? this.tex.part(made as new () => object) : part[step]) as Fields;
    }
    return part;
  }
}
