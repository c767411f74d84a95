/** Turns what plugins return into real nodes, checking all of it. */

import { GlueSpec, Order } from "../../base/glue.ts";
import type { Tex } from "../../engine/tex.ts";
import { exactly, hpack, NATURAL, vpack } from "../../layout/boxes/pack.ts";
import { Attributes, type Color } from "../../layout/nodes/attributes.ts";
import {
  type Box,
  Discretionary,
  Extent,
  Glue,
  Glyph,
  Kern,
  KernOrigin,
  Kind,
  type Node,
  Penalty,
  Rule,
} from "../../layout/nodes/nodes.ts";
import { integer, length, record, refuse } from "./checks.ts";
import { type Origin, originOf, type Views } from "./views.ts";

type Fields = Readonly<Record<string, unknown>>;

/** What kind of list nodes are meant for. */
export type Destination = "horizontal list" | "vertical list" | "discretionary";

const HORIZONTAL_ONLY: readonly Kind[] = [Kind.Glyph, Kind.Discretionary, Kind.MathEdge, Kind.Adjust, Kind.Direction];
const IN_DISCRETIONARY: readonly Kind[] = [Kind.Glyph, Kind.Kern, Kind.Box, Kind.Rule];

export class Adopter {
  constructor(
    private readonly tex: Tex,
    private readonly views: Views,
  ) {}

  list(items: unknown, destination: Destination): Node[] {
    if (!Array.isArray(items)) return refuse(`a ${destination}`, "an array of nodes", items);
    return Array.from(items, (item) => {
      const node = this.node(item);
      const fits =
        destination === "discretionary"
          ? IN_DISCRETIONARY.includes(node.kind)
          : destination === "horizontal list" || !HORIZONTAL_ONLY.includes(node.kind);
      if (!fits) throw new TypeError(`a ${destination} cannot hold a node of type "${item.type}"`);
      return node;
    });
  }

  node(item: unknown): Node {
    const fields = record("a node", item);
    const origin = originOf(fields);
    if (origin !== undefined && origin.view === item) return origin.node;
    const base = origin?.node;
    const size = (key: string): number => length(`the ${key} of a ${fields.type}`, fields[key] ?? 0);
    const attributes = this.attributes(fields, base);
    switch (fields.type) {
      case "glyph":
        return this.glyph(fields, attributes, base?.kind === Kind.Glyph ? base : undefined);
      case "glue": {
        const order = (key: string): Order =>
          fields[key] === Order.Fi
            ? Order.Fi
            : integer(`the ${key} of glue`, fields[key] ?? 0, Order.Finite, Order.Filll);
        const spec = new GlueSpec(
          size("width"),
          size("stretch"),
          order("stretchOrder"),
          size("shrink"),
          order("shrinkOrder"),
        );
        return new Glue(spec, String(fields.origin ?? ""), attributes, base?.kind === Kind.Glue ? base.leaders : null);
      }
      case "kern": {
        const implicit = base?.kind === Kind.Kern && base.origin === KernOrigin.Accent ? base.origin : KernOrigin.Font;
        return new Kern(size("width"), fields.explicit ? KernOrigin.Explicit : implicit, attributes);
      }
      case "penalty":
        return new Penalty(integer("a penalty", fields.penalty ?? 0), attributes);
      case "rule": {
        const extent = (key: string): number => ((fields[key] ?? null) === null ? Extent.Running : size(key));
        return new Rule(extent("width"), extent("height"), extent("depth"), attributes, this.tex.place);
      }
      case "hbox":
      case "vbox":
        return Object.assign(this.box(fields, origin), { attributes, shift: size("shift") });
      case "discretionary": {
        const part = (key: string): Node[] => this.list(fields[key] ?? [], "discretionary");
        return new Discretionary(part("preBreak"), part("postBreak"), part("noBreak"));
      }
      default:
        if (origin !== undefined && origin.view.type === fields.type) return origin.node;
        return refuse(
          "the type of a new node",
          "glyph, glue, kern, penalty, rule, hbox, vbox or discretionary",
          fields.type,
        );
    }
  }

  private glyph(fields: Fields, attributes: Attributes, base: Glyph | undefined): Glyph {
    const { fonts, state, place } = this.tex;
    const id = fields.font === undefined ? state.font.id : record("the font of a glyph", fields.font).id;
    const font = this.views.fontOf(fields.font) ?? fonts.get(integer("the id of a font", id, 0, fonts.count - 1));
    const code = integer("the code of a glyph", fields.code, 0, 0x10ffff);
    // A copy that keeps its code keeps its shape, which in an OpenType font need not be the code's usual one.
    const same = base !== undefined && base.char.font === font && base.char.code === code;
    const char = same ? base.char : font.char(code);
    if (char === undefined) throw new TypeError(`the font ${font.name} has no character ${code}`);
    const codes = typeof fields.text === "string" ? Array.from(fields.text, (c) => c.codePointAt(0) ?? 0) : [];
    const ligature = codes.length > 1 ? { codes, leftBoundary: false, rightBoundary: false } : null;
    return new Glyph(char, attributes, base?.source ?? place, ligature);
  }

  /** The glue is set for the width of an hbox or the height of a vbox, if that is given. */
  private box(fields: Fields, origin: Origin | undefined): Box {
    const vertical = fields.type === "vbox";
    const given = (key: string): number | undefined =>
      fields[key] === undefined ? undefined : length(`the ${key} of a box`, fields[key]);
    const [width, height, depth] = ["width", "height", "depth"].map(given);
    const extent = vertical ? height : width;
    const size = extent === undefined ? NATURAL : exactly(extent);
    const base = origin?.node.kind === Kind.Box && origin.node.vertical === vertical ? origin.node : undefined;
    const sameList =
      base !== undefined && origin !== undefined && "list" in origin.view && origin.view.list === fields.list;

    let box: Box;
    if (sameList && extent === (vertical ? base.height : base.width)) box = base.clone();
    else {
      const list = sameList ? base.list : this.list(fields.list ?? [], vertical ? "vertical list" : "horizontal list");
      box = (vertical ? vpack(list, size, depth) : hpack(list, size)).box;
      this.tex.checkSize(box.nodeCount);
      box.source = base?.source ?? this.tex.place;
      box.direction = base?.direction ?? box.direction;
      box.placement = base?.placement ?? null;
    }
    box.width = width ?? box.width;
    box.height = height ?? box.height;
    box.depth = depth ?? box.depth;
    return box;
  }

  private attributes(fields: Fields, base: Node | undefined): Attributes {
    const inherited = base !== undefined && "attributes" in base ? base.attributes : this.tex.state.attributes;
    const shown = this.views.attributed(inherited);
    const { attributes = shown.attributes, color = shown.color } = fields;
    if (attributes === shown.attributes && color === shown.color) return inherited;
    const entries = Object.entries(record("attributes", attributes)).filter(([, value]) => value !== undefined);
    const values = entries.map(([key, value]): [number, number] => [
      integer("the number of an attribute", Number(key), 0, 65535),
      integer("an attribute", value),
    ]);
    return new Attributes(
      new Map(values),
      color === shown.color ? inherited.color : checkedColor(color),
      inherited.makeup,
    );
  }
}

function checkedColor(color: unknown): Color | null {
  if (color === null) return null;
  const isComponent = (part: unknown): boolean => typeof part === "number" && part >= 0 && part <= 1;
  if (Array.isArray(color) && [1, 3, 4].includes(color.length) && color.every(isComponent)) return [...color];
  return refuse("a color", "null or 1, 3 or 4 numbers from 0 to 1", color);
}
