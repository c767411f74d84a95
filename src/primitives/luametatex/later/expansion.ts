/** Steering expansion, looking ahead, and making tokens. */
import type { Tex } from "../../../engine/tex.ts";
import { Scanning } from "../../../language/expand/input.ts";
import { Prefix, Role } from "../../../language/state/meaning.ts";
import type { CodeTable } from "../../../language/state/tables.ts";
import { Lexer } from "../../../language/syntax/lexer.ts";
import { Cat, charToken, Frozen, Tok, type Token, type TokenList } from "../../../language/syntax/tokens.ts";
import { assignment, command, type Declaration, doc, expandable } from "../../declare.ts";
import { scanTarget } from "../token-registers.ts";
import { laterFamily } from "./family.ts";

/** The first token that is no space, nor with `skipsPars` a `\par`, and whether any was passed over. */
function afterBlanks({ input, state }: Tex, skipsPars: boolean): [Token, boolean] {
  for (let hasSkipped = false; ; hasSkipped = true) {
    const token = input.next();
    if (token !== Tok.Space && !(skipsPars && token === state.parToken)) return [token, hasSkipped];
  }
}

function expandAfterBlanks(doc: string, skipsPars: boolean): Declaration {
  return expandable(doc, (tex) => {
    const first = tex.input.next();
    tex.input.back(afterBlanks(tex, skipsPars)[0]);
    tex.input.back(first);
  });
}

function chooser(doc: string, keepsSpace: boolean, skipsPars: boolean): Declaration {
  return expandable(doc, (tex) => {
    const { input } = tex;
    const [wanted, yes, no] = [input.next(), input.next(), input.next()];
    const [found, hasSkipped] = afterBlanks(tex, skipsPars);
    input.back(found);
    if (found !== wanted && hasSkipped && keepsSpace) input.back(Tok.Space);
    input.back(found === wanted ? yes : no);
  });
}

/** At the start of a line, the lexer drops it. */
function startsWithSpace(text: string, catcodes: CodeTable): boolean {
  return text.startsWith(" ") && catcodes.get(32) === Cat.Space;
}

/** Reads the number of a catcode table and a text, and makes all of that into tokens by the table. */
function tokenize(tex: Tex): void {
  const { state, input, report, scan } = tex;
  const catcodes = scanCatcodeTable(tex);
  const text = scan.string();
  const lexer = new Lexer(
    { names: state.names, catcodes, endLineChar: -1, parToken: state.parToken, readsBytes: false },
    text,
    -1,
  );
  const tokens: Token[] = [];
  lexer.loadLine();
  if (startsWithSpace(text, catcodes)) tokens.push(Tok.Space);
  for (let token = lexer.next(); token !== Tok.None; token = lexer.next()) {
    if (token < Tok.Match || token >= Tok.Name) tokens.push(token);
    else report.error("invalid-character", `the text of ${scan.asker()} has a character of category 15`);
  }
  input.push(tokens);
}

/** The text is read token by token, so what it does to the category codes holds for its rest. */
function reread(tex: Tex, text: string): void {
  const { state, input } = tex;
  const lexer = new Lexer(state, text, -1);
  lexer.loadLine();
  if (state.endLineChar >= 0 && state.endLineChar < 256) lexer.length--;
  Object.assign(input.pushText(lexer, null), { sawEnd: true, isSeamless: true });
}

function scanCatcodeTable({ scan, state, report }: Tex): CodeTable {
  const number = scan.integer();
  const table = state.catcodeTables.get(number);
  if (table === undefined)
    report.error("out-of-range", `there is no catcode table ${number}`, { hints: ["make it with \\savecatcodetable"] });
  return table ?? state.catcodes;
}

function makeToken({ scan, input, state, report }: Tex): void {
  const category: Cat = scan.bounded(15, "category code");
  const code = scan.characterCode();
  if (category === Cat.Active) input.back(state.names.active(code));
  else if (category === Cat.Escape || category === Cat.EndLine || category > Cat.Active) {
    report.error("out-of-range", `no token can have category ${category}`);
  } else input.push([charToken(category, code)]);
}

/** Drops tokens up to the `last` that no `first` has claimed. */
function ignoreUpTo(tex: Tex, first: Token, last: Token): void {
  const { input } = tex;
  const { scanning, scanningFor, scanningFrom, braces } = input;
  Object.assign(input, { scanning: Scanning.Argument, scanningFor: tex.expander.current, scanningFrom: tex.place });
  for (let depth = 1; depth > 0; ) {
    const token = input.next();
    if (token === last) depth--;
    else if (token === first) depth++;
    else if (token === Frozen.Abort) break;
  }
  Object.assign(input, { scanning, scanningFor, scanningFrom, braces });
}

function semiExpanded({ scan, state: { later } }: Tex): TokenList {
  const outer = later.expandsSemiProtected;
  later.expandsSemiProtected = true;
  const tokens = scan.expandedText();
  later.expandsSemiProtected = outer;
  return tokens;
}

function expandedRegister(doc: string, isAlwaysGlobal: boolean): Declaration {
  return assignment(doc, (tex, global) => {
    const slot = scanTarget(tex);
    tex.scan.optionalEquals();
    tex.state.tokenLists.set(slot, tex.scan.tokenList(true), global || isAlwaysGlobal);
  });
}

