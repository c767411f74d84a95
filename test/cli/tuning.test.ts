import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("code caches are read and made under V8's default flags, however the job has tuned it", () => {
  const script = `
    const { cachedDataVersionTag: tag } = require("node:v8");
    const { tuning } = require("./dist/load.cjs");
    const usual = tag();
    tuning.favourJob();
    globalThis.kept = [];
    for (let page = 1; page <= 32; page++) {
      kept.push(Array.from({ length: 20000 }, () => ({ page })));
      tuning.afterPage(page);
    }
    const tuned = tag();
    console.log(tuning.withUsualFlags(tag) === usual, tag() === tuned);`;
  expect(execFileSync(process.execPath, ["-e", script], { encoding: "utf8", stdio: "pipe" })).toBe("true true\n");
});
