/** The fonts of Windows and macOS that documents ask for most, and the free families that stand in for them. */
import { plainName } from "./matching.ts";

const LOOK_ALIKES: readonly (readonly [RegExp, string])[] = [
  [/^times/, "Liberation Serif, Tinos, TeX Gyre Termes"],
  [/^(?:arial|helvetica)/, "Liberation Sans, Arimo, TeX Gyre Heros"],
  [/^courier/, "Liberation Mono, Cousine, TeX Gyre Cursor"],
  [/^calibri/, "Carlito"],
  [/^cambria(?!math)/, "Caladea"],
  [/^cambriamath/, "STIX Two Math, XITS Math, Latin Modern Math"],
  [/^georgia/, "Gelasio, DejaVu Serif"],
  [/^(?:palatino|bookantiqua)/, "TeX Gyre Pagella"],
  [/^(?:verdana|tahoma|segoeui)/, "Open Sans, DejaVu Sans"],
  [/^(?:menlo|monaco|consolas)/, "DejaVu Sans Mono"],
  [/^(?:n?simsun|songti|stsong|宋体)/, "Noto Serif CJK SC, FandolSong"],
  [/^(?:simhei|heiti|stheiti|pingfang|microsoftyahei|黑体)/, "Noto Sans CJK SC, FandolHei"],
  [/^(?:kaiti|stkaiti|楷体)/, "FandolKai"],
  [/^(?:msp?mincho|yumincho|hiraginomincho)/, "Noto Serif CJK JP, Harano Aji Mincho, IPAexMincho"],
  [/^(?:msp?gothic|yugothic|meiryo|hiragino)/, "Noto Sans CJK JP, Harano Aji Gothic, IPAexGothic"],
];

export function lookAlikes(name: string): string[] {
  return LOOK_ALIKES.find(([pattern]) => pattern.test(plainName(name)))?.[1].split(", ") ?? [];
}
