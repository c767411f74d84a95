/** Whole documents, which combine what the other tests try one at a time. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "./pages.ts";

test.each([
  ["book", 10, ["Chapter 2", "Table 1.1 Sizes of paper", "Page 7 of 8."]],
  ["report", 5, ["II Rechnen", "Frage 2: Und nun?", "1. Januar 1970 Seite 5 von 5"]],
  ["rarities", 8, ["5 Five", "Exx 2", "a listed line"]],
])("%s", (name, pageCount, someLines) => {
  const source = readFileSync(new URL(`documents/${name}.tex`, import.meta.url));
  const { diagnostics, pages, lines } = compile(source, { files: { "listing.tex": "a listed line\n" } });
  expect(diagnostics).toEqual([]);
  expect(pages).toHaveLength(pageCount);
  expect(lines).toEqual(expect.arrayContaining(someLines));
});
