/**
 * What a job has made of its PDF so far, as a list of pieces. None depends on where it will lie in the file, so the
 * pieces of one run can be used by another; `assemble` numbers and writes them at the very end.
 */
import type { Position } from "../../base/diagnostics/sources.ts";
import { type Compressor, type Host, MOST_WAITING_STREAMS, STREAM_LEVEL } from "../../base/host/host.ts";
import { deflate } from "../../base/zlib.ts";
import type { Identifier } from "../../layout/nodes/pdf.ts";
import type { Figure, FigureFile } from "../images/figure.ts";
import type { Bookmark } from "./outline.ts";

/** A stream as it stands in the file. `entries` name its filter, if it has one. */
export interface PackedStream {
  readonly entries: string;
  data: Uint8Array;
}

export interface PlacedDestination {
  readonly id: Identifier;
  /** The structure element that it has in place of its page; 0 for none. */
  readonly structure: number;
  /** What follows the page in the destination's array. */
  readonly view: string;
  readonly source: Position;
  readonly mayRepeat: boolean;
}

/** What a page holds besides ink. */
export interface PageMarkup {
  /** An object number that has been used already is replaced by a new one, and so are 0 and the keys of `LinkNumbers`. */
  readonly annotations: { readonly object: number; readonly text: string }[];
  readonly destinations: PlacedDestination[];
  readonly beads: number[];
}

export interface PagePiece {
  readonly type: "page";
  readonly entries: string;
  readonly content: PackedStream;
  readonly markup: PageMarkup | null;
}

export type Piece =
  | PagePiece
  | { readonly type: "object"; readonly id: number; readonly text: string }
  | { readonly type: "stream"; readonly id: number; readonly stream: PackedStream }
  | {
      readonly type: "image";
      readonly id: number;
      /** Its file is read again when it is embedded, so that no checkpoint holds the bytes. A glyph's has no file. */
      readonly figure: Omit<Figure, "file"> & { readonly file: Omit<FigureFile, "bytes"> & Partial<FigureFile> };
      readonly attributes: string;
      readonly source: Position;
    }
  | { readonly type: "bookmark"; readonly bookmark: Bookmark }
  /** A link or bookmark leads there. */
  | { readonly type: "target" | "structure target"; readonly id: Identifier; readonly source: Position }
  /** Where a font object was first needed. */
  | { readonly type: "face"; readonly id: number; readonly source: Position }
  /** The font object `face` must have these characters. */
  | { readonly type: "glyphs"; readonly face: number; readonly codes: number[] };

export class PdfDraft {
  readonly pieces: Piece[] = [];
  private readonly waiting: (readonly [PackedStream, () => Uint8Array])[] = [];
  private compressor: Compressor | undefined;

  constructor(private readonly host: Pick<Host, "compressor">) {}

  add(piece: Piece): void {
    this.pieces.push(piece);
  }

  /**
   * Compresses `data`, perhaps on another core: the result's data is there after `settle`. `progress` is the share of
   * the document that has been read.
   */
  pack(entries: string, data: Uint8Array, progress: number): PackedStream {
    const stream = { entries: `${entries}/Filter/FlateDecode`, data };
    this.compressor ??= this.host.compressor?.();
    const result = this.compressor?.start(data, progress);
    if (result === undefined) stream.data = deflate(data, STREAM_LEVEL);
    else if (this.waiting.push([stream, result]) > MOST_WAITING_STREAMS) this.collect(1);
    return stream;
  }

  settle(): void {
    this.collect(this.waiting.length);
    this.compressor?.stop();
    this.compressor = undefined;
  }

  private collect(count: number): void {
    for (const [stream, result] of this.waiting.splice(0, count)) stream.data = result();
  }
}
