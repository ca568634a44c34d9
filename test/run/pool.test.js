import { getEventListeners } from "node:events";
import { availableParallelism } from "node:os";
import { describe, expect, test } from "vitest";
import { precision } from "../../src/index.ts";
import { sampler } from "../support/samples.js";

const options = { x: sampler(1).banded(80, 30), alphas: [0.5, 1] };
const expected = await precision.tune({ ...options, workers: 0 });

describe.each([0, 1, 3, "auto"])("workers: %s", (workers) => {
  test("gives the same bits, and counts its progress to the end", async () => {
    const events = [];
    expect(await precision.tune({ ...options, workers, onProgress: (event) => events.push(event) })).toEqual(expected);
    // Each of 100 fits on the folds is made loosely, and again or else skipped. The last is the refit.
    const counted = Array.from({ length: events.length - 2 }, (_, done) => done);
    expect(events).toEqual([...counted, 200, 201].map((done) => ({ done, total: 201 })));
    expect(counted.length).toBeGreaterThan(101);
  });

  test("stops at an abort", async () => {
    const controller = new AbortController();
    let last;
    const onProgress = ({ done }) => {
      last = done;
      if (done === 3) controller.abort();
    };
    const call = precision.tune({ ...options, workers, onProgress, signal: controller.signal });
    await expect(call).rejects.toMatchObject({ name: "AbortError" });
    expect(await precision.tune({ ...options, workers })).toEqual(expected);
    expect(last).toBe(3);
  });

  test("lets a timer abort one long fit", async () => {
    const endless = { ...options, admm: { rho: 1e9, adaptUntil: 0 }, maxIterations: 1e9, workers };
    await expect(precision.path({ ...endless, signal: AbortSignal.timeout(150) })).rejects.toMatchObject({
      name: "TimeoutError",
    });
  });

  test("rejects with what a callback throws", async () => {
    const onProgress = ({ done }) => {
      if (done === 2) throw new RangeError("mine");
    };
    await expect(precision.tune({ ...options, workers, onProgress })).rejects.toThrow(RangeError);
  });
});

test("a signal that is already aborted rejects before any progress", async () => {
  const call = precision.path({ ...options, signal: AbortSignal.abort("no"), onProgress: () => expect.unreachable() });
  await expect(call).rejects.toBe("no");
});

test("a worker that dies rejects the call, and the next call works", async () => {
  const workerUrl = new URL("dying-worker.cjs", import.meta.url);
  await expect(precision.tune({ ...options, workers: 2, workerUrl })).rejects.toThrow(
    "A worker died: it exited with code 9",
  );
  expect(await precision.tune({ ...options, workers: 2 })).toEqual(expected);
});

test("workers that cannot start leave the work to the calling thread, with a warning", async () => {
  const tuned = await precision.tune({ ...options, workers: 2, workerUrl: new URL("absent.js", import.meta.url) });
  expect(tuned.grid).toEqual(expected.grid);
  expect(tuned.warnings).toEqual([expect.stringContaining("Workers could not start")]);
});

test("sparsefit/worker serves as a file", async () => {
  const workerUrl = new URL("../../dist/worker.js", import.meta.url);
  expect(await precision.tune({ ...options, workers: 1, workerUrl })).toEqual(expected);
});

describe("calls in flight share their workers", () => {
  /** Runs thirty tunings at once on one signal. */
  async function crowd(workers) {
    const short = { ...options, count: 2 };
    const alone = await precision.tune({ ...short, workers: 0 });
    const seen = { live: 0, most: 0, warnings: [] };
    const onWorker = (worker) => {
      seen.most = Math.max(seen.most, ++seen.live);
      worker.once("exit", () => seen.live--);
    };
    const onWarning = (warning) => seen.warnings.push(warning.name);
    process.on("worker", onWorker).on("warning", onWarning);
    const { signal } = new AbortController();
    const results = await Promise.all(Array.from({ length: 30 }, () => precision.tune({ ...short, workers, signal })));
    process.off("worker", onWorker).off("warning", onWarning);
    for (const result of results) expect(result).toEqual(alone);
    expect([seen.warnings, getEventListeners(signal, "abort")]).toEqual([[], []]);
    return seen.most;
  }

  test("up to the number given", async () => expect(await crowd(2)).toBe(2));
  test("or the spare cores", async () => expect(await crowd("auto")).toBeLessThan(availableParallelism()));

  test("and a short call does not wait for a long one", async () => {
    const controller = new AbortController();
    const endless = { ...options, admm: { rho: 1e9, adaptUntil: 0 }, maxIterations: 1e9 };
    const long = precision.path({ ...endless, workers: 1, signal: controller.signal });
    expect(await precision.tune({ ...options, workers: 1 })).toEqual(expected);
    controller.abort();
    await expect(long).rejects.toMatchObject({ name: "AbortError" });
  });
});
