import { Fixed, type Scaled } from "../../base/scaled.ts";
import type { Font } from "../../layout/fonts/font.ts";
import { type Color, Makeup } from "../../layout/nodes/attributes.ts";
import { type Box, type Glue, type Kern, KernOrigin, Kind, type Node } from "../../layout/nodes/nodes.ts";
import type { Canvas } from "./canvas.ts";
import { bigPoints, colorOperators } from "./syntax.ts";

/** What labels are drawn with. */
export interface Lettering {
  readonly font: Font;
  /** Sets one character of `font`. */
  letter(code: number, x: Scaled, y: Scaled): void;
  /** The name of a form that tints the unit square with the current colour, and lets what lies below show. */
  tint(): string;
}

export const LABEL_FONT = "cmtt10";
export const LABEL_SIZE: Scaled = 3 * Fixed.Point;

const LINE: Scaled = Fixed.Point / 5;
const STRUT: Scaled = (4 * Fixed.Point) / 5;

const BLACK: Color = [0];
const ORANGE: Color = [1, 0.6, 0.1];
const YELLOW: Color = [0.87, 0.87, 0.4];
const CYAN: Color = [0.5, 0.87, 0.87];
const MAGENTA: Color = [0.87, 0.5, 0.87];
const BLUE: Color = [0.6, 0.6, 1];
const GREEN: Color = [0.55, 0.87, 0.55];
const RED: Color = [1, 0.6, 0.6];

/** The labels of glue that comes from a parameter. */
const GLUE_LABELS: Readonly<Record<string, readonly [string, Color]>> = {
  leftskip: ["LS", CYAN],
  rightskip: ["RS", CYAN],
  parfillskip: ["PF", MAGENTA],
  spaceskip: ["SP", YELLOW],
  xspaceskip: ["XS", YELLOW],
  baselineskip: ["BS", MAGENTA],
  lineskip: ["LI", MAGENTA],
  parskip: ["PS", CYAN],
  topskip: ["TS", CYAN],
  splittopskip: ["ST", CYAN],
  tabskip: ["TB", CYAN],
  abovedisplayskip: ["AD", CYAN],
  abovedisplayshortskip: ["AD", CYAN],
  belowdisplayskip: ["BD", CYAN],
  belowdisplayshortskip: ["BD", CYAN],
  thinmuskip: ["MU", YELLOW],
  medmuskip: ["MU", YELLOW],
  thickmuskip: ["MU", YELLOW],
};

/** Draws the visual aids of `\showmakeup` and its kin. They are made here, after the walk, so they cannot move ink. */
export class MakeupPainter {
  private readonly letterWidth: Scaled;
  /** Where the last label began and ended, so that the next at the same place can stand beside it. */
  private last = { x: Number.NaN, y: 0, right: 0 };

  constructor(
    private readonly canvas: Canvas,
    private readonly lettering: Lettering,
  ) {
    this.letterWidth = lettering.font.char(48)?.width ?? 0;
  }

  /** `size` runs along the node's list; for a strut it is the height, and for a box its `Makeup` bits. */
  draw(node: Node, x: Scaled, y: Scaled, size: Scaled, vertical: boolean): void {
    this.canvas.setColor(null);
    switch (node.kind) {
      case Kind.Glyph:
        this.frame(x, y, node.char, ORANGE, LINE / 2);
        break;
      case Kind.Box:
        this.box(node, x, y, vertical, size);
        break;
      case Kind.Rule:
        this.stroke(x, y, BLACK, STRUT, `0 0 m 0 ${bigPoints(size)} l`);
        break;
      case Kind.Penalty:
        this.label(`${vertical ? "VP" : "HP"}:${node.penalty}`, x, vertical ? y : y + LABEL_SIZE, BLUE);
        break;
      case Kind.Mark:
        this.label(node.markClass < 0 ? `RM:${~node.markClass}` : `SM:${node.markClass}`, x, y + LABEL_SIZE, RED);
        break;
      case Kind.Glue:
      case Kind.Kern:
        this.space(node, x, y, size, vertical);
    }
  }

  private box(box: Box, x: Scaled, y: Scaled, vertical: boolean, makeup: number): void {
    this.frame(x, y, box, BLACK, LINE);
    const labelled = (makeup & Makeup.Boxes) !== 0;
    if (box.height > 0 && box.depth > 0) {
      this.stroke(x, y, BLACK, LINE / 2, `[.5 .5]0 d 0 0 m ${bigPoints(box.width)} 0 l`);
    }
    if (!labelled) return;
    // A column's label stands nearer than its rows', which share its left edge.
    this.text(box.vertical ? "V" : "H", x - (box.vertical ? 1.2 : 2.4) * this.letterWidth, y);
    if (box.shift !== 0 && !vertical) this.stroke(x, y - box.shift, ORANGE, STRUT, "1 J 0 0 m 0 0 l");
  }

  private space(node: Glue | Kern, x: Scaled, y: Scaled, size: Scaled, vertical: boolean): void {
    let [name, color]: readonly [string, Color] = vertical ? ["VS", YELLOW] : ["SP", YELLOW];
    if (node.kind === Kind.Glue) [name, color] = GLUE_LABELS[node.origin] ?? [name, color];
    else {
      name = vertical ? "VK" : node.origin === KernOrigin.Font ? "FK" : "HK";
      color = size < 0 ? RED : GREEN;
    }
    if (size !== 0) {
      this.stroke(x, y, color, 2 * LINE, `0 0 m ${vertical ? `0 ${bigPoints(-size)}` : `${bigPoints(size)} 0`} l`);
    }
    // Kerns lie within words, so their labels hang below the line.
    const below = vertical || node.kind === Kind.Kern;
    this.label(`${name}:${(size / Fixed.Point).toFixed(3)}`, x, below ? y + LABEL_SIZE : y, color);
  }

  private frame(x: Scaled, y: Scaled, size: Pick<Box, "width" | "height" | "depth">, color: Color, line: Scaled): void {
    const sides = [0, -size.depth, size.width, size.height + size.depth];
    this.stroke(x, y, color, line, `${sides.map(bigPoints).join(" ")} re`);
  }

  private stroke(x: Scaled, y: Scaled, color: Color, width: Scaled, path: string): void {
    this.canvas.isolated(x, y, `${colorOperators(color)} ${bigPoints(width)} w[]0 d 0 J ${path} S`);
  }

  /** Text on a tinted ground, whose lower left corner is at `x` and `y`. */
  private label(text: string, x: Scaled, y: Scaled, color: Color): void {
    const width = (text.length + 0.4) * this.letterWidth;
    const left = x === this.last.x && y === this.last.y ? this.last.right : x;
    this.last = { x, y, right: left + width };
    const ground = `${bigPoints(width)} 0 0 ${bigPoints(LABEL_SIZE)} 0 0 cm${this.lettering.tint()} Do`;
    this.canvas.isolated(left, y, `${colorOperators(color)} ${ground}`);
    this.text(text, left + 0.2 * this.letterWidth, y - LABEL_SIZE / 5);
  }

  private text(text: string, x: number, y: number): void {
    this.canvas.setColor(BLACK);
    // Labels are no part of the document's text.
    this.canvas.beginActualText("");
    for (let at = 0; at < text.length; at++) {
      this.lettering.letter(text.charCodeAt(at), Math.round(x) + at * this.letterWidth, Math.round(y));
    }
    this.canvas.endActualText();
    this.canvas.setColor(null);
  }
}
