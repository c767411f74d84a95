/** Stands between a LaTeX job and its author: gives each diagnostic the author's place and terms, and each mistake one. */

import type { Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import type { Position, Source } from "../../../base/diagnostics/sources.ts";
import { keptAsPart } from "../../../base/stateful.ts";
import { Ending, type Tex } from "../../../engine/tex.ts";
import { definedNames } from "../../../language/expand/undefined.ts";
import { type Macro, Role } from "../../../language/state/meaning.ts";
import { Tok } from "../../../language/syntax/tokens.ts";
import { parseRequest } from "../../../layout/fonts/opentype/request.ts";
import { advise } from "../advice/advise.ts";
import type { Job } from "../advice/scene.ts";
import { considerSketch } from "../sketch.ts";
import { parseMessage, parseWarning, printedPhrases } from "./messages.ts";
import { dependOnLines, isAuthors, macrosAt, siteOf } from "./site.ts";
import { PACKAGE_FILE, spanAt } from "./source-text.ts";

/** Commands whose purpose is to print. */
const ASKS_TO_SEE = /^\\(\w*(show|typeout|message|_term|print(len|param))|immediate|write)/i;
/** The length of a phrase that a package's message does not have by chance. */
const TELLING = 3;
const FILE_LIST = "\\@dofilelist";

export class Interpreter {
  static {
    keptAsPart(Interpreter, { transient: ["phrases"] });
  }

  private hasErred = false;
  /** Of the errors that were shown. */
  private readonly causes = new Set<string>();
  /** The lines whose errors follow from one that was shown. */
  private readonly spoilt: { readonly file: string; readonly from: number; readonly to: number }[] = [];
  private readonly phrases = new WeakMap<Source, string[]>();

  constructor(private readonly tex: Tex) {}

  /** Undefined for an error that only repeats one. */
  revise(diagnostic: Diagnostic, place: Position, calledFrom: Position): Diagnostic | undefined {
    const { tex } = this;
    // To wait for the time to run out again would be too much to ask.
    if (tex.isSketch && (diagnostic.code !== "timeout" || tex.report.keepsGoing)) return this.inSketch(diagnostic);
    const site = siteOf(tex, place);
    const isError = diagnostic.severity === "error";
    const macros = diagnostic.macros.length > 0 ? macrosAt(tex, calledFrom) : [];
    if (site === undefined) return { ...diagnostic, macros };
    const { source } = site;
    const placed = { ...diagnostic, macros, span: spanAt(source, site.at) };
    const where = { ...site, inside: site.isReading ? tex.sources.span(place) : undefined };
    const { advised, causes = [], isDoubtful, spoilsTo } = advise(placed, where, this.job());
    // Nothing is replayed from an error on, but a warning is, and its advice has read lines that the job read earlier.
    if (!isError) {
      const first = Math.min(source.lineOfOffset(site.from), advised.span?.line ?? placed.span.line);
      dependOnLines(source, first, source.lineOfOffset(site.reached));
      return advised;
    }

    const { file, line } = advised.span ?? placed.span;
    const isSpoilt = this.spoilt.some((lines) => lines.file === file && line >= lines.from && line <= lines.to);
    const isName = diagnostic.code === "undefined-command";
    const follows =
      causes.some((cause) => this.causes.has(cause)) || (isDoubtful && this.hasErred) || (isSpoilt && !isName);
    this.hasErred = true;
    for (const cause of causes) this.causes.add(cause);
    // All that a command has read, such as a frame, runs as one, and is in disorder unless only a name was unknown.
    const readTo = file === source.name && !isName ? source.lineOfOffset(site.reached) : line;
    this.spoilt.push({ file, from: line, to: Math.max(line, spoilsTo ?? 0, site.isReading ? 0 : readTo) });
    return follows ? undefined : advised;
  }

  /** Takes what `\write` or `\message` has for the terminal, and says whether it is shown there. The log has it all. */
  admits(said: string): boolean {
    const { report } = this.tex;
    if (!this.tex.isSketch) considerSketch(this.tex, said);
    if (this.tex.isSketch) return false;
    // \show and its kin.
    if (said.startsWith("> ")) return true;
    const error = parseMessage(said, "error");
    // LaTeX is about to ask for another name.
    if (error && /^File .* not found/.test(error.text)) throw report.fatal("missing-file", error.text.split("\n")[0]);
    const isOwn = parseMessage(said, "warning") === undefined && this.isOwn(said);
    const warning = isOwn ? undefined : (error ?? parseWarning(said));
    if (warning?.from !== undefined) report.warn("package-warning", `${warning.from}: ${warning.text}`);
    else if (warning !== undefined) report.warn("latex-warning", warning.text);
    return isOwn;
  }

  /** An error may be the sketch's own doing, so it only ends that, and an exact pass is left to find it again. */
  private inSketch({ severity }: Diagnostic): undefined {
    if (severity === "error") this.tex.ending = Ending.Failed;
  }

  /** Whether the author has asked for a text, and not a package. Tokens have no history, so the sources must tell. */
  private isOwn(said: string): boolean {
    const { sources, place, input, print, state } = this.tex;
    const site = siteOf(this.tex, place);
    if (site === undefined || site.isReading || PACKAGE_FILE.test(site.source.name)) return false;
    const command = site.source.text.slice(site.at, site.at + 40);
    const chain = input.calls.chain(place);
    const spells = (token: number): boolean => token >= Tok.Name && ASKS_TO_SEE.test(print.name(token));
    const isOwnMacro = ({ token, definedAt }: (typeof chain)[number]): boolean =>
      isAuthors(sources.sourceAt(definedAt)) &&
      !/[@_]/.test(print.name(token)) &&
      state.meaningOf(token).macro?.body.some(spells) === true;
    if (chain.length === 0 || ASKS_TO_SEE.test(command) || chain.some(isOwnMacro)) return true;
    if (chain.some(({ token }) => print.name(token) === FILE_LIST)) return true;
    const squeezed = said.replace(/\s+/g, "");
    // Any text has a short phrase in it, so such a one counts only among the command's own arguments.
    const inArguments = printedPhrases(site.source.text.slice(site.from, site.reached + 1));
    if (inArguments.some((phrase) => squeezed.includes(phrase))) return true;
    const isSaid = (phrase: string): boolean => phrase.length >= TELLING && squeezed.includes(phrase);
    return sources.sources.some((source) => this.phrasesOf(source).some(isSaid));
  }

  private phrasesOf(source: Source): string[] {
    if (!isAuthors(source) || PACKAGE_FILE.test(source.name)) return [];
    const phrases = this.phrases.get(source) ?? printedPhrases(source.text);
    this.phrases.set(source, phrases);
    return phrases;
  }

  private job(): Job {
    const { state, print, sources, expander, fonts } = this.tex;
    const find = (name: string): number =>
      state.names.find(
        Int32Array.from(name, (each) => each.codePointAt(0) as number),
        0,
        [...name].length,
      );
    const macroOf = (name: string): Macro | null => (find(name) > 0 ? state.meaningOf(find(name)).macro : null);
    return {
      names: () => definedNames(expander),
      isDefined: (name) => find(name) > 0 && ![Role.Undefined, Role.Relax].includes(state.meaningOf(find(name)).role),
      bodyOf: (name) => {
        const macro = macroOf(name);
        return macro === null ? undefined : print.list(macro.body);
      },
      fontHints: (name) => fonts.library.hints(parseRequest(name, true)),
      originOf: (name) => sources.span(macroOf(name)?.source ?? 0),
      files: sources.sources,
    };
  }
}
