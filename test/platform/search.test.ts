// The expected answers are kpsewhich's; scripts/compare/search.js asks it afresh.
import { join, relative } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { FileFinder } from "../../src/platform/node/finder.ts";
import { expandPath } from "../../src/platform/node/search/expansion.ts";
import { TexTrees, treeRoots } from "../../src/platform/node/texmf.ts";
import { scratch } from "../scratch.ts";

afterEach(() => vi.unstubAllEnvs());

const folderOf = (paths, more = {}) => scratch({ ...Object.fromEntries(paths.map((path) => [path, ""])), ...more });

function found(top, name, { kind = "source", environment = {}, roots = [join(top, "tree")], order = "latex" } = {}) {
  const cwd = join(top, "doc");
  const trees = new TexTrees(roots, order);
  const finder = new FileFinder({ cwd, folders: [cwd], trees, environment: { HOME: top, ...environment } });
  const file = finder.find(name, kind);
  return file && relative(top, file.path);
}

describe("a search path", () => {
  const files = [
    ...["doc/a.tex", "lib/a.tex", "lib/t.tex", "tree/tex/t.tex", "lib/x/b.tex", "lib/x/sub/b.tex", "l2/a.tex"],
    ...["doc/Mixed.TEX", "lib/mixed.tex", "doc/f.tfm", "lib/f.tfm", "lib/g.tfm", "tree/fonts/tfm/g.tfm", "lib/h.tfm"],
    ...["lib/r.bib", "lib/s.bst", "lib/i.ist", "tree/bibtex/bib/r.bib", "tree/bibtex/bst/b/s.bst"],
    "tree/makeindex/i.ist",
  ];
  test.each([
    [{ TEXINPUTS: "../lib:" }, "a.tex", "lib/a.tex"],
    [{ TEXINPUTS: "../lib:." }, "a.tex", "lib/a.tex"],
    [{ TEXINPUTS: ":../lib" }, "a.tex", "doc/a.tex"],
    [{ TEXINPUTS: ":../lib" }, "t.tex", "tree/tex/t.tex"],
    [{ TEXINPUTS: "../l2::../lib" }, "t.tex", "tree/tex/t.tex"],
    [{ TEXINPUTS: "../l2::../lib:" }, "t.tex", "lib/t.tex"],
    [{ TEXINPUTS: "../none;../lib" }, "a.tex", "lib/a.tex"],
    [{ TEXINPUTS: "../lib" }, "b.tex", undefined],
    [{ TEXINPUTS: "../lib//" }, "b.tex", "lib/x/b.tex"],
    [{ TEXINPUTS: "../lib//" }, "sub/b.tex", "lib/x/sub/b.tex"],
    [{ TEXINPUTS: "../lib//sub" }, "b.tex", "lib/x/sub/b.tex"],
    [{ TEXINPUTS: "../lib//sub" }, "a.tex", "doc/a.tex"],
    [{ TEXINPUTS: "~/lib:" }, "a.tex", "lib/a.tex"],
    [{ TEXINPUTS: "../{none,l2,lib}:" }, "a.tex", "l2/a.tex"],
    [{ TEXINPUTS: "$UP/lib:", UP: "$HOME" }, "a.tex", "lib/a.tex"],
    [{ TEXINPUTS: "$TEXINPUTS:../lib" }, "a.tex", "lib/a.tex"],
    [{ TEXINPUTS: "../lib:", TEXINPUTS_pdflatex: "../l2:" }, "a.tex", "l2/a.tex"],
    [{ TEXINPUTS: ".:../lib" }, "mixed.tex", "doc/Mixed.TEX"],
    [{ TEXINPUTS: "../lib//" }, "B.tex", "lib/x/b.tex"],
    [{}, "./A.tex", "doc/a.tex"],
  ])("%j finds %s", (environment, name, path) => {
    expect(found(folderOf(files), name, { environment })).toBe(path);
  });

  test.each([
    ["font", { TFMFONTS: "../lib:" }, "f.tfm", "lib/f.tfm"],
    ["font", { TEXFONTS: "../lib:" }, "g.tfm", "lib/g.tfm"],
    ["font", { TEXFONTS: "../lib:", TFMFONTS: ":" }, "g.tfm", "tree/fonts/tfm/g.tfm"],
    ["font", { TEXINPUTS: "../lib:" }, "g.tfm", "tree/fonts/tfm/g.tfm"],
    ["font", { TEXINPUTS: "../lib:" }, "h.tfm", "lib/h.tfm"],
    ["source", {}, "g.tfm", undefined],
    ["bib", { TEXINPUTS: "../lib:" }, "r.bib", "tree/bibtex/bib/r.bib"],
    ["bib", { BIBINPUTS: "../lib:" }, "r.bib", "lib/r.bib"],
    ["bst", {}, "s.bst", "tree/bibtex/bst/b/s.bst"],
    ["bst", { BSTINPUTS: "../lib:" }, "s.bst", "lib/s.bst"],
    ["ist", {}, "i.ist", "tree/makeindex/i.ist"],
    ["ist", { INDEXSTYLE: "../lib:" }, "i.ist", "lib/i.ist"],
  ])("for a %s, %j finds %s", (kind, environment, name, path) => {
    expect(found(folderOf(files), name, { kind, environment })).toBe(path);
  });

  test("varies its leftmost braces fastest", () => {
    expect(expandPath("{b,c}{1,2}:{p:q{,r}}s", () => undefined)).toEqual(["b1", "c1", "b2", "c2", "ps", "qs", "qrs"]);
  });

  test("of any text has a bounded number of entries", () => {
    const piece = fc.constantFrom("{", "}", ",", ":", "$A", "$", "~", "a", "//", "{a,b,c,d}".repeat(9));
    const isBounded = (pieces) => expandPath(pieces.join(""), () => "{$A,x}").length <= 4096;
    fc.assert(fc.property(fc.array(piece), isBounded), { seed: 1, numRuns: 50 });
  });
});

