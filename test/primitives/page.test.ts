import { expect, test } from "vitest";
import { referencePage } from "../../scripts/reference.ts";

test("docs/primitives.md is current; npm run docs writes it", async () => {
  await expect(referencePage()).toMatchFileSnapshot("../../docs/primitives.md");
});
