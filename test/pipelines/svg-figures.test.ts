import fc from "fast-check";
import { expect, test } from "vitest";
import { readInk } from "../../src/tools/golden/pdf/read.ts";
import { printed, run, tex } from "../support.ts";

const svg = (body, attributes = 'width="100pt" height="100pt" viewBox="0 0 100 100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${body}</svg>`;
const ALONE = tex`\hoffset=-1in \voffset=-1in \pdfximage{a.svg}\shipout\hbox{\pdfrefximage\pdflastximage}`;
const draw = (body, source = ALONE) => run(source, { files: { "a.svg": svg(body) } });
const inUnits = (points) => Math.round((points * 72) / 72.27) + 0;

function marksOf(body) {
  const { pdf, diagnostics } = draw(body);
  expect(diagnostics).toEqual([]);
  return readInk("", pdf).page(1).marks;
}

const boxesOf = (body) =>
  marksOf(body)
    .filter(({ kind }) => kind !== "clip")
    .map(({ box }) => [box.left, box.top, box.right, box.bottom].map(inUnits));

test.each([
  ['width="96" height="48px"', "72.26999pt 36.135pt"],
  ['width="2in" viewBox="0 0 4 1"', "144.54pt 36.135pt"],
  ['width="100%" viewBox="0 0 96 96"', "72.26999pt 72.26999pt"],
])("the size of %s", (attributes, size) => {
  const source = tex`\pdfximage{a}\setbox0\hbox{\pdfrefximage\pdflastximage}\out{\the\wd0 \space\the\ht0}`;
  const lengths = (text) => text.split(" ").map((length) => Number.parseFloat(length).toFixed(2));
  expect(lengths(printed(source, { files: { "a.svg": svg("", attributes) } }))).toEqual(lengths(size));
});

test.each([
  ["transforms", '<g transform="translate(50) rotate(90)"><rect width="10" height="20"/></g>', [[30, 0, 50, 10]]],
  ["arcs", '<path d="M10 50a10 10 0 0 1 20 0z"/>', [[10, 40, 30, 50]]],
  [
    "a symbol",
    '<symbol id="s" viewBox="0 0 2 1"><rect width="1" height="1"/></symbol><use xlink:href="#s" x="10" width="40" height="40"/>',
    [[10, 10, 30, 30]],
  ],
  [
    "a marker",
    '<marker id="m" orient="auto" overflow="visible"><rect width="8" height="2"/></marker><path d="M50 10v20" fill="none" marker-end="url(#m)"/>',
    [[48, 30, 50, 38]],
  ],
  [
    "a switch",
    '<switch><foreignObject/><rect width="5" height="5"/><rect width="9" height="9"/></switch>',
    [[0, 0, 5, 5]],
  ],
])("%s", (_, body, boxes) => expect(boxesOf(body)).toEqual(boxes));

const SQUARE = '<rect width="5" height="5"/>';
const MARKER = `<marker id="m" markerUnits="userSpaceOnUse" overflow="inherit">${SQUARE}</marker>`;
const STOPS = '<stop stop-color="red"/><stop offset="1" stop-color="blue"/>';
const FILLED = '<rect width="10" height="10" fill="url(#p)"/>';
const sourceOf = (body) => Buffer.from(draw(body, tex`\pdfcompresslevel=0 ${ALONE}`).pdf).toString("latin1");

test.each([
  [
    "an arc has no vertex within",
    `${MARKER}<path d="M10 50a10 10 0 0 1 20 0h9" fill="none" marker-mid="url(#m)"/>`,
    [[30, 50, 35, 55]],
  ],
  [
    "namespaces count, not prefixes",
    `<s:g xmlns="urn:x" xmlns:s="http://www.w3.org/2000/svg"><s:rect width="9" height="9"/>${SQUARE}</s:g>`,
    [[0, 0, 9, 9]],
  ],
  ["a sheet that is not CSS is ignored", `<style type="x">rect{display:none}</style>${SQUARE}`, [[0, 0, 5, 5]]],
])("%s", (_, body, boxes) => expect(boxesOf(body)).toEqual(boxes));

test.each([
  [
    "a tile's box is not its step",
    `<pattern id="p" width="1" height="1">${SQUARE}</pattern>${FILLED}`,
    "/BBox[-0.001 0 10 10]/XStep 10/",
  ],
  [
    "geometry stays with its kind of gradient",
    `<radialGradient id="q" y2="1"/><linearGradient id="p" href="#q">${STOPS}</linearGradient>${FILLED}`,
    "/Coords[0 0 1 0]",
  ],
  [
    "no radius is negative",
    `<radialGradient id="p" fr="-1">${STOPS}</radialGradient>${FILLED}`,
    "/Coords[0.5 0.5 0 0.5 0.5 0.5]",
  ],
  [
    "the outermost stops survive others at their offsets",
    `<linearGradient id="p"><stop/>${STOPS}<stop offset="1"/></linearGradient>${FILLED}`,
    "/Bounds[0.001 0.995]",
  ],
  [
    "a translucent stroke with tiles is a group",
    `<pattern id="p" width="1" height="1"/><path d="M0 0l9 9" stroke="url(#p)" stroke-opacity=".5"/>`,
    "/S/Transparency",
  ],
  ["a point has a square cap", '<path d="M5 5z" stroke="red" stroke-linecap="square"/>', "5 5 m 5.01 5 l"],
])("%s", (_, body, source) => expect(sourceOf(body)).toContain(source));

test.each([
  ["an opacity has no unit", '<rect width="5" height="5" opacity="0.1mm"/>', "/ca "],
  [
    "a group does not clip",
    `<defs><g id="g"><rect width="77" height="7"/></g></defs><clipPath id="c"><use href="#g"/></clipPath><g clip-path="url(#c)">${SQUARE}</g>`,
    "77 7 l",
  ],
  ["a marker inherits a visible overflow", `${MARKER}<path d="M0 0h9" marker-end="url(#m)"/>`, "W n"],
  ["a span in another language is skipped", '<text><tspan systemLanguage="ru">a</tspan></text>', "] TJ"],
])("%s", (_, body, source) => expect(sourceOf(body)).not.toContain(source));

test.each([
  ["fill markers", "fms"],
  ["stroke markers", "smf"],
  ["markers", "mfs"],
  ["stroke stroke", "fsm"],
  ["stroke x", "fsm"],
])("paint-order: %s", (order, expected) => {
  const path = `<path d="M0 0h9v9" fill="red" stroke="blue" paint-order="${order}" marker-end="url(#m)"/>`;
  const layers = sourceOf(MARKER + path).match(/1 0 0 rg|0 0 1 RG|5 5 l/g);
  expect(layers.map((source) => ({ g: "f", G: "s", l: "m" })[source.at(-1)]).join("")).toBe(expected);
});

test("a figure without a size is warned of", () => {
  const { warnings } = run(ALONE, { files: { "a.svg": svg(SQUARE, "") } });
  expect(warnings[0].message).toContain("what lies beyond 300 by 150 pixels");
});

test("hidden text counts for a bounding box", () => {
  const clip = '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width="1" height="1"/></clipPath>';
  const body = `${clip}<g clip-path="url(#c)">${SQUARE}<text y="50" visibility="hidden">a</text></g>`;
  // The text reaches down to 53.2, and the form has y up.
  expect(sourceOf(body)).toContain("8 46.8 l 0 46.8 l");
});

test("the cascade", () => {
  const sheet = "<style>#a{fill:#f00} g>.b{fill:var(--c)} rect{fill:#0f0} .d{fill:#00f!important}</style>";
  const rect = (attributes) => `<rect width="1" height="1" fill="black" ${attributes}/>`;
  const body = `${sheet}<g style="--c:yellow">${['id="a" class="b"', 'class="b"', "", 'class="d" style="fill:red"'].map(rect).join("")}</g>`;
  expect(marksOf(body).map(({ look }) => look.fill.values.join(""))).toEqual(["100", "110", "010", "001"]);
});

test("text is text, and is anchored", () => {
  const glyphs = marksOf(
    '<text x="90" y="50" text-anchor="end" font-family="sans-serif"> a  <tspan font-weight="bold">λ</tspan> </text>',
  );
  expect(glyphs.map(({ shape, font }) => `${shape.text} ${font}`)).toEqual(["a LMSans10-Regular", "λ DejaVuSans-Bold"]);
  expect([inUnits(glyphs[1].x + glyphs[1].advance * 16), inUnits(glyphs[1].y)]).toEqual([90, 50]);
});

test("ConTeXt finds one by its stem", () => {
  const { pdf } = draw('<circle r="9" fill="red"/>', tex`\starttext\externalfigure[a][width=2cm]\stoptext`);
  expect(
    readInk("", pdf)
      .page(1)
      .marks.some(({ look }) => look.fill?.values.join("") === "100"),
  ).toBe(true);
});

test.each([
  ['<rect width="1" height="1" filter="url(#f)"/>', "a filter"],
  [`${MARKER}<circle r="5" marker-mid="url(#m)"/>`, "the markers of <circle>"],
  ['<style>svg{font-size:9px}</style><circle r="1rem"/>', "its own size for the unit rem"],
  [`<path style="d:path('M0 0h9')"/>`, "path data from CSS"],
  [`<radialGradient id="p" fr="50%">${STOPS}</radialGradient>${FILLED}`, "a radial gradient whose two circles"],
  [
    `<linearGradient id="p" gradientTransform="scale(0)">${STOPS}</linearGradient>${FILLED}`,
    "a transform that flattens",
  ],
  [`<pattern id="p" width="1" height="1" patternTransform="scale(0)"/>${FILLED}`, "a transform that flattens"],
  ['<pattern id="p"/><text stroke="url(#p)">a</text>', "the pattern on the stroke of text"],
  [`<g style="mix-blend-mode:color-dodge">${SQUARE}</g>`, "a browser's color-dodge"],
  ["<foreignObject/><script/>", "<script>; <foreignObject>"],
  ["<text><textPath>a</textPath></text>", "<textPath>"],
  ['<text font-family="No Such">a</text>', "the font No Such"],
  ['<image href="https://example.com/a.png"/>', "the image https://example.com/a.png, which is not found"],
  ['<g id="a"><use href="#a"/></g>', "a <g> that refers to itself"],
])("%s is warned of", (body, what) => {
  expect(draw(body).warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining(`is drawn without ${what}`),
  ]);
});

