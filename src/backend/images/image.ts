import { Problem } from "../../diagnostics/diagnostic.ts";
import type { PdfFile } from "../pdf/file.ts";

/** A picture file that has been checked and measured. */
export interface Image {
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** Pixels to the inch, across and down; 0 if the file does not say. */
  readonly resolution: readonly [number, number];
  readonly bitsPerComponent: number;
  /** The colour space, as PDF source. */
  readonly colorSpace: string;
  /** Writes whatever the image needs besides, and gives the rest of its dictionary and its data. */
  encode(file: PdfFile): readonly [entries: string, data: Uint8Array];
}

export function damagedImage(name: string, fault: string): Problem {
  return new Problem("damaged-image", `the image ${name} is damaged: ${fault}`, "save or export it again");
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
