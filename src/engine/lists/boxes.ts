/** Building boxes, and the things that can be done with one. */

import type { Position } from "../../base/diagnostics/sources.ts";
import { formatScaled, type Scaled } from "../../base/scaled.ts";
import { keptAsValue } from "../../base/stateful.ts";
import { Dialect } from "../../language/later/later.ts";
import { type GroupEnd, GroupKind, groupName } from "../../language/state/groups.ts";
import { type Meaning, Prefix, Role } from "../../language/state/meaning.ts";
import { Dimen, Int, Skip, Toks } from "../../language/state/parameters.ts";
import { hangFromTop, hpack, Migrants, topHeight, vpack } from "../../layout/boxes/pack.ts";
import { Attribute } from "../../layout/nodes/attributes.ts";
import { type Box, Glue } from "../../layout/nodes/nodes.ts";
import { joinWords } from "../../layout/shaping/native-words.ts";
import { enterGroup, leaveGroup } from "../grouping.ts";
import { appendBoxToFormula } from "../math/atoms.ts";
import type { Tex } from "../tex.ts";
import { enterDirection } from "../text/directions.ts";
import { endParagraph, resetParagraph } from "../text/paragraphs.ts";
import { reordered } from "../text/unicode.ts";
import { BoxSpec, spellSize } from "./box-spec.ts";
import { withLaterMigrants } from "./migration.ts";
import { accept, horizontalTolerance, verticalTolerance } from "./misfits.ts";
import { pushVertical } from "./modes.ts";
import { Mode } from "./nest.ts";

/** What is to become of a box once it is made. It waits in the box's group, so it is state. */
export interface BoxUse {
  /** Whether it goes into the current list. */
  readonly appends: boolean;
  /** Spells what stands before the box, such as `\setbox0=`, for `\showgroups`. */
  prefix?(): string;
  /** The box is the taker's to change. Null stands for a void register. */
  take(tex: Tex, box: Box | null, migrants?: Migrants): void;
}

export type BoxMaker = (tex: Tex, use: BoxUse) => void;

class Appending implements BoxUse {
  static {
    keptAsValue(Appending);
  }

  readonly appends = true;

  constructor(
    /** Null where nothing has asked for one. */
    private readonly shift: Scaled | null,
    private readonly vertical: boolean,
  ) {}

  prefix(): string {
    const shift = this.shift ?? 0;
    const name = this.vertical ? (shift > 0 ? "moveright" : "moveleft") : shift > 0 ? "lower" : "raise";
    return shift === 0 ? "" : `\\${name}${formatScaled(Math.abs(shift))}pt`;
  }

  take(tex: Tex, box: Box | null, migrants?: Migrants): void {
    if (box === null) return;
    // Today a stored box keeps the shift that it was given.
    box.shift = this.shift ?? (tex.state.later.dialect === Dialect.Current ? box.shift : 0);
    appendBox(tex, box, migrants);
  }
}

export function appending(tex: Tex, shift: Scaled | null): BoxUse {
  return new Appending(shift, tex.nest.isVertical);
}

/** The keyword `shift` wins over `\raise` and its kin. */
function shifted(tex: Tex, use: BoxUse, { shift }: BoxSpec): BoxUse {
  return shift !== undefined && use instanceof Appending ? appending(tex, shift) : use;
}

export function appendBox(tex: Tex, box: Box, migrants?: Migrants): void {
  const { nest } = tex;
  if (nest.isMath) appendBoxToFormula(tex, box);
  else if (nest.isHorizontal) {
    nest.current.spaceFactor = 1000;
    nest.append(box);
  } else {
    stackBox(tex, box, migrants);
    if (nest.mode === Mode.Vertical) tex.output.build();
  }
}

/** Appends a box to a vertical list, with the glue that keeps baselines apart and what has moved out of the box. */
export function stackBox(tex: Tex, box: Box, given?: Migrants): void {
  const { nest, state } = tex;
  const isMarked = box.attributes.values.size > 0;
  const migrants = isMarked || state.int(Int.AutoMigrationMode) !== 0 ? withLaterMigrants(tex, box, given) : given;
  if (migrants !== undefined) nest.appendAll(migrants.before);
  appendInterlineGlue(tex, isMarked && box.attributes.get(Attribute.Dual) > 0 ? topHeight(box) : box.height, box.depth);
  nest.append(box);
  if (migrants !== undefined) nest.appendAll(migrants.after);
}

