import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import { viewOf } from "../../../base/integers.ts";
import { cbdtImage, type GlyphImage, sbixImage } from "../../../codecs/fonts/opentype/bitmaps.ts";
import { writeCff } from "../../../codecs/fonts/opentype/cff-writer.ts";
import { FeatureLists } from "../../../codecs/fonts/opentype/features.ts";
import { legacyKern } from "../../../codecs/fonts/opentype/kern.ts";
import { MathTable } from "../../../codecs/fonts/opentype/math-table.ts";
import {
  type Axis,
  instanceOf,
  type Location,
  readSizeRange,
  readVariations,
} from "../../../codecs/fonts/opentype/survey.ts";
import { verticalMetrics, verticalOrigin } from "../../../codecs/fonts/opentype/vertical.ts";
import { unpackFont } from "../../../codecs/fonts/opentype/woff.ts";
import {
  type FaceNames,
  fontOffsets,
  type Peek,
  readDirectory,
  readNames,
  type Table,
} from "../../../codecs/fonts/sfnt.ts";
import { drawGlyph, type PaintStep, paintGlyph } from "./drawing.ts";
import type { HarfBuzz } from "./harfbuzz.ts";
import type { Shaping } from "./request.ts";
import { type GlyphMetrics, type ShapedGlyph, Shaper, type Stretch } from "./shaper.ts";
import { subsetFont } from "./subset.ts";

const REQUIRED_TABLES = ["cmap", "head", "hhea", "hmtx", "maxp"];
const OUTLINE_TABLES = ["glyf", "CFF ", "CFF2"];
const COLOR_TABLES = ["COLR", "CBDT", "sbix"];
const LAYOUT_TABLES = ["GSUB", "GPOS"] as const;
/** PDF's, in ems above the baseline. */
const USUAL_VERTICAL_ORIGIN = 0.88;

function unreadable(): never {
  throw new RangeError();
}

export interface TypefaceSource {
  readonly fileName: string;
  readonly bytes: Uint8Array;
  /** Which font of a collection. */
  readonly index: number;
  /** Axes that the font lacks are passed over. */
  readonly location?: Location | undefined;
  readonly harfBuzz: HarfBuzz;
}

/** One font of an OpenType or TrueType file, at no particular size. Lengths are in the font's units. */
export class Typeface {
  /** Tells it from the job's other typefaces. */
  readonly key: string;
  readonly fileName: string;
  readonly unitsPerEm: number;
  readonly glyphCount: number;
  readonly names: FaceNames;
  readonly axes: readonly Axis[];
  /** The named places in a variable font's design space. */
  readonly instances: readonly (readonly [style: string, Location])[];
  /** Whether `subset` gives PostScript's outlines and not TrueType's. */
  readonly isCff: boolean;
  readonly hasColors: boolean;
  private readonly isRedrawn: boolean;
  private readonly bytes: Uint8Array;
  private readonly tables: ReadonlyMap<string, Table>;
  /** The axes that are not at their default. */
  private readonly location: Location;
  private loaded: Shaper | undefined;
  private readonly glyphs = new Map<number, number>();
  private readonly measured = new Map<number, GlyphMetrics>();
  /** Null if it has no kerns but those of GPOS. */
  private legacyKerns: DataView | null | undefined;
  private readonly peek: Peek = (offset, length) => this.bytes.subarray(offset, offset + length);

  constructor(private readonly source: TypefaceSource) {
    const { fileName, index, location = {} } = source;
    const { peek } = this;
    this.fileName = fileName;
    this.bytes = this.guard(() => unpackFont(source.bytes), "it cannot be unpacked");
    const offsets = this.guard(() => fontOffsets(peek));
    if (offsets.length === 0) throw this.damaged("it is no OpenType or TrueType font");
    if (index >= offsets.length) {
      throw new Problem("missing-font", `${fileName} has no font ${index}: its last is number ${offsets.length - 1}`);
    }
    this.tables = this.guard(() => readDirectory(peek, offsets[index]));
    this.hasColors = COLOR_TABLES.some((tag) => this.tables.has(tag));
    this.checkTables();
    this.unitsPerEm = this.short("head", 18) & 0xffff;
    this.glyphCount = this.short("maxp", 4) & 0xffff;
    if (this.unitsPerEm < 16 || this.unitsPerEm > 16384) throw this.damaged("its unit of length is out of range");
    ({ axes: this.axes, instances: this.instances } = this.guard(() => readVariations(peek, this.tables)));
    const moved = this.axes.flatMap(({ tag, least, usual, most }): [string, number][] => {
      const value = Math.min(Math.max(location[tag] ?? usual, least), most);
      return value === usual ? [] : [[tag, value]];
    });
    this.location = Object.fromEntries(moved);
    this.key = `${index} ${fileName}${moved.length > 0 ? ` ${moved.join()}` : ""}`;
    // fontkit copies outlines as they are stored, and cannot subset a font with colours.
    this.isRedrawn = moved.length > 0 || this.hasColors || this.tables.has("CFF2");
    this.isCff = this.isRedrawn || !this.tables.has("glyf");
    const names = this.guard(() => readNames(peek, this.tables));
    const isHere = (other: Location): boolean =>
      this.axes.every(({ tag, usual }) => (other[tag] ?? usual) === (this.location[tag] ?? usual));
    const style = this.instances.find(([, other]) => isHere(other))?.[0] ?? moved.flat().join("");
    this.names = moved.length > 0 ? instanceOf(names, style, this.location) : names;
  }

