import { Problem } from "../base/diagnostics/diagnostic.ts";
import { DEFAULT_LIMITS } from "../base/diagnostics/limits.ts";
import type { Host } from "../base/host/host.ts";
import { Fixed, type Scaled } from "../base/scaled.ts";
import { keptAsPart } from "../base/stateful.ts";
import { Makeup } from "../layout/nodes/attributes.ts";
import type { Box } from "../layout/nodes/nodes.ts";
import type { StoredTokens } from "../layout/nodes/whatsits.ts";
import { DisplayList } from "./display-list.ts";
import type { PageSetup, ShippedPage } from "./page.ts";
import { assemble } from "./pdf/assemble.ts";
import { type PdfContext, PdfDocument } from "./pdf/document.ts";
import { PdfFile } from "./pdf/file.ts";
import { Driver } from "./specials/driver.ts";
import type { SnapGrid } from "./walk/snap.ts";
import { type WhatsitHandler, walk } from "./walk/walk.ts";

export interface ShipperOptions extends PdfContext {
  /** Carries out a whatsit of a page or form. */
  readonly perform: WhatsitHandler;
  /** Expands the text of a whatsit that has put that off. */
  readonly expand: (tokens: StoredTokens, command: string) => string;
  /** Seconds since 1970. Without it the file carries no date. */
  readonly date?: number;
  /** The most items on one page. */
  readonly nodeLimit?: number;
  /** `Makeup` bits that hold for every node. */
  readonly makeup?: number;
  readonly observe?: (page: ShippedPage) => void;
}

/** Turns shipped boxes into the pages of a PDF file. Each is painted and compressed at once, and its nodes are let go. */
export class Shipper {
  static {
    keptAsPart(Shipper, { transient: ["host", "options", "list"] });
  }

  readonly pdf: PdfDocument;
  /** Of the last `\pdfsavepos`, from the lower left corner of its page or form. */
  savedPosition: readonly [x: Scaled, y: Scaled] = [0, 0];
  private readonly grid: SnapGrid = { reference: 0 };
  private readonly list: DisplayList;
  /** Carries out the specials of a job that takes itself for XeTeX. */
  readonly driver: Driver;

  constructor(
    private readonly host: Host,
    private readonly options: ShipperOptions,
  ) {
    this.pdf = new PdfDocument(host, options);
    this.driver = new Driver(this.pdf);
    this.list = this.newList();
    this.list.marksBoxes = options.observe !== undefined;
  }

  get pages(): number {
    return this.pdf.pages;
  }

  /** If it throws a `Problem`, the page is left out and later ones can still be shipped. A sketch is not painted. */
  ship(box: Box, setup: PageSetup, isSketch = false): void {
    const { left, top } = setup;
    const extent = box.height + box.depth;
    const [hOffset, vOffset] = setup.offsets ?? [0, 0];
    // The offsets count, and the origin's inch does not (TeX §641).
    if (Math.max(box.height, box.depth, extent + vOffset, box.width + hOffset) > Fixed.MaxDimension) {
      throw new Problem("huge-page", "the page is too large to be shipped out", "no side may reach 16384pt");
    }
    const driver = setup.isXeTeX ? this.driver : null;
    this.list.marksBoxes ||= driver !== null;
    let page: ShippedPage = {
      setup,
      width: setup.width || box.width + 2 * left,
      height: setup.height || extent + 2 * top,
      number: this.pages + 1,
      list: this.list,
    };
    try {
      const grid = { ...this.grid };
      this.walk(box, left, top, page.height, this.list);
      if (isSketch) {
        this.pdf.pages++;
        return;
      }
      if (this.list.hasAnnotations && !this.list.marksBoxes) this.walkAgainWithBoxes(box, left, top, grid);
      if (driver !== null) page = { ...page, ...driver.prepare(this.list, setup) };
      this.pdf.writePage(page, driver);
      this.writeDue();
      this.options.observe?.(page);
    } finally {
      this.list.clear();
    }
  }

  /** Adds the objects that have been used to the draft. Forms among them may use further ones. */
  writeDue(): void {
    const { pdf } = this;
    for (let next = pdf.objects.due.shift(); next !== undefined; next = pdf.objects.due.shift()) {
      const [id, contents] = next;
      if (contents.type === "form") {
        const list = this.newList();
        this.walk(contents.box, 0, 0, contents.box.height + contents.box.depth, list);
        pdf.writeForm(id, contents, list);
      } else if (contents.type === "stream") pdf.writeStream(contents.entries, contents.data, id);
      else pdf.draft.add(contents);
    }
  }

  /** Writes the file, which must have pages, and has the host keep it unless what that brought to light forbids it. */
  finish(dated: boolean, mayKeep: () => boolean): boolean {
    const { pdf } = this;
    const output = this.host.createPdf();
    let isKept = false;
    try {
      this.driver.objects.finish();
      pdf.draft.settle();
      const file = new PdfFile(output, pdf.format, pdf.objects.highestNumber);
      const info = assemble(pdf, file, dated ? this.options.date : undefined);
      file.close(pdf.omitsInfo ? null : info, pdf.entries.trailer, pdf.identity);
      if (!mayKeep()) return false;
      output.commit();
      isKept = true;
      return true;
    } finally {
      if (!isKept) output.discard();
    }
  }

  /** For the first page with a link or the like. All later ones mark their boxes at once, since links may run on. */
  private walkAgainWithBoxes(box: Box, left: Scaled, top: Scaled, grid: SnapGrid): void {
    this.list.clear();
    this.list.marksBoxes = true;
    walk(box, left, top, this.list, this.options.makeup ?? Makeup.None, () => {}, grid);
  }

  private newList(): DisplayList {
    return new DisplayList(this.options.nodeLimit ?? DEFAULT_LIMITS.nodes);
  }

  private walk(box: Box, left: Scaled, top: Scaled, bottom: Scaled, list: DisplayList): void {
    list.lateTexts = [];
    const onWhatsit: WhatsitHandler = (action, x, y) => {
      if (action.type === "late")
        list.lateTexts.push(this.options.expand(action.tokens, action.mode ? "pdfliteral" : "special"));
      if (action.type === "pdfsavepos") this.savedPosition = [x, bottom - y];
      this.options.perform(action, x, y);
    };
    walk(box, left, top, list, this.options.makeup ?? Makeup.None, onWhatsit, this.grid);
  }
}
