// dist/load.cjs: evaluates the other bundles, with V8's code cache where there is one for this Node.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { checksum } from "../../platform/node/cache/checksum.ts";
import { cacheFolder } from "../../platform/node/paths.ts";

export { tune } from "./tuning.ts";

/** A hash of each bundle, set by the build. V8 itself only checks that a cache is for a source of that length. */
declare const BUNDLE_HASHES: Readonly<Record<string, string>>;

interface Loaded {
  readonly script: Script;
  readonly module: { exports: unknown };
  readonly cached: boolean;
}

/** A checksum, padded so that V8 finds its data aligned. */
const HEADER_BYTES = 8;

const loaded = new Map<string, Loaded>();

/** The exports of dist/NAME.cjs. */
export function load(name: string): unknown {
  let bundle = loaded.get(name);
  if (!bundle) {
    const filename = join(__dirname, `${name}.cjs`);
    const cachedData = readCache(cacheFile(cacheFolder(), name)) ?? readCache(cacheFile(__dirname, name));
    // Bundles are ASCII, and Latin-1 is the quickest to decode.
    const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
    bundle = { script, module: { exports: {} }, cached: script.cachedDataRejected === false };
    loaded.set(name, bundle);
    const importModule = async (id: string): Promise<unknown> =>
      id.startsWith("lltex:") ? load(id.slice(6)) : import(id);
    const requireModule = (id: string): unknown => (id.startsWith("lltex:") ? load(id.slice(6)) : require(id));
    script.runInThisContext()(bundle.module, bundle.module.exports, requireModule, importModule, dirname(__dirname));
  }
  return bundle.module.exports;
}

/** The caches that are lacking, damaged or refused, by path, with all that has been compiled so far. */
export function newCodeCaches(folder = cacheFolder()): [string, Uint8Array][] {
  const lacking = [...loaded].filter(([, { cached }]) => !cached);
  return lacking.map(([name, { script }]) => {
    const file = Buffer.concat([Buffer.alloc(HEADER_BYTES), script.createCachedData()]);
    file.writeUInt32LE(checksum(file.subarray(HEADER_BYTES)));
    return [cacheFile(folder, name), file];
  });
}

/** V8's tag stands for its version and its flags, which differ between the command and the library. */
function cacheFile(folder: string, name: string): string {
  return join(folder, "code", `${name}-${BUNDLE_HASHES[name]}-${cachedDataVersionTag()}-${process.arch}.bin`);
}

/** V8 does not check what it is given, and dies of a damaged cache. */
function readCache(path: string): Buffer | undefined {
  // Most are missing, and an exception takes longer than asking.
  if (!existsSync(path)) return undefined;
  try {
    const file = readFileSync(path);
    const data = file.subarray(HEADER_BYTES);
    return file.readUInt32LE() === checksum(data) ? data : undefined;
  } catch {
    return undefined;
  }
}
