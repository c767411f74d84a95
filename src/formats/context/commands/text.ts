/** Small parsers and conversions: table templates, accents, addresses, angles and rounded frames. */

import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import { TextSymbols } from "../../../engine/math/atoms.ts";
import type { Tex } from "../../../engine/tex.ts";
import { expandTokens } from "../../../language/expand/token-lists.ts";
import {
  Cat,
  categoryOf,
  charToken,
  codeOf,
  Tok,
  type Token,
  type TokenList,
  textTokens,
} from "../../../language/syntax/tokens.ts";
import { parseRequest } from "../../../layout/fonts/opentype/request.ts";
import { command, conversion, doc, expandable, family, test } from "../../../primitives/declare.ts";
import { braced, scanName, trimmed } from "./arguments.ts";

const ALIGNMENTS: Readonly<Record<string, string>> = { l: "flushleft", c: "middle", r: "flushright" };
const STYLES: Readonly<Record<string, string>> = { B: "bf", I: "it", S: "sl", T: "tt", R: "rm" };

function hasFont(tex: Tex): boolean {
  try {
    tex.fonts.typeface(parseRequest(scanName(tex)), tex.state.font.size);
    return true;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    // Any other fault is for \font to report.
    return error.code !== "missing-font";
  }
}

/** One column of a template, such as `lB` or `p(3cm)`, as the eight arguments of `\tabulate@define`. */
function parseColumn(tex: Tex, template: TokenList): Token[] {
  const { print, report, state } = tex;
  const rest = [...template];
  /** What follows in braces or parentheses, or one token. */
  const argument = (open: string, close: string): Token[] => {
    let depth = 0;
    const end = rest.findIndex((token) => {
      depth += print.string(token) === open ? 1 : print.string(token) === close ? -1 : 0;
      return depth === 0;
    });
    const taken = rest.splice(0, end < 0 ? rest.length : end + 1);
    return taken.length > 1 ? taken.slice(1, -1) : taken;
  };
  const column = { kind: "fit", align: "", width: textTokens("0pt"), left: "", right: "" };
  const [style, before, after]: Token[][] = [[], [], []];
  for (let token = rest.shift(); token !== undefined; token = rest.shift()) {
    const key = print.string(token);
    const hasWidth = rest.length > 0 && print.string(rest[0]) === "(";
    if (Object.hasOwn(ALIGNMENTS, key)) column.align = ALIGNMENTS[key];
    else if (Object.hasOwn(STYLES, key)) style.push(state.names.named(STYLES[key]));
    else if (key === "p" || (key === "w" && hasWidth)) {
      column.kind = key === "w" ? "fixed" : hasWidth ? "paragraph" : "flexible";
      if (hasWidth) column.width = argument("(", ")");
    } else if (key === "f") style.push(...argument("{", "}"));
    else if (key === "b") before.push(...argument("{", "}"));
    else if (key === "G") before.unshift(state.names.named("setalignmentcharacter"), ...braced(argument("{", "}")));
    else if (key === "a") after.push(...argument("{", "}"));
    else if (key === "m" || key === "M") {
      before.push(state.names.named(key === "m" ? "tabulate@math" : "tabulate@displaymath"));
      after.unshift(charToken(Cat.MathShift, 36));
    } else if (/^[ijk]$/.test(key)) {
      const units = /^\d/.test(print.list(rest)) ? print.list(rest.splice(0, 1)) : "";
      if (key !== "j") column.left = units;
      if (key !== "i") column.right = units;
    } else if (key !== " ") {
      report.warn("context-subset", `the column key ${key} is outside lltex's ConTeXt subset, and is ignored`, {
        hints: [
          "a column takes l, c, r, p, p(width), w(width), B, I, S, T, R, m, M, i, j, k, G{...}, f{...}, b{...} and a{...}",
        ],
      });
      if (/^[{\d]/.test(rest.length > 0 ? print.string(rest[0]) : "")) argument("{", "}");
    }
  }
  const [kind, align, left, right] = [column.kind, column.align, column.left, column.right].map((text) =>
    textTokens(text),
  );
  return [kind, column.width, align, style, before, after, left, right].flatMap(braced);
}

function parseTemplate(tex: Tex): void {
  const columns: Token[][] = [[]];
  for (const token of tex.scan.text()) {
    if (tex.print.string(token) === "|") columns.push([]);
    else columns[columns.length - 1].push(token);
  }
  const macro = tex.input.next();
  const inner = columns.filter((column, i) => (i > 0 && i < columns.length - 1) || trimmed(column).length > 0);
  tex.input.push(inner.flatMap((column) => [macro, ...parseColumn(tex, column)]));
}

function compose(tex: Tex): void {
  const base = scanName(tex).replace(/^\\([ij]) $/, "$1");
  const mark = String.fromCodePoint(Number.parseInt(scanName(tex), 16));
  const [first = "\u00a0", ...others] = base;
  tex.input.push(textTokens((first + mark).normalize() + others.join("")));
}

function upperCase({ scan, input }: Tex): void {
  const tokens = scan.expandedText().flatMap((token) => {
    if (token >= Tok.Name) return token;
    const capitals = String.fromCodePoint(codeOf(token)).toUpperCase();
    return Array.from(capitals, (char) => charToken(categoryOf(token), char.codePointAt(0) as number));
  });
  input.push(tokens);
}

/** `\%` and `\letterpercent` stand for the character; an active character stands for itself. */
function address({ scan, state, print }: Tex): string {
  const spell = (token: Token): string => {
    if (token < Tok.Name || state.names.singleCode(token) >= 0) return print.string(token).slice(-1);
    const { macro, value } = state.meaningOf(token);
    return macro === null ? String.fromCodePoint(value) : print.list(macro.body);
  };
  const tokens = scan.text();
  // A value of the data is worth expanding the whole address for; its characters then stand for themselves.
  const hasData = tokens.some((token) => state.meaningOf(token).command.name === "datavalue");
  const spellOthers = (token: Token): TokenList =>
    token < Tok.Name || state.meaningOf(token).command.name === "datavalue" ? [token] : textTokens(spell(token));
  return hasData ? print.list(expandTokens(scan, tokens.flatMap(spellOthers))) : tokens.map(spell).join("");
}

function decimal(value: number): string {
  return String(Number(value.toFixed(5)) || 0);
}

function sineAndCosine(tex: Tex): void {
  const radians = ((Number(scanName(tex)) || 0) * Math.PI) / 180;
  tex.input.push([Math.sin(radians), Math.cos(radians)].flatMap((value) => braced(textTokens(decimal(value)))));
}

const SCALED_PER_BIG_POINT = (65536 * 72.27) / 72;
/** How far from a quarter circle's corner its Bézier control points lie, in radii. */
const CONTROL = 0.4477;
const COLOR_OPERATORS: Readonly<Record<number, string>> = { 1: "g", 3: "rg", 4: "k" };

function roundedFrame(tex: Tex): string {
  const color = scanName(tex);
  const [width, height, wanted, line] = [0, 0, 0, 0].map(() => tex.scan.dimension() / SCALED_PER_BIG_POINT);
  const [left, bottom, right, top] = [line / 2, line / 2, width - line / 2, height - line / 2];
  const r = Math.min(wanted, (right - left) / 2, (top - bottom) / 2);
  const c = CONTROL * r;
  const step = (operator: string, ...numbers: number[]): string => `${numbers.map(decimal).join(" ")} ${operator}`;
  const paint = COLOR_OPERATORS[color.split(" ").length];
  return [
    `q ${color} ${line > 0 ? paint.toUpperCase() : paint}`,
    step("w", line),
    step("m", left + r, bottom),
    step("l", right - r, bottom),
    step("c", right - c, bottom, right, bottom + c, right, bottom + r),
    step("l", right, top - r),
    step("c", right, top - c, right - c, top, right - r, top),
    step("l", left + r, top),
    step("c", left + c, top, left, top - c, left, top - r),
    step("l", left, bottom + r),
    step("c", left, bottom + c, left + c, bottom, left + r, bottom),
    line > 0 ? "s Q" : "f Q",
  ].join(" ");
}

export const textCommands = family("lltex", {
  "ctx@columns": command(doc`{<template>} <macro> :: Hands on each column of a tabulate template.`, parseTemplate),
  "ctx@textsymbols": command(doc` :: Lets the symbols of formulas stand in text.`, (tex) => {
    tex.part(TextSymbols).areAllowed = true;
  }),
  "ctx@absentfonts": expandable(
    doc` :: Lists the fallback families that were needed and not found.`,
    ({ input, fonts }) => input.push(textTokens([...fonts.absent].join(","))),
  ),
  "ctx@weekday": conversion(doc`{<year>} {<month>} {<day>} :: Gives the day of the week, 1 for Sunday.`, (tex) => {
    const [year, month, day] = [0, 0, 0].map(() => Number(scanName(tex)));
    return String(new Date(Date.UTC(year, month - 1, day)).getUTCDay() + 1 || 0);
  }),
  "ifctx@modified": test(doc`{<text>} :: Whether it is a part with a modifier, as day:ord is.`, 0, ({ scan, print }) =>
    /^\w+:\w+$/.test(print.list(scan.text())),
  ),
  "ifctx@tag": test(doc`{<text>} :: Whether it has the form of an OpenType tag.`, 0, (tex) =>
    /^[a-z\d]{4}$/.test(scanName(tex)),
  ),
  "ifctx@font": test(doc`{<name>} :: Whether \font would find that OpenType font.`, 0, hasFont),
  "ctx@negated": conversion(doc`{<options>} :: Turns off the features that a font's options turn on.`, (tex) =>
    Array.from(scanName(tex).matchAll(/(?<=^|;)\+?(\w{4})(?:=(?!no)\w+)?(?=;|$)/g), ([, tag]) => `;-${tag}`).join(""),
  ),
  "ctx@compose": expandable(doc`{<letter>} {<hexadecimal>} :: Gives the letter with that combining mark.`, compose),
  "ctx@upper": expandable(doc`{<text>} :: Gives the expanded text in capitals.`, upperCase),
  "ctx@address": conversion(doc`{<text>} :: Gives the characters of a web address.`, address),
  "ctx@sincos": expandable(doc`{<degrees>} :: Gives {sine}{cosine}.`, sineAndCosine),
  "ctx@rounded": conversion(
    doc`{<components>} <width> <height> <radius> <line> :: Gives the PDF for a rounded frame, filled if the line is 0pt.`,
    roundedFrame,
  ),
});
