/** Reads unexpandable tokens and carries them out, until the job ends. */

import { beginsEscape } from "../language/later/escapes.ts";
import { GroupKind } from "../language/state/groups.ts";
import { Prefix, Role } from "../language/state/meaning.ts";
import { Cat, Tok, type Token } from "../language/syntax/tokens.ts";
import { assign } from "./assignments.ts";
import { enterGroup, rightBrace } from "./grouping.ts";
import { misplacedSeparator } from "./lists/alignment.ts";
import { appending, makeBox } from "./lists/boxes.ts";
import { needsHorizontal } from "./lists/modes.ts";
import { mathCharacter, mathGroup, script } from "./math/atoms.ts";
import { mathShift } from "./math/formulas.ts";
import { Ending, type Tex } from "./tex.ts";
import { appendSpace } from "./text/spaces.ts";
import { appendText, characterCode } from "./text/text.ts";

export function mainLoop(tex: Tex): void {
  const { expander } = tex;
  while (tex.ending === Ending.NotYet) {
    for (let token = expander.nextByExpanding(); token !== Tok.None; ) {
      const { observer } = expander;
      if (observer !== null) observer.executing(token);
      expander.current = token;
      token = token < Tok.Name ? character(tex, token, token) : command(tex, token);
      if (observer !== null) observer.executed();
    }
  }
}

/** This and the functions below give the next token if it had to be read to see where a word ends, else `Tok.None`. */
function command(tex: Tex, token: Token): Token {
  const meaning = tex.state.commandOf(token);
  switch (meaning.role) {
    case Role.Relax:
      break;
    case Role.Assignment:
      assign(tex, meaning, Prefix.None);
      break;
    case Role.Character:
      return character(tex, token, meaning.value);
    case Role.Glyph:
      return glyph(tex, token);
    case Role.Box:
      makeBox(tex, meaning, appending(tex, null));
      break;
    default:
      meaning.command.action(tex.expander.job, meaning.value, Prefix.None);
  }
  return Tok.None;
}

/** `char` is the character that `token` is or stands for. */
function character(tex: Tex, token: Token, char: Token): Token {
  const { nest } = tex;
  const category: Cat = char >> Tok.CategoryShift;
  switch (category) {
    case Cat.Letter:
    case Cat.Other:
      if (!nest.isMath) return needsHorizontal(tex) ? appendText(tex, char & Tok.CodeMask) : Tok.None;
      mathCharacter(tex, char & Tok.CodeMask);
      break;
    case Cat.Space:
      if (nest.isHorizontal) appendSpace(tex, nest.current.spaceFactor);
      break;
    case Cat.BeginGroup:
      if (nest.isMath) mathGroup(tex);
      else enterGroup(tex, GroupKind.Simple);
      break;
    case Cat.EndGroup:
      rightBrace(tex);
      break;
    case Cat.MathShift:
      mathShift(tex, token);
      break;
    case Cat.AlignTab:
      misplacedSeparator(tex);
      break;
    case Cat.Parameter:
      if (beginsEscape(tex.state, tex.input)) break;
      tex.report.error("misplaced-parameter", `${tex.scan.quote(token)} belongs in a definition or a preamble`, {
        hints: ["write \\# to print one"],
      });
      break;
    default:
      script(tex, category === Cat.Superscript);
  }
  return Tok.None;
}

function glyph(tex: Tex, token: Token): Token {
  if (!needsHorizontal(tex)) return Tok.None;
  const code = characterCode(tex, token);
  if (tex.nest.isHorizontal) return appendText(tex, code);
  if (code >= 0) mathCharacter(tex, code);
  return Tok.None;
}
