// Seeded bad input. A case depends only on its kind, its seed and the project's own files.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const KINDS = ["soup", "example", "tfm", "type1"];
export const HANG = "it hangs";

/** Far beyond the cases' own timeouts. */
const HANG_MS = 40_000;

const root = join(import.meta.dirname, "..", "..");
const words = (text) => text.trim().split(/\s+/);
const filesUnder = (folder, extension) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => join(root, folder, name));

const NUMBERS = words(
  '0 1 2 3 -1 7 15 16 65 127 255 256 1000 10000 -10000 32768 65535 "D800 "10FFFF 2147483647 -2147483647 `a',
);
const LENGTHS = words(
  String.raw`0pt 1sp 1pt -3pt 10pt 2cm 5in .5\hsize \maxdimen -\maxdimen 16000pt 1em 3mu 1fil \wd0`,
);
const PUNCTUATION = [..."{{{}}}$$&#^_~%=[](),;:*/+-<>.'\"", "$$", "#1", "##", " ", "\n", "\n\n", "^^M", "^^@", "\\"];
const TEXT = words("a b office fi-- representative é ß α → ж א ع 😀 \u0301 \u200d to by plus minus at spread width");
const NAMES = words(String.raw`\a \b \c \a \b ~`);
const SETTINGS = [
  ["{", "}"],
  ["\\hbox{", "}"],
  ["\\vbox{", "}"],
  ["\\vbox{\\hsize=2cm x", "}"],
  ["$", "$"],
  ["$$", "$$"],
  ["$\\left(", "\\right)$"],
  ["\\halign{#&#\\cr ", "\\cr}"],
  ["\\valign{#\\cr ", "\\cr}"],
  ["\\edef\\a{", "}"],
  ["\\def\\b#1{", "}"],
  ["\\output={", "\\shipout\\box255}"],
  ["\\iftrue ", "\\fi "],
  ["\\discretionary{", "}{}{}"],
  ["\\insert100{", "}"],
  ["\\write1{", "}"],
];
const TOKEN = /\\[a-zA-Z]+|\\.|\w+|./gsu;

