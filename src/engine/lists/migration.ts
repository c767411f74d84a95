import { Int } from "../../language/state/parameters.ts";
import { extractMigrants, Migrants } from "../../layout/boxes/pack.ts";
import { Attribute } from "../../layout/nodes/attributes.ts";
import { type Adjust, type Box, Kind, type Node } from "../../layout/nodes/nodes.ts";
import type { Tex } from "../tex.ts";
import { Mode } from "./nest.ts";

/** The bits of `\automigrationmode`. */
export const enum Migrates {
  Marks = 1,
  Inserts = 2,
  Adjusts = 4,
}

/** Takes out of a box that joins a vertical list what `\boxvadjust` has added, and what `\automigrationmode` asks for. */
export function withLaterMigrants({ state, nest }: Tex, box: Box, migrants = new Migrants()): Migrants {
  if (box.attributes.get(Attribute.HasAdjusts) > 0 || state.int(Int.AutoMigrationMode) & Migrates.Adjusts) {
    const isDeep = (state.int(Int.AutoMigrationMode) & Migrates.Adjusts) !== 0;
    const found: Adjust[] = [];
    box.list = extractMigrants(
      box.list,
      found,
      (node) => node.kind === Kind.Adjust && (isDeep || box.list.includes(node)),
    );
    for (const { before, list } of found) (before ? migrants.before : migrants.after).push(...list);
  }
  const mode = nest.mode === Mode.Vertical ? state.int(Int.AutoMigrationMode) : 0;
  const leaves = ({ kind }: Node): boolean =>
    (mode & (kind === Kind.Mark ? Migrates.Marks : kind === Kind.Insert ? Migrates.Inserts : 0)) !== 0;
  if (mode !== 0) box.list = extractMigrants(box.list, migrants.after, leaves);
  return migrants;
}
