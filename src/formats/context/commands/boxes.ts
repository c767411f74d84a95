/** What the format needs to know of a finished box, or do to it, and that macros cannot. */

import { formatGlue } from "../../../base/glue.ts";
import { keptAsPart } from "../../../base/stateful.ts";
import { addGap, closeGap, GapEnd, removeGap, withoutFinalGap } from "../../../engine/lists/gaps.ts";
import type { Tex } from "../../../engine/tex.ts";
import { Spelling } from "../../../engine/text/unicode.ts";
import { codeOf, type Token, textTokens } from "../../../language/syntax/tokens.ts";
import { exactly, extractMigrants, hpack, NATURAL, vpack } from "../../../layout/boxes/pack.ts";
import type { FontChar } from "../../../layout/fonts/font.ts";
import type { OpenTypeChar } from "../../../layout/fonts/opentype/font.ts";
import { type Box, Kind, type Node, type NodeList } from "../../../layout/nodes/nodes.ts";
import { speltOut } from "../../../layout/nodes/word.ts";
import { command, doc, expandable, family, test } from "../../../primitives/declare.ts";
import { literalToken } from "../../../primitives/lltex/data.ts";
import { braced } from "./arguments.ts";

function scanBoxList({ scan, state }: Tex): NodeList {
  return state.boxes.get(scan.register())?.list ?? [];
}

/** Changes the box in a register in place, as `\wd` does. */
function alterBox({ scan, state }: Tex, alter: (box: Box) => void): void {
  const box = state.boxes.get(scan.register());
  if (box !== null) alter(box);
}

function collectAnchors(list: NodeList, names: string[]): string[] {
  for (let i = 0; i < list.length; i++) {
    const node = list[i];
    if (node.kind === Kind.Box) collectAnchors(node.list, names);
    else if (node.kind === Kind.Whatsit && node.action.type === "pdfdest") names.push(String(node.action.id));
  }
  return names;
}

function visitAnchors(tex: Tex): void {
  const names = collectAnchors(scanBoxList(tex), []);
  const macro = tex.input.next();
  tex.input.push(names.flatMap((name) => [macro, ...braced(textTokens(name))]));
}

class LiftedMigrants {
  static {
    keptAsPart(LiftedMigrants);
  }

  readonly waiting: Node[][] = [];
}

function liftMigrants(tex: Tex): void {
  const migrants: Node[] = [];
  alterBox(tex, (box) => {
    box.list = extractMigrants(box.list, migrants, ({ kind }) => kind === Kind.Insert || kind === Kind.Mark);
  });
  tex.part(LiftedMigrants).waiting.push(migrants);
}

function isParagraphLine({ list }: Box): boolean {
  const last = list.at(-1);
  return last?.kind === Kind.Glue && last.origin === "rightskip";
}

/** Moves a vertical box's nodes to the current list, up to its first line of text. Says whether there was one. */
function takeLine(tex: Tex): boolean {
  const box = tex.state.boxes.get(tex.scan.register());
  if (box === null) return false;
  const at = box.list.findIndex((node) => node.kind === Kind.Box && isParagraphLine(node));
  const taken = box.list.slice(0, at < 0 ? undefined : at + 1);
  box.list = box.list.slice(taken.length);
  tex.nest.appendAll(taken);
  const last = taken.findLast((node) => node.kind === Kind.Box);
  if (last !== undefined) tex.nest.current.prevDepth = last.depth;
  return at >= 0;
}

/** Takes a horizontal box's first word into another register, and hands on the space after it, if any. */
function takeWord(tex: Tex): void {
  const { scan, state, input } = tex;
  const [from, to] = [scan.register(), scan.register()];
  const list = state.boxes.get(from)?.list ?? [];
  const end = list.findIndex((node) => node.kind === Kind.Glue && node.spec.width > 0);
  const space = list[end];
  state.boxes.replace(to, hpack(list.slice(0, end < 0 ? undefined : end), NATURAL).box);
  state.boxes.replace(from, end < 0 ? null : hpack(list.slice(end + 1), NATURAL).box);
  const skip = input.next();
  input.push(space?.kind === Kind.Glue ? [skip, ...braced(textTokens(formatGlue(space.spec, "pt")))] : []);
}

