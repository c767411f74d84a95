import { readdirSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../failure.ts";
import { cacheFolder, stampOf, statOf } from "../paths.ts";
import { packageRoot } from "../resources.ts";
import { writeFileAtomically } from "../spool.ts";
import { checksum } from "./checksum.ts";

/** An entry is a line of JSON, padded to a multiple of eight bytes, and then the content. */
interface Header {
  readonly version: number;
  readonly key: readonly string[];
  readonly checksum: number;
  /** The files that the content was made from, each with its stamp. */
  readonly inputs: Readonly<Record<string, string>>;
}

const CACHE_VERSION = 1;

/** In megabytes, unless LLTEX_CACHE_SIZE says otherwise. */
const USUAL_SIZE = 1000;
/** An entry's date tells when it was last used, but no more exactly than this. */
const TOUCH_MS = 3_600_000;
/** The cache's own files, as its folder may be anywhere. */
const ENTRY = /^(\w+-[\da-f]+\.cache|code[\\/][\w-]+\.bin)$/;

/** A format is read and checked once in a process, and not for each build of a watch. */
let largeEntry: { readonly path: string; readonly stamp: string; readonly bytes: Buffer } | undefined;
const LARGE_BYTES = 1 << 20;

/** The file that changes with any of lltex's code: the loader has a hash of each bundle. */
export function buildFile(): string {
  return join(packageRoot(), "dist", "load.cjs");
}

/** Tells one build of lltex from another. */
export function buildStamp(): string {
  return stampOf(buildFile());
}

/** The content kept under `key`, unless it is damaged or a file that it was made from has changed. */
export function readCached(key: readonly string[]): Uint8Array | undefined {
  try {
    const path = cachePath(key);
    const stamp = stampOf(path);
    const known = largeEntry?.path === path && largeEntry.stamp === stamp ? largeEntry.bytes : undefined;
    const entry = known ?? readFileSync(path);
    const start = entry.indexOf("\n") + 1;
    const header: Header = JSON.parse(entry.toString("utf8", 0, start));
    const content = entry.subarray(start);
    const fresh =
      header.version === CACHE_VERSION &&
      header.key.join("\0") === key.join("\0") &&
      Object.entries(header.inputs).every(([path, stamp]) => stampOf(path) === stamp);
    if (!fresh || (!known && checksum(content) !== header.checksum)) return undefined;
    if (entry.length > LARGE_BYTES) largeEntry = { path, stamp, bytes: entry };
    touch(path);
    return content;
  } catch {
    return undefined;
  }
}

/** The key's first part starts the file's name. Throws a `Problem` if the cache cannot be written. */
export function writeCached(key: readonly string[], content: Uint8Array, inputs: readonly string[]): void {
  const header: Header = {
    version: CACHE_VERSION,
    key,
    checksum: checksum(content),
    inputs: Object.fromEntries(inputs.map((path) => [path, stampOf(path)])),
  };
  const json = JSON.stringify(header);
  const line = `${json}${" ".repeat(7 - (Buffer.byteLength(json) % 8))}\n`;
  writeFileAtomically(cachePath(key), Buffer.concat([Buffer.from(line), content]));
  boundCache();
}

export function boundCache(): void {
  const megabytes = Number.parseFloat(process.env.LLTEX_CACHE_SIZE ?? "");
  shrinkCache(1e6 * (megabytes >= 0 ? megabytes : USUAL_SIZE));
}

/** Removes the entries that were used longest ago, until at most `bytes` are left. Gives the bytes that it has freed. */
export function shrinkCache(bytes: number): number {
  const entries = ["", "code"]
    .flatMap((folder) => namesIn(join(cacheFolder(), folder)).map((name) => join(folder, name)))
    .filter((name) => ENTRY.test(name))
    .map((name) => ({ path: join(cacheFolder(), name), stats: statOf(join(cacheFolder(), name)) }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
  let [kept, freed] = [0, 0];
  for (const { path, stats } of entries) {
    const size = stats?.size ?? 0;
    if (kept + size <= bytes) kept += size;
    else {
      attempt("write", path, () => rmSync(path, { force: true }));
      freed += size;
    }
  }
  return freed;
}

function namesIn(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? attempt("read", folder, () => readdirSync(folder)) : [];
}

/** Notes that an entry has been used. */
export function touch(path: string): void {
  try {
    if (Date.now() - (statOf(path)?.mtimeMs ?? 0) > TOUCH_MS) utimesSync(path, new Date(), new Date());
  } catch {
    // A cache that can only be read serves all the same.
  }
}

export function cachePath(key: readonly string[]): string {
  return join(cacheFolder(), `${key[0]}-${checksum(Buffer.from(key.join("\0"))).toString(16)}.cache`);
}
