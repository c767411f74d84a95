import { expect, test } from "vitest";
import { run, tex } from "../support.ts";
import { Project } from "./support.ts";

/** Each picture that is drawn adds one to `\drawn`, which the next pass learns. */
const format = run(tex`\catcode64=11 \def\fmtname{LaTeX2e}\let\stop\end \outer\def\bye{\par\vfill\supereject\stop}
\newcount\drawn \def\before{none}\def\same#1{#1}
\def\begin#1{\begingroup\def\@currenvir{#1}\csname#1\endcsname}\def\end#1{\csname end#1\endcsname\endgroup}
\def\tikzpicture{\global\advance\drawn1 }\def\endtikzpicture{}\def\label#1{}
\def\ref{\ifx\known\undefined\immediate\write16{LaTeX Warning: Reference 'a' on page 1 undefined.}\fi}
\def\finish{\immediate\write\aux{\def\string\known{}\ifx\known\undefined\def\string\before{\the\drawn}\else
  \def\string\before{\before}\fi}}\dump`).snapshot;

const PICTURE = tex`\begin{tikzpicture} a {b} \end{tikzpicture}`;

/** How many pictures the first pass has drawn, and how many the last. */
function drawn(body, start = "\\ref") {
  const result = new Project().build(tex`\start${start} ${body}\finish\message{\before/\the\drawn}`, { format });
  expect(result).toMatchObject({ ok: true, codes: [], wrotePdf: true });
  return result.printed;
}

test("a first pass that has missed a label leaves out pictures, and the last draws them", () => {
  expect(drawn(`${PICTURE}\n${PICTURE.replaceAll(" ", "\n")}\\same{${PICTURE}}`)).toBe("0/3");
  expect(drawn(tex`${PICTURE}\ref${PICTURE}`, "")).toBe("1/2");
});

test("it draws those that may matter to others, or whose end it cannot see", () => {
  expect(drawn(PICTURE.replace("{b}", "\\label{b}"))).toBe("1/1");
  expect(drawn(tex`\def\close{\end{tikzpicture}}\begin{tikzpicture}\close`)).toBe("1/1");
  expect(drawn(tex`\def\close{\end{tikzpicture}}\begin{tikzpicture}\close % \end{tikzpicture}${"\n"}`)).toBe("1/1");
});

test("an error of its own making is never seen", () => {
  expect(drawn(tex`\def\make{\gdef\made{}}\begin{tikzpicture}\make\end{tikzpicture}\made`)).toBe("1/1");
});

test("the document's errors are those of an exact pass", () => {
  const source = tex`\start\ref\begin{tikzpicture}\inside\end{tikzpicture}${"\n"}\after`;
  const messages = new Project().build(source, { format }).diagnostics.map(({ message }) => message);
  expect(messages).toEqual([expect.stringContaining("\\inside"), expect.stringContaining("\\after")]);
});

test("it is never the last, even where no pass can find the label", () => {
  const result = new Project().build(tex`\ref${PICTURE}\message{\the\drawn}`, { format });
  expect(result).toMatchObject({ ok: true, passes: 2, printed: "1", codes: ["undefined-reference"], pages: 1 });
});
