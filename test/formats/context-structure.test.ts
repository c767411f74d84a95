import { describe, expect, test } from "vitest";
import { tex } from "../support.ts";
import { compile, lines, typeset } from "./pages.ts";

describe("heads", () => {
  test("are numbered by level, in both spellings; subjects are not", () => {
    const text = tex`\section{A}\subsection{B}\subject{C}\startsection[title=D]\startsubsection[title=E]\stopsubsection\stopsection`;
    expect(lines(text)).toEqual(["1 A", "1.1 B", "C", "2 D", "2.1 E"]);
  });

  test("chapters start a page and prefix their sections; appendices count in letters", () => {
    const { pages } = typeset(
      "",
      tex`\chapter{A}\section{B}\chapter{C}\section{D}\startappendices\chapter{E}\section{F}\stopappendices`,
    );
    expect(pages.map((page) => page.lines)).toEqual([
      ["1 A", "1.1 B"],
      ["2 C", "2.1 D"],
      ["A E", "A.1 F"],
    ]);
  });

  test("take their style from \\setuphead, and a defined head inherits it", () => {
    const setUp = tex`\setuphead[section][style=\bfb,color=red,conversion=Romannumerals]\definehead[task][section][number=no]`;
    const { word, lines } = typeset(setUp, tex`\section{One}\task{Two}\section{Three}`);
    expect(lines).toEqual(["I One", "Two", "III Three"]);
    expect(word("Two")).toMatchObject({ font: "LMRoman10-Bold", size: 17.28, color: [1, 0, 0] });
  });

  test("take a label, and may show only some levels of their number", () => {
    const setUp = tex`\setuplabeltext[chapter=Chapter ]\setuphead[section][sectionsegments=section,sectionstopper=.]`;
    expect(lines(tex`\chapter{A}\section{B}`, setUp)).toEqual(["Chapter 1 A", "1. B"]);
  });

  test("can be set by a command of the document's", () => {
    expect(lines(tex`\section{Title}`, tex`\define[2]\Mine{#2 (#1)}\setuphead[section][command=\Mine]`)).toEqual([
      "Title (1)",
    ]);
  });

  test("stay with the text that follows", () => {
    for (let filler = 38; filler < 44; filler++) {
      const { word } = typeset("", tex`\dorecurse{${filler}}{x\par}\section{Head}Body`);
      expect(word("Head").page).toBe(word("Body").page);
    }
  });

  test("make bookmarks and links", () => {
    const { pdf } = typeset(
      tex`\pdfcompresslevel=0 \pdfobjcompresslevel=0`,
      tex`\placecontent\section{Alpha {\bf beta}}`,
    );
    const file = new TextDecoder("latin1").decode(pdf);
    expect(file).toMatch(/\/Title ?\(1 Alpha beta\)/);
    expect(file).toMatch(/\/Subtype ?\/Link/);
  });
});

describe("lists and references", () => {
  test("a table of contents has the pages as they are once it has taken its own room", () => {
    const { pages, word } = typeset("", tex`\placelist[section]\dorecurse{50}{\section{S#1}Text}`);
    const entries = pages.flatMap((page) => page.lines).filter((line) => /^\d+ S\d+ \d+$/.test(line));
    const pageOfHead = (n) => pages.findIndex((page) => page.lines.includes(`${n} S${n}`)) + 1;
    expect(entries).toEqual(Array.from({ length: 50 }, (_, i) => `${i + 1} S${i + 1} ${pageOfHead(i + 1)}`));
    expect(word("S1").page).toBe(1);
  });

  test("room is left for the contents in the first pass, so two are enough", () => {
    const { passes } = typeset("", `\\placecontent\n${"\\section{S}Text\n".repeat(50)}`);
    expect(passes).toBe(2);
  });

  test("a head that is only shown leaves no entry behind", () => {
    expect(lines("\\placecontent\n\\type{\\section{S}}")).toEqual([tex`\section{S}`]);
  });

  test("a list inside a chapter holds only that chapter's entries", () => {
    const { pages } = typeset("", tex`\chapter{A}\section{B}\chapter{C}\placelist[section]\section{D}`);
    expect(pages[1].lines).toEqual(["2 C", "2.1 D 2", "2.1 D"]);
  });

  test("forward references resolve without a warning and leave no file", () => {
    const { lines, passes, host } = typeset("", tex`\in{Part}[b], \at{page}[b], \about[b].\page\section[b]{Later}`);
    expect(lines[0]).toBe("Part 1, page 2, “Later”.");
    expect(passes).toBe(2);
    expect([...host.written.keys()]).toEqual([]);
  });

  test("backward references need no second pass", () => {
    expect(typeset("", tex`\section[a]{A}\page See \in[a] on \at[a].`).passes).toBe(1);
  });

  test("items, notes, floats, formulas and enumerations can be referred to", () => {
    const text = tex`\in[i] \in[n] \in[f] \in[e] \in[t]\page
      \startitemize[a]\item x\item[i] y\footnote[n]{z}\stopitemize \placefigure[here][f]{c}{d}
      \placeformula[e]\startformula 1 \stopformula \startlemma u\stoplemma\startlemma[t] v\stoplemma`;
    expect(lines(text, tex`\defineenumeration[lemma]`)[0]).toBe("b 1 1 1 2");
  });

  test("a missing label is reported once", () => {
    const { warnings, lines } = compile(tex`\starttext See \in[nothing].\stoptext`);
    expect(warnings.map(({ message }) => message)).toEqual([`nothing has the label "nothing"`]);
    expect(lines).toContain("See ??.");
  });
});

