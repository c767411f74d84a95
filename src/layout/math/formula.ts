/**
 * Turns a math list into a horizontal list (TeX §726; Appendix G of The TeXbook).
 *
 * TeX goes over the list twice, because an atom's class can depend on the next one and a fence's size on all. Here one
 * pass looks ahead for the class, and leaves places for the fences.
 */

import { half, type Scaled } from "../../base/scaled.ts";
import type { MathConstant } from "../../codecs/fonts/opentype/math-table.ts";
import { hbox } from "../boxes/pack.ts";
import { type FontChar, FontDimen } from "../fonts/font.ts";
import type { Attributes } from "../nodes/attributes.ts";
import type { Accent } from "../nodes/noads.ts";
import {
  Atom,
  AtomClass,
  type Choice,
  type Fence,
  type Field,
  Limits,
  MathChar,
  MathGlue,
  NoadType,
  Size,
  type Style,
  StyleChange,
  Subformula,
} from "../nodes/noads.ts";
import { Box, Cost, Glue, Kern, KernOrigin, Kind, type Node, type NodeList, Penalty } from "../nodes/nodes.ts";
import { glyphBox, glyphOf, leadingCharacter } from "./boxes.ts";
import { accentBox, accentTakesScripts, overlineBox, radicalBox, underlineBox, vcenterBox } from "./decorations.ts";
import { delimiterBox, fenceSpan } from "./delimiters.ts";
import { fractionBox } from "./fractions.ts";
import { joinWithNext } from "./ligatures.ts";
import { displayOperator, inkBox } from "./opentype/growth.ts";
import { constantOf, extensionDimenOf, symbolDimenOf } from "./opentype/parameters.ts";
import { isMathGlyph } from "./opentype/placing.ts";
import { appendScripts, limitsBox } from "./scripts.ts";
import {
  type ExtensionDimen,
  Family,
  type Formula,
  isDisplay,
  type MathSetting,
  SymbolDimen,
  sizeOf,
} from "./setting.ts";
import { fromMu, glueFromMu, Space, Spaces, spaceBetween } from "./spacing.ts";

/** Holds a fence's place until the size of its list is known. */
const FENCE_PLACE: Kern = new Kern(0);

export class FormulaSetter implements Formula {
  private readonly spaces = new Spaces();

  constructor(readonly setting: MathSetting) {}

  symbolDimen(dimen: SymbolDimen, size: Size): Scaled {
    return symbolDimenOf(this.setting.fonts.font(Family.Symbols, size), dimen);
  }

  extensionDimen(dimen: ExtensionDimen, size: Size): Scaled {
    return extensionDimenOf(this.setting.fonts.font(Family.Extension, size), dimen);
  }

  constant(constant: MathConstant, size: Size): Scaled | undefined {
    return constantOf(this.setting.fonts.ruling(size), constant);
  }

  /** A field as a box that its user may shift and resize (TeX §720). */
  box(field: Field, style: Style): Box {
    if (field === null) return new Box(false, []);
    if (field instanceof MathChar) return this.characterBox(this.setting.fonts.glyph(field, sizeOf(style)), field);
    const list = field instanceof Subformula ? this.list(field.list, style, false) : [field.clone()];
    const only = list.length === 1 ? list[0] : null;
    const box = only instanceof Box && only.shift === 0 ? only : hbox(list);
    // A lone character's italic correction counts in the width, but needs no node (TeX §721).
    const lone = leadingCharacter(box, 2);
    if (lone !== null && box.list[1].kind === Kind.Kern) box.list = [lone];
    return box;
  }

