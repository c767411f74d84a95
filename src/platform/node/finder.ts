import { readFileSync } from "node:fs";
import { basename, extname, isAbsolute, resolve } from "node:path";
import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { type FileKind, FONT_EXTENSION, type FontFile, type FontScope, type FoundFile } from "../../base/host/host.ts";
import { type SearchRule, searchRule } from "../search-rules.ts";
import { type CataloguedFont, cataloguedFonts } from "./cache/font-catalogue.ts";
import { attempt } from "./failure.ts";
import { fontPaths, isSystemFont, peekAt, systemFontFolders } from "./font-files.ts";
import { displayPath, gitWorkTree, isInside, realPath, statOf } from "./paths.ts";
import { aroundDefault, type Environment, expandPath, settingOf } from "./search/expansion.ts";
import { fontsCalled } from "./search/font-aliases.ts";
import { Installation } from "./search/installation.ts";
import { filesBelow } from "./search/neighbours.ts";
import { Folder, type Place, WalkedFolders } from "./search/places.ts";
import { projectPaths } from "./search/project-paths.ts";
import type { TexTrees } from "./texmf.ts";

export interface FinderOptions {
  /** Relative paths start here, and messages name files from here. */
  readonly cwd: string;
  /** The document's folders, searched in order. The git work tree of the last one may be read too. */
  readonly folders: readonly string[];
  /** Further folders that may be read, but are not searched. */
  readonly roots?: readonly string[] | undefined;
  /** Where `TEXINPUTS` and its kin are set. The entry `.` stands for the document's folders. */
  readonly environment?: Environment | undefined;
  readonly fontFolders?: readonly string[] | undefined;
  /** False hides the fonts that the operating system has. */
  readonly systemFonts?: boolean;
  readonly trees?: TexTrees | undefined;
}

/** Documents read this to get an empty file. */
const NULL_DEVICE = "/dev/null";

/** A file that has just changed can change again without its times showing it, as some disks count them coarsely. */
const SETTLING_MS = 2500;

/** Finds and reads files on disk, and only in the folders that a job is allowed. */
export class FileFinder {
  /** The paths of the files read, in order. */
  readonly filesRead = new Set<string>();
  /** Where a file was looked for in vain: one that appears there changes the job. */
  readonly filesMissed = new Set<string>();
  private readonly folders: readonly string[];
  private readonly own: readonly Place[];
  private readonly fontPlaces: readonly Place[];
  /** The search paths, by the first folder of their rule. */
  private readonly paths = new Map<string, readonly Place[]>();
  /** The real paths of the folders that may be read, by the names that they were given. */
  private readonly allowed = new Map<string, string>();
  /** By variable, once a LaTeX job has searched. */
  private projectPaths: ReadonlyMap<string, readonly string[]> | undefined;

  constructor(private readonly options: FinderOptions) {
    const { cwd, fontFolders = [] } = options;
    this.folders = [...new Set(options.folders.map((folder) => resolve(cwd, folder)))];
    this.own = this.folders.map((folder) => new Folder(folder));
    this.fontPlaces = fontFolders.map((folder) => new WalkedFolders(resolve(cwd, folder)));
  }

  get trees(): TexTrees | undefined {
    return this.options.trees;
  }

  find(name: string, kind: FileKind): FoundFile | undefined {
    if (name === "" || name.includes("\0")) return undefined;
    if (name === NULL_DEVICE) return { path: name, displayName: name, origin: "tree" };
    // TeX tries this first, and a refusal would end its search.
    if (name === `${NULL_DEVICE}.tex`) return undefined;
    if (this.options.systemFonts !== false && isSystemFont(name.replace(/\.tex$/, ""))) {
      const isThere = FONT_EXTENSION.test(name) && statOf(resolve(name))?.isFile();
      return isThere ? { path: resolve(name), displayName: name, origin: "tree" } : undefined;
    }
    const path = this.pathFor(name, kind);
    // Sources are composed as they are read, while macOS writes file names decomposed.
    const decomposed = name.normalize("NFD");
    const file =
      this.search(name, path) ??
      (decomposed === name ? undefined : this.search(decomposed, path)) ??
      (kind === "font" && name.endsWith(".tfm") ? this.aliased(name, path) : undefined);
    if (file?.origin === "tree") this.trees?.found.set(file.path, kind);
    if (file || this.folders.length === 0) return file;
    // The answer must not depend on whether a forbidden file exists.
    if (this.folders.every((folder) => !this.mayRead(realPath(resolve(folder, name)), path))) throw refusal(name);
    return undefined;
  }

  read(file: FoundFile): Uint8Array {
    if (file.path === NULL_DEVICE) return new Uint8Array(0);
    this.filesRead.add(file.path);
    // A font that was chosen by its name has never been searched for.
    if (FONT_EXTENSION.test(file.path) && this.trees?.roots.some((root) => isInside(root, file.path)))
      this.trees.found.set(file.path, "font");
    return attempt("read", file.displayName, () => readFileSync(file.path));
  }

  stamp({ path }: FoundFile): string | undefined {
    const stats = path === NULL_DEVICE ? undefined : statOf(path);
    if (!stats) return undefined;
    this.filesRead.add(path);
    if (Date.now() - stats.ctimeMs < SETTLING_MS) return undefined;
    return `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}:${stats.ino}`;
  }

  namesLike(name: string): string[] {
    return [...this.folders.flatMap(filesBelow), ...(this.trees?.namesWith(extname(name)) ?? [])];
  }

