/** A project that is built again and again in memory, with a few macros that stand in for LaTeX. */
import { MemoryHost } from "../../src/base/host/memory.ts";
import { build } from "../../src/build/build.ts";
import { bundledResources } from "../../src/platform/node/resources.ts";
import { tex } from "../support.ts";

const MACROS = tex`\newwrite\aux \def\maybe#1{\openin9=#1 \ifeof9 \else\closein9 \input#1 \fi}
  \def\citation#1{}\def\bibdata#1{}\def\bibstyle#1{}
  \def\start{\maybe{main.aux}\immediate\openout\aux=main.aux \note{\relax}}
  \def\note#1{\immediate\write\aux{\detokenize{#1}}}
  \def\save#1#2{\immediate\openout8=#1 \immediate\write8{\detokenize{#2}}\immediate\closeout8 }`.replaceAll("\n", "");

const resources = bundledResources();

export class Project {
  notes;
  /** When each file was written, in milliseconds. */
  times = {};

  constructor(files = {}) {
    this.files = files;
  }

  build(source, options = {}) {
    const host = new MemoryHost({ files: this.files, resources });
    host.notes = { read: () => this.notes, write: (text) => (this.notes = text) };
    host.modified = ({ displayName }) => this.times[displayName];
    let passes = 0;
    const bytes = Buffer.concat([Buffer.from(MACROS), Buffer.from(source), Buffer.from(tex` \null\bye`)]);
    const steps = [];
    const onStep = (product) => steps.push(product);
    const onPass = () => passes++;
    const result = build(
      { source: { name: "main.tex", bytes }, jobName: "main", isLatex: true, onPass, onStep, ...options },
      host,
    );
    const written = Object.fromEntries([...host.written].map(([name, bytes]) => [name, Buffer.from(bytes).toString()]));
    this.files = { ...this.files, ...written };
    const codes = result.diagnostics.map(({ code }) => code);
    return { ...result, passes, steps, codes, written, printed: host.printed.trim() };
  }
}