export const laterExpansion = laterFamily({
  expand: expandable(
    doc`<token> :: Expands a macro once, even a \protected one. :: \protected\def\a{A}\edef\b{\a\expand\a}{\tt\meaning\b}`,
    ({ expander }) => expander.expandNext(),
  ),
  semiexpand: expandable(
    doc`<token> :: Expands a macro once if it is \semiprotected. :: \semiprotected\def\a{A}\edef\b{\semiexpand\a}{\tt\meaning\b}`,
    ({ expander, input, state }) => {
      if ((state.meaningOf(input.lookAhead()).macro?.prefixes ?? 0) & Prefix.SemiProtected) expander.expandNext();
    },
  ),
  semiexpanded: expandable(
    doc`{<text>} :: Like \expanded, but expands \semiprotected macros too. :: \semiprotected\def\a{A}\edef\b{\semiexpanded{\a}}{\tt\meaning\b}`,
    (tex) => tex.input.push(semiExpanded(tex)),
  ),
  expandedafter: expandable(
    doc`{<text>} <token> :: Like \expandafter, for a whole text. :: \def\a{xy}\def\first#1{[#1]}\expandedafter{(\first}\a)`,
    ({ scan, expander, input }) => {
      const text = scan.text();
      expander.expandNext();
      input.push(text);
    },
  ),
  expandafterspaces: expandAfterBlanks(
    doc`<token> :: Drops the spaces after the token. :: [\expandafterspaces1 2]`,
    false,
  ),
  expandafterpars: expandAfterBlanks(
    doc`<token> :: Drops the spaces and empty lines after the token. :: [\expandafterpars1 \par 2]`,
    true,
  ),
  futureexpand: chooser(
    doc`<token> <yes> <no> :: Gives the second token if the first comes next, spaces apart, and else the third. :: \def\a[#1]{(#1)}\futureexpand[\a\relax[x]`,
    true,
    false,
  ),
  futureexpandis: chooser(
    doc`<token> <yes> <no> :: As \futureexpand, but the spaces are dropped in either case. :: \def\a[#1]{(#1)}\futureexpandis[\a\relax[x]`,
    false,
    false,
  ),
  futureexpandisap: chooser(
    doc`<token> <yes> <no> :: As \futureexpandis, and empty lines are dropped too. :: \def\a[#1]{(#1)}\futureexpandisap[\a\relax\par[x]`,
    false,
    true,
  ),
  expandtoken: expandable(
    doc`<category> <character> :: Gives the token with this category and code. :: \expandtoken 12 65`,
    makeToken,
  ),
  expandtoks: expandable(
    doc`<toks> :: Gives a token register's text, which \edef then goes on expanding. :: \toks2={\number7}\edef\a{\expandtoks\toks2}\a`,
    ({ scan, input }) => input.push(scan.tokenList()),
  ),
  expandcstoken: expandable(
    doc`<token> :: Gives the character that a name was \let to. :: \let\a=+\edef\b{\expandcstoken\a}{\tt\meaning\b}`,
    ({ input, state }) => {
      const token = input.next();
      const { role, value } = state.meaningOf(token);
      if (role === Role.Character && token >= Tok.Name) input.push([value]);
      else input.back(token);
    },
  ),
  scantextokens: expandable(
    doc`{<text>} :: Reads the text again with the current category codes, without the line end and file end of \scantokens. :: \edef\a{\string\TeX}\scantextokens\expandafter{\a}`,
    (tex) => reread(tex, tex.print.list(tex.scan.text())),
  ),
  tokenized: expandable(
    doc`[catcodetable <number>] {<text>} :: Expands a text, and reads its characters again. :: \edef\a{\string\TeX}\tokenized{\a}`,
    (tex) => {
      if (tex.scan.keyword("catcodetable")) return tokenize(tex);
      const text = tex.scan.string();
      reread(tex, text);
      if (startsWithSpace(text, tex.state.catcodes)) tex.input.back(Tok.Space);
    },
  ),
  retokenized: expandable(
    doc`<catcode table> {<text>} :: The same as \tokenized catcodetable. :: \savecatcodetable1 \retokenized1{\string\TeX}`,
    tokenize,
  ),
  etoks: expandedRegister(
    doc`<toks> = {<text>} :: Sets a token register to an expanded text. :: \etoks2{\number7}\the\toks2`,
    false,
  ),
  xtoks: expandedRegister(doc`<toks> = {<text>} :: \etoks, globally. :: {\xtoks2{\number7}}\the\toks2`, true),
  ignoreupto: command(
    doc`<token> :: Drops everything up to and including the next such token. :: \ignoreupto\stop not this\stop but this`,
    (tex) => ignoreUpTo(tex, Tok.None, tex.input.next()),
  ),
  ignorenestedupto: command(
    doc`<token> <token> :: As \ignoreupto for the second token, of which each of the first claims one more. :: \ignorenestedupto() (not) this) but this`,
    (tex) => ignoreUpTo(tex, tex.input.next(), tex.input.next()),
  ),
  ignorepars: command(
    doc` :: Passes over the spaces and empty lines that follow. :: a \ignorepars\par b`,
    ({ scan, input, state }) => {
      let token = scan.nonBlank();
      while (token === state.parToken) token = scan.nonBlank();
      input.back(token);
    },
  ),
});
