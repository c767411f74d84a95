// Installs lltex outside the checkout, from its tarball and from its git repository, and uses each install.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const LARGEST_TARBALL = 15e6;
const DOCUMENTS = {
  plain: "Plain text and $x^2$.\\bye",
  unicode: "Größe, Ελληνικά, русский, 5 €. \\uselanguage{german}Silbentrennung\\bye",
  context: "\\starttext\n\\startsection[title=One] Text. \\stopsection\n\\stoptext\n",
};
const LIBRARY_USE = `import { typeset, type TypesetResult } from "lltex";
const result: TypesetResult = await typeset("Hello.", { signal: new AbortController().signal });
if (!result.pdf || result.pages !== 1) throw new Error("the library made no page");
`;

const root = join(import.meta.dirname, "..");
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", 2] });

function checkInstall(folder, ...installArguments) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...installArguments);
  const lltex = (...args) => run(folder, join(folder, "node_modules/.bin/lltex"), ...args);
  for (const [name, text] of Object.entries(DOCUMENTS)) {
    writeFileSync(join(folder, `${name}.tex`), text);
    lltex("--strict", name);
    assert.match(readFileSync(join(folder, `${name}.pdf`), "latin1"), /^%PDF-.*%%EOF\n?$/s);
  }
  // A report needs both the PDF reader and the rasteriser.
  assert.throws(() => lltex("diff", "plain.pdf", "unicode.pdf", "--report", "report.html"), { status: 1 });
  assert.match(readFileSync(join(folder, "report.html"), "utf8"), /data:image\/png/);
  writeFileSync(join(folder, "use.ts"), LIBRARY_USE);
  run(folder, join(root, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "use.ts");
  run(folder, process.execPath, "use.js");
}

const scratch = mkdtempSync(join(tmpdir(), "lltex-install-"));
try {
  const tarball = join(scratch, run(root, "npm", "pack", "--silent", "--pack-destination", scratch).trim());
  const { size } = statSync(tarball);
  assert(size <= LARGEST_TARBALL, `the tarball has ${size} bytes`);
  checkInstall(join(scratch, "from-tarball"), "--ignore-scripts", tarball);
  checkInstall(join(scratch, "from-git"), `git+${pathToFileURL(root)}`);
  console.log(`Both installs work. The tarball has ${(size / 1e6).toFixed(1)} MB.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
