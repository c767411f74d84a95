/** The fonts that supply what a font lacks, in its shape and at its apparent size. */
import { Fixed, round } from "../../base/scaled.ts";
import { type Font, FontDimen } from "./font.ts";
import { isMonospaced, measureParameters, OpenTypeFont } from "./opentype/font.ts";
import type { FontLibrary } from "./opentype/library.ts";
import { parseRequest, type Substitute } from "./opentype/request.ts";
import type { Typeface } from "./opentype/typeface.ts";

/** The Latin Modern family and style for each family of Computer Modern. */
const RELATIVES: Readonly<Record<string, string>> = {
  r: "Roman",
  sy: "Roman",
  ex: "Roman",
  bx: "Roman/B",
  bsy: "Roman/B",
  ti: "Roman/I",
  mi: "Roman/I",
  bxti: "Roman/BI",
  mib: "Roman/BI",
  sl: "Roman Slanted",
  bxsl: "Roman Slanted/B",
  b: "Roman Demi",
  csc: "Roman Caps",
  dunh: "Roman Dunhill",
  u: "Roman Unslanted",
  ss: "Sans",
  ssi: "Sans/I",
  ssbx: "Sans/B",
  ssdc: "Sans Demi Cond",
  tt: "Mono",
  tex: "Mono",
  itt: "Mono/I",
  sltt: "Mono Slanted",
  tcsc: "Mono Caps",
  vtt: "Mono Prop",
};

const DEJAVU = { Roman: "Serif", Sans: "Sans", Mono: "Sans Mono" };

const MATH = "Latin Modern Math";

/** The alphabets of Europe end here. */
const FIRST_SYMBOL = 0x2000;

export class Fallbacks {
  private readonly names: readonly string[];
  private readonly fonts: (OpenTypeFont | undefined)[] = [];
  /** Whether the font has Latin Modern's dimensions. */
  private readonly isRelative: boolean;
  /** Those that the font asks for. They rank after the bundled ones, but are tried first. */
  private readonly substitutes: readonly Substitute[];
  private readonly style: string;

  constructor(
    private readonly font: Font,
    private readonly library: FontLibrary,
    /** Gets the names of substitutes that are needed and not found. */
    private readonly absent: Set<string>,
  ) {
    const family = /^(?:cm([a-z]+)\d+)$/.exec(font.name)?.[1] ?? "";
    const relative = Object.hasOwn(RELATIVES, family) ? RELATIVES[family] : undefined;
    const traits = font instanceof OpenTypeFont ? font.typeface.names : undefined;
    const name = traits?.families[0] ?? font.name;
    const isBold = relative ? /\/B|Demi/.test(relative) : traits ? traits.weight >= 600 : BOLD_TFM.test(name);
    const isSloped = relative ? /I$|Slanted/.test(relative) : traits?.italic || font.dimens[FontDimen.Slant] > 0;
    const isSans = (traits ? /sans|helvet|arial|heros|grotes|gothic/i : /ss|^[pq](hv|ag)/).test(name);
    const kind = isMonospaced(font) ? "Mono" : isSans ? "Sans" : "Roman";
    const weight = isBold ? "/B" : "";
    const style = weight + (isSloped ? "/I" : "");
    const latinModern = `Latin Modern ${relative ?? kind + style}`;
    // Only the upright styles of DejaVu Sans have Arabic.
    const dejaVu = [`DejaVu ${DEJAVU[kind]}${style}`, `DejaVu Sans${style}`, `DejaVu Sans${weight}`, "DejaVu Sans"];
    const order = name.startsWith("DejaVu") ? [...dejaVu, latinModern] : [latinModern, ...dejaVu];
    this.names = [...new Set(order), MATH];
    this.isRelative = relative !== undefined || name.startsWith("Latin Modern");
    this.substitutes = font instanceof OpenTypeFont ? (font.request.substitutes ?? []) : [];
    this.style = style;
  }

  /** The substitute for these characters; with `isForced`, only one that overrides the font's own. */
  substitute(codes: readonly number[], isForced = false): OpenTypeFont | undefined {
    for (const [index, wanted] of this.substitutes.entries()) {
      if (isForced && !wanted.isForced) continue;
      if (!wanted.ranges.some(([first, last]) => codes[0] >= first && codes[0] <= last)) continue;
      const rank = this.names.length + index;
      if (this.fonts[rank] || this.library.find(parseRequest(wanted.name + this.style), 10)) {
        const font = this.at(rank);
        if (codes.every((code) => font.typeface.glyphOf(code) !== 0)) return font;
      } else this.absent.add(wanted.name);
    }
    return undefined;
  }

  /** The first that has all of the characters. */
  covering(codes: readonly number[]): OpenTypeFont | undefined {
    const substitute = this.substitute(codes);
    if (substitute) return substitute;
    for (let i = 0; i < this.names.length; i++) {
      const font = this.at(i);
      if (codes.every((code) => font.typeface.glyphOf(code) !== 0)) return font;
    }
    return undefined;
  }

  /** In a formula a symbol should match TeX's own, while a letter takes the style of its family. */
  forFormula(code: number): OpenTypeFont | undefined {
    const math = code >= FIRST_SYMBOL ? this.at(this.names.length - 1) : undefined;
    return math?.char(code) ? math : this.covering([code]);
  }

  at(rank: number): OpenTypeFont {
    this.fonts[rank] ??= this.load(rank);
    return this.fonts[rank];
  }

  private load(rank: number): OpenTypeFont {
    const isBundled = rank < this.names.length;
    const name = isBundled ? this.names[rank] : this.substitutes[rank - this.names.length].name + this.style;
    const primary = this.font;
    const request = parseRequest(name);
    const opticalSize = primary.isOpenType ? primary.size : primary.designSize;
    const points = opticalSize / Fixed.Point;
    const typeface = isBundled
      ? this.library.bundled(request, points)
      : (this.library.find(request, points) as Typeface);
    const features = primary instanceof OpenTypeFont ? primary.request.features : {};
    const sized = (size: number): OpenTypeFont =>
      new OpenTypeFont(typeface.fileName, size, [], { ...request, features }, typeface);
    const keepsSize = !isBundled || (this.isRelative && name.startsWith("Latin Modern"));
    const factor = keepsSize ? 1 : sizeRatio(primary, sized(primary.size));
    const font = sized(Math.max(round(primary.size * factor), 1));
    measureParameters(font);
    font.primary = primary;
    font.rank = rank;
    font.identifier = typeface.fileName.replace(/\.\w+$/, "");
    return font;
  }
}

/** Bold in the names of Computer Modern's kin and in those of the PostScript fonts. */
const BOLD_TFM = /bx|bold|^[pq][a-z]{2}[bd]|^ec(b|sx|so|rb)/;

/** Keeps the columns of a typewriter font, and otherwise splits the difference between small letters and capitals. */
function sizeRatio(primary: Font, other: Font): number {
  const ratio = (code: number, measure: "width" | "height"): number =>
    (primary.char(code)?.[measure] ?? 0) / (other.char(code)?.[measure] ?? 0);
  const columns = isMonospaced(primary) && isMonospaced(other);
  const factor = columns ? ratio(109, "width") : Math.sqrt(ratio(120, "height") * ratio(72, "height"));
  return factor > 0.6 && factor < 1.5 ? factor : 1;
}
