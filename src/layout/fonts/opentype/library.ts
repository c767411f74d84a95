import { Problem } from "../../../base/diagnostics/diagnostic.ts";
import { nearestName } from "../../../base/diagnostics/suggest.ts";
import { FONT_EXTENSION, type FontFile, type FontScope, type FoundFile, type Host } from "../../../base/host/host.ts";
import { remembered } from "../../../base/host/memo.ts";
import { instanceOf, type Location, type SurveyedFace, surveyFaces } from "../../../codecs/fonts/opentype/survey.ts";
import { TextMapping } from "../../../codecs/fonts/teckit.ts";
import { bundledFaces, type Listed } from "./catalogue.ts";
import { loadHarfBuzz } from "./harfbuzz.ts";
import { lookAlikes } from "./look-alikes.ts";
import { bestMatch, FaceIndex, fileName, nearestStyle, plainName, stem, type Wanted, xetexMatch } from "./matching.ts";
import type { FontRequest } from "./request.ts";
import { Typeface } from "./typeface.ts";

export type Shelf = FontScope | "bundled";

/** In the order of search. The system comes last, so that a bundled font is the same on every machine. */
export const SHELVES: readonly Shelf[] = ["document", "bundled", "tree", "system"];

/** XeTeX knows by name only the fonts that are installed in the operating system, so those come before a tree's. */
const XETEX_SHELVES = ["document", "system", "tree", "bundled"] as const;

const EXTENSIONS = [".otf", ".ttf", ".ttc", ".woff2", ".woff"];

type Place = Pick<Listed, "file" | "index" | "location">;

/** Finds OpenType fonts by name or file, and opens each once. */
export class FontLibrary {
  private readonly shelves = new Map<string, FaceIndex>();
  private readonly opened = new Map<string, Typeface>();
  private readonly mappings = new Map<string, TextMapping>();

  constructor(private readonly host: Pick<Host, "find" | "read" | "resource" | "fontFiles" | "memo">) {}

  /** `points` chooses among optical sizes. */
  find(request: FontRequest, points: number): Typeface | undefined {
    const place = this.locate(request, request.opticalSize ?? points);
    if (!place) return undefined;
    const typeface = this.open(place);
    if (typeface.axes.length === 0 && request.instance === undefined) return typeface;
    const instance = request.lookup === "file" || request.instance ? instanceFor(typeface, request) : undefined;
    return this.open({ ...place, location: { ...(instance ?? place.location), ...request.location } });
  }

  /** The nearest face of a family that ships with lltex. */
  bundled(wanted: Wanted, points: number): Typeface {
    return this.open(bestMatch(this.shelf("bundled"), wanted, points) as Listed);
  }

  /** The name that a request most likely misspells. */
  private nearest({ name, lookup }: FontRequest): string | undefined {
    const faces = SHELVES.flatMap((shelf) => this.faces(shelf));
    const files = faces.map((face) => (FONT_EXTENSION.test(name) ? fileName(face) : stem(fileName(face))));
    return nearestName(name, lookup === "file" ? files : [...faces.flatMap((face) => face.families), ...files]);
  }

  /** The families whose names begin most like this one, for a name that is no mere misspelling. */
  private similarFamilies(name: string): string[] {
    const key = plainName(name);
    const shared = (family: string): number => [...plainName(family), ""].findIndex((char, i) => char !== key[i]);
    const families = new Set(SHELVES.flatMap((shelf) => this.faces(shelf).flatMap((face) => face.families[0] ?? [])));
    const alike = [...families].filter((family) => shared(family) >= 4);
    return alike.sort((a, b) => shared(b) - shared(a) || a.length - b.length).slice(0, 4);
  }

  /** For the diagnostic about a font that is not found. */
  hints(request: FontRequest): string[] {
    return [...this.suggestions(request), "lltex fonts lists what is found; --font-dir DIR adds a folder"];
  }

  private suggestions(request: FontRequest): string[] {
    const isInstalled = (family: string): boolean =>
      SHELVES.some((shelf) => this.shelf(shelf).family(family).length > 0);
    const standIns = lookAlikes(request.name).filter(isInstalled);
    if (standIns.length > 0) return [`these look like it, and are installed: ${standIns.join(", ")}`];
    const near = this.nearest(request);
    if (near) return [`did you mean ${near}?`];
    const alike = this.similarFamilies(request.name);
    return alike.length > 0 ? [`these are installed: ${alike.join(", ")}`] : [];
  }

  faces(shelf: Shelf): readonly Listed[] {
    return this.shelf(shelf).faces;
  }

  /** Applies the TECkit file of this name; undefined if there is none. */
  mapping(name: string): ((text: string) => string) | undefined {
    const file = this.host.find(`${name}.tec`, "font");
    if (!file) return undefined;
    return (text) => {
      try {
        const mapping = this.mappings.get(name) ?? new TextMapping(this.host.read(file));
        this.mappings.set(name, mapping);
        return mapping.apply(text);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        throw new Problem(
          "damaged-font",
          `the mapping ${file.displayName} is damaged, or is not from Unicode to Unicode`,
        );
      }
    };
  }

