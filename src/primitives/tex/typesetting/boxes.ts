/** Making, moving, storing and unpacking boxes. */

import { keptAsValue } from "../../../base/stateful.ts";
import { appending, type BoxUse, beginHBox, beginVBox, scanBox } from "../../../engine/lists/boxes.ts";
import { accept, verticalTolerance } from "../../../engine/lists/misfits.ts";
import { needsHorizontal, needsVertical, wrongMode } from "../../../engine/lists/modes.ts";
import { ignoresSplitShrink, markTracer } from "../../../engine/lists/output.ts";
import type { Tex } from "../../../engine/tex.ts";
import { Dialect } from "../../../language/later/later.ts";
import { GroupKind } from "../../../language/state/groups.ts";
import { Quantity } from "../../../language/state/meaning.ts";
import { Dimen, Int, Skip } from "../../../language/state/parameters.ts";
import { vbox } from "../../../layout/boxes/pack.ts";
import { isMarginKern } from "../../../layout/microtype/protrusion.ts";
import { type Box, Kind, type NodeList } from "../../../layout/nodes/nodes.ts";
import { splitBox } from "../../../layout/pages/split.ts";
import { assignment, boxMaker, command, type Declaration, doc, family, property, reading } from "../../declare.ts";

function takeRegister({ scan, state }: Tex): Box | null {
  const register = scan.register();
  const box = state.boxes.get(register);
  state.boxes.replace(register, null);
  return box;
}

/** Puts a box into a register. */
class Storing implements BoxUse {
  static {
    keptAsValue(Storing);
  }

  readonly appends = false;

  constructor(
    private readonly register: number,
    private readonly global: boolean,
  ) {}

  prefix(): string {
    return `${this.global ? "\\global" : ""}\\setbox${this.register}=`;
  }

  take({ state }: Tex, box: Box | null): void {
    state.boxes.set(this.register, box, this.global);
  }
}

function mover(doc: string, vertical: boolean, sign: number): Declaration {
  return command(doc, (tex) => {
    const fits = tex.nest.isVertical === vertical;
    if (!fits)
      wrongMode(
        tex,
        vertical ? "in a line, use \\raise, \\lower or \\kern" : "start a paragraph first, with \\leavevmode",
      );
    if (!fits && tex.classic) return;
    const shift = (sign * tex.scan.dimension()) | 0;
    scanBox(tex, appending(tex, fits ? shift : 0));
  });
}

function appendContents(tex: Tex, list: NodeList): void {
  const { current } = tex.nest;
  tex.checkSize(current.size + list.length);
  tex.input.tick(list.length >> 6);
  for (let i = 0; i < list.length; i++) {
    const node = list[i];
    if (node.kind === Kind.Word) current.appendWord(node);
    else if (!isMarginKern(node)) current.nodes.push(node);
  }
}

function unpacker(doc: string, vertical: boolean, keeps: boolean): Declaration {
  return command(doc, (tex) => {
    if (!(vertical ? needsVertical(tex) : needsHorizontal(tex))) return;
    const { scan, state, report, nest } = tex;
    const register = scan.register();
    const box = state.boxes.get(register);
    if (box === null) return;
    if (nest.isMath) wrongMode(tex, "in a formula, use the box as a whole, with \\box or \\copy");
    else if (box.vertical !== vertical) {
      const kind = box.vertical ? "vertical" : "horizontal";
      report.error("wrong-box", `${scan.asker()} cannot unpack box ${register}, which is ${kind}`);
    } else {
      appendContents(tex, box.list);
      if (!keeps) state.boxes.replace(register, null);
    }
  });
}

export function split(tex: Tex): Box | null {
  const { scan, state, report, output, place } = tex;
  const register = scan.register();
  const isNatural = state.later.dialect !== Dialect.Classic && scan.keyword("upto");
  if (!isNatural && !scan.keyword("to"))
    report.error("missing-keyword", '\\vsplit needs "to" and a height after the register');
  const height = scan.dimension();
  const box = state.boxes.get(register);
  output.splitDiscards = [];
  output.pages.marks.split([]);
  if (box === null) return null;
  if (!box.vertical) {
    report.error("wrong-box", `\\vsplit cannot split box ${register}, which is horizontal`);
    return null;
  }
  const maxDepth = state.dimen(Dimen.SplitMaxDepth);
  const parts = splitBox(box, height, maxDepth, state.skip(Skip.SplitTopSkip), verticalTolerance(tex));
  if (parts.infiniteShrink && !ignoresSplitShrink(tex))
    report.error("infinite-shrink", "the box being split holds glue that can shrink without limit");
  if (state.int(Int.SavingVDiscards) > 0) output.splitDiscards = parts.discards;
  output.pages.marks.split(parts.top.box.list, markTracer(tex));
  state.boxes.replace(register, parts.rest);
  return isNatural ? vbox(parts.top.box.list, maxDepth) : accept(tex, parts.top, place);
}

function boxDimension(doc: string, key: "width" | "height" | "depth"): Declaration {
  return property(doc, Quantity.Dimension, {
    locate: ({ scan }) => scan.register(),
    get: ({ state }, register) => state.boxes.get(register)?.[key] ?? 0,
    set: ({ state }, register, value) => {
      const box = state.boxes.get(register);
      if (box !== null) box[key] = value;
    },
  });
}

