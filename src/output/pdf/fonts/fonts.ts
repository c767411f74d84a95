import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import type { Position } from "../../../base/diagnostics/sources.ts";
import { FONT_EXTENSION, type FoundFile, type Host } from "../../../base/host/host.ts";
import { remembered } from "../../../base/host/memo.ts";
import { latin1Text } from "../../../base/latin1.ts";
import { keptAsPart } from "../../../base/stateful.ts";
import { type Encoding, parseEncoding, standardEncoding } from "../../../codecs/fonts/encoding.ts";
import { glyphText } from "../../../codecs/fonts/glyph-names.ts";
import { PackedFont } from "../../../codecs/fonts/pk.ts";
import { Type1Program } from "../../../codecs/fonts/type1.ts";
import { bundledFontPath, isBundledFont } from "../../../layout/fonts/bundled.ts";
import { europeanFont } from "../../../layout/fonts/european.ts";
import { ScaledFont } from "../../../layout/fonts/expansion.ts";
import type { Font, FontChar } from "../../../layout/fonts/font.ts";
import { FontMap, type MapEntry, parseMapLine } from "../../../layout/fonts/map.ts";
import { type OpenTypeChar, OpenTypeFont } from "../../../layout/fonts/opentype/font.ts";
import { FontTable } from "../../../layout/fonts/table.ts";
import { TfmFont } from "../../../layout/fonts/tfm-font.ts";
import { type Composite, VirtualFont } from "../../../layout/fonts/virtual.ts";
import type { PdfContext } from "../document.ts";
import type { PdfFile } from "../file.ts";
import type { DocumentObjects } from "../objects.ts";
import { defaultSpace } from "../spaces.ts";
import { BitmapFace } from "./bitmap-face.ts";
import { type Face, GlyphNotes, ScaledFace, SizedFont } from "./font.ts";
import { OpenTypeFace, type ShownGlyph } from "./opentype-face.ts";
import { Outlines, Type1Face, type Type1Source } from "./type1-face.ts";

export const DEFAULT_RESOLUTION = 600;

const NO_CODES: ReadonlySet<number> = new Set();

/** What is fixed about a font object when its font is first drawn. A `Face` can be made from it at any time. */
type FaceChoice = { readonly id: number; readonly font: Font } & (
  | { readonly type: "type1"; readonly entry: MapEntry }
  | { readonly type: "bitmap"; readonly file: FoundFile; readonly resolution: number }
  | { readonly type: "opentype"; readonly used: ShownGlyph[] }
);

/** Finds out how each of the job's fonts is drawn, and writes the fonts that were. */
export class PdfFonts {
  static {
    keptAsPart(PdfFonts, { transient: ["host", "context", "drawn", "faces", "outlines", "scaledParts"] });
  }

  readonly map: FontMap;
  /** The document's own text for glyph names. A key `tfm:font/glyph` holds for one font. */
  readonly glyphTexts = new Map<string, string>();
  /** Further entries for font objects, by font name. */
  readonly attributes = new Map<string, string>();
  /** Whether fonts say what their glyphs copy as, and the names of those that do not in any case. */
  mapsToUnicode = true;
  readonly unmapped = new Set<string>();
  /** For bitmap fonts: the pixels in an inch of the page before it is magnified. */
  resolution = DEFAULT_RESOLUTION;
  /** The names of the fonts that are drawn with a relative's outlines. */
  private readonly substituted = new Set<string>();
  private readonly choices = new Map<string, FaceChoice>();
  private readonly drawn = new Map<Font, SizedFont | Composite>();
  /** The fonts that scaled composite fonts are made of, by their originals and amounts. */
  private readonly scaledParts = new Map<Font, Map<number, ScaledFont>>();
  private readonly faces = new Map<FaceChoice, Face>();
  private readonly outlines = new Map<string, Outlines>();
  /** The fonts that virtual fonts and labels are made of. They take no numbers from the job's. */
  readonly localFonts: FontTable;