describe("a TeX tree", () => {
  const paths = ["doc/y.tex", "tex/latex/p/x.tex", "tex/plain/q/x.tex", "tex/xelatex/r/x.tex", "tex/.old/z.tex"];
  const listing = paths.map((path) => `./${path.replace(/\/(?=[^/]*$)/, ":\n")}\n`).join("\n");

  test.each([
    ["with ls-R", { "tree/ls-R": `% ls-R\n${listing}` }],
    ["with a bare ls-R from Windows", { "tree/ls-R": listing.replaceAll("\n", "\r\n") }],
    ["without", {}],
  ])("is searched in the format's order, %s", (_, extra) => {
    const inTree = paths.map((path) => `tree/${path}`);
    const top = folderOf(inTree, extra);
    expect(found(top, "x.tex", { order: "plain" })).toBe("tree/tex/plain/q/x.tex");
    expect(found(top, "x.tex", { order: "latex" })).toBe("tree/tex/latex/p/x.tex");
    expect(found(top, "x.tex", { order: "xelatex" })).toBe("tree/tex/xelatex/r/x.tex");
    expect(found(top, "p/x.tex", { order: "plain" })).toBe("tree/tex/latex/p/x.tex");
    expect(found(top, "x.tex", { environment: { TEXINPUTS: "../tree//q:" } })).toBe("tree/tex/plain/q/x.tex");
    expect([found(top, "y.tex"), found(top, "z.tex")]).toEqual([undefined, undefined]);
  });

  test("may be any folder", () => {
    expect(found(folderOf(["tree/mine/z.sty"]), "z.sty")).toBe("tree/mine/z.sty");
  });

  test("of the user's comes first, whatever its ls-R says", () => {
    const map = "fonts/map/pdftex/updmap/pdftex.map";
    const top = folderOf(["tl/bin/x/kpsewhich", "texmf/tex/new.sty", `.var/${map}`, `tl/texmf-dist/${map}`], {
      "texmf/ls-R": "% ls-R\n./tex:\nold.sty\n",
      "tl/texmf-dist/ls-R": "% ls-R\n./fonts/map/pdftex/updmap:\npdftex.map\n",
      "tl/texmf.cnf": "TEXMFVAR = ~/.var % the first definition counts\n",
      "tl/texmf-dist/web2c/texmf.cnf": [
        "TEXMFVAR = ~/.other\nTEXMFHOME = ~/texmf\nTEXMFDIST = $SELFAUTOPARENT/texmf-dist",
        "TEXMF = {$TEXMFVAR,\\\n$TEXMFHOME,!!$TEXMFDIST}\nTEXMFDBS = {!!$TEXMFDIST}",
      ].join("\n"),
    });
    for (const name of ["TEXMF", "TEXMFHOME", "TEXMFVAR", "TEXMFCNF"]) vi.stubEnv(name, undefined);
    vi.stubEnv("HOME", top).stubEnv("PATH", join(top, "tl/bin/x"));
    const roots = treeRoots(["auto"], top);
    expect(roots.map((root) => relative(top, root))).toEqual([".var", "texmf", "tl/texmf-dist"]);
    expect(found(top, "new.sty", { roots })).toBe("texmf/tex/new.sty");
    expect(found(top, "pdftex.map", { roots, kind: "font" })).toBe(`.var/${map}`);
  });
});

test("a font's alias in texfonts.map leads to its metrics", () => {
  const map = "% a comment\nabsent other\nreal other @c another\n";
  const top = folderOf(["doc/a.tex", "tree/fonts/tfm/real.tfm"], { "tree/fonts/map/fontname/texfonts.map": map });
  expect(found(top, "other.tfm", { kind: "font" })).toBe("tree/fonts/tfm/real.tfm");
  expect(found(top, "another.tfm", { kind: "font" })).toBeUndefined();
});

test("a latexmkrc adds folders for LaTeX, but none that the job could not read", () => {
  const latexmkrc = "ensure_path('TEXINPUTS', './sty//', '../lib'); $ENV{'BIBINPUTS'} = 'bib:';";
  const files = ["doc/sty/x/a.sty", "tree/tex/a.sty", "doc/bib/r.bib", "lib/b.sty"];
  const top = folderOf(files, { "doc/.latexmkrc": latexmkrc });
  expect(found(top, "a.sty")).toBe("doc/sty/x/a.sty");
  expect(found(top, "r.bib", { kind: "bib" })).toBe("doc/bib/r.bib");
  expect(found(top, "b.sty")).toBeUndefined();
  expect(found(top, "a.sty", { order: "plain" })).toBe("tree/tex/a.sty");
});
