/**
 * LaTeX asks of each page whether it is the last, by the total of the pass before. Were that noted as a reading of the
 * macro, a new total would have every page set again. So the question and its answer are noted instead.
 */
import { keptAsPart } from "../../base/stateful.ts";
import { Tok, type Token } from "../syntax/tokens.ts";
import { type Meaning, Prefix } from "./meaning.ts";

export type Comparison = readonly [page: number, isLast: boolean];

export class PageTotal {
  static {
    keptAsPart(PageTotal, { transient: ["comparisons"] });
  }

  /** The macro that holds it. */
  name: Token = Tok.None;
  /** Those since the last checkpoint, with the value that the macro had there. */
  comparisons: Comparison[] = [];
}

/** The number that a macro stands for, if it is no more than digits. */
export function numberIn(meaning: Meaning | undefined): number | null {
  const macro = meaning?.macro;
  if (!macro || macro.prefixes !== Prefix.None || macro.parameters.length > 0 || macro.body.length === 0) return null;
  let value = 0;
  for (const token of macro.body) {
    if (token < Tok.Zero || token > Tok.Zero + 9) return null;
    value = 10 * value + token - Tok.Zero;
  }
  return value < 2 ** 30 ? value : null;
}
