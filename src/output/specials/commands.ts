/** The specials that xdvipdfmx knows, and what each does. */
import { Problem } from "../../base/diagnostics/diagnostic.ts";
import { latin1Bytes, latin1Text } from "../../base/latin1.ts";
import type { MapMode } from "../../layout/fonts/map.ts";
import { BIG_POINTS } from "../pdf/syntax.ts";
import { readDvipsColor, readPdfColors } from "./colors.ts";
import { cornersOf } from "./links.ts";
import type { SpecialPage } from "./page.ts";
import { findPicture } from "./pictures.ts";
import {
  badSpecial,
  type Dictionary,
  entriesOf,
  IDENTITY,
  isString,
  rotation,
  type SpecialReader,
  sourceOf,
  type Value,
} from "./syntax.ts";

type Command = (page: SpecialPage, reader: SpecialReader) => void;

/** Each key is a command's names. */
function table(commands: Record<string, Command>): ReadonlyMap<string, Command> {
  return new Map(
    Object.entries(commands).flatMap(([names, command]) => names.split(" ").map((name) => [name, command])),
  );
}

function nameOf(reader: SpecialReader): string {
  const name = reader.name();
  if (!name) throw badSpecial("a name that begins with @ is wanted");
  return name;
}

function asText(bytes: string): string {
  return new TextDecoder().decode(latin1Bytes(bytes));
}

function restoring(restore: (page: SpecialPage) => boolean): Command {
  return (page) => {
    if (!restore(page)) throw badSpecial("nothing has begun that it could end");
    page.resetColor();
  };
}

function popColor(page: SpecialPage): void {
  if (page.driver.colors.length > 1) page.driver.colors.pop();
  page.resetColor();
}

function changeColor(replaces: boolean): Command {
  return (page, reader) => {
    const inks = readPdfColors(reader, page.inks, (category, object) => page.resourceFor(category, object));
    if (replaces) page.driver.colors.pop();
    page.driver.colors.push(inks);
    page.resetColor();
  };
}

function annotationEntries(reader: SpecialReader): string {
  const dictionary = reader.dictionary();
  dictionary.delete("/Rect");
  return entriesOf(dictionary);
}

function annotate(page: SpecialPage, reader: SpecialReader): void {
  const { driver, surface, pdf } = page;
  const name = reader.name();
  const { width = 0, height = 0, depth = 0, bbox = [0, -depth, width, height] } = reader.placing();
  const entries = annotationEntries(reader);
  const [left, bottom, right, top] = bbox.map((side) => side / BIG_POINTS);
  const corners = cornersOf(surface, { width: right - left, height: top, depth: -bottom }, page.x + left, page.y);
  driver.links.annotate(
    page.markup,
    name ? driver.objects.claim(name) : pdf.objects.nextNumber(),
    entries,
    corners,
    page.factor,
  );
}

function put({ driver, surface, entries }: SpecialPage, reader: SpecialReader): void {
  const name = nameOf(reader);
  if (name === "@resources") driver.objects.mergeResources(surface.resources, reader.dictionary());
  else if (name === "@thispage") for (const [key, value] of reader.dictionary()) entries.set(key, value);
  else {
    const additions: Value[] = [];
    for (let value = reader.optionalValue(); value !== undefined; value = reader.optionalValue()) additions.push(value);
    driver.objects.put(name, additions);
  }
}

function addNames({ driver }: SpecialPage, reader: SpecialReader): void {
  const category = sourceOf(reader.value());
  const first = reader.value();
  const items = Array.isArray(first) ? first : [first, reader.value()];
  const tree: Dictionary = driver.objects.nameTrees.get(category) ?? new Map();
  for (let i = 0; i + 1 < items.length; i += 2) if (isString(items[i])) tree.set(sourceOf(items[i]), items[i + 1]);
  driver.objects.nameTrees.set(category, tree);
}

function addDestination({ markup, source }: SpecialPage, reader: SpecialReader): void {
  const [id, target] = [reader.value(), reader.value()];
  if (!isString(id) || !Array.isArray(target)) throw badSpecial("a string and an array are wanted");
  markup.destinations.push({
    id,
    structure: 0,
    view: target.slice(1).map(sourceOf).join(" "),
    source,
    mayRepeat: true,
  });
}

function addBookmark({ pdf }: SpecialPage, reader: SpecialReader): void {
  const isOpen = /^\[\s*\]$/.test(reader.take(/\[[^\]]*\]/y) ?? "");
  const level = reader.number();
  pdf.draft.add({
    type: "bookmark",
    bookmark: { entries: entriesOf(reader.dictionary()), count: isOpen ? 1 : -1, level },
  });
}

