// esbuild plugins that keep rarely used code out of start-up.
import { readFileSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";

/**
 * Modules that load when one of their functions is first called, though the source imports them as usual: the
 * engine is synchronous and cannot await them. They can be called and constructed, and no more: no constants,
 * no `instanceof`, no `extends`.
 */
const LAZY_PACKAGES = /^(fontkit|linebreak|png-js|chalk|commander|bidi-js)$/;
const LAZY_BUILTINS = /^(node:)?(child_process|crypto|module|os|tty|worker_threads)$/;
/** Of our own files, these get a bundle each, with its own copy of whatever they import. */
export const LAZY_SOURCES =
  /\/(metapost\/metapost|syntax\/posix-match|bibtex\/bibtex|makeindex\/makeindex|biber\/biber|advice\/advise|errors\/review|portable-zlib|woff2|ciphers|csv|yaml|svg\/draw|new-names|token-table)\.ts$/;

/** The bundles whose start-up counts enough to put off even Node's own modules. */
const START_UP = ["load", "main", "commander"];

/** The plugin for one bundle. `request(name, entry)` asks for another, dist/NAME.cjs. */
export function lazyModules(bundle, request) {
  return {
    name: "lazy-modules",
    setup(build) {
      build.onResolve({ filter: /^lltex:/ }, ({ path }) => ({ path, external: true }));
      // fontkit's Unicode data would be read from a file beside the bundle, but for browsers it has it in a module.
      build.onResolve({ filter: /^#binary-trie$/ }, ({ resolveDir }) => ({
        path: resolve(resolveDir, "binaryTrie.browser.js"),
      }));
      build.onResolve({ filter: /./ }, ({ path, kind, namespace, importer }) => {
        if (namespace.startsWith("lazy")) return { path, external: true };
        if (kind === "dynamic-import") return dynamicImport(path, importer, request);
        // There must be one Problem class, for instanceof to work across bundles.
        if (bundle !== "main" && path.endsWith("/diagnostic.ts")) return { path: "problem", namespace: "shared" };
        if (bundle === "main" && LAZY_SOURCES.test(path))
          return { path: resolve(dirname(importer), path), namespace: "lazy-source" };
        const lazy = LAZY_PACKAGES.test(path) ? path !== bundle : LAZY_BUILTINS.test(path) && START_UP.includes(bundle);
        return lazy ? { path, namespace: "lazy" } : undefined;
      });
      build.onLoad({ filter: /./, namespace: "shared" }, () => ({
        contents: 'export const { Problem, problemOf } = require("lltex:main");',
      }));
      build.onLoad({ filter: /./, namespace: "lazy-source" }, ({ path }) => {
        const functions = readFileSync(path, "utf8").match(/(?<=^export function )\w+/gm);
        return { contents: standIn(ownBundle(path, request), functions) };
      });
      build.onLoad({ filter: /./, namespace: "lazy" }, async ({ path }) => {
        const isPackage = LAZY_PACKAGES.test(path);
        const exported = await import(path);
        if (isPackage) {
          const contents = `export * from "${path}";${"default" in exported ? `export { default } from "${path}";` : ""}`;
          request(path, { stdin: { contents, resolveDir: process.cwd() } });
        }
        const functions = Object.keys(exported).filter((name) => typeof exported[name] === "function");
        return { contents: standIn(isPackage ? `lltex:${path}` : path, functions) };
      });
    },
  };
}

/** One of our files becomes a bundle of its own. A package is left to Node, and so must be a dependency. */
function dynamicImport(path, importer, request) {
  if (!path.startsWith(".")) return { path, external: true };
  return { path: ownBundle(resolve(dirname(importer), path), request), external: true };
}

export function ownBundle(file, request) {
  const name = relative("src", dirname(file)).replaceAll(/[\\/]/g, "-") + "-" + basename(file, ".ts");
  request(name, { entryPoints: [file] });
  return `lltex:${name}`;
}

/** A module whose functions pass their calls on to those of `id`. */
function standIn(id, functions) {
  const definitions = functions.map(
    (name) => `export ${name === "default" ? "default function" : `function ${name}`}(...args) {
      const target = real().${name};
      return new.target ? new target(...args) : target(...args);
    }`,
  );
  return `let module_;\nconst real = () => (module_ ??= require("${id}"));\n${definitions.join("\n")}`;
}
