import { NATURAL, type Size } from "../typeset/pack.ts";
import type { Tex } from "./tex.ts";

/** Reads `to` or `spread` and a dimension, if they come next. */
export function scanSize({ scan }: Tex): Size {
  const keyword = scan.oneOf(["to", "spread"]);
  return keyword === null ? NATURAL : { exact: keyword === "to", amount: scan.dimension() };
}
