/** Where a LaTeX job differs from one in plain TeX. */
import type { Tex } from "../../engine/tex.ts";
import { Tracing } from "../../engine/trace/tracing.ts";
import { Role } from "../../language/state/meaning.ts";
import { Tok, type TokenList, textTokens } from "../../language/syntax/tokens.ts";
import type { Primitive } from "../../primitives/declare.ts";
import { veilExtensions } from "./free-names.ts";
import { replaceLuaPackages } from "./lua-packages.ts";
import { latexIdioms } from "./tracing/commands.ts";

/** Whether the job's format is LaTeX, or was dumped from it. */
export function runsLatex({ state, print }: Pick<Tex, "state" | "print">): boolean {
  const name = state.meaningOf(state.names.named("fmtname")).macro;
  return name !== null && print.list(name.body) === "LaTeX2e";
}

export function startLatex(tex: Tex, primitives: Iterable<Primitive>): void {
  tex.kept.isLatex = true;
  tex.state.pageTotal.name = tex.state.names.named("@abspage@last");
  tex.input.hidesGeneratedPlaces = true;
  tex.part(Tracing).idioms = latexIdioms(tex);
  veilExtensions(tex, primitives);
  if (tex.kept.isXeTeX) replaceLuaPackages(tex);
}

/** The main file has ended, and the job has not. The document is ended for it, so that `--keep-going` has every page. */
export function endLatexDocument({ state, report, input, sources }: Tex): void {
  const meaningOf = (name: string) => state.meaningOf(state.names.named(name));
  const main = sources.sources.find(({ origin }) => origin === "document");
  const place = main?.positionAt(Math.max(0, main.text.trimEnd().length - 1));
  // \begin{document} disarms this complaint.
  if (meaningOf("@nodocument").role !== Role.Relax) {
    throw report.fatal("no-end-document", "the file ends before \\begin{document}", { place });
  }
  report.error("no-end-document", "the file ends without \\end{document}", {
    place,
    hints: ["add it as the last line; if it is there, something before it is not closed"],
  });
  input.push(environmentEnd(state, "document"));
}

/** The tokens of `\end{<name>}`, for a name of letters. */
export function environmentEnd({ names }: Tex["state"], name: string): TokenList {
  const letters = textTokens(name).map((token) => token - Tok.Other + Tok.Letter);
  return [names.named("end"), Tok.LeftBrace, ...letters, Tok.RightBrace];
}