/** Mulberry32. */
class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  below(bound) {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return Math.floor((((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * bound);
  }

  pick(items) {
    return items[this.below(items.length)];
  }
}

export class Cases {
  /** `primitives` are the engine's declarations, whose syntax and examples guide the soup. */
  constructor(primitives) {
    this.primitives = primitives.map(({ name, doc }) => {
      const parts = doc.split(/ ?:: /);
      return { name: `\\${name} `, syntax: parts.length > 1 ? parts[0] : "<value>", example: parts[2] ?? "" };
    });
    const formats = ["plain", "lowlevel"].flatMap((name) => filesUnder(`src/formats/${name}`, ".tex"));
    const macros = formats.flatMap(
      (file) => readFileSync(file, "utf8").match(/(?<=def)\\[a-zA-Z]+(?![a-zA-Z@])/g) ?? [],
    );
    this.macros = [...new Set(macros)].filter((name) => name !== "\\bye");
    this.examples = filesUnder("examples", ".tex").map((file) => readFileSync(file, "utf8").match(TOKEN));
    this.fonts = filesUnder("fonts/cm", ".tfm").map((file) => file.slice(0, -4));
  }

  /** The arguments of `typeset` for one case. */
  make(kind, seed) {
    const random = new Random(seed);
    const limits = { tokens: 200_000, nodes: 200_000, pages: 30, "input-depth": 2000, "group-depth": 300 };
    const options = {
      keepGoing: true,
      log: seed % 8 === 0,
      timeout: 0.25,
      limits,
      date: new Date(0),
      data: { a: [1] },
    };
    if (kind === "soup") return [this.soup(random, 2 + random.below(14), 3), options];
    if (kind === "example") return [this.mutated(random, random.pick(this.examples)), { ...options, timeout: 2 }];
    const font = random.pick(this.fonts);
    const [tfm, pfb] = [".tfm", ".pfb"].map((extension) => readFileSync(font + extension));
    const files = {
      "odd.tfm": kind === "tfm" ? damage(random, tfm) : tfm,
      "odd.pfb": kind === "type1" ? damage(random, pfb) : pfb,
    };
    const source = String.raw`\pdfmapline{odd <odd.pfb}\font\odd=odd \odd\hsize=1cm
      \count1=0 \loop\char\count1 \advance\count1 1 \ifnum\count1<128 \repeat\ AVoffice---difficult \accent18 a\/
      \textfont${random.below(4)}=\odd $\left(\sqrt{\hat x_1^2\over\sum}\vbox to1cm{}\right]\widehat{abc}$`;
    return [source, { ...options, files }];
  }

  soup(random, length, depth) {
    return Array.from({ length }, () => this.ingredient(random, depth)).join("");
  }

  ingredient(random, depth) {
    const inner = () => (depth > 0 ? this.soup(random, random.below(4), depth - 1) : "x");
    const { name, syntax, example } = random.pick(this.primitives);
    return random.pick([
      () => name,
      () => name + this.operands(random, syntax, inner),
      () => name + this.operands(random, syntax, inner),
      () => name + this.operands(random, syntax, inner),
      () => `${example} `,
      () => this.mutated(random, example.match(TOKEN) ?? []),
      () => `${random.pick(this.macros)} `,
      () => `${random.pick(this.macros)}{${inner()}}`,
      () => random.pick(SETTINGS).join(inner()),
      () => random.pick(SETTINGS).join(inner()),
      () => random.pick(PUNCTUATION),
      () => `${random.pick(random.pick([TEXT, TEXT, NAMES, NUMBERS, LENGTHS]))} `,
    ])();
  }

  /** Fills in a primitive's syntax, such as `[to <dimension>] {<text>}`. */
  operands(random, syntax, inner) {
    const chosen = syntax.replace(/\[([^\]]*)\]/g, (_, choices) =>
      random.below(2) ? random.pick(choices.split("|")) : "",
    );
    return chosen.replace(/<([^<>]*)>/g, (_, what) => {
      if (/glue/.test(what))
        return `${random.pick(LENGTHS)} plus ${random.pick(LENGTHS)} minus ${random.pick(LENGTHS)} `;
      if (/dimen|length/.test(what)) return `${random.pick(LENGTHS)} `;
      if (/value/.test(what)) return `${random.pick(random.pick([NUMBERS, LENGTHS]))} `;
      if (/register/.test(what)) return `${random.pick([0, 0, 1, 255])} `;
      if (/number|character|code|stream|family/.test(what)) return `${random.pick(NUMBERS)} `;
      if (/font/.test(what)) return random.pick(["\\tenrm", "\\tensy", "\\font", "\\nullfont"]);
      if (/box/.test(what)) return random.pick([`\\hbox{${inner()}}`, `\\vbox{${inner()}}`, "\\copy0 ", "\\lastbox "]);
      return /name|token/.test(what) ? `${random.pick(NAMES)} ` : inner();
    });
  }

  mutated(random, original) {
    const tokens = [...original];
    for (let edits = 1 + random.below(4); edits > 0; edits--) {
      const at = random.below(tokens.length);
      const from = random.below(tokens.length);
      random.pick([
        () => tokens.splice(at, 1),
        () => tokens.splice(at, random.below(30)),
        () => tokens.splice(at, 0, ...tokens.slice(from, from + 1 + random.below(10))),
        () => tokens.splice(at, 1, random.pick(random.pick([PUNCTUATION, NUMBERS, LENGTHS]))),
        () => tokens.splice(at, 0, this.ingredient(random, 0)),
      ])();
    }
    return tokens.join("");
  }
}

function damage(random, original) {
  const bytes = Uint8Array.from(original);
  if (random.below(10) === 0) return bytes.subarray(0, random.below(bytes.length));
  for (let edits = 1 + random.below(4); edits > 0; edits--) {
    // Both kinds of file say how they are laid out near their start.
    const at = random.below(Math.min(bytes.length, random.pick([24, 600, 5000, bytes.length, bytes.length])));
    bytes[at] = random.pick([0, 0xff, 0x80, bytes[at] + 1, bytes[at] - 1, random.below(256)]);
  }
  return bytes;
}

/** Runs a case on the typesetter's thread, so that a hang can be ended. Says what went wrong, if anything. */
export function tryCase(typesetter, [source, options]) {
  return typesetter.typeset(source, { ...options, signal: AbortSignal.timeout(HANG_MS) }).then(
    (result) => ({ fault: faultOf(result), madePdf: result.pdf !== undefined }),
    (error) => ({ fault: error.name === "TimeoutError" ? HANG : `${error.stack}`.split("\n", 5).join("\n") }),
  );
}

/** What is wrong with a result, if anything: every case must end in a PDF or a diagnostic, in sound words. */
function faultOf({ pdf, format, diagnostics }) {
  if (!pdf && !format && diagnostics.length === 0) return "neither a PDF nor a diagnostic";
  const garbled = diagnostics.find(({ message }) => /NaN|\[object /.test(message));
  return garbled && `a garbled message: ${garbled.message}`;
}
