import { Problem } from "../base/diagnostics/diagnostic.ts";
import type { Host } from "../base/host/host.ts";
import { usesLatex } from "../formats/latex/detect.ts";
import { decodeSource } from "../language/syntax/decode.ts";
import type { JobOptions } from "./options.ts";

/** How much of a file that the main one inputs is searched for the class. */
const PREAMBLE_BYTES = 1 << 16;

/** Whether a source uses, and does not merely mention or define, one of the commands that mark a ConTeXt document. */
function isContext(text: string): boolean {
  for (const { index } of text.matchAll(
    /\\(?:start(?:text|document|component|product|MPpage|TEXpage)|environment)(?![a-zA-Z])/g,
  )) {
    const before = text.slice(Math.max(text.lastIndexOf("\n", index), text.lastIndexOf("\r", index)) + 1, index);
    if (/\\(?:[egx]?def|let|new[a-z]+)\s*$/.test(before)) return false;
    if (!/(?<!\\)%|\\string\s*$/.test(before)) return true;
  }
  return false;
}

/** Whether the main file is LaTeX's, by itself or through the files that it starts with. */
export function isLatexSource(
  { source, encoding }: Pick<JobOptions, "source" | "encoding">,
  files: Pick<Host, "find" | "read">,
): boolean {
  const textOf = (read: () => Uint8Array | undefined): string => {
    try {
      const bytes = read();
      return bytes ? decodeSource(bytes, { name: source.name, encoding }).text : "";
    } catch (error) {
      // The job itself will tell what is wrong with the file.
      if (error instanceof Problem) return "";
      throw error;
    }
  };
  const text = textOf(() => source.bytes);
  const input = (name: string): string =>
    textOf(() => {
      const file = files.find(`${name}.tex`, "source") ?? files.find(name, "source");
      return file?.origin === "document" ? files.read(file).subarray(0, PREAMBLE_BYTES) : undefined;
    });
  return usesLatex(text, input);
}

/** The snapshot that a job starts from, or null for none. */
export function chooseFormat({ format, source, encoding }: JobOptions, host: Host): Uint8Array | null {
  if (format !== undefined && typeof format !== "string") return format;
  const name =
    format ?? (isContext(decodeSource(source.bytes, { name: source.name, encoding }).text) ? "context" : "plain");
  const snapshot = host.resource(`dist/formats/${name}.fmt`);
  if (snapshot === undefined)
    throw new Problem("missing-format", `the format ${name} is not part of this installation`);
  return snapshot;
}
