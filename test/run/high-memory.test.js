// Addresses above 2 GiB are negative as i32. Here every arena starts that high, on pages that are never touched.

import { expect, test, vi } from "vitest";
import * as built from "../../dist/index.js";
import { kernelsWasm } from "../../src/generated/modules/kernels.ts";
import * as sparsefit from "../../src/index.ts";
import { withArena } from "../../src/wasm/arena.ts";
import { WasmModule } from "../../src/wasm/module.ts";
import { smallProblems } from "../support/small-problems.js";

const { instantiate } = WasmModule.prototype;
vi.spyOn(WasmModule.prototype, "instantiate").mockImplementation(function () {
  const wasm = instantiate.call(this);
  wasm.newVector(2 ** 28);
  return wasm;
});

test("an arena starts above 2 GiB", () => {
  expect(withArena(kernelsWasm, ({ wasm }) => wasm.newVector(1))).toBeLessThan(0);
});

test.each(smallProblems)("$model gives the same bits there", async ({ model, input, search }) => {
  const run = async (library) => [
    library[model].fit(input),
    library[model].fit({ ...input, method: "admm" }),
    await library[model].tune({ ...search, count: 3, workers: 0 }),
  ];
  expect(await run(sparsefit)).toEqual(await run(built));
});
