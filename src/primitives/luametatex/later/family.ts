import type { Tex } from "../../../engine/tex.ts";
import { admits } from "../../../language/later/dialect.ts";
import { type Command, commandMeaning, type Meaning, makeCommand } from "../../../language/state/meaning.ts";
import type { Token } from "../../../language/syntax/tokens.ts";
import type { Declaration, Primitive } from "../../declare.ts";

/** Primitives that LuaMetaTeX has gained since 2019. To use one shows that the job knows the later language. */
export function laterFamily(declarations: Record<string, Declaration>): Primitive[] {
  const primitives: Primitive[] = [];
  for (const name in declarations) {
    const { doc, role, parts, value } = declarations[name];
    // Spreading them would add a millisecond to every start.
    const { action, read, quantity, quantityNow, variable, describe } = parts;
    const command = makeCommand(name, role, {
      quantity,
      quantityNow,
      variable,
      describe,
      isLater: true,
      action: action && noting(action),
      read: read && noting(read),
    });
    primitives.push({ name, origin: "luametatex", doc, value, command });
  }
  return primitives;
}

function noting<Result>(
  run: (job: never, value: number, prefixes: number) => Result,
): (tex: Tex, value: number, prefixes?: number) => Result {
  return (tex, value, prefixes = 0) => {
    admits(tex.state);
    return run(tex as never, value, prefixes);
  };
}

/** What a primitive means, whatever has become of its name. */
export function primitiveMeaning({ primitives }: Tex, name: string): Meaning {
  const { command, value } = primitives.get(name) as { command: Command; value: number };
  return commandMeaning(command, value);
}

/** Carries out the primitive `name`, with `token` as the first thing that it reads. */
export function performWith(tex: Tex, name: string, token: Token, prefixes: number): void {
  const { command, value } = primitiveMeaning(tex, name);
  tex.input.back(token);
  command.action(tex.expander.job, value, prefixes);
}
