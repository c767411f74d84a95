/**
 * A first pass that has missed a label or its contents cannot be the last. From there on it is a sketch: all that is
 * wanted of it is a guess at the auxiliary files, which the exact passes after it correct. So it paints no pages, gives
 * no warnings, and leaves out pictures, which are most of the work in many documents.
 */

import type { Tex } from "../../engine/tex.ts";
import { commandMeaning, makeCommand, Role } from "../../language/state/meaning.ts";
import { Private } from "../../language/syntax/names.ts";
import { Frozen, Tok, type Token, type TokenList } from "../../language/syntax/tokens.ts";
import { environmentEnd } from "./document.ts";
import { withoutComments } from "./errors/source-text.ts";

const MISSES_SOMETHING = /^No file .*\.(toc|lo[ft])\.|(?:[Rr]eference|Citation) [`'].*undefined/s;
const PICTURES = ["tikzpicture", "circuitikz", "tikzcd"];
/** A picture with one of these may write to the auxiliary files, make pages, or define what is used after it. */
const REACHES_OUT = /\\(label|\w*cite|caption|footnote|index|gls|global|[gx]def|pause|verb)|<[\d+]|remember picture/;
/** Of a picture that is an argument. */
const MOST_TOKENS = 20_000;

export const SKETCHED_PICTURE = makeCommand("sketched picture", Role.Command, { action: beginPicture });

/** Takes a text that LaTeX has printed, and begins a sketch if that calls for one and the build allows it. */
export function considerSketch(tex: Tex, said: string): void {
  if (!MISSES_SOMETHING.test(said) || tex.report.errors > 0 || !tex.circumstances.maySketch) return;
  const { state } = tex;
  tex.isSketch = true;
  for (const [index, name] of PICTURES.entries()) {
    const token = state.names.named(name);
    if (state.meaningOf(token).macro === null) continue;
    state.define(state.names.private(Private.Picture, name), state.meaningOf(token), true);
    state.define(token, commandMeaning(SKETCHED_PICTURE, index), true);
  }
}

function beginPicture(tex: Tex, index: number): void {
  const { state, input, print } = tex;
  const name = PICTURES[index];
  const environment = state.meaningOf(state.names.named("@currenvir")).macro;
  if (print.list(environment?.body ?? []) !== name || !isSelfContained(textAhead(tex, name), name)) {
    input.back(state.names.private(Private.Picture, name));
    return;
  }
  const ending = environmentEnd(state, name);
  skipPast(tex, ending);
  state.define(state.names.named(`end${name}`), state.meaningOf(Frozen.Relax), false);
  input.push([state.names.named("leavevmode"), state.names.named("null"), ...ending]);
}

/** What is to be read next, as far as the environment's end if that is near. */
function textAhead({ input, print }: Tex, name: string): string {
  const { stack, top, floor, level } = input;
  if (top > floor) {
    const waiting = Array.from(stack.subarray(Math.max(floor, top - MOST_TOKENS), top)).reverse();
    return print.list(waiting.map((token) => token & Tok.WithoutHeld));
  }
  if (level.lexer === null) return "";
  const { line, cursor, length, text, offset } = level.lexer;
  const end = text.indexOf(`\\end{${name}}`, offset);
  const rest = Array.from(line.subarray(cursor, length), (code) => String.fromCodePoint(code)).join("");
  // The choice must not be replayed once these lines have changed.
  level.source?.noteRead(Math.min(offset, text.length), end < 0 ? text.length + 1 : end + name.length + 6);
  return withoutComments(`${rest}\n${end < 0 ? "" : text.slice(offset, end + name.length + 6)}`);
}

/** Where an environment of the document's own begins the picture, another of its macros may end it. */
function isSelfContained(ahead: string, name: string): boolean {
  const end = ahead.search(new RegExp(String.raw`\\end ?\{${name}\}`));
  const body = ahead.slice(0, end);
  if (end < 0 || body.includes(`{${name}}`) || REACHES_OUT.test(body)) return false;
  let depth = 0;
  for (const [piece] of body.matchAll(/\\(?:begin|end)\b|\\[\s\S]|[{}]/g)) {
    if (piece === "{" || piece === "\\begin") depth++;
    else if ((piece === "}" || piece === "\\end") && --depth < 0) return false;
  }
  return depth === 0;
}

function skipPast({ input }: Tex, ending: TokenList): void {
  // In a table's cell, a matrix's & must not end the cell.
  input.braces++;
  for (let matched = 0; matched < ending.length; ) {
    const token: Token = input.next();
    matched = token === ending[matched] ? matched + 1 : Number(token === ending[0]);
  }
  input.braces--;
}
