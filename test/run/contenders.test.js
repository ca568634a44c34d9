import { expect, test } from "vitest";
import { makeGrid } from "../../src/core/grid.ts";
import { checkOptions } from "../../src/core/schema.ts";
import { precisionWasm } from "../../src/generated/modules/precision.ts";
import { chooseSetting } from "../../src/run/inline.ts";
import { Job } from "../../src/run/job.ts";
import { chainOptions, solverOptions } from "../../src/run/options.ts";
import { defaultControl } from "../../src/run/solve.ts";
import { finish } from "../../src/run/steps.ts";
import { runTune } from "../../src/run/tune.ts";
import { range } from "../support/plain.js";

const LOOSE = 1e-2;
const grid = makeGrid([range(12).map((k) => ({ lambda: 12 - k }))], "lambda");
const splits = [-0.1, 0, 0.1].map((shift) => () => ({ problem: shift, holdout: null }));

/** A model whose score is `exact(lambda)`, plus `error(lambda)` when it is solved loosely. */
function modelOf(exact, error = () => 0, status = "converged") {
  const tight = new Set();
  const open = (_, shift) =>
    function* ({ lambda }, { tolerance }) {
      yield 0;
      if (tolerance < LOOSE) tight.add(lambda);
      return { status, objective: 0, lambda, score: shift + exact(lambda) + (tolerance < LOOSE ? 0 : error(lambda)) };
    };
  return { name: "mock", module: precisionWasm, open, scorer: () => (fit) => ({ score: fit.score }), tight };
}

function tune(model, given = {}) {
  const options = { ...checkOptions({ ...solverOptions, ...chainOptions }, { ...given, workers: 0 }), rule: "min" };
  const search = { problem: 0, grid, criterion: "mock", splits, looseTolerance: LOOSE };
  return runTune(model, search, options, new Job(options, ""));
}

test("only the contenders are solved to the tolerance, and progress ends whole", async () => {
  const model = modelOf(
    (lambda) => (lambda - 5) ** 2,
    () => 0.25,
  );
  const events = [];
  const { grid: rows, fit } = await tune(model, { onProgress: (event) => events.push(event) });
  expect([...model.tight]).toEqual([6, 5, 4]);
  expect(fit).toMatchObject({ lambda: 5, score: 0 });
  for (const { lambda, score } of rows) {
    expect(score).toBeCloseTo((lambda - 5) ** 2 + (model.tight.has(lambda) ? 0 : 0.25), 12);
  }
  expect(new Set(events.map(({ total }) => total)).size).toBe(1);
  expect(events.at(-1).done).toBe(events.at(-1).total);
});

test("the winner is found where loose scores mislead", async () => {
  const model = modelOf(
    (lambda) => Math.min((lambda - 10) ** 2, (lambda - 2) ** 2 - 0.5),
    (lambda) => (lambda < 6 ? 1 : -1),
  );
  expect((await tune(model)).fit.lambda).toBe(2);
});

test.each([{ tolerance: 1e-7 }, { warmIterations: 5 }, { admm: { stop: "residuals" } }])(
  "%o has every setting solved alike",
  async (options) => {
    const model = modelOf((lambda) => (lambda - 5) ** 2);
    await tune(model, options);
    expect(model.tight.size).toBe(12);
  },
);

test.each([
  ["no minimum", modelOf(Math.sqrt, undefined, "unbounded")],
  ["overflow", modelOf(() => Number.NaN)],
])("nothing is chosen among infinite scores: %s", async (cause, model) => {
  await expect(tune(model)).rejects.toThrow(cause);
  expect(() => finish(chooseSetting(model, { grid, splits, rule: "min", control: defaultControl() }))).toThrow(cause);
});