  private locate(request: FontRequest, points: number): Place | undefined {
    const { name, lookup, index, bold, italic, isXeTeX } = request;
    const isFileFirst = lookup === "file" || (lookup === "either" && !bold && !italic && !isXeTeX);
    const own = isFileFirst ? this.fileNamed(name) : undefined;
    if (own) return { file: own, index };
    // Latin Modern has its small capitals as a family of their own.
    const caps = request.features.smcp && !bold ? { name: `${name} Caps`, bold, italic } : undefined;
    const variable = lookup === "file" || !wantsVariable(request) ? undefined : this.variableFace(request, points);
    if (variable) return variable;
    const downloadable = lookup === "file" ? [] : [`named ${name}` as const];
    for (const shelf of [...(isXeTeX ? XETEX_SHELVES : SHELVES), ...downloadable]) {
      const faces = this.shelf(shelf);
      let face: Listed | undefined;
      if (lookup === "file") face = faces.faces.find((listed) => listed.index === index && hasFileName(listed, name));
      else if (isXeTeX && shelf !== "bundled") face = xetexMatch(faces, request, points);
      else face = (caps && bestMatch(faces, caps, points)) ?? bestMatch(faces, request, points);
      if (face) return face;
    }
    return undefined;
  }

  /** A family may be installed both as a variable font and as static ones. */
  private variableFace({ name, bold, italic }: FontRequest, points: number): Listed | undefined {
    for (const shelf of SHELVES) {
      const faces = this.shelf(shelf)
        .family(name)
        .filter(({ location }) => location);
      if (faces.length > 0) return nearestStyle(faces, bold, italic, points);
    }
    return undefined;
  }

  private shelf(shelf: Shelf): FaceIndex {
    let index = this.shelves.get(shelf);
    if (!index) {
      if (shelf === "bundled") index = new FaceIndex(bundledFaces());
      else {
        const files = this.host.fontFiles?.(shelf) ?? [];
        index = remembered(this.host.memo, files, shelf, () => new FaceIndex(files.flatMap(listFaces)));
      }
      this.shelves.set(shelf, index);
    }
    return index;
  }

  private fileNamed(name: string): FoundFile | undefined {
    for (const extension of FONT_EXTENSION.test(name) ? [""] : EXTENSIONS) {
      const file = this.host.find(name + extension, "font");
      if (file) return file;
    }
    return undefined;
  }

  private open({ file, index, location }: Place): Typeface {
    const key = `${index} ${file.path} ${JSON.stringify(location)}`;
    let typeface = this.opened.get(key);
    if (!typeface) {
      const { host } = this;
      const bytes = file.origin === "bundled" ? host.resource(file.path) : host.read(file);
      if (!bytes) throw new Problem("missing-font", `${file.displayName} is missing from lltex's own files`);
      const source = { fileName: file.displayName, bytes, index, location };
      typeface = remembered(host.memo, bytes, key, () => new Typeface({ ...source, harfBuzz: loadHarfBuzz(host) }));
      this.opened.set(key, typeface);
    }
    return typeface;
  }
}

function listFaces({ file, peek, surveyed }: FontFile): Listed[] {
  const faces = (surveyed?.() as SurveyedFace[] | undefined) ?? surveyFaces(peek);
  return faces.map((face) => ({ ...face, file, opticalSize: 0 }));
}

/** The tags of a font's own axes are in capitals, which no feature's is. */
function wantsVariable({ instance, location = {} }: FontRequest): boolean {
  return instance !== undefined || Object.keys(location).some((tag) => /^(?:wght|wdth|opsz|slnt|[A-Z]{4})$/.test(tag));
}

function hasFileName(face: Listed, name: string): boolean {
  const own = fileName(face).toLowerCase();
  return own === name.toLowerCase() || stem(own) === name.toLowerCase();
}

/** Where in one variable font's design space the request's instance, or else its style, lies. */
function instanceFor(typeface: Typeface, { instance, bold, italic }: FontRequest): Location | undefined {
  const { instances, names, fileName } = typeface;
  if (instance === undefined) {
    if ((!bold && !italic) || instances.length === 0) return undefined;
    const faces = instances.map((each) => instanceOf({ ...names, opticalSize: 0 } as Listed, ...each));
    return nearestStyle(faces, bold, italic || names.italic, 0).location;
  }
  const found = instances.find(([style]) => plainName(style) === plainName(instance));
  if (found) return found[1];
  const known = instances.map(([style]) => style).join(", ");
  throw new Problem("font-option", `the font ${fileName} has no instance ${instance}`, `it has ${known || "none"}`);
}
