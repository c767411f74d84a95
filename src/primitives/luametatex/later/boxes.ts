/** Boxes, local boxes, alignments and spaces. */

import { keptAsValue } from "../../../base/stateful.ts";
import { isInAlignment, misplacedOmit } from "../../../engine/lists/alignment.ts";
import { tagged, withSecondAnchor } from "../../../engine/lists/box-spec.ts";
import { type BoxUse, beginHBox, beginVBox } from "../../../engine/lists/boxes.ts";
import type { Tex } from "../../../engine/tex.ts";
import {
  type LocalChoice,
  localBox,
  resetLocalBoxes,
  Side,
  setLocalBox,
  setLocalPenalty,
} from "../../../engine/text/local-boxes.ts";
import { GroupKind } from "../../../language/state/groups.ts";
import { Quantity, Role } from "../../../language/state/meaning.ts";
import { Dimen, Int, Toks } from "../../../language/state/parameters.ts";
import { Cat, charToken } from "../../../language/syntax/tokens.ts";
import { placementOf } from "../../../layout/boxes/orientation.ts";
import { hangFromTop, hbox } from "../../../layout/boxes/pack.ts";
import { Attribute } from "../../../layout/nodes/attributes.ts";
import { type Box, Extent, Kind, type Node } from "../../../layout/nodes/nodes.ts";
import { boxMaker, command, type Declaration, declare, doc, property, reading, test, variable } from "../../declare.ts";
import { codes } from "../../tex/language/codes.ts";
import { dimension, integer, tokens } from "../../tex/language/parameters.ts";
import { INTEGERS } from "../../tex/language/registers.ts";
import { split } from "../../tex/typesetting/boxes.ts";
import { beginInsertion, OpenInsertion } from "../../tex/typesetting/pages.ts";
import { Axis, appendRule } from "../../tex/typesetting/spacing.ts";
import { boxProperties, boxProperty } from "../box-properties.ts";
import { laterFamily } from "./family.ts";

const MAX_INDEX = 255;

class SettingLocalBox implements BoxUse {
  static {
    keptAsValue(SettingLocalBox);
  }

  readonly appends = false;

  constructor(private readonly choice: LocalChoice) {}

  take(tex: Tex, box: Box | null): void {
    if (box !== null) setLocalBox(tex, this.choice, box);
  }
}

function localSetter(doc: string, side: Side): Declaration {
  return command(doc, (tex) => {
    const choice = { side, index: 0, keeps: false, isForAll: false };
    const keywords = ["index", "keep", "par"] as const;
    for (let keyword = tex.scan.oneOf(keywords); keyword !== null; keyword = tex.scan.oneOf(keywords)) {
      if (keyword === "index") choice.index = tex.scan.bounded(MAX_INDEX, "index of a local box");
      else choice[keyword === "keep" ? "keeps" : "isForAll"] = true;
    }
    beginHBox(tex, new SettingLocalBox(choice), true);
  });
}

function localPenalty(doc: string, slot: Int): Declaration {
  return variable(doc, Quantity.Integer, { ...INTEGERS, set: setLocalPenalty }, slot);
}

/** One of the numbers that a box carries for a macro package. */
function boxTag(doc: string, tag: Attribute, scanRest = (_: Tex, value: number): number => value): Declaration {
  return property(doc, Quantity.Integer, {
    locate: ({ scan }) => scan.register(),
    get: ({ state }, register) => state.boxes.get(register)?.attributes.values.get(tag) ?? 0,
    set: (tex, register, first) => {
      const [value, box] = [scanRest(tex, first), tex.state.boxes.get(register)];
      if (box !== null) box.attributes = tagged(tex, box.attributes, tag, value);
    },
  });
}

function geometryBits({ scan, state }: Tex): number {
  const box = state.boxes.get(scan.register());
  if (box === null) return 0;
  const { xOffset, yOffset, orientation } = placementOf(box);
  const isTagged = [Attribute.Source, Attribute.Target, Attribute.Anchor].some((tag) => box.attributes.values.has(tag));
  return Number((xOffset | yOffset) !== 0) + 2 * Number(orientation !== 0) + 4 * Number(isTagged);
}

