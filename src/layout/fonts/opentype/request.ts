/** What `\font` may say about an OpenType font, in LuaTeX's spellings and in XeTeX's. */
import { FONT_EXTENSION } from "../../../base/host/host.ts";
import type { Location } from "../../../codecs/fonts/opentype/survey.ts";

export interface Shaping {
  /** By tag: on, off, or the number of an alternate. */
  readonly features: Readonly<Record<string, boolean | number>>;
  /** OpenType tags. Without a script, each word's own is used. */
  readonly script?: string;
  readonly language?: string;
  /** Glyphs lie on their side, so that a line reads downwards once it is turned. */
  readonly isVertical?: boolean;
}

/** What is done to the glyphs as they are drawn. */
export interface Effects {
  /** A factor for their width. */
  readonly extend?: number;
  /** How far they lean, for each unit of height. */
  readonly slant?: number;
  /** The width of a stroke around them, in hundredths of the size. */
  readonly embolden?: number;
  /** Red, green, blue and opacity, from 0 to 1. */
  readonly color?: readonly number[];
}

/** A font that supplies some ranges of Unicode ahead of the bundled fallbacks. */
export interface Substitute {
  readonly name: string;
  readonly ranges: readonly (readonly number[])[];
  /** Whether it is used even for characters that the font has. */
  readonly isForced: boolean;
}

interface Options extends Shaping {
  /** Whether `--` and the quotes are read as in TeX's own fonts. */
  readonly texLigatures: boolean;
  /** Whether `"` is left straight all the same, as in ConTeXt. */
  readonly keepsQuote?: boolean;
  /** Whether features are wishes for a whole family, which a face may lack. */
  readonly isLenient?: boolean;
  readonly substitutes?: readonly Substitute[];
  /** Every tag that was given a number. Those that are the font's axes choose its instance. */
  readonly location?: Location;
  readonly instance?: string;
  /** The name of a TECkit file. */
  readonly mapping?: string;
  /** Room between the glyphs of a word, in hundredths of the size. */
  readonly letterspace?: number;
  readonly effects?: Effects;
  /** The family of TeX's math fonts whose slots it takes over. */
  readonly mathSlots?: number;
  /** The options that are not understood. */
  readonly unknown?: readonly string[];
}

export interface FontRequest extends Options {
  readonly name: string;
  readonly lookup: "file" | "name" | "either";
  /** Which font of a collection. */
  readonly index: number;
  readonly bold: boolean;
  readonly italic: boolean;
  /** In points: chooses among optical sizes, in place of the font's own size. */
  readonly opticalSize?: number | undefined;
  /** Whether the font is chosen, measured and shaped by XeTeX's rules. */
  readonly isXeTeX?: boolean;
}

/** Those that apply unless a document turns them off. */
export const DEFAULT_FEATURES = "rvrn ltra ltrm ccmp locl rlig mark mkmk calt clig liga rclt curs kern".split(" ");

const AXIS_NAMES: Readonly<Record<string, string>> = { weight: "wght", width: "wdth", "optical size": "opsz" };

/** What may follow a slash. Besides the style, XeTeX takes the name of a renderer, and lltex has only one. */
const MODIFIERS = String.raw`(?:/(?:BI|IB|B|ICU|I|OT|AAT|GR|S=[\d.]+))*`;
const REQUEST = new RegExp(
  String.raw`^(?:\[(.*?)(?::(\d+))?\]|(file:|name:)?((?:[a-z]:[\\/])?[^:]*?)(?:\((\d+)\))?)(${MODIFIERS})/?\s*((?:[:;].*)?)$`,
  "is",
);

