/** Makes the file from a job's pieces. */
import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { isPdf } from "../../codecs/pdf/reader.ts";
import { FigureEmbedder } from "../images/embed.ts";
import { embedSvg, SvgJob } from "../images/svg/supplies.ts";
import type { Reporter } from "../reporter.ts";
import { Destinations } from "./destinations.ts";
import type { PdfDocument } from "./document.ts";
import type { PagePiece, Piece } from "./draft.ts";
import type { PdfFile } from "./file.ts";
import { type Bookmark, writeOutline } from "./outline.ts";
import { dateString, reference } from "./syntax.ts";

/** Writes all but the file's end, and gives its information dictionary. `date` is in seconds since 1970. */
export function assemble(document: PdfDocument, file: PdfFile, date: number | undefined): string {
  const { entries, report } = document;
  const assembly = new Assembly(document, file, report);
  for (const piece of document.draft.pieces) assembly.add(piece);
  const { pages, bookmarks, destinations, glyphs } = assembly;
  document.fonts.write(file, glyphs);
  file.write(
    `<</Type/Pages/Count ${pages.length}/Kids[${pages.map(reference).join(" ")}]${entries.pages}\n>>`,
    file.pageTree,
  );

  let catalog = `/Type/Catalog/Pages ${reference(file.pageTree)}${document.threads.write(file)}`;
  if (bookmarks.length > 0) catalog += `/Outlines ${reference(writeOutline(file, bookmarks))}`;
  const names = destinations.write(pages[0]) + entries.names;
  assembly.structureDestinations.reportMissing();
  if (names) catalog += `/Names<<${names}>>`;
  file.write(`<<${catalog}${entries.catalog}>>`, file.catalog);

  const defaults = ["/Producer(lltex)", "/Creator(TeX)"];
  if (date !== undefined) defaults.push(`/CreationDate(${dateString(date)})`, `/ModDate(${dateString(date)})`);
  const info = defaults.filter((entry) => !entries.info.includes(entry.slice(0, entry.indexOf("("))));
  return `<<${info.join("")}${entries.info}>>`;
}

class Assembly {
  readonly pages: number[] = [];
  readonly bookmarks: Bookmark[] = [];
  readonly destinations: Destinations;
  readonly structureDestinations: Destinations;
  /** By font object. */
  readonly glyphs = new Map<number, Set<number>>();
  private readonly embedder = new FigureEmbedder();
  private svg: SvgJob | undefined;
  private readonly annotations = new Set<number>();
  private readonly numberedLink: readonly [key: number, id: number] | null;

  constructor(
    private readonly document: PdfDocument,
    private readonly file: PdfFile,
    private readonly report: Reporter,
  ) {
    this.numberedLink = document.links.numbered(document.draft.pieces);
    this.destinations = new Destinations(file, document.numberedTargets, report);
    this.structureDestinations = new Destinations(file, document.structureTargets, report);
  }

  add(piece: Piece): void {
    const { file } = this;
    switch (piece.type) {
      case "page":
        this.page(piece);
        break;
      case "object":
        file.write(piece.text, piece.id);
        break;
      case "stream":
        file.writePacked(piece.stream, piece.id);
        break;
      case "image":
        this.image(piece);
        break;
      case "bookmark":
        this.bookmarks.push(piece.bookmark);
        break;
      case "target":
        this.destinations.expect(piece.id, piece.source);
        break;
      case "structure target":
        this.structureDestinations.expect(piece.id, piece.source);
        break;
      case "glyphs": {
        const codes = this.glyphs.get(piece.face) ?? new Set();
        for (const code of piece.codes) codes.add(code);
        this.glyphs.set(piece.face, codes);
      }
    }
  }

  private image({ figure, id, attributes, source }: Extract<Piece, { type: "image" }>): void {
    try {
      const { path, name } = figure.file;
      const bytes = figure.file.bytes ?? this.document.host.read({ path, displayName: name, origin: "document" });
      const file = { path, name, bytes };
      if (figure.part.kind === "pdf" && !isPdf(bytes)) {
        this.svg ??= new SvgJob(this.document.host, this.file);
        const omission = embedSvg(file, id, attributes, this.svg);
        if (omission) this.report("warning", omission, source);
      } else this.embedder.embed(this.file, id, { ...figure, file }, attributes);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.report("error", error, source);
    }
  }

  private page({ entries, content, markup }: PagePiece): void {
    const { file, pages } = this;
    const id = this.document.numberedPages.get(pages.length + 1) ?? file.reserve();
    pages.push(id);
    let text = `/Type/Page/Parent ${reference(file.pageTree)}/Contents ${reference(file.writePacked(content))}`;
    if (markup !== null) {
      const array = (key: string, ids: number[]): string =>
        ids.length > 0 ? `/${key}[${ids.map(reference).join(" ")}]` : "";
      const annotations = markup.annotations.map(({ object, text }) => this.annotation(object, text));
      for (const destination of markup.destinations) {
        (destination.structure === 0 ? this.destinations : this.structureDestinations).place(destination, id);
      }
      text += array("Annots", annotations) + array("B", markup.beads);
    }
    file.write(`<<${text}${entries}>>`, id);
  }

  /** Copies of a box, and the later rows of a link, are objects of their own. */
  private annotation(given: number, text: string): number {
    const object = given === this.numberedLink?.[0] ? this.numberedLink[1] : given;
    const id = object <= 0 || this.annotations.has(object) ? this.file.reserve() : object;
    this.annotations.add(object);
    return this.file.write(text, id);
  }
}
