import { copyFileSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { checksum } from "../../src/platform/node/cache/checksum.ts";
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

test("a plain job needs only the core, whose code cache is made anew if it is missing, damaged or refused", () => {
  const [install, cache, cwd] = [scratch(), scratch(), scratch({ "a.tex": "Some text. ".repeat(30) })];
  cpSync("bin", join(install, "bin"), { recursive: true });
  mkdirSync(join(install, "dist"));
  for (const name of ["load.cjs", "main.cjs"]) copyFileSync(join("dist", name), join(install, "dist", name));
  for (const name of ["fonts", "dist/formats"]) symlinkSync(resolve(name), join(install, name));
  const typeset = () => lltex(cwd, ["a"], { env: { LLTEX_CACHE: cache }, script: join(install, "bin/lltex.js") });
  expect(typeset().status).toBe(0);
  const first = readFileSync(join(cwd, "a.pdf"));
  const path = join(cache, "code", filesIn(join(cache, "code"))[0]);
  const zeroed = readFileSync(path).fill(0, 40_000, 44_096);
  const foreign = Buffer.alloc(64);
  foreign.writeUInt32LE(checksum(foreign.subarray(8)));
  for (const bad of [zeroed, foreign]) {
    writeFileSync(path, bad);
    expect(typeset().status).toBe(0);
    expect(readFileSync(join(cwd, "a.pdf"))).toEqual(first);
    expect(readFileSync(path).equals(bad)).toBe(false);
  }
});

test("nothing but the loader can change a flag of V8", () => {
  const bundles = filesIn("dist").filter((name) => name.endsWith(".cjs"));
  expect(bundles.filter((name) => readFileSync(join("dist", name), "utf8").includes("setFlagsFromString"))).toEqual([
    "load.cjs",
  ]);
});
