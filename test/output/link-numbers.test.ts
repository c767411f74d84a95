import { expect, test } from "vitest";
import { run, tex } from "../support.ts";

const link = (name) => tex`\leavevmode\pdfstartlink user{/Subtype/Link/${name}}x\pdfendlink`;
const ASK = tex`\message{\the\pdflastlink}`;

/** The names of the links whose numbers were printed. */
function asked(source) {
  const { pdf, printed } = run(tex`\pdfobjcompresslevel=0 ${source}\bye`);
  const text = Buffer.from(pdf).toString("latin1");
  return printed.split(/\s+/).map((id) => new RegExp(`\\n${id} 0 obj\\s*<<[^>]*/Link/(\\w+)`).exec(text)?.[1] ?? id);
}

test("\\pdflastlink gives the number of the latest link, whenever it is first asked", () => {
  expect(asked(`${ASK}${link("A")}${link("B")}${ASK}${link("C")}${ASK}${ASK}`)).toEqual(["0", "B", "C", "C"]);
  expect(asked(tex`${link("A")}${link("B")}\vfill\eject x\vfill\eject${ASK}${link("C")}${ASK}`)).toEqual(["B", "C"]);
  expect(asked(tex`\setbox0\hbox{${link("A")}}${link("B")}\vfill\eject${ASK}\box0`)).toEqual(["B"]);
});
