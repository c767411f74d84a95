import type { Position } from "../../base/diagnostics/sources.ts";
import type { Host } from "../../base/host/host.ts";
import { latin1Bytes } from "../../base/latin1.ts";
import { keptAsPart } from "../../base/stateful.ts";
import type { FontChar } from "../../layout/fonts/font.ts";
import type { OpenTypeChar } from "../../layout/fonts/opentype/font.ts";
import type { Identifier } from "../../layout/nodes/pdf.ts";
import type { DisplayList } from "../display-list.ts";
import type { ShippedPage } from "../page.ts";
import type { Reporter } from "../reporter.ts";
import type { Driver } from "../specials/driver.ts";
import { SpecialPage } from "../specials/page.ts";
import { Annotations } from "./annotations.ts";
import { Canvas } from "./canvas.ts";
import { type ColorStack, MAIN_STACK, StackState } from "./color-stacks.ts";
import type { PackedStream, PdfDraft } from "./draft.ts";
import type { FileFormat } from "./file.ts";
import { colorForm } from "./fonts/color-glyphs.ts";
import { DEFAULT_RESOLUTION, PdfFonts } from "./fonts/fonts.ts";
import { LinkNumbers } from "./link-numbers.ts";
import { DocumentObjects, type FormContents } from "./objects.ts";
import { Painter, type PainterContext } from "./painter.ts";
import type { Spaces } from "./spaces.ts";
import { bigPoints, reference, userString } from "./syntax.ts";
import { Threads } from "./threads.ts";

/** The dictionaries to which a document can add entries. */
export type Dictionary = "info" | "catalog" | "names" | "trailer" | "pages";

/** What a format keeps of the PDF's set-up. */
export interface SavedPdf {
  readonly colorStacks: readonly ColorStack[];
  readonly glyphTexts: readonly [string, string][];
  readonly mapLines: readonly [string, string | null][];
}

/** What the PDF asks of the job that builds it. */
export interface PdfContext {
  readonly draft: PdfDraft;
  readonly report: Reporter;
  /** Asked when the first stream is made. */
  readonly format: () => FileFormat;
  /** The share of the document that has been read, from 0 to 1. */
  readonly progress: () => number;
  /** Where in its sources the job is. */
  readonly place: () => Position;
}

/** The PDF that a job builds: what its later pages depend on. All that is finished goes into the draft. */
export class PdfDocument implements PainterContext {
  static {
    keptAsPart(PdfDocument, { transient: ["host", "draft", "report", "context", "canvas", "lastMediaBox"] });
  }

  readonly draft: PdfDraft;
  readonly report: Reporter;
  readonly fonts: PdfFonts;
  readonly objects = new DocumentObjects();
  readonly links = new LinkNumbers(this.objects);
  readonly threads = new Threads(this.objects);
  readonly colorStacks: ColorStack[] = [MAIN_STACK];
  readonly entries: Record<Dictionary, string> = { info: "", catalog: "", names: "", trailer: "", pages: "" };
  /** The objects of the pages and destinations that have been referred to by number. The rest get theirs at the end. */
  readonly numberedPages = new Map<number, number>();
  readonly numberedTargets = new Map<Identifier, number>();
  readonly structureTargets = new Map<Identifier, number>();
  readonly spaces: Spaces = { areOn: false, fallback: null };
  omitsInfo = false;
  /** What the file's identifier is made from, in place of its contents. */
  identity: string | undefined = undefined;
  pages = 0;
  private fixedFormat: FileFormat | null = null;
  private readonly annotations: Annotations;
  private readonly canvas = new Canvas();
  private readonly pageColors = new StackState(this.colorStacks);
  private tintForm = 0;
  private readonly colorForms = new Map<string, number>();
  private lastMediaBox = { width: Number.NaN, height: Number.NaN, entry: "" };

  constructor(
    readonly host: Host,
    private readonly context: PdfContext,
  ) {
    this.draft = context.draft;
    this.report = context.report;
    this.fonts = new PdfFonts(host, this.objects, context);
    this.annotations = new Annotations(this.threads, this.report);
  }

  get format(): FileFormat {
    this.fixedFormat ??= this.context.format();
    return this.fixedFormat;
  }

  save(): SavedPdf {
    const { glyphTexts, map } = this.fonts;
    return { colorStacks: this.colorStacks, glyphTexts: [...glyphTexts], mapLines: [...map.changes] };
  }

