// `npm run fuzz`: feeds lltex seeded bad input, and lists the cases that throw, hang or end in silence.
import { createRequire } from "node:module";
import { Command, Option } from "commander";
import { Cases, HANG, KINDS, tryCase } from "./fuzz/cases.js";

/** Examples take twenty times as long as the rest. */
const SHARES = { example: 1, tfm: 7, type1: 7, soup: 35 };
const MIX = KINDS.flatMap((name) => Array(SHARES[name]).fill(name));
const PROGRESS_EVERY = 5000;

const { runs, seed, kind, show } = new Command("npm run fuzz --")
  .option("--runs <n>", "how many cases", Number, 1000)
  .option("--seed <n>", "the first case", Number, 1)
  .addOption(new Option("--kind <kind>", "only cases of this kind").choices(KINDS))
  .option("--show", "print each case's source")
  .parse()
  .opts();

const { library, FAMILIES } = createRequire(import.meta.url)("../dist/load.cjs").load("main");
const cases = new Cases(Object.values(FAMILIES).flat());
const typesetter = new library.Typesetter();
const seen = new Set();
let [failures, pdfs] = [0, 0];
for (let number = seed; number < seed + runs; number++) {
  const chosen = kind ?? MIX[number % MIX.length];
  const [source, options] = cases.make(chosen, number);
  if (show) console.log(source);
  const { fault, madePdf } = await tryCase(typesetter, [source, options]);
  if (madePdf) pdfs++;
  if (number % PROGRESS_EVERY === 0) console.error(`at case ${number}`);
  if (fault === undefined) continue;
  failures++;
  if (fault === HANG || !seen.has(fault)) console.log(`--kind ${chosen} --seed ${number} --runs 1: ${fault}\n`);
  seen.add(fault);
}
console.log(`${runs} cases: ${pdfs} made a PDF, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