  /** In degrees, negative for a font that leans to the right. */
  get italicAngle(): number {
    return this.names.angle ?? 0;
  }

  /** Left, bottom, right and top. */
  get boundingBox(): number[] {
    return [36, 38, 40, 42].map((at) => this.short("head", at));
  }

  /** How far its lines reach above the baseline and below it. */
  get lineExtent(): [ascent: number, descent: number] {
    return [this.short("hhea", 4), 0 - this.short("hhea", 6)];
  }

  /** The heights of small letters and of capitals that it states, or 0. */
  get letterHeights(): [number, number] {
    return this.short("OS/2", 0) < 2 ? [0, 0] : [this.short("OS/2", 86), this.short("OS/2", 88)];
  }

  /** In big points, if it says what size it was designed for. */
  get designSize(): number | undefined {
    return this.guard(() => readSizeRange(this.peek, this.tables)?.design);
  }

  get hasMath(): boolean {
    return this.table("MATH") !== undefined;
  }

  /** 0 if the font lacks the character. */
  glyphOf(code: number): number {
    let glyph = this.glyphs.get(code);
    if (glyph === undefined) {
      glyph = this.ask((shaper) => shaper.glyphOf(code));
      this.glyphs.set(code, glyph);
    }
    return glyph;
  }

  metrics(glyph: number): GlyphMetrics {
    let metrics = this.measured.get(glyph);
    if (!metrics) {
      metrics = this.ask(
        (shaper) => (this.hasColors ? this.colorMetrics(shaper, glyph) : shaper.metrics(glyph)) ?? unreadable(),
      );
      this.measured.set(glyph, metrics);
    }
    return metrics;
  }

  /** The tags of the features that it has for any script. */
  features(): Set<string> {
    const implied = this.names.families.some((family) => family.endsWith(" Caps")) ? ["smcp"] : [];
    return new Set([...this.fromLayoutTables((lists) => lists.allFeatures()).flat(), ...implied]);
  }

  /** What `read` finds in GSUB, and what in GPOS. */
  fromLayoutTables(read: (lists: FeatureLists) => string[]): string[][] {
    return LAYOUT_TABLES.map((tag) => {
      const table = this.table(tag);
      return table ? this.guard(() => read(new FeatureLists(table)), `its ${tag} table cannot be read`) : [];
    });
  }

  /** It must have the table. */
  fromMath<T>(read: (table: MathTable) => T): T {
    return this.guard(() => read(new MathTable(this.table("MATH") as DataView)), "its MATH table cannot be read");
  }

  /** The glyphs come from left to right. */
  shape(stretch: Stretch, shaping: Shaping): ShapedGlyph[] {
    return this.ask((shaper) => {
      const glyphs = shaper.shape(stretch, shaping);
      if (shaping.isVertical) return this.hung(shaper, glyphs);
      if (this.legacyKerns === undefined)
        this.legacyKerns = this.features().has("kern") ? null : (this.table("kern") ?? null);
      if (this.legacyKerns === null || shaping.features.kern === false) return glyphs;
      const spacing = glyphs.filter(({ advance }) => advance !== 0);
      for (let i = 1; i < spacing.length; i++) {
        spacing[i - 1].advance += legacyKern(this.legacyKerns, spacing[i - 1].glyph, spacing[i].glyph);
      }
      return glyphs;
    });
  }

  paint(glyph: number): PaintStep[] {
    const image = this.image(glyph);
    return image ? [{ type: "png", ...image }] : this.ask((shaper) => paintGlyph(shaper, glyph));
  }

