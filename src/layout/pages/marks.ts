import { keptAsPart } from "../../base/stateful.ts";
import { Kind, type NodeList } from "../nodes/nodes.ts";
import type { StoredTokens } from "../nodes/whatsits.ts";

export type MarkPlace = "top" | "first" | "bot" | "splitFirst" | "splitBot" | "current";

/** Hears of a page's marks, or of one step in finding them. */
export type MarkTracer = (isStep: boolean, event: string, marks: [label: string, StoredTokens | undefined][]) => void;

const WORDS: Partial<Record<MarkPlace, string>> = { splitFirst: "split first", splitBot: "split bot" };

/** What `\topmarks` and its kin give, for every class. */
export class Marks {
  static {
    keptAsPart(Marks);
  }

  private readonly classes = new Map<number, Partial<Record<MarkPlace, StoredTokens>>>();

  get(markClass: number, place: MarkPlace): StoredTokens | undefined {
    return this.classes.get(markClass)?.[place];
  }

  /**
   * Moves on to a page that holds `list`. One without marks has the last earlier mark in all three places (TeX §1012,
   * §1016).
   */
  turnPage(list: NodeList, trace: MarkTracer | null = null): void {
    for (const [number, marks] of this.classes) {
      marks.top = marks.bot;
      marks.first = undefined;
      if (marks.top) trace?.(true, `class ${number}, top becomes bot`, [["", marks.top]]);
    }
    this.note(list, "first", "bot", trace);
    for (const [number, marks] of this.classes) {
      const places = ["top", "first", "bot", "current"] as const;
      if (marks.bot)
        trace?.(
          false,
          `class ${number}, page state`,
          places.map((place) => [`${place} `, marks[place]]),
        );
      if (marks.top && !marks.first) trace?.(true, `class ${number}, first becomes top`, [["", marks.top]]);
      marks.first ??= marks.top;
    }
  }

  /** Notes a mark as it is made. */
  made(markClass: number, current: StoredTokens): void {
    this.classes.set(markClass, { ...this.classes.get(markClass), current });
  }

  clear(markClass: number): void {
    this.classes.delete(markClass);
  }

  /** Takes the marks of what `\vsplit` cut off (TeX §979). */
  split(list: NodeList, trace: MarkTracer | null = null): void {
    for (const marks of this.classes.values()) marks.splitFirst = marks.splitBot = undefined;
    this.note(list, "splitFirst", "splitBot", trace);
  }

  private note(list: NodeList, first: MarkPlace, last: MarkPlace, trace: MarkTracer | null): void {
    for (const node of list) {
      if (node.kind !== Kind.Mark) continue;
      // `\flushmarks` leaves a mark whose class is the complement of the one that it clears.
      if (node.markClass < 0) {
        this.classes.set(~node.markClass, { current: this.get(~node.markClass, "current") });
        trace?.(true, `index ${~node.markClass}, reset`, []);
        continue;
      }
      const marks = this.classes.get(node.markClass) ?? {};
      this.classes.set(node.markClass, marks);
      for (const place of trace === null ? [] : marks[first] ? [last] : [first, last])
        trace?.(true, `index ${node.markClass}, ${WORDS[place] ?? place} becomes mark`, [["", node.tokens]]);
      marks[first] ??= node.tokens;
      marks[last] = node.tokens;
    }
  }
}
