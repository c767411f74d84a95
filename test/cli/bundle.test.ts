import { copyFileSync, cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { filesIn, scratch } from "../scratch.ts";
import { run, tex } from "../support.ts";
import { lltex } from "./run.ts";

test.each([
  ["object streams", ""],
  ["a plain cross-reference table", tex`\pdfobjcompresslevel=0 \pdfcompresslevel=0`],
])("the bundle writes the same bytes as the source, with %s", (_, setUp) => {
  const source = tex`${setUp} One\vfill\eject {\bf Two}`;
  const { stdout } = lltex(scratch(), ["-", "-o", "-"], { input: source, env: { SOURCE_DATE_EPOCH: "0" } });
  expect(stdout).toBe(Buffer.from(run(source).pdf).toString("latin1"));
});

test("a Node that the build has no code cache for gets its own", () => {
  const [install, cache, cwd] = [scratch(), scratch(), scratch({ "a.tex": "Text." })];
  cpSync("bin", join(install, "bin"), { recursive: true });
  mkdirSync(join(install, "dist"));
  for (const name of ["load.cjs", "main.cjs"]) copyFileSync(join("dist", name), join(install, "dist", name));
  for (const name of ["fonts", "dist/formats"]) symlinkSync(resolve(name), join(install, name));
  const typeset = () => lltex(cwd, ["a"], { env: { LLTEX_CACHE: cache }, script: join(install, "bin/lltex.js") });
  expect(typeset().status).toBe(0);
  const first = readFileSync(join(cwd, "a.pdf"));
  expect(filesIn(cache)).toEqual(["code", expect.stringContaining(process.versions.v8)]);
  expect(typeset().status).toBe(0);
  expect(readFileSync(join(cwd, "a.pdf"))).toEqual(first);
});
