/** Reads unexpandable tokens and carries them out, until the job ends. */
import { misplacedSeparator } from "../builders/alignment.ts";
import { assign } from "../builders/assignments.ts";
import { appending, makeBox } from "../builders/boxes.ts";
import { enterGroup, rightBrace } from "../builders/grouping.ts";
import { mathShift } from "../builders/math.ts";
import { mathCharacter, mathGroup, script } from "../builders/math-atoms.ts";
import { needsHorizontal } from "../builders/modes.ts";
import { Ending, type Tex } from "../builders/tex.ts";
import { appendSpace, appendText, characterCode } from "../builders/text.ts";
import { GroupKind } from "../state/groups.ts";
import { Prefix, Role } from "../state/meaning.ts";
import { Cat, categoryOf, Tok, type Token } from "../syntax/tokens.ts";

export function mainLoop(tex: Tex): void {
  const { expander } = tex;
  while (tex.ending === Ending.NotYet) {
    for (let token = expander.next(); token !== Tok.None; ) {
      const { observer } = expander;
      if (observer !== null) observer.executing(token);
      token = carryOut(tex, token);
      if (observer !== null) observer.executed();
    }
  }
}

/** Gives the next token if it had to be read to see where a word ends; otherwise `Tok.None`. */
function carryOut(tex: Tex, token: Token): Token {
  tex.expander.current = token;
  if (token < Tok.Name) return character(tex, token, token);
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
      makeBox(tex, meaning, appending(tex, 0));
      break;
    default:
      meaning.command.action(tex.expander.job, meaning.value, Prefix.None);
  }
  return Tok.None;
}

/** `char` is the character that `token` is or stands for. */
function character(tex: Tex, token: Token, char: Token): Token {
  const { nest } = tex;
  switch (categoryOf(char)) {
    case Cat.Letter:
    case Cat.Other:
      return glyph(tex, token);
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
      tex.report.error("misplaced-parameter", `${tex.scan.quote(token)} belongs in a definition or a preamble`, {
        hints: ["write \\# to print one"],
      });
      break;
    default:
      script(tex, categoryOf(char) === Cat.Superscript);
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
