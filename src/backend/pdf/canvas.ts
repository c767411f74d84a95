import type { FontChar } from "../../fonts/font.ts";
import type { Color } from "../../nodes/attributes.ts";
import type { LiteralMode } from "../../nodes/pdf.ts";
import type { Scaled } from "../../units/scaled.ts";
import { turnedX, turnedY } from "../frame.ts";
import { Content } from "./content.ts";
import type { SizedFont } from "./font.ts";
import { BIG_POINTS, colorOperators, utf16Hex } from "./syntax.ts";

/** Positions are written on a grid of thousandths of a big point, as pdfTeX writes them. */
const GRID = 1000 * BIG_POINTS;

/** Rules up to this thick are stroked, since viewers keep thin strokes even and thin areas not. */
const HAIRLINE: Scaled = 65782;

/** Some viewers hold the adjustments within a line of text in 16 bits. */
const MAX_ADJUSTMENT = 32767;

const TURNS = ["", "0 -1 1 0 0 0 cm\n", "-1 0 0 -1 0 0 cm\n", "0 1 -1 0 0 0 cm\n"];

const enum Mode {
  Graphics,
  /** Between `BT` and `ET`. */
  Text,
  /** In a string, in the array of a `TJ`. */
  String,
}

function onGrid(length: number): number {
  return Math.round(length * GRID) | 0;
}

/**
 * Writes the operators that draw a page or form, from positions in scaled points with y running down.
 *
 * Documents mix their own operators with these, and rely on where pdfTeX leaves the origin: at the last literal, and
 * back in the lower left corner when text begins.
 */
export class Canvas {
  private readonly content = new Content();
  private mode = Mode.Graphics;
  private turn = 0;
  /** On the grid: the lower left corner, PDF's origin, and the start of the current line of text. */
  private cornerX = 0;
  private cornerY = 0;
  private originX = 0;
  private originY = 0;
  private lineX = 0;
  private lineY = 0;
  /** Where a viewer will put the next glyph. Following its rounding keeps errors from adding up. */
  private pen = 0.5;
  private baseline: Scaled = 0;
  private font: SizedFont | null = null;
  private color: Color | null = null;

  /** `bottom` is the y of PDF's origin. */
  begin(bottom: Scaled, magnification: number): void {
    this.content.take();
    this.mode = Mode.Graphics;
    this.color = null;
    this.turn = 0;
    this.cornerX = this.originX = 0;
    this.cornerY = this.originY = onGrid(bottom);
    if (magnification !== 1) this.content.text(`${magnification} 0 0 ${magnification} 0 0 cm\n`);
  }

  end(): Uint8Array {
    this.setColor(null);
    this.endText();
    return this.content.take();
  }

  glyph(font: SizedFont, char: FontChar, left: Scaled, baseline: Scaled): void {
    const x = left + char.xOffset;
    const y = baseline - char.yOffset;
    const content = this.content;
    const code = font.face.use(char);
    content.reserve(16);
    if (this.mode !== Mode.String || y !== this.baseline || font !== this.font) this.beginLine(font, x, y);
    else if (Math.abs(this.pen - x) * 2 >= font.unit) this.adjust(font, x, y);
    if (font.face.wide) content.stringByte(code >> 8);
    content.stringByte(code & 255);
    this.pen += font.face.advances[code] * font.unit;
  }

  /** `x` and `y` are its lower left corner. */
  rule(x: Scaled, y: Scaled, width: Scaled, height: Scaled): void {
    const content = this.content;
    this.endText();
    if (width > HAIRLINE && height > HAIRLINE) {
      this.point("", x, y);
      content.thousandths(onGrid(width));
      content.thousandths(onGrid(height));
      content.text("re f\n");
      return;
    }
    const level = height <= HAIRLINE;
    content.text("q[]0 d 0 J ");
    content.thousandths(onGrid(level ? height : width));
    this.point("w ", level ? x : x + width / 2, level ? y - height / 2 : y);
    this.point("m ", level ? x + width : x + width / 2, level ? y - height / 2 : y - height);
    content.text("l S Q\n");
  }

