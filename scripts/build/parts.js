// Cuts the main bundle into a core, which every job loads, and parts that load when a name of theirs is first used. The
// source knows nothing of it, and any cut gives the same results: the table only decides what a job pays for.
import { transform } from "esbuild";
import { assignsAny, namesUsedAtOnce, statementsOf } from "./statements.js";

/** The first part with a piece of a file's path gets it. What the core needs as it starts stays there in any case. */
const PARTS = {
  core: "trace/tracing. pipelines/pictures. classic/engines. images/figure. later/later. later/family. later/dialect. later/flags.",
  trace: "engine/trace/ tools/trace/ engine/show. nodes/display cli/tracing.",
  math: "layout/math/ engine/math/",
  opentype: `opentype/ opentype-face. /sfnt. /teckit. color-glyphs. font-catalogue. node/font-files. text/native. native-words.
    /clusters. line-breaks. /bidi. /fallback. shaping/pieces. word-cache. primitives/xetex/ math-classes. text/unicode.`,
  search: "node/search/ steps/plan. steps/figures.",
  specials: "output/specials/",
  images: "codecs/pdf/ codecs/images/ output/images/ /pk. bitmap-face.",
  diagnostics: `/render. /excerpt. /suggest. /machine. job/advice. expand/undefined. expand/foreign. /runaway.
    get-east-asian-width`,
  latex: `build/steps/ build/packages/ build/makeindex/ latex/errors/ latex/sketch. node/packages/ microtype/ latex-report.
    latex-format. /latexmkrc. input-repair. @noble primitives/pdftex/ pdf/annotations. pdf/outline. /virtual. /european.
    fonts/expansion.`,
  checkpoints: "job/checkpoint/ /revision. /thinning. /drill. /readings.",
  alignments: "alignment. alignment-preamble.",
  hyphenation: "hyphenation/hyphenate. /respell. /divide. /matcher.",
  context: "formats/context/ primitives/lltex/ pdf/makeup. output/drawing.",
  later: "language/later/ primitives/luametatex/ local-boxes. local-control.",
  flags: "cli/flags. tex-flags.",
  library:
    "src/api/ job/plugins/ tools/golden/ cli/golden/ cli/pipelines/ cli/survey. synctex. cli/watch. host/memory.",
};

