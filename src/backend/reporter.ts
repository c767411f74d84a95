import type { Problem } from "../diagnostics/diagnostic.ts";

/** Takes the problems after which a page can still be finished. */
export type Reporter = (severity: "error" | "warning", problem: Problem) => void;
