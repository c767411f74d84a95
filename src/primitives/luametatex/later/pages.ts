/** Marks and insertions. */
import { InsertClasses, type OwnSettings, ownSettings, scanInsertClass } from "../../../engine/lists/insert-classes.ts";
import { needsVertical } from "../../../engine/lists/modes.ts";
import { Mode } from "../../../engine/lists/nest.ts";
import type { Tex } from "../../../engine/tex.ts";
import { Quantity } from "../../../language/state/meaning.ts";
import { Int, Slot } from "../../../language/state/parameters.ts";
import type { Box } from "../../../layout/nodes/nodes.ts";
import { PageDimension } from "../../../layout/pages/page-builder.ts";
import {
  type Access,
  boxMaker,
  command,
  type Declaration,
  doc,
  only,
  property,
  type Readable,
  reading,
  test,
} from "../../declare.ts";
import { integer } from "../../tex/language/parameters.ts";
import { DIMENSIONS, INTEGERS, SKIPS } from "../../tex/language/registers.ts";
import { appendMarkNode, markText } from "../../tex/typesetting/pages.ts";
import { laterFamily } from "./family.ts";

/** One of a class's registers. As the page's own values are, it is global. */
function classRegister<Q extends Readable>(doc: string, quantity: Q, { get, set }: Access<Q, number>): Declaration {
  return property(doc, quantity, {
    locate: (tex) => Slot.Registers + scanInsertClass(tex),
    get,
    set: (tex, slot, value) => set(tex, slot, value, true),
  });
}

function classSetting(
  doc: string,
  quantity: Quantity.Integer | Quantity.Dimension,
  key: keyof OwnSettings,
): Declaration {
  return property(doc, quantity, {
    locate: scanInsertClass,
    get: (tex, register) => ownSettings(tex, register)[key],
    set: (tex, register, value) =>
      tex.part(InsertClasses).settings.set(register, { ...ownSettings(tex, register), [key]: value }),
  });
}

function classExtent(doc: string, key: "width" | "height" | "depth"): Declaration {
  return property(doc, Quantity.Dimension, {
    locate: (tex) => tex.state.boxes.get(scanInsertClass(tex)),
    get: (_, box) => box?.[key] ?? 0,
    set: (_, box, value) => Object.assign(box ?? {}, { [key]: value }),
  });
}

function classBox(tex: Tex, keeps: boolean): Box | null {
  const register = scanInsertClass(tex);
  const box = tex.state.boxes.get(register);
  if (!keeps) tex.state.boxes.replace(register, null);
  return box?.clone() ?? null;
}

function unpacker(doc: string, keeps: boolean): Declaration {
  return command(doc, (tex) => {
    if (needsVertical(tex)) tex.nest.appendAll(classBox(tex, keeps)?.list ?? []);
  });
}

function setStoring(tex: Tex, value: number): void {
  const classes = tex.part(InsertClasses);
  classes.storing = value === 2 ? 0 : value;
  if (value === 2) tex.nest.appendAll(classes.stored.splice(0));
}

