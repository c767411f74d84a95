/** Where the main loop hands over to formulas. */
import type { Box } from "../nodes/nodes.ts";
import type { Token } from "../syntax/tokens.ts";
import type { Tex } from "./tex.ts";

function refuse({ report }: Tex): never {
  throw report.fatal("unsupported", "formulas are not supported");
}

/** A `$`, in any mode. */
export function mathShift(tex: Tex, _token: Token): void {
  refuse(tex);
}

/** A letter, another character or a `\char` in a formula. */
export function mathCharacter(tex: Tex, _code: number): void {
  refuse(tex);
}

/** A `{` in a formula. */
export function mathGroup(tex: Tex): void {
  refuse(tex);
}

/** A `^` or `_`, in any mode. */
export function script(tex: Tex, _token: Token, _isSuperscript: boolean): void {
  refuse(tex);
}

export function appendBoxToFormula(tex: Tex, _box: Box): void {
  refuse(tex);
}

/** `token`, such as `\par`, cannot come in a formula: reports that, ends the formula, and reads the token again. */
export function leaveMathFirst(tex: Tex, _token: Token): void {
  refuse(tex);
}

/** A math character with its class, family and slot, in any mode. */
export function mathSymbol(tex: Tex, _code: number): void {
  refuse(tex);
}