/** Whether a name cannot be that of a TFM file. */
export function isOpenTypeName(text: string): boolean {
  return /^\[|^(?:.{2,}|[^a-z]):|\/(?:B|I|BI|IB|OT)$/i.test(text) || FONT_EXTENSION.test(text);
}

export function parseRequest(text: string, isXeTeX = false): FontRequest {
  const [, bracketed, bracketIndex, prefix, bare = text, index = bracketIndex, modifiers = "", rest = ""] =
    REQUEST.exec(text.trim()) ?? [];
  const name = (bracketed ?? bare).trim();
  const isFile = bracketed !== undefined || prefix?.toLowerCase() === "file:" || FONT_EXTENSION.test(name);
  return {
    name,
    lookup: isFile ? "file" : prefix ? "name" : "either",
    index: Number(index ?? 0),
    bold: /\/I?B/i.test(modifiers),
    italic: /\/B?I(?!CU)/i.test(modifiers),
    opticalSize: Number(/\/S=([\d.]+)/i.exec(modifiers)?.[1]) || undefined,
    isXeTeX,
    ...parseOptions(rest, isXeTeX),
  };
}

/** The request with `name` in place of its own name and style, as `\fontname` gives it. */
export function renamed(text: string, name: string): string {
  const [, , , , , , modifiers = "", rest = ""] = REQUEST.exec(text.trim()) ?? [];
  return name + modifiers.replace(/\/(?:BI|IB|B|I(?!CU)|S=[\d.]+)/gi, "") + rest;
}

type Draft = { -readonly [Key in keyof Options]: Options[Key] };

function parseOptions(text: string, isXeTeX: boolean): Options {
  const features: Record<string, boolean | number> = {};
  const options: Draft = { features, texLigatures: false };
  const spelt = text
    .replace(/\s*=\s*/g, "=")
    .replace(/\+?axis=\{([^}]*)\}/g, "$1")
    .replace(/(?<=instance=)[^,;:]*/g, (style) => style.replace(/[\s{}]/g, ""));
  for (const option of spelt.match(/[^\s,;:]+/g) ?? []) {
    const [, sign, given = "", value] = /^([+-]?)([^=]*)(?:=(.*))?$/.exec(option) ?? [];
    const key = AXIS_NAMES[given] ?? given;
    const number = /^[-+]?(?:\d+\.?\d*|\.\d+)$/.test(value ?? "") ? Number(value) : undefined;
    if (takeSetting(options, key, value ?? "", number)) continue;
    if (/^[a-z\d]{4}$/i.test(key) && (number !== undefined || /^(?:true|false|yes|no)$/.test(value ?? "true"))) {
      if (number !== undefined) options.location = { ...options.location, [key]: number };
      // XeTeX counts alternates from 0.
      const choice = number === undefined ? !/^(?:false|no)$/.test(value) : Math.trunc(number) + Number(isXeTeX);
      features[key] = sign !== "-" && (choice || false);
    } else options.unknown = [...(options.unknown ?? []), option];
  }
  const { tlig, trep, ...own } = features;
  return { ...options, features: own, texLigatures: options.texLigatures || Boolean(tlig || trep) };
}

/** Says whether the option is one of those that are no feature. */
function takeSetting(options: Draft, key: string, value: string, number: number | undefined): boolean {
  if ((key === "script" || key === "language") && /^.{1,4}$/.test(value)) {
    if (!/^dflt$/i.test(value)) options[key] = (key === "script" ? value.toLowerCase() : value.toUpperCase()).padEnd(4);
  } else if (key === "mapping" && value) {
    options.texLigatures = value === "tex-text";
    options.mapping = value === "tex-text" ? "" : value;
  } else if (key === "instance" && value) options.instance = value;
  else if (key === "straightquote") options.keepsQuote = true;
  else if (key === "lenient") options.isLenient = true;
  else if (/^(?:fallback|override)$/.test(key) && /^[^@]+(?:@[\da-f]+-[\da-f]+)+$/i.test(value)) {
    const [name, ...spans] = value.split("@");
    const ranges = spans.map((span) => span.split("-").map((code) => Number.parseInt(code, 16)));
    options.substitutes = [...(options.substitutes ?? []), { name, ranges, isForced: key === "override" }];
  } else if (key === "vertical") options.isVertical = true;
  else if (key === "family" && /^[0-3]$/.test(value)) options.mathSlots = Number(value);
  else if (key === "letterspace" && number !== undefined) options.letterspace = number;
  else if (/^(?:extend|slant|embolden)$/.test(key) && number !== undefined && Math.abs(number) < 100) {
    options.effects = { ...options.effects, [key]: number };
  } else if (key === "color" && /^(?:[\da-f]{2}){3,4}$/i.test(value)) {
    const color = (value.padEnd(8, "f").match(/../g) as string[]).map((pair) => Number.parseInt(pair, 16) / 255);
    options.effects = { ...options.effects, color };
  }
  // These choose among another engine's shapers, and so ask for nothing that is lacking here.
  else return (key === "mode" && /^(?:node|base|harf)$/.test(value)) || (key === "shaper" && value !== "");
  return true;
}