  constructor(
    private readonly host: Host,
    private readonly objects: DocumentObjects,
    private readonly context: Pick<PdfContext, "draft" | "report" | "place">,
  ) {
    this.map = new FontMap(host);
    this.localFonts = new FontTable(host, "local");
  }

  get(font: Font): SizedFont | Composite {
    let drawn = this.drawn.get(font);
    if (!drawn) {
      drawn =
        this.derived(font) ??
        this.virtual(font) ??
        this.mappedToOpenType(font) ??
        this.withoutOutlines(font) ??
        new SizedFont(this.face(this.choose(font)), font);
      this.drawn.set(font, drawn);
    }
    return drawn;
  }

  defaultSpace(): FontChar {
    return defaultSpace(this.host, this.localFonts);
  }

  /** From here on, the draft is told again of each character that is used. */
  forgetUses(): void {
    this.drawn.clear();
    this.faces.clear();
  }

  /** By font object: which font it is, and after that the glyphs of any codes that have been given out. */
  inventory(): [id: number, description: string][] {
    return Array.from(this.choices, ([key, choice]) => [
      choice.id,
      [key, ...(choice.type === "opentype" ? choice.used : []), ""].join("\n"),
    ]);
  }

  /** `glyphs` has the codes that are used, by font object. */
  write(file: PdfFile, glyphs: ReadonlyMap<number, ReadonlySet<number>>): void {
    const codes = ({ id }: FaceChoice): ReadonlySet<number> => glyphs.get(id) ?? NO_CODES;
    for (const choice of this.choices.values()) {
      const face = this.face(choice);
      if (choice.type !== "type1" || !(face instanceof Type1Face)) continue;
      if (face.source.fault) this.context.report("error", face.source.fault, this.firstUse(choice.id));
      face.require(codes(choice));
    }
    for (const choice of this.choices.values()) this.face(choice).write(file, codes(choice));
  }

  private choose(font: Font): FaceChoice {
    const key = font instanceof OpenTypeFont ? `opentype ${font.typeface.key}` : `type1 ${font.name}`;
    let choice = this.choices.get(key);
    if (choice === undefined) {
      const id = this.objects.nextNumber();
      if (font.isOpenType) choice = { type: "opentype", id, font, used: [] };
      else {
        const entry = this.map.find(baseName(font)) ?? { ...parseMapLine(""), fontFile: `${font.name}.pfb` };
        choice = { type: "type1", id, font, entry };
        this.context.draft.add({ type: "face", id, source: this.context.place() });
      }
      this.choices.set(key, choice);
    }
    return choice;
  }

  /** It lies in the draft, since as state it would set apart two runs that differ only in the line of that page's end. */
  private firstUse(id: number): Position {
    for (const piece of this.context.draft.pieces) if (piece.type === "face" && piece.id === id) return piece.source;
    return 0;
  }

  private face(choice: FaceChoice): Face {
    const face = this.faces.get(choice) ?? this.newFace(choice);
    this.faces.set(choice, face);
    return face;
  }

  private newFace(choice: FaceChoice): Face {
    const { id, font } = choice;
    if (choice.type === "opentype") {
      const entries = (): string => this.attributes.get(font.name) ?? "";
      const { typeface, request } = font as OpenTypeFont;
      return new OpenTypeFace(id, typeface, choice.used, entries, request.isXeTeX);
    }
    const notes = new GlyphNotes(id, this.context.draft);
    if (choice.type === "type1") return new Type1Face(id, notes, font, () => this.type1Source(choice));
    const european = europeanFont(baseName(font));
    const text = (code: number): string | undefined =>
      european?.character(code)?.replace(/[ﬀ-ﬄ]/, (it) => it.normalize("NFKC"));
    const bitmaps = new PackedFont(choice.file.displayName, this.host.read(choice.file));
    return new BitmapFace(id, notes, font, bitmaps, choice.resolution, text);
  }

