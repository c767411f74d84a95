import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { nearestName } from "../../base/diagnostics/suggest.ts";
import type { Host } from "../../base/host/host.ts";
import { remembered } from "../../base/host/memo.ts";
import { Fixed, round, type Scaled, scale } from "../../base/scaled.ts";
import { keptAsPart } from "../../base/stateful.ts";
import { TfmFile } from "../../codecs/fonts/tfm.ts";
import { bundledFontNames, bundledFontPath, isBundledFont } from "./bundled.ts";
import { thousandths } from "./codes.ts";
import { Expansion, type ExpansionLimits, ScaledFont, variantName } from "./expansion.ts";
import { Fallbacks } from "./fallback.ts";
import { type Font, type FontChar, FontDimen, NullFont } from "./font.ts";
import { type GlyphUse, measureParameters, OPENTYPE_DESIGN_SIZE, OpenTypeChar, OpenTypeFont } from "./opentype/font.ts";
import { GlyphRun, type RunShape } from "./opentype/glyph-run.ts";
import { FontLibrary } from "./opentype/library.ts";
import { type FontRequest, isOpenTypeName, parseRequest, renamed } from "./opentype/request.ts";
import type { Typeface } from "./opentype/typeface.ts";
import { TfmFont } from "./tfm-font.ts";

/** A size, or thousandths of the design size. */
export type FontSize = { readonly at: Scaled } | { readonly scaled: number };

/** What `\defaulthyphenchar` and `\defaultskewchar` give to a font when it is first loaded. */
export interface FontDefaults {
  readonly hyphenChar: number;
  readonly skewChar: number;
}

/** A font in a format snapshot. */
export interface SavedFont extends FontDefaults {
  readonly name: string;
  readonly size: Scaled;
  readonly designSize: Scaled;
  readonly identifier: string;
  readonly dimens: readonly Scaled[];
  /** How many zeros follow `dimens`. */
  readonly zeros?: number;
  readonly isOpenType?: boolean;
  /** For a font of XeTeX's, whose name is not what was asked for. */
  readonly request?: FontRequest;
  readonly codes?: readonly [number, number][];
  readonly untagged?: readonly number[];
  readonly expansion?: ExpansionLimits;
  /** The number of the font that it is a variant of, and by how much. */
  readonly expanded?: readonly [font: number, amount: number];
  readonly letterspacing?: readonly [font: number, extra: Scaled, offset: Scaled];
}

/** A glyph in a format snapshot. */
export type SavedChar = [
  font: number,
  code: number,
  use?: GlyphUse | null,
  rank?: number,
  expansion?: number,
  run?: RunShape,
];

export function saveChar(char: FontChar): SavedChar {
  if (char.font instanceof ScaledFont) {
    const [id, code, use = null, rank = -1] = saveChar(char.font.unscaled(char));
    return [id, code, use, rank, char.font.amount];
  }
  if (char instanceof GlyphRun) return [char.font.id, char.code, null, -1, 0, char.shape];
  if (!(char instanceof OpenTypeChar)) return [char.font.id, char.code];
  return [char.font.primary.id, char.code, char.use, char.font.rank];
}

/** What pdfTeX's microtypographic primitives have done to a font. Most fonts store none of it. */
function adjustments(font: Font): Partial<SavedFont> {
  const { codes, expansion, expanded } = font;
  const { untagged = [], letterspacing = null } = font instanceof TfmFont ? font : {};
  return {
    codes: codes && !expanded ? [...codes] : undefined,
    untagged: untagged.length > 0 ? untagged : undefined,
    expansion: expansion?.limits,
    expanded: expanded ? [expanded.from.id, expanded.amount] : undefined,
    letterspacing: letterspacing ? [letterspacing.original.id, letterspacing.extra, letterspacing.offset] : undefined,
  };
}

/** Those of a font's variants. */
function amounts({ stretch, shrink, step }: ExpansionLimits): number[] {
  const all = Array.from({ length: (stretch + shrink) / step + 1 }, (_, index) => index * step - shrink);
  return all.filter((amount) => amount !== 0);
}

function checkedSize(name: string, size: Scaled): Scaled {
  if (size > 0 && size < 2048 * Fixed.Point) return size;
  throw new Problem("font-size", `the size of font ${name} must be above 0pt and below 2048pt`);
}

/** The fonts of one job, numbered in the order of loading. */
export class FontTable {
  static {
    keptAsPart(FontTable, { transient: ["host", "files", "library", "substitutes"] });
  }

  private readonly nullFont = new NullFont();
  private fonts: Font[] = [this.nullFont];
  private readonly files = new Map<string, TfmFile>();
  readonly library: FontLibrary;
  private readonly substitutes = new Map<Font, Fallbacks>();
  /** The families that fonts name as fallbacks, and that were needed and not found. */
  readonly absent = new Set<string>();

  /** `label` tells it from the job's other table. */
  constructor(
    private readonly host: Host,
    private readonly label = "",
  ) {
    this.library = new FontLibrary(host);
  }

