// What dist/main.cjs exports: to bin/lltex.js, to workers, to the library's entry and to the build.
export { Problem } from "../diagnostics/diagnostic.ts";
export { buildFormat } from "../engine/formats.ts";
export { MemoryHost } from "../host/memory.ts";
export { bundledResources } from "../host/node/resources.ts";
export * as library from "../index.ts";
export { FAMILIES } from "../primitives/index.ts";
export { main } from "./main.ts";
export { serve } from "./services.ts";
export { start } from "./start.ts";
