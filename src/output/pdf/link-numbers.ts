/**
 * A link takes an object number only in a job that asks for one. Otherwise one link more would renumber all later
 * objects, and no later page of an earlier run could be used again. Until the file is written, such a link has a key in
 * place of its number: negative, and lower for later ones.
 */
import { keptAsPart } from "../../base/stateful.ts";
import type { Piece } from "./draft.ts";
import type { DocumentObjects } from "./objects.ts";

/** More than can be begun between two pages. */
const KEYS_PER_PAGE = 2 ** 24;

export class LinkNumbers {
  static {
    keptAsPart(LinkNumbers);
  }

  private hasAny = false;
  private sinceLastPage = 0;
  /** Set by the first question: the last link with a key not below this one has that number, and later ones their own. */
  private first: readonly [key: number, id: number] | null = null;

  constructor(private readonly objects: DocumentObjects) {}

  /** The number or key of a new link, after so many pages. */
  next(pages: number): number {
    this.hasAny = true;
    if (this.first !== null) return this.objects.reserve("link");
    this.sinceLastPage++;
    return this.latestKey(pages);
  }

  /** The number of the latest link; 0 if there is none. */
  last(pages: number): number {
    if (this.hasAny) this.first ??= [this.latestKey(pages), this.objects.reserve("link")];
    return this.objects.last.link;
  }

  pageShipped(): void {
    this.sinceLastPage = 0;
  }

  /** The key of the one link that has been given a number after all, and that number. */
  numbered(pieces: readonly Piece[]): readonly [key: number, id: number] | null {
    if (this.first === null) return null;
    const [bound, id] = this.first;
    const annotations = pieces.flatMap((piece) => (piece.type === "page" && piece.markup?.annotations) || []);
    const key = annotations.reduce((latest, { object }) => (object >= bound ? Math.min(latest, object) : latest), 0);
    return key < 0 ? [key, id] : null;
  }

  private latestKey(pages: number): number {
    return -1 - pages * KEYS_PER_PAGE - this.sinceLastPage;
  }
}
