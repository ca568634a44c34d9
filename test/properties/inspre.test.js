import fc from "fast-check";
import { expect } from "vitest";
import { inspre, toMatrix, toRows } from "../../src/index.ts";
import { exactObjective, unitOf } from "../support/exact/inspre.js";
import { expectClose } from "../support/expect.js";
import { fill, range } from "../support/plain.js";
import {
  awkwardMatrix,
  awkwardPenalty,
  expectHonest,
  logUniform,
  property,
  randomSource,
  shuffled,
  testRobustness,
} from "../support/properties.js";
import { noisyEffects, randomNetwork, simulateCells } from "../support/screens.js";
import { inspreOracle } from "../support/stationarity.js";

// Weak feedback and little noise, where there is one local minimum for the solvers to agree on.
const problems = fc.tuple(randomSource, fc.integer({ min: 4, max: 14 })).chain(([random, d]) => {
  const { effects, standardErrors } = noisyEffects(random, randomNetwork(random, d, 1.5));
  return fc.record({
    effects: fc.constant(effects),
    weights: fc.constant(toRows(inspre.weights({ standardErrors }))),
    lambda: logUniform(0.002, 0.15),
    gamma: fc.constantFrom(0, 0, 0.01),
    symmetric: fc.boolean(),
  });
});

const awkward = fc.integer({ min: 1, max: 5 }).chain((d) =>
  fc.record(
    {
      effects: awkwardMatrix(d, d),
      standardErrors: awkwardMatrix(d, d).map((x) => x.map((row) => row.map((v) => v && Math.abs(v)))),
      lambda: awkwardPenalty,
      gamma: awkwardPenalty,
      dag: fc.boolean(),
      symmetric: fc.boolean(),
      filter: fc.boolean(),
    },
    { requiredKeys: ["effects", "lambda"] },
  ),
);

const solvers = fc.constantFrom({}, { constraint: "UV" }, { constraint: "VU" });

function expectSameFit(a, b, factor = 1) {
  expect([a.status, b.status]).toEqual(["converged", "converged"]);
  expect(Math.abs(a.objective - factor * b.objective)).toBeLessThanOrEqual(
    1e-6 * (Math.abs(a.objective) + factor * 1e-2),
  );
}

testRobustness("inspre", { problems, awkward, searchOf: ({ lambda, ...data }) => ({ ...data, count: 3 }) });

property(
  "the objective and the residual are true at any iteration",
  [problems, solvers, fc.integer({ min: 1, max: 12 })],
  (input, solver, maxIterations) => {
    const fit = inspre.fit({ ...input, ...solver, maxIterations });
    const { objective, residual } = inspreOracle(input, fit);
    expectClose([fit.objective, fit.residual], [objective, residual], 1e-9 * (1 + residual));
  },
  60,
);

property("every solver finds the same minimum", [problems, solvers], (input, solver) =>
  expectSameFit(inspre.fit({ ...input, method: "admm", ...solver }), inspre.fit(input)),
);

property("warm and cold starts agree", [problems, solvers, solvers], (input, solver, earlier) => {
  const start = inspre.fit({ ...input, ...earlier, lambda: 2 * input.lambda });
  expectSameFit(inspre.fit({ ...input, ...solver, start }), inspre.fit(input));
});

property("a trace does not change the fit", [problems, solvers, fc.boolean()], (input, solver, dag) => {
  const options = { ...input, ...solver, dag, maxIterations: 200 };
  expect(inspre.fit({ ...options, onIteration: () => {} })).toEqual(inspre.fit(options));
});

property("the order of the genes does not matter", [problems, randomSource], (input, random) => {
  const order = shuffled(random, input.effects.length);
  const [effects, weights] = [input.effects, input.weights].map((m) => order.map((i) => order.map((j) => m[i][j])));
  expectSameFit(inspre.fit({ ...input, effects, weights }), inspre.fit(input));
});

property(
  "weights and penalties times k give k times the objective",
  [problems, solvers, logUniform(1e-30, 1e30)],
  (input, solver, k) => {
    const weights = input.weights.map((row) => row.map((w) => k * w));
    expectSameFit(
      inspre.fit({ ...input, ...solver, weights, lambda: k * input.lambda, gamma: k * input.gamma }),
      inspre.fit(input),
      k,
    );
  },
);