function blankRule(tex: Tex): void {
  const { nest } = tex;
  const before = nest.current.nodes.at(-1);
  appendRule(tex, Axis.Horizontal);
  const { nodes } = nest.current;
  const rule = nodes.at(-1);
  if (rule === before || rule?.kind !== Kind.Rule) return;
  const [height, depth] = [rule.height, rule.depth].map((extent) => (extent === Extent.Running ? 0 : extent));
  nodes[nodes.length - 1] = Object.assign(hbox([]), { width: rule.width, height, depth });
}

function localGetter(doc: string, side: Side): Declaration {
  return boxMaker(doc, (tex, use) => use.take(tex, localBox(tex, side)?.clone() ?? null));
}

/** The material of `\boxvadjust`, which waits in the box's list. */
class OpenBoxAdjustment extends OpenInsertion {
  static {
    keptAsValue(OpenBoxAdjustment);
  }

  constructor(
    private readonly register: number,
    where: "before" | "after",
  ) {
    super(where);
  }

  protected override deliver({ state }: Tex, node: Node): void {
    const box = state.boxes.get(this.register);
    if (box === null) return;
    box.list = [...box.list, node];
    box.attributes = box.attributes.with(Attribute.HasAdjusts, 1);
  }
}

function splitter(doc: string, finish: (box: Box) => void): Declaration {
  return boxMaker(doc, (tex, use) => {
    const box = split(tex);
    if (box !== null) finish(box);
    use.take(tex, box);
  });
}

const boxAttribute = boxProperties.find(({ name }) => name === "boxattr")?.command;