test.each([
  ["<g>", "damaged-image"],
  ["<g>".repeat(300) + "</g>".repeat(300), "huge-image"],
])("a bad file is refused", (body, code) => {
  const { errors, pdf } = draw(body);
  expect([errors[0].code, pdf]).toEqual([code, undefined]);
});

test("any drawing gives a sound PDF", () => {
  const names =
    "g svg use rect circle path polygon text tspan marker mask clipPath pattern linearGradient radialGradient stop symbol image";
  const keys =
    "id href x y width height r d points viewBox transform fill stroke stroke-width stroke-dasharray opacity mask clip-path marker-end font-size spreadMethod";
  const values = [
    "a",
    "#a",
    "url(#a)",
    "0",
    "-1",
    "5",
    "50%",
    "1e999",
    "M0 0L9 9",
    "M1 1A0 0 0 0 0 1 1z",
    "0 0 9 9",
    "scale(0)",
    "scale(1e300)",
    "red",
    "repeat",
    "",
  ];
  const attributes = fc.dictionary(fc.constantFrom(...keys.split(" ")), fc.constantFrom(...values), {
    minKeys: 3,
    maxKeys: 12,
  });
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom(...names.split(" ")),
        attributes,
        fc.oneof({ maxDepth: 3 }, fc.constant(["x"]), fc.array(tie("element"), { maxLength: 4 })),
      )
      .map(
        ([name, given, children]) =>
          `<${name}${Object.entries(given)
            .map(([key, value]) => ` ${key}="${value}"`)
            .join("")}>${children.join("")}</${name}>`,
      ),
  }));
  const check = (bodies) => {
    const { pdf, errors } = draw(bodies.join(""), tex`\pdfcompresslevel=0 ${ALONE}`);
    expect(errors).toEqual([]);
    expect(Buffer.from(pdf).toString("latin1")).not.toMatch(/NaN|Infinity|\de[-+]\d+ /);
  };
  fc.assert(fc.property(fc.array(element, { minLength: 3, maxLength: 6 }), check), { seed: 1, numRuns: 60 });
});

test("a paint falls back from an empty gradient, and names an ICC colour that it leaves out", () => {
  const square = (paint) => `<linearGradient id="g"/><rect width="5" height="5" fill="${paint}"/>`;
  expect(boxesOf(square("url(#g) green"))).toEqual([[0, 0, 5, 5]]);
  expect(boxesOf(square("url(#g)"))).toEqual([]);
  expect(draw(square("red icc-color(p, 1, 0, 0)")).diagnostics[0].message).toContain("ICC profile");
});

test("dashes without gaps are a solid line", () => {
  const line = (dashes) => draw(`<path d="M0 9h90" stroke="red" stroke-dasharray="${dashes}"/>`).pdf;
  expect(line("40 0")).toEqual(line("none"));
  expect(line("40")).not.toEqual(line("none"));
});