describe("the document", () => {
  test("reads an environment once, runs its setups and has its variables", () => {
    const style = tex`\startenvironment style
      \startsetups document:start
        \documentvariable{title}:
        \getvariable{my}{key}\par
      \stopsetups
      \setvariables[my][key=value]\setuppagenumbering[location=]
      \stopenvironment`;
    const source = "\\environment style\n\\environment style\n\\startdocument[title={A, B}]Text\\stopdocument ignored";
    expect(compile(source, { files: { "style.tex": style } }).lines).toEqual(["A, B:value", "Text"]);
  });

  test("has modes, loops and optional arguments", () => {
    const setUp = tex`\enablemode[on]\def\Hi{\dosingleempty\doHi}\def\doHi[#1]{\iffirstargument#1\else none\fi}`;
    const text = tex`\startmode[on]a\stopmode\startmode[off]b\stopmode\dorecurse2{\dorecurse2{#1##1}\recurselevel} \Hi[x] \Hi`;
    expect(lines(text, setUp)).toEqual(["a1112121222 x none"]);
  });

  test("takes labels, quotes and dates from its language", () => {
    const text = tex`\quotation{a \quote{b}} \date[d=3,m=3,y=2030]\placefigure{c}{d}`;
    expect(lines(text, tex`\mainlanguage[de]`)).toEqual(["„a ‚b‘“ 3. März 2030", "d", "Abbildung 1 c"]);
  });
});

describe("what is outside the subset", () => {
  const said = (source) =>
    compile(source).diagnostics.map(
      ({ severity, span, message, hints }) => `${severity} ${span.line}: ${message}; ${hints.join("; ")}`,
    );

  test.each([
    [
      tex`\setuphead[section][styl=bold]`,
      /^warning 2: the key styl of \\setuphead is outside .* subset.*did you mean style/,
    ],
    [tex`\framed[frame=dotted]{x}`, /^warning 2: frame=dotted of \\framed is outside .*it has on, off, none/],
    [tex`\blank[huge]`, /^warning 2: the blank "huge" is outside/],
    [tex`\usemodule[tikz]`, /^warning 2: the module "tikz" is outside/],
    [tex`\starttabulate[|x|]\NC a\NC\NR\stoptabulate`, /^warning 2: the column key x is outside/],
    [tex`\placepublications`, /^error 2: undefined control sequence \\placepublications.*outside the subset/],
    [tex`\setuphead[secton][]`, /^error 2: there is no head named "secton"; did you mean section/],
    [tex`\stopitemize`, /^error 2: \\stopitemize has no \\startitemize/],
    [tex`\getbuffer[absent]`, /^error 2: there is no buffer named "absent"/],
    [tex`\setuplayout[backspace=11cm,width=middle]`, /^error 2: the layout leaves the text a width of -/],
  ])("%s", (command, message) => {
    expect(said(`\\starttext x\n${command}\n\\stoptext`)).toEqual([expect.stringMatching(message)]);
  });

  test("an environment that is never closed", () => {
    expect(said("\\starttext x\n\\starttyping\ny\n\\stoptext")[0]).toMatch(
      /^error 2: \\starttyping has no \\stoptyping/,
    );
    expect(said("\\starttext\\startnarrower x\n\\stoptext")[0]).toMatch(
      /^error 2: the text ends while \\startnarrower/,
    );
  });

  test("an error in a buffer is placed in the buffer", () => {
    expect(said("\\starttext\\startbuffer\nfine\n\\wrong\n\\stopbuffer\n\\getbuffer\\stoptext")[0]).toMatch(
      /^error 3: undefined/,
    );
  });
});
