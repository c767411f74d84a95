import { Kind, type Node } from "../nodes/nodes.ts";
import type { LocalBoxes, LocalPenalties } from "../nodes/whatsits.ts";

/** Follows the local boxes through a paragraph's lines. */
export class LocalState {
  boxes: LocalBoxes = [null, null, null];
  penalties: LocalPenalties = [0, 0];

  /** Takes the changes out of a line's text, and puts the left box into `head` at `start` and the right one after the text. */
  apply(text: Node[], isLast: boolean, head: Node[], start: number): void {
    let [left] = this.boxes;
    let length = 0;
    for (const node of text) {
      if (node.kind !== Kind.Whatsit || node.action.type !== "local") text[length++] = node;
      else {
        this.boxes = node.action.boxes;
        this.penalties = node.action.penalties;
        if (node.action.isFirst) [left] = this.boxes;
      }
    }
    text.length = length;
    if (left !== null) head.splice(start, 0, left);
    // In the last line it comes before the penalty and `\parfillskip`.
    if (this.boxes[1] !== null) text.splice(isLast ? length - 2 : length, 0, this.boxes[1]);
  }
}