  /** For a scaled or letterspaced font, which has the glyphs of another. */
  private derived(font: Font): SizedFont | Composite | undefined {
    if (font instanceof TfmFont && font.letterspacing !== null) {
      const { original, offset } = font.letterspacing;
      return { pieces: (code) => [{ type: "char", char: original.char(code) as FontChar, x: offset, y: 0 }] };
    }
    if (!(font instanceof ScaledFont)) return undefined;
    const { original, amount } = font;
    const drawn = this.get(original);
    if (drawn instanceof SizedFont) return new SizedFont(new ScaledFace(drawn.face, font), font, 1000 + amount);
    // As in pdfTeX, the fonts that a virtual one is made of are scaled, and its own moves and rules are not.
    if (drawn instanceof VirtualFont) return drawn.withFonts((local) => this.scaled(local, amount));
    const scaled = (char: FontChar): FontChar => this.scaled(char.font, amount).scaled(char);
    return {
      pieces: (code) =>
        drawn.pieces(code).map((piece) => (piece.type === "char" ? { ...piece, char: scaled(piece.char) } : piece)),
    };
  }

  private scaled(font: Font, amount: number): ScaledFont {
    const variants = this.scaledParts.get(font) ?? new Map<number, ScaledFont>();
    const variant = variants.get(amount) ?? new ScaledFont(font, amount);
    this.scaledParts.set(font, variants.set(amount, variant));
    return variant;
  }

  private virtual(font: Font): VirtualFont | undefined {
    const found = font.isOpenType || isBundledFont(font.name) ? undefined : this.host.find(`${font.name}.vf`, "font");
    return found && new VirtualFont(font, this.host.read(found), (name, at) => this.localFonts.load(name, { at }));
  }

  /** For a TFM font whose map line names a TrueType or OpenType file. Without an encoding, its codes are Unicode's. */
  private mappedToOpenType(font: Font): Composite | undefined {
    const name = baseName(font);
    const entry = font.isOpenType || this.choices.has(`type1 ${font.name}`) ? undefined : this.map.find(name);
    if (!entry?.fontFile || !FONT_EXTENSION.test(entry.fontFile)) return undefined;
    const { fontFile, encodingFile, slant, extend } = entry;
    const effects = `${slant === 0 ? "" : `slant=${slant};`}${extend === 1 ? "" : `extend=${extend};`}`;
    const outlines = this.localFonts.load(`[${fontFile}]:${effects}`, { at: font.size }) as OpenTypeFont;
    const encoding = encodingFile && parseEncoding(encodingFile, latin1Text(this.read(encodingFile, name)));
    const found = new Map<number, OpenTypeChar | undefined>();
    return {
      pieces: (code) => {
        if (!found.has(code)) {
          found.set(code, encoding ? namedGlyph(outlines, encoding[code] ?? "") : outlines.char(code));
          const problem = new Problem("missing-glyph", `font ${name} has no outline for character ${code}`);
          if (!found.get(code)) this.context.report("warning", problem);
        }
        const char = found.get(code);
        return char ? [{ type: "char", char, x: 0, y: 0 }] : [];
      },
    };
  }

  /** For a TFM font that has no Type 1 file: its bitmaps, or else the outlines of a font of the same design. */
  private withoutOutlines(font: Font): SizedFont | Composite | undefined {
    if (font.isOpenType || this.choices.has(`type1 ${font.name}`)) return undefined;
    const name = baseName(font);
    const key = `bitmap ${font.name} ${font.size}`;
    if (!this.choices.has(key) && !this.substituted.has(key)) {
      if (this.map.find(name) || this.host.find(`${font.name}.pfb`, "font")) return undefined;
      const { resolution } = this;
      const file = this.bitmapFile(name, Math.round((resolution * font.size) / font.designSize));
      if (file) this.choices.set(key, { type: "bitmap", id: this.objects.nextNumber(), font, file, resolution });
    }
    const choice = this.choices.get(key);
    if (choice) return new SizedFont(this.face(choice), font);
    const european = europeanFont(name);
    if (!european) return undefined;
    if (this.substituted.size === 0) {
      const message = `font ${name} has no outlines, so it and its kin are drawn with Latin Modern`;
      const problem = new Problem("substituted-font", message, "install cm-super, or use the package lmodern");
      this.context.report("warning", problem);
    }
    this.substituted.add(key);
    const relative = this.localFonts.load(european.relative, { at: font.size });
    return {
      pieces: (code) => {
        const point = european.character(code)?.codePointAt(0);
        const char =
          point && (relative.char(point) ?? this.localFonts.fallbacks(relative).covering([point])?.char(point));
        return char ? [{ type: "char", char, x: 0, y: 0 }] : [];
      },
    };
  }

