import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { readPng } from "../../src/codecs/images/png.ts";
import { svgPages } from "../../src/tools/pictures/pictures.ts";
import { lltex } from "../cli/run.ts";
import { filesIn, scratch } from "../scratch.ts";
import { run, tex } from "../support.ts";

const LETTER = tex`Dear \datavalue{name}, from \datavalue{from}.\ifdata{bad}\nonsense\fi`;
const PEOPLE = "name;bad\r\nR&D;FALSE\r\nAl;TRUE\r\nZoë/2;\r\n";

test("a list goes by the name of its file, or by one that is given", () => {
  const cwd = scratch({
    "items.csv": Buffer.from("name\nZoë\n", "latin1"),
    "b.jsonl": '{"x": 1.0}',
    "c.yml": "d.e: f",
    "a.tex": tex`\message{[\datavalue{items.1.name} \datavalue{rows.1.x} \datavalue{d.e}]}.`,
  });
  const { stdout, stderr } = lltex(cwd, ["a", "--data", "items.csv", "--data", "rows=b.jsonl", "--data", "c.yml"]);
  expect(Buffer.from(stdout, "latin1").toString()).toContain("[Zoë 1.0 f]");
  expect(stderr).toContain("items.csv is not valid UTF-8, so it was read as Windows-1252");
});

test("--each writes what single runs would, and goes on after a bad record", () => {
  const cwd = scratch({ "letter.tex": LETTER, "people.csv": PEOPLE });
  const { status, stderr } = lltex(cwd, [
    "--each",
    "people.csv",
    "-D",
    "from=Me",
    "letter",
    "-o",
    "out/{name}.pdf",
    "-j",
    "2",
  ]);
  expect([status, filesIn(join(cwd, "out"))]).toEqual([1, ["R-D.pdf", "Zoë-2.pdf"]]);
  expect(stderr).toContain("this is record 2, for out/Al.pdf");
  lltex(cwd, ["letter", "-D", "from=Me", "-D", "name=Zoë/2"]);
  expect(readFileSync(join(cwd, "out/Zoë-2.pdf"))).toEqual(readFileSync(join(cwd, "letter.pdf")));
});

test("--each takes the only list of the data, and writes nothing if two names are one", () => {
  const cwd = scratch({ "letter.tex": LETTER, "a.yaml": "from: Me\nto: [{name: A}, {name: a}]" });
  expect(lltex(cwd, ["--data", "a.yaml", "--each", "to", "letter", "-o", "{name}.pdf"]).status).toBe(2);
  expect(lltex(cwd, ["--data", "a.yaml", "--each", "letter.tex"]).status).toBe(0);
  expect(filesIn(cwd)).toEqual(["a.yaml", "letter-1.pdf", "letter-2.pdf", "letter.tex"]);
});

test("pictures take the place of the PDF, and never of a source", () => {
  const page = tex`\pagewidth=2in \pageheight=1in \hoffset=-1in \voffset=-1in `;
  const cwd = scratch({ "one.tex": `${page}One`, "two.tex": tex`${page}\pdfximage{one.png}One\eject Two` });
  expect(lltex(cwd, ["one", "-o", "one.png", "--dpi", "100"]).status).toBe(0);
  expect(readPng("", readFileSync(join(cwd, "one.png")))).toMatchObject({
    width: 200,
    height: 100,
    resolution: [100, 100],
  });
  expect(lltex(cwd, ["two", "-o", "two.svg"]).status).toBe(0);
  expect(lltex(cwd, ["two", "-o", "one.png"]).stderr).toContain("the job reads that file");
  expect(filesIn(cwd)).toEqual(["one.png", "one.tex", "two-1.svg", "two-2.svg", "two.tex"]);
});

test("an SVG page has outlines, its text as text, and no script", () => {
  const link = tex`\pdfstartlink user{/Subtype/Link/A<</S/URI/URI(javascript:x)>>}.\pdfendlink`;
  const { pdf } = run(tex`\nopagenumbers\noindent\vrule width 2pt\tt\datavalue{a} \rm l${link}`, {
    data: { a: "<b> & é" },
  });
  const { pages, omitted } = svgPages(pdf);
  const svg = new TextDecoder().decode(pages[0]);
  expect([omitted, parseXml(svg).root.text.trim()]).toEqual([[], "<b> & é l."]);
  // The outline of cmr10's full stop.
  expect(svg).toContain('d="M192 53c0 29-24 53-53 53');
  expect(svg).not.toContain("javascript");
});

test("a picture format that is not written draws a warning", () => {
  const { status, stderr } = lltex(scratch({ "a.tex": "x" }), ["a", "-o", "a.jpg"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("a.jpg is a PDF")]);
});
