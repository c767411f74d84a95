import { expect, test } from "vitest";
import { chooseEngine, wantsXeTeX } from "../../src/formats/latex/engines.ts";
import { FaceIndex, xetexMatch } from "../../src/layout/fonts/opentype/matching.ts";
import { run, tex } from "../support.ts";

const document = (preamble, body = "") => tex`\documentclass{article}${preamble}
\relax\begin{document}${body}\end{document}`;

test.each([
  [`% !TEX program = xelatex\n${document("")}`, "xelatex"],
  [`%!TeX TS-program=XeLaTeX\n${document("")}`, "xelatex"],
  [`% !TEX program = pdflatex\n${document("")}`, "latex"],
  [document(tex`\usepackage[no-math]{amsmath, fontspec}`), "xelatex"],
  [tex`\documentclass{article}\usepackage{fontspec}\begin{document}`, "xelatex"],
  [document(tex`% \usepackage{fontspec}`), "latex"],
  [document(tex`\ifPDFTeX\else\usepackage{unicode-math}\fi`), "latex"],
  [document(tex`\newcommand\later{\usepackage{fontspec}}`), "latex"],
  [document("", tex`\verb|\usepackage{fontspec}|`), "latex"],
])("%s is set by %s", (text, format) => {
  expect(chooseEngine(text).format).toBe(format);
});

test("a document that asks for LuaLaTeX gets a note, unless it runs Lua", () => {
  const choice = (body) => chooseEngine(`% !TEX program = lualatex\n${document("", body)}`);
  expect(choice("")).toMatchObject({ format: "xelatex", note: expect.stringContaining("LuaLaTeX") });
  expect(choice(tex`\directlua{}`).note).toBeUndefined();
});

test("a failed pass shows whether XeTeX is wanted", () => {
  const fault = (message) => [{ message }];
  expect(wantsXeTeX(fault("anything"), "", ["/tree/fontspec.sty"])).toBe(true);
  expect(wantsXeTeX(fault("thesis: You must use XeLaTeX"), "", [])).toBe(true);
  expect(wantsXeTeX(fault("the job has stopped"), " * XeTeX is required to compile this document.", [])).toBe(true);
  expect(wantsXeTeX(fault("undefined control sequence"), "", ["/tree/article.cls"])).toBe(false);
  expect(wantsXeTeX([], "", ["/tree/fontspec.sty"])).toBe(false);
});

test("a build that fails for want of XeTeX starts again, and says nothing of its first try", () => {
  const { snapshot } = run(tex`\dump`, { engine: "xetex" });
  const source = tex`\ifdefined\XeTeXversion\message{second}Text.\else\message{first}\errmessage{This needs XeLaTeX}\fi`;
  const result = run(source, { isLatex: true, turnToXeTeX: () => snapshot });
  expect(result).toMatchObject({ ok: true, diagnostics: [], printed: "second", pages: 1 });
});

test("a package that only sets LuaTeX up is replaced", () => {
  const kernel = tex`\def\fmtname{LaTeX2e}\def\RequirePackage#1{\errmessage{loads #1}}\dump`;
  const source = tex`\csname @pkg-disable@luatextra.sty\endcsname\end`;
  const { snapshot } = run(kernel, { engine: "xetex" });
  expect(run(source, { format: snapshot }).errors[0].message).toContain("loads fontspec");
});

test("a family's name means its upright face, though its italic file has that name too", () => {
  const face = (style, names) => {
    const file = { path: `${style}.ttf` };
    return { file, families: ["Inter"], style, names, weight: 400, width: 5, italic: style === "Italic" };
  };
  const index = new FaceIndex([face("Italic", ["Inter"]), face("Regular", ["Inter Regular"])]);
  expect(xetexMatch(index, { name: "Inter" }, 10).style).toBe("Regular");
});
