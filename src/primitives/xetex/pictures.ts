/** Images and pages of PDF files. Each becomes a box that holds the special which draws it. */

import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { Fixed, round } from "../../base/scaled.ts";
import type { Tex } from "../../engine/tex.ts";
import { Quantity } from "../../language/state/meaning.ts";
import { Tok, textTokens } from "../../language/syntax/tokens.ts";
import type { Matrix } from "../../layout/nodes/drawing.ts";
import { Box, Whatsit } from "../../layout/nodes/nodes.ts";
import { BIG_POINTS, decimal } from "../../output/pdf/syntax.ts";
import { findPicture } from "../../output/specials/pictures.ts";
import { IDENTITY, product, rotation } from "../../output/specials/syntax.ts";
import { doc, family, reading } from "../declare.ts";
import { recovering } from "../pdftex/scan.ts";
import { scanFileName } from "../tex/language/files.ts";

const BOXES = ["crop", "media", "bleed", "trim", "art"] as const;
const KEYWORDS = ["scaled", "xscaled", "yscaled", "width", "height", "rotated"] as const;

/** A picture as its keywords transform it. Lengths are in scaled points. */
class Outline {
  matrix = IDENTITY;
  /** The width and height that have been asked for and not yet given; 0 for none. */
  readonly wanted = [0, 0];
  /** Left, bottom, right and top. */
  sides: number[];

  constructor([width, height]: readonly number[]) {
    this.sides = [0, 0, width, height];
  }

  get size(): number[] {
    const [left, bottom, right, top] = this.sides;
    return [right - left, top - bottom];
  }

  transform(matrix: Matrix): void {
    const [left, bottom, right, top] = this.sides;
    const corners = [left, right].flatMap((x) =>
      [bottom, top].map((y) => product([1, 0, 0, 1, x, y], matrix).slice(4)),
    );
    this.sides = [Math.min, Math.max].flatMap((pick) =>
      [0, 1].map((axis) => pick(...corners.map((corner) => corner[axis]))),
    );
    this.matrix = product(this.matrix, matrix);
  }

  resize(): void {
    const [across, up] = this.size.map((length, axis) => this.wanted[axis] / length);
    if (across || up) this.transform([across || up, 0, 0, up || across, 0, 0]);
    this.wanted.fill(0);
  }
}

/** A number with a fraction and no unit. */
function scanDecimal({ input, expander, scan }: Tex): number {
  let digits = "";
  let token = scan.nonRelax();
  for (
    ;
    token > Tok.Other && token < Tok.Other + 128 && /[-+.,\d]/.test(String.fromCharCode(token - Tok.Other));
    token = expander.next()
  ) {
    digits += String.fromCharCode(token - Tok.Other);
  }
  if (token !== Tok.Space) input.back(token);
  input.push(textTokens(`${digits}pt `));
  return scan.dimension() / Fixed.Point;
}

function scanTransformations(tex: Tex, outline: Outline): void {
  const { scan } = tex;
  for (let keyword = scan.oneOf(KEYWORDS); keyword !== null; keyword = scan.oneOf(KEYWORDS)) {
    if (keyword === "width" || keyword === "height")
      outline.wanted[Number(keyword === "height")] = Math.max(scan.dimension(), 0);
    else if (keyword === "rotated") {
      outline.resize();
      outline.transform(rotation(scanDecimal(tex)));
    } else {
      const factor = scan.integer() / 1000;
      if (outline.wanted.some(Boolean)) continue;
      outline.transform([keyword === "yscaled" ? 1 : factor, 0, 0, keyword === "xscaled" ? 1 : factor, 0, 0]);
    }
  }
  outline.resize();
}

function appendPicture(tex: Tex, isPdf: boolean): void {
  const { scan, host, shipper } = tex;
  const name = scanFileName(tex);
  const page = isPdf && scan.keyword("page") ? scan.integer() : 1;
  const pageBox = `${(isPdf && scan.oneOf(BOXES)) || "crop"}box`;
  const size = tex.report.attempt(
    () => shipper.driver.pictures.figure(findPicture(host, name), page, pageBox).size,
    tex.place,
  );
  const outline = new Outline(size ?? [1, 1]);
  scanTransformations(tex, outline);
  if (size === undefined) return;
  if (!outline.size.every((length) => length <= Fixed.MaxDimension)) {
    throw new Problem("huge-image", "the image would be 16384pt or more across", "give it a smaller width or height");
  }
  // XeTeX moves a turned picture back into its box by whole points.
  const shift = outline.sides.slice(0, 2).map((side) => Math.trunc(-side / Fixed.Point) * Fixed.Point * BIG_POINTS);
  const matrix = [...outline.matrix.slice(0, 4), ...shift].map((entry) => decimal(entry, 6));
  const text = `pdf:image matrix ${matrix.join(" ")} page ${page} pagebox ${pageBox} (${name.replace(/[()\\]/g, "\\$&")})`;
  const box = new Box(false, [new Whatsit({ type: "special", text })]);
  [box.width, box.height] = outline.size.map(round);
  box.source = tex.place;
  tex.nest.append(box);
}

function pageCount(tex: Tex): number {
  const file = tex.host.find(scanFileName(tex), "image");
  const measured = file && tex.report.attempt(() => tex.shipper.driver.pictures.measure(file));
  return measured?.kind === "pdf" ? measured.pages.length : 0;
}

const TRANSFORMATIONS =
  "[scaled <number> | xscaled <number> | yscaled <number> | width <dimen> | height <dimen> | rotated <degrees>]...";

export const pictures = family("xetex", {
  XeTeXpicfile: recovering(
    String.raw`<file name> ${TRANSFORMATIONS} :: Shows a PNG or JPEG image. :: \def\photo#1{\XeTeXpicfile"#1" width 3cm}Defined.`,
    (tex) => appendPicture(tex, false),
  ),
  XeTeXpdffile: recovering(
    String.raw`<file name> [page <number>] [crop | media | bleed | trim | art] ${TRANSFORMATIONS} :: Shows a page of a PDF file. :: \def\cover#1{\XeTeXpdffile"#1" page 1 }Defined.`,
    (tex) => appendPicture(tex, true),
  ),
  XeTeXpdfpagecount: reading(
    doc`<file name> :: How many pages a PDF file has; 0 if it is missing. :: \the\XeTeXpdfpagecount"absent.pdf" `,
    Quantity.Integer,
    pageCount,
  ),
});
