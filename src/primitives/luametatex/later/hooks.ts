/** Tokens that wait for the end of a group, an assignment or a file, and groups that end in any way. */
import { keptAsRecord, keptByName } from "../../../base/stateful.ts";
import { closeGroupBefore, endsAfterHook, enterGroup, leaveGroup } from "../../../engine/grouping.ts";
import type { Tex } from "../../../engine/tex.ts";
import type { Input, Level } from "../../../language/expand/input.ts";
import { privateToken } from "../../../language/later/dialect.ts";
import { type GroupEnd, GroupKind } from "../../../language/state/groups.ts";
import { makeCommand, Role } from "../../../language/state/meaning.ts";
import { NO_TOKENS, Tok, type TokenList } from "../../../language/syntax/tokens.ts";
import { command, type Declaration, doc, expandable } from "../../declare.ts";
import { laterFamily } from "./family.ts";

/** `\afterassignment` holds one token, so this one stands for the text of `\afterassigned`. */
export const AFTER_ASSIGNED = makeCommand("text after assignment", Role.Expandable, {
  action: ({ input, state: { later } }: Tex) => {
    input.push(later.afterAssigned);
    later.afterAssigned = NO_TOKENS;
  },
});

export const ANY_END: GroupEnd = keptByName("end of a simple group", { close: leaveGroup });

export function endSimpleGroup(tex: Tex): void {
  if (tex.state.groups.current.kind !== GroupKind.SemiSimple) closeGroupBefore(tex, tex.expander.current);
  else if (!endsAfterHook(tex)) leaveGroup(tex);
}

/** What is read once a file has ended. */
class FileEndTokens {
  static {
    keptAsRecord(FileEndTokens);
  }

  constructor(
    private readonly input: Input,
    public tokens: TokenList,
    private readonly next: Level["onClose"],
  ) {}

  closed(): void {
    this.next?.closed();
    this.input.push(this.tokens);
  }
}

function atFileEnd({ input }: Tex, tokens: TokenList, comesLast: boolean): void {
  let level: Level | null = input.level;
  while (level !== null && level.source === null) level = level.outer;
  if (level === null) return;
  const { onClose } = level;
  if (!(onClose instanceof FileEndTokens)) level.onClose = new FileEndTokens(input, tokens, onClose);
  else onClose.tokens = comesLast ? onClose.tokens.concat(tokens) : tokens.concat(onClose.tokens);
}

function groupHook(doc: string, when: "before" | "after", scanTokens: (tex: Tex) => TokenList): Declaration {
  return command(doc, (tex) => {
    const tokens = scanTokens(tex);
    const { current, level } = tex.state.groups;
    if (level > 0) current[when] = (current[when] ?? []).concat(tokens);
  });
}

const oneToken = ({ input }: Tex): TokenList => [input.next()];
const text = ({ scan }: Tex): TokenList => scan.text();

export const laterGroups = laterFamily({
  atendofgroup: groupHook(
    doc`<token> :: Saves a token to be read just before the current group ends. :: {\bf\atendofgroup!Loud}`,
    "before",
    oneToken,
  ),
  atendofgrouped: groupHook(
    doc`{<text>} :: \atendofgroup for a text. :: {\bf\atendofgrouped{ end}The}`,
    "before",
    text,
  ),
  aftergrouped: groupHook(doc`{<text>} :: \aftergroup for a text. :: {\bf\aftergrouped{ end}The}`, "after", text),
  afterassigned: command(
    doc`{<text>} :: \afterassignment for a text. :: \afterassigned{Now \the\count2.}\count2=7`,
    (tex) => {
      const { later } = tex.state;
      const marker = privateToken(tex.state, "afterassigned", AFTER_ASSIGNED);
      const waiting = tex.afterAssignment;
      later.afterAssigned = tex.scan.text().concat(waiting === Tok.None || waiting === marker ? [] : waiting);
      tex.afterAssignment = marker;
    },
  ),
  beginsimplegroup: command(
    doc` :: Begins a group that }, \endgroup or \endsimplegroup may end. :: \beginsimplegroup\bf bold\egroup\ again`,
    (tex) => enterGroup(tex, GroupKind.SemiSimple, ANY_END),
  ),
  endsimplegroup: command(
    doc` :: Ends a group of \beginsimplegroup or \begingroup. :: \beginsimplegroup\bf bold\endsimplegroup\ again`,
    endSimpleGroup,
  ),
  atendoffile: command(
    doc`<token> :: Saves a token to be read when the current file has ended, before those saved earlier. :: \atendoffile!Loud`,
    (tex) => atFileEnd(tex, oneToken(tex), false),
  ),
  atendoffiled: command(
    doc`[reverse] {<text>} :: \atendoffile for a text; with reverse it comes after those saved earlier. :: \atendoffiled{end}The`,
    (tex) => {
      const comesLast = tex.scan.keyword("reverse");
      atFileEnd(tex, text(tex), comesLast);
    },
  ),
  eofinput: expandable(
    doc`{<text>} <file name> :: Like \input, with a text to be read when the file has ended. :: \immediate\openout3=part \immediate\closeout3 \eofinput{Read.}{part}`,
    (tex) => {
      const tokens = text(tex);
      tex.files.input(tex.scan.fileName());
      atFileEnd(tex, tokens, true);
    },
  ),
});
