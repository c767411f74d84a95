/** The functions of src/base/portable-zlib.ts, by Node's faster library. */
import { constants, deflateSync, inflateSync } from "node:zlib";
import { deflate as portableDeflate } from "../../base/portable-zlib.ts";

/** Bun and Deno have other libraries behind the same functions, which write other bytes. */
const IS_NODE = !process.versions.bun && !process.versions.deno;

export function deflate(data: Uint8Array, level = 6): Uint8Array {
  if (!IS_NODE) return portableDeflate(data, level);
  // Setting up the default's larger tables takes longer than compressing a page.
  const result = deflateSync(data, { level, memLevel: 7, chunkSize: 64 + (data.length >> 1) });
  // A short result is a view of a much larger buffer, which it would keep alive.
  return result.length < result.buffer.byteLength / 2 ? new Uint8Array(result) : result;
}

export function inflate(data: Uint8Array, limit: number): Uint8Array {
  return inflateSync(data, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: Math.max(limit, 1) });
}
