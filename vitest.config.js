import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";

const checked = fileURLToPath(new URL("src/generated/checked/", import.meta.url));
const common = { testTimeout: 300_000, hookTimeout: 600_000 };
const LONG = "test/**/*.long.test.js";

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: { ...common, name: "quick", include: ["test/**/*.test.js"], exclude: [...configDefaults.exclude, LONG] },
      },
      { test: { ...common, name: "long", include: [LONG] } },
      {
        // The numerical tests again, on the modules that check every index and guard every array.
        resolve: { alias: [{ find: /^\.\.\/release\/(.*)\.js$/, replacement: `${checked}$1.ts` }] },
        test: {
          ...common,
          name: "checked",
          include: ["test/{kernels,models,properties}/**/*.test.js"],
          exclude: [LONG],
        },
      },
    ],
  },
});