  /** How many fonts there are, `\nullfont` (number 0) included. */
  get count(): number {
    return this.fonts.length;
  }

  /** `id` must be below `count`. */
  get(id: number): Font {
    return this.fonts[id];
  }

  has(font: Font): boolean {
    return this.fonts[font.id] === font;
  }

  /** As in TeX, a name and size that were loaded before give the same font, with any changes made to it. */
  load(fileName: string, request: FontSize = { scaled: 1000 }, defaults?: FontDefaults): Font {
    const name = fileName.replace(/\.tfm$/, "");
    const sizeFor = (designSize: Scaled): Scaled =>
      "at" in request ? request.at : scale(designSize, request.scaled, 1000);
    const known = this.fonts.find(
      (font) => font.name === name && font.id > 0 && font.size === sizeFor(font.designSize),
    );
    if (known) return known;
    const file = isOpenTypeName(name) ? undefined : this.file(name);
    const size = checkedSize(name, sizeFor(file?.designSize ?? OPENTYPE_DESIGN_SIZE));
    const font = file
      ? new TfmFont(name, size, file.designSize, file.dimens(size), this)
      : this.openType(name, size, []);
    if (font instanceof OpenTypeFont) measureParameters(font);
    font.hyphenChar = defaults?.hyphenChar ?? font.hyphenChar;
    font.skewChar = defaults?.skewChar ?? font.skewChar;
    return this.add(font);
  }

  /**
   * `load` by XeTeX's rules, but undefined if there is no such font. A font that is found by name takes the full name of
   * its face, so that two ways to ask for it give one font, and its design size is the one that it states.
   */
  loadNative(text: string, wanted: FontSize, defaults: FontDefaults): Font | undefined {
    if (!isOpenTypeName(text) && !text.includes(" ") && this.file(text.replace(/\.tfm$/, "")))
      return this.load(text, wanted, defaults);
    const asked = parseRequest(text, true);
    const sizeFor = (designSize: Scaled): Scaled =>
      "at" in wanted ? wanted.at : scale(designSize, wanted.scaled, 1000);
    const request = { ...asked, opticalSize: asked.opticalSize ?? sizeFor(OPENTYPE_DESIGN_SIZE) / Fixed.Point };
    const typeface = this.library.find(request, request.opticalSize);
    if (!typeface) return undefined;
    const name = request.lookup === "file" ? text : renamed(text, typeface.names.fullName ?? request.name);
    const designSize = round((((typeface.designSize ?? 0) * 72.27) / 72) * Fixed.Point) || OPENTYPE_DESIGN_SIZE;
    const size = checkedSize(name, sizeFor(designSize));
    const known = this.fonts.find((font) => font.name === name && font.size === size && font.isOpenType);
    if (known) return known;
    const font = new OpenTypeFont(name, size, [], request, this, designSize);
    measureParameters(font);
    return this.add(Object.assign(font, defaults));
  }

  /** A new font that starts with the parameters of `font`, and none of its codes (`\pdfcopyfont`). */
  copy(font: Font): Font {
    const { name, size, designSize, dimens } = font;
    const copy = font.isOpenType
      ? this.openType(name, size, [...dimens])
      : new TfmFont(name, size, designSize, [...dimens], this);
    if (font instanceof TfmFont && copy instanceof TfmFont) for (const code of font.untagged) copy.untag(code);
    copy.zeros = font.zeros;
    copy.hyphenChar = font.hyphenChar;
    copy.skewChar = font.skewChar;
    return this.add(copy);
  }

  /** A new font from the file of `original`, with `amount` thousandths of a quad around each glyph. */
  letterspace(original: TfmFont, amount: number, defaults: FontDefaults): TfmFont {
    const { name, size, designSize } = original;
    const dimens = this.tfm(name).dimens(size);
    const quad = original.dimens[FontDimen.Quad];
    dimens[FontDimen.Quad] ||= Math.max(quad, 0);
    const letterspacing = {
      original,
      extra: thousandths(dimens[FontDimen.Quad], amount),
      offset: thousandths(quad, amount) >> 1,
    };
    const font = new TfmFont(`${variantName(name, amount)}ls`, size, designSize, dimens, this, letterspacing);
    this.add(Object.assign(font, defaults));
    return font;
  }

  /** Lets a font expand. Unless that is automatic, all its variants must have TFM files: see `missingVariant`. */
  expand(font: Font, limits: ExpansionLimits, defaults: FontDefaults): void {
    font.expansion = new Expansion(font, limits);
    for (const amount of limits.automatic ? [] : amounts(limits)) {
      font.expansion.adopt(this.load(variantName(font.name, amount), { at: font.size }, defaults), amount);
    }
    // pdfTeX lets the font whose glyphs it shows expand too.
    const original = font instanceof TfmFont ? font.letterspacing?.original : undefined;
    if (original?.expansion === null) original.expansion = new Expansion(original, limits);
  }

