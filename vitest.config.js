import { defineConfig } from "vitest/config";

export default defineConfig({
  // The engine has no module-level state, so test files can share loaded modules.
  test: { include: ["test/**/*.test.ts"], isolate: false, testTimeout: 120_000, hookTimeout: 120_000 },
});
