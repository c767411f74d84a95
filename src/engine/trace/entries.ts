/** Names and values for the entries of the state's tables, which themselves know only numbers. */

import { notKept } from "../../base/stateful.ts";
import { SET_BIT } from "../../language/later/later.ts";
import type { Restorable } from "../../language/state/groups.ts";
import { familyAt } from "../../language/state/math-codes.ts";
import { type Meaning, Quantity, type Value } from "../../language/state/meaning.ts";
import { Shape, Slot } from "../../language/state/parameters.ts";
import { CodeTable } from "../../language/state/tables.ts";
import { Tok, type TokenList } from "../../language/syntax/tokens.ts";
import { showList } from "../../layout/nodes/display.ts";
import type { Box } from "../../layout/nodes/nodes.ts";
import { describeMeaning, describeValue, macroKind } from "../describe.ts";
import type { Tex } from "../tex.ts";

const SHAPES = ["parshape", "interlinepenalties", "clubpenalties", "widowpenalties", "displaywidowpenalties"];
const MATH_PARAMETERS = ["Umathaccentbaseheight", "Umathaccentbasedepth", "Umathextrasubspace", "Umathextrasupspace"];
const MATH_SIZES = ["textfont", "scriptfont", "scriptscriptfont"];

/** How many characters of a token list TeX's own tracing shows. */
const SHORT_LIST = 32;

interface Registers {
  readonly name: string;
  readonly quantity: Quantity;
}

export class Entries {
  static {
    notKept(Entries);
  }

  private readonly registers: ReadonlyMap<Restorable, Registers>;
  private readonly codes: ReadonlyMap<Restorable, string>;
  /** By quantity and slot. */
  private readonly parameters = new Map<number, string>();

  constructor(private readonly tex: Tex) {
    const { state } = tex;
    this.registers = new Map<Restorable, Registers>([
      [state.integers, { name: "count", quantity: Quantity.Integer }],
      [state.dimensions, { name: "dimen", quantity: Quantity.Dimension }],
      [state.skips, { name: "skip", quantity: Quantity.Glue }],
      [state.muSkips, { name: "muskip", quantity: Quantity.MuGlue }],
      [state.tokenLists, { name: "toks", quantity: Quantity.Tokens }],
    ]);
    this.codes = new Map([
      [state.lowercase, "lccode"],
      [state.uppercase, "uccode"],
      [state.spaceFactors, "sfcode"],
      [state.mathCodes, "mathcode"],
      [state.delimiterCodes, "delcode"],
      [state.later.separators, "hccode"],
      [state.later.activeMath, "amcode"],
    ]);
    for (const { command, value } of tex.primitives.values()) {
      // Only a parameter is read without first reading which one is meant.
      if (command.read === command.variable?.get) this.parameters.set(keyOf(command.quantity, value), command.name);
    }
  }

  /** The name of a parameter, without a backslash. */
  parameter(quantity: Quantity, slot: number): string {
    return this.parameters.get(keyOf(quantity, slot)) ?? `parameter${slot}`;
  }

  /** What the entries of a table of registers and parameters hold. */
  quantityOf(store: Restorable): Quantity {
    return this.registers.get(store)?.quantity ?? Quantity.None;
  }

  /** TeX's name for an entry other than a meaning, without a backslash. */
  name(store: Restorable, index: number): string {
    const { state } = this.tex;
    const registers = this.registers.get(store);
    if (registers !== undefined) {
      const { name, quantity } = registers;
      return index < Slot.Registers ? this.parameter(quantity, index) : name + (index - Slot.Registers);
    }
    if (store === state.later.mathParameters) return MATH_PARAMETERS[index >> 3] + (index & 7);
    if (store instanceof CodeTable) return (this.codes.get(store) ?? "catcode") + index;
    if (store === state.boxes) return `box${index}`;
    if (store === state.shapes) return SHAPES[index];
    if (store === state.mathFonts) return MATH_SIZES[familyAt(index)[1]] + familyAt(index)[0];
    if (store === state.fontSetting) return "font";
    if (store === state.catcodeSetting) return "catcodetable";
    if (store === state.colorSetting) return "color";
    if (store === state.makeupSetting) return "showmakeup";
    for (const [number, setting] of state.attributeSettings) if (setting === store) return `attribute${number}`;
    return "setting";
  }

  /** Whether an entry is the meaning of a name that only the engine can spell. */
  isPrivate(store: Restorable, index: number): boolean {
    const { meanings, names } = this.tex.state;
    return store === meanings && names.isPrivate(Tok.Name + index);
  }

  /** A value as TeX's own tracing shows it: long token lists are cut, and a box begins a new line. */
  value(store: Restorable, index: number, value: unknown): string {
    const { tex } = this;
    const { state, print } = tex;
    if (store === state.meanings) return this.meaning(value as Meaning);
    if (store === state.tokenLists) return print.list(value as TokenList, SHORT_LIST);
    if (store === state.boxes) {
      const notation = { escape: print.escaped(""), tokens: (): string => "" };
      return value === null ? "void" : showList([value as Box], { depth: 0, breadth: 1 }, notation);
    }
    if (store === state.shapes) {
      const { length, 0: first } = value as readonly number[];
      if (index === Shape.Paragraph || length === 0) return String(length >> 1);
      return `${length} ${first}${length > 1 ? print.escaped("ETC.") : ""}`;
    }
    if (store === state.later.mathParameters)
      return value === 0 ? "unset" : describeValue(tex, Quantity.Dimension, (value as number) ^ SET_BIT);
    if (store === state.catcodeSetting) return String([...state.catcodeTables].find(([, t]) => t === value)?.[0]);
    const isFont = store === state.mathFonts || store === state.fontSetting;
    return value === null
      ? "none"
      : describeValue(tex, isFont ? Quantity.Font : this.quantityOf(store), value as Value);
  }

  private meaning(meaning: Meaning): string {
    const { tex } = this;
    const { macro } = meaning;
    if (macro === null) return describeMeaning(tex, meaning);
    const parameters = tex.print.list(macro.parameters, SHORT_LIST);
    const rest =
      parameters.length < SHORT_LIST
        ? `->${tex.print.list(macro.body, SHORT_LIST - 2 - parameters.length)}`
        : parameters.endsWith("ETC.")
          ? ""
          : tex.print.escaped("ETC.");
    return `${macroKind(tex, macro)}:${parameters}${rest}`;
  }
}

function keyOf(quantity: Quantity, slot: number): number {
  return quantity * Slot.Registers + slot;
}