  fontFiles(scope: FontScope): FontFile[] {
    const own = (): string[] =>
      [
        ...this.folders.flatMap((folder) => fontPaths(folder, false)),
        ...this.fontPlaces.flatMap(({ root }) => fontPaths(root, true)),
      ].filter((path) => this.mayRead(realPath(path), []));
    const installed = scope === "system" && this.options.systemFonts !== false ? systemFontFolders() : [];
    const fonts: CataloguedFont[] = [
      ...Array.from(new Set(scope === "document" ? own() : []), (path) => ({ path })),
      ...(this.trees?.fonts(scope) ?? []),
      ...installed.flatMap(cataloguedFonts),
    ];
    return fonts.map(({ path, surveyed }) => ({
      file:
        scope === "document"
          ? { path, displayName: displayPath(this.options.cwd, path), origin: "document" }
          : { path, displayName: path, origin: "tree" },
      peek: (offset, length) => peekAt(path, offset, length),
      surveyed,
    }));
  }

  private search(name: string, path: readonly Place[]): FoundFile | undefined {
    const places = isAbsolute(name) || /^\.\.?[\\/]/.test(name) ? this.own : path;
    let refused = false;
    for (let rank = 0; rank < 2 * places.length; rank++) {
      const place = places[rank >> 1];
      const isExact = rank % 2 === 0;
      for (const found of isExact ? place.exact(name) : place.folded(name)) {
        if (!statOf(found)?.isFile()) {
          if (!place.isInTree) this.filesMissed.add(found);
        } else if (place.isInTree) {
          if (refused) throw refusal(name);
          // A tree's own links may lead anywhere: whoever installed it made them.
          return { path: found, displayName: found, origin: "tree", rank };
        } else if (this.mayRead(realPath(found), path)) {
          return { path: found, displayName: displayPath(this.options.cwd, found), origin: "document", rank };
        } else refused ||= isExact;
      }
    }
    if (refused) throw refusal(name);
    return undefined;
  }

  private aliased(name: string, path: readonly Place[]): FoundFile | undefined {
    const map = this.find("texfonts.map", "font");
    if (!map) return undefined;
    const fonts = fontsCalled(name.slice(0, -".tfm".length), new TextDecoder().decode(this.read(map)));
    return fonts.map((font) => this.search(`${font}.tfm`, path)).find(Boolean);
  }

  private pathFor(name: string, kind: FileKind): readonly Place[] {
    const rule = searchRule(name, kind, this.options.trees?.order ?? "plain");
    const key = `${kind} ${rule.folders[0]}`;
    const path = this.paths.get(key) ?? this.newPath(rule, kind === "font");
    this.paths.set(key, path);
    return path;
  }

  private newPath({ program, variables: names, folders }: SearchRule, isFont: boolean): Place[] {
    const { environment = {}, trees } = this.options;
    const variables = Installation.variables({ progname: program, ...environment });
    const setting = names.map((name) => settingOf(environment, name, program)).find(Boolean) ?? "";
    const [before, after] = aroundDefault(setting, variables);
    if (trees?.order.endsWith("latex")) {
      this.projectPaths ??= projectPaths(this.folders, {
        mayRead: (path) => this.mayRead(path, []),
        read: (path) => this.read({ path, displayName: displayPath(this.options.cwd, path), origin: "document" }),
      });
    }
    before.unshift(...names.flatMap((name) => this.projectPaths?.get(name) ?? []));
    // kpathsea would give up here, but a font that lies with the macros is better than none.
    if (isFont) after.push(...expandPath(settingOf(environment, "TEXINPUTS", program) ?? "", variables));
    const places = (entries: string[]): Place[] => entries.flatMap((entry) => this.placesOf(entry));
    const usual = [...this.own, ...(isFont ? this.fontPlaces : []), ...(trees?.places(folders) ?? [])];
    return [...new Set([...places(before), ...usual, ...places(after)])];
  }

  private placesOf(entry: string): readonly Place[] {
    if (entry === "." || entry === "./") return this.own;
    const [, start, rest] = /^(\/*.*?)(\/\/.*)?$/s.exec(entry) as RegExpExecArray;
    const folder = resolve(this.options.cwd, start);
    if (rest === undefined) return [new Folder(folder)];
    const pattern = rest.replace(/(?<!\/)$/, "/");
    return [this.options.trees?.below(folder, pattern) ?? new WalkedFolders(folder, false, pattern)];
  }

  private mayRead(path: string, searchPath: readonly Place[]): boolean {
    const { cwd, roots = [], trees } = this.options;
    const holds = (folder: string): boolean => {
      if (!this.allowed.has(folder)) this.allowed.set(folder, realPath(resolve(cwd, folder)));
      return isInside(this.allowed.get(folder) as string, path);
    };
    if (this.folders.some(holds) || roots.some(holds) || trees?.roots.some(holds)) return true;
    if ([...this.fontPlaces, ...searchPath].some((place) => !place.isInTree && holds(place.root))) return true;
    const last = this.folders.at(-1);
    const workTree = last && gitWorkTree(realPath(last));
    return workTree !== undefined && isInside(workTree, path);
  }
}

function refusal(name: string): Problem {
  return new Problem(
    "read-refused",
    `cannot read ${name}: it is outside the folders that this job may read`,
    `if you trust the document, pass --root DIR with the folder that holds ${basename(name)}`,
  );
}
