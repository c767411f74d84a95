/** Makes pictures of pages with PDFium, which runs as WebAssembly and sees none of the machine's fonts. */
import type { WrappedPdfiumModule } from "@embedpdf/pdfium";
import { encode } from "fast-png";
import { BIG_POINT } from "../geometry.ts";

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Pixels to a TeX point. */
  readonly scale: number;
  /** Red, green, blue and an unused byte for each pixel. */
  readonly pixels: Uint8Array;
}

const DRAW_ANNOTATIONS = 0x01;
const RGB_ORDER = 0x10;
const WHITE = 0xffffffff;
const LONGEST_SIDE = 3000;

export class Rasterizer {
  private constructor(private readonly pdfium: WrappedPdfiumModule) {}

  static async start(): Promise<Rasterizer> {
    const pdfium = await (await import("@embedpdf/pdfium")).init({});
    pdfium.PDFiumExt_Init();
    return new Rasterizer(pdfium);
  }

  /** Lends `use` a function that draws a page of the file, and gives undefined for a page that the file lacks. */
  withFile<T>(bytes: Uint8Array, use: (draw: (page: number, scale: number) => Picture | undefined) => T): T {
    const { pdfium } = this;
    const { malloc, free } = pdfium.pdfium.wasmExports;
    const memory = malloc(bytes.length);
    this.heap().set(bytes, memory);
    const document = pdfium.FPDF_LoadMemDocument(memory, bytes.length, "");
    try {
      return use((page, scale) => this.draw(document, page, scale));
    } finally {
      pdfium.FPDF_CloseDocument(document);
      free(memory);
    }
  }

  private draw(document: number, number: number, wantedScale: number): Picture | undefined {
    const { pdfium } = this;
    const page = pdfium.FPDF_LoadPage(document, number - 1);
    if (!page) return undefined;
    const sides = [pdfium.FPDF_GetPageWidthF(page), pdfium.FPDF_GetPageHeightF(page)].map((side) => side * BIG_POINT);
    const scale = Math.min(wantedScale, LONGEST_SIDE / Math.max(...sides));
    const [width, height] = sides.map((side) => Math.max(1, Math.round(side * scale)));
    const bitmap = pdfium.FPDFBitmap_Create(width, height, 0);
    pdfium.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
    pdfium.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, DRAW_ANNOTATIONS | RGB_ORDER);
    const start = pdfium.FPDFBitmap_GetBuffer(bitmap);
    const pixels = this.heap().slice(start, start + 4 * width * height);
    pdfium.FPDFBitmap_Destroy(bitmap);
    pdfium.FPDF_ClosePage(page);
    return { width, height, scale, pixels };
  }

  /** The view is replaced whenever the memory grows. */
  private heap(): Uint8Array {
    return (this.pdfium.pdfium as unknown as { HEAPU8: Uint8Array }).HEAPU8;
  }
}

/** The overlay's inks, for what only the expected page has and what only the actual one has. People who confuse red with green can tell them apart. */
const LOST = [222, 60, 40];
const GAINED = [20, 105, 225];
/** How dark the overlay shows the ink that both have. */
const COMMON_DARKNESS = 0.3;

/** Both pages in one picture, their top left corners together. */
export function overlay(expected: Picture, actual: Picture): Picture {
  const [width, height] = [Math.max(expected.width, actual.width), Math.max(expected.height, actual.height)];
  const pixels = new Uint8Array(4 * width * height).fill(255);
  const ink = (picture: Picture, x: number, y: number, channel: number): number =>
    x < picture.width && y < picture.height ? 255 - picture.pixels[4 * (y * picture.width + x) + channel] : 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let [lost, gained, common] = [0, 0, 0];
      for (let channel = 0; channel < 3; channel++) {
        const before = ink(expected, x, y, channel);
        const now = ink(actual, x, y, channel);
        lost = Math.max(lost, before - now);
        gained = Math.max(gained, now - before);
        common += Math.min(before, now) / 3;
      }
      for (let channel = 0; channel < 3 && lost + gained + common > 0; channel++) {
        const absorbed = (lost * (255 - LOST[channel]) + gained * (255 - GAINED[channel])) / 255;
        pixels[4 * (y * width + x) + channel] = Math.max(0, 255 - absorbed - common * COMMON_DARKNESS);
      }
    }
  }
  return { width, height, scale: actual.scale, pixels };
}

/** As a PNG in a `data:` address. Most pages are grey, which takes a third of the room. */
export function dataUrl({ width, height, pixels }: Picture): string {
  let channels = 1;
  for (let at = 0; at < pixels.length && channels === 1; at += 4) {
    if (pixels[at] !== pixels[at + 1] || pixels[at] !== pixels[at + 2]) channels = 3;
  }
  const data = new Uint8Array(channels * width * height);
  for (let from = 0, to = 0; to < data.length; from += 4) {
    for (let channel = 0; channel < channels; channel++) data[to++] = pixels[from + channel];
  }
  const png = encode({ width, height, channels, data }, { zlib: { level: 4 } });
  return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
}
