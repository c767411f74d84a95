import { basename, extname, resolve } from "node:path";
import { isRecord } from "../../base/data-path.ts";
import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { decodeSource } from "../../language/syntax/decode.ts";
import type { FileFinder } from "../../platform/node/finder.ts";
import { statOf } from "../../platform/node/paths.ts";
import type { Settings } from "../settings.ts";
import { parseCsv } from "./csv.ts";
import { parseJson, parseJsonLines } from "./json.ts";
import { parseYaml } from "./yaml.ts";

type Values = Record<string, unknown>;
type Warn = (problem: Problem) => void;

/** What `--data` is given: a file, or `NAME=FILE`. */
export function dataFile(argument: string): { readonly file: string; readonly key?: string } {
  const [, key, file] = /^([^=/\\]+)=(.+)$/.exec(argument) ?? [];
  return file && !statOf(argument) ? { file, key } : { file: argument };
}

/** The values of `--data` files, later ones over earlier ones, and of `--define` over those. */
export function loadData(settings: Settings, finder: FileFinder, warn: Warn): object | undefined {
  const { data = [], define = [] } = settings;
  if (data.length + define.length === 0) return undefined;
  const values: Values = Object.create(null);
  for (const { file, key } of data.map(dataFile)) {
    const value = readData(file, settings, finder, warn);
    // A list goes by the name of its file.
    const name = key ?? (Array.isArray(value) ? basename(file, extname(file)).normalize("NFC") : undefined);
    Object.assign(values, name === undefined ? value : { [name]: value });
  }
  return withDefinitions(values, settings);
}

/** It shares with `values` all that no definition changes. */
export function withDefinitions(values: object, { define = [] }: Settings): object {
  return define.reduce((result, definition) => {
    const at = definition.indexOf("=");
    return assigned(result as Values, definition.slice(0, at).split("."), definition.slice(at + 1));
  }, values);
}

/** An object or a list. The extension tells the format, and is JSON's unless it is another's. */
export function readData(name: string, { encoding }: Settings, finder: FileFinder, warn: Warn): object {
  if (/\.(xlsx?|xlsm|ods|numbers)$/i.test(name))
    throw new Problem("bad-data", `${name} is a workbook`, "save the sheet as CSV");
  const bytes = finder.read({ path: resolve(name), displayName: name, origin: "document" });
  const { text, warning } = decodeSource(bytes, { name, encoding });
  if (/\.(csv|tsv|tab)$/i.test(name) || (/\.txt$/i.test(name) && !/^\s*[[{]/.test(text))) {
    // Excel's usual CSV is in the system's code page.
    if (warning) warn(new Problem("encoding", warning.message, ...warning.hints));
    return parseCsv(text, name, warn);
  }
  if (warning) throw new Problem("bad-data", `${name} is not valid UTF-8`, ...warning.hints);
  if (/\.(jsonl|ndjson)$/i.test(name)) return parseJsonLines(text, name);
  const value = /\.ya?ml$/i.test(name) ? parseYaml(text, name) : parseJson(text, name);
  if (isRecord(value)) return value;
  throw new Problem(
    "bad-data",
    `${name} holds neither an object nor a list`,
    'give the value a name, as in {"total": 12}',
  );
}

function assigned(holder: Values, [name, ...rest]: readonly string[], value: string): object {
  const key = Array.isArray(holder) ? String(Number(name) - 1) : name;
  const old = Object.hasOwn(holder, key) ? holder[key] : undefined;
  const part = rest.length === 0 ? value : assigned((isRecord(old) ? old : {}) as Values, rest, value);
  const copy = Array.isArray(holder) ? [...holder] : { ...holder };
  // Plain assignment to a key such as __proto__ would not make a property.
  return Object.defineProperty(copy, key, { value: part, enumerable: true, writable: true, configurable: true });
}
