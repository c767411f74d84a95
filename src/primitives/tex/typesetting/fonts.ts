/** Loading and choosing fonts, and their properties. */

import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import { Fixed } from "../../../base/scaled.ts";
import { fontName } from "../../../engine/describe.ts";
import type { Tex } from "../../../engine/tex.ts";
import { makeCommand, type Prefix, Quantity, Role } from "../../../language/state/meaning.ts";
import { Int } from "../../../language/state/parameters.ts";
import type { Token } from "../../../language/syntax/tokens.ts";
import { type Font, type FontChar, FontDimen } from "../../../layout/fonts/font.ts";
import { type OpenTypeChar, OpenTypeFont } from "../../../layout/fonts/opentype/font.ts";
import { DEFAULT_FEATURES, parseRequest } from "../../../layout/fonts/opentype/request.ts";
import type { FontDefaults, FontSize } from "../../../layout/fonts/table.ts";
import { isNativeFont } from "../../../layout/shaping/native-words.ts";
import {
  alias,
  assignment,
  type Declaration,
  declare,
  doc,
  expandable,
  family,
  isGlobal,
  property,
  reading,
} from "../../declare.ts";
import { scanFileName } from "../language/files.ts";

/** The command behind the names that `\font` makes; the value is the font's number. */
export const SELECT_FONT = makeCommand("font selector", Role.Assignment, {
  action: ({ state, fonts }: Tex, id: number, prefixes: Prefix) =>
    state.fontSetting.set(fonts.get(id), isGlobal(prefixes)),
  quantity: Quantity.Font,
  read: ({ fonts }: Tex, id: number) => fonts.get(id),
  describe: ({ fonts }: Tex, id: number) => `select font ${fontName(fonts.get(id))}`,
});

function scanSize(tex: Tex): FontSize {
  const { scan } = tex;
  tex.inFileName = true;
  const size = scan.keyword("at")
    ? { at: scan.dimension() }
    : { scaled: scan.keyword("scaled") ? scan.integer() : 1000 };
  tex.inFileName = false;
  return size;
}

function checkFeatures({ report, fonts }: Tex, { request, typeface }: OpenTypeFont, place: number): void {
  const { unknown = [], mapping, letterspace } = request;
  for (const option of request.isXeTeX || letterspace === undefined ? unknown : [...unknown, "letterspace"]) {
    const message = `the option ${option} of the font ${typeface.fileName} is not understood`;
    // XeTeX passes over what it does not know, and packages rely on that.
    if (request.isXeTeX) report.warn("font-option", message, { place });
    else
      report.error("font-option", message, {
        place,
        hints: ["give features as in +smcp;-liga;script=latn;language=TRK"],
      });
  }
  if (mapping && !(request.isXeTeX && fonts.library.mapping(mapping))) {
    report.warn(
      "font-option",
      `the mapping ${mapping} is not ${request.isXeTeX ? "found" : "applied outside XeTeX's formats"}`,
      { place },
    );
  }
  // fontspec looks for itself, and speaks of what it misses.
  if (request.isXeTeX || request.isLenient) return;
  // Documents ask for these by habit, also of typewriter fonts.
  const asked = Object.keys(request.features).filter(
    (tag) =>
      request.features[tag] && !DEFAULT_FEATURES.includes(tag) && !typeface.axes.some((axis) => axis.tag === tag),
  );
  const offered = asked.length > 0 ? [...typeface.features()].sort() : [];
  for (const tag of asked.filter((tag) => !offered.includes(tag))) {
    const hints = [`it has ${offered.join(", ") || "none"}`];
    report.warn("missing-feature", `the font ${typeface.fileName} has no feature ${tag}`, { place, hints });
  }
}

function loadForXeTeX(tex: Tex, name: string, size: FontSize): Font | undefined {
  const { state, fonts, transcript } = tex;
  const font = fonts.loadNative(name, size, fontDefaults(tex));
  if (state.int(Int.XeTeXTracingFonts) > 0) {
    const found = font instanceof OpenTypeFont ? font.typeface.fileName : font?.name;
    transcript.trace(`Requested font "${name}"\n -> ${found ?? 'font not found, using "nullfont"'}`);
  }
  if (font || state.int(Int.SuppressFontNotFoundError) !== 0) return font;
  const request = parseRequest(name, true);
  return fonts.missing(request.name, request);
}

function defineFont(tex: Tex, _: number, prefixes: Prefix): void {
  const { scan, state, fonts, report, place } = tex;
  const name = scan.definable();
  state.define(name, tex.fontSelector(fonts.get(0)), isGlobal(prefixes));
  scan.optionalEquals();
  const file = tex.files.asText(scanFileName(tex));
  const asked = scanSize(tex);
  const size = tex.classic?.usableSize(asked) ?? asked;
  const known = fonts.count;
  const load = (size: FontSize): Font | undefined =>
    tex.kept.isXeTeX ? loadForXeTeX(tex, file, size) : fonts.load(file, size, fontDefaults(tex));
  let font: Font | undefined;
  try {
    font = load(size);
  } catch (error) {
    if (!(error instanceof Problem) || error.code === "limit") throw error;
    if (tex.classic) tex.classic.fontFailed(error.code, `${tex.print.string(name)}=${file}`, size);
    else report.problem("error", error, place);
    // TeX goes on at a size that it can use (§1259).
    const usable = "at" in size ? { at: 10 * Fixed.Point } : { scaled: 1000 };
    if (error.code === "font-size" && !tex.classic) font = report.attempt(() => load(usable), place);
  }
  if (font instanceof OpenTypeFont && font.id >= known) checkFeatures(tex, font, place);
  nameFont(tex, name, font, isGlobal(prefixes));
}

