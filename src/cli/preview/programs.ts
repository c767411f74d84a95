/** The programs that a preview starts when its flags say so: the user's editor and browser. No shell is involved. */
import { spawn } from "node:child_process";
import { basename, delimiter } from "node:path";
import { statOf } from "../../platform/node/paths.ts";
import type { SourceLine } from "../../tools/preview/protocol.ts";

/** How editors are told of a place, where the command does not say. Most others take `+line file`. */
const PLACE_ARGUMENTS: readonly (readonly [RegExp, string])[] = [
  [/^(code|code-insiders|codium|cursor)$/, "--goto {file}:{line}:{column}"],
  [/^(subl|zed)$/, "{file}:{line}:{column}"],
  [/^(idea|kate|texstudio)$/, "--line {line} {file}"],
];

/** A program that fails, as one does that wants a terminal or a display, has done so by then. */
const STARTING_MS = 1000;

/** Quotation marks keep a word with spaces together. */
function wordsOf(command: string): string[] {
  return (command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"(.*?)"|'(.*?)'/g, "$1$2"));
}

/** The words of the command that opens a place. */
export function editorCommand(editor: string, { file, line, column = 1 }: SourceLine): string[] {
  const words = wordsOf(editor);
  if (!editor.includes("{file}")) {
    const name = basename(words[0] ?? "").replace(/\.exe$/i, "");
    words.push(...(PLACE_ARGUMENTS.find(([names]) => names.test(name))?.[1] ?? "+{line} {file}").split(" "));
  }
  const values: Record<string, unknown> = { file, line, column };
  return words.map((word) => word.replace(/\{(file|line|column)\}/g, (_, name) => `${values[name]}`));
}

/** By custom `BROWSER` is a program's path, or a list of commands in which `%s` may stand for the address. */
export function browserCommand(address: string, browsers = process.env.BROWSER ?? ""): string[] {
  const [first] = browsers.split(delimiter);
  const words = statOf(first) ? [first] : wordsOf(first);
  if (words.some((word) => word.includes("%s"))) return words.map((word) => word.replaceAll("%s", address));
  if (words.length > 0) return [...words, address];
  // Windows's explorer would do, but its exit status is 1 whatever happens.
  if (process.platform === "win32") return ["rundll32", "url.dll,FileProtocolHandler", address];
  return [process.platform === "darwin" ? "open" : "xdg-open", address];
}

/** Starts a program and leaves it running. Gives what went wrong, if anything. */
export function launch([program, ...args]: readonly string[]): Promise<string | undefined> {
  return new Promise((resolve) => {
    const child = spawn(program, args, { stdio: "ignore", detached: true });
    child.unref();
    setTimeout(resolve, STARTING_MS, undefined);
    child.once("exit", (status) => resolve(status ? `${program} has failed, with exit status ${status}` : undefined));
    child.once("error", ({ code }: NodeJS.ErrnoException) =>
      resolve(`cannot run ${program}: ${code === "ENOENT" ? "it is not found" : code}`),
    );
  });
}