export const laterPages = laterFamily({
  currentmarks: markText(
    doc`<class> :: The mark of this class that was made last, on whatever page. :: \marks2{a}\currentmarks2`,
    "current",
    true,
  ),
  clearmarks: command(
    doc`<class> :: Forgets the marks of a class at once. :: \marks2{a}\clearmarks2 [\currentmarks2]`,
    ({ scan, output }) => output.pages.marks.clear(scan.register()),
  ),
  flushmarks: command(
    doc`<class> :: Forgets the marks of a class when the page builder comes to this place. :: \headline={[\botmarks2]\hfil}Text.\marks2{a}\flushmarks2`,
    (tex) => appendMarkNode(tex, ~tex.scan.register(), []),
  ),
  automigrationmode: integer(
    Int.AutoMigrationMode,
    "What leaves a box, however deep in it, when that joins the main vertical list: 1 marks, 2 insertions. With 4, \\vadjust material leaves it for any vertical list.",
  ),
  tracingmarks: integer(
    Int.TracingMarks,
    "If positive, shows the marks of each page; from 2 on, each step in finding them too.",
  ),
  pagevsize: property(doc`The \vsize with which the current page began; 0pt while it is empty.`, Quantity.Dimension, {
    locate: only,
    get: ({ output }) => output.pages.dimension(PageDimension.VSize),
    set: ({ output }, _, value) => output.pages.setDimension(PageDimension.VSize, value),
  }),
  insertheights: property(
    "The heights of all insertions that the page builder has taken, added up.",
    Quantity.Dimension,
    {
      locate: only,
      get: ({ output }) => output.pages.insertHeights,
      set: ({ output }, _, value) => {
        output.pages.insertHeights = value;
      },
    },
  ),
  insertmode: integer(
    Int.InsertMode,
    doc`If 2, a class of insertions does not share the registers of its number, and is reached only by \insertbox and its kin.`,
  ),
  insertdistance: classRegister(
    doc`<class> = <glue> :: The space before a class's first insertion on a page. :: \the\insertdistance\footins`,
    Quantity.Glue,
    SKIPS,
  ),
  insertmultiplier: classRegister(
    doc`<class> = <number> :: How much of its height an insertion takes from the page, in thousandths. :: \the\insertmultiplier\footins`,
    Quantity.Integer,
    INTEGERS,
  ),
  insertlimit: classRegister(
    doc`<class> = <dimen> :: The most of a page that a class may take. :: \the\insertlimit\footins`,
    Quantity.Dimension,
    DIMENSIONS,
  ),
  insertpenalty: classSetting(
    doc`<class> = <number> :: If not 0, a class's own \floatingpenalty. :: \insertpenalty\footins=100 \the\insertpenalty\footins`,
    Quantity.Integer,
    "penalty",
  ),
  insertmaxdepth: classSetting(
    doc`<class> = <dimen> :: If not 0, a class's own \splitmaxdepth. :: \insertmaxdepth\footins=2pt \the\insertmaxdepth\footins`,
    Quantity.Dimension,
    "maxDepth",
  ),
  insertstorage: classSetting(
    doc`<class> = <number> :: If not 0, \insertstoring applies to the class. :: \insertstorage\footins=1 \the\insertstorage\footins`,
    Quantity.Integer,
    "storage",
  ),
  insertstoring: property(
    doc`While it is 1, the insertions of classes with \insertstorage are kept back; setting it to 2 puts them here, and makes it 0.`,
    Quantity.Integer,
    {
      locate: only,
      get: (tex) => tex.part(InsertClasses).storing,
      set: (tex, _, value) => setStoring(tex, value),
    },
  ),
  insertheight: classExtent(
    doc`<class> = <dimen> :: The height of a class's box. :: \the\insertheight\footins`,
    "height",
  ),
  insertdepth: classExtent(doc`<class> = <dimen> :: The depth of a class's box. :: \the\insertdepth\footins`, "depth"),
  insertwidth: classExtent(doc`<class> = <dimen> :: The width of a class's box. :: \the\insertwidth\footins`, "width"),
  insertprogress: reading(
    doc`<class> :: How much of a class is on the current page so far. :: \the\insertprogress\footins`,
    Quantity.Dimension,
    (tex) => tex.output.pages.insertionSize(scanInsertClass(tex)),
  ),
  insertbox: boxMaker(doc`<class> :: \box for a class's box. :: [\insertbox\footins]`, (tex, use) =>
    use.take(tex, classBox(tex, false)),
  ),
  insertcopy: boxMaker(doc`<class> :: \copy for a class's box. :: [\insertcopy\footins]`, (tex, use) =>
    use.take(tex, classBox(tex, true)),
  ),
  insertunbox: unpacker(doc`<class> :: \unvbox for a class's box. :: \insertunbox\footins Text.`, false),
  insertuncopy: unpacker(doc`<class> :: \unvcopy for a class's box. :: \insertuncopy\footins Text.`, true),
  ifinsert: test(
    doc`<class> :: Whether a class's box holds anything. :: \ifinsert\footins notes\else none\fi`,
    67,
    (tex) => tex.state.boxes.get(scanInsertClass(tex)) !== null,
  ),
  pageboundary: command(
    doc`<number> :: Has the page builder take what is waiting, and adds nothing. The number is for LuaMetaTeX's callbacks. :: \hrule\pageboundary0 \the\pagetotal`,
    ({ scan, nest, output }) => {
      scan.integer();
      if (nest.mode === Mode.Vertical) output.build();
    },
  ),
});
