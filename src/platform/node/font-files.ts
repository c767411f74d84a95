/** Lists the OpenType and TrueType files on disk. */
import { closeSync, openSync, readdirSync, readSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { FONT_EXTENSION } from "../../base/host/host.ts";
import { isInside, realPath, statOf } from "./paths.ts";

/** Where the operating system keeps fonts. `OSFONTDIR` takes their place, as in TeX Live. */
export function systemFontFolders(): string[] {
  const { OSFONTDIR, WINDIR = "C:\\Windows", LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (OSFONTDIR !== undefined) return OSFONTDIR.split(delimiter).filter(Boolean);
  const home = homedir();
  if (process.platform === "darwin") return [join(home, "Library/Fonts"), "/Library/Fonts", "/System/Library/Fonts"];
  if (process.platform === "win32") {
    return [join(LOCALAPPDATA ?? home, "Microsoft", "Windows", "Fonts"), join(WINDIR, "Fonts")];
  }
  const data = XDG_DATA_HOME || join(home, ".local/share");
  return [join(data, "fonts"), join(home, ".fonts"), "/usr/local/share/fonts", "/usr/share/fonts"];
}

/** Whether a full path names a font that a document could also have by its family's name. It need not exist. */
export function isSystemFont(name: string): boolean {
  if (!isAbsolute(name) || !FONT_EXTENSION.test(name)) return false;
  // Classes for Chinese look for a font of macOS to learn whether they run on it.
  const foreign = process.platform === "darwin" ? [] : ["/System/Library/Fonts"];
  return [...systemFontFolders(), ...foreign].some((folder) => isInside(resolve(folder), resolve(name)));
}

/** In the order of their names, so that the same font wins on every run. */
export function fontPaths(folder: string, recursive: boolean, seen = new Set<string>()): string[] {
  const real = realPath(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    if (FONT_EXTENSION.test(name)) return statOf(path)?.isFile() ? [path] : [];
    return recursive && statOf(path)?.isDirectory() ? fontPaths(path, true, seen) : [];
  });
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith("."))
      .sort();
  } catch {
    return [];
  }
}

/** Part of a file; nothing if it cannot be read. */
export function peekAt(path: string, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  try {
    const descriptor = openSync(path, "r");
    try {
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return bytes.subarray(0, 0);
  }
}
