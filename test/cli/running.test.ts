import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { filesIn, scratch } from "../scratch.ts";
import { LLTEX, lltex, startLltex } from "./run.ts";

const tex = String.raw;
const read = (folder, name) => readFileSync(join(folder, name), "latin1");

test("a run writes the PDF and nothing else, with messages and diagnostics apart", () => {
  const cwd = scratch({ "sub/a.v2.tex": tex`\message{hello}\input part`, "sub/part.tex": tex`\hbox to1pt{Wide}` });
  const { status, stdout, stderr } = lltex(cwd, ["sub/a.v2"]);
  expect([status, stdout]).toEqual([0, "hello\n"]);
  expect(stderr).toMatch(/^warning.*\n --> sub\/part\.tex:1:.*\na\.v2\.pdf: 1 page, [\d.]+ kB, .*s, 1 warning\n$/s);
  expect(filesIn(cwd)).toEqual(["a.v2.pdf", "sub", "sub/a.v2.tex", "sub/part.tex"]);
});

test("every way in and out gives the same bytes", () => {
  const cwd = scratch({ "a.tex": "Text." });
  lltex(cwd, ["a"]);
  lltex(cwd, ["a", "-o", "new/b.pdf"], { env: { TZ: "Asia/Tokyo" } });
  const pdf = read(cwd, "a.pdf");
  expect(read(cwd, "new/b.pdf")).toBe(pdf);
  expect(lltex(cwd, ["-", "-o", "-"], { input: tex`\message{aside}Text.` }).stdout).toBe(pdf);
});

test("SOURCE_DATE_EPOCH sets the date, and TEXINPUTS adds folders", () => {
  const top = scratch({ "doc/a.tex": tex`\input b`, "lib/b.tex": tex`\message{\the\year-\the\month}x` });
  const env = { SOURCE_DATE_EPOCH: "1700000000", TEXINPUTS: join(top, "lib") };
  expect(lltex(join(top, "doc"), ["a"], { env }).stdout).toBe("2023-11\n");
});

