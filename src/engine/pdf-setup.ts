/** Hands the back end the parameters that it works by. */

import { round, type Scaled } from "../base/scaled.ts";
import { Dimen, Int, Toks } from "../language/state/parameters.ts";
import type { PageSetup } from "../output/page.ts";
import type { FileFormat } from "../output/pdf/file.ts";
import { userSource } from "../output/pdf/syntax.ts";
import type { Tex } from "./tex.ts";

const PROCEDURE_SETS = "\n/ProcSet[/PDF/Text/ImageB/ImageC/ImageI]";

function source({ state, print }: Tex, parameter: Toks): string {
  const tokens = state.toks(parameter);
  return tokens.length === 0 ? "" : userSource(print.list(tokens));
}

export function fileFormat({ state }: Tex): FileFormat {
  return {
    isVersion2: state.int(Int.PdfMajorVersion) > 1,
    minorVersion: state.int(Int.PdfMajorVersion) > 1 ? 7 : state.int(Int.PdfMinorVersion),
    compress: state.int(Int.PdfCompressLevel) > 0,
    objectStreams: state.int(Int.PdfObjCompressLevel) > 0,
  };
}

export function pageSetup(tex: Tex, magnification: number): PageSetup {
  const { state } = tex;
  const isXeTeX = tex.kept.isXeTeX === true;
  // XeTeX's driver keeps the origin a true inch from the paper's edges.
  const origin = (side: Dimen): Scaled =>
    isXeTeX ? round((1000 * state.dimen(side)) / magnification) : state.dimen(side);
  return {
    width: state.dimen(Dimen.PageWidth),
    height: state.dimen(Dimen.PageHeight),
    left: origin(Dimen.HOrigin) + state.dimen(Dimen.HOffset),
    top: origin(Dimen.VOrigin) + state.dimen(Dimen.VOffset),
    offsets: [state.dimen(Dimen.HOffset), state.dimen(Dimen.VOffset)],
    magnification,
    isXeTeX,
    attributes: source(tex, Toks.PdfPageAttr),
    resources: source(tex, Toks.PdfPageResources) + (state.int(Int.PdfOmitProcSet) < 0 ? PROCEDURE_SETS : ""),
    margins: {
      link: state.dimen(Dimen.PdfLinkMargin),
      destination: state.dimen(Dimen.PdfDestMargin),
      thread: state.dimen(Dimen.PdfThreadMargin),
    },
    bitmapResolution: state.int(Int.PdfPkResolution),
    allowsDuplicates: state.int(Int.PdfSuppressWarningDupDest) > 0,
  };
}

/** Completes the PDF, unless the job is a draft, and says whether there is one. */
export function finishPdf(tex: Tex, mayKeep: () => boolean): boolean {
  const { state, shipper } = tex;
  if (shipper.pages === 0 || state.int(Int.PdfDraftMode) > 0) return false;
  shipper.pdf.entries.pages = source(tex, Toks.PdfPagesAttr);
  shipper.pdf.fonts.mapsToUnicode = state.int(Int.PdfGenToUnicode) > 0;
  shipper.pdf.omitsInfo = state.int(Int.PdfOmitInfoDict) !== 0;
  return shipper.finish(state.int(Int.PdfInfoOmitDate) === 0, mayKeep);
}
