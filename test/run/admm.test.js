import { expect, test } from "vitest";
import { precision } from "../../src/index.ts";
import { sampler } from "../support/samples.js";

const problem = { x: sampler(1).banded(40, 12), lambda: 0.05 };
const optimum = precision.fit({ ...problem, tolerance: 1e-12 }).objective;
const fit = (admm, options) => precision.fit({ ...problem, admm, ...options });

test.each([
  {},
  { relaxation: 1 },
  { relaxation: 1.8 },
  { rho: 1e3 },
  { rho: 1e-4 },
  { mu: 10, adaptEvery: 1, tauIncrease: 3 },
])("converges with %o", (admm) => {
  const result = fit(admm);
  expect(result).toMatchObject({ method: "admm", status: "converged" });
  expect(result.objective - optimum).toBeLessThanOrEqual(result.gap);
});

test("rho moves by its factors, on its schedule", () => {
  const after = (admm) => fit({ adaptEvery: 2, ...admm }, { maxIterations: 7 }).state.rho;
  expect(after({ rho: 1e-3, tauIncrease: 3, relaxation: 1 })).toBeCloseTo(27e-3, 12);
  expect(after({ rho: 1e6, tauDecrease: 5, adaptUntil: 4 })).toBe(4e4);
  expect(after({ rho: 1e6, adaptUntil: 0 })).toBe(1e6);
  expect(after({ rho: 1e3, mu: 1e30 })).toBe(1e3);
});

test.each(["residuals", "objective"])("the %s rule stops early, and still reports a true gap", (stop) => {
  const [loose, tight] = [1e-2, 1e-12].map((relativeTolerance) =>
    fit({ stop, relativeTolerance, absoluteTolerance: 0 }),
  );
  expect([loose.status, tight.status]).toEqual(["stopped", "converged"]);
  expect(loose.iterations).toBeLessThan(tight.iterations);
  expect(loose.objective - optimum).toBeLessThanOrEqual(loose.gap);
});

test("start resumes a run exactly", () => {
  const run = (maxIterations, start) => fit({}, { maxIterations, start, tolerance: 0 });
  expect(run(10, structuredClone(run(10))).state).toEqual(run(20).state);
});
