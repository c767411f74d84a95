import { existsSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { browserCommand, editorCommand } from "../../src/cli/preview/programs.ts";
import { parseQuestion } from "../../src/cli/preview/requests.ts";
import { lltex, startLltex } from "../cli/run.ts";
import { scratch } from "../scratch.ts";

const WAIT = { timeout: 60_000, interval: 10 };
const FILES = {
  "a.tex": "One\\vfill\\eject\n\\input part\n",
  "part.tex": "Two\n",
  "secret.tex": "not part of the document",
  "editor.cjs": 'require("fs").writeFileSync("opened", process.argv.slice(2).join("|"))',
};

async function startPreview(...flags) {
  const cwd = scratch(FILES);
  const running = startLltex(cwd, ["preview", "a", "--port", "0", ...flags]);
  await vi.waitFor(() => expect(running.output).toContain("Watching"), WAIT);
  const port = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(running.output)[1];
  const send = (path, headers = {}, body = undefined) =>
    new Promise((resolve, reject) => {
      const type = body && { "Content-Type": "application/json" };
      const options = {
        host: "127.0.0.1",
        port,
        path,
        method: body ? "POST" : "GET",
        headers: { ...type, ...headers },
      };
      request(options, (response) => resolve(response.resume().statusCode))
        .on("error", reject)
        .end(body && JSON.stringify(body));
    });
  return { cwd, port, send };
}

test("the server answers only its own page, and has nothing but the document", async () => {
  const { cwd, port, send } = await startPreview();
  const word = { page: 1, x: 0, y: 0 };
  const cases = [
    [200, "/"],
    [200, "/pages/2", { Host: `localhost:${port}`, Origin: `http://localhost:${port}` }],
    [200, "/word", {}, word],
    [200, "/", { "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document" }],
    [403, "/", { "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe" }],
    [403, "/pages/1", { "Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "image" }],
    [403, "/", { Host: `example.org:${port}` }],
    [403, "/", { Host: `localhost.example.org:${port}` }],
    [403, "/news", { Origin: "http://example.org" }],
    [403, "/word", { Origin: "null" }, word],
    [403, "/word", { Origin: "http://127.0.0.1" }, word],
    [415, "/word", { "Content-Type": "text/plain" }, word],
    [400, "/word", {}, { page: "1" }],
    [400, "/show", {}, { file: "a".repeat(10_000), line: 1 }],
    [405, "/edit"],
    [409, "/edit", {}, { file: "a.tex", line: 1 }],
    [404, "/word", {}, { ...word, page: 3 }],
    ...["/pages/3", "/a.tex", "/secret.tex", "/../main.cjs", "/%2e%2e/main.cjs"].map((path) => [404, path]),
  ];
  for (const [status, ...sent] of cases) expect(await send(...sent), JSON.stringify(sent)).toBe(status);

  const again = lltex(cwd, ["preview", "a", "--port", port]);
  expect([again.status, again.stderr]).toEqual([1, expect.stringContaining("it is in use")]);
});

test("an editor shows a line, and is opened on the document's files only", async () => {
  const { cwd, port, send } = await startPreview("--editor", `"${process.execPath}" editor.cjs {line} {file}`);
  expect(lltex(cwd, ["preview", "--show", "part.tex:1", "a"])).toMatchObject({ status: 0, stderr: "page 2\n" });
  const other = lltex(cwd, ["preview", "--show", "secret.tex:1", "--port", port]);
  expect([other.status, other.stderr]).toEqual([1, expect.stringContaining("a.tex does not read")]);

  expect(await send("/edit", {}, { file: "secret.tex", line: 1 })).toBe(404);
  expect(await send("/edit", {}, { file: "part.tex", line: 7 })).toBe(200);
  await vi.waitFor(() => expect(readFileSync(join(cwd, "opened"), "utf8")).toBe(`7|${join(cwd, "part.tex")}`), WAIT);
});

test("an editor that fails is reported", async () => {
  const { send } = await startPreview("--editor", "false");
  expect(await send("/edit", {}, { file: "part.tex", line: 1 })).toBe(500);
});

test("--open starts the command in BROWSER, and warns if that cannot be done", async () => {
  const opening = (BROWSER) => {
    const cwd = scratch(FILES);
    return { cwd, running: startLltex(cwd, ["preview", "a", "-q", "--port", "0", "--open"], { BROWSER }) };
  };
  const { cwd, running } = opening(`"${process.execPath}" editor.cjs --new`);
  await vi.waitFor(() => {
    expect(readFileSync(join(cwd, "opened"), "utf8")).toBe(`--new|${/http:\S+/.exec(running.output)[0]}`);
  }, WAIT);
  const absent = opening("no-such-browser").running;
  await vi.waitFor(() => expect(absent.output).toContain("cannot run no-such-browser: it is not found"), WAIT);
  expect(browserCommand("URL", "web --app=%s:other")).toEqual(["web", "--app=URL"]);
});

test("wrong usage is told, and a file named preview.tex is still typeset", () => {
  const cwd = scratch({ "preview.tex": "x" });
  expect(lltex(cwd, ["preview"]).status).toBe(0);
  expect(existsSync(join(cwd, "preview.pdf"))).toBe(true);
  expect(lltex(cwd, ["preview", "--open"]).status).toBe(2);
  expect(lltex(cwd, ["preview", "--show", "preview.tex"]).status).toBe(2);
  expect(lltex(cwd, ["preview", "--show", "preview.tex:1", "preview"]).stderr).toContain("no preview is running");
});

test("a file's name is one word of the editor's command, whatever it holds", () => {
  const place = { file: "/a b/$(x) {line}.tex", line: 3, column: 2 };
  expect(editorCommand("/usr/bin/code -r", place)).toEqual(["/usr/bin/code", "-r", "--goto", `${place.file}:3:2`]);
  expect(editorCommand("'my vim' --remote", place)).toEqual(["my vim", "--remote", "+3", place.file]);
});

test("any body gives a sound question or none", () => {
  const value = fc.oneof(fc.jsonValue(), fc.nat(), fc.string());
  const fields = fc.record({ page: value, x: value, y: value, file: value, line: value }, { requiredKeys: [] });
  const body = fc.oneof(fc.string(), fc.json(), fields.map(JSON.stringify));
  const check = (type, text) => {
    const question = parseQuestion(type, text);
    if (question)
      expect(type === "word" ? question.page : question.line).toSatisfy((n) => Number.isInteger(n) && n > 0);
  };
  fc.assert(fc.property(fc.constantFrom("word", "show"), body, check), { seed: 1, numRuns: 500 });
});
