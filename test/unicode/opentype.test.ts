import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { MemoryHost } from "../../src/base/host/memory.ts";
import { parseRequest } from "../../src/layout/fonts/opentype/request.ts";
import { FontTable } from "../../src/layout/fonts/table.ts";
import { bundledResources } from "../../src/platform/node/resources.ts";
import { lltex } from "../cli/run.ts";
import { scratch } from "../scratch.ts";
import { failsWith, printed, run, tex } from "../support.ts";
import { fontFile, fontsOf, fragments, glyphs, texts, width } from "./support.ts";

const using = (name) => tex`\font\f="${name}" at 10pt \f `;

/** A collection of whole fonts, whose tables are moved along with them. */
function collection(...fonts) {
  const header = Buffer.alloc(12 + 4 * fonts.length);
  header.write("ttcf\0\x01\0\0", "latin1");
  header.writeUInt32BE(fonts.length, 8);
  let start = header.length;
  for (const [i, font] of fonts.entries()) {
    header.writeUInt32BE(start, 12 + 4 * i);
    for (let at = 20; at < 12 + 16 * font.readUInt16BE(4); at += 16)
      font.writeUInt32BE(font.readUInt32BE(at) + start, at);
    start += font.length;
  }
  return Buffer.concat([header, ...fonts]);
}

