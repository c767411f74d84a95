/** Chooses the face that a name and a style mean. */
import { FONT_EXTENSION } from "../../../base/host/host.ts";
import type { Listed } from "./catalogue.ts";
import type { FontRequest } from "./request.ts";

export type Wanted = Pick<FontRequest, "name" | "bold" | "italic">;

export function fileName({ file }: Listed): string {
  return file.path.slice(Math.max(file.path.lastIndexOf("/"), file.path.lastIndexOf("\\")) + 1);
}

export function stem(name: string): string {
  return name.replace(FONT_EXTENSION, "");
}

/** Names are compared without their case, spaces and hyphens. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[ _-]/g, "");
}

/** Finds faces by their names. A system has thousands, and fontspec asks for each family many times. */
export class FaceIndex {
  private readonly byFamily = new Map<string, Listed[]>();
  private readonly byName = new Map<string, Listed[]>();

  /** Only the names with these first letters are in the maps: a job asks for few, and indexing all takes long. */
  private readonly initials = new Set<string>();

  constructor(readonly faces: readonly Listed[]) {}

  family(name: string): readonly Listed[] {
    return this.byFamily.get(this.indexedKey(name)) ?? [];
  }

  named(name: string): readonly Listed[] {
    return this.byName.get(this.indexedKey(name)) ?? [];
  }

  /** The faces that have the same widest family as `face`. */
  relatives(face: Listed): Listed[] {
    return this.family(face.families[0] ?? "").filter(({ families }) => families[0] === face.families[0]);
  }

  private indexedKey(name: string): string {
    const initial = initialOf(name);
    if (!this.initials.has(initial)) this.index(initial);
    return plainName(name);
  }

  private index(initial: string): void {
    this.initials.add(initial);
    const add = (map: Map<string, Listed[]>, name: string, face: Listed): void => {
      if (initialOf(name) !== initial) return;
      const key = plainName(name);
      const known = map.get(key);
      if (!known) map.set(key, [face]);
      else if (known.at(-1) !== face) known.push(face);
    };
    for (const face of this.faces) {
      for (const name of face.families.concat(face.translations ?? [])) add(this.byFamily, name, face);
      for (const name of face.names) add(this.byName, name, face);
      add(this.byName, `${face.families[0]} ${face.style}`, face);
    }
    for (const face of this.faces) if (!face.location) add(this.byName, stem(fileName(face)), face);
  }
}

/** The first character of the plain name. */
function initialOf(name: string): string {
  const code = name.charCodeAt(0) | 32;
  return code >= 97 && code <= 122 ? String.fromCharCode(code) : plainName(name).charAt(0);
}

function nearest(faces: readonly Listed[], distance: (face: Listed) => number): Listed {
  return faces.reduce((best, face) => (distance(face) < distance(best) ? face : best));
}

/** Slope counts most, then width, weight and size. */
export function nearestStyle(faces: readonly Listed[], bold: boolean, italic: boolean, points: number): Listed {
  return nearest(
    faces,
    (face) =>
      (face.italic === italic ? 0 : 1e4) +
      1e3 * Math.abs(face.width - 5) +
      Math.abs(face.weight - (bold ? 700 : 400)) +
      (face.opticalSize === 0 ? 0 : Math.abs(face.opticalSize - points) / 1e3),
  );
}

export function bestMatch(index: FaceIndex, { name, bold, italic }: Wanted, points: number): Listed | undefined {
  const family = index.family(name);
  if (family.length > 0) return nearestStyle(family, bold, italic, points);
  const faces = index.named(name);
  if (faces.length === 0) return undefined;
  const [named] = faces;
  if (!bold && !italic) return nearestStyle(faces, false, false, points);
  return nearestStyle([...index.relatives(named), named], bold || named.weight >= 600, italic || named.italic, points);
}

