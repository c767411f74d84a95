import { expect, test } from "vitest";
import { scratch } from "../scratch.ts";
import { lltex } from "./run.ts";

const files = {
  "a.tex": "\\message{\\answer}\\hbox{a}",
  "good.mjs": 'export default () => ({ commands: { answer: { expandable: true, run: () => "42" } } });',
  "throws.mjs": 'export default () => ({ hooks: {\n  hpack() { throw new Error("boom"); } } });',
  "broken.mjs": "export default {",
};

test("--plugin loads a module", () => {
  const { status, stdout } = lltex(scratch(files), ["--plugin", "good.mjs", "a"]);
  expect([status, stdout.trim()]).toEqual([0, "42"]);
});

test.each([
  ["throws.mjs", 1, /the plugin throws.mjs failed in its hpack hook: boom.*thrown at throws.mjs:2/s],
  ["broken.mjs", 1, /the plugin broken.mjs failed to load/],
  ["absent.mjs", 2, /cannot find absent.mjs/],
])("%s is named in the error", (name, expectedStatus, message) => {
  const { status, stderr } = lltex(scratch(files), ["--plugin", "good.mjs", "--plugin", name, "a"]);
  expect([status, stderr]).toEqual([expectedStatus, expect.stringMatching(message)]);
});