  /** A font program in which `glyphs` are numbered from 1. A glyph may be named more than once. */
  subset(glyphs: readonly number[]): Uint8Array {
    if (!this.isRedrawn) {
      return this.guard(() => subsetFont(this.bytes, this.source.index, glyphs));
    }
    const drawn = glyphs.map((glyph) => ({
      ...this.metrics(glyph),
      outline: this.ask((shaper) => drawGlyph(shaper, glyph)),
    }));
    return writeCff((this.names.names[0] ?? "Font").replace(/[^\w-]/g, ""), drawn, this.unitsPerEm);
  }

  /** Puts a question to HarfBuzz. */
  ask<T>(question: (shaper: Shaper) => T): T {
    return this.guard(() => {
      this.loaded ??= this.load();
      return question(this.loaded);
    });
  }

  /** HarfBuzz goes on without a table that it finds unsound, which would give wrong pages in silence. */
  private load(): Shaper {
    const shaper = new Shaper(this.source.harfBuzz, this.bytes, this.source.index, this.location);
    const listed = this.fromLayoutTables((lists) => lists.allFeatures());
    const lost = LAYOUT_TABLES.find((tag, i) => listed[i].length > 0 && shaper.featureCount(tag) === 0);
    if (lost) throw this.damaged(`its ${lost} table cannot be read`);
    if (shaper.glyphOf(32) === 0 && shaper.characterRange()[1] === 0)
      throw this.damaged("it maps no Unicode characters");
    return shaper;
  }

  /** This build of HarfBuzz reads no vertical metrics: each glyph takes an em, and hangs from the font's ascent. */
  private hung(shaper: Shaper, glyphs: ShapedGlyph[]): ShapedGlyph[] {
    const [header, table, origins] = ["vhea", "vmtx", "VORG"].map((tag) => this.table(tag));
    const { unitsPerEm } = this;
    const ascent = shaper.ascent();
    for (const each of glyphs) {
      const stated = header && table && verticalMetrics(header, table, each.glyph);
      let origin = USUAL_VERTICAL_ORIGIN * unitsPerEm;
      if (origins) origin = verticalOrigin(origins, each.glyph);
      else if (stated && this.tables.has("glyf")) origin = stated.topBearing + this.metrics(each.glyph).top;
      each.yOffset += ascent - origin;
      if (stated && each.advance !== 0) each.advance += stated.advance - unitsPerEm;
    }
    return glyphs;
  }

  /** A glyph of a colour font is as large as its image. It may also have neither that nor an outline. */
  private colorMetrics(shaper: Shaper, glyph: number): GlyphMetrics {
    const image = this.image(glyph);
    const [left, top, width, height] = image?.box ?? [0, 0, 0, 0];
    const advance = shaper.hb.c.hb_font_get_glyph_h_advance(shaper.font, glyph);
    return (
      (image ? undefined : shaper.metrics(glyph)) ?? { advance, left, top, right: left + width, bottom: top - height }
    );
  }

  private image(glyph: number): GlyphImage | undefined {
    const [index, data, sbix] = ["CBLC", "CBDT", "sbix"].map((tag) => this.table(tag));
    const image = this.guard(() => (index && data ? cbdtImage(index, data, glyph) : sbix && sbixImage(sbix, glyph)));
    return image && { ...image, box: image.box.map((ems) => ems * this.unitsPerEm) };
  }

  private table(tag: string): DataView | undefined {
    const table = this.tables.get(tag);
    return table?.length ? viewOf(this.peek(table.offset, table.length)) : undefined;
  }

  /** 0 if the table is absent, or too short to have the field. */
  private short(tag: string, at: number): number {
    const table = this.table(tag);
    return table && at + 2 <= table.byteLength ? table.getInt16(at) : 0;
  }

  private checkTables(): void {
    for (const { offset, length } of this.tables.values()) {
      if (offset + length > this.bytes.length) throw this.damaged("it is cut short");
    }
    const missing = REQUIRED_TABLES.find((tag) => !this.tables.has(tag));
    if (missing) throw this.damaged(`it has no ${missing} table`);
    if (this.hasColors || OUTLINE_TABLES.some((tag) => this.tables.has(tag))) return;
    throw new Problem(
      "unsupported-font",
      `the font ${this.fileName} has no outlines of a kind that lltex can embed`,
      "it takes TrueType, CFF and CFF2 outlines, and the colour glyphs of COLR, CBDT and sbix",
    );
  }

  /** The readers take a file on trust, and throw whatever its faults lead them into. */
  private guard<T>(read: () => T, fault = "one of its tables cannot be read"): T {
    try {
      return read();
    } catch (error) {
      throw error instanceof Problem ? error : this.damaged(fault);
    }
  }

  private damaged(fault: string): Problem {
    return new Problem("damaged-font", `the font ${this.fileName} is damaged: ${fault}`, "get a fresh copy of it");
  }
}