  /** Null goes back to whatever colour the document's own operators have set. */
  setColor(color: Color | null): void {
    if (color === this.color) return;
    this.endText();
    if (this.color !== null) this.content.text("Q\n");
    this.color = color;
    if (color === null) return;
    // The origin must not move while the state is saved.
    this.moveOrigin(this.cornerX, this.cornerY);
    this.content.text(`q ${colorOperators(color)}\n`);
  }

  /** Writes a document's own operators. */
  literal(mode: LiteralMode, text: string, x: Scaled, y: Scaled): void {
    this.setColor(null);
    if (mode === "direct") this.endString();
    else {
      this.endText();
      if (mode === "origin") this.moveOrigin(onGrid(x), onGrid(y));
    }
    this.content.text(this.mode === Mode.Text ? `\n${text}\n` : `${text}\n`);
  }

  /** Writes operators with the origin at `x` and `y`, and takes back all that they change. */
  isolated(x: Scaled, y: Scaled, text: string): void {
    this.endText();
    this.point("q 1 0 0 1 ", x, y);
    this.content.text(`cm ${text} Q\n`);
  }

  /** Turns the frame with a matrix that the next turn undoes exactly, so no state needs saving. */
  setTurn(turn: number): void {
    this.setColor(null);
    this.endText();
    const step = (turn - this.turn) & 3;
    this.content.text(TURNS[step]);
    this.turn = turn;
    const { originX, originY, cornerX, cornerY } = this;
    this.originX = turnedX(-step, originX, originY);
    this.originY = turnedY(-step, originX, originY);
    this.cornerX = turnedX(-step, cornerX, cornerY);
    this.cornerY = turnedY(-step, cornerX, cornerY);
  }

  /** The glyphs up to `endActualText` copy as `text`. */
  beginActualText(text: string): void {
    this.beginText();
    this.content.text(`/Span<</ActualText<FEFF${utf16Hex(text)}>>>BDC`);
  }

  endActualText(): void {
    this.endString();
    this.content.text(" EMC\n");
  }

  private beginLine(font: SizedFont, x: Scaled, y: Scaled): void {
    const content = this.content;
    this.beginText();
    if (font !== this.font) content.text(font.selector);
    this.font = font;
    const gridX = onGrid(x);
    const gridY = onGrid(y);
    content.text("\n");
    content.thousandths(gridX - this.lineX);
    content.thousandths(this.lineY - gridY);
    content.text("Td[(");
    this.lineX = gridX;
    this.lineY = gridY;
    this.pen = gridX / GRID;
    this.baseline = y;
    this.mode = Mode.String;
  }

  private adjust(font: SizedFont, x: Scaled, y: Scaled): void {
    const amount = Math.round((this.pen - x) / font.unit);
    if (Math.abs(amount) > MAX_ADJUSTMENT) this.beginLine(font, x, y);
    else {
      this.content.byte(41);
      this.content.integer(amount | 0);
      this.content.byte(40);
      this.pen -= amount * font.unit;
    }
  }

  private beginText(): void {
    this.endString();
    if (this.mode === Mode.Text) return;
    this.moveOrigin(this.cornerX, this.cornerY);
    this.content.text("BT");
    this.mode = Mode.Text;
    this.font = null;
    this.lineX = this.originX;
    this.lineY = this.originY;
  }

  /** The next glyph begins a string of its own. */
  endString(): void {
    if (this.mode !== Mode.String) return;
    this.content.text(")]TJ");
    this.mode = Mode.Text;
  }

  private endText(): void {
    if (this.mode === Mode.Graphics) return;
    this.endString();
    this.content.text("\nET\n");
    this.mode = Mode.Graphics;
  }

  private point(before: string, x: number, y: number): void {
    this.content.text(before);
    this.content.thousandths(onGrid(x) - this.originX);
    this.content.thousandths(this.originY - onGrid(y));
  }

  private moveOrigin(gridX: number, gridY: number): void {
    if (gridX === this.originX && gridY === this.originY) return;
    this.content.text("1 0 0 1 ");
    this.content.thousandths(gridX - this.originX);
    this.content.thousandths(this.originY - gridY);
    this.content.text("cm\n");
    this.originX = gridX;
    this.originY = gridY;
  }
}
