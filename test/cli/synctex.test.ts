import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { filesIn, scratch } from "../scratch.ts";
import { lltex } from "./run.ts";

const INCH = 4736286;
const files = { "a.tex": "\\noindent One\ntwo\\vfill\\eject\n\\input b", "b.tex": "\n\n\\noindent Three" };

test("--synctex ties each word to its file and line", () => {
  const cwd = scratch(files);
  lltex(cwd, ["--synctex", "a"]);
  const text = gunzipSync(readFileSync(join(cwd, "a.synctex.gz"))).toString();
  const baseline = INCH + 10 * 65536;
  expect(text.match(/^Input:.*/gm)).toEqual([`Input:1:${cwd}/./a.tex`, `Input:2:${cwd}/./b.tex`]);
  expect(text).toMatch(new RegExp(`^g1,1:${INCH},${baseline}\ng1,1:.*\ng1,2:`, "m"));
  expect(text).toMatch(new RegExp(`^\\{2\n.*^g2,3:${INCH},${baseline}$.*^\\}2\nPostamble:`, "ms"));
});

test.each([
  ["-synctex=1", ["a.synctex.gz"]],
  ["-synctex=-1", ["a.synctex"]],
  ["-synctex=0", []],
])("%s writes %j", (flag, expected) => {
  const cwd = scratch(files);
  lltex(cwd, [flag, "a"]);
  expect(filesIn(cwd).filter((name) => name.includes("synctex"))).toEqual(expected);
});
