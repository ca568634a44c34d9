import { expect, test } from "vitest";
import * as sparsefit from "../../src/index.ts";
import { expectClose } from "../support/expect.js";
import { sampler } from "../support/samples.js";
import { smallProblems } from "../support/small-problems.js";

const { precision } = sparsefit;
const x = sampler(1).banded(50, 10);

test("a path keeps the order given, warm or cold", async () => {
  const lambdas = [0.05, 0.4, 0.1];
  const [warm, cold] = await Promise.all([true, false].map((warmStart) => precision.path({ x, lambdas, warmStart })));
  expect(cold.fits).toEqual(lambdas.map((lambda) => precision.fit({ x, lambda })));
  expectClose(...[warm, cold].map(({ fits }) => fits.map((fit) => fit.objective)), 1e-5);
});

test("count, minRatio and lambdaMax space the grid", async () => {
  const { fits } = await precision.path({ x, count: 3, minRatio: 0.25, lambdaMax: 2 });
  expect(fits.map((fit) => fit.lambda)).toEqual([2, 1, 0.5]);
});

test("warmIterations caps every fit after the first", async () => {
  const { fits, warnings } = await precision.path({ x, lambdas: [0.3, 0.1, 0.03], warmIterations: 1 });
  expect(fits.map((fit) => fit.status)).toEqual(["converged", "stopped", "stopped"]);
  expect(fits.slice(1).map((fit) => fit.iterations)).toEqual([1, 1]);
  expect(warnings).toEqual([]);
});

test("a failed fit is a warning, and the others are kept", async () => {
  const { fits, warnings } = await precision.path({ x: x.slice(0, 4), lambdas: [0, 0.2, 0] });
  expect(fits.map((fit) => fit.status)).toEqual(["unbounded", "converged", "unbounded"]);
  expect(warnings).toEqual([
    '2 of 3 fits did not converge ("unbounded"), the first at lambda = 0, alpha = 1. Raise the penalty.',
  ]);
});

test("the 1se rule refits the strongest penalty within a standard error", async () => {
  const { fit, grid, best, oneSE } = await precision.tune({ x, alpha: 1, rule: "1se" });
  expect(oneSE).toBe(grid.findIndex((row) => row.score <= grid[best].score + grid[best].se));
  expect(oneSE).toBeLessThan(best);
  expect(fit.lambda).toBe(grid[oneSE].lambda);
});

test("tune warns of an edge, and of folds that did not converge", async () => {
  const warningsOf = async (options) => (await precision.tune({ x, alpha: 1, ...options })).warnings.join();
  expect(await warningsOf({})).toBe("");
  expect(await warningsOf({ lambdas: [0.6, 0.4] })).toContain("smallest lambda");
  expect(await warningsOf({ lambdas: [0.002, 0.001] })).toContain("largest lambda");
  expect(await warningsOf({ maxIterations: 1 })).toContain("on the folds did not converge");
});

test.each(smallProblems)("$model names an option of path or tune that has no effect", async ({ model, search }) => {
  for (const verb of ["path", "tune"]) {
    const { warnings } = await sparsefit[model][verb]({ ...search, count: 2, warmStart: false, warmIterations: 5 });
    expect(warnings).toContain("The option warmIterations has no effect without warm starts. Leave it out.");
  }
});