export const laterBoxes = laterFamily({
  dbox: boxMaker(
    doc`<keywords> {<material>} :: A \vbox that is spaced from the line above it as a \vtop is. :: Above.\par\dbox{\hbox{one}\hbox{two}}`,
    (tex, use) => beginVBox(tex, use, GroupKind.VBox, true, true),
  ),
  tsplit: splitter(
    doc`<register> to|upto <dimen> :: \vsplit, for a \vtop. With upto, which \vsplit takes too, the box has its natural height. :: \setbox2\vbox{\hbox{one}\hbox{two}}\tsplit2 upto10pt`,
    hangFromTop,
  ),
  dsplit: splitter(
    doc`<register> to|upto <dimen> :: \vsplit, for a \dbox. :: \setbox2\vbox{\hbox{one}\hbox{two}}\dsplit2 upto10pt`,
    (box) => {
      box.attributes = box.attributes.with(Attribute.Dual, 1);
    },
  ),
  boxattribute: declare(
    doc`<register> <attribute> = <number> :: The same as \boxattr. :: \setbox2\hbox attr 7 123 {}\the\boxattribute2 7`,
    Role.Assignment,
    { ...boxAttribute },
  ),
  boxshift: boxProperty(
    doc`<register> = <dimen> :: How far down or right a stored box is shifted. Under --edition 2025, \box and \copy keep that. :: \setbox2\hbox{}\boxshift2=3pt \the\boxshift2`,
    Quantity.Dimension,
    (box) => box.shift,
    (box, shift) => Object.assign(box, { shift }),
  ),
  boxsource: boxTag(
    doc`<register> = <number> :: The number by which other boxes can refer to a stored box. :: \setbox2\hbox source 7 {}\the\boxsource2`,
    Attribute.Source,
  ),
  boxtarget: boxTag(
    doc`<register> = <number> :: The \boxsource of the box that a stored box refers to. lltex keeps it, and warns that it moves no box there. :: \setbox2\hbox{}\the\boxtarget2`,
    Attribute.Target,
  ),
  boxanchor: boxTag(
    doc`<register> = <number> :: Which points of a box and its target belong together, in 16 bits each. :: \setbox2\hbox anchor 3 {}\the\boxanchor2`,
    Attribute.Anchor,
  ),
  boxanchors: boxTag(
    doc`<register> = <number> <number> :: \boxanchor, set in its two parts. :: \setbox2\hbox{}\boxanchors2=1 2 \tohexadecimal\boxanchor2`,
    Attribute.Anchor,
    withSecondAnchor,
  ),
  boxgeometry: reading(
    doc`<register> :: What a stored box has, added up: 1 an offset, 2 an orientation, 4 a source, target or anchor. :: \setbox2\hbox xoffset 1pt{}\the\boxgeometry2`,
    Quantity.Integer,
    geometryBits,
  ),
  boxvadjust: command(
    doc`<register> [pre|post] {<material>} :: Vertical material that goes above or below a stored box when that joins a vertical list. :: \setbox2\hbox{Text}\boxvadjust2 post{\hrule}\box2`,
    (tex) => {
      const register = tex.scan.register();
      beginInsertion(
        tex,
        new OpenBoxAdjustment(register, tex.scan.oneOf(["pre", "post"]) === "pre" ? "before" : "after"),
      );
    },
  ),
  localleftbox: localSetter(
    doc`[index <number>] [keep] [par] {<text>} :: Sets what begins each line from the next one on. An empty text takes it away. :: {\localleftbox{* }One\hfil\break two\par}`,
    Side.Left,
  ),
  localrightbox: localSetter(
    doc`[index <number>] [keep] [par] {<text>} :: Sets what ends each line from this one on. :: {\localrightbox{ *}One\hfil\break two\par}`,
    Side.Right,
  ),
  localmiddlebox: localSetter(
    doc`[index <number>] [keep] [par] {<text>} :: Sets what stands at the left edge of each line from this one on, taking no room. :: {\localmiddlebox{\llap{* }}One\hfil\break two\par}`,
    Side.Middle,
  ),
  localleftboxbox: localGetter(
    doc` :: A copy of the current \localleftbox. :: {\localleftbox{*}\localleftboxbox}`,
    Side.Left,
  ),
  localrightboxbox: localGetter(
    doc` :: A copy of the current \localrightbox. :: {\localrightbox{*}\localrightboxbox}`,
    Side.Right,
  ),
  localmiddleboxbox: localGetter(
    doc` :: A copy of the current \localmiddlebox. :: {\localmiddlebox{*}\localmiddleboxbox}`,
    Side.Middle,
  ),
  resetlocalboxes: command(
    doc` :: Takes away all local boxes, to the end of the group. :: {\localleftbox{* }\resetlocalboxes One\par}`,
    resetLocalBoxes,
  ),
  localinterlinepenalty: localPenalty(
    doc`If not 0, the \interlinepenalty from this line on, to the end of the group or the paragraph.`,
    Int.LocalInterLinePenalty,
  ),
  localbrokenpenalty: localPenalty(
    doc`If not 0, the \brokenpenalty from this line on, to the end of the group or the paragraph.`,
    Int.LocalBrokenPenalty,
  ),
  tracingalignments: integer(
    Int.TracingAlignments,
    doc`If positive, shows where each \noalign begins and ends; from 2 on, each preamble too.`,
  ),
  aligncontent: command(
    doc` :: Stands for # in a preamble, and needs no doubling in a macro. :: \halign{(\aligncontent)\cr a\cr}`,
    ({ report }) => report.error("misplaced-parameter", "\\aligncontent belongs in a preamble"),
  ),
  realign: command(
    doc`{<before>} {<after>} :: At the start of a cell, replaces its template. :: \halign{(#)\cr a\cr\realign{[}{]}b\cr}`,
    (tex) => misplacedOmit(tex),
  ),
  tabsize: dimension(
    Dimen.TabSize,
    "If positive, the width of an alignment's columns. In a preamble it holds from that column on.",
  ),
  everytab: tokens(Toks.EveryTab, "Read in each cell, after the first part of its template."),
  ifinalignment: test(
    doc` :: Whether an alignment is being read. :: \halign{#\cr\relax\ifinalignment inside\fi\cr}`,
    68,
    isInAlignment,
  ),
  novrule: command(
    doc`[width <dimen>] [height <dimen>] [depth <dimen>] :: Takes the room of a \vrule, and draws nothing. :: a\novrule width 1em b`,
    blankRule,
  ),
  hccode: codes(
    doc`<character> = <character> :: If not 0, a line may end after the character, as after a hyphen. :: \hccode47=47 either/or`,
    ({ later }) => later.separators,
    0x10ffff,
  ),
  nospaces: integer(
    Int.NoSpaces,
    doc`What a space becomes: 0 glue, 1 nothing, 2 empty glue, 3 the character \spacechar.`,
  ),
  spacechar: integer(Int.SpaceChar, doc`The character for \nospaces=3.`),
});

/** Today these are names of characters. A character's meaning cannot be veiled, so only that edition has them. */
export const CHARACTER_NAMES = {
  aligntab: charToken(Cat.AlignTab, 38),
  alignmark: charToken(Cat.Parameter, 35),
  parametermark: charToken(Cat.Parameter, 35),
};
