/** EPS figures, which only Ghostscript can turn into PDF. */
import { type Diagnostic, Problem } from "../../base/diagnostics/diagnostic.ts";
import { latin1Bytes, latin1Text } from "../../base/latin1.ts";
import { placeless } from "../../job/job.ts";
import type { StepFiles } from "../step.ts";
import { type Programs, programFailure } from "./programs.ts";
import type { StepOutcome } from "./run.ts";

const NUMBER = String.raw`[ \t]+(-?\d+(?:\.\d+)?)`;
const HOW_TO_CONVERT = "--allow epstopdf converts it, with the epstopdf and Ghostscript of this machine";
/** A figure and its conversion that were checked out or copied together may be this far apart. */
const COPYING_MS = 1000;

export function convertFigure(input: string, product: string, files: StepFiles, programs?: Programs): StepOutcome {
  const figure = files.read(input, "auxiliary");
  if (figure && programs?.allowed.includes("epstopdf")) {
    const args = ["--restricted", "--outfile=figure.pdf", "figure.eps"];
    const inputs = new Map([["figure.eps", figure.bytes]]);
    const result = programs.run({ program: "epstopdf", args, inputs, output: "figure.pdf" });
    if (result.output === undefined) throw programFailure("epstopdf", figure.displayName, result);
    return { outputs: new Map([[product, result.output]]), diagnostics: [] };
  }
  // Of a missing figure, the document's own error tells.
  if (!figure) return { outputs: new Map(), diagnostics: [] };
  const warning = (fault: string): Diagnostic[] => [
    placeless("warning", new Problem("eps-figure", `${figure.displayName} ${fault}`, HOW_TO_CONVERT)),
  ];
  const converted = files.read(product, "auxiliary");
  if (converted) {
    const isStale = (figure.modified ?? 0) > (converted.modified ?? Infinity) + COPYING_MS;
    const fault = `is newer than ${converted.displayName}, which is shown in its place`;
    return { outputs: new Map(), diagnostics: isStale ? warning(fault) : [] };
  }
  const outputs = new Map([[product, emptyFrame(latin1Text(figure.bytes))]]);
  return { outputs, diagnostics: warning("is PostScript, so an empty frame stands in its place"), isStandIn: true };
}

/** A PDF of the figure's size, so that the pages break as they will with the figure. */
function emptyFrame(postscript: string): Uint8Array {
  const box = new RegExp(`%%BoundingBox:${NUMBER.repeat(4)}`).exec(postscript)?.slice(1) ?? [0, 0, 72, 72];
  const [left, bottom, right, top] = box.map((text) => Math.max(-1e4, Math.min(1e4, Number(text))));
  const [width, height] = [right - left, top - bottom].map((size) => Math.max(1, size).toFixed(3));
  const drawing = `0.5 G 0 0 ${width} ${height} re 0 0 m ${width} ${height} l 0 ${height} m ${width} 0 l S`;
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    "<</Type/Pages/Kids[3 0 R]/Count 1>>",
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 ${width} ${height}]/Resources<<>>/Contents 4 0 R>>`,
    `<</Length ${drawing.length}>>stream\n${drawing}\nendstream`,
  ];
  let file = "%PDF-1.4\n";
  let table = "xref\n0 5\n0000000000 65535 f \n";
  for (const [i, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${i + 1} 0 obj\n${object}\nendobj\n`;
  }
  return latin1Bytes(`${file}${table}trailer\n<</Size 5/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF\n`);
}
