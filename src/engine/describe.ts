/** The words and digits that `\meaning` and `\the` give. */

import { quotedName } from "../base/file-names.ts";
import { formatGlue, type GlueSpec } from "../base/glue.ts";
import { formatScaled } from "../base/scaled.ts";
import type { TheResult } from "../language/expand/expander.ts";
import { Dialect } from "../language/later/later.ts";
import { LATER_KINDS, laterCharacter, laterKind, macroText } from "../language/later/meanings.ts";
import { formatPosit } from "../language/later/posits.ts";
import { type Macro, type Meaning, Prefix, Quantity, Role, type Value, Veil } from "../language/state/meaning.ts";
import { describeCharacter } from "../language/syntax/print.ts";
import { type TokenList, textTokens } from "../language/syntax/tokens.ts";
import type { Font } from "../layout/fonts/font.ts";
import type { MarkPlace } from "../layout/pages/marks.ts";
import { isNativeFont } from "../layout/shaping/native-words.ts";
import type { Tex } from "./tex.ts";

export function fontName(font: Font): string {
  const { name, size, designSize } = font;
  const quoted = isNativeFont(font) ? `"${name}"` : quotedName(name);
  return size === designSize ? quoted : `${quoted} at ${formatScaled(size)}pt`;
}

/** `macro`, after the prefixes that it has. */
export function macroKind({ print }: Tex, { prefixes }: Macro): string {
  const words =
    (prefixes & Prefix.Protected ? print.escaped("protected") : "") +
    (prefixes & Prefix.Long ? print.escaped("long") : "") +
    (prefixes & Prefix.Outer ? print.escaped("outer") : "");
  return words === "" ? "macro" : `${words} macro`;
}

export function describeMeaning(tex: Tex, { role, command, value, macro, veil }: Meaning): string {
  if (macro !== null && (tex.state.later.dialect === Dialect.Current || macro.prefixes & LATER_KINDS))
    return `${laterKind(macro)}macro:${macroText(tex.print, macro)}`;
  if (role === Role.Character && tex.state.later.dialect === Dialect.Current) return laterCharacter(value);
  if (macro !== null) return `${macroKind(tex, macro)}:${tex.print.definition(macro.parameters, macro.body)}`;
  if (role === Role.Character) return describeCharacter(value);
  if (role === Role.Undefined || veil === Veil.Primitive) return "undefined";
  return command.describe?.(tex.expander.job, value) ?? tex.print.escaped(command.name);
}

/** For a command that is being carried out, and so is known by its name even if it is veiled. */
export function describeRunning(tex: Tex, meaning: Meaning): string {
  return describeMeaning(tex, meaning.isVeiled ? meaning.under(Veil.None) : meaning);
}

const MARK_PLACES: ReadonlyMap<string, MarkPlace> = new Map([
  ["topmark", "top"],
  ["firstmark", "first"],
  ["botmark", "bot"],
  ["splitfirstmark", "splitFirst"],
  ["splitbotmark", "splitBot"],
]);

/** For `\meaning` and `\show`, which give a mark's text as they give a macro's (TeX §296). `\show` has `lineEnd` before it. */
export function describeInFull(tex: Tex, meaning: Meaning, lineEnd = ""): string {
  if (meaning.isVeiled) return "undefined";
  const text = describeMeaning(tex, meaning);
  if (meaning.macro !== null) return lineEnd ? text.replace("macro:", `macro:${lineEnd}`) : text;
  const place = MARK_PLACES.get(meaning.command.name);
  return place ? `${text}:${lineEnd}${tex.print.list(tex.output.pages.marks.get(0, place) ?? [])}` : text;
}

export function describeValue({ print }: Tex, quantity: Quantity, value: Value): string {
  switch (quantity) {
    case Quantity.Dimension:
      return `${formatScaled(value as number)}pt`;
    case Quantity.Glue:
      return formatGlue(value as GlueSpec, "pt");
    case Quantity.MuGlue:
      return formatGlue(value as GlueSpec, "mu");
    case Quantity.Font:
      return print.escaped((value as Font).identifier);
    case Quantity.Float:
      return formatPosit(value as number);
    case Quantity.Tokens:
      return print.list(value as TokenList);
    default:
      return String(value);
  }
}

/** Reads a value, as `\the` does. */
export function valueTokens(tex: Tex): TheResult {
  const { scan, state } = tex;
  const token = tex.expander.next();
  const meaning = state.commandOf(token);
  const quantity = scan.quantityOf(meaning);
  if (quantity === Quantity.None) {
    tex.report.error(
      "missing-value",
      `${scan.asker()} needs a register, a parameter or the like, not ${scan.quote(token)}`,
      {
        hints: ["\\number takes any number, and \\meaning any token"],
      },
    );
    return 0;
  }
  if (tex.classic && quantity === Quantity.Font) {
    // TeX reads a font's name twice, which an error's context shows (§415).
    tex.input.back(token);
    tex.input.next();
  }
  const value = scan.read(meaning);
  if (quantity === Quantity.Integer || quantity === Quantity.Tokens) return value as TheResult;
  if (quantity !== Quantity.Font) return textTokens(describeValue(tex, quantity, value));
  const font = value as Font;
  const name = state.names.private(font.id, font.identifier);
  state.define(name, tex.fontSelector(font), true);
  return [name];
}