test.each([
  [[], "no file to typeset"],
  [["leter"], "did you mean letter.tex?"],
  [["--stric", "letter"], "did you mean --strict?"],
  [["--limit", "page=3", "letter"], "Did you mean pages?"],
  [["--encoding", "klingon", "letter"], "Known encodings"],
  [["--format", "pdflatex", "letter"], "did you mean latex?"],
  [["letter", "-o", "letter.tex"], "overwrite the source"],
  [["letter", "sub/letter"], "would both write letter.pdf"],
  [["-shell-escape", "letter"], "never runs a shell"],
])("wrong usage exits with 2: %j", (args, message) => {
  const cwd = scratch({ "letter.tex": "x", "sub/letter.tex": "y" });
  expect(lltex(cwd, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("the help fits two screens, and the version is the package's", () => {
  const cwd = scratch();
  expect(lltex(cwd, ["--help"]).stdout.split("\n").length).toBeLessThan(90);
  expect(lltex(cwd, ["--version"]).stdout).toBe(`lltex ${JSON.parse(read(".", "package.json")).version}\n`);
});

test("editors' flags work as they do for TeX", () => {
  const cwd = scratch({ "a.tex": tex`\message{\jobname}Text \one \two` });
  const flags = "-interaction=nonstopmode -halt-on-error -file-line-error -jobname=j -output-directory out --log a";
  const { status, stdout, stderr } = lltex(cwd, flags.split(" "));
  expect([status, stdout]).toEqual([1, "j\n"]);
  expect(stderr.match(/^a\.tex:1: .*/gm)).toEqual([tex`a.tex:1: undefined control sequence \one`]);
  expect(read(cwd, "out/j.log")).toMatch(/^j\n.*undefined control sequence/s);
});

test("--deps writes a Make rule, and --quiet prints nothing", () => {
  const cwd = scratch({ "a.tex": tex`\message{x}\input "b c"`, "b c.tex": "x" });
  expect(lltex(cwd, ["--deps", "a.d", "-q", "a"])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(read(cwd, "a.d")).toBe("a.pdf: \\\n  a.tex \\\n  b\\ c.tex\na.tex:\nb\\ c.tex:\n");
});

test("diagnostics come in colour, or as JSON alone", () => {
  const cwd = scratch({ "a.tex": tex`\message{^^[[2J}\no` });
  const run = (args, env) => lltex(cwd, [...args, "a"], { env });
  expect(run([], { FORCE_COLOR: "1" }).stderr).toContain("\x1b[31merror");
  expect(JSON.stringify(run([], { FORCE_COLOR: "1", NO_COLOR: "1" }))).not.toContain("\\u001b");
  expect(JSON.parse(run(["--diagnostics", "json"]).stderr)).toMatchObject({ code: "undefined-command", column: 17 });
});

test("several files are typeset at once, and one that fails does not stop the others", () => {
  const cwd = scratch({ "a.tex": "A", "b.tex": tex`\no`, "c.tex": tex`\message{from c}C` });
  const { status, stdout, stderr } = lltex(cwd, ["-j", "2", "--output-dir", "out", "a", "b", "c"]);
  expect([status, stdout]).toEqual([1, "from c\n"]);
  expect(stderr).toContain("b.tex: 1 error, no PDF written");
  expect(filesIn(join(cwd, "out"))).toEqual(["a.pdf", "c.pdf"]);
});

test("a format made by \\dump serves later runs, and a damaged one is refused", () => {
  const cwd = scratch({ "mine.tex": tex`\def\word{kept}\dump`, "a.tex": tex`\message{\word}x`, "bad.fmt": "junk" });
  expect(lltex(cwd, ["mine"]).status).toBe(0);
  expect(lltex(cwd, ["--format", "mine", "a"]).stdout).toBe("kept\n");
  expect(lltex(cwd, ["--format", "bad.fmt", "a"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/format/),
  });
});

test("expansion deeper than the JavaScript stack works, and nothing is printed twice", () => {
  const source = tex`\message{before}\def\sum#1{\ifnum#1=0 0\else\the\numexpr#1+\expandafter\sum
    \expandafter{\the\numexpr#1-1}\relax\fi}\message{\sum{4000}}x`;
  const { status, stdout } = lltex(scratch({ "a.tex": source }), ["a"]);
  expect([status, stdout]).toEqual([0, "before 8002000\n"]);
});

test("a closed pipe ends the output and not the job", async () => {
  const cwd = scratch({ "a.tex": tex`\loop\message{more text}\advance\count255 1 \ifnum\count255<50000 \repeat x` });
  const { child, ended } = startLltex(cwd, ["a"]);
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await ended).toBe(0);
  expect(filesIn(cwd)).toContain("a.pdf");
});

describe("the earlier PDF stays whole, with no litter", () => {
  const expectUntouched = (cwd) => {
    expect(read(cwd, "a.pdf")).toBe("old");
    expect(filesIn(cwd)).toEqual(["a.pdf", "a.tex"]);
  };

  test.each([
    ["an error", tex`Page\vfill\eject\no`, []],
    ["a warning under --strict", tex`\hbox to1pt{Wide}`, ["--strict"]],
    ["a timeout", tex`Page\vfill\eject\def\a{\a}\a`, ["--timeout", "0.2"]],
  ])("after %s", (_, source, flags) => {
    const cwd = scratch({ "a.tex": source, "a.pdf": "old" });
    expect(lltex(cwd, [...flags, "a"]).status).toBe(1);
    expectUntouched(cwd);
  });

  test.each(["SIGINT", "SIGTERM", "SIGKILL"])("after %s", async (signal) => {
    const source = tex`\immediate\openout1=a.aux Page\vfill\eject\message{spinning}\def\a{\a}\a`;
    const cwd = scratch({ "a.tex": source, "a.pdf": "old" });
    const running = startLltex(cwd, ["a"]);
    await vi.waitUntil(() => running.output.includes("spinning"), 60_000);
    running.child.kill(signal);
    expect(await running.ended).toBe(signal);
    expectUntouched(cwd);
  });

  test.skipIf(process.platform === "win32")("when the disk takes only a part of the new one", () => {
    const cwd = scratch({ "a.tex": "Text.", "a.pdf": "old" });
    const limited = ["-c", 'ulimit -f 2; exec "$0" "$1" a', process.execPath, LLTEX];
    const { status, stderr } = spawnSync("sh", limited, { cwd, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("cannot write a.pdf")]);
    expectUntouched(cwd);
  });
});