/** Narrows a vertical box to its widest content, and sets its lines again to that width. */
function fitWidth(box: Box): void {
  let width = 0;
  for (const node of box.list) {
    if (node.kind === Kind.Rule) width = Math.max(width, node.width);
    if (node.kind !== Kind.Box) continue;
    const needed = isParagraphLine(node) ? Math.min(node.width, hpack(node.list, NATURAL).box.width) : node.width;
    width = Math.max(width, node.shift + needed);
  }
  box.width = width;
  box.list = box.list.map((node) => {
    if (node.kind !== Kind.Box || !isParagraphLine(node) || node.shift + node.width <= width) return node;
    const { glueSign, glueOrder, glueRatio } = hpack(node.list, exactly(width - node.shift)).box;
    return Object.assign(node.clone(), { width: width - node.shift, glueSign, glueOrder, glueRatio });
  });
}

function trimEnd(box: Box): void {
  const { list, height, depth } = vpack(withoutFinalGap(box.list), NATURAL).box;
  Object.assign(box, { list, height, depth });
}

/** Narrower kerns and glue than this, in scaled points, are not the space between words. */
const LEAST_SPACE = 2 * 65536;

/** The first positions of Computer Modern's math italic. */
const GREEK = "ΓΔΘΛΞΠΣΥΦΨΩαβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ";

/** Of a formula's glyphs, only letters, digits and the signs of the roman font are known. */
function glyphText(char: FontChar): string {
  const { font, code } = char;
  if (font.isOpenType) return (char as OpenTypeChar).text;
  const text = String.fromCodePoint(code);
  if (font.name.startsWith("cmmi")) return GREEK[code] ?? text.replace(/\W/, "");
  return font.name.startsWith("cmr") && code > 32 ? text : "";
}

function textOf(list: NodeList): string {
  let text = "";
  for (const node of speltOut(list)) {
    if (node.kind === Kind.Glyph) text += glyphText(node.char);
    else if (node.kind === Kind.Box) text += textOf(node.list);
    else if (node.kind === Kind.Discretionary) text += textOf(node.noBreak);
    else if (node.kind === Kind.Whatsit && node.action.type === "special") text += /^.$/u.exec(node.action.text) ?? "";
    else if (node.kind === Kind.Glue && node.spec.width >= LEAST_SPACE) text += " ";
    else if (node.kind === Kind.Kern && node.width >= LEAST_SPACE) text += " ";
  }
  return text;
}

export const boxCommands = family("lltex", {
  "ctx@anchors": command(doc`<box> <macro> :: Hands on the name of each destination in the box.`, visitAnchors),
  "ctx@lift": command(doc`<box> :: Takes the insertions and marks out of the box.`, liftMigrants),
  "ctx@drop": command(doc` :: Appends what was last taken out.`, (tex) =>
    tex.nest.appendAll(tex.part(LiftedMigrants).waiting.pop() ?? []),
  ),
  "ifctx@takeline": test(doc`<box> :: Moves what leads up to a line, and the line, to the current list.`, 0, takeLine),
  "ctx@takeword": command(
    doc`<box> <box> <macro> :: Moves a word to the second box, and hands on its space.`,
    takeWord,
  ),
  "ctx@fit": command(doc`<box> :: Narrows a vertical box to its contents.`, (tex) => alterBox(tex, fitWidth)),
  "ctx@trim": command(doc`<box> :: Removes the blank that ends a vertical box.`, (tex) => alterBox(tex, trimEnd)),
  "ctx@spelling": command(doc` :: Until \ctx@boxtext, keeps the characters that no font has.`, (tex) => {
    tex.part(Spelling).isWanted = true;
  }),
  "ctx@boxtext": expandable(doc`<box> :: Gives the text in the box.`, (tex) => {
    tex.part(Spelling).isWanted = false;
    // Ligatures have been formed, so what is left of their characters is meant as it stands.
    const asItStands = (token: Token): Token =>
      "-'`".includes(String.fromCodePoint(codeOf(token))) ? literalToken(tex, codeOf(token)) : token;
    tex.input.push(textTokens(textOf(scanBoxList(tex)).trim()).map(asItStands));
  }),
  "ctx@space": command(doc`<penalty> <glue> :: Makes the space here at least this large.`, (tex) =>
    addGap(tex, tex.scan.integer(), tex.scan.glue()),
  ),
  "ctx@nowhite": command(doc` :: Leaves out the next \parskip.`, (tex) => closeGap(tex, GapEnd.NoParSkip)),
  "ctx@nospace": command(doc` :: Leaves out further blanks too.`, (tex) => closeGap(tex, GapEnd.Closed)),
  "ctx@unspace": command(doc` :: Takes back the blank that ends the list.`, removeGap),
});