export function fontDefaults({ state }: Tex): FontDefaults {
  return { hyphenChar: state.int(Int.DefaultHyphenChar), skewChar: state.int(Int.DefaultSkewChar) };
}

/** `made` is undefined if the font could not be made. Documents find that out by `\ifx` with `\nullfont`. */
export function nameFont(tex: Tex, name: Token, made: Font | undefined, global: boolean): void {
  const { state, fonts } = tex;
  const font = made ?? fonts.get(0);
  state.define(name, tex.fontSelector(font), global);
  font.identifier = (state.names.activeCode(name) >= 0 ? "FONT" : "") + state.names.text(name);
}

interface FontDimenKey {
  readonly font: Font;
  readonly index: number;
}

/** Expl3 keeps arrays of integers in fonts, so this is far more than a font needs. */
const MAX_FONT_DIMENS = 1 << 24;

function locateFontDimen({ scan, fonts, report, print }: Tex): FontDimenKey | null {
  const index = scan.integer();
  const font = scan.font();
  if (font.id === fonts.count - 1 && index < MAX_FONT_DIMENS) font.extendDimens(index);
  if (index > 0 && index <= font.dimenCount) return { font, index };
  report.error("out-of-range", `the font ${print.escaped(font.identifier)} has no \\fontdimen${index}`, {
    hints: [`it has ${font.dimenCount}; only the font loaded last can be given more`],
  });
  return null;
}

function fontInteger(doc: string, key: "hyphenChar" | "skewChar"): Declaration {
  return property(doc, Quantity.Integer, {
    locate: ({ scan }) => scan.font(),
    get: (_, font) => font[key],
    set: (_, font, value) => {
      font[key] = value;
    },
  });
}

function metric(doc: string, key: keyof FontChar & ("width" | "height" | "depth" | "italic")): Declaration {
  return reading(doc, Quantity.Dimension, ({ scan }) => {
    const font = scan.font();
    const char = font.char(scan.characterCode());
    if (!char || key === "width" || !isNativeFont(font)) return char?.[key] ?? 0;
    const { glyph } = char as OpenTypeChar;
    if (key === "italic") return font.overhang(glyph) + font.letterspace;
    // XeTeX takes the overshoot off round letters.
    const { top, bottom } = font.typeface.metrics(glyph);
    const length = font.scaled(key === "height" ? top : 0 - bottom);
    const zones = key === "height" ? [0, font.dimens[FontDimen.XHeight], font.dimens[8]] : [0];
    return zones.find((zone) => Math.abs(length - zone) <= font.size / 25) ?? length;
  });
}

export const fonts = [
  ...family("tex", {
    font: declare(
      doc`<name> = <file name> [at <dimen> | scaled <number>] :: Loads a TFM or OpenType font and names it. Where a font is wanted, it is the current one. :: \font\big=cmr10 at 20pt {\big Large}`,
      Role.Assignment,
      { action: defineFont, quantity: Quantity.Font, read: ({ state }: Tex) => state.font },
    ),
    nullfont: alias(doc` :: Chooses the font that has no characters. :: \fontname\nullfont`, SELECT_FONT),
    fontdimen: property(
      doc`<number> <font> = <dimen> :: A font's parameter: 1 slant, 2 space, 3 its stretch, 4 its shrink, 5 x-height, 6 quad, 7 extra space. Setting it is global. :: \the\fontdimen5\font`,
      Quantity.Dimension,
      {
        locate: locateFontDimen,
        get: (_, key) => (key === null ? 0 : (key.font.dimens.at(key.index) ?? 0)),
        set: (_, key, value) => {
          if (key !== null) key.font.setDimen(key.index, value);
        },
      },
    ),
    hyphenchar: fontInteger(
      doc`<font> = <number> :: A font's hyphen; if negative, its words are not hyphenated. Setting it is global. :: \the\hyphenchar\font`,
      "hyphenChar",
    ),
    skewchar: fontInteger(
      doc`<font> = <number> :: The character whose kerns position a font's math accents. Setting it is global. :: \the\skewchar\teni`,
      "skewChar",
    ),
  }),
  ...family("etex", {
    fontcharwd: metric(doc`<font> <character> :: A character's width. :: \the\fontcharwd\font77`, "width"),
    fontcharht: metric(doc`<font> <character> :: A character's height. :: \the\fontcharht\font77`, "height"),
    fontchardp: metric(doc`<font> <character> :: A character's depth. :: \the\fontchardp\font103`, "depth"),
    fontcharic: metric(
      doc`<font> <character> :: A character's italic correction. :: \the\fontcharic\tenit102`,
      "italic",
    ),
  }),
  ...family("luatex", {
    fontid: expandable(doc`<font> :: Gives a font's number. :: \fontid\nullfont`, ({ scan, input }) =>
      input.pushInteger(scan.font().id),
    ),
    setfontid: assignment(
      doc`<number> :: Chooses the font with this number. :: {\setfontid\fontid\tenbf\relax bold}`,
      ({ scan, state, fonts }, global) =>
        state.fontSetting.set(fonts.get(scan.bounded(fonts.count - 1, "font's number")), global),
    ),
  }),
];
