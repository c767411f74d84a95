// Writes the workloads, ready to run, into a folder. What it writes depends on the scale alone.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const VOCABULARY = 30000;
const CHAPTERS = 27;
const PARTS = 205;
const ROUNDS = 26;
const PICTURES = 20;

let state = 0;
/** A xorshift generator with values in [0, 1). */
function random() {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) / 2 ** 32;
}
const between = (low, high) => low + Math.floor(random() * (high - low + 1));
const chance = (p) => random() < p;
const pick = (items) => items[between(0, items.length - 1)];
const times = (n, make) => Array.from({ length: n }, make);
const list = (text) => text.trim().split(/\s+/);
const capital = (text) => text[0].toUpperCase() + text.slice(1);

const common = list(`the of and to a in that is was it for as with be on by not this are or
  from at which but have an they were their one all we can there been has more when will would
  who so no if out into than them only other some could these two may first then any such over
  most after also many before must through where much should well because each those people how
  little between under never while might great since against without again around however small
  found thought part general number course until always something water public often different
  office effect sufficient following example important difficult question information`);
const prefixes = list("ab ad be com con de dis en ex for in inter mis over per pre pro re sub trans un");
const onsets = list("b bl br c ch cl cr d dr f fl fr g gr h j l m n p pl pr qu r s sh sp st t th tr v w");
const vowels = list("a a a e e e e i i i o o o u ai ea ee ou");
const codas = list("b ck ct d ff g l ll m mp n nd ng nt p r rd rm rt s ss st t v x");
const suffixes = list("able al ance ate ation ed ed ent er es ful ic ify ing ing ish ity ive ize ly ment ness ous s");

/** Common words first, then invented ones that tend to grow longer with rank. */
function makeVocabulary() {
  const words = new Set(common);
  while (words.size < VOCABULARY) {
    const rarity = Math.min(1, 0.25 + words.size / 6000);
    let text = chance(0.35 * rarity) ? pick(prefixes) : "";
    if (chance(0.35 * rarity)) text += pick(onsets) + pick([..."aeiou"]);
    text += pick(onsets) + pick(vowels) + pick(codas);
    if (chance(0.75 * rarity)) text += pick(suffixes);
    words.add(text);
  }
  return [...words];
}

state = 0x2545f491;
const vocabulary = makeVocabulary();
const cumulative = new Float64Array(VOCABULARY);
for (let rank = 0, sum = 0; rank < VOCABULARY; rank++) {
  sum += 1 / (rank + 2);
  cumulative[rank] = sum;
}

/** Draws a word by Zipf's law. */
function word() {
  const target = random() * cumulative[VOCABULARY - 1];
  let low = 0;
  let high = VOCABULARY - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cumulative[middle] < target) low = middle + 1;
    else high = middle;
  }
  return vocabulary[low];
}
const words = (low, high) => times(between(low, high), word).join(" ");
const title = () => capital(words(2, 4));

function wrap(text) {
  return `${text.replace(/(.{1,78})(?: |$)/g, "$1\n")}\n`;
}

function phrase() {
  const roll = random();
  if (roll < 0.03) return `{\\it ${words(1, 3)}\\/}`;
  if (roll < 0.04) return `{\\bf ${words(1, 2)}}`;
  if (roll < 0.06) return `\`\`${words(1, 4)}''`;
  if (roll < 0.08) return `${word()}-${word()}`;
  if (roll < 0.09) return `${word()}~${between(2, 1999)}`;
  return words(2, 6);
}

function sentence() {
  let text = capital(words(2, 5));
  for (let n = between(1, 5); n > 0; n--) {
    text += (chance(0.3) ? pick([", ", ", ", ", ", ", ", "; ", "---"]) : " ") + phrase();
  }
  return text + (chance(0.05) ? "?" : ".");
}

function paragraph() {
  const note = () => (chance(0.025) ? `\\note{${capital(words(8, 35))}.}` : "");
  return wrap(times(between(3, 10), () => sentence() + note()).join(" "));
}

function prose(scale) {
  state = 0x1badcafe;
  const parts = [];
  for (let chapter = 0; chapter < Math.ceil(CHAPTERS * scale); chapter++) {
    parts.push(`\\chapter{${title()}}\n\n`);
    for (let section = 0; section < 10; section++) {
      parts.push(`\\section{${title()}}\n\n`, ...times(between(7, 15), paragraph));
    }
  }
  return parts.join("");
}

