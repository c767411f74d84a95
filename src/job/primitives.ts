/** The table of all primitives. */

import { CONTEXT_COMMANDS, context } from "../formats/context/commands/index.ts";
import { SKETCHED_PICTURE } from "../formats/latex/sketch.ts";
import type { Command } from "../language/state/meaning.ts";
import type { Primitive } from "../primitives/declare.ts";
import { segments } from "../primitives/etex/segments.ts";
import { color } from "../primitives/lltex/color.ts";
import { data, LITERAL_CHARACTER } from "../primitives/lltex/data.ts";
import { metapost } from "../primitives/lltex/metapost.ts";
import { tracing } from "../primitives/lltex/tracing.ts";
import { boxProperties } from "../primitives/luametatex/box-properties.ts";
import { extendedConditionals } from "../primitives/luametatex/extended-conditionals.ts";
import { LATER_COMMANDS, LATER_PRIMITIVES } from "../primitives/luametatex/later/index.ts";
import { tokenRegisters } from "../primitives/luametatex/token-registers.ts";
import { pdfBackend } from "../primitives/pdftex/index.ts";
import { lineGrid } from "../primitives/pdftex/lines.ts";
import { matching } from "../primitives/pdftex/matching.ts";
import { microtypography } from "../primitives/pdftex/microtypography.ts";
import { random } from "../primitives/pdftex/random.ts";
import { strings } from "../primitives/pdftex/strings.ts";
import { parTokens, reporting } from "../primitives/pdftex/web2c.ts";
import { arithmetic } from "../primitives/tex/language/arithmetic.ts";
import { characterCodes } from "../primitives/tex/language/codes.ts";
import { conditionals } from "../primitives/tex/language/conditionals.ts";
import { conversions } from "../primitives/tex/language/conversions.ts";
import { definitions } from "../primitives/tex/language/definitions.ts";
import { expansion } from "../primitives/tex/language/expansion.ts";
import { files } from "../primitives/tex/language/files.ts";
import { groups } from "../primitives/tex/language/groups.ts";
import { messages } from "../primitives/tex/language/messages.ts";
import { namedParameters } from "../primitives/tex/language/parameters.ts";
import { registerShorthands, registers } from "../primitives/tex/language/registers.ts";
import { alignments, END_TEMPLATE } from "../primitives/tex/typesetting/alignments.ts";
import { boxes } from "../primitives/tex/typesetting/boxes.ts";
import { fonts, SELECT_FONT } from "../primitives/tex/typesetting/fonts.ts";
import { hyphenation } from "../primitives/tex/typesetting/hyphenation.ts";
import { lastItems } from "../primitives/tex/typesetting/last-items.ts";
import { math } from "../primitives/tex/typesetting/math.ts";
import { GIVEN_MATH_CHARACTER, mathCodes } from "../primitives/tex/typesetting/math-codes.ts";
import { pages } from "../primitives/tex/typesetting/pages.ts";
import { paragraphs } from "../primitives/tex/typesetting/paragraphs.ts";
import { spacing } from "../primitives/tex/typesetting/spacing.ts";
import { GIVEN_CHARACTER, text } from "../primitives/tex/typesetting/text.ts";
import { xetex } from "../primitives/xetex/index.ts";
import { GIVEN_WIDE_MATH_CHARACTER } from "../primitives/xetex/math.ts";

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
  Messages: [...messages, ...reporting],
  Tracing: tracing,
  "Strings and random numbers": [...strings, ...matching, ...random],
  Fonts: fonts,
  Microtypography: microtypography,
  Text: [...text, ...segments],
  Hyphenation: hyphenation,
  "Glue and rules": spacing,
  "The last item": lastItems,
  Boxes: [...boxes, ...boxProperties],
  "Colour and visual aids": color,
  Paragraphs: [...paragraphs, ...lineGrid, ...parTokens],
  Pages: pages,
  Math: [...math, ...mathCodes],
  Alignments: alignments,
  "LuaMetaTeX since 2019": LATER_PRIMITIVES,
  Figures: metapost,
  Formats: context,
  PDF: pdfBackend,
  XeTeX: xetex,
  Parameters: namedParameters,
};

/** Commands that names can be given but that are no primitive's. Snapshots store them by name, like the others. */
const UNNAMED_COMMANDS: readonly Command[] = [
  ...registerShorthands,
  GIVEN_CHARACTER,
  LITERAL_CHARACTER,
  GIVEN_MATH_CHARACTER,
  GIVEN_WIDE_MATH_CHARACTER,
  END_TEMPLATE,
  SELECT_FONT,
  SKETCHED_PICTURE,
  ...CONTEXT_COMMANDS,
  ...LATER_COMMANDS,
];

function byName(): Map<string, Primitive> {
  const table = new Map<string, Primitive>();
  for (const family of Object.values(FAMILIES)) for (const primitive of family) table.set(primitive.name, primitive);
  return table;
}

export const PRIMITIVES: ReadonlyMap<string, Primitive> = byName();

/** Undefined for a plugin's command. */
export function commandNamed(name: string): Command | undefined {
  return PRIMITIVES.get(name)?.command ?? UNNAMED_COMMANDS.find((unnamed) => unnamed.name === name);
}
