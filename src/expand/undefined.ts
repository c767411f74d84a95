import type { Position } from "../diagnostics/sources.ts";
import { nearestName } from "../diagnostics/suggest.ts";
import { Role } from "../state/meaning.ts";
import { Tok, type Token } from "../syntax/tokens.ts";
import type { Expander } from "./expander.ts";

function* definedNames({ state }: Expander): Generator<string> {
  const { names, meanings } = state;
  for (let token = Tok.Name; token < Tok.Name + names.count; token++) {
    const isDefined = meanings.values[token - Tok.Name].role !== Role.Undefined;
    if (isDefined && names.activeCode(token) < 0 && !names.isPrivate(token)) yield names.text(token);
  }
}

/** A token that came in a macro's argument has no position, but its name can be found in the text of the call. */
function placeInArguments({ input, sources }: Expander, name: string): Position {
  const { place, position } = input.calls;
  const source = sources.sourceAt(place);
  if (source === undefined || position <= place || source !== sources.sourceAt(position)) return place;
  const call = source.text.slice(place - source.base, position - source.base + name.length + 1);
  for (let at = call.indexOf(name, 1); at > 0; at = call.indexOf(name, at + 1)) {
    if (!/\p{L}/u.test(call.charAt(at + name.length))) return place + at;
  }
  return place;
}

/** Commands of other systems: after one of these, every further line would fail too. */
function refuseForeign({ report }: Expander, name: string): void {
  if (["\\documentclass", "\\documentstyle", "\\usepackage", "\\RequirePackage", "\\DocumentMetadata"].includes(name)) {
    throw report.fatal("latex-document", `${name} belongs to LaTeX, which this format is not`, {
      hints: ["typeset a LaTeX document with --format latex, which needs an installed TeX tree"],
    });
  }
  if (["\\directlua", "\\latelua", "\\ctxlua", "\\startluacode"].includes(name)) {
    throw report.fatal("no-lua", `${name} needs Lua, which lltex does not have`, {
      hints: ["where LuaTeX calls Lua, lltex calls JavaScript: load a module with --plugin FILE"],
    });
  }
}

export function reportUndefined(expander: Expander, token: Token): void {
  const { input, print, report, state } = expander;
  input.calls.unwind(input.top);
  const name = print.name(token);
  refuseForeign(expander, name);
  const isActive = state.names.activeCode(token) >= 0;
  const nearest = isActive ? undefined : nearestName(name.slice(1), definedNames(expander));
  const hint =
    nearest === undefined ? "define it with \\def, or \\input the file that does" : `did you mean \\${nearest}?`;
  report.error("undefined-command", `undefined ${isActive ? "active character" : "control sequence"} ${name}`, {
    place: placeInArguments(expander, name),
    calledFrom: input.calls.place,
    hints: [hint],
  });
}
