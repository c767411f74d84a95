// Bundles src/ into dist/*.cjs, each a function expression for dist/load.cjs to evaluate.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { dirname, relative } from "node:path";
import { build, transform } from "esbuild";
import { lazyModules, ownBundle } from "./lazy.js";
import { cutIntoParts } from "./parts.js";
import { leanPdfkit } from "./pdfkit.js";
import { Sharing } from "./sharing.js";

const COMMON = { bundle: true, platform: "node", format: "cjs", target: "node20", write: false, logLevel: "warning" };

const WORKER = `const { parentPort, workerData } = require("node:worker_threads");
require("./load.cjs").load("main").serve(parentPort, workerData);
`;

/** The bundles that are worth their names less than the room that those take. */
const MOSTLY_PACKAGES =
  /^(fontkit|linebreak|png-js|bidi-js)$|-(posix-match|woff2|yaml|csv|svg-draw|pictures|compare|download-thread)$/;

/** A template literal whose tag gives its raw text. */
const RAW_TEMPLATE = /(?<![\w`\\])(?:doc|String\.raw)`((?:[^`\\]|\\.)*)`/gs;

const sources = {
  name: "sources",
  setup(plugin) {
    plugin.onLoad({ filter: /[\\/]src[\\/].*\.ts$/ }, async ({ path }) => {
      const folder = JSON.stringify(`/${relative(".", dirname(path))}`);
      const contents = (await readFile(path, "utf8"))
        // It goes on meaning the source file's folder in the package.
        .replaceAll("import.meta.dirname", `(packageFolder + ${folder})`)
        .replace(RAW_TEMPLATE, asString);
      return { contents, loader: "ts" };
    });
  },
};

/** A plain string costs nothing at start-up, and unlike raw text it can be written in ASCII. */
function asString(template, text) {
  if (!/(?<!\\)(?:\\\\)*\$\{/.test(text)) return JSON.stringify(text);
  if (/[^\0-\x7f]/.test(text)) throw new Error(`a raw template with substitutions must be ASCII: ${template}`);
  return template;
}

/** Gives the code of the bundle "main" and of each that it may ask for, by name. Their sources join `inputs`. */
export async function bundleTree(entry, options, inputs) {
  const pending = new Map();
  const sharing = new Sharing(entry);
  const request = (name, start) => {
    const mayShare = name.startsWith("cli-") && !pending.has("main");
    const plugins = mayShare ? [sharing.plugin] : [];
    if (!pending.has(name)) pending.set(name, bundle(name, { ...options, ...start, plugins }, request, inputs));
  };
  // The main bundle must know what the others take from it.
  for (const file of sharing.entries) ownBundle(file, request);
  for (const body of pending.values()) await body;
  request("main", { stdin: { contents: sharing.mainSource(), resolveDir: process.cwd() } });
  const bodies = new Map();
  for (const [name, code] of pending) {
    const isCut = name === "main" && options.platform === "node";
    for (const [part, body] of isCut ? await cutIntoParts(await code) : [[name, await code]])
      bodies.set(part, await compact(body));
  }
  return bodies;
}

/** Returns the text of each file for dist/, and the paths of all that went into them. */
export async function bundleAll() {
  const inputs = new Set();
  const files = new Map();
  const hashes = {};
  for (const [name, body] of await bundleTree("src/cli/process/bundle.ts", COMMON, inputs)) {
    const url = body.includes("bundleUrl")
      ? `const bundleUrl = require("node:url").pathToFileURL(packageFolder + "/dist/${name}.cjs").href;`
      : "";
    const text = `(function (module, exports, require, importModule, packageFolder) {"use strict";${url}\n${body}})\n`;
    files.set(`${name}.cjs`, text);
    hashes[name] = createHash("sha256").update(text).digest("hex").slice(0, 12);
  }
  const loader = await build({
    ...COMMON,
    entryPoints: ["src/cli/process/load.ts"],
    define: { BUNDLE_HASHES: JSON.stringify(hashes) },
    plugins: [lazyModules("load")],
  });
  files.set("load.cjs", loader.outputFiles[0].text);
  const thread = await build({ ...COMMON, entryPoints: ["src/platform/node/deflate-thread.ts"] });
  files.set("deflate-thread.cjs", thread.outputFiles[0].text);
  files.set("worker.cjs", WORKER);
  return { files, inputs };
}

async function bundle(name, options, request, inputs) {
  const { outputFiles, metafile } = await build({
    ...options,
    metafile: true,
    // Names are kept, for profiles and fault reports, and since checkpoints know classes by them.
    minifyIdentifiers: MOSTLY_PACKAGES.test(name),
    minifySyntax: true,
    legalComments: "none",
    loader: { ".css": "text", ".html": "text" },
    define: { "import.meta.url": "bundleUrl" },
    plugins: [...options.plugins, lazyModules(name, request), sources, leanPdfkit],
  });
  for (const input of Object.keys(metafile.inputs)) inputs.add(input);
  return outputFiles[0].text;
}

async function compact(code) {
  return (
    (await transform(code, { minifyWhitespace: true, lineLimit: 400 })).code
      // A script that comes from a code cache cannot use import() itself.
      .replace(/(?<![.\w$"'`])import\(/g, "importModule(")
      // esbuild leaves regular expressions and comments as they are; in both an escape does as well.
      .replace(/[^\0-\x7f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)
  );
}
