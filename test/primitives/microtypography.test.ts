import { expect, test } from "vitest";
import { run, tex } from "../support.ts";

test("margin kerning and font expansion are refused with a warning, and change no page", () => {
  const asked = run(tex`\pdfprotrudechars=2 \rpcode\font46=700 \pdfadjustspacing=2 \message{\the\rpcode\font46}Text.`);
  expect(asked.warnings.map(({ message }) => message)).toEqual([
    tex`lltex has no margin kerning, so \pdfprotrudechars stays 0`,
    tex`lltex has no font expansion, so \pdfadjustspacing stays 0`,
  ]);
  expect(asked.printed).toBe("700");
  expect(asked.pdf).toEqual(run("Text.").pdf);
});
