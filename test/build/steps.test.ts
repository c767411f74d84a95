import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { Problem } from "../../src/base/diagnostics/diagnostic.ts";
import { stepOfCommand } from "../../src/build/steps/commands.ts";
import { run, tex } from "../support.ts";
import { Project } from "./support.ts";

describe("BibTeX", () => {
  const files = {
    "s.bst": tex`ENTRY{title}{}{} FUNCTION{misc}{"\message{" title * "}" * write$ newline$} READ ITERATE{call.type$}`,
    "refs.bib": "@misc{a, title={First}}\n@misc{b, title={Second}}\n",
  };
  const citing = (key) =>
    tex`\start\note{\citation{${key}}}\note{\bibstyle{s}}\note{\bibdata{refs}}\maybe{main.bbl}`.replaceAll(
      /\\note\{(\\\w+)(\{\w+\})\}/g,
      tex`\immediate\write\aux{\string$1$2}`,
    );

  test("runs only when its inputs have changed, also from build to build", () => {
    const project = new Project(files);
    const outcome = (source) => {
      const { printed, passes, steps } = project.build(source);
      return [printed, passes, steps.length];
    };
    // The second pass sets only the bibliography.
    expect(outcome(citing("a"))).toEqual(["First", 3, 1]);
    expect(outcome(citing("a"))).toEqual(["First", 1, 0]);
    expect(outcome(tex`${citing("a")}\note{\def\x{}}`)).toEqual(["First", 2, 0]);
    expect(outcome(citing("b"))).toEqual(["Second", 2, 1]);
    project.files["refs.bib"] = "@misc{b, title={Edited}}";
    expect(outcome(citing("b"))).toEqual(["Edited", 1, 1]);
    project.files["main.bbl"] = "";
    expect(outcome(citing("b"))).toEqual(["Edited", 2, 1]);
  });

  test("repeats its warnings when it need not run", () => {
    const project = new Project(files);
    const { diagnostics } = project.build(citing("absent"));
    expect(diagnostics[0].message).toContain("absent");
    expect(project.build(citing("absent")).diagnostics).toEqual(diagnostics);
  });

  test("leaves a .bbl file that comes without its database", () => {
    const shipped = new Project({ "main.bbl": tex`\message{Shipped}` }).build(citing("a"));
    expect(shipped).toMatchObject({ ok: true, printed: "Shipped", codes: [] });
    expect(new Project().build(citing("a"))).toMatchObject({ ok: true, codes: ["missing-database"] });
  });

  test("fails the build for a fault in a database", () => {
    const result = new Project({ ...files, "refs.bib": "@misc{a, title={" }).build(citing("a"));
    expect(result).toMatchObject({ ok: false, wrotePdf: false });
    expect(result.diagnostics[0].span.file).toBe("refs.bib");
  });
});

describe("makeindex", () => {
  const entries = tex`\immediate\openout2=\list \immediate\write2{\string\indexentry{b}{1}}\immediate\write2{\string\indexentry{a}{2}}`;
  const style = 'preamble "" postamble "" group_skip "" item_0 "" delim_0 ":"';
  const made = (list, rest, files) => new Project(files).build(tex`\def\list{${list}}${entries}${rest}`);

  test("sorts the entries whose index the document looks for", () => {
    expect(made("names.idx", tex`\openin3=names.ind`).written["names.ind"]).toMatch(/\\item a, 2.*\\item b, 1/s);
    expect(made("names.idx", "").steps).toEqual([]);
  });

  test("takes the options of a \\write18", () => {
    const rest = tex`\immediate\write18{makeindex -s "my style" main.idx}\maybe{main.ind}`;
    expect(made("main.idx", rest, { "my style.ist": style })).toMatchObject({
      codes: [],
      written: { "main.ind": "a:2b:1" },
    });
  });

  test("makes a nomenclature", () => {
    expect(made("main.nlo", tex`\maybe{main.nls}`, { "nomencl.ist": style }).written["main.nls"]).toBe("a:2b:1");
  });

  test("makes glossaries, and says so where xindy must", () => {
    const aux = (
      name,
    ) => tex`\immediate\openout\aux=main.aux \immediate\write\aux{\string\@newglossary{acronym}{alg}{acr}{acn}}
      \immediate\write\aux{\string\@istfilename{${name}}}\maybe{main.acr}`;
    expect(made("main.acn", aux("main.ist"), { "main.ist": style }).written["main.acr"]).toBe("a:2b:1");
    expect(made("main.acn", aux("main.xdy")).codes).toEqual(["other-program"]);
    const unused = new Project().build(tex`\immediate\openout2=main.acn ${aux("main.xdy")}`);
    expect(unused).toMatchObject({ codes: [], written: { "main.acr": "\\null\n" } });
  });

  test("says so where a list has entries and nothing sorts them", () => {
    expect(made("main.glo", tex`\maybe{main.gls}`).codes).toEqual(["other-program"]);
    const split = made("main.idx", tex`\maybe{splitidx.sty}\maybe{main-names.ind}`);
    expect(split.diagnostics[0].hints[0]).toContain("splitindex");
  });
});

