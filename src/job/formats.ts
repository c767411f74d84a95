/** Makes the snapshots of the bundled formats. */
import { Problem } from "../base/diagnostics/diagnostic.ts";
import type { Host } from "../base/host/host.ts";
import { MemoryHost } from "../base/host/memory.ts";
import type { Tex } from "../engine/tex.ts";
import { runJob } from "./job.ts";
import { veilNewNames } from "./new-names.ts";
import { takeSnapshot } from "./snapshot.ts";

const LAYERS: Readonly<Record<string, readonly string[]>> = {
  plain: ["plain", "lowlevel"],
  context: ["context"],
};

const SOURCE_FOLDERS = ["src/formats", "fonts/hyphenation"];

/** `host` supplies only the package's own files. */
export function buildFormat(name: string, host: Pick<Host, "resource">): Uint8Array {
  const resources = (path: string): Uint8Array | undefined => host.resource(path);
  const fallback: Pick<Host, "find" | "read"> = {
    find: (file) => {
      const path = SOURCE_FOLDERS.map((folder) => `${folder}/${file}`).find(resources);
      return path === undefined ? undefined : { path, displayName: path, origin: "bundled" };
    },
    read: ({ path }) => resources(path) as Uint8Array,
  };
  const text = `${LAYERS[name].map((layer) => `\\input ${layer}/format `).join("")}\\dump`;
  const source = { name: `${name}.ini`, bytes: new TextEncoder().encode(text) };
  const options = { source, jobName: name, format: null, sourceDate: 0, strict: true };
  let job: Tex | undefined;
  const { snapshot, diagnostics } = runJob(
    { ...options, onEnd: (ended) => (job = ended) },
    new MemoryHost({ resources, fallback }),
  );
  if (snapshot !== undefined && job !== undefined) {
    veilNewNames(job, new TextDecoder().decode(resources(`src/formats/${name}/released-names.txt`)));
    return takeSnapshot(job);
  }
  const faults = diagnostics.map(({ span, message }) => `\n${span?.file}:${span?.line}:${span?.column}: ${message}`);
  throw new Problem("bad-format", `the format ${name} does not build:${faults.join("")}`);
}