  restore({ colorStacks, glyphTexts, mapLines }: SavedPdf): void {
    this.colorStacks.push(...colorStacks.slice(1));
    for (const [glyph, text] of glyphTexts) this.fonts.glyphTexts.set(glyph, text);
    for (const [name, line] of mapLines) this.fonts.map.changes.set(name, line);
  }

  /** The page need not have been shipped yet. */
  pageObject(number: number): number {
    return this.numberIn(this.numberedPages, number);
  }

  /** What an action's `/D` says to reach a destination, which need not exist yet. */
  target(id: Identifier, source: Position): string {
    this.draft.add({ type: "target", id, source });
    return typeof id === "string" ? userString(id) : reference(this.numberIn(this.numberedTargets, id));
  }

  /** The same for an action's `/SD`. */
  structureTarget(id: Identifier, source: Position): string {
    this.draft.add({ type: "structure target", id, source });
    return reference(this.numberIn(this.structureTargets, id));
  }

  fallbackSpace(): FontChar {
    this.spaces.fallback ??= this.fonts.defaultSpace();
    return this.spaces.fallback;
  }

  writeStream(entries: string, data: Uint8Array, id = this.objects.nextNumber()): number {
    this.draft.add({ type: "stream", id, stream: this.packed(entries, data) });
    return id;
  }

  /** With a driver, the page's specials are XeTeX's. */
  writePage(page: ShippedPage, driver: Driver | null): void {
    const { canvas } = this;
    const { width, height } = page;
    const factor = page.setup.magnification / 1000;
    const painter = new Painter(canvas, this, this.pageColors);
    this.fonts.resolution = factor * (page.setup.bitmapResolution || DEFAULT_RESOLUTION);
    canvas.begin(height, factor);
    painter.resumeColors();
    const special = driver && new SpecialPage(this, driver, page, canvas, painter);
    if (special === null) painter.paint(page.list);
    const { attributes = "", resources = "" } = special?.paint() ?? page.setup;
    const number = ++this.pages;
    this.links.pageShipped();
    const mediaBox = attributes.includes("/MediaBox") ? "" : this.mediaBox(width * factor, height * factor);
    this.draft.add({
      type: "page",
      entries: `${mediaBox}${painter.resources(resources)}${attributes && ` ${attributes}\n`}`,
      content: this.packed("", canvas.end()),
      markup: special?.markup ?? this.annotations.find(page, () => this.pageObject(number)),
    });
  }

  /** `list` shows the box with its top left corner at the origin. */
  writeForm(id: number, { box, attributes, resources }: FormContents, list: DisplayList): void {
    const canvas = new Canvas();
    const painter = new Painter(canvas, this, new StackState(this.colorStacks));
    const height = box.height + box.depth;
    canvas.begin(height, 1);
    painter.paint(list);
    const bounds = attributes.includes("/BBox") ? "" : `/BBox[0 0 ${bigPoints(box.width)} ${bigPoints(height)}]`;
    const entries = `/Type/XObject/Subtype/Form ${attributes}\n${bounds}${painter.resources(resources)}`;
    this.writeStream(entries, canvas.end(), id);
  }

  colorGlyph({ font: { typeface }, glyph }: OpenTypeChar): number {
    const key = `${typeface.key} ${glyph}`;
    if (!this.colorForms.has(key)) this.colorForms.set(key, colorForm(this, typeface, glyph));
    return this.colorForms.get(key) as number;
  }

  tint(): number {
    this.tintForm ||= this.writeStream(
      "/Type/XObject/Subtype/Form/BBox[0 0 1 1]/Resources<</ExtGState<</Tint<</BM/Multiply>>>>>>",
      latin1Bytes("/Tint gs 0 0 1 1 re f"),
    );
    return this.tintForm;
  }

  /** Data for which `entries` name a filter is left as it is. */
  private packed(entries: string, data: Uint8Array): PackedStream {
    if (!this.format.compress || entries.includes("/Filter")) return { entries, data: data.slice() };
    return this.draft.pack(entries, data, this.context.progress());
  }

  private numberIn<Key>(numbers: Map<Key, number>, key: Key): number {
    const id = numbers.get(key) ?? this.objects.nextNumber();
    numbers.set(key, id);
    return id;
  }

  private mediaBox(width: number, height: number): string {
    if (width !== this.lastMediaBox.width || height !== this.lastMediaBox.height) {
      this.lastMediaBox = { width, height, entry: `/MediaBox[0 0 ${bigPoints(width)} ${bigPoints(height)}]` };
    }
    return this.lastMediaBox.entry;
  }
}
