import type { Shape } from "./drawing.ts";
import type { Box } from "./nodes.ts";
import type { LiteralMode, PdfAction } from "./pdf.ts";

/** Tokens that a node carries for the engine. Typesetting never looks inside. */
export type StoredTokens = readonly number[];

/** What each line of a paragraph gets at its left and at its right, and what it gets that takes no room. */
export type LocalBoxes = readonly [left: Box | null, right: Box | null, middle: Box | null];

/** Where they are not 0, they stand in for the paragraph's own. */
export type LocalPenalties = readonly [interLine: number, broken: number];

/** What a whatsit node stands for. It takes no room; most act when their page is shipped. */
export type Action =
  | PdfAction
  | { readonly type: "drawing"; readonly shapes: readonly Shape[] }
  | { readonly type: "open"; readonly stream: number; readonly name: string }
  | { readonly type: "write"; readonly stream: number; readonly tokens: StoredTokens }
  /** The local boxes and penalties from here on. Only a paragraph under construction has these. */
  | {
      readonly type: "local";
      readonly boxes: LocalBoxes;
      readonly penalties: LocalPenalties;
      readonly isFirst: boolean;
    }
  | { readonly type: "close"; readonly stream: number }
  | { readonly type: "special"; readonly text: string }
  /** A `\special`, or with a mode a `\pdfliteral`, whose text is expanded when it is shipped. */
  | { readonly type: "late"; readonly mode: LiteralMode | null; readonly tokens: StoredTokens }
  | { readonly type: "language"; readonly language: number; readonly leftMin: number; readonly rightMin: number };
