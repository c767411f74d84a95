/** Finds the rules, paths and images that were added, removed, changed or moved. */
import { type Figure, type Glyph, type InkPage, isGlyph, type Mark } from "../ink.ts";
import { type Gauge, groupBy, originOf } from "../match.ts";
import { last, runsOf } from "./align.ts";
import { type Flow, textOf } from "./flow.ts";
import { sameShift, shiftOf } from "./movement.ts";
import { describeShift, listed, lookChanges, type Note, note, points, quote, type Shift } from "./phrases.ts";

/** A figure of either file, and the glyphs that are drawn just before and after it on its page. */
interface Sited {
  readonly figure: Figure;
  readonly before: Glyph | undefined;
  readonly after: Glyph | undefined;
}

interface Change {
  readonly kind: Note["kind"];
  readonly old?: Sited;
  readonly now?: Sited;
  /** What follows the subject. */
  readonly verb: string;
  readonly shift?: Shift;
}

const NOUNS: Readonly<Record<Figure["kind"], string>> = {
  rule: "rule",
  path: "path",
  clip: "clipping path",
  image: "image",
  shading: "shading",
  link: "link border",
};
/** How many of the figures that are next in order are tried as a partner. It keeps a plot of many points quick. */
const MOST_CANDIDATES = 300;
/** A figure that is this far from its place, and changed too, is another figure. */
const FURTHEST_CHANGED = 36;

export class FigureChanges {
  /** Actual glyphs next to which a figure takes more or less room than it did. */
  readonly causes: Glyph[] = [];
  private readonly changes: Change[] = [];

  /** `partners` gives expected glyphs by actual ones, and `unchanged` has the marks that stayed as they were. */
  constructor(
    pages: readonly [expected: readonly InkPage[], actual: readonly InkPage[]],
    private readonly actual: Flow,
    private readonly partners: ReadonlyMap<Glyph, Glyph>,
    unchanged: ReadonlySet<Mark>,
    private readonly gauge: Gauge,
  ) {
    const [olds, nows] = pages.map((side) => side.flatMap(sited));
    const [gone, added] = [new Set(olds), new Set(nows)];
    const match = (
      keyOf: (figure: Figure) => string,
      cost: (old: Figure, now: Sited) => number,
      act?: (old: Sited, now: Sited) => void,
    ): void => {
      const groups = groupBy(gone, ({ figure }) => keyOf(figure));
      for (const now of added) {
        const group = groups.get(keyOf(now.figure)) ?? [];
        let [best, least] = [-1, Infinity];
        for (let at = 0; at < Math.min(group.length, MOST_CANDIDATES) && least > 0; at++) {
          const price = cost(group[at].figure, now);
          if (price < least) [best, least] = [at, price];
        }
        if (best < 0) continue;
        const [old] = group.splice(best, 1);
        gone.delete(old);
        added.delete(now);
        act?.(old, now);
      }
    };
    const likeness = ({ kind, content }: Figure): string => kind + content;
    const isCopy = (old: Figure, now: Figure): boolean => {
      const { dx, dy } = displacement(old, now);
      return gauge.samePoints(old, now, dx, dy) && gauge.sameLook(old.look, now.look);
    };
    // The rules of a table all look alike, so the text around a figure says first which one it is.
    match(likeness, (old, now) => (this.isCarried(old, now) && isCopy(old, now.figure) ? 0 : Infinity));
    const stayed = (old: Figure, now: Figure): boolean => old.page === now.page && gauge.sameMark(old, now);
    match(likeness, (old, { figure }) => (stayed(old, figure) ? 0 : Infinity));
    for (const side of [gone, added]) {
      // Whatever is left in a place that still has its like was only paired otherwise.
      if (side.size > MOST_CANDIDATES) for (const item of side) if (unchanged.has(item.figure)) side.delete(item);
    }
    match(
      likeness,
      (old, now) => (isCopy(old, now.figure) ? this.distance(old, now) : Infinity),
      (old, now) => this.addMove(old, now),
    );
    match(
      ({ kind }) => (kind === "rule" ? "path" : kind),
      (old, now) => {
        const distance = this.distance(old, now);
        return distance < FURTHEST_CHANGED ? distance + sizeDifference(old, now.figure) : Infinity;
      },
      (old, now) => this.addChange(old, now),
    );
    for (const now of added) this.add({ kind: "inserted", now, verb: "added" });
    const successors = new Map([...partners].map(([glyph, partner]) => [partner, glyph]));
    for (const old of gone) {
      const [before, after] = [old.before, old.after].map((glyph) => glyph && successors.get(glyph));
      this.add({ kind: "deleted", old: { figure: old.figure, before, after }, verb: "removed" });
    }
  }

  /** On the pages that have `reflowed`, figures may move up and down without a word said. */
  notes(reflowed: ReadonlySet<number>): Note[] {
    const own = this.changes.filter(({ shift, now }) => {
      if (!shift || !now || (shift.pages === 0 && !this.gauge.near(shift.dx, 0))) return true;
      return !reflowed.has(now.figure.page) && !reflowed.has(now.figure.page - shift.pages);
    });
    const alike = groupBy(own, ({ verb, old, now }) => `${(now ?? old)?.figure.page} ${verb}`);
    return [...alike.values()].flatMap((changes) => {
      const order = ({ old, now }: Change): number => (now ?? (old as Sited)).figure.order;
      const isAddition = changes[0].kind === "inserted" || changes[0].kind === "deleted";
      const groups = runsOf(changes, (a, b) => !isAddition || order(b) - order(a) < MOST_CANDIDATES);
      return groups.map((group) => this.describe(group));
    });
  }

