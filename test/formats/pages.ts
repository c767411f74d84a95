/** Typesets a ConTeXt document and gives what is on its pages. Lengths are in points, from the top left corner. */
import { expect } from "vitest";
import { run } from "../support.ts";

const points = (scaled) => Math.round(scaled / 655.36) / 100;

/** Glyphs in drawing order, joined into words; a word has the font and colour of its first glyph. */
function readPage({ list, width, height }) {
  const words = [];
  const rules = [];
  list.visit({
    glyph({ char, attributes }, x, y) {
      const text = char.text ?? String.fromCodePoint(char.code);
      const last = words.at(-1);
      const right = points(x + char.width);
      if (last?.y === points(y) && Math.abs(points(x) - last.right + 1) < 2.5)
        Object.assign(last, { text: last.text + text, right });
      else {
        const { name, size } = char.font;
        words.push({
          text,
          x: points(x),
          y: points(y),
          right,
          font: name.split(":")[0],
          size: points(size),
          color: attributes.color,
        });
      }
    },
    rule({ attributes }, { left, top, right, bottom }) {
      rules.push({
        x: points(left),
        y: points(top),
        width: points(right - left),
        height: points(bottom - top),
        color: attributes.color,
      });
    },
  });
  const baselines = [...new Set(words.map(({ y }) => y))].sort((a, b) => a - b);
  const lines = baselines.map((y) =>
    words
      .filter((word) => word.y === y)
      .sort((a, b) => a.x - b.x)
      .map(({ text }) => text)
      .join(" "),
  );
  return { width: points(width), height: points(height), words, rules, lines };
}

export function compile(source, options = {}) {
  const pages = [];
  let passes = 0;
  const onShipout = (page) => {
    if (page.number === 1) passes++;
    pages.length = page.number - 1;
    pages.push(readPage(page));
  };
  const result = run(source, { ...options, onShipout });
  const word = (text) => {
    const found = pages
      .flatMap((page, index) => page.words.map((each) => ({ ...each, page: index + 1 })))
      .find((each) => each.text === text);
    expect(found, `the word ${text}`).toBeDefined();
    return found;
  };
  return { ...result, pages, passes, word, lines: pages.flatMap(({ lines }) => lines) };
}

/** A document without page numbers, which must give no error or warning. */
export function typeset(setUp, text, options = {}) {
  const result = compile(`\\setuppagenumbering[location=]\n${setUp}\n\\starttext\n${text}\n\\stoptext\n`, options);
  expect(result.diagnostics.map(({ message }) => message)).toEqual([]);
  return result;
}

export const lines = (text, setUp = "") => typeset(setUp, text).lines;

export const CM = 28.4528;
