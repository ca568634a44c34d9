import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import * as sparsefit from "../../src/index.ts";
import { withArena } from "../../src/wasm/arena.ts";
import { expectRefusal } from "../support/expect.js";
import { fill } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { smallProblems } from "../support/small-problems.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");
const { precision } = sparsefit;
const fitAll = () => smallProblems.map(({ model, input }) => sparsefit[model].fit(input));
const expected = fitAll();
const modules = Object.values(import.meta.glob("../../src/generated/modules/*.ts", { eager: true })).flatMap(
  Object.values,
);
/** The memory of each module's idle instance. */
const wasmBytes = () => modules.map((module) => withArena(module, (arena) => arena.wasm.memory.buffer.byteLength));

test("10,000 fits do not grow memory", () => {
  const usage = (rounds) => {
    for (let k = 0; k < rounds; k++) fitAll();
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return { wasm: wasmBytes(), js: heapUsed + arrayBuffers };
  };
  const before = usage(100);
  const after = usage(10_000 / smallProblems.length);
  expect(after.wasm).toEqual(before.wasm);
  expect(after.js - before.js).toBeLessThan(1e6);
});

test("a long path holds no more than a short one", async () => {
  const bytesAfter = async (count) => {
    for (const { model, search } of smallProblems) await sparsefit[model].path({ ...search, count, workers: 0 });
    return wasmBytes();
  };
  const short = await bytesAfter(10);
  expect(await bytesAfter(500)).toEqual(short);
});

test("the library works after a refusal for size, and after a callback that throws", async () => {
  await expectRefusal(() => precision.fit({ x: sampler(1).matrix(2, 30_000), lambda: 1 }), "GiB");
  await expectRefusal(() => withArena(modules[0], ({ wasm }) => wasm.newMatrix(40_000, 40_000)), "11.9 GiB");
  const onIteration = () => {
    throw new RangeError("mine");
  };
  for (const { model, input } of smallProblems)
    expect(() => sparsefit[model].fit({ ...input, onIteration })).toThrow(RangeError);
  expect(fitAll()).toEqual(expected);
});

test("calls in flight, and calls made from their callbacks, do not disturb each other", async () => {
  const run = ({ model, search }, onIteration) => sparsefit[model].path({ ...search, count: 4, onIteration });
  const alone = [];
  for (const problem of smallProblems) alone.push(await run(problem));
  const meddle = ({ iteration }) => iteration === 1 && expect(fitAll()).toEqual(expected);
  expect(await Promise.all(smallProblems.map((problem) => run(problem, meddle)))).toEqual(alone);
});

test("a fit that needs more than 2 GiB is right, and its memory is let go", () => {
  // 2 × 2 blocks, whose solution is known: the inverse of the block with λ taken off its correlation.
  const p = 8600;
  const data = new Float64Array(p * p);
  for (let i = 0; i < p; i++) [data[i * p + i], data[i * p + (i ^ 1)]] = [1, 0.8];
  const fit = precision.fit({ covariance: { rows: p, cols: p, data }, lambda: 0.2, tolerance: 1e-12 });
  expect(4 * 8 * p * p).toBeGreaterThan(2 ** 31);
  expect(fit.status).toBe("converged");
  expect(fit.objective).toBeCloseTo(p + (p / 2) * Math.log(0.64), 7);
  const corner = (matrix) => fill(2, 3, (i, j) => matrix.data[(p - 1 - i) * p + p - 1 - j]).flat();
  expect(corner(fit.precision)).toEqual([1.5625, -0.9375, 0, -0.9375, 1.5625, 0].map((v) => expect.closeTo(v, 6)));
  expect(corner(fit.covariance)).toEqual([1, 0.6, 0, 0.6, 1, 0].map((v) => expect.closeTo(v, 6)));
  expect(Math.max(...wasmBytes())).toBeLessThan(2 ** 26);
});