/** XeTeX takes a face's own name before a family's, and finds other styles by how they differ from that face. */
export function xetexMatch(index: FaceIndex, wanted: Wanted, points: number): Listed | undefined {
  const { name } = wanted;
  const faces = index.named(name);
  const family = index.family(name);
  const widest = family.filter(({ families }) => plainName(families[0]) === plainName(name));
  // A variable font's italic file may have the bare name of its family for its own.
  const hasUpright = widest.some(({ italic }) => !italic);
  let face: Listed | undefined = faces.find(({ names, italic }) => names.includes(name) && !(italic && hasUpright));
  face ??= widest.length > 0 ? regularOf(widest) : (faces[0] ?? (family.length > 0 ? regularOf(family) : undefined));
  if (!face) return undefined;
  // Of the faces that share a style's name it knows the first, and it goes through them in the order of those names.
  const styles = [...new Map([...index.relatives(face), face].map((each) => [each.style, each])).values()];
  styles.sort((a, b) => (a.style < b.style ? -1 : 1));
  if (wanted.italic) face = otherSlope(styles, face);
  if (wanted.bold) face = bolder(styles, face);
  return opticalSize(styles, face, points);
}

function regularOf(family: readonly Listed[]): Listed {
  const flagged = family.filter(({ isRegular }) => isRegular);
  if (flagged.length === 1) return flagged[0];
  for (const style of ["Regular", "Plain", "Normal", "Roman"]) {
    const face = family.find((each) => each.style === style);
    if (face) return face;
  }
  return nearestStyle(family, false, false, 10);
}

function slantOf({ angle = 0 }: Listed): number {
  return Math.trunc(1000 * Math.tan((-angle * Math.PI) / 180));
}

function like(styles: readonly Listed[], face: Listed, weight: number, slant: number): Listed {
  const distance = (other: Listed): number =>
    2 * Math.abs(Math.abs(slantOf(other)) - Math.abs(slant)) +
    Math.abs(other.weight - weight) +
    50 * Math.abs(other.width - face.width);
  return nearest(styles, distance);
}

/** The italic of an italic face is upright. */
function otherSlope(styles: readonly Listed[], face: Listed): Listed {
  const slants = styles.map(slantOf);
  const [least, most] = [Math.min(...slants), Math.max(...slants)];
  let found = slantOf(face) < most ? like(styles, face, face.weight, most) : face;
  if (found === face && slantOf(face) > least) found = like(styles, face, face.weight, least);
  const opposites = styles.filter(({ italic }) => italic !== face.italic);
  const hasOneWeight = styles.every(({ weight }) => weight === face.weight);
  if (opposites.length === 0 || (found !== face && !(hasOneWeight && found.isBold !== face.isBold))) return found;
  const alike = opposites.filter(({ isBold }) => isBold === face.isBold);
  return like(hasOneWeight && alike.length > 0 ? alike : opposites, face, face.weight, slantOf(face));
}

/** Bolder by half the family's range of weights. A variable font, whose range is as wide as can be, has its own Bold. */
function bolder(styles: readonly Listed[], face: Listed): Listed {
  const weights = styles.map(({ weight }) => weight);
  const [least, most] = [Math.min(...weights), Math.max(...weights)];
  const isVariable = styles.some(({ location }) => location);
  const weight = face.weight + (isVariable ? 300 : ((most - least) >> 1) + 1);
  const found = face.weight < most ? like(styles, face, weight, slantOf(face)) : face;
  if (found !== face || face.isBold) return found;
  return styles.find(({ isBold, italic }) => isBold && italic === face.italic) ?? face;
}

function opticalSize(styles: readonly Listed[], face: Listed, points: number): Listed {
  const size = (points * 72) / 72.27;
  const group = styles.filter(({ sizes }) => sizes && sizes.group === face.sizes?.group);
  const mismatch = ({ sizes }: Listed): number => (sizes ? Math.max(sizes.least - size, size - sizes.most, 0) : 0);
  return nearest([face, ...group], mismatch);
}
