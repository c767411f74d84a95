/** Where the input and the main loop hand over to alignments. */
import type { Token } from "../syntax/tokens.ts";
import type { Tex } from "./tex.ts";

/** `&`, `\cr` or `\span` has been read with `Input.braces` at zero: pushes the rest of the cell's template. */
export function endCell({ report }: Tex, _token: Token): void {
  throw report.fatal("unsupported", "alignments are not supported");
}

/** An `&` has reached the main loop, so it ends no cell. */
export function misplacedTab({ report, scan }: Tex, token: Token): void {
  report.error("misplaced-tab", `${scan.quote(token)} belongs in an alignment`, { hints: ["write \\& to print one"] });
}
