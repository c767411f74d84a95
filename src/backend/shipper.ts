import { Problem } from "../diagnostics/diagnostic.ts";
import { DEFAULT_LIMITS } from "../diagnostics/limits.ts";
import type { Host } from "../host/host.ts";
import type { Box } from "../nodes/nodes.ts";
import { Fixed, type Scaled } from "../units/scaled.ts";
import { DisplayList } from "./display-list.ts";
import { Canvas } from "./pdf/canvas.ts";
import { DEFAULT_FORMAT, PdfFile } from "./pdf/file.ts";
import { PdfFonts } from "./pdf/fonts.ts";
import { Painter } from "./pdf/painter.ts";
import { bigPoints, dateString, reference } from "./pdf/syntax.ts";
import type { Reporter } from "./reporter.ts";
import { type WhatsitHandler, walk } from "./walk.ts";

/** The parameters in force at `\shipout`. As in pdfTeX, `magnification` applies to all the lengths. */
export interface PageSetup {
  /** 0 fits the page to the box, with the same margin on both sides. */
  readonly width: Scaled;
  readonly height: Scaled;
  /** Of the box's top left corner from the page's: the origin plus `\hoffset` or `\voffset`. */
  readonly left: Scaled;
  readonly top: Scaled;
  /** `\mag`. */
  readonly magnification: number;
}

/** A page as an observer sees it. The list is reused for the next page. */
export interface ShippedPage extends PageSetup {
  /** Counted from 1. */
  readonly number: number;
  readonly list: DisplayList;
}

export interface ShipperOptions {
  readonly report: Reporter;
  /** Seconds since 1970. Without it the file carries no date. */
  readonly date?: number;
  /** The most items on one page. */
  readonly nodeLimit?: number;
  readonly observe?: (page: ShippedPage) => void;
}

/** Turns shipped boxes into the pages of a PDF file. Each is written at once, and nothing of it is kept. */
export class Shipper {
  readonly fonts: PdfFonts;
  private opened: PdfFile | undefined;
  private readonly list: DisplayList;
  private readonly canvas = new Canvas();
  private readonly pageIds: number[] = [];

  constructor(
    private readonly host: Host,
    private readonly options: ShipperOptions,
  ) {
    this.fonts = new PdfFonts(host, () => this.file, options.report);
    this.list = new DisplayList(options.nodeLimit ?? DEFAULT_LIMITS.nodes);
  }

  get pages(): number {
    return this.pageIds.length;
  }

  private get file(): PdfFile {
    this.opened ??= new PdfFile(this.host, DEFAULT_FORMAT);
    return this.opened;
  }

  /** If it throws a `Problem`, the page is left out and later ones can still be shipped. */
  ship(box: Box, setup: PageSetup, onWhatsit: WhatsitHandler): void {
    const { left, top } = setup;
    const extent = box.height + box.depth;
    if (Math.max(box.height, box.depth, extent + top, box.width + left) > Fixed.MaxDimension) {
      throw new Problem("huge-page", "the page is too large to be shipped out", "No side may reach 16384pt.");
    }
    const page: ShippedPage = {
      ...setup,
      width: setup.width || box.width + 2 * left,
      height: setup.height || extent + 2 * top,
      number: this.pages + 1,
      list: this.list,
    };
    try {
      walk(box, left, top, this.list, onWhatsit);
      this.writePage(page);
      this.options.observe?.(page);
    } finally {
      this.list.clear();
    }
  }

  /** Completes the file and has the host keep it. Without pages there is no file, and the result is false. */
  finish(): boolean {
    if (this.pages === 0) return false;
    const file = this.file;
    this.fonts.write();
    file.write(`<</Type/Pages/Count ${this.pages}/Kids[${this.pageIds.map(reference).join(" ")}]>>`, file.pageTree);
    file.write(`<</Type/Catalog/Pages ${reference(file.pageTree)}>>`, file.catalog);
    const date = this.options.date === undefined ? "" : dateString(this.options.date);
    file.commit(`<</Producer(lltex)/Creator(TeX)${date && `/CreationDate${date}/ModDate${date}`}>>`);
    return true;
  }

  discard(): void {
    this.opened?.discard();
  }

  private writePage({ width, height, magnification, list }: ShippedPage): void {
    const { file, canvas } = this;
    const factor = magnification / 1000;
    const painter = new Painter(canvas, this.fonts);
    canvas.begin(height, factor);
    painter.paint(list);
    const contents = file.writeStream("", canvas.end());
    this.pageIds.push(
      file.write(
        `<</Type/Page/Parent ${reference(file.pageTree)}/Contents ${reference(contents)}` +
          `/MediaBox[0 0 ${bigPoints(width * factor)} ${bigPoints(height * factor)}]/Resources<<${painter.resources}>>>>`,
      ),
    );
    file.flush();
  }
}
