/** What the format's tools for programmers need: tables of tokens, accents by name, and the splitting of a line. */

import type { BoxUse } from "../../../engine/lists/boxes.ts";
import type { Tex } from "../../../engine/tex.ts";
import { hyphenated } from "../../../engine/text/paragraphs.ts";
import { lacksLua } from "../../../language/expand/undefined.ts";
import { Dialect } from "../../../language/later/later.ts";
import { Prefix, Quantity } from "../../../language/state/meaning.ts";
import { codeOf, Tok, type Token, textTokens } from "../../../language/syntax/tokens.ts";
import { padParts, partsOf } from "../../../layout/boxes/character-alignment.ts";
import { splitLine } from "../../../layout/boxes/line-split.ts";
import { exactly, hbox, hpack } from "../../../layout/boxes/pack.ts";
import { Attribute } from "../../../layout/nodes/attributes.ts";
import { Kern, KernOrigin } from "../../../layout/nodes/nodes.ts";
import {
  boxMaker,
  command,
  conversion,
  doc,
  expandable,
  family,
  reading,
  test,
  verbatim,
} from "../../../primitives/declare.ts";
import { literalToken } from "../../../primitives/lltex/data.ts";
import { FLAGS, visibleFlags } from "../../../primitives/luametatex/later/prefixes.ts";
import { braced } from "./arguments.ts";
import { tokenTable } from "./token-table.ts";

function scanTokenTable(tex: Tex): ReturnType<typeof tokenTable> {
  return tokenTable(tex, (token) =>
    FLAGS.flatMap(([word, bit]) => (visibleFlags(tex, token) & bit & ~Prefix.Global ? word : [])),
  );
}

function typesetTokens(tex: Tex): void {
  const macro = tex.input.next();
  const { title, rows } = scanTokenTable(tex);
  const [cell, end] = ["NC", "NR"].map((name) => tex.state.names.named(name));
  const literal = (text: string): Token[] =>
    textTokens(text).map((token) => (token === Tok.Space ? token : literalToken(tex, codeOf(token))));
  if (rows.length === 0) rows.push(["<no tokens>"]);
  const body = rows.flatMap((row) => [...row.flatMap((text) => [cell, ...literal(text)]), cell, end]);
  tex.input.push([macro, ...braced(literal(title)), ...braced(body)]);
}

/** Unicode's combining marks by ConTeXt's names, with the sign that stands for each before a letter. */
const MARKS: readonly (readonly [name: string, code: string, sign?: string])[] = [
  ["acute", "301", "'"],
  ["breve", "306"],
  ["caron", "30C"],
  ["caron below", "32C"],
  ["cedilla", "327"],
  ["circumflex", "302", "^"],
  ["circumflex below", "32D"],
  ["comma below", "326"],
  ["diaeresis", "308", '"'],
  ["dieresis", "308"],
  ["dot", "307", "."],
  ["dot below", "323"],
  ["double acute", "30B"],
  ["double grave", "30F"],
  ["double vertical line", "30E"],
  ["grave", "300", "`"],
  ["hook", "309"],
  ["hook below", "321"],
  ["hungarumlaut", "30B"],
  ["inverted breve", "311"],
  ["line", "304"],
  ["line below", "331"],
  ["macron", "304", "="],
  ["macron below", "331"],
  ["ogonek", "328"],
  ["overline", "305"],
  ["ring", "30A"],
  ["ring below", "325"],
  ["tilde", "303", "~"],
  ["tilde below", "330"],
  ["umlaut", "308"],
  ["vertical line", "30D"],
];

function combined({ scan, print, report }: Tex): string {
  const text = print.list(scan.text()).replaceAll(" ", "");
  const [first, ...others] = text;
  const rest = others.join("");
  if (rest === "") return text;
  const bySign = MARKS.find(([, , sign]) => sign === first);
  const mark = bySign ?? MARKS.find(([name]) => name.replaceAll(" ", "") === rest);
  if (mark !== undefined)
    return ((bySign ? rest : first) + String.fromCodePoint(Number.parseInt(mark[1], 16))).normalize();
  report.error("context-undefined", `\\chr knows no character "${text}"`, {
    hints: ["write a letter and an accent, as in \\chr{a acute} or \\chr{'a}"],
  });
  return "";
}

