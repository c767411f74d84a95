/** What LuaTeX and LuaMetaTeX add to boxes: directions, attributes, orientations, offsets and shifts. */

import type { Tex } from "../../engine/tex.ts";
import { TextRuns, toDirection } from "../../engine/text/directions.ts";
import { Quantity } from "../../language/state/meaning.ts";
import { Int } from "../../language/state/parameters.ts";
import { moveAcross, moveUp, placementOf, setPlacement, toOrientation } from "../../layout/boxes/orientation.ts";
import { hpack, NATURAL, vpack } from "../../layout/boxes/pack.ts";
import { Attribute } from "../../layout/nodes/attributes.ts";
import type { Box } from "../../layout/nodes/nodes.ts";
import { command, type Declaration, doc, family, only, property } from "../declare.ts";
import { integer } from "../tex/language/parameters.ts";

/** Like `\wd`, it changes the box in place; a void box reads as 0 and takes no value. */
export function boxProperty(
  doc: string,
  quantity: Quantity.Integer | Quantity.Dimension,
  get: (box: Box) => number,
  set: (box: Box, value: number) => void,
): Declaration {
  return property(doc, quantity, {
    locate: ({ scan }) => scan.register(),
    get: ({ state }, register) => {
      const box = state.boxes.get(register);
      return box === null ? 0 : get(box) | 0;
    },
    set: ({ state }, register, value) => {
      const box = state.boxes.get(register);
      if (box !== null) set(box, value);
    },
  });
}

function setTotal(box: Box, total: number): void {
  box.height = (total / 2) | 0;
  box.depth = total - box.height;
}

function shiftBox({ scan, state }: Tex): void {
  const register = scan.register();
  scan.optionalEquals();
  const shift = scan.dimension();
  const box = state.boxes.get(register);
  if (box !== null) box.shift = shift;
}

function wrapper(doc: string, pack: (box: Box) => Box): Declaration {
  return command(doc, ({ scan, state, place }) => {
    const register = scan.register();
    const box = state.boxes.get(register);
    if (box === null) return;
    const outer = pack(box);
    outer.attributes = state.attributes;
    outer.source = place;
    state.boxes.replace(register, outer);
  });
}

export const boxProperties = [
  ...family("luatex", {
    textdirection: property(
      "The direction of text: 0 left to right, 1 right to left. Set in a line, it starts a run that lasts to the end of the group.",
      Quantity.Integer,
      {
        locate: only,
        get: ({ state }) => state.int(Int.TextDirection),
        set: (tex, _, value, global) => tex.part(TextRuns).set(toDirection(value), global),
      },
    ),
    pardirection: property("The direction of the lines of a paragraph that begins now: 0 or 1.", Quantity.Integer, {
      locate: only,
      get: ({ state }) => state.int(Int.ParDirection),
      set: ({ state }, _, value, global) => state.integers.set(Int.ParDirection, toDirection(value), global),
    }),
    breakafterdirmode: integer(
      Int.BreakAfterDirMode,
      doc`If 1, a line may break at a space right after a run of \textdirection begins or ends.`,
    ),
    boxdirection: boxProperty(
      doc`<register> = <number> :: The direction of a stored box: 0 or 1. :: \setbox2\hbox{whatever}\boxdirection2=1 \box2`,
      Quantity.Integer,
      (box) => box.direction,
      (box, value) => {
        box.direction = toDirection(value);
      },
    ),
  }),
  ...family("luametatex", {
    boxattr: property(
      doc`<register> <attribute> = <number> :: An attribute of a stored box itself; -2147483647 if it is not set. :: \setbox2\hbox attr 7 123 {}\the\boxattr2 7`,
      Quantity.Integer,
      {
        locate: ({ scan }) => [scan.register(), scan.register()],
        get: ({ state }, [register, index]) => state.boxes.get(register)?.attributes.get(index) ?? Attribute.Unset,
        set: ({ state }, [register, index], value) => {
          const box = state.boxes.get(register);
          if (box !== null) box.attributes = box.attributes.with(index, value);
        },
      },
    ),
    boxorientation: boxProperty(
      doc`<register> = <number> :: How a stored box's ink is turned and anchored. Setting it changes no dimension. :: \setbox2\hbox{over}\boxorientation2=2 \box2`,
      Quantity.Integer,
      (box) => placementOf(box).orientation,
      (box, value) => setPlacement(box, { orientation: toOrientation(value) }),
    ),
    boxxoffset: boxProperty(
      doc`<register> = <dimen> :: How far forward of its room a stored box's ink lies. :: \setbox2\hbox{b}\boxxoffset2=1em a\box2`,
      Quantity.Dimension,
      (box) => placementOf(box).xOffset,
      (box, xOffset) => setPlacement(box, { xOffset }),
    ),
    boxyoffset: boxProperty(
      doc`<register> = <dimen> :: How far above its room a stored box's ink lies. :: \setbox2\hbox{b}\boxyoffset2=1ex a\box2`,
      Quantity.Dimension,
      (box) => placementOf(box).yOffset,
      (box, yOffset) => setPlacement(box, { yOffset }),
    ),
    boxxmove: boxProperty(
      doc`<register> = <dimen> :: Adds to a stored box's x offset and to its width. It reads as the width less the offset. :: \setbox2\hbox{b}\boxxmove2=1em a\box2 c`,
      Quantity.Dimension,
      (box) => box.width - placementOf(box).xOffset,
      moveAcross,
    ),
    boxymove: boxProperty(
      doc`<register> = <dimen> :: Adds to a stored box's y offset and height, and takes from its depth. It reads as the total height less the offset. :: \setbox2\hbox{b}\boxymove2=1ex a\box2 c`,
      Quantity.Dimension,
      (box) => box.height + box.depth - placementOf(box).yOffset,
      moveUp,
    ),
    boxtotal: boxProperty(
      doc`<register> = <dimen> :: A stored box's height plus depth. A new value is shared equally between them. :: \setbox2\hbox{type}\boxtotal2=20pt \the\ht2`,
      Quantity.Dimension,
      (box) => box.height + box.depth,
      setTotal,
    ),
    shiftbox: command(
      doc`<register> <dimen> :: Sets a stored box's shift, which shows after \hpackbox or \vpackbox. :: \setbox2\hbox{b}\shiftbox2 -3pt \hpackbox2 a\box2`,
      shiftBox,
    ),
    hpackbox: wrapper(
      doc`<register> :: Puts a horizontal box around a stored box, which its shift then lowers. :: \setbox2\hbox{b}\shiftbox2 3pt \hpackbox2 a\box2`,
      (box) => hpack([box], NATURAL).box,
    ),
    vpackbox: wrapper(
      doc`<register> :: Puts a vertical box around a stored box, which its shift then moves right. :: \setbox2\hbox{b}\shiftbox2 3pt \vpackbox2 a\box2`,
      (box) => vpack([box], NATURAL).box,
    ),
  }),
];