/** Prepares a vertical list for an item of this height and depth. */
export function appendInterlineGlue({ nest, state }: Tex, height: Scaled, depth: Scaled): void {
  const list = nest.current;
  if (list.prevDepth > state.dimen(Dimen.IgnoredDimen)) {
    const baselineSkip = state.skip(Skip.BaselineSkip);
    const gap = (baselineSkip.width - list.prevDepth - height) | 0;
    list.nodes.push(
      gap < state.dimen(Dimen.LineSkipLimit)
        ? new Glue(state.skip(Skip.LineSkip), "lineskip", state.attributes)
        : new Glue(baselineSkip.withWidth(gap), "baselineskip", state.attributes),
    );
  }
  list.prevDepth = depth;
}

/** Runs a command of `Role.Box`. */
export function makeBox(tex: Tex, { command, value }: Meaning, use: BoxUse): void {
  (command.action(tex.expander.job, value, Prefix.None) as BoxMaker)(tex, use);
}

/** Reads the box that the current command needs. */
export function scanBox(tex: Tex, use: BoxUse): void {
  const { scan } = tex;
  const token = scan.nonRelax();
  const meaning = tex.state.commandOf(token);
  if (meaning.role === Role.Box) {
    tex.expander.current = token;
    makeBox(tex, meaning, use);
    return;
  }
  tex.input.back(token);
  tex.report.error("missing-box", `${scan.asker()} needs a box here, not ${scan.quote(token)}`, {
    hints: ["a box is \\hbox{...}, \\vbox{...}, \\vtop{...}, \\box, \\copy, \\lastbox or \\vsplit"],
  });
}

/** A box whose contents are being read. */
class OpenBox implements GroupEnd {
  static {
    keptAsValue(OpenBox);
  }

  constructor(
    private readonly kind: GroupKind,
    private readonly use: BoxUse,
    private readonly spec: BoxSpec,
    private readonly filters: boolean,
    private readonly place: Position,
  ) {}

  opener(): string {
    const name = this.kind < GroupKind.VBox ? "hbox" : groupName(this.kind);
    return `${this.use.prefix?.() ?? ""}\\${name}${spellSize(this.spec.size)}{`;
  }

  close(tex: Tex): void {
    const migrants = this.kind === GroupKind.AdjustedHBox ? new Migrants() : undefined;
    const box = this.kind < GroupKind.VBox ? this.packRow(tex, migrants) : this.packColumn(tex);
    this.spec.applyTo(box);
    this.use.take(tex, box, migrants);
  }

  private packRow(tex: Tex, migrants: Migrants | undefined): Box {
    const { size, direction } = this.spec;
    leaveGroup(tex);
    const typed = tex.kept.isXeTeX ? joinWords(tex.nest.pop().nodes) : tex.nest.pop().nodes;
    const nodes = reordered(tex, (this.filters && tex.hooks?.hpack(typed, size)) || typed, direction);
    return accept(tex, hpack(nodes, size, horizontalTolerance(tex), migrants), this.place);
  }

  private packColumn(tex: Tex): Box {
    const { kind, spec } = this;
    endParagraph(tex);
    // The depth limit is that of the box's own group, but the tolerances are those outside it (TeX §1086).
    const maxDepth = kind === GroupKind.VCenter ? undefined : tex.state.dimen(Dimen.BoxMaxDepth);
    leaveGroup(tex);
    const typed = tex.nest.pop().nodes;
    const nodes = (this.filters && tex.hooks?.vpack(typed, spec.size)) || typed;
    const box = accept(tex, vpack(nodes, spec.size, maxDepth, verticalTolerance(tex)), this.place);
    if (kind === GroupKind.VTop) hangFromTop(box);
    return box;
  }
}

/** `\hbox`, or `\hpack` if `filters` is false: then ligatures, kerns and plugins are left out. */
export function beginHBox(tex: Tex, use: BoxUse, filters: boolean): void {
  const { nest, place } = tex;
  const spec = new BoxSpec(tex, false);
  const kind = use.appends && nest.isVertical ? GroupKind.AdjustedHBox : GroupKind.HBox;
  enterGroup(tex, kind, new OpenBox(kind, shifted(tex, use, spec), spec, filters, place));
  tex.scan.leftBrace();
  enterDirection(tex, spec.direction);
  nest.push(Mode.RestrictedHorizontal, place).shapes = filters;
  tex.input.pushParameter(Toks.EveryHBox);
}

/** `\vbox`, `\vtop` or `\vcenter`, as the kind of group says; `\vpack` or `\tpack` if `filters` is false. */
export function beginVBox(tex: Tex, use: BoxUse, kind: GroupKind, filters = true, isDual = false): void {
  const { place } = tex;
  const spec = new BoxSpec(tex, true);
  if (isDual) spec.markDual();
  enterGroup(tex, kind, new OpenBox(kind, shifted(tex, use, spec), spec, filters, place));
  tex.scan.leftBrace();
  resetParagraph(tex);
  enterDirection(tex, spec.direction);
  pushVertical(tex, place);
  tex.input.pushParameter(Toks.EveryVBox);
}
