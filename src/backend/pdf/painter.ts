import { Problem } from "../../diagnostics/diagnostic.ts";
import type { Font, FontChar } from "../../fonts/font.ts";
import { accentedText } from "../../fonts/glyph-names.ts";
import type { VirtualFont } from "../../fonts/virtual.ts";
import { type Glyph, Kind, type Rule } from "../../nodes/nodes.ts";
import type { Scaled } from "../../units/scaled.ts";
import { type DisplayList, Field, Item } from "../display-list.ts";
import type { Canvas } from "./canvas.ts";
import { SizedFont } from "./font.ts";
import type { PdfFonts } from "./fonts.ts";
import { reference } from "./syntax.ts";

const MAX_VIRTUAL_DEPTH = 10;

/** Draws one display list on a canvas, and notes the resources that it uses. */
export class Painter {
  private readonly usedFonts = new Set<number>();

  constructor(
    private readonly canvas: Canvas,
    private readonly fonts: PdfFonts,
  ) {}

  /** The entries of the resource dictionary. */
  get resources(): string {
    const fonts = Array.from(this.usedFonts, (id) => `/F${id} ${reference(id)}`).join("");
    return fonts && `/Font<<${fonts}>>`;
  }

  paint(list: DisplayList): void {
    const { numbers, nodes } = list;
    const canvas = this.canvas;
    let font: Font | null = null;
    let sized: SizedFont | null = null;
    /** The index of the letter that ends an accented one. */
    let letter = -1;
    for (let index = 0, at = 0; index < list.length; index++, at += Field.Count) {
      const x = numbers[at + Field.X];
      const y = numbers[at + Field.Y];
      switch (numbers[at]) {
        case Item.Glyph: {
          const { char, attributes } = nodes[index] as Glyph;
          if (char.font !== font) {
            font = char.font;
            const drawn = this.select(font);
            sized = drawn instanceof SizedFont ? drawn : null;
          }
          canvas.setColor(attributes.color);
          if (sized !== null) canvas.glyph(sized, char, x, y);
          else this.char(char, x, y, 0);
          if (index === letter) canvas.endActualText();
          break;
        }
        case Item.Rule:
          canvas.setColor((nodes[index] as Rule).attributes.color);
          canvas.rule(x, y, numbers[at + Field.Width], numbers[at + Field.Height]);
          break;
        case Item.Accent:
          letter = this.beginAccented(list, index);
          break;
        case Item.Turn:
          canvas.setTurn(x);
      }
    }
  }

  private select(font: Font): SizedFont | VirtualFont {
    const drawn = this.fonts.get(font);
    if (drawn instanceof SizedFont) this.usedFonts.add(drawn.face.id);
    return drawn;
  }

  /** Draws a character of any font, virtual or not. */
  private char(char: FontChar, x: Scaled, y: Scaled, depth: number): void {
    const drawn = this.select(char.font);
    if (drawn instanceof SizedFont) this.canvas.glyph(drawn, char, x, y);
    else if (depth === MAX_VIRTUAL_DEPTH) {
      throw new Problem("damaged-font", `the virtual font ${char.font.name}.vf is made of itself`);
    } else {
      for (const piece of drawn.pieces(char.code)) {
        if (piece.type === "char") this.char(piece.char, x + piece.x, y + piece.y, depth + 1);
        else if (piece.type === "rule") this.canvas.rule(x + piece.x, y + piece.y, piece.width, piece.height);
      }
    }
  }

  /** Makes the next two glyphs copy as one letter, and gives the index of the second; -1 if they make none. */
  private beginAccented({ nodes }: DisplayList, from: number): number {
    const glyphs: Glyph[] = [];
    let index = from;
    while (glyphs.length < 2) {
      const node = nodes[++index];
      if (node?.kind === Kind.Glyph) glyphs.push(node);
    }
    const [accent, letter] = glyphs;
    const text = accentedText(this.text(accent.char), this.text(letter.char));
    // A change of colour would end the text object in the middle of the span.
    if (!text || accent.attributes.color !== letter.attributes.color) return -1;
    this.canvas.setColor(accent.attributes.color);
    this.canvas.beginActualText(text);
    return index;
  }

  /** Empty unless the character is drawn as one glyph whose text is known. */
  private text(char: FontChar, depth = 0): string {
    const drawn = this.fonts.get(char.font);
    if (drawn instanceof SizedFont) return drawn.face.text(char) ?? "";
    const [piece, other] = drawn.pieces(char.code);
    return piece?.type === "char" && !other && depth < MAX_VIRTUAL_DEPTH ? this.text(piece.char, depth + 1) : "";
  }
}
