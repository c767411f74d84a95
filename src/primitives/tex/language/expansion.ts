/** Controlling the order of expansion, and making names from characters. */

import type { Tex } from "../../../engine/tex.ts";
import { isFree, numberEnd } from "../../../language/later/dialect.ts";
import { Dialect } from "../../../language/later/later.ts";
import { commandMeaning, makeCommand, Role } from "../../../language/state/meaning.ts";
import { Int } from "../../../language/state/parameters.ts";
import { Lexer } from "../../../language/syntax/lexer.ts";
import { Private } from "../../../language/syntax/names.ts";
import { codeOf, Frozen, Tok, type Token } from "../../../language/syntax/tokens.ts";
import { alias, command, declare, doc, expandable, family, verbatim } from "../../declare.ts";

const END_NAME = makeCommand("endcsname", Role.Command, {
  action: ({ report }: Tex) => report.error("extra-endcsname", "\\endcsname has no \\csname before it"),
});

/** Expands up to `\endcsname` and gives the name, or `Tok.None` if it is new and `creates` is false. */
export function scanName(tex: Tex, creates: boolean, lenient: boolean): Token {
  const { expander, state } = tex;
  const { buffer } = expander;
  const start = buffer.length;
  const outer = tex.inName;
  tex.inName = true;
  let token = expander.next();
  for (; token < Tok.Name || state.names.isLiteral(token); token = expander.next()) {
    buffer.add(token < Tok.Name ? codeOf(token) : state.names.activeCode(token));
    buffer.addCharacters(tex.input, Tok.CodeMask);
  }
  const isWellFormed = state.commandOf(token).command === END_NAME;
  if (!isWellFormed && lenient) while (state.commandOf(token).command !== END_NAME) token = nextInName(tex);
  else if (!isWellFormed) reportUnfinishedName(tex, token);
  tex.inName = outer;
  const end = buffer.length;
  buffer.length = start;
  if (!isWellFormed && lenient) return Tok.None;
  // Even a name that is only tested gets its entry, by which a later pass knows that the test depends on it.
  if (creates || state.names.count < tex.limits.names / 2) return state.names.intern(buffer.tokens, start, end);
  const name = state.names.find(buffer.tokens, start, end);
  if (name === Tok.None) tex.circumstances.noteUnrepeatable();
  return name;
}

function nextInName({ expander, input, report, scan, state }: Tex): Token {
  const token = expander.next();
  // The frozen \relax stands before a \fi that has come too early, and comes again each time that is read.
  if (input.textLevel === null || token === numberEnd(state))
    throw report.fatal("missing-endcsname", `${scan.asker()} has no \\endcsname`);
  return token;
}

function reportUnfinishedName({ input, report, scan }: Tex, token: Token): void {
  input.back(token);
  report.error("missing-endcsname", `${scan.quote(token)} cannot be part of a name, or \\endcsname is missing`, {
    hints: [`what stands between ${scan.asker()} and \\endcsname must expand to characters`],
  });
}

/** Puts a token back, not to be expanded when it is next read. */
function hold({ input, state }: Tex, token: Token): void {
  input.back(token >= Tok.Name && state.sealedMeaningOf(token).role >= Role.Macro ? token + Tok.Held : token);
}

function scanTokens({ scan, print, state, input }: Tex): void {
  input.pushText(new Lexer(state, print.list(scan.text()), Math.max(state.int(Int.NewLineChar), -1)), null);
}

/** The meaning that a primitive's name had before any format, as a token. */
function primitiveToken(tex: Tex): Token {
  const { state, input } = tex;
  const token = input.nextEvenOuter() & Tok.WithoutHeld;
  const name = token < Tok.Name ? "" : state.names.text(token);
  const primitive = tex.primitives.get(name);
  if (primitive === undefined || (primitive.command.isLater && state.later.dialect < Dialect.Mixed)) return Tok.None;
  const frozen = state.names.private(Private.Primitive, name);
  state.define(frozen, commandMeaning(primitive.command, primitive.value), true);
  return frozen;
}

function usePrimitive(tex: Tex): void {
  const token = primitiveToken(tex);
  if (token !== Tok.None) tex.input.back(token);
}

export const expansion = [
  ...family("tex", {
    relax: declare(
      doc` :: Does nothing; it ends a number, a dimension or an expression. :: \hskip 1em\relax plus`,
      Role.Relax,
      {},
    ),
    expandafter: expandable(
      doc`<token> <token> :: Expands the second token once, before the first is read. :: \def\a{xy}\def\first#1{[#1]}\expandafter\first\a`,
      ({ input, expander }) => {
        const first = input.next();
        expander.expandNext();
        input.back(first);
      },
    ),
    noexpand: expandable(
      doc`<token> :: Keeps the next token from being expanded, once. :: \def\a{old}\edef\b{\noexpand\a}\def\a{new}\b`,
      (tex) => hold(tex, tex.input.nextEvenOuter() & Tok.WithoutHeld),
    ),
    csname: expandable(
      doc`<characters> \endcsname :: Makes a control sequence of any characters; an undefined one becomes \relax. :: \def\ab{found}\csname a\string b\endcsname`,
      (tex) => {
        const { state } = tex;
        const name = scanName(tex, true, false);
        if (isFree(state, state.sealedMeaningOf(name))) state.define(name, state.meaningOf(Frozen.Relax), false);
        tex.lastName = name;
        tex.input.back(name);
      },
    ),
    endcsname: alias(doc` :: Ends the name that \csname began. :: \csname TeX\endcsname`, END_NAME),
    ignorespaces: command(doc` :: Passes over the spaces that follow. :: a\ignorespaces\space\space b`, (tex) =>
      hold(tex, tex.scan.nonBlank()),
    ),
  }),
  ...family("etex", {
    unexpanded: verbatim(
      doc`{<text>} :: Gives the text, which \edef then leaves as it is. :: \edef\a{\unexpanded{\TeX}}{\tt\meaning\a}`,
      ({ scan }) => scan.text(),
    ),
    scantokens: expandable(
      doc`{<text>} :: Reads the text again as if from a file, with the current category codes. :: \def\a{x_y}{\tt\catcode95=12 \expandafter\scantokens\expandafter{\a}}`,
      scanTokens,
    ),
  }),
  ...family("pdftex", {
    expanded: expandable(
      doc`{<text>} :: Expands the text as \edef would, in one step. :: \def\a{old}\expanded{\def\noexpand\b{\a}}\def\a{new}\b`,
      ({ scan, input }) => input.push(scan.expandedText()),
    ),
    pdfprimitive: expandable(
      doc`<name> :: The same as \primitive. :: {\def\number{}\pdfprimitive\number7}`,
      usePrimitive,
    ),
  }),
  ...family("luatex", {
    primitive: expandable(
      doc`<name> :: Uses the primitive of this name, whatever the name means now. :: {\def\number{}\primitive\number7}`,
      usePrimitive,
    ),
    begincsname: expandable(
      doc`<characters> \endcsname :: Like \csname, but an undefined name gives nothing and stays undefined. :: [\begincsname absent\endcsname]`,
      (tex) => {
        const name = scanName(tex, false, false);
        tex.lastName = name;
        if (name !== Tok.None && !isFree(tex.state, tex.state.meaningOf(name))) tex.input.back(name);
      },
    ),
    lastnamedcs: expandable(
      doc` :: The control sequence that \csname, \begincsname or \ifcsname last made. :: \ifcsname TeX\endcsname\lastnamedcs\fi`,
      ({ lastName, input }) => {
        if (lastName !== Tok.None) input.back(lastName);
      },
    ),
  }),
];
