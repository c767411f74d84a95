import { Problem } from "../../diagnostics/diagnostic.ts";
import { bundledFontPath, isBundledFont } from "../../fonts/bundled.ts";
import { type Encoding, parseEncoding, standardEncoding } from "../../fonts/encoding.ts";
import type { Font } from "../../fonts/font.ts";
import { glyphText } from "../../fonts/glyph-names.ts";
import { latin1Text } from "../../fonts/latin1.ts";
import { FontMap, type MapEntry, parseMapLine } from "../../fonts/map.ts";
import { OpenTypeFont } from "../../fonts/opentype/font.ts";
import type { Typeface } from "../../fonts/opentype/typeface.ts";
import { FontTable } from "../../fonts/table.ts";
import { Type1Program } from "../../fonts/type1.ts";
import { VirtualFont } from "../../fonts/virtual.ts";
import type { Host } from "../../host/host.ts";
import type { Reporter } from "../reporter.ts";
import type { PdfFile } from "./file.ts";
import { type Face, SizedFont } from "./font.ts";
import { OpenTypeFace } from "./opentype-face.ts";
import { Outlines, Type1Face, type Type1Source } from "./type1-face.ts";

/** Finds out how each of the job's fonts is drawn, and writes the fonts that were. */
export class PdfFonts {
  readonly map: FontMap;
  /** The document's own text for glyph names. A key `tfm:font/glyph` holds for one font. */
  readonly glyphTexts = new Map<string, string>();
  /** Further entries for font objects, by font name. */
  readonly attributes = new Map<string, string>();
  /** Whether fonts say what their glyphs copy as, and the names of those that do not in any case. */
  mapsToUnicode = true;
  readonly unmapped = new Set<string>();
  private readonly drawn = new Map<Font, SizedFont | VirtualFont>();
  private readonly faces = new Map<string | Typeface, Face>();
  private readonly outlines = new Map<string, Outlines>();
  /** The fonts that virtual fonts and labels are made of. They take no numbers from the job's. */
  readonly localFonts: FontTable;

  constructor(
    private readonly host: Host,
    private readonly file: () => PdfFile,
    private readonly report: Reporter,
  ) {
    this.map = new FontMap(host);
    this.localFonts = new FontTable(host);
  }

  get(font: Font): SizedFont | VirtualFont {
    let drawn = this.drawn.get(font);
    if (!drawn) {
      drawn = this.virtual(font) ?? new SizedFont(this.face(font), font.size);
      this.drawn.set(font, drawn);
    }
    return drawn;
  }

  write(): void {
    for (const face of this.faces.values()) face.write(this.file());
  }

  private face(font: Font): Face {
    const key = font instanceof OpenTypeFont ? font.typeface : font.name;
    let face = this.faces.get(key);
    if (!face) {
      const id = this.file().reserve();
      face =
        typeof key === "string"
          ? new Type1Face(id, font, this.type1Source(key))
          : new OpenTypeFace(id, key, () => this.attributes.get(font.name) ?? "");
      this.faces.set(key, face);
    }
    return face;
  }

  private virtual(font: Font): VirtualFont | undefined {
    const found = font.isOpenType || isBundledFont(font.name) ? undefined : this.host.find(`${font.name}.vf`, "font");
    return found && new VirtualFont(font, this.host.read(found), (name, at) => this.localFonts.load(name, { at }));
  }

  private type1Source(path: string): Type1Source {
    const name = path.replace(/.*\//, "");
    let outlines: Outlines | string = name;
    let encoding: Encoding | undefined;
    try {
      const entry = this.map.find(name) ?? { ...parseMapLine(""), fontFile: `${path}.pfb` };
      outlines = entry.fontFile ? this.program(entry.fontFile, entry, name) : (entry.postScriptName ?? name);
      const file = entry.encodingFile;
      if (file) encoding = parseEncoding(file, latin1Text(this.read(file, name)));
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      this.report("error", problem);
    }
    return {
      outlines,
      encoding: encoding ?? (typeof outlines === "string" ? standardEncoding() : outlines.program.encoding),
      reencoded: encoding !== undefined,
      glyphText: (glyph) =>
        this.glyphTexts.get(`tfm:${name}/${glyph}`) ?? this.glyphTexts.get(glyph) ?? glyphText(glyph),
      isMapped: () => this.mapsToUnicode && !this.unmapped.has(path),
      entries: () => this.attributes.get(path) ?? "",
      onMissingGlyph: (code) =>
        this.report("warning", new Problem("missing-glyph", `font ${name} has no outline for character ${code}`)),
    };
  }

  private program(fileName: string, entry: MapEntry, fontName: string): Outlines {
    const key = `${fileName} ${entry.slant} ${entry.extend} ${entry.whole}`;
    let outlines = this.outlines.get(key);
    if (!outlines) {
      if (/\.(?:ttf|ttc|otf)$/i.test(fileName)) {
        throw new Problem(
          "unsupported-font",
          `font ${fontName} is mapped to ${fileName}, but a TFM font needs Type 1 outlines`,
          `load ${fileName} itself with \\font`,
        );
      }
      outlines = new Outlines(new Type1Program(fileName, this.read(fileName, fontName)), entry);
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
      "lltex embeds Type 1 outlines and does not run METAFONT: install the font's Type 1 version, or name its file with \\pdfmapline",
    );
  }
}
