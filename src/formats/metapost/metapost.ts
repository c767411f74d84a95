/** Runs MetaPost code and gives the picture as a box. */
import { Problem } from "../../diagnostics/diagnostic.ts";
import { Box, Whatsit } from "../../nodes/nodes.ts";
import { Fixed, round } from "../../units/scaled.ts";
import { type Document, Figure } from "./figure.ts";
import { shift } from "./geometry/plane.ts";
import { BIG_POINT, type Picture } from "./picture.ts";
import { Statements } from "./statements.ts";
import { problem } from "./values.ts";
import { Variables } from "./variables.ts";

/** A problem at a known place in the code. */
export class CodeProblem extends Problem {
  constructor(
    cause: Problem,
    readonly offset: number,
    readonly length: number,
  ) {
    super(cause.code, cause.message, ...cause.hints);
  }
}

export class MetaPost {
  private readonly variables = new Variables();

  /** Throws a `CodeProblem` at the first error. */
  draw(code: string, document: Document): Picture {
    const figure = new Figure(this.variables, document);
    const statements = new Statements(code, figure);
    try {
      // As between beginfig and endfig, the coordinates x and y belong to one figure.
      this.variables.inGroup(() => {
        for (const root of ["x", "y"]) this.variables.save(root, false);
        statements.run();
      });
    } catch (error) {
      if (!(error instanceof Problem) || error.code !== "metapost") throw error;
      const { offset, text } = statements.input.culprit;
      throw new CodeProblem(error, offset, text.length);
    }
    return figure.picture;
  }
}

/** A box of the picture's bounds, with no depth. */
export function pictureBox(picture: Picture): Box {
  const bounds = picture.bounds();
  const [width, height] = [bounds.width * BIG_POINT, bounds.height * BIG_POINT];
  if (!(Math.max(width, height) <= Fixed.MaxDimension)) {
    throw problem("the picture is larger than \\maxdimen", "scale it down, or give it bounds with `setbounds`");
  }
  const shapes = picture.transformed(shift(bounds.at(0, 0).times(-1))).shapes();
  const box = new Box(false, [new Whatsit({ type: "drawing", shapes })]);
  box.width = round(width);
  box.height = round(height);
  box.nodeCount = picture.size;
  return box;
}