describe("names", () => {
  test.each([
    [
      "Some Font/BI:+smcp,-liga",
      { name: "Some Font", bold: true, italic: true, features: { smcp: true, liga: false } },
    ],
    ["[a/b.ttc:2]:mapping=tex-text", { name: "a/b.ttc", lookup: "file", index: 2, texLigatures: true }],
    ["file:b.ttc(1):mode=node;salt=2;kern=false", { name: "b.ttc", index: 1, features: { salt: 2, kern: false } }],
    ["name:X/ICU:script=Cyrl; language=srb", { lookup: "name", italic: false, script: "cyrl", language: "SRB " }],
    ["C:/fonts/x.otf:+tlig", { name: "C:/fonts/x.otf", lookup: "file", texLigatures: true }],
  ])("reads %s", (text, parts) => expect(parseRequest(text)).toMatchObject(parts));

  test.each([
    [`"DejaVu Serif"`, "DejaVuSerif"],
    [`"dejavu sans mono/BI"`, "DejaVuSansMono-BoldOblique"],
    ["{name:DejaVu Sans Bold}", "DejaVuSans-Bold"],
    [`"DejaVuSerif-Italic/B"`, "DejaVuSerif-BoldItalic"],
    ["[lmsans10-oblique]", "LMSans10-Oblique"],
    ["file:lmmono9-regular:-liga", "LMMono9-Regular"],
    ["lmroman12-bold", "LMRoman12-Bold"],
    [`"Latin Modern Roman" at 7.2pt`, "LMRoman7-Regular"],
    [`"Latin Modern Roman:+smcp"`, "LMRomanCaps10-Regular"],
    [`"LM Roman 12/I" at 7pt`, "LMRoman12-Italic"],
  ])("finds %s", async (name, font) => expect(await fontsOf(tex`\font\f=${name} \f a`)).toEqual([font]));

  test("finds a font beside the document by its file or its name, in a collection too", async () => {
    const files = { "two.ttc": collection(fontFile("lmromandunh10-regular.otf"), fontFile("DejaVuSansMono.ttf")) };
    expect(await fontsOf(`${using("[two.ttc:1]")}a`, { files })).toEqual(["DejaVuSansMono"]);
    expect(await fontsOf(`${using("two")}a`, { files })).toEqual(["LMRomanDunh10-Regular"]);
    expect(await fontsOf(`${using("LMRomanDunh10-Regular")}a`, { files })).toEqual(["LMRomanDunh10-Regular"]);
  });

  test("searches --font-dir and the system, and lists them", () => {
    const renamed = (letter) => {
      const text = fontFile("DejaVuSansMono.ttf").toString("latin1");
      return Buffer.from(text.replaceAll("D\0e\0j\0a", `${letter}\0e\0j\0a`), "latin1");
    };
    const folder = scratch({
      "own/deep/one.ttf": renamed("A"),
      "system/two.ttf": renamed("B"),
      "system/broken.otf": "OTTO",
      "a.tex": `${using("AejaVu Sans Mono")}a${using("BejaVu Sans Mono")}b${using("[two]")}c`,
    });
    const env = { OSFONTDIR: `${folder}/system` };
    expect(lltex(folder, ["a.tex", "--font-dir", "own"], { env }).status).toBe(0);
    expect(lltex(folder, ["a.tex"], { env }).stderr).toContain("font AejaVu Sans Mono not found");
    const byPath = (path) => lltex(scratch({ "b.tex": `${using(`[${path}]`)}b` }), ["b.tex"], { env });
    expect(byPath(`${folder}/system/two.ttf`).status).toBe(0);
    expect(byPath(`${folder}/system/../own/deep/one.ttf`).stderr).toContain("read-refused");
    const probe = scratch({ "c.tex": tex`\openin1=/System/Library/Fonts/Absent.ttc c` });
    expect(lltex(probe, ["c.tex", "-q"]).stderr).toBe("");
    expect(lltex(folder, ["fonts", "--font-dir", "own", "sans mono"], { env }).stdout).toMatch(
      /--font-dir:\n {2}AejaVu.*\n\nBundled:\n {2}DejaVu Sans Mono +Regular, Bold.*\n\nOn this system:\n {2}BejaVu/,
    );
  });

  test("a missing font of another system has its look-alikes suggested", () => {
    expect(run(using("Menlo")).errors[0].hints[0]).toBe("these look like it, and are installed: DejaVu Sans Mono");
  });

  test("\\fontname can be given to \\font again", () => {
    const source = tex`${using("DejaVu Sans:-liga")}\font\g=\fontname\f\relax \out{\fontname\g,\ifx\f\g same\fi}`;
    expect(printed(source)).toBe(`"DejaVu Sans:-liga",same`);
  });

  failsWith({
    "an unknown name": [using("DejaVu Serf"), "missing-font", "1:1"],
    "an unknown option": [using("DejaVu Serif:wobble=2"), "font-option", "1:1"],
  });

  test("suggests a name, and warns of a feature that the font lacks", () => {
    expect(run(using("DejaVu Serf")).errors[0].hints[0]).toBe("did you mean DejaVu Serif?");
    expect(run(using("DejaVu Sans Mono:+kern,+smcp")).warnings.map(({ message }) => message)).toEqual([
      "the font DejaVuSansMono.ttf has no feature smcp",
    ]);
  });
});