  /** Typesets a math list, which is used up. Only a formula in a paragraph is `breakable`. */
  list(items: Node[], outerStyle: Style, breakable: boolean): Node[] {
    const output: Node[] = [];
    let fences: Fence[] | null = null;
    let style = outerStyle;
    // Nothing is spaced from an opening, and a binary operator after one is ordinary: just as at the start.
    let previous = AtomClass.Opening;

    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item instanceof Atom) {
        let atomClass = item.atomClass;
        // An operator that lacks an operand on either side is a sign, as in -x, and gets no space (TeX §728, §729).
        // Only one that lacks it on the left does so early enough to form ligatures.
        if (atomClass === AtomClass.Binary && !isOperand(previous)) atomClass = AtomClass.Ordinary;
        const inWord =
          atomClass === AtomClass.Ordinary &&
          item.decoration === null &&
          (item.passedOver || joinWithNext(this.setting.fonts, items, index, sizeOf(style)));
        if (atomClass === AtomClass.Binary && !operandFollows(items, index, style)) atomClass = AtomClass.Ordinary;
        this.appendSpace(output, spaceBetween(previous, atomClass, style), style, item.attributes);
        this.appendAtom(output, item, style, inWord);
        if (breakable && mayBreakAfter(atomClass, items, index)) this.appendPenalty(output, atomClass, item.attributes);
        previous = atomClass;
      } else if (item.kind !== Kind.Noad) {
        output.push(this.inPoints(item, style));
        if (cancelsNext(items, index, style)) index++;
      } else if (item.type === NoadType.Fraction) {
        // A fraction is alone in its list or between fences, so it is never spaced.
        output.push(fractionBox(this, item, style));
        previous = AtomClass.Inner;
      } else if (item.type === NoadType.Fence) {
        style = outerStyle;
        this.appendSpace(output, spaceBetween(previous, AtomClass.Closing, style), style, item.attributes);
        output.push(FENCE_PLACE);
        fences ??= [];
        fences.push(item);
        previous = AtomClass.Opening;
      } else {
        style = item.type === NoadType.Style ? item.style : chooseBranch(items, index, style);
      }
    }
    if (fences !== null) this.placeFences(output, fences, sizeOf(outerStyle));
    return output;
  }

  /** A math unit is an eighteenth of the symbol font's quad, so that spaces shrink with the style (TeX §703). */
  private mu(style: Style): Scaled {
    return (this.symbolDimen(SymbolDimen.Quad, sizeOf(style)) / 18) | 0;
  }

  /** `\mkern` and `\mskip` get their size only now, when the style is known (TeX §730, §732). */
  private inPoints(node: Node, style: Style): Node {
    if (node.kind === Kind.Kern && node.origin === KernOrigin.Mu) {
      return new Kern(fromMu(node.width, this.mu(style)), KernOrigin.Explicit, node.attributes);
    }
    if (node.kind === Kind.Glue && node.origin === MathGlue.Mu) {
      return new Glue(glueFromMu(node.spec, this.mu(style)), "", node.attributes);
    }
    return node;
  }

  private appendSpace(output: Node[], space: Space, style: Style, attributes: Attributes): void {
    if (space === Space.None) return;
    output.push(this.spaces.glue(space, sizeOf(style), this.setting.muSkip(space), this.mu(style), attributes));
  }

  private appendPenalty(output: Node[], after: AtomClass, attributes: Attributes): void {
    const penalty = after === AtomClass.Binary ? this.setting.binOpPenalty : this.setting.relPenalty;
    if (penalty < Cost.Forbid) output.push(new Penalty(penalty, attributes));
  }

  /** All fences of a list get the same size, from what lies between them (TeX §762). */
  private placeFences(output: Node[], fences: readonly Fence[], size: Size): void {
    // Only atoms and rules count: a discretionary's text does not.
    const { height, depth } = hbox(output.filter((node) => node.kind !== Kind.Discretionary));
    const span = fenceSpan(this, size, height, depth);
    let place = 0;
    for (const fence of fences) {
      place = output.indexOf(FENCE_PLACE, place);
      output[place] = delimiterBox(this, fence.delimiter, size, span, fence);
    }
  }

  private appendAtom(output: Node[], atom: Atom, style: Style, inWord: boolean): void {
    const { decoration } = atom;
    if (atom.atomClass === AtomClass.Operator) {
      this.appendOperator(output, atom, style);
    } else if (decoration === null) {
      this.appendScripted(output, atom, atom.nucleus, style, inWord);
    } else if (decoration.type === "accent") {
      this.appendAccented(output, atom, decoration, style);
    } else {
      let box: Box;
      if (decoration.type === "radical") box = radicalBox(this, atom, decoration.delimiter, style);
      else if (decoration.type === "overline") box = overlineBox(this, atom, style);
      else if (decoration.type === "underline") box = underlineBox(this, atom, style);
      else box = vcenterBox(this, atom.nucleus as Box, style);
      this.appendBox(output, atom, box, style, 0);
    }
  }

  private appendAccented(output: Node[], atom: Atom, accent: Accent, style: Style): void {
    const sign = this.setting.fonts.glyph(accent.accent, sizeOf(style));
    if (sign === undefined) this.appendScripted(output, atom, atom.nucleus, style, false);
    else if (accentTakesScripts(atom)) output.push(accentBox(this, atom, sign, accent, style));
    else this.appendBox(output, atom, accentBox(this, atom, sign, accent, style), style, 0);
  }

  /** A large operator (TeX §749). */
  private appendOperator(output: Node[], atom: Atom, style: Style): void {
    const { nucleus } = atom;
    const stacked = atom.limits === Limits.Always || (atom.limits === Limits.InDisplay && isDisplay(style));
    if (!(nucleus instanceof MathChar)) {
      if (stacked) output.push(limitsBox(this, atom, style, nucleus, 0));
      else this.appendScripted(output, atom, nucleus, style, false);
      return;
    }
    const size = sizeOf(style);
    let char = this.setting.fonts.glyph(nucleus, size);
    // A display takes the next larger variant, and no larger one than that.
    if (isDisplay(style)) char = char?.larger ?? char;
    const [box, italic] = this.operatorBox(char, nucleus, style);
    // Its glyph hangs below the baseline in the font, and is centred on the axis.
    box.shift = half(box.height - box.depth) - this.symbolDimen(SymbolDimen.AxisHeight, size);
    if (stacked) {
      output.push(limitsBox(this, atom, style, box, italic));
    } else {
      // The subscript tucks under a slanted sign such as the integral, and the superscript clears it.
      if (atom.subscript !== null) box.width -= italic;
      this.appendBox(output, atom, box, style, italic);
    }
  }

  /** With its italic correction, which the width of an OpenType operator has in it already. */
  private operatorBox(char: FontChar | undefined, origin: MathChar, style: Style): [Box, Scaled] {
    if (!isMathGlyph(char)) return [this.characterBox(char, origin), char?.italic ?? 0];
    return isDisplay(style) ? displayOperator(char, origin) : [inkBox(char, origin), char.italic];
  }

  /** Appends a nucleus as it is, with the atom's scripts at its side (TeX §754). */
  private appendScripted(output: Node[], atom: Atom, nucleus: Field, style: Style, inWord: boolean): void {
    if (nucleus instanceof MathChar) {
      const char = this.setting.fonts.glyph(nucleus, sizeOf(style));
      if (char !== undefined) {
        // A font with spaces is a text font, whose letters are meant to touch inside a word (TeX §755).
        const italic = inWord && char.font.dimens[FontDimen.Space] !== 0 && !isMathGlyph(char) ? 0 : char.italic;
        output.push(glyphOf(char, nucleus));
        // With a subscript, the correction moves only the superscript.
        if (atom.subscript === null && italic !== 0) output.push(new Kern(italic));
        if (hasScripts(atom)) appendScripts(output, this, atom, style, char, italic);
        return;
      }
    } else if (nucleus !== null) {
      const box = nucleus instanceof Subformula ? hbox(this.list(nucleus.list, style, false)) : nucleus.clone();
      this.appendBox(output, atom, box, style, 0);
      return;
    }
    if (hasScripts(atom)) appendScripts(output, this, atom, style, new Box(false, []), 0);
  }

  private appendBox(output: Node[], atom: Atom, box: Box, style: Style, italic: Scaled): void {
    output.push(box);
    if (hasScripts(atom)) appendScripts(output, this, atom, style, box, italic);
  }

  /** Like any horizontal box, it has no negative height or depth. */
  private characterBox(char: FontChar | undefined, origin: MathChar): Box {
    if (char === undefined) return new Box(false, []);
    const box = glyphBox(char, origin);
    if (box.height < 0) box.height = 0;
    if (box.depth < 0) box.depth = 0;
    return box;
  }
}