  /** The name of a variant of `font` within these limits that has no TFM file, if there is one. */
  missingVariant(font: Font, limits: ExpansionLimits): string | undefined {
    const names = amounts(limits).map((amount) => variantName(font.name, amount));
    return names.find((name) => font.isOpenType || !this.file(name));
  }

  /** Gives a font its number. */
  add(font: Font): Font {
    font.id = this.fonts.push(font) - 1;
    font.key = this.label + font.id;
    return font;
  }

  /** The fonts that supply what `font` lacks. They have no numbers. */
  fallbacks(font: Font): Fallbacks {
    const fallbacks = this.substitutes.get(font) ?? new Fallbacks(font, this.library, this.absent);
    this.substitutes.set(font, fallbacks);
    return fallbacks;
  }

  restoreChar([id, code, use, rank = -1, amount, run]: SavedChar): FontChar | undefined {
    if (run) return new GlyphRun(this.get(id) as OpenTypeFont, run);
    const font = rank < 0 ? this.get(id) : this.fallbacks(this.get(id)).at(rank);
    const char = use && font instanceof OpenTypeFont ? font.glyph(use) : font.char(code);
    return char && amount ? font.expansion?.glyph(char, amount) : char;
  }

  save(): SavedFont[] {
    return this.fonts.map((font) => {
      const { name, size, designSize, identifier, dimens, hyphenChar, skewChar, isOpenType } = font;
      return {
        name,
        size,
        designSize,
        identifier,
        dimens,
        zeros: font.zeros || undefined,
        hyphenChar,
        skewChar,
        isOpenType,
        request: font instanceof OpenTypeFont && font.request.isXeTeX ? font.request : undefined,
        ...adjustments(font),
      };
    });
  }

  /** Replaces all fonts. No file is read until one of its characters is needed. */
  restore(saved: readonly SavedFont[]): void {
    this.fonts = [];
    for (const entry of saved) {
      const { name, size, identifier, hyphenChar, skewChar, isOpenType, codes, expansion } = entry;
      const dimens = entry.dimens.slice();
      const font =
        this.count === 0
          ? Object.assign(this.nullFont, { dimens })
          : isOpenType
            ? new OpenTypeFont(name, size, dimens, entry.request ?? parseRequest(name), this, entry.designSize)
            : this.restoreTfm(entry, dimens);
      font.extendDimens(dimens.length - 1 + (entry.zeros ?? 0));
      font.identifier = identifier;
      font.hyphenChar = hyphenChar;
      font.skewChar = skewChar;
      if (codes) font.codes = new Map(codes);
      if (expansion) font.expansion = new Expansion(font, expansion);
      this.add(font);
    }
    saved.forEach(({ expanded }, id) => {
      if (expanded) this.get(expanded[0]).expansion?.adopt(this.get(id), expanded[1]);
    });
  }

  private restoreTfm({ name, size, designSize, untagged = [], letterspacing }: SavedFont, dimens: Scaled[]): TfmFont {
    const spacing = letterspacing && {
      original: this.get(letterspacing[0]),
      extra: letterspacing[1],
      offset: letterspacing[2],
    };
    const font = new TfmFont(name, size, designSize, dimens, this, spacing);
    for (const code of untagged) font.untag(code);
    return font;
  }

  tfm(name: string): TfmFile {
    return this.file(name) ?? this.missing(name);
  }

  typeface(request: FontRequest, size: Scaled): Typeface {
    return this.library.find(request, size / Fixed.Point) ?? this.missing(request.name, request);
  }

  private openType(name: string, size: Scaled, dimens: Scaled[]): OpenTypeFont {
    return new OpenTypeFont(name, size, dimens, parseRequest(name), this);
  }

  private file(name: string): TfmFile | undefined {
    let file = this.files.get(name);
    if (!file) {
      const bytes = this.read(name);
      if (!bytes) return undefined;
      file = remembered(this.host.memo, bytes, name, () => new TfmFile(`${name}.tfm`, bytes));
      this.files.set(name, file);
    }
    return file;
  }

  private read(name: string): Uint8Array | undefined {
    const bundled = isBundledFont(name) ? this.host.resource(bundledFontPath(name, "tfm")) : undefined;
    if (bundled) return bundled;
    const found = this.host.find(`${name}.tfm`, "font");
    return found && this.host.read(found);
  }

  missing(name: string, request?: FontRequest): never {
    const similar = nearestName(name, bundledFontNames());
    const mayBeTfm = !request || (request.lookup === "either" && /^[a-z\d_./-]+$/.test(name));
    const hints = request ? this.library.hints(request) : [""];
    const general = hints.pop() as string;
    throw new Problem(
      "missing-font",
      `font ${name} not found`,
      ...(similar ? [`did you mean ${similar}?`] : hints),
      mayBeTfm ? `put ${name}.tfm beside the document, or search a TeX installation with --texmf auto` : general,
    );
  }
}