export const boxes = [
  ...family("tex", {
    hbox: boxMaker(
      doc`[<keywords>] {<material>} :: A box whose contents stand side by side. The keywords are to, spread, width, height, depth, xoffset, yoffset, xmove and ymove with a dimension; direction and orientation with a number; attr with two; and ruled. :: \hbox to 3cm{a\hfil b}`,
      (tex, use) => beginHBox(tex, use, true),
    ),
    vbox: boxMaker(
      doc`[<keywords of \hbox>] {<material>} :: A box whose contents are stacked, with the baseline of the last. :: x\vbox{\hbox{a}\hbox{b}}`,
      (tex, use) => beginVBox(tex, use, GroupKind.VBox),
    ),
    vtop: boxMaker(
      doc`[<keywords of \hbox>] {<material>} :: A box whose contents are stacked, with the baseline of the first. :: x\vtop{\hbox{a}\hbox{b}}`,
      (tex, use) => beginVBox(tex, use, GroupKind.VTop),
    ),
    box: boxMaker(
      doc`<register> :: The box in a register, which becomes void. :: \setbox2\hbox{once}\box2\box2`,
      (tex, use) => use.take(tex, takeRegister(tex)),
    ),
    copy: boxMaker(
      doc`<register> :: A copy of the box in a register. :: \setbox2\hbox{twice}\copy2\copy2`,
      (tex, use) => use.take(tex, tex.state.boxes.get(tex.scan.register())?.clone() ?? null),
    ),
    vsplit: boxMaker(
      doc`<register> to <dimen> :: The top of a vertical box, cut as a page would be; the rest stays in the register. :: \setbox2\vbox{\hbox{a}\hbox{b}}\vsplit2 to\fontcharht\font97`,
      (tex, use) => use.take(tex, split(tex)),
    ),
    setbox: assignment(doc`<register> = <box> :: Stores a box. :: \setbox2=\hbox{text}\the\wd2`, (tex, global) => {
      const register = tex.scan.register();
      tex.scan.optionalEquals();
      if (tex.classic?.allowsSetBox === false) tex.report.error("misplaced-box", "a box cannot be built here");
      else scanBox(tex, new Storing(register, global));
    }),
    raise: mover(doc`<dimen> <box> :: Puts a box above the baseline. :: a\raise 2pt\hbox{b}`, false, -1),
    lower: mover(doc`<dimen> <box> :: Puts a box below the baseline. :: a\lower 2pt\hbox{b}`, false, 1),
    moveleft: mover(
      doc`<dimen> <box> :: Puts a box to the left in a vertical list. :: \moveleft 1em\hbox{a}`,
      true,
      -1,
    ),
    moveright: mover(
      doc`<dimen> <box> :: Puts a box to the right in a vertical list. :: \moveright 1em\hbox{a}`,
      true,
      1,
    ),
    unhbox: unpacker(
      doc`<register> :: The contents of a horizontal box, whose register becomes void. :: \setbox2\hbox{a b}\line{\unhbox2\hfil}`,
      false,
      false,
    ),
    unhcopy: unpacker(
      doc`<register> :: A copy of the contents of a horizontal box. :: \setbox2\hbox{ab}\unhcopy2\unhcopy2`,
      false,
      true,
    ),
    unvbox: unpacker(
      doc`<register> :: The contents of a vertical box, whose register becomes void. :: \setbox2\vbox{a\par b}\unvbox2`,
      true,
      false,
    ),
    unvcopy: unpacker(
      doc`<register> :: A copy of the contents of a vertical box. :: \setbox2\vbox{a}\unvcopy2\unvcopy2`,
      true,
      true,
    ),
    wd: boxDimension(doc`<register> = <dimen> :: The width of a stored box. :: \setbox2\hbox{type}\the\wd2`, "width"),
    ht: boxDimension(doc`<register> = <dimen> :: The height of a stored box. :: \setbox2\hbox{type}\the\ht2`, "height"),
    dp: boxDimension(doc`<register> = <dimen> :: The depth of a stored box. :: \setbox2\hbox{type}\the\dp2`, "depth"),
    badness: reading(
      "How far the last box's glue was from natural: 0 to 10000, or 1000000 if it was overfull.",
      Quantity.Integer,
      (tex) => tex.lastBadness,
    ),
  }),
  ...family("etex", {
    pagediscards: command(
      doc` :: What was discarded at the last page break, if \savingvdiscards was positive. :: \vbox{\pagediscards}`,
      (tex) => {
        if (needsVertical(tex)) appendContents(tex, tex.output.pages.discards.splice(0));
      },
    ),
    splitdiscards: command(
      doc` :: What was discarded at the last \vsplit, if \savingvdiscards was positive. :: \vbox{\splitdiscards}`,
      (tex) => {
        if (needsVertical(tex)) appendContents(tex, tex.output.splitDiscards.splice(0));
      },
    ),
  }),
  ...family("luatex", {
    hpack: boxMaker(
      doc`[<keywords of \hbox>] {<material>} :: Like \hbox, but without ligatures, kerns or plugin hooks. :: \hpack{office}`,
      (tex, use) => beginHBox(tex, use, false),
    ),
    vpack: boxMaker(
      doc`[<keywords of \hbox>] {<material>} :: Like \vbox, but without plugin hooks. :: \vpack{\hbox{a}\hbox{b}}`,
      (tex, use) => beginVBox(tex, use, GroupKind.VBox, false),
    ),
    tpack: boxMaker(
      doc`[<keywords of \hbox>] {<material>} :: Like \vtop, but without plugin hooks. :: \tpack{\hbox{a}\hbox{b}}`,
      (tex, use) => beginVBox(tex, use, GroupKind.VTop, false),
    ),
  }),
];
