/** Insertions, marks, the page builder's state, and shipping out. */

import { formatScaled } from "../../../base/scaled.ts";
import { keptAsValue } from "../../../base/stateful.ts";
import { enterGroup, leaveGroup } from "../../../engine/grouping.ts";
import { type BoxUse, scanBox } from "../../../engine/lists/boxes.ts";
import { isStored, ownSettings, scanInsertClass } from "../../../engine/lists/insert-classes.ts";
import { Migrates } from "../../../engine/lists/migration.ts";
import { pushVertical, wrongMode } from "../../../engine/lists/modes.ts";
import { Mode } from "../../../engine/lists/nest.ts";
import { Register } from "../../../engine/lists/output.ts";
import type { Tex } from "../../../engine/tex.ts";
import { endParagraph, resetParagraph } from "../../../engine/text/paragraphs.ts";
import { Dialect } from "../../../language/later/later.ts";
import { type GroupEnd, GroupKind } from "../../../language/state/groups.ts";
import { Quantity } from "../../../language/state/meaning.ts";
import { Dimen, Int, Skip } from "../../../language/state/parameters.ts";
import type { TokenList } from "../../../language/syntax/tokens.ts";
import { vbox } from "../../../layout/boxes/pack.ts";
import { Makeup } from "../../../layout/nodes/attributes.ts";
import { Adjust, type Box, Insert, Kind, Mark, type Node, type NodeList } from "../../../layout/nodes/nodes.ts";
import type { MarkPlace } from "../../../layout/pages/marks.ts";
import { PageDimension } from "../../../layout/pages/page-builder.ts";
import { command, conversion, type Declaration, doc, expandable, family, only, property } from "../../declare.ts";

/** The vertical material of `\insert` or `\vadjust`, while it is read. */
export class OpenInsertion implements GroupEnd {
  static {
    keptAsValue(OpenInsertion);
  }

  /** The register of an `\insert`, or where the material of a `\vadjust` goes. */
  constructor(private readonly target: number | "before" | "after") {}

  opener(): string {
    return typeof this.target === "number" ? `\\insert${this.target}{` : "\\vadjust{";
  }

  close(tex: Tex): void {
    const { nest } = tex;
    endParagraph(tex);
    // It takes the parameters of its own group.
    const node = this.nodeFor(tex, nest.pop().nodes);
    leaveGroup(tex);
    // TeX measures the material by packing it.
    tex.lastBadness = 0;
    this.deliver(tex, node);
  }

  protected deliver(tex: Tex, node: Node): void {
    if (node.kind === Kind.Insert && isStored(tex, node)) return;
    tex.nest.append(node);
    if (tex.nest.mode === Mode.Vertical) tex.output.build();
  }

  private nodeFor(tex: Tex, list: NodeList): Node {
    const { state } = tex;
    const { target } = this;
    if (typeof target !== "number") return new Adjust(list, target === "before");
    const { height, depth } = vbox(list);
    const register = target === Register.Page ? 0 : target;
    const own = ownSettings(tex, register);
    const maxDepth = own.maxDepth || state.dimen(Dimen.SplitMaxDepth);
    const penalty = own.penalty || state.int(Int.FloatingPenalty);
    return new Insert(register, list, (height + depth) | 0, state.skip(Skip.SplitTopSkip), maxDepth, penalty);
  }
}

/** Ships the box that it is given. */
class Shipping implements BoxUse {
  static {
    keptAsValue(Shipping);
  }

  readonly appends = false;

  prefix(): string {
    return "\\shipout";
  }

  take(tex: Tex, box: Box | null): void {
    if (box !== null) tex.output.ship(box);
  }
}

export function beginInsertion(tex: Tex, insertion: OpenInsertion): void {
  enterGroup(tex, GroupKind.Insert, insertion);
  tex.scan.leftBrace();
  resetParagraph(tex);
  pushVertical(tex, tex.place);
}

function insert(tex: Tex): void {
  const wanted = scanInsertClass(tex);
  if (wanted === Register.Page) tex.report.error("page-register", "\\insert255 is reserved for the page itself");
  beginInsertion(tex, new OpenInsertion(wanted));
}

function adjust(tex: Tex): void {
  if (tex.nest.isVertical) {
    wrongMode(tex, "between paragraphs, give the material directly");
    if (tex.classic) return;
  }
  beginInsertion(tex, new OpenInsertion(tex.scan.keyword("pre") ? "before" : "after"));
}

export function markText(doc: string, place: MarkPlace, hasClass: boolean): Declaration {
  return expandable(doc, ({ scan, input, output, state, print, transcript }) => {
    const tokens = output.pages.marks.get(hasClass ? scan.register() : 0, place);
    if (!tokens) return;
    if (state.int(Int.TracingMacros) > 1) transcript.trace(`${print.escaped("mark")}->${print.list(tokens)}`);
    input.push(tokens);
  });
}

/** A mark that is to migrate belongs to its box and not to its place, so it is not drawn. */
export function appendMarkNode({ nest, state }: Tex, markClass: number, tokens: TokenList): void {
  const isShown =
    (state.attributes.makeup & Makeup.Marks) !== 0 && !(state.int(Int.AutoMigrationMode) & Migrates.Marks);
  nest.append(new Mark(markClass, tokens, isShown));
}

function appendMark(tex: Tex, markClass: number): void {
  const { scan, state, output } = tex;
  const tokens = scan.expandedText();
  if (state.later.dialect !== Dialect.Classic) output.pages.marks.made(markClass, tokens);
  appendMarkNode(tex, markClass, tokens);
}

