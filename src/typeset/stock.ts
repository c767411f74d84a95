import type { Font } from "../fonts/font.ts";
import type { Attributes } from "../nodes/attributes.ts";
import { type Glyph, Kern, KernOrigin } from "../nodes/nodes.ts";
import type { Scaled } from "../units/scaled.ts";

/** How many kerns are kept. A prime, since they are found by their width modulo this. */
const KERNS = 251;

/**
 * Glyphs and kerns that text uses again and again. Nodes never change, so one serves all places where the attributes
 * are the same and nobody will ask where it was typed. Text made of these few stays in the processor's cache.
 */
export class Stock {
  private readonly glyphsByFont: (Glyph | undefined)[][] = [];
  private readonly kerns: (Kern | undefined)[] = new Array(KERNS).fill(undefined);

  /** By code, for the caller to fill. An entry may have other attributes than are wanted. */
  glyphs({ id }: Font): (Glyph | undefined)[] {
    this.glyphsByFont[id] ??= new Array(256).fill(undefined);
    return this.glyphsByFont[id];
  }

  kern(width: Scaled, attributes: Attributes): Kern {
    const slot = (width & 0xffffff) % KERNS;
    let kern = this.kerns[slot];
    if (kern === undefined || kern.width !== width || kern.attributes !== attributes) {
      kern = new Kern(width, KernOrigin.Font, attributes);
      this.kerns[slot] = kern;
    }
    return kern;
  }
}
