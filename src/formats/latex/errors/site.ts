/** Finds the place in the author's files that is answerable for what a job is doing, and the author's macros there. */
import type { MacroFrame, Span } from "../../../base/diagnostics/diagnostic.ts";
import { advance, type Position, type Source } from "../../../base/diagnostics/sources.ts";
import { GENERATED } from "../../../base/host/names.ts";
import type { Tex } from "../../../engine/tex.ts";
import type { Level } from "../../../language/expand/input.ts";
import { Tok } from "../../../language/syntax/tokens.ts";
import { commandOf } from "../tracing/commands.ts";
import { type Clue, findRunning, literally, PACKAGE_FILE, withoutComments } from "./source-text.ts";

export interface Site {
  readonly source: Source;
  /** The indices of the outermost command, of the one that is running, and of the last token read from the file. */
  readonly from: number;
  readonly at: number;
  readonly reached: number;
  /** Whether the command was reading a package or a generated file. */
  readonly isReading?: boolean;
}

/** Of the tokens that wait, enough to tell one place in an argument from another. */
const CLUE_LENGTH = 40;
const INNER_FRAMES = 12;
const OUTER_FRAMES = 4;

export function isAuthors(source: Source | null | undefined): source is Source {
  return source?.origin === "document" && !GENERATED.test(source.name);
}

function indexOf(source: Source, position: Position): number {
  const offset = source.offsetOf(position);
  const start = source.lineStart(source.lineOfOffset(offset));
  return advance(source.text, start, offset - start);
}

/** Keeps a rebuild from replaying this part of the pass if these lines have changed or moved. */
export function dependOnLines(source: Source, first: number, last: number): void {
  const start = source.lineStart(first);
  source.lineAt(source.positionAt(start));
  source.noteRead(start, Math.max(start + 1, source.lineStart(last + 1)));
}

export function siteOf(tex: Tex, place: Position): Site | undefined {
  const { sources, input } = tex;
  const within = (source: Source, from: Position, to: Position): Site => {
    const at = indexOf(source, from);
    return { source, from: at, at, reached: sources.sourceAt(to) === source ? Math.max(at, indexOf(source, to)) : at };
  };
  const source = sources.sourceAt(place);
  if (source === undefined) return undefined;
  if (isAuthors(source)) {
    const site = within(source, place, input.calls.position);
    return place === input.calls.callSite ? { ...site, at: refined(tex, site) } : site;
  }
  for (let level: Level | null = input.level; level !== null; level = level.outer) {
    if (level.resume === null) continue;
    const [root, position, callSite] = level.resume;
    const caller = level.callTop > root ? callSite : position;
    const outer = sources.sourceAt(caller);
    if (isAuthors(outer)) return { ...within(outer, caller, position), isReading: true };
  }
  return undefined;
}

/** Looks for the running command among the arguments that the outermost one has read. */
function refined({ input, print, expander, files }: Tex, { source, at, reached }: Site): number {
  if (reached === at || PACKAGE_FILE.test(source.name)) return at;
  const { current } = expander;
  let height = input.top;
  const clues = [{ token: current, base: height }, ...input.calls.chain(input.calls.callSite)].map((call): Clue => {
    // A macro that takes arguments from under its caller has overwritten what lay there.
    const top = Math.min(height, call.base);
    height = top;
    const waiting = (): number[] => Array.from(input.stack.subarray(Math.max(0, top - CLUE_LENGTH), top)).reverse();
    return {
      name: print.name(call.token).replace(/(?<=\w) $/, ""),
      following: () => files.asText(print.list(waiting().map((token) => token & Tok.WithoutHeld))),
    };
  });
  const text = withoutComments(source.text.slice(at, reached + 1));
  const found = findRunning(text, clues);
  return found < 0 || found === text.length - 1 ? at : at + found;
}

/** The chain of macros, in which all but the author's own are marked as internal. */
export function macrosAt({ input, print, sources }: Tex, place: Position): MacroFrame[] {
  const frames: MacroFrame[] = [];
  const chain = input.calls.chain(place);
  const seen = new Set<string>();
  for (const [i, { token, definedAt: position }] of chain.entries()) {
    const name = print.name(token);
    const last = frames.at(-1);
    if (last && chain[i - 1].token === token) {
      if (last.name === name) frames[frames.length - 1] = { ...last, calls: last.calls + 1 };
      continue;
    }
    const isAtEnd = frames.length < INNER_FRAMES || i >= chain.length - OUTER_FRAMES;
    const isInDocument = isAuthors(sources.sourceAt(position));
    const known = commandOf(name);
    if (!isAtEnd && (!isInDocument || seen.has(known))) continue;
    const definedAt = sources.span(position);
    const isWritten = definedAt !== undefined && (!isInDocument || defines(definedAt, known));
    if (isInDocument && isWritten && !seen.has(known)) frames.push({ name: known, definedAt, calls: 1 });
    else if (isAtEnd) frames.push({ name, definedAt: isWritten ? definedAt : undefined, calls: 1, isInternal: true });
    if (isWritten) seen.add(known);
  }
  return frames;
}

/** LaTeX defines macros as it works. They get the place of the author's command, which does not name them. */
function defines({ text, column, file }: Span, name: string): boolean {
  if (PACKAGE_FILE.test(file) && name.includes("@")) return false;
  const word = literally(name.replace(/^\\(end(?=.))?/, ""));
  const start = advance(text, 0, column - 1);
  // The place of a \def is that of the name; any other's is that of the command that defines.
  const definer = /def\s*$/.test(text.slice(Math.max(0, start - 20), start)) ? "" : String.raw`(\\[\w@:]+\*?\s*)+`;
  const naming = new RegExp(String.raw`^${definer}(\{\s*\\?|\\)(end)?${word}(?![a-zA-Z@])`);
  return naming.test(text.slice(start, start + 200));
}
