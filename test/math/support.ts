import { expect, test } from "vitest";
import { printed, tex } from "../support.ts";

export const SET_UP = tex`\tracingonline1 \hbadness10000 \showboxdepth9 \showboxbreadth99 \hsize100pt `;

/** A test for each entry of `{ name: [the contents of a \vbox, what pdfTeX shows for it] }`. */
export function showsBoxes(cases) {
  for (const [name, [source, expected]] of Object.entries(cases)) {
    test(name, () =>
      expect(printed(tex`${SET_UP}\setbox0\vbox{${source}}\showbox0`).trim()).toBe(tex`> \box0=${expected}`),
    );
  }
}
