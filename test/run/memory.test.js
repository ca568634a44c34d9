import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import * as sparsefit from "../../src/index.ts";
import { withArena } from "../../src/wasm/arena.ts";
import { expectRefusal } from "../support/expect.js";
import { sampler } from "../support/samples.js";
import { smallProblems } from "../support/small-problems.js";
import { modules, wasmBytes } from "./instances.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");
const { precision } = sparsefit;
const fitAll = () => smallProblems.map(({ model, input }) => sparsefit[model].fit(input));
const expected = fitAll();

test("10,000 fits do not grow memory", () => {
  const usage = (rounds) => {
    for (let k = 0; k < rounds; k++) fitAll();
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return { wasm: wasmBytes(), js: heapUsed + arrayBuffers };
  };
  // The engine's optimised code is on the heap too, and takes thousands of fits to settle.
  const rounds = 10_000 / smallProblems.length;
  const before = usage(rounds);
  const after = usage(rounds);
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

test("idle instances are reused up to a total size, and the one unused for longest goes first", () => {
  const grown = (module, mebibytes) =>
    withArena(module, (arena) => {
      arena.wasm.newVector(mebibytes * 2 ** 17);
      return arena;
    });
  const [first, second, third] = modules.slice(0, 3).map((module) => grown(module, 35));
  expect(grown(modules[2], 0)).toBe(third);
  expect(grown(modules[1], 0)).toBe(second);
  expect(grown(modules[0], 0)).not.toBe(first);
  expect(grown(modules[0], 130)).not.toBe(grown(modules[0], 0));
  expect(grown(modules[1], 0)).toBe(second);
});