function pageDimension(doc: string, which: PageDimension): Declaration {
  return property(doc, Quantity.Dimension, {
    locate: only,
    get: ({ output }) => output.pages.dimension(which),
    set: ({ output }, _, value) => output.pages.setDimension(which, value),
  });
}

export const pages = [
  ...family("tex", {
    shipout: command(doc`<box> :: Makes a box a page of the PDF. :: \shipout\hbox{A page.}`, (tex) =>
      scanBox(tex, new Shipping()),
    ),
    insert: command(
      doc`<register> {<material>} :: Vertical material that the page builder collects in a box register, as for footnotes. :: Text.\insert\footins{A note.}`,
      insert,
    ),
    vadjust: command(
      doc`[pre] {<material>} :: Vertical material that goes below the current line, or above it. :: A line.\vadjust{\hrule}`,
      adjust,
    ),
    mark: command(
      doc`{<text>} :: Expands a text and leaves it in the list, for the output routine. :: \headline={\firstmark\hfil}Text.\mark{Section 1}`,
      (tex) => appendMark(tex, 0),
    ),
    topmark: markText(
      doc` :: The last mark before the current page. :: \headline={[\topmark]\hfil}Text.\mark{a}`,
      "top",
      false,
    ),
    firstmark: markText(
      doc` :: The first mark of the current page. :: \headline={\firstmark\hfil}Text.\mark{a}\mark{b}`,
      "first",
      false,
    ),
    botmark: markText(
      doc` :: The last mark of the current page. :: \headline={\botmark\hfil}Text.\mark{a}\mark{b}`,
      "bot",
      false,
    ),
    splitfirstmark: markText(
      doc` :: The first mark of what \vsplit cut off. :: \setbox2\vbox{\mark{a}\mark{b}}\setbox2\vsplit2 to0pt \splitfirstmark`,
      "splitFirst",
      false,
    ),
    splitbotmark: markText(
      doc` :: The last mark of what \vsplit cut off. :: \setbox2\vbox{\mark{a}\mark{b}}\setbox2\vsplit2 to0pt \splitbotmark`,
      "splitBot",
      false,
    ),
    pagegoal: pageDimension("The height that the current page is to have, less its insertions.", PageDimension.Goal),
    pagetotal: pageDimension("The natural height of the current page.", PageDimension.Total),
    pagestretch: pageDimension("The finite stretch of the current page.", PageDimension.Stretch),
    pagefilstretch: pageDimension("The fil stretch of the current page.", PageDimension.FilStretch),
    pagefillstretch: pageDimension("The fill stretch of the current page.", PageDimension.FillStretch),
    pagefilllstretch: pageDimension("The filll stretch of the current page.", PageDimension.FilllStretch),
    pageshrink: pageDimension("The shrink of the current page.", PageDimension.Shrink),
    pagedepth: pageDimension("The depth of the current page.", PageDimension.Depth),
    deadcycles: property("How often the output routine has run since a page was shipped.", Quantity.Integer, {
      locate: only,
      get: ({ output }) => output.deadCycles,
      set: ({ output }, _, value) => {
        output.deadCycles = value;
      },
    }),
    insertpenalties: property(
      "The penalties of split insertions; in the output routine, how many are held over.",
      Quantity.Integer,
      {
        locate: only,
        get: ({ output }) => output.pages.insertPenalties,
        set: ({ output }, _, value) => {
          output.pages.insertPenalties = value;
        },
      },
    ),
  }),
  ...family("etex", {
    marks: command(
      doc`<class> {<text>} :: Like \mark, in one of 65,536 classes. :: \headline={\firstmarks2\hfil}Text.\marks2{a}`,
      (tex) => appendMark(tex, tex.scan.register()),
    ),
    topmarks: markText(
      doc`<class> :: \topmark for a class. :: \headline={[\topmarks2]\hfil}Text.\marks2{a}`,
      "top",
      true,
    ),
    firstmarks: markText(
      doc`<class> :: \firstmark for a class. :: \headline={\firstmarks2\hfil}Text.\marks2{a}`,
      "first",
      true,
    ),
    botmarks: markText(
      doc`<class> :: \botmark for a class. :: \headline={\botmarks2\hfil}Text.\marks2{a}`,
      "bot",
      true,
    ),
    splitfirstmarks: markText(
      doc`<class> :: \splitfirstmark for a class. :: \setbox2\vbox{\marks2{a}}\setbox2\vsplit2 to0pt \splitfirstmarks2`,
      "splitFirst",
      true,
    ),
    splitbotmarks: markText(
      doc`<class> :: \splitbotmark for a class. :: \setbox2\vbox{\marks2{a}}\setbox2\vsplit2 to0pt \splitbotmarks2`,
      "splitBot",
      true,
    ),
  }),
  ...family("pdftex", {
    pdfinsertht: conversion(
      doc`<register> :: Gives the height of a class of insertions on the current page. :: Text.\footnote*{A note.}\par\pdfinsertht\footins`,
      ({ scan, output }) => `${formatScaled(output.pages.insertionSize(scan.register()))}pt`,
    ),
    synctex: property(
      doc`Always 0. Setting it draws a warning that names --synctex, which takes its place.`,
      Quantity.Integer,
      {
        locate: only,
        get: () => 0,
        set: ({ report }, _, value) => {
          if (value !== 0)
            report.warn("unsupported", "a document cannot turn on SyncTeX", { hints: ["run lltex with --synctex"] });
        },
      },
    ),
    pdfoutput: property("Always 1: lltex writes PDF, never DVI.", Quantity.Integer, {
      locate: only,
      get: () => 1,
      set: ({ report }, _, value) => {
        if (value <= 0) report.warn("unsupported", "lltex cannot write DVI, so \\pdfoutput stays 1");
      },
    }),
  }),
];
