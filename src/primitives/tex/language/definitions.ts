/** Giving names their meanings. */

import { assignInPassing, assignWithPrefix } from "../../../engine/assignments.ts";
import type { Tex } from "../../../engine/tex.ts";
import { scanMacro } from "../../../language/expand/token-lists.ts";
import { Dialect } from "../../../language/later/later.ts";
import { copied } from "../../../language/later/overload.ts";
import { macroMeaning, Prefix, Role } from "../../../language/state/meaning.ts";
import { Int } from "../../../language/state/parameters.ts";
import { sealingPage } from "../../../language/state/seals.ts";
import { Cat, Tok, type Token } from "../../../language/syntax/tokens.ts";
import { assignment, command, type Declaration, declare, doc, expandable, family, isGlobal } from "../../declare.ts";

/** The bits of the meanings of `\def` and its kin. */
const enum Definition {
  Plain = 0,
  Global = 1,
  Expanded = 2,
}

/** Whether a command that is global by nature, such as `\gdef`, is so now. */
function globalByNature({ state }: Tex): boolean {
  return state.int(Int.GlobalDefs) >= 0;
}

function define(tex: Tex, kind: number, prefixes: Prefix): void {
  const global = isGlobal(prefixes) || ((kind & Definition.Global) !== 0 && globalByNature(tex));
  const name = tex.scan.definable();
  const meaning = macroMeaning(scanMacro(tex.scan, name, (kind & Definition.Expanded) !== 0, prefixes));
  tex.state.define(name, global && sealsLabels(tex) ? sealingPage(tex.state, name, meaning) : meaning, global);
}

/** The later language, and whoever watches, look at meanings and the input in ways that know of no seals. */
function sealsLabels({ kept, state, expander, classic }: Tex): boolean {
  return kept.isLatex === true && state.later.dialect === Dialect.Classic && expander.observer === null && !classic;
}

function definition(doc: string, kind: number): Declaration {
  return declare(doc, Role.Assignment, { action: define }, kind);
}

function prefix(doc: string, bit: Prefix): Declaration {
  const action = (tex: Tex): void => assignWithPrefix(tex, bit, define);
  return declare(doc, Role.Prefix, { action }, bit);
}

function copyMeaning({ scan, input, state }: Tex, global: boolean): void {
  const name = scan.definable();
  let token = input.nextMarked();
  while (token < Tok.Held && scan.isSpace(token)) token = input.nextMarked();
  if (token === Tok.Equals) {
    token = input.nextMarked();
    if (token < Tok.Held && scan.isSpace(token)) token = input.nextMarked();
  }
  const meaning = state.sealedMeaningOf(token);
  state.define(name, state.later.dialect < Dialect.Mixed ? meaning : copied(state, token, meaning), global);
}

/** Carries out `token` during expansion, if it begins an assignment. */
function assignNow(tex: Tex, token: Token): boolean {
  const meaning = tex.state.commandOf(token);
  if (meaning.role !== Role.Assignment && meaning.role !== Role.Prefix) return false;
  assignInPassing(tex, token, meaning);
  return true;
}

export const definitions = [
  ...family("tex", {
    def: definition(
      doc`<name> <parameters> {<body>} :: Defines a macro. :: \def\twice#1{#1#1}\twice{ab}`,
      Definition.Plain,
    ),
    gdef: definition(
      doc`<name> <parameters> {<body>} :: Defines a macro globally. :: {\gdef\a{kept}}\a`,
      Definition.Global,
    ),
    edef: definition(
      doc`<name> <parameters> {<body>} :: Defines a macro whose body is expanded now. :: \def\a{old}\edef\b{\a}\def\a{new}\b`,
      Definition.Expanded,
    ),
    xdef: definition(
      doc`<name> <parameters> {<body>} :: Defines a macro globally, with its body expanded now. :: {\count2=7 \xdef\a{\the\count2}}\a`,
      Definition.Global | Definition.Expanded,
    ),
    global: prefix(
      doc`<assignment> :: Makes an assignment outlast all open groups. :: {\global\count2=7 }\the\count2`,
      Prefix.Global,
    ),
    long: prefix(
      doc`<definition> :: Lets a macro's arguments contain \par. :: \long\def\drop#1{}\drop{a\par b}c`,
      Prefix.Long,
    ),
    outer: prefix(
      doc`<definition> :: Forbids a macro in arguments, definitions and skipped text. :: \outer\def\a{text}\a`,
      Prefix.Outer,
    ),
    let: assignment(
      doc`<name> = <token> :: Gives a name the present meaning of a token. :: \def\a{old}\let\b=\a \def\a{new}\b`,
      copyMeaning,
    ),
    futurelet: assignment(
      doc`<name> <token> <token> :: Gives a name the meaning of the second token, then reads both tokens. :: \def\peek{\ifx\next!Loud\fi}\futurelet\next\peek!`,
      ({ scan, input, state }, global) => {
        const name = scan.definable();
        const first = input.next();
        const second = input.lookAhead();
        input.back(first);
        state.define(name, state.sealedMeaningOf(second), global);
      },
    ),
    afterassignment: command(
      doc`<token> :: Saves a token to be read after the next assignment. :: \def\show{\the\count2}\afterassignment\show\count2=7`,
      (tex) => {
        tex.afterAssignment = tex.input.next();
      },
    ),
  }),
  ...family("etex", {
    protected: prefix(
      doc`<definition> :: Keeps a macro unexpanded in \edef, \write and their kin. :: \protected\def\a{old}\edef\b{\a}\def\a{new}\b`,
      Prefix.Protected,
    ),
  }),
  ...family("luatex", {
    glet: assignment(doc`<name> = <token> :: The same as \global\let. :: {\glet\a=x}\a`, (tex, global) =>
      copyMeaning(tex, global || globalByNature(tex)),
    ),
    immediateassignment: expandable(
      doc`<assignment> :: Carries out an assignment during expansion. :: \edef\a{\immediateassignment\count2=7 \the\count2}\a`,
      (tex) => {
        const token = tex.scan.nonRelax();
        if (!assignNow(tex, token)) tex.input.back(token);
      },
    ),
    immediateassigned: expandable(
      doc`{<assignments>} :: Carries out several assignments during expansion. :: \edef\a{\immediateassigned{\count2=7 \multiply\count2 6 }\the\count2}\a`,
      (tex) => {
        const { scan, state, input, report } = tex;
        const name = scan.asker();
        scan.leftBrace();
        let token = scan.nonRelax();
        while (assignNow(tex, token)) token = scan.nonRelax();
        if (state.categoryOf(token) === Cat.EndGroup) return;
        input.back(token);
        report.error("not-an-assignment", `${name} takes only assignments, not ${scan.quote(token)}`);
      },
    ),
  }),
  ...family("luametatex", {
    frozen: prefix(
      doc`<definition> :: Marks a macro as not meant to be redefined, for \iffrozen. :: \frozen\def\a{}\iffrozen\a yes\fi`,
      Prefix.Frozen,
    ),
  }),
];
