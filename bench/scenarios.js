// Ways of using lltex other than one run on one file. Each gives a line of figures.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { ENVIRONMENT, inBatchMode, isInstalled, LLTEX, measure, median, timed } from "./measure.js";

const INVOICES = 1000;
const SAVES = 20;
const GOLDEN_DOCUMENTS = 200;
/** pdfTeX starts afresh for each document, so this many runs stand for any number. */
const PEER_RUNS = 20;

const milliseconds = (seconds) => `${(seconds * 1000).toFixed(1)} ms`;

function besidePdfTeX(seconds, name, folder) {
  if (!isInstalled("pdftex")) return "";
  const peer = median(Array.from({ length: PEER_RUNS }, () => measure(inBatchMode("pdftex"), name, folder).wall));
  return `; pdftex ${milliseconds(peer)}, ${(peer / seconds).toFixed(1)} times as long`;
}

/** One `Typesetter` makes every invoice, from a cold start. pdfTeX gets the same table with the values written in. */
async function library(folder) {
  const start = performance.now();
  const { Typesetter } = await import("../dist/index.js");
  const typesetter = new Typesetter();
  const layout = readFileSync(join(folder, "invoice.tex"), "utf8");
  const rows = String.raw`\dataloop{items}{\entry{\datavalue{#1.name}}{\datavalue{#1.quantity}}{\datavalue{#1.price}}}`;
  const template = String.raw`\edef\customer{\datavalue{customer}}\edef\entries{\unexpanded{${rows}}}${layout}`;
  const itemsOf = (n) => Array.from({ length: 8 }, (_, i) => ({ name: `Article ${n + i}`, quantity: 1 + i, price: n }));
  const memory = [];
  for (let n = 1; n <= INVOICES; n++) {
    const { pdf, diagnostics } = await typesetter.typeset(template, {
      data: { customer: `No. ${n}`, items: itemsOf(n) },
    });
    if (!pdf) throw new Error(`invoice ${n}: ${diagnostics[0]?.message}`);
    if (n % (INVOICES / 4) === 0) memory.push(Math.round(process.memoryUsage.rss() / 2 ** 20));
  }
  const each = (performance.now() - start) / 1000 / INVOICES;
  const entries = itemsOf(1).map(({ name, quantity, price }) => `\\entry{${name}}{${quantity}}{${price}}`);
  writeFileSync(join(folder, "filled.tex"), `\\def\\customer{No. 1}\\def\\entries{${entries.join("")}}${layout}`);
  const peer = besidePdfTeX(each, "filled", folder);
  return `${INVOICES} invoices, ${milliseconds(each)} each${peer}; memory by quarters ${memory.join(", ")} MiB`;
}

/** From saving the source to the closing line of the run that follows. */
async function watch(folder) {
  const [program, ...args] = [...LLTEX, "--watch", "ten-pages.tex"];
  const child = spawn(program, args, { cwd: folder, env: ENVIRONMENT, stdio: ["ignore", "ignore", "pipe"] });
  const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
  const nextRun = async () => {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.includes("no PDF written")) break;
      if (line.value.startsWith("ten-pages.pdf:")) return line.value.match(/\d+ pages/)[0];
    }
    throw new Error("the watched document failed");
  };
  const times = [];
  let pages;
  try {
    pages = await nextRun();
    for (let save = 0; save < SAVES; save++) {
      await setTimeout(200);
      const start = performance.now();
      appendFileSync(join(folder, "ten-pages.tex"), "%\n");
      await nextRun();
      times.push((performance.now() - start) / 1000);
    }
  } finally {
    if (child.kill()) await once(child, "exit");
  }
  const each = median(times);
  return `${pages}, ${milliseconds(each)} from save to PDF${besidePdfTeX(each, "ten-pages", folder)}`;
}

/** One-page documents that all differ, tested from a cold start. */
function golden(folder) {
  const suite = join(folder, "suite");
  const page = readFileSync(join(folder, "hello.tex"), "utf8");
  mkdirSync(suite);
  for (let n = 0; n < GOLDEN_DOCUMENTS; n++) writeFileSync(join(suite, `case-${n}.tex`), `Case ${n}.\n${page}`);
  timed([...LLTEX, "test", "--update"], suite);
  const test = (...flags) => median(Array.from({ length: 3 }, () => timed([...LLTEX, "test", ...flags], suite).wall));
  const [all, one] = [test(), test("--jobs", "1")];
  const peer = besidePdfTeX(all / GOLDEN_DOCUMENTS, "case-0", suite);
  const total = `${all.toFixed(2)} s (${one.toFixed(2)} s on one core)`;
  return `${GOLDEN_DOCUMENTS} documents in ${total}, ${milliseconds(all / GOLDEN_DOCUMENTS)} each${peer}`;
}

export const SCENARIOS = { library, watch, golden };
