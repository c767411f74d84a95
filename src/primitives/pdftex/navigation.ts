/** Links, destinations, bookmarks, annotations and article threads. */

import { Problem } from "../../base/diagnostics/diagnostic.ts";
import type { Tex } from "../../engine/tex.ts";
import { Quantity } from "../../language/state/meaning.ts";
import { Extent, Whatsit } from "../../layout/nodes/nodes.ts";
import type { Annotation, Bead, Destination } from "../../layout/nodes/pdf.ts";
import { userString } from "../../output/pdf/syntax.ts";
import { type Declaration, doc, family, reading } from "../declare.ts";
import { lastObject, scanObjectNumber } from "./objects.ts";
import {
  isUnicode,
  recovering,
  scanAction,
  scanActionObject,
  scanArea,
  scanChoice,
  scanIdentifier,
  scanOption,
  scanPositive,
  scanSource,
  scanString,
  whatsit,
} from "./scan.ts";

function requireRow({ nest, scan }: Tex): void {
  if (!nest.isVertical) return;
  throw new Problem(
    "wrong-mode",
    `${scan.asker()} cannot be used in vertical mode`,
    "put \\leavevmode before the link",
  );
}

function scanLink(tex: Tex): Annotation {
  const area = scanArea(tex);
  const attributes = scanOption(tex, "attr");
  const action = scanAction(
    tex,
    (entries) => entries,
    (dictionary) => `/Subtype/Link/A${dictionary}`,
  );
  requireRow(tex);
  return {
    type: "pdfstartlink",
    object: tex.shipper.pdf.links.next(tex.shipper.pages),
    area,
    text: `${attributes}\n${action}`,
  };
}

function annotate(tex: Tex): void {
  const object = scanObjectNumber(tex, "annotation");
  if (object === null) return;
  const action: Annotation = { type: "pdfannot", object, area: scanArea(tex), text: scanSource(tex) };
  tex.shipper.pdf.objects.define("annotation", object);
  tex.nest.append(new Whatsit(action));
}

function scanDestination(tex: Tex): Destination {
  const { scan } = tex;
  const structure = scan.keyword("struct") ? scanPositive(tex, "object number") : 0;
  const id = scanIdentifier(tex);
  const view = scanChoice(tex, ["xyz", "fitbh", "fitbv", "fitb", "fith", "fitv", "fitr", "fit"]);
  const zoom = view === "xyz" && scan.keyword("zoom") ? scan.integer() : 0;
  scan.optionalSpace();
  const area =
    view === "fitr" ? scanArea(tex) : { width: Extent.Running, height: Extent.Running, depth: Extent.Running };
  return { type: "pdfdest", id, structure, view, zoom, area };
}

function addBookmark(tex: Tex): void {
  const { scan } = tex;
  const attributes = scanOption(tex, "attr");
  const action = scanActionObject(tex);
  const count = scan.keyword("count") ? scan.integer() : 0;
  const level = scan.keyword("level") ? scan.integer() : undefined;
  const entries = `/Title${userString(scanString(tex), isUnicode(tex))}/A ${action}\n${attributes}`;
  tex.shipper.pdf.draft.add({ type: "bookmark", bookmark: { entries, count, level } });
}

function bead(doc: string, type: Bead["type"]): Declaration {
  return whatsit(doc, (tex) => ({ type, area: scanArea(tex), text: scanOption(tex, "attr"), id: scanIdentifier(tex) }));
}

export const navigation = family("pdftex", {
  pdfstartlink: whatsit(
    doc`[width <dimen>] [height <dimen>] [depth <dimen>] [attr {<entries>}] <action> :: Begins a link, which may run over lines and pages. The action is user {<entries>}, or goto or thread with [file {<name>}], for goto [struct name {<name>} | num <number>], and name {<name>}, num <number> or page <number> {<view>}. :: See \pdfstartlink goto page 1 {/Fit}the start\pdfendlink.`,
    scanLink,
  ),
  pdfendlink: whatsit(doc` :: Ends a link. :: See \pdfstartlink goto page 1 {/Fit}the start\pdfendlink.`, (tex) => {
    // After a link that began in the wrong mode, its text has started a paragraph.
    requireRow(tex);
    return { type: "pdfendlink" };
  }),
  pdflastlink: reading(doc`The object number of the last \pdfstartlink.`, Quantity.Integer, ({ shipper }) =>
    shipper.pdf.links.last(shipper.pages),
  ),
  pdfrunninglinkoff: whatsit(
    doc` :: Keeps open links out of the boxes that follow, such as a page's footer. :: \pdfrunninglinkoff\hbox{Footer}\pdfrunninglinkon`,
    () => ({ type: "pdfrunninglinkoff" }),
  ),
  pdfrunninglinkon: whatsit(
    doc` :: Lets open links go on again. :: \pdfrunninglinkoff\hbox{Footer}\pdfrunninglinkon`,
    () => ({
      type: "pdfrunninglinkon",
    }),
  ),
  pdfannot: recovering(
    doc`reserveobjnum | [useobjnum <number>] [width <dimen>] [height <dimen>] [depth <dimen>] {<entries>} :: Puts an annotation here. :: Noted.\pdfannot width 1cm {/Subtype/Text /Contents (Why?)}`,
    annotate,
  ),
  pdflastannot: lastObject(doc`The object number of the last \pdfannot.`, "annotation"),
  pdfdest: whatsit(
    doc`[struct <object>] name {<name>} | num <number> <view> :: Marks a place that links can lead to; with struct, a structure element, under a name apart. The view is xyz [zoom <thousandths>], fit, fith, fitv, fitb, fitbh, fitbv, or fitr with a size. :: \pdfdest name{top} xyz Top.`,
    scanDestination,
  ),
  pdfoutline: recovering(
    doc`[attr {<entries>}] <action> [count <number>] [level <number>] {<title>} :: Adds a bookmark. Its children are the next count bookmarks, hidden if that is negative; with lltex's level, those of a higher level that follow. :: \pdfoutline goto page 1 {/Fit}{Start}Text.`,
    addBookmark,
  ),
  pdfthread: bead(
    doc`[width <dimen>] [height <dimen>] [depth <dimen>] [attr {<entries>}] name {<name>} | num <number> :: Adds an area to an article thread. :: \vbox{\pdfthread name{story}Once.}`,
    "pdfthread",
  ),
  pdfstartthread: bead(
    doc`<as \pdfthread> :: Adds this vertical box to an article thread, and each later one that lies as deep. :: \vbox{\pdfstartthread name{story}Once.\par\pdfendthread}`,
    "pdfstartthread",
  ),
  pdfendthread: whatsit(
    doc` :: Ends what \pdfstartthread began. :: \vbox{\pdfstartthread name{story}Once.\par\pdfendthread}`,
    () => ({
      type: "pdfendthread",
    }),
  ),
});