  private bitmapFile(name: string, dots: number): FoundFile | undefined {
    for (const near of [dots, dots + 1, dots - 1]) {
      const found = this.host.find(`${name}.${near}pk`, "font") ?? this.host.find(`dpi${near}/${name}.pk`, "font");
      if (found) return found;
    }
    return undefined;
  }

  private type1Source({ id, font, entry }: FaceChoice & { type: "type1" }): Type1Source {
    const name = baseName(font);
    let fault: Problem | undefined;
    let outlines: Outlines | string = name;
    let encoding: Encoding | undefined;
    try {
      outlines = entry.fontFile ? this.program(entry.fontFile, entry, name) : (entry.postScriptName ?? name);
      const file = entry.encodingFile;
      if (file) encoding = parseEncoding(file, latin1Text(this.read(file, name)));
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      fault = problem;
    }
    return {
      outlines,
      fault,
      encoding: encoding ?? (typeof outlines === "string" ? standardEncoding() : outlines.program.encoding),
      reencoded: encoding !== undefined,
      glyphText: (glyph) =>
        this.glyphTexts.get(`tfm:${name}/${glyph}`) ?? this.glyphTexts.get(glyph) ?? glyphText(glyph),
      isMapped: () => this.mapsToUnicode && !this.unmapped.has(font.name),
      entries: () => this.attributes.get(font.name) ?? "",
      onMissingGlyph: (code) =>
        this.context.report(
          "warning",
          new Problem("missing-glyph", `font ${name} has no outline for character ${code}`),
          this.firstUse(id),
        ),
    };
  }

  private program(fileName: string, entry: MapEntry, fontName: string): Outlines {
    const key = `${fileName} ${entry.slant} ${entry.extend} ${entry.whole}`;
    let outlines = this.outlines.get(key);
    if (!outlines) {
      const bytes = this.read(fileName, fontName);
      const { memo } = this.host;
      outlines = new Outlines(
        remembered(memo, bytes, "program", () => new Type1Program(fileName, bytes)),
        entry,
        memo,
      );
      this.outlines.set(key, outlines);
    }
    return outlines;
  }

  private read(fileName: string, fontName: string): Uint8Array {
    const stem = fileName.replace(/\.pfb$/, "");
    const bundled = isBundledFont(stem) ? this.host.resource(bundledFontPath(stem, "pfb")) : undefined;
    if (bundled) return bundled;
    const found = this.host.find(fileName, "font");
    if (found) return this.host.read(found);
    throw new Problem(
      "missing-font",
      `font ${fontName} cannot be drawn: ${fileName} not found`,
      "install the font's Type 1 version, or name its file with \\pdfmapline",
    );
  }
}

/** An encoding may also give a glyph's number, or a name that only says which character is meant. */
function namedGlyph(font: OpenTypeFont, name: string): OpenTypeChar | undefined {
  const { typeface } = font;
  const text = glyphText(name) ?? "";
  const number = Number(/^index(\d+)$/.exec(name)?.[1] ?? typeface.ask((shaper) => shaper.glyphNamed(name)));
  const glyph = number || ([...text].length === 1 ? typeface.glyphOf(text.codePointAt(0) as number) : 0);
  return glyph > 0 && glyph < typeface.glyphCount ? font.glyph([glyph, text, 0, 0, 0]) : undefined;
}

function baseName({ name }: Font): string {
  return name.replace(/.*\//, "");
}