/** The compiler has put their values in place, so only other bundles ask for these objects. */
const ENUM = /^var \w+ = \/\* @__PURE__ \*\/ \(\(\w+\) =>/;

/** What nearly every job touches in those files. test/cli/bundle.test.ts runs a plain one without any part. */
const ALWAYS_USED = `Annotations BLACK DisplayList Driver FigureEmbedder Folder FontLibrary Imager LATER_KINDS LOCK_FILE
  LOG_SWITCHES Links MANIFEST_FILE MOST_LEGS NO_COLOURS NO_PATCH NamedObjects Pictures READER_GONE
  Saver SpecifiedReader Steps VENDOR_FOLDER cachedRepository compareSizes entriesOf foldersOf fontStep
  forgetUsage glossarySteps integerKey isMarginKern isNativeFont isNativeWord isOpenTypeName
  isSystemFont isTraced isVendored listenToDownloads loadData lockOf planSteps projectTrees readLock
  reordered reportUsage tablesOf thinned vendoredTreeOf weightOf workingTime`;

/** Stands in for a part. Until that is loaded, nothing is an instance of its classes. */
const RUNTIME = `
function $None() {}
let $isBusy = true;
function $part(name, classes, imports) {
  const load = (_, key) => {
    if ($isBusy) throw new Error(key + " is used while a bundle starts, and must be named in ALWAYS_USED");
    $isBusy = true;
    let exported;
    try {
      exported = require("lltex:part-" + name)(imports());
    } finally {
      $isBusy = false;
    }
    Object.assign(Object.setPrototypeOf(part, Object.prototype), exported);
    for (const each of classes) part["$" + each] = part[each];
    return part[key];
  };
  const part = {};
  for (const each of classes) part["$" + each] = $None;
  return Object.setPrototypeOf(part, new Proxy({}, { get: load }));
}`;

/** `code` must still have esbuild's comments, which name the files. Gives the code of "main" and of each part. */
export async function cutIntoParts(code) {
  const statements = placed(statementsOf(code));
  const texts = {};
  for (const part of Object.keys(PARTS)) {
    const [own, others] = [true, false].map((isOwn) => statements.filter((it) => (it.part === part) === isOwn));
    const define = Object.fromEntries(others.flatMap((it) => it.names.map((name) => [name, `$${it.part}.${name}`])));
    texts[part] = (await transform(own.map(({ text }) => text).join("\n"), { define })).code;
  }
  const all = Object.values(texts).join("\n");
  const found = (text, pattern) => [
    ...new Set(Array.from(text.matchAll(new RegExp(pattern, "g")), (match) => match[1])),
  ];
  const direct = (text) => text.replaceAll("$core.", "").replace(/(?<=instanceof \$\w+\.)/g, "$$");

  const bodies = new Map();
  const parts = Object.keys(PARTS).slice(1);
  const standIns = parts.map((part) => {
    const imports = [...found(texts[part], String.raw`\$core\.([\w$]+)`), ...parts.map((name) => `$${name}`)];
    const exports = found(all, String.raw`\$${part}\.([\w$]+)`);
    const classes = found(all, String.raw`instanceof \$${part}\.([\w$]+)`);
    bodies.set(
      `part-${part}`,
      `module.exports = ({ ${imports} }) => {\n${direct(texts[part])}\nreturn { ${exports} }; };`,
    );
    return `const $${part} = $part("${part}", ${JSON.stringify(classes)}, () => ({ ${imports} }));`;
  });
  // A checkpoint may name a class or a constant of a part that this process has not needed yet.
  const declaring = parts.filter((part) => /\bkept(As\w+|ByName)\b/.test(texts[part]));
  const ending = `declarers.load = (name) => {
    const all = [${declaring.map((part) => `[$${part}, "${found(texts[part], String.raw`(?:class |(?=\w+ = class\b))\b(\w+)`)}"]`)}];
    const fitting = all.filter(([, classes]) => classes.split(",").includes(name));
    for (const [part] of fitting.length > 0 ? fitting : all) part.loaded;
  };
  module.exports.loadParts = () => [${parts.map((part) => `$${part}.loaded`)}];
  $isBusy = false;`;
  return bodies.set("main", [RUNTIME, ...standIns, direct(texts.core), ending].join("\n"));
}

/** Gives each statement its part. No bundle needs another while it starts, except that all need the core. */
function placed(given) {
  const statements = given.map((statement) => ({ ...statement, part: wantedPart(statement) }));
  const homes = new Map(statements.flatMap((statement) => statement.names.map((name) => [name, statement])));
  // Parts get copies of each other's variables, so a file in which one changes stays in one piece.
  const changing = new Set(statements.filter(({ node }) => assignsAny(node, homes)).map(({ path }) => path));
  const pending = [...statements];
  for (const { node, path, part } of pending) {
    const siblings = part === "core" && changing.has(path) ? statements.filter((other) => other.path === path) : [];
    for (const home of [...namesUsedAtOnce(node, homes).map((name) => homes.get(name)), ...siblings]) {
      if (home === undefined || home.part === "core" || home.part === part) continue;
      home.part = "core";
      pending.push(home);
    }
  }
  return statements;
}

function wantedPart({ path, names, text }) {
  // esbuild numbers the names that several files have.
  const isShared = (name) => name.startsWith("import_") || ALWAYS_USED.split(/\s+/).includes(name.replace(/\d+$/, ""));
  if (names.some(isShared)) return "core";
  const fits = (part) => PARTS[part].split(/\s+/).some((piece) => path.includes(piece));
  return Object.keys(PARTS).find(fits) ?? (ENUM.test(text) ? "library" : "core");
}
