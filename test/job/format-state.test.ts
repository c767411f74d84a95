// A format is a checkpoint without what concerns only one job, in a form that outlives lltex's classes.
import { expect, test } from "vitest";
import { MemoryHost } from "../../src/base/host/memory.ts";
import { surroundingsOf } from "../../src/job/boot.ts";
import { Imager } from "../../src/job/checkpoint/image.ts";
import { same } from "../../src/job/checkpoint/saved.ts";
import { startJob } from "../../src/job/job.ts";
import { PRIMITIVES } from "../../src/job/primitives.ts";
import { bundledResources } from "../../src/platform/node/resources.ts";
import { run, tex } from "../support.ts";

/** The parts and fields that `\dump` does not store. */
const OF_ONE_JOB = {
  "the input and the open lists":
    ".ending expander.current input. report. nest. output. #OpenAlignments. state.groups.",
  "files, the terminal and the clock": "streams. transcript. #DataText. #Timer. #Random.",
  "results of the latest command":
    ".lastName expressions.lastColon #LastMatch. state.later.last state.later.keptArguments",
  "the PDF": "shipper.",
  "figures that have been drawn, and insertions that wait": "#Figures. #InsertClasses.stor",
  "what is made again from the rest": "state.attributeSettings state.catcodes state.later.isWatchful",
};

function fieldsOf(job) {
  const [parts] = new Imager(job).take();
  const fields = (path, [shape, ...values]) =>
    shape
      .replace(/.*:/, "")
      .split(",")
      .map((field, at) => [`${path}.${field}`, values[at]]);
  return new Map(parts.flatMap((path, at) => (at % 2 === 0 ? fields(path, parts[at + 1]) : [])));
}

test("a format keeps all that any primitive's example leaves behind, or that is named here", () => {
  const excused = Object.values(OF_ONE_JOB).join(" ").split(" ");
  const host = new MemoryHost({ resources: bundledResources() });
  const lost = [];
  for (const { name, doc, origin } of PRIMITIVES.values()) {
    const example = doc.split(" :: ")[2];
    if (!example || origin === "xetex" || name === "end") continue;
    let before = new Map();
    const onEnd = (job) => (before = fieldsOf(job));
    const { snapshot } = run(tex`\output{\setbox0\box255 \deadcycles0}${example}\par\dump`, { history: null, onEnd });
    const options = {
      source: { name: "a.tex", bytes: new Uint8Array() },
      jobName: "a",
      sourceDate: 0,
      format: snapshot,
    };
    const after = fieldsOf(
      startJob(
        options,
        surroundingsOf(options, host, () => {}),
        snapshot,
      ),
    );
    // A part that was only looked at is made again when it is next wanted.
    const isKept = (field, value) => same(value, after.get(field)) || (!after.has(field) && value?.length === 1);
    for (const [field, value] of before)
      if (!isKept(field, value) && !excused.some((start) => field.startsWith(start)))
        lost.push(`${field} of \\${name}`);
  }
  expect(lost).toEqual([]);
}, 60_000);
