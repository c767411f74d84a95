import { ESCAPE } from "../../../language/later/escapes.ts";
import type { Command } from "../../../language/state/meaning.ts";
import type { Primitive } from "../../declare.ts";
import { laterArguments } from "./arguments.ts";
import { laterBoxes } from "./boxes.ts";
import { laterDefinitions } from "./definitions.ts";
import { laterExpansion } from "./expansion.ts";
import { AFTER_ASSIGNED, laterGroups } from "./hooks.ts";
import { loops } from "./loops.ts";
import { ACTIVE_IN_MATH, laterMath } from "./math.ts";
import { laterConversions } from "./meanings.ts";
import { CONSTANTS, laterArithmetic } from "./numbers.ts";
import { laterPages } from "./pages.ts";
import { laterPrefixes } from "./prefixes.ts";
import { laterConditionals } from "./tests.ts";

export const LATER_PRIMITIVES: readonly Primitive[] = [
  ...laterPrefixes,
  ...laterDefinitions,
  ...laterArguments,
  ...loops,
  ...laterExpansion,
  ...laterConversions,
  ...laterConditionals,
  ...laterArithmetic,
  ...laterGroups,
  ...laterBoxes,
  ...laterMath,
  ...laterPages,
];

/** Those that names can be given but that are no primitive's. */
export const LATER_COMMANDS: readonly Command[] = [...CONSTANTS, ESCAPE, AFTER_ASSIGNED, ACTIVE_IN_MATH];
