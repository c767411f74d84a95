/** What a macro can ask about its own arguments. */
import type { Tex } from "../../../engine/tex.ts";
import { isMatch } from "../../../language/expand/arguments.ts";
import { TEST_STEP } from "../../../language/later/definitions.ts";
import type { KeptArguments } from "../../../language/later/later.ts";
import { Macro, macroMeaning, Prefix, Quantity, Relax, Role } from "../../../language/state/meaning.ts";
import { NO_TOKENS, type TokenList } from "../../../language/syntax/tokens.ts";
import { assignment, declare, doc, expandable, reading, test } from "../../declare.ts";
import { laterFamily } from "./family.ts";

/** The branches of `\ifparameter`. */
const enum Parameter {
  Given = 1,
  Empty,
}

/** A macro with specifiers has left a note. Any other has all its arguments, so its calls need not count them. */
function lastArguments({ input, state }: Tex): number {
  input.calls.unwind(input.top);
  const { macro } = state.meaningOf(input.calls.innermost);
  if (macro === null || (macro.prefixes & Prefix.Specified && macro.parameters.length > 0))
    return state.later.lastArguments;
  return macro.parameters.filter(isMatch).length;
}

/** Those of the unfinished macros, outermost first. */
function keptArguments({ input, state }: Tex): readonly KeptArguments[] {
  const kept = state.later.keptArguments;
  while (kept.length > 0 && kept[kept.length - 1].base > input.top) kept.pop();
  return kept;
}

function currentArguments(tex: Tex): readonly TokenList[] {
  const current = keptArguments(tex).at(-1);
  if (current === undefined) {
    tex.report.error("no-arguments", `${tex.scan.asker()} finds no macro whose arguments are kept`, {
      hints: ["it must stand in that macro's own body; if it does, pass --edition 2025"],
    });
  }
  return current?.lists ?? [];
}

function leadingCount(tex: Tex): number {
  const lists = currentArguments(tex);
  const firstEmpty = lists.findIndex(({ length }) => length === 0);
  return firstEmpty < 0 ? lists.length : firstEmpty;
}

/** Takes an argument off the input, if it is what comes next there. */
function dropsArgument({ input }: Tex, argument: TokenList): boolean {
  const { stack, top, floor } = input;
  if (top - argument.length < floor || argument.some((token, at) => stack[top - 1 - at] !== token)) return false;
  for (const _ of argument) input.next();
  return true;
}

/** Where it is not known which argument follows, an empty one shows in that the `\or` comes at once. */
function parameterState(tex: Tex, value: number): Parameter {
  const { input, state } = tex;
  const argument = value < TEST_STEP ? undefined : keptArguments(tex).at(-1)?.lists[Math.floor(value / TEST_STEP) - 1];
  if (argument !== undefined && dropsArgument(tex, argument))
    return argument.length > 0 ? Parameter.Given : Parameter.Empty;
  const { role, macro } = state.meaningOf(input.lookAhead());
  const isEmpty =
    macro !== null && macro.prefixes & Prefix.Argument ? macro.body.length === 0 : role > Role.Conditional;
  return isEmpty ? Parameter.Empty : Parameter.Given;
}

export const laterArguments = laterFamily({
  lastarguments: reading(
    "How many parameters the current macro got through before it stopped reading.",
    Quantity.Integer,
    lastArguments,
  ),
  ifarguments: test(
    doc` :: Takes the branch whose number is \lastarguments. :: \tolerant\def\a[#1]{\ifarguments none\or one\fi}\a[], \a.`,
    41,
    lastArguments,
  ),
  ifparameter: declare(
    doc`<parameter> :: Takes branch 1 if the argument has any tokens, and branch 2 if not. :: \tolerant\def\a[#1]{\ifparameter#1\or given\else empty\fi}\a[x], \a[].`,
    Role.Conditional,
    { action: parameterState },
    42,
  ),
  parametercount: reading(
    doc` :: How many of the current macro's arguments come before the first empty one. :: \tolerant\def\a[#1]{\the\parametercount}\a[x]`,
    Quantity.Integer,
    leadingCount,
  ),
  ifparameters: test(
    doc` :: Takes the branch whose number is \parametercount. :: \tolerant\def\a[#1]{\ifparameters none\or one\fi}\a[x]`,
    43,
    leadingCount,
  ),
  parameterdef: assignment(
    doc`<name> = <number> :: Makes a name stand for one of the current macro's arguments. :: \tolerant\def\a#1{\parameterdef\b1 (\b)}\a x`,
    (tex, global) => {
      const { scan, state } = tex;
      const lists = currentArguments(tex);
      const name = scan.definable();
      scan.optionalEquals();
      state.define(
        name,
        macroMeaning(new Macro(NO_TOKENS, lists[scan.integer() - 1] ?? NO_TOKENS, Prefix.Argument, tex.place)),
        global,
      );
    },
  ),
  parameterindex: reading(
    doc`<number> :: The number by which \expandparameter knows one of the current macro's arguments; -1 if there is none. :: \tolerant\def\a#1{\expandparameter\parameterindex1 .}\a x`,
    Quantity.Integer,
    (tex) => {
      const { length } = currentArguments(tex);
      const before = keptArguments(tex).flatMap(({ lists }) => lists).length - length;
      const number = tex.scan.integer();
      return number >= 1 && number <= length ? before + number - 1 : -1;
    },
  ),
  expandparameter: expandable(
    doc`<number> :: Gives the argument of an unfinished macro that has this \parameterindex. :: \tolerant\def\a#1{\expandparameter\parameterindex1 .}\a x`,
    (tex) => {
      const all = keptArguments(tex).flatMap(({ lists }) => lists);
      tex.input.push(all[tex.scan.integer()] ?? NO_TOKENS);
    },
  ),
  ignorearguments: declare(
    doc` :: Ends a macro's search for arguments; those that are left are empty. :: \tolerant\def\a#1,#2,{(#1/#2)}\a x,\ignorearguments`,
    Role.Relax,
    {},
  ),
  noarguments: declare(
    doc` :: Keeps a tolerant macro from looking further, and vanishes. :: \tolerant\def\a[#1]{(#1)}\a\noarguments[x]`,
    Role.Relax,
    {},
  ),
  norelax: declare(
    doc` :: Ends a number as \relax does, but \edef and its kin drop it. :: \edef\a{\ifnum1=1\norelax yes\fi}{\tt\meaning\a}`,
    Role.Relax,
    {},
    Relax.Vanishing,
  ),
});