property(
  "effects times k, with lambda times k³, give k² times the objective",
  [problems, solvers, logUniform(1, 1e30)],
  (problem, solver, k) => {
    const input = { ...problem, ...solver, gamma: 0 };
    const effects = input.effects.map((row) => row.map((r) => k * r));
    expectSameFit(inspre.fit({ ...input, effects, lambda: k ** 3 * input.lambda }), inspre.fit(input), k * k);
  },
);

/** Each makes a sound table awkward, by a factor k. */
const DISTORTIONS = {
  scaled: (r, k) => fill(r.length, r.length, (i, j) => k * r[i][j]),
  offset: (r, k) => fill(r.length, r.length, (i, j) => k + r[i][j]),
  "in mixed units": (r, k) => fill(r.length, r.length, (i, j) => r[i][j] * k ** ((j - i) / r.length)),
  "nearly collinear": (r, k) =>
    r.with(
      1,
      range(r.length).map((j) => r[0][j] + r[1][j] / k),
    ),
};

for (const [name, distort] of Object.entries(DISTORTIONS)) {
  property(
    `effects that are ${name} have the exact objective of effects within the inverse's rounding`,
    [randomSource, fc.integer({ min: 2, max: 4 }), logUniform(10, 1e10), logUniform(1e-12, 1), solvers],
    (random, d, k, lambda, solver) => {
      const effects = distort(noisyEffects(random, randomNetwork(random, d, 1.5)).effects, k);
      const input = { effects, weights: fill(d, d, () => 1), lambda };
      const fit = inspre.fit({ ...input, ...solver, maxIterations: 200 });
      const { objective, residual } = exactObjective(input, fit);
      // ‖Δ‖ of gap.ts, which moves the root of the loss by no more. The residual takes it times ‖U‖², over its unit.
      const [v, u] = [fit.v, fit.u].map(({ data }) => Math.hypot(...data));
      const moved = d * Number.EPSILON * v * u * u;
      expectClose([Math.sqrt(fit.objective)], [Math.sqrt(objective)], moved + 1e-15 * Math.sqrt(objective));
      if (fit.status === "converged") expect(residual).toBeLessThan(1.01e-4 + (moved * u * u) / unitOf(input));
    },
    15,
  );
}

const awkwardCells = fc.tuple(fc.integer({ min: 1, max: 24 }), fc.integer({ min: 1, max: 4 })).chain(([n, d]) => {
  const colNames = range(d).map(String);
  return fc.record({
    x: awkwardMatrix(n, d).map((x) => ({ ...toMatrix(x), colNames })),
    targets: fc.array(fc.constantFrom("control", "control", null, ...colNames), { minLength: n, maxLength: n }),
    filter: fc.boolean(),
    criterion: fc.constantFrom("network", "inverse", "effects"),
  });
});

property(
  "discoveries do not depend on the genes' levels and units, or on the order of cells and genes",
  [randomSource, logUniform(1, 1e6)],
  async (random, k) => {
    const { x, targets } = simulateCells(random, randomNetwork(random, 5, 1.5), 100, 200);
    const [cells, genes] = [shuffled(random, x.rows), shuffled(random, x.cols)];
    const scaleOf = (gene) => k ** (Number(gene.slice(1)) - 2);
    const moved = cells.map((c) => genes.map((j) => (x.data[c * x.cols + j] + k) * scaleOf(x.colNames[j])));
    const [plain, other] = await Promise.all([
      inspre.discover({ x, targets }),
      inspre.discover({
        x: { ...toMatrix(moved), colNames: genes.map((j) => x.colNames[j]) },
        targets: cells.map((c) => targets[c]),
      }),
    ]);
    expect(other.findings.map(({ from, to }) => from + to)).toEqual(plain.findings.map(({ from, to }) => from + to));
    expectClose(
      other.findings.map(({ from, to, estimate, qValue }) => [(estimate * scaleOf(from)) / scaleOf(to), qValue]),
      plain.findings.map(({ estimate, qValue }) => [estimate, qValue]),
      1e-7,
    );
  },
  10,
);

property(
  "degenerate cells are answered honestly",
  [awkwardCells],
  (input) => expectHonest(() => inspre.tune({ ...input, count: 2, folds: 2, maxIterations: 200, workers: 0 })),
  100,
);
