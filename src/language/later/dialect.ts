/** Moving from one dialect to the next, and the tokens that the later language puts into the input by itself. */

import { type Command, commandMeaning, type Meaning, Relax, Role } from "../state/meaning.ts";
import type { State } from "../state/state.ts";
import { Private } from "../syntax/names.ts";
import { Frozen, type Token } from "../syntax/tokens.ts";
import { Dialect } from "./later.ts";

export function enterDialect({ later, names }: State, dialect: Dialect): void {
  later.dialect = dialect;
  if (dialect >= Dialect.Mixed) later.argumentsEnd = names.named("ignorearguments");
}

/** Whether the job may use what only the later language has. If so, notes that it does. */
export function admits(state: State): boolean {
  const { dialect } = state.later;
  if (dialect === Dialect.Veiled) enterDialect(state, Dialect.Mixed);
  return dialect !== Dialect.Classic;
}

/** Whether a meaning is a later primitive of which the job has shown no knowledge. */
export function isUnknown({ later }: State, meaning: Meaning): boolean {
  return meaning.isVeiled && meaning.command.isLater && later.dialect < Dialect.Mixed;
}

/** Whether `\csname` finds no meaning here. */
export function isFree(state: State, meaning: Meaning): boolean {
  return meaning.role === Role.Undefined || isUnknown(state, meaning);
}

/** A token with this command that prints as `name`, and that no document can redefine. */
export function privateToken(state: State, name: string, command: Command, value = 0): Token {
  const token = state.names.private(Private.Supplied, name);
  if (state.meaningOf(token).command !== command) state.define(token, commandMeaning(command, value), true);
  return token;
}

/** The `\relax` that ends a test's number when `\else` or `\fi` comes first. Today it leaves no trace in `\edef`. */
export function numberEnd(state: State): Token {
  if (state.later.dialect !== Dialect.Current) return Frozen.Relax;
  return privateToken(state, "norelax", state.meaningOf(Frozen.Relax).command, Relax.Vanishing);
}