function hasScripts(atom: Atom): boolean {
  return atom.superscript !== null || atom.subscript !== null;
}

/** Replaces a `\mathchoice` with its branch for the style, and gives that style (TeX §731). */
function chooseBranch(items: Node[], index: number, style: Style): Style {
  const branch = (items[index] as Choice).branches[style >> 1];
  const rest = items.splice(index + 1);
  // A style change stays between the neighbours, so that they form no ligature.
  items[index] = new StyleChange(style);
  for (const item of branch) items.push(item);
  for (const item of rest) items.push(item);
  return style;
}

/** Whether an atom of this class can stand to the left of a binary operator. */
function isOperand(left: AtomClass): boolean {
  return left === AtomClass.Ordinary || left === AtomClass.Closing || left === AtomClass.Inner;
}

function operandFollows(items: Node[], index: number, operatorStyle: Style): boolean {
  for (let next = index + 1, style = operatorStyle; next < items.length; next++) {
    const item = items[next];
    if (item instanceof Atom) {
      const right = item.atomClass;
      return right !== AtomClass.Relation && right !== AtomClass.Closing && right !== AtomClass.Punctuation;
    }
    if (item.kind !== Kind.Noad) continue;
    if (item.type === NoadType.Style) style = item.style;
    else if (item.type === NoadType.Choice) chooseBranch(items, next, style);
    else return item.type === NoadType.Fraction;
  }
  return false;
}

/**
 * A line may end after an operator or a relation, but not inside := nor where the author has put a penalty (TeX §767).
 */
function mayBreakAfter(atomClass: AtomClass, items: NodeList, index: number): boolean {
  if ((atomClass !== AtomClass.Binary && atomClass !== AtomClass.Relation) || index + 1 === items.length) return false;
  const next = items[index + 1];
  return next instanceof Atom ? next.atomClass !== AtomClass.Relation : next.kind !== Kind.Penalty;
}

/** In the script styles, `\nonscript` takes away the glue or kern that follows it (TeX §732). */
function cancelsNext(items: NodeList, index: number, style: Style): boolean {
  const item = items[index];
  if (item.kind !== Kind.Glue || item.origin !== MathGlue.NonScript) return false;
  if (sizeOf(style) === Size.Text || index + 1 === items.length) return false;
  const { kind } = items[index + 1];
  return kind === Kind.Glue || kind === Kind.Kern;
}
