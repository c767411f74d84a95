// Compares the built-in Biber with the real one.
//
//   node scripts/compare/biber.js [--diff] [--time] FILE.bcf…
//
// The reference is FILE.bbl, which `biber` is run to make if it is not there. The .bib files are looked for beside the
// control file, then with kpsewhich. --diff shows the lines that differ, --time the CPU time of each run.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { diffArrays } from "diff";
import { buildSync } from "esbuild";

async function loadBiber() {
  const folder = mkdtempSync(join(tmpdir(), "compare-biber-"));
  const outfile = join(folder, "biber.cjs");
  const entry = join(import.meta.dirname, "../../src/build/biber/biber.ts");
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: "node" });
  const { runBiber } = await import(pathToFileURL(outfile));
  rmSync(folder, { recursive: true });
  return runBiber;
}

function filesIn(folder) {
  return {
    read(name) {
      let path = resolve(folder, name);
      if (!existsSync(path)) path = spawnSync("kpsewhich", [name], { encoding: "utf8" }).stdout?.trim();
      return path ? { displayName: name, bytes: readFileSync(path) } : undefined;
    },
  };
}

/** Cuts a .bbl into entries and the lines between them, without its opening comment. */
function blocksOf(bytes) {
  const text = Buffer.from(bytes).toString("utf8");
  const body = text.slice(text.search(/^\\(preamble|refsection|endinput)/m));
  return [text.split("\n")[1], ...(body.match(/^ {4}\\entry\{[\s\S]*?\\endentry$|^.+$/gm) ?? [])];
}

/** The differences that docs/biblatex.md lists as meant. */
function excuse(block) {
  return block
    .replace(/ı(?=[\u0300-\u0315])/g, "i")
    .normalize()
    .replace(/(\\field\{sortinit\}\{[^\w}][^}]*\}\s*\\field\{sortinithash\})\{\w+\}/, "$1");
}

/** Entries are paired by section, list and key, so that one out of place counts as that and no more. */
function compare(theirs, ours) {
  const keyed = (blocks) => {
    let [section, list] = ["", ""];
    return new Map(
      blocks.map((block) => {
        if (block.startsWith("\\refsection")) section = block;
        if (block.startsWith("  \\datalist")) list = block;
        return [`${section}${list}\n${/^ {4}\\entry\{[^}]*\}|.*/.exec(block)[0]}`, block];
      }),
    );
  };
  const [wanted, got] = [keyed(theirs), keyed(ours)];
  const changes = (a, b) =>
    diffArrays(a, b).flatMap(({ added, removed, value }) =>
      added || removed ? value.map((line) => `  ${added ? "+" : "-"} ${line.split("\n").at(-1).trim()}`) : [],
    );
  const order = changes([...wanted.keys()], [...got.keys()]);
  const entries = [...wanted].filter(([, block]) => block.startsWith("    \\entry"));
  const differing = entries.filter(([key, block]) => got.has(key) && excuse(got.get(key)) !== excuse(block));
  const details = differing.flatMap(([key, block]) => [
    ` ${key.split("\n")[1].trim()}`,
    ...changes(excuse(block).split("\n"), excuse(got.get(key)).split("\n")),
  ]);
  return { entries: entries.length, differing: differing.length, order, details };
}

const { values: flags, positionals } = parseArgs({
  options: { diff: { type: "boolean" }, time: { type: "boolean" } },
  allowPositionals: true,
});
const runBiber = await loadBiber();
const totals = { files: 0, same: 0, entries: 0, differing: 0 };
for (const bcf of positionals) {
  const bbl = bcf.replace(/\.bcf$/, ".bbl");
  if (!existsSync(bbl)) spawnSync("biber", ["--quiet", basename(bcf)], { cwd: dirname(bcf) });
  if (!existsSync(bbl) || readFileSync(bbl).length === 0) {
    console.log(`${bcf}: Biber fails`);
    continue;
  }
  totals.files++;
  const before = process.cpuUsage();
  const { outputs, diagnostics } = runBiber(basename(bcf), filesIn(dirname(bcf)));
  if (flags.time) console.log(`${bcf}: ${Math.round(process.cpuUsage(before).user / 1000)} ms`);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  for (const { message, span } of errors) console.log(`${bcf}: ${span ? `${span.file}:${span.line}: ` : ""}${message}`);
  if (outputs.size === 0) continue;
  const { entries, differing, order, details } = compare(
    blocksOf(readFileSync(bbl)),
    blocksOf(outputs.get(basename(bbl))),
  );
  totals.entries += entries;
  totals.differing += differing;
  if (differing + order.length === 0) totals.same++;
  else {
    console.log(`${bcf}: ${differing} of ${entries} entries differ; ${order.length} lines are missing, added or moved`);
    if (flags.diff) console.log([...order, ...details].join("\n"));
  }
}
console.log(
  `${totals.same} of ${totals.files} files are the same; ${totals.differing} of ${totals.entries} entries differ`,
);
process.exitCode = totals.same === totals.files ? 0 : 1;
