/** The lines of a log that both engines must agree on: box displays, traces, and lines written with `==` in front. */
export function comparableLines(log) {
  const lines = log.split("\n").map((line) => line.trimEnd());
  // A feasible break is preceded by the text that leads up to it.
  const leadsToBreak = (index) => /^@\S* via /.test(lines[index + 1] ?? "");
  return lines.filter(
    (line, index) => /^(\.+[\\|]|[|@%]|\\[hv]box\(|==)/.test(line) || (line !== "" && leadsToBreak(index)),
  );
}
