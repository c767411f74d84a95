import { Problem } from "../diagnostics/diagnostic.ts";
import { nearestName } from "../diagnostics/suggest.ts";
import type { Host } from "../host/host.ts";
import { Fixed, type Scaled, scale } from "../units/scaled.ts";
import { bundledFontNames, bundledFontPath, isBundledFont } from "./bundled.ts";
import { type Font, NullFont } from "./font.ts";
import { TfmFile } from "./tfm.ts";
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
}

/** The fonts of one job, numbered in the order of loading. */
export class FontTable {
  private fonts: Font[] = [new NullFont()];
  private readonly files = new Map<string, TfmFile>();

  constructor(private readonly host: Host) {}

  /** How many fonts there are, `\nullfont` (number 0) included. */
  get count(): number {
    return this.fonts.length;
  }

  /** `id` must be below `count`. */
  get(id: number): Font {
    return this.fonts[id];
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
    const file = this.file(name);
    const size = sizeFor(file.designSize);
    if (size <= 0 || size >= 2048 * Fixed.Point) {
      throw new Problem("font-size", `the size of font ${name} must be above 0pt and below 2048pt`);
    }
    const font = new TfmFont(name, size, file.designSize, file.dimens(size), () => file);
    font.hyphenChar = defaults?.hyphenChar ?? font.hyphenChar;
    font.skewChar = defaults?.skewChar ?? font.skewChar;
    return this.add(font);
  }

  /** Gives a font its number. */
  add(font: Font): Font {
    font.id = this.fonts.push(font) - 1;
    return font;
  }

  save(): SavedFont[] {
    return this.fonts.map(({ name, size, designSize, identifier, dimens, hyphenChar, skewChar }) => {
      return { name, size, designSize, identifier, dimens: [...dimens], hyphenChar, skewChar };
    });
  }

  /** Replaces all fonts. No file is read until one of its characters is needed. */
  restore(saved: readonly SavedFont[]): void {
    this.fonts = [];
    for (const { name, size, designSize, identifier, dimens, hyphenChar, skewChar } of saved) {
      const font =
        this.count === 0
          ? new NullFont(dimens.slice())
          : new TfmFont(name, size, designSize, dimens.slice(), () => this.file(name));
      font.identifier = identifier;
      font.hyphenChar = hyphenChar;
      font.skewChar = skewChar;
      this.add(font);
    }
  }

  private file(name: string): TfmFile {
    let file = this.files.get(name);
    if (!file) {
      file = new TfmFile(`${name}.tfm`, this.read(name));
      this.files.set(name, file);
    }
    return file;
  }

  private read(name: string): Uint8Array {
    const bundled = isBundledFont(name) ? this.host.resource(bundledFontPath(name, "tfm")) : undefined;
    if (bundled) return bundled;
    const found = this.host.find(`${name}.tfm`, "font");
    if (found) return this.host.read(found);
    const similar = nearestName(name, bundledFontNames());
    throw new Problem(
      "missing-font",
      `font ${name} not found`,
      ...(similar ? [`did you mean ${similar}?`] : []),
      `put ${name}.tfm beside the document, or search a TeX installation with --texmf auto`,
    );
  }
}