describe("shaping", () => {
  const roman = using("Latin Modern Roman");

  test("ligatures copy as their letters, and can be turned off", async () => {
    expect(await texts(`${roman}office`)).toBe("o|ffi|c|e");
    expect(await texts(`${using("Latin Modern Roman:-liga")}office`)).toBe("o|f|f|i|c|e");
  });

  test("kerns", () => {
    expect(width("AV", roman) - width("A{}V", roman)).toBe(Math.round(-0.111 * 655360));
    expect(width("AV", using("Latin Modern Roman:-kern"))).toBe(width("A{}V", roman));
  });

  test("a feature changes the glyph and not its text", async () => {
    const [lining, oldStyle] = await glyphs(`${roman}3${using("Latin Modern Roman:+onum")}3`);
    expect([lining.text, oldStyle.text]).toEqual(["3", "3"]);
    expect(oldStyle.outline).not.toBe(lining.outline);
  });

  test("TeX's quotes and dashes are read only when asked for", async () => {
    expect(await texts(`${using("DejaVu Serif:+tlig")}\`\`a''---b--'`)).toBe("“|a|”|—|b|–|’");
    expect(await texts(`${using("DejaVu Serif")}--'`)).toBe("-|-|'");
    expect(fragments("a---b", using("DejaVu Serif:+tlig"))).toBe("a--- b");
  });

  test("plain's accents and letters work", async () => {
    expect(await texts(tex`${roman}\'e\ss\^\i\v s\AE\H o`)).toBe("é|ß|î|š|Æ|ő");
  });

  test("a mark takes no room and is lifted over a capital", async () => {
    const sans = using("DejaVu Sans");
    expect(width("Q\u0303", sans)).toBe(width("Q", sans));
    const placed = await glyphs(`${sans}Q\u0303`);
    const [letter, mark] = ["Q", "\u0303"].map((text) => placed.find((glyph) => glyph.text === text));
    expect(mark.y).toBeLessThan(letter.y - 1);
  });

  test("words are hyphenated inside ligatures", () => {
    expect(fragments("difficult offices", roman)).toBe("dif- fi- cult of- fices");
  });

  test("a font's parameters come from its glyphs", () => {
    const dimens = tex`\out{\the\fontdimen1\f,\the\fontdimen2\f,\the\fontdimen3\f,\the\fontdimen5\f}`;
    expect(printed(using("Latin Modern Roman/I") + dimens)).toBe("0.25pt,3.58pt,1.79001pt,4.42pt");
    expect(printed(using("Latin Modern Mono") + dimens)).toBe("0.0pt,5.25pt,0.0pt,4.31pt");
  });
});

describe("files", () => {
  test("the same document gives the same bytes, and only the glyphs in use", () => {
    const source = `${using("DejaVu Sans")}Ångström ${using("Latin Modern Sans")}office`;
    const { pdf } = run(source);
    expect(run(source).pdf).toEqual(pdf);
    expect(pdf.length).toBeLessThan(15000);
  });

  test("a snapshot keeps fonts and shaped boxes", async () => {
    const setUp = tex`\setbox8\hbox{ж${using("Latin Modern Roman:+onum")}\global\let\f=\f fi3é}`;
    const format = run(`${setUp}\\dump`).snapshot;
    expect(await glyphs(tex`\box8 \f 4`, { format })).toEqual(await glyphs(tex`${setUp}\box8 \f 4`));
  });

  test("restoring a font reads no file", () => {
    const resources = vi.fn(bundledResources());
    const first = new FontTable(new MemoryHost({ resources }));
    const { id, dimens } = first.load("DejaVu Serif:+dlig");
    const second = new FontTable(new MemoryHost({ resources: resources.mockClear() }));
    second.restore(first.save());
    expect(second.get(id).dimens).toEqual(dimens);
    expect(resources).not.toHaveBeenCalled();
  });

  test.each(["lmroman10-regular.otf", "DejaVuSerif.ttf"])("damage to %s is reported with the file's name", (name) => {
    const whole = fontFile(name);
    const outcome = (bytes) => run(`${using("own.otf")}Office fiancé Q\u0303`, { files: { "own.otf": bytes } });
    for (const bytes of [whole.subarray(0, 40), whole.subarray(0, 50000), "text"]) {
      expect(outcome(bytes).errors).toMatchObject([{ code: "damaged-font", message: /own\.otf/ }]);
    }
    const table = fc.nat(whole.readUInt16BE(4) - 1).map((i) => whole.readUInt32BE(20 + 16 * i));
    fc.assert(
      fc.property(table, fc.array(fc.tuple(fc.nat(120), fc.nat(255)), { minLength: 4 }), (start, changes) => {
        const bytes = Buffer.from(whole);
        for (const [at, value] of changes) bytes[start + at] = value;
        const { pdf, errors } = outcome(bytes);
        if (!pdf) expect(errors[0].message).toContain("own.otf");
      }),
      { seed: 3, numRuns: 15 },
    );
  });
});