  private describe(changes: readonly Change[]): Note {
    const [{ kind, verb, now, old }] = changes;
    const { figure, before, after } = now ?? (old as Sited);
    const [was, is] = (["old", "now"] as const).map((side) => changes.flatMap((change) => change[side]?.figure ?? []));
    const kinds = groupBy(is.length > 0 ? is : was, (each) => NOUNS[each.kind]);
    const nouns = [...kinds].map(([noun, { length }]) =>
      length > 1 ? `${length} ${noun}s` : `${noun === "image" ? "an" : "a"} ${noun}`,
    );
    const isNew = kind === "inserted" || kind === "deleted";
    const size = isNew && changes.length === 1 ? ` of ${dimensions(figure)}` : "";
    const [lineBefore, lineAfter] = [before, after].map((glyph) => glyph && this.actual.lineOf(glyph));
    const place = lineBefore
      ? ` after ${quote(
          textOf(lineBefore.slice(0, lineBefore.indexOf(before as Glyph) + 1))
            .split(" ")
            .slice(-2)
            .join(" "),
        )}`
      : lineAfter
        ? ` before ${quote(textOf(lineAfter).split(" ").slice(0, 2).join(" "))}`
        : "";
    const message = isNew
      ? `${listed(nouns)}${size} ${changes.length > 1 ? "were" : "was"} ${verb}${place}`
      : `${listed(nouns)}${place} ${verb}`;
    return note(kind, message, was, is, is[0] ?? after ?? before);
  }

  private add(change: Change, takesOtherRoom = true): void {
    const { after, before } = change.now ?? (change.old as Sited);
    const neighbour = after ?? before;
    this.changes.push(change);
    if (takesOtherRoom && neighbour) this.causes.push(neighbour);
  }

  private addMove(old: Sited, now: Sited): void {
    const shift = displacement(old.figure, now.figure);
    this.add(
      { kind: "moved", old, now, shift, verb: `moved ${describeShift(shift, now.figure.page, this.gauge)}` },
      false,
    );
  }

  private addChange(old: Sited, now: Sited): void {
    const [from, to] = [old.figure, now.figure];
    const { dx, dy } = displacement(from, to);
    const resized = this.resizing(from, to);
    const isTurned = resized.length === 0 && !this.gauge.samePoints(from, to, dx, dy);
    const content = to.kind === "image" ? "pixels" : to.kind === "shading" ? "colours" : "shape";
    const changes = new Set([
      ...(from.content !== to.content ? [content] : []),
      ...(isTurned ? [content === "shape" ? content : "direction"] : resized),
      ...lookChanges(from.look, to.look, this.gauge),
    ]);
    this.add({ kind: "changed", old, now, verb: `changed ${listed([...changes])}` }, resized.length > 0);
  }

  private resizing(from: Figure, to: Figure): string[] {
    const [[oldWidth, oldHeight], [width, height]] = [from, to].map(extent);
    const [sameWidth, sameHeight] = [this.gauge.near(oldWidth, width), this.gauge.near(oldHeight, height)];
    if (sameWidth && sameHeight) return [];
    if (to.kind !== "rule" || sameWidth === sameHeight) return [`size from ${dimensions(from)} to ${dimensions(to)}`];
    const [was, is, other] = sameWidth ? [oldHeight, height, width] : [oldWidth, width, height];
    return [`${was < other ? "thickness" : "length"} from ${points(was)} to ${points(is)}`];
  }

  /** How the text on either side of a figure has moved. */
  private textShifts({ before, after }: Sited): Shift[] {
    return [before, after].flatMap((glyph) => {
      const partner = glyph && this.partners.get(glyph);
      return glyph && partner ? [shiftOf(partner, glyph)] : [];
    });
  }

  private isCarried(old: Figure, now: Sited): boolean {
    const shift = displacement(old, now.figure);
    return this.textShifts(now).some((text) => sameShift(text, shift, this.gauge));
  }

  /** From where the old figure was, or would be had it moved with the text. */
  private distance(old: Figure, now: Sited): number {
    const moved = {
      ...displacement(old, now.figure),
      dx: now.figure.box.left - old.box.left,
      dy: now.figure.box.top - old.box.top,
    };
    const apart = ({ pages, dx, dy }: Shift): number =>
      1000 * Math.abs(moved.pages - pages) + Math.hypot(moved.dx - dx, moved.dy - dy);
    return Math.min(apart({ pages: 0, dx: 0, dy: 0 }), ...this.textShifts(now).map(apart));
  }
}

function sited({ marks }: InkPage): Sited[] {
  const figures: Sited[] = [];
  let before: Glyph | undefined;
  for (const run of runsOf(marks, (a, b) => isGlyph(a) === isGlyph(b))) {
    const end = last(run);
    if (isGlyph(end)) before = end;
    else
      for (const figure of run)
        figures.push({ figure: figure as Figure, before, after: marks[end.order + 1] as Glyph | undefined });
  }
  return figures;
}

function displacement(from: Figure, to: Figure): Shift {
  const [[x, y], [toX, toY]] = [originOf(from), originOf(to)];
  return { pages: to.page - from.page, dx: toX - x, dy: toY - y };
}

/** Without the width of its stroke. */
function extent({ box, look }: Figure): readonly [width: number, height: number] {
  const stroke = look.stroke?.width ?? 0;
  return [box.right - box.left - stroke, box.bottom - box.top - stroke];
}

function sizeDifference(a: Figure, b: Figure): number {
  return Math.hypot(extent(a)[0] - extent(b)[0], extent(a)[1] - extent(b)[1]);
}

function dimensions(figure: Figure): string {
  return extent(figure).map(points).join(" × ");
}
