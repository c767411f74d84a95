/** Colour and the visual aids. Both travel with nodes, so they are right wherever lines and pages break. */

import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { nearestName } from "../../base/diagnostics/suggest.ts";
import { optionalNames } from "../../engine/io/optional.ts";
import type { Tex } from "../../engine/tex.ts";
import { Tok } from "../../language/syntax/tokens.ts";
import { type Color, Makeup } from "../../layout/nodes/attributes.ts";
import { decimal } from "../../output/pdf/syntax.ts";
import { assignment, command, conversion, doc, family } from "../declare.ts";

const HUES: Readonly<Record<string, Color>> = {
  red: [1, 0, 0],
  green: [0, 1, 0],
  blue: [0, 0, 1],
  cyan: [0, 1, 1],
  magenta: [1, 0, 1],
  yellow: [1, 1, 0],
};

/** The colours that ConTeXt's documents expect, at ConTeXt's values. */
function namedColors(): Map<string, Color> {
  const colors = new Map<string, Color>([
    ["black", [0]],
    ["darkgray", [0.4]],
    ["middlegray", [0.625]],
    ["lightgray", [0.85]],
    ["gray", [0.9]],
    ["white", [1]],
    ["orange", [1, 0.5, 0]],
    ["lightorange", [1, 0.5, 0]],
    ["middleorange", [0.6, 0.3, 0]],
    ["darkorange", [0.4, 0.2, 0]],
  ]);
  for (const [name, hue] of Object.entries(HUES)) {
    // Mixtures of two lights look brighter, so they are dimmed more.
    const [middle, dark] = hue[0] + hue[1] + hue[2] === 1 ? [0.8, 0.6] : [0.6, 0.4];
    const dimmed = (level: number): Color => hue.map((part) => part * level);
    colors.set(name, hue).set(`middle${name}`, dimmed(middle)).set(`dark${name}`, dimmed(dark));
    colors.set(
      `light${name}`,
      hue.map((part) => part || 0.6),
    );
  }
  return colors;
}

/** What the name of the macro that `\definecolor` makes begins with. */
const DEFINED = "color:";

/** A name; one, three or four numbers; or keys as in `r=1,g=.5`, `s=.5`, `c=1,k=.2` and `x=FF8000`. */
export function resolveColor(tex: Tex, description: string): Color {
  const text = description.trim();
  if (text.includes("=")) return fromKeys(text);
  const color = fromName(tex, text) ?? (/^[-\d.\s,]+$/.test(text) ? text.split(/[\s,]+/).map(Number) : undefined);
  if (color) return checked(color, text);
  const { names } = tex.state;
  const all = Array.from({ length: names.count }, (_, index) => names.text(Tok.Name + index));
  const defined = all.flatMap((name) => (name.startsWith(DEFINED) ? name.slice(DEFINED.length) : []));
  const similar = nearestName(text, [...namedColors().keys(), ...defined]);
  const hint = similar ? `did you mean ${similar}?` : `define it, as in \\definecolor[${text}][r=1,g=.5,b=0]`;
  throw new Problem("undefined-color", `there is no colour "${text}"`, hint);
}

/** Null for empty braces, and after an error. */
function scanColor(tex: Tex): Color | null {
  const { place } = tex;
  const text = tex.scan.string();
  return text.trim() === "" ? null : (tex.report.attempt(() => resolveColor(tex, text), place) ?? null);
}

function fromName({ state, print }: Tex, name: string): Color | undefined {
  const { macro } = state.meaningOf(state.names.named(DEFINED + name));
  return macro ? print.list(macro.body).trim().split(/\s+/).map(Number) : namedColors().get(name);
}

function fromKeys(text: string): Color {
  const hexadecimal = /^[xh]\s*=\s*#*([\da-f]{6})$/i.exec(text)?.[1].match(/../g);
  if (hexadecimal) return hexadecimal.map((pair) => Number.parseInt(pair, 16) / 255);
  const pairs = text.split(",").flatMap((pair) => (pair.trim() ? [pair.split("=").map((part) => part.trim())] : []));
  const model = [["s"], ["r", "g", "b"], ["c", "m", "y", "k"]].find((keys) =>
    pairs.every(([key]) => keys.includes(key)),
  );
  return checked(model?.map((key) => Number(pairs.findLast(([given]) => given === key)?.[1] ?? 0)) ?? [], text);
}

function checked(color: Color, text: string): Color {
  if ([1, 3, 4].includes(color.length) && color.every((part) => part >= 0 && part <= 1)) return color;
  throw new Problem(
    "bad-color",
    `"${text}" is no colour`,
    "give r, g and b, or c, m, y and k, or s for a grey, each from 0 to 1; or x with six hexadecimal digits",
  );
}

const AIDS: Readonly<Record<string, Makeup>> = {
  boxes: Makeup.Boxes,
  glue: Makeup.Glue,
  kerns: Makeup.Kerns,
  penalties: Makeup.Penalties,
  glyphs: Makeup.Glyphs,
  struts: Makeup.Struts,
  marks: Makeup.Marks,
};

/** ConTeXt's words for the same. */
const AID_SYNONYMS: Readonly<Record<string, string>> = {
  box: "boxes",
  hbox: "boxes",
  vbox: "boxes",
  vtop: "boxes",
  line: "boxes",
  space: "glue",
  hglue: "glue",
  vglue: "glue",
  kern: "kerns",
  fontkern: "kerns",
  penalty: "penalties",
  glyph: "glyphs",
  strut: "struts",
  mark: "marks",
};

function showAids({ scan, state, report }: Tex, global: boolean): void {
  let makeup = state.attributes.makeup;
  for (const word of scan.string().match(/[^\s,]+/g) ?? []) {
    const name = Object.hasOwn(AID_SYNONYMS, word) ? AID_SYNONYMS[word] : word;
    if (name === "reset") makeup = Makeup.None;
    else if (name === "all") makeup = Makeup.Usual | Makeup.Glyphs | Makeup.Struts;
    else if (Object.hasOwn(AIDS, name)) makeup |= AIDS[name];
    else {
      const names = [...Object.keys(AIDS), "all", "reset"];
      report.error("unknown-makeup", `there is no visual aid "${word}"`, {
        hints: [`choose from ${names.join(", ")}`],
      });
    }
  }
  state.makeupSetting.set(makeup, global);
}

export const color = family("lltex", {
  optionalmacro: command(
    doc`<name> :: Makes a macro of the format give way to packages: it is undefined while a TeX tree's file is read, and comes back if that leaves it so. :: \optionalmacro\color \color[red]{Still here.}`,
    (tex) => void optionalNames(tex).push(tex.scan.definable()),
  ),
  inkcolor: assignment(
    doc`{<colour>} :: Colours the glyphs and rules that follow, to the end of the group. A colour is a name, 1, 3 or 4 numbers, or keys such as r=1,g=.5; empty braces leave it to PDF literals and colour stacks. :: A {\inkcolor{darkred}red} word.`,
    (tex, global) => {
      tex.state.colorSetting.set(scanColor(tex), global);
    },
  ),
  colorcomponents: conversion(
    doc`{<colour>} :: Expands to a colour's grey, RGB or CMYK components. :: \colorcomponents{middlered}`,
    (tex) => (scanColor(tex) ?? [0]).map((part) => decimal(part, 4)).join(" "),
  ),
  visualaids: assignment(
    doc`{<list>} :: Makes the nodes that follow visible, to the end of the group: any of boxes, glue, kerns, penalties, glyphs, struts and marks, or all, or reset. :: {\visualaids{boxes,glue}\hbox{Two words}}`,
    showAids,
  ),
});
