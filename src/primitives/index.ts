/** The table of all primitives. */

import type { Command } from "../state/meaning.ts";
import { alignments, END_TEMPLATE } from "./alignments.ts";
import { arithmetic } from "./arithmetic.ts";
import { boxProperties } from "./box-properties.ts";
import { boxes } from "./boxes.ts";
import { characterCodes } from "./codes.ts";
import { color } from "./color.ts";
import { conditionals } from "./conditionals.ts";
import { CONTEXT_COMMANDS, context } from "./context/index.ts";
import { conversions } from "./conversions.ts";
import { data, LITERAL_CHARACTER } from "./data.ts";
import type { Primitive } from "./declare.ts";
import { definitions } from "./definitions.ts";
import { expansion } from "./expansion.ts";
import { extendedConditionals } from "./extended-conditionals.ts";
import { files } from "./files.ts";
import { fonts, SELECT_FONT } from "./fonts.ts";
import { groups } from "./groups.ts";
import { hyphenation } from "./hyphenation.ts";
import { lastItems } from "./last-items.ts";
import { matching } from "./matching.ts";
import { math } from "./math.ts";
import { GIVEN_MATH_CHARACTER, mathCodes } from "./math-codes.ts";
import { messages } from "./messages.ts";
import { metapost } from "./metapost.ts";
import { microtypography } from "./microtypography.ts";
import { pages } from "./pages.ts";
import { paragraphs } from "./paragraphs.ts";
import { namedParameters } from "./parameters.ts";
import { pdfBackend } from "./pdf/index.ts";
import { random } from "./random.ts";
import { leftOut } from "./refused.ts";
import { registerShorthands, registers } from "./registers.ts";
import { spacing } from "./spacing.ts";
import { strings } from "./strings.ts";
import { GIVEN_CHARACTER, text } from "./text.ts";
import { tokenRegisters } from "./token-registers.ts";
import { tracing } from "./tracing.ts";

/** By the headings of the reference page. */
export const FAMILIES: Readonly<Record<string, readonly Primitive[]>> = {
  Definitions: definitions,
  Expansion: expansion,
  Conversions: conversions,
  Conditionals: [...conditionals, ...extendedConditionals],
  Groups: groups,
  Registers: [...registers, ...tokenRegisters],
  Arithmetic: arithmetic,
  "Character codes": characterCodes,
  Files: files,
  Data: data,
  Messages: messages,
  Tracing: tracing,
  "Strings and random numbers": [...strings, ...matching, ...random],
  Fonts: fonts,
  Text: text,
  Hyphenation: hyphenation,
  "Glue and rules": spacing,
  "The last item": lastItems,
  Boxes: [...boxes, ...boxProperties],
  "Colour and visual aids": color,
  Paragraphs: paragraphs,
  Pages: pages,
  Math: [...math, ...mathCodes],
  Alignments: alignments,
  Figures: metapost,
  Formats: context,
  PDF: pdfBackend,
  Parameters: namedParameters,
  "Left out": [...leftOut, ...microtypography],
};

/** Commands that names can be given but that are no primitive's. Snapshots store them by name, like the others. */
export const UNNAMED_COMMANDS: readonly Command[] = [
  ...registerShorthands,
  GIVEN_CHARACTER,
  LITERAL_CHARACTER,
  GIVEN_MATH_CHARACTER,
  END_TEMPLATE,
  SELECT_FONT,
  ...CONTEXT_COMMANDS,
];

function byName(): Map<string, Primitive> {
  const table = new Map<string, Primitive>();
  for (const family of Object.values(FAMILIES)) for (const primitive of family) table.set(primitive.name, primitive);
  return table;
}

export const PRIMITIVES: ReadonlyMap<string, Primitive> = byName();