const greek = list("alpha beta gamma delta theta lambda mu pi sigma phi omega Gamma Omega");
const letter = () => (chance(0.3) ? `\\${pick(greek)} ` : pick([..."abcfgknpqtxyz"]));
const relation = () => pick(["=", "=", "<", "\\le ", "\\ge ", "\\approx ", "\\equiv ", "\\ne "]);

function atom() {
  const roll = random();
  if (roll < 0.25) return `${letter()}_{${pick([..."ijkn01"])}}`;
  if (roll < 0.45) return `${letter()}^{${between(2, 9)}}`;
  if (roll < 0.52) return `${letter()}_{i+1}^{${letter()}}`;
  if (roll < 0.6) return `\\${pick(["hat", "bar", "tilde", "vec"])} ${letter()}`;
  if (roll < 0.7) return `${between(2, 99)}${letter()}`;
  return letter();
}

function term(depth) {
  if (depth === 0) return atom();
  const inner = () => formula(depth - 1);
  return pick([
    () => `{${inner()}\\over ${inner()}}`,
    () => `\\sqrt{${inner()}}`,
    () => `\\left(${inner()}\\right)^{${between(2, 5)}}`,
    () => `\\sum_{k=1}^{n}${term(depth - 1)}`,
    () => `\\int_0^\\infty ${term(depth - 1)}\\,dx`,
    () => `\\${pick(["sin", "log", "exp"])}(${formula(0)})`,
    () => `{${atom()}\\choose ${atom()}}`,
    () => `\\overline{${inner()}}`,
    atom,
  ])();
}

function formula(depth) {
  const operator = () => pick(["+", "+", "-", "-", "\\cdot ", "\\times "]);
  return term(depth) + (chance(0.7) ? operator() + term(depth) : "");
}

function display() {
  const rows = (n, make) => times(n, () => `${make()}\\cr\n`).join("");
  return pick([
    () => `$$${formula(1)}${relation()}${formula(2)}\\tag$$\n`,
    () => `$$\\eqalign{${rows(between(2, 4), () => `${atom()}&${relation()}${formula(2)}`)}}$$\n`,
    () => `$$A=\\pmatrix{${rows(between(2, 4), () => times(4, () => formula(0)).join("&"))}}\\tag$$\n`,
    () => `$$f(x)=\\cases{${rows(3, () => `${formula(1)}&if $x${relation()}${atom()}$`)}}$$\n`,
  ])();
}

function tablesAndMath(scale) {
  state = 0x0ddba11;
  const inline = () => `${words(3, 8)} $${formula(0)}${relation()}${formula(1)}$`;
  const ruledRow = () => `\\row{${title()}}{${word()}}{${between(1, 99999)}}{${formula(0)}}\n`;
  const openRow = () => `${capital(words(1, 2))}&${between(0, 9999)}&${between(0, 999)}&${word()}&${formula(0)}\\cr\n`;
  const parts = [];
  for (let part = 0; part < Math.ceil(PARTS * scale); part++) {
    parts.push(`\\part{${title()}}\n\n`);
    for (let n = 0; n < 3; n++) {
      parts.push(`${capital(times(between(2, 5), inline).join(",\n"))}:\n`, display(), "\n");
    }
    parts.push(`${capital(words(4, 9))}:\n`);
    parts.push(`\\ruledtable{${title()}}{%\n${times(between(5, 12), ruledRow).join("")}}\n\n`);
    parts.push(`\\opentable\n${times(between(6, 16), openRow).join("")}\\endtable\n\n`);
  }
  return parts.join("");
}

export function generate(folder, scale) {
  cpSync(join(import.meta.dirname, "workloads"), folder, { recursive: true });
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const repeat = (name, rounds) =>
    write(name, `\\def\\rounds{${Math.ceil(rounds * scale)}}\n${readFileSync(join(folder, name), "utf8")}`);
  repeat("expand.tex", ROUNDS);
  repeat("pictures.tex", PICTURES);
  write("prose-body.tex", prose(scale));
  write("short-body.tex", prose(scale / 5));
  write("tables-math-body.tex", tablesAndMath(scale));
  write("ten-pages.tex", `${times(80, paragraph).join("").replaceAll("\\note", "\\footnote*")}\\bye\n`);
}