describe("an EPS figure", () => {
  const files = { "f.eps": "%!PS\n%%BoundingBox: 10 10 82 46\n" };
  const source = tex`\immediate\write18{repstopdf --outfile=f-eps-converted-to.pdf f.eps}
    \pdfximage{f-eps-converted-to.pdf}\setbox0\hbox{\pdfrefximage\pdflastximage}\message{\number\numexpr\wd0/65782}`;

  test("becomes a frame of its size and a warning, and leaves no file", () => {
    const result = new Project(files).build(source);
    expect(result).toMatchObject({ ok: true, printed: "72", codes: ["eps-figure"] });
    expect(result.written).toEqual({});
  });

  test("draws a warning from an edit until its conversion changes too", () => {
    const converted = (text) => run(text).pdf;
    const project = new Project({ ...files, "f-eps-converted-to.pdf": converted("old") });
    project.times = { "f.eps": 10_200, "f-eps-converted-to.pdf": 10_000 };
    expect(project.build(source).codes).toEqual([]);
    project.files["f.eps"] += "% edited\n";
    project.times["f.eps"] = 20_000;
    expect(project.build(source).diagnostics[0].message).toContain("f.eps is newer than f-eps-converted-to.pdf");
    expect(project.build(source).codes).toEqual(["eps-figure"]);
    project.files["f-eps-converted-to.pdf"] = converted("new");
    project.times["f-eps-converted-to.pdf"] = 30_000;
    expect(project.build(source).codes).toEqual([]);
  });

  test("is converted by an allowed program, with arguments that the document has no say in", () => {
    const run = vi.fn(() => ({ output: undefined, printed: "no Ghostscript" }));
    const { diagnostics } = new Project(files).build(source, { programs: { allowed: ["epstopdf"], run } });
    expect(run.mock.calls.map(([{ args }]) => args)).toEqual([["--restricted", "--outfile=figure.pdf", "figure.eps"]]);
    expect(diagnostics[0]).toMatchObject({ code: "program-failed", hints: ["no Ghostscript"] });
  });
});

describe("a command of \\write18", () => {
  test.each(["ls", "makeindex a.idx; ls", "makeindex", "epstopdf --outfile=a.tex a.eps", "kpsewhich x", ""])(
    "is refused: %s",
    (command) => expect(() => stepOfCommand(command)).toThrow("not run"),
  );

  test("is a step or a refusal, whatever its words", () => {
    const word = fc.constantFrom("makeindex", "repstopdf", "-o", "-s", "a", "b.idx", '"', "'", "|", "--outfile=x.pdf");
    const holds = (words) => {
      try {
        expect(stepOfCommand(words.join(" ")).product).toMatch(/./);
      } catch (error) {
        expect(error).toBeInstanceOf(Problem);
      }
    };
    fc.assert(fc.property(fc.array(word), holds), { seed: 1 });
  });
});
