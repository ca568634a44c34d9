import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const checked = fileURLToPath(new URL("src/generated/checked/", import.meta.url));
const common = { testTimeout: 300_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      { test: { ...common, name: "release", include: ["test/**/*.test.js"] } },
      {
        // The numerical tests again, on the module that checks every index and guards every array.
        resolve: { alias: [{ find: /^\.\.\/release\/(.*)\.js$/, replacement: `${checked}$1.ts` }] },
        test: { ...common, name: "checked", include: ["test/{kernels,models,properties}/**/*.test.js"] },
      },
    ],
  },
});
