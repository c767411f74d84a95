import { expect, test } from "vitest";
import { run, tex } from "../support.ts";

function profile(source) {
  const made = [];
  run(source, { onProfile: (each) => made.push(each) });
  const [result] = made;
  return { ...result, of: (name) => result.macros.find((macro) => macro.name === name) };
}

test("counts calls and knows where macros are defined", () => {
  const { of } = profile(tex`\newcount\n
\def\inner#1{\advance\n#1 }
\def\outer{\inner1\inner2\ifnum\n<300 \expandafter\outer\fi}\outer \smallskip`);
  expect(of("\\inner")).toMatchObject({ calls: 200, defined: { file: "test.tex", line: 2 } });
  expect(of("\\outer")).toMatchObject({ calls: 100, defined: { line: 3 } });
  expect(of("\\smallskip")).toMatchObject({ calls: 1, defined: undefined });
  expect(of("\\outer").total).toBeCloseTo(of("\\outer").self + of("\\inner").total, 6);
});

test("no time is counted twice, also after a call has failed", () => {
  const { time, macros } = profile(
    tex`\def\p.{}\def\q#1{\ifnum#1<50 \expandafter\q\expandafter{\the\numexpr#1+1}x\fi}\p,\edef\x{\q0}`,
  );
  expect(macros.reduce((sum, { self }) => sum + self, 0)).toBeLessThanOrEqual(time + 1e-6);
  for (const { self, total } of macros) expect([self <= total + 1e-6, total <= time + 1e-6]).toEqual([true, true]);
});
