// Checks that imports in src/ point one way, and that only the outer layers touch the operating system.
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";

/** What each folder may import, besides itself and whatever those may import. */
const LAYERS = {
  units: [],
  diagnostics: ["units"],
  host: ["diagnostics"],
  fonts: ["host"],
  nodes: ["fonts"],
  typeset: ["nodes"],
  backend: ["nodes"],
  syntax: ["diagnostics"],
  state: ["syntax", "nodes"],
  expand: ["state"],
  "formats/metapost": ["nodes"],
  builders: ["expand", "typeset", "backend", "formats/metapost"],
  trace: ["builders"],
  primitives: ["trace"],
  formats: ["primitives"],
  engine: ["formats"],
  golden: ["fonts"],
  library: ["engine", "golden"],
  "index.ts": ["library"],
  cli: ["index.ts"],
};

/** The files that may use Node's modules and `process`. Besides them, only the library may import the Node host. */
const SYSTEM = /^(cli|host\/node)\//;
/** These compute and do no input or output. */
const PURE_BUILTINS = ["node:zlib", "node:crypto", "node:buffer", "node:path"];

const reaches = (from, to) => from === to || LAYERS[from].some((lower) => reaches(lower, to));
const layerOf = (file) => [2, 1].map((depth) => file.split("/", depth).join("/")).find((name) => name in LAYERS);

function faultsOf(file, source) {
  if (!(layerOf(file) in LAYERS)) return ["is in no layer that scripts/check-imports.js knows"];
  const code = source.replace(/^\s*(\/\/|\/?\*).*$/gm, "");
  const faults = [];
  for (const [, target] of code.matchAll(/(?:^(?:import|export|\}) (?:.* )?from |^import |\bimport\()"([^"]+)"/gm)) {
    const path = posix.join(posix.dirname(file), target);
    if (!target.startsWith(".")) {
      if (isBuiltin(target) && !PURE_BUILTINS.includes(target) && !SYSTEM.test(file)) faults.push(`imports ${target}`);
    } else if (path.startsWith("../")) {
      if (!path.endsWith(".json")) faults.push(`imports ${target}, outside src`);
    } else if (!reaches(layerOf(file), layerOf(path))) faults.push(`imports ${path}, against the order of layers`);
    else if (SYSTEM.test(path) && !SYSTEM.test(file) && layerOf(file) !== "library")
      faults.push(`imports ${path}, which needs Node`);
  }
  if (!SYSTEM.test(file) && /(?<![\w.])process\.[a-z]/.test(code)) faults.push("uses process");
  return faults;
}

const root = join(import.meta.dirname, "..", "src");
for (const entry of readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  const file = entry.replaceAll("\\", "/");
  for (const fault of faultsOf(file, readFileSync(join(root, file), "utf8"))) {
    console.error(`src/${file} ${fault}`);
    process.exitCode = 1;
  }
}