function showImage(page: SpecialPage, reader: SpecialReader): void {
  const { objects, pictures } = page.driver;
  const name = reader.name();
  const placing = reader.placing();
  const file = findPicture(page.pdf.host, asText(reader.string()).replaceAll('"', ""));
  const attributes = entriesOf(reader.optionalDictionary());
  pictures.figure(file, placing.page, placing.pagebox);
  const image = pictures.embed(file, placing, attributes, page.source, name ? objects.claim(name) : undefined);
  if (name) pictures.named.set(name, image);
  if (!placing.hide) page.draw(image, placing);
}

/** An EPS figure is shown as the PDF that a step of the build makes of it. */
function showPostScript(page: SpecialPage, reader: SpecialReader): void {
  const { host } = page.pdf;
  const name = asText(reader.take(/=\s*(?:"[^"]*"|\S+)/y) ?? "").replace(/^=\s*|"/g, "");
  const options = reader.rest();
  const option = (key: string): number => Number(new RegExp(`\\b${key}=(\\S+)`).exec(options)?.[1]) || 0;
  const product = name.replace(/(?:\.([^./]*))?$/, "-$1-converted-to.pdf");
  findPicture(host, name);
  host.request?.(`repstopdf --outfile="${product}" "${name}"`);
  const image = page.driver.pictures.embed(findPicture(host, product), {}, "", page.source);
  const bbox = option("urx") === 0 ? [0, 0, ...image.size] : ["llx", "lly", "urx", "ury"].map(option);
  const size = {
    ...(option("rwi") ? { width: option("rwi") / 10 } : {}),
    ...(option("rhi") ? { height: option("rhi") / 10 } : {}),
  };
  // MetaPost's figures keep their own coordinates, and the converted file begins at its corner.
  const window = name.endsWith(".mps") ? [0, 0, ...image.size] : bbox;
  page.draw(image, { matrix: IDENTITY, bbox: window, clip: /\bclip\b/.test(options), ...size });
}

function changeMap(lines: (page: SpecialPage, argument: string) => string): Command {
  return (page, reader) => {
    const mode = (reader.take(/[-+=]/y) ?? "=") as MapMode;
    page.pdf.fonts.map.change(mode, lines(page, reader.rest().trim()));
  };
}

function readFile({ pdf }: SpecialPage, name: string, kind: "font" | "source"): string {
  const file = pdf.host.find(asText(name), kind);
  if (!file) throw badSpecial(`cannot find ${name}`);
  return latin1Text(pdf.host.read(file));
}

function useColorStack({ driver, surface }: SpecialPage, reader: SpecialReader): void {
  const stack = driver.colorStacks.get(reader.number());
  const operation = reader.word();
  if (!stack) throw badSpecial("there is no such stack");
  if (operation === "set" || (operation === "pop" && stack.length > 1)) stack.pop();
  if (operation === "set" || operation === "push") stack.push(reader.string());
  surface.write(stack.at(-1) ?? "");
}

const PDF = table({
  literal: ({ surface, x, y }, reader) =>
    reader.take(/direct\b/y) ? surface.write(reader.rest()) : surface.writeAt(reader.rest(), x, y),
  code: ({ surface }, reader) => surface.write(reader.rest()),
  content: ({ surface, x, y }, reader) => surface.canvas.isolated(x, y, reader.rest()),
  bcontent: ({ surface, x, y }) => surface.enterContent(x, y),
  econtent: restoring(({ surface }) => surface.leaveContent()),
  "btrans begintrans begintransform bt": ({ surface, x, y }, reader) => {
    const { matrix } = reader.placing();
    surface.save();
    surface.transform(matrix, x, y);
  },
  "etrans endtrans endtransform et": restoring(({ surface }) => surface.restore()),
  "bcolor begincolor bc bgray begingray bg": changeColor(false),
  "scolor setcolor sc": changeColor(true),
  "ecolor endcolor ec egray endgray eg": popColor,
  "obj object": ({ driver }, reader) => driver.objects.define(nameOf(reader), reader.value()),
  stream: ({ driver }, reader) => {
    const [name, data] = [nameOf(reader), reader.string()];
    driver.objects.define(name, reader.optionalDictionary(), data);
  },
  fstream: (page, reader) => {
    const [name, data] = [nameOf(reader), readFile(page, reader.string(), "source")];
    page.driver.objects.define(name, reader.optionalDictionary(), data);
  },
  put,
  close: ({ driver }, reader) => driver.objects.close(reader.name() ?? ""),
  docinfo: ({ driver }, reader) => driver.objects.put("@docinfo", [reader.dictionary()]),
  docview: ({ driver }, reader) => driver.objects.put("@catalog", [reader.dictionary()]),
  pageresources: ({ driver, surface }, reader) => {
    for (const [key, value] of reader.dictionary()) driver.everyPage.resources.set(key, value);
    driver.objects.mergeResources(surface.resources, driver.everyPage.resources);
  },
  names: addNames,
  "dest destination": addDestination,
  "out outline": addBookmark,
  "ann annot annotate annotation": annotate,
  "bann beginann bannot": ({ driver }, reader) => {
    const name = reader.name();
    const entries = annotationEntries(reader);
    driver.links.begin(name ? driver.objects.claim(name) : 0, entries);
  },
  "eann endann eannot": ({ driver, markup, factor }) => driver.links.end(markup, factor),
  "xann extendann xannot": ({ driver, surface, x, y }, reader) => {
    const { width = 0, height = 0, depth = 0 } = reader.placing();
    driver.links.cover(
      surface,
      { width: width / BIG_POINTS, height: height / BIG_POINTS, depth: depth / BIG_POINTS },
      x,
      y,
    );
  },
  link: ({ driver }) => Object.assign(driver.links, { isRunning: true }),
  nolink: ({ driver }) => Object.assign(driver.links, { isRunning: false }),
  "image img epdf": showImage,
  "bxobj beginxobj bform": (page, reader) => page.beginForm(nameOf(reader), reader.placing()),
  "exobj endxobj eform": (page, reader) => page.endForm(reader.optionalDictionary()),
  "uxobj usexobj": (page, reader) => {
    const { objects, pictures } = page.driver;
    const name = nameOf(reader);
    page.draw(pictures.named.get(name) ?? { id: objects.numberOf(name), size: [1, 1], unit: [1, 1] }, reader.placing());
  },
  bop: ({ driver }, reader) => Object.assign(driver.everyPage, { start: reader.rest() }),
  eop: ({ driver }, reader) => Object.assign(driver.everyPage, { end: reader.rest() }),
  mapline: changeMap((_, line) => line),
  mapfile: changeMap((page, name) => readFile(page, name, "font")),
  // The first two only raise the version above what lltex writes anyway, and the last is for input that is not Unicode.
  "minorversion majorversion trailerid tounicode": () => {},
  encrypt: () => {
    throw new Problem("unsupported", "lltex does not encrypt PDF files", "encrypt the result, as with qpdf --encrypt");
  },
});

const TRANSFORMS = table({
  gsave: ({ surface }) => surface.save(),
  "grestore escale": restoring(({ surface }) => surface.restore()),
  rotate: ({ surface, x, y }, reader) => surface.transform(rotation(reader.number()), x, y),
  scale: ({ surface, x, y }, reader) => surface.transform([reader.number(), 0, 0, reader.number(), 0, 0], x, y),
  bscale: ({ surface, x, y }, reader) => {
    surface.save();
    surface.transform([reader.number(), 0, 0, reader.number(), 0, 0], x, y);
  },
  fontmapline: changeMap((_, line) => line),
  fontmapfile: changeMap((page, name) => readFile(page, name, "font")),
});

const OTHERS = table({
  color: (page, reader) => {
    const operation = reader.take(/(?:push|pop)\b/y);
    if (operation === "pop") return popColor(page);
    const inks = readDvipsColor(reader);
    page.driver.colors = operation ? [...page.driver.colors, inks] : [inks];
    page.resetColor();
  },
  pdfcolorstackinit: ({ driver }, reader) => {
    const number = reader.number();
    while (reader.word());
    driver.colorStacks.set(number, [reader.string()]);
  },
  pdfcolorstack: useColorStack,
  "PSfile psfile": showPostScript,
  dvipdfmx: ({ driver }, reader) => {
    // The other settings concern compression and the driver's own housekeeping.
    if (reader.take(/:\s*config\s+g\b/y)) driver.links.margin = reader.length();
  },
});

/** As in dvipdfmx, a special that is meant for another program does nothing. */
export function carryOut(page: SpecialPage, reader: SpecialReader): void {
  const family = reader.take(/(?:pdf|x):/y);
  if (family === undefined && reader.take(/ps:|PS:|PST:|pst:|"/y)) {
    const message = "the document draws with PostScript, as PSTricks does, and that is left out";
    page.driver.warnOnce(
      new Problem("postscript", message, "make the drawing a PDF file, or draw it with TikZ"),
      page.source,
    );
    return;
  }
  const name = reader.word() ?? "";
  const command = (family === "pdf:" ? PDF : family === "x:" ? TRANSFORMS : OTHERS).get(name);
  if (command) command(page, reader);
  else if (family) throw badSpecial("lltex has no such command");
}