/** A line that is worse than a criterion keeps its natural width. */
function cutLine(tex: Tex, use: BoxUse): void {
  const { scan, state } = tex;
  const register = scan.register();
  const keywords = ["to", "upto", "width", "height", "depth", "shrinkcriterium", "stretchcriterium"] as const;
  const given: Partial<Record<(typeof keywords)[number], number>> = {};
  for (let key = scan.oneOf(keywords); key !== null; key = scan.oneOf(keywords))
    given[key] = key.endsWith("criterium") ? scan.integer() : scan.dimension();
  const list = state.boxes.get(register)?.list;
  if (list === undefined) {
    use.take(tex, null);
    return;
  }
  const width = given.to ?? given.upto ?? given.width ?? 0;
  const [line, rest] = splitLine(hyphenated(tex, list), width, (nodes) => hbox(nodes).width);
  state.boxes.replace(register, rest.length > 0 ? hbox(rest) : null);
  const packed = hpack(line, exactly(width));
  const criterion = Math.min(given.shrinkcriterium ?? Infinity, given.stretchcriterium ?? Infinity);
  const box = given.upto !== undefined || packed.badness > criterion ? hbox(line) : packed.box;
  box.height = given.height ?? box.height;
  box.depth = given.depth ?? box.depth;
  use.take(tex, box);
}

export const programmingCommands = family("lltex", {
  "ifctx@today": test(doc` :: True under --edition 2025.`, 0, ({ state }) => state.later.dialect === Dialect.Current),
  "ctx@tokens": command(doc`<macro> <tokens> :: Hands on the title and the rows of a table of tokens.`, typesetTokens),
  "ctx@showtokens": command(doc`<tokens> :: Prints a table of tokens.`, (tex) => {
    const { title, rows } = scanTokenTable(tex);
    for (const line of [title, ...rows.map((row) => row.filter(Boolean).join("  "))]) tex.transcript.line(line, true);
  }),
  "ctx@nolua": command(doc`{<options>} :: Reports that a block of Lua is left out.`, ({ scan, report }) => {
    scan.text();
    report.error(...lacksLua("\\startluacode"));
  }),
  "ctx@filename": conversion(
    doc` :: Gives the name of the file that is being read.`,
    ({ input }) => input.textLevel?.source?.name ?? "",
  ),
  "ctx@unspaced": verbatim(doc`{<text>} :: Gives the text without its spaces.`, ({ scan }) =>
    scan.text().filter((token) => token !== Tok.Space),
  ),
  "ctx@lower": conversion(doc`{<text>} :: Gives the expanded text in small letters.`, ({ scan }) =>
    scan.string().toLowerCase(),
  ),
  "ctx@combined": conversion(doc`{<letter and accent>} :: Gives the accented letter.`, combined),
  "ctx@marks": expandable(doc`<macro> :: Hands on the name and the code of each accent.`, ({ input }) => {
    const macro = input.next();
    input.push(MARKS.flatMap(([name, code]) => [macro, ...braced(textTokens(name)), ...braced(textTokens(code))]));
  }),
  "ctx@hsplit": boxMaker(doc`<register> <keywords> :: Cuts a line off a horizontal box.`, cutLine),
  "ctx@alignon": command(
    doc`<character> :: Asks for the cell to be aligned on a character.`,
    ({ scan, state, nest }) => {
      state.later.alignsCharacters = true;
      nest.append(new Kern(0, KernOrigin.Font, state.attributes.with(Attribute.AlignsOn, scan.characterCode())));
    },
  ),
  "ctx@partwidth": reading(
    doc`<box> <number> :: The width before a cell's alignment character (0), of it (1) or after it (2); negative if it has none.`,
    Quantity.Dimension,
    ({ scan, state }) => {
      const [list, part] = [state.boxes.get(scan.register())?.list ?? [], scan.integer()];
      return (state.later.alignsCharacters ? partsOf(list)?.[part] : null) ?? -1;
    },
  ),
  "ctx@padparts": command(doc`<box> <dimen> <dimen> <dimen> :: Widens those three parts.`, ({ scan, state }) => {
    const cell = state.boxes.get(scan.register());
    const widths = [scan.dimension(), scan.dimension(), scan.dimension()] as const;
    if (cell !== null) padParts(cell, widths);
  }),
});
