// Numbers lines in the margin, as referees and editors of verse like them:
//   lltex --plugin examples/plugins/line-numbers.mjs examples/plugins/line-numbers.tex

/** The attribute that says every how many lines a number is shown. Being one, it obeys TeX's groups. */
const EVERY = 700;
const GAP = 12 * 65536;

/** @type {import("lltex").Plugin} */
export default function lineNumbers(job) {
  let lines = 0;

  /** A box without width whose text hangs to the left, like \llap. */
  const label = (number) => ({
    type: "hbox",
    width: 0,
    height: 0,
    list: [
      { type: "glue", shrink: 65536, shrinkOrder: 1 },
      ...Array.from(String(number), (digit) => ({ type: "glyph", code: digit.codePointAt(0), color: [0.5] })),
      { type: "kern", width: GAP },
    ],
  });

  return {
    commands: {
      numberlines: { run: (scan) => job.setAttribute(EVERY, scan.keyword("every") ? scan.integer() : 1) },
      linenumber: { expandable: true, run: () => String(lines) },
    },
    hooks: {
      postLinebreak: (list) =>
        list.map((node) => {
          if (node.type !== "hbox" || !node.attributes[EVERY] || ++lines % node.attributes[EVERY] !== 0) return node;
          // The kerns keep the numbers in one column when lines are indented.
          const margin = [{ type: "kern", width: -node.shift }, label(lines), { type: "kern", width: node.shift }];
          return { ...node, list: [...margin, ...node.list] };
        }),
    },
  };
}
