import type { FoundFile, Host } from "./host.ts";

/** One spelling for each file: `./a//b/../c` is `a/c`. */
export function normalName(name: string): string {
  const parts: string[] = [];
  for (const part of name.normalize("NFC").split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (name.startsWith("/") ? "/" : "") + parts.join("/");
}

/** The file that writing to `name` makes. Names of the same file give the same `path`. */
export function placeOf(host: Pick<Host, "placeOf">, name: string): FoundFile {
  if (host.placeOf) return host.placeOf(name);
  const path = normalName(name);
  return { path, displayName: path, origin: "document" };
}

/** Files that people write, whatever their names. */
const SOURCE = /\.(tex|ltx|sty|cls|def|cfg|dtx|ins|bib|bst|ist|mk[ivxl]+|texi(nfo)?|txt|md|csv|json|[cm]?[jt]s)$/i;
/** Files that a LaTeX run writes for the next. Nobody should be sent to edit them. */
export const GENERATED = /\.(aux|toc|lo[aflt]|out|nav|snm|ind|gls|nls|vrb)$/;
/** Files that one run writes for the next to read. */
const AUXILIARY = /(\.(aux|toc|lo[ft]|idx|glo|out|ref|tmp|nav|snm|vrb|ent|bbl|ind|bcf|run\.xml)|-blx\.bib)$/i;

/** Whether its name shows that a file is made by runs of the job, and not by a person. */
export function isAuxiliary(path: string, jobName: string): boolean {
  if (AUXILIARY.test(path)) return true;
  const [, stem] = /([^\\/]*)\.[^.\\/]+$/.exec(path) ?? [];
  return stem === jobName && !SOURCE.test(path);
}
