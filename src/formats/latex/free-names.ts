/**
 * Under LaTeX, the primitives that pdfTeX lacks leave their names to documents and packages. The format is built
 * without them, and a job gets them back veiled: they work, but every test finds them undefined.
 */
import type { Tex } from "../../engine/tex.ts";
import { Meaning, Role, Veil } from "../../language/state/meaning.ts";
import type { Primitive } from "../../primitives/declare.ts";

/** A job that is given data sees these, as `\MakeUppercase` and its kin expand only what they find defined. */
const GIVES_DATA = ["datavalue", "datacharacter", "datacount", "dataloop"];

function beyondPdfTex(primitives: Iterable<Primitive>): Primitive[] {
  return [...primitives].filter(
    ({ origin, command }) => !command.isLater && !["tex", "etex", "pdftex", "xetex"].includes(origin),
  );
}

/** TeX source that makes those names undefined, for a job without a format. */
export function forgettingExtensions(primitives: Iterable<Primitive>): string {
  const forget = ({ name }: Primitive): string => `\\expandafter\\let\\csname ${name}\\endcsname\\undefined `;
  return beyondPdfTex(primitives).map(forget).join("");
}

export function veilExtensions(
  { state, circumstances }: Pick<Tex, "state" | "circumstances">,
  primitives: Iterable<Primitive>,
): void {
  for (const { name, command, value } of beyondPdfTex(primitives)) {
    const token = state.names.named(name);
    if (state.meaningOf(token).role !== Role.Undefined) continue;
    const isVeiled = !(GIVES_DATA.includes(name) && circumstances.hasData);
    state.define(token, new Meaning(command.role, command, value, null, isVeiled ? Veil.Primitive : Veil.None), true);
  }
}
