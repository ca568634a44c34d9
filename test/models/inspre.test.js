import { describe, expect, test } from "vitest";
import { inspre, toMatrix, toRows } from "../../src/index.ts";
import { expectClose, expectRefusal } from "../support/expect.js";
import { fill, identity, inverse, range, sum, transpose } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { noisyEffects, randomNetwork, relativeShifts } from "../support/screens.js";
import { inspreOracle } from "../support/stationarity.js";

function screen(d, seed = 1) {
  const random = sampler(seed);
  const network = randomNetwork(random, d, 2);
  const { effects, standardErrors } = noisyEffects(random, network);
  return { network, standardErrors, data: { effects, weights: toRows(inspre.weights({ standardErrors })) } };
}

const { data, standardErrors } = screen(11);
const totalEffects = (network) =>
  relativeShifts(inverse(network.map((row, i) => row.map((g, j) => Number(i === j) - g))));
const diagonal = (matrix) => toRows(matrix).map((row, i) => row[i]);

function expectStationary(input, fit) {
  const { u, objective, residual } = inspreOracle(input, fit);
  expect(fit.status).toBe("converged");
  expect(residual).toBeLessThanOrEqual(1e-4);
  expect(fit.residual).toBeCloseTo(residual, 9);
  expect(fit.objective).toBeCloseTo(objective, 10);
  expectClose(fit.u, u, 1e-10);
}

describe.each([{}, { constraint: "UV" }, { constraint: "VU", innerIterations: 4 }])("the solver %j", (solver) => {
  const fitOf = (input) => inspre.fit({ ...input, ...solver });

  test.each([0.3, 0.05, 0.005])("finds a sparse stationary point at lambda %f", (lambda) => {
    const fit = fitOf({ ...data, lambda });
    expectStationary(data, fit);
    expect(fit.method).toBe(solver.constraint ? "admm" : "quasi-newton");
    expect(fit.objective).toBeCloseTo(inspre.fit({ ...data, lambda, tolerance: 1e-9 }).objective, 7);
    expect(inspre.edges(fit).length).toBeGreaterThan(0);
    expect(inspre.edges(fit).length).toBeLessThan(110);
  });

  test("gives a missing entry no weight", () => {
    const holed = (value) =>
      data.effects.map((row, i) => row.map((r, j) => ((i + 2 * j) % 7 === 1 && i !== j ? value : r)));
    const input = { ...data, effects: holed(null), lambda: 0.05 };
    const fit = fitOf(input);
    expectStationary(input, fit);
    const weights = data.weights.map((row, i) => row.map((w, j) => (input.effects[i][j] === null ? 0 : w)));
    expect(fitOf({ effects: holed(1e6), weights, lambda: 0.05 })).toEqual(fit);
  });

  test("applies gamma, which enlarges det V, and derives it from gammaRatio", () => {
    const plain = fitOf({ ...data, lambda: 0.05 });
    const fit = fitOf({ ...data, lambda: 0.05, gammaRatio: 0.8 });
    expect(fit.gamma).toBeCloseTo((0.8 * plain.objective) / 11, 12);
    expectStationary(data, fit);
    expect(sum(diagonal(fit.v))).toBeGreaterThan(sum(diagonal(plain.v)) + 0.1);
    expect(fitOf({ ...data, lambda: 0.05, gamma: fit.gamma }).v).toEqual(fit.v);
  });

  // For one gene, u(1 − u) = γ has a root only up to γ = 1/4.
  test("has the local minimum of one gene until it vanishes, and is then unbounded", () => {
    const near = fitOf({ effects: [[1]], lambda: 0.1, gamma: 0.24, tolerance: 1e-8 });
    expect([near.status, near.u.data[0]]).toEqual(["converged", expect.closeTo(0.6, 6)]);
    expect(fitOf({ effects: [[1]], lambda: 0.1, gamma: 0.26 }).status).toBe("unbounded");
    expect(fitOf({ ...data, lambda: 100, gamma: 2 }).status).toBe("unbounded");
  });

  test("under dag holds V's diagonal and drives U's", () => {
    const fit = fitOf({ ...data, lambda: 0.03, dag: true });
    expect(fit.status).toBe("converged");
    expect(diagonal(fit.v)).toEqual(Array(11).fill(1));
    expectClose(diagonal(fit.u), Array(11).fill(1), 1e-4);
    expect(fit.objective).toBeCloseTo(inspreOracle(data, fit).objective, 10);
    const acyclic = randomNetwork(sampler(3), 9, 5).map((row, i) => row.map((g, j) => (i < j ? g : 0)));
    expectClose(fitOf({ effects: totalEffects(acyclic), lambda: 1e-5, dag: true }).network, acyclic, 1e-3);
  });

  test("under symmetric is stationary among symmetric matrices", () => {
    const input = { ...data, lambda: 0.03, symmetric: true };
    const fit = fitOf(input);
    expectStationary(input, fit);
    for (const matrix of [fit.v, fit.u]) expect(toRows(matrix)).toEqual(transpose(toRows(matrix)));
  });

  test("resumes from a start, and counts both stages of gamma against one limit", () => {
    const start = fitOf({ ...data, lambda: 0.05 });
    expect(fitOf({ ...data, lambda: 0.05, start }).iterations).toBe(1);
    const trace = [];
    const fit = fitOf({
      ...data,
      lambda: 0.05,
      gamma: 0.02,
      maxIterations: 5,
      onIteration: (event) => trace.push(event),
    });
    expect([fit.status, fit.iterations]).toEqual(["iteration-limit", 5]);
    expect(trace.map(({ iteration }) => iteration)).toEqual([1, 2, 3, 4, 5]);
    expect(trace[4]).toEqual({ iteration: 5, objective: fit.objective, gap: Infinity, residual: fit.residual });
  });

  test("backs off from a singular start, and from singular effects", () => {
    const singular = fill(11, 11, () => 1);
    expectStationary(data, fitOf({ ...data, lambda: 0.05, start: { v: singular } }));
    expectStationary({ effects: singular }, fitOf({ effects: singular, lambda: 0.05 }));
  });
});

test("ADMM recovers from a rho that is far too small", () => {
  for (const rho of [1e-8, 1e-3]) expectStationary(data, inspre.fit({ ...data, lambda: 0.1, admm: { rho } }));
});

describe("noiseless effects give the network back", () => {
  const cyclic = screen(12, 4).network;
  // The loop's gain of 1.2 puts a singular matrix between I and V.
  const unstable = [
    [0, 1.5, 0],
    [0.8, 0, 0.3],
    [0, 0, 0],
  ];

  test.each([
    ["with cycles", cyclic],
    ["with a loop of gain above 1", unstable],
  ])("%s", (_, network) => {
    const effects = totalEffects(network);
    expect(diagonal(inspre.fit({ effects, lambda: 0 }).v).some((v) => Math.abs(v - 1) > 0.01)).toBe(true);
    expectClose(inspre.fit({ effects, lambda: 0 }).network, network, 1e-12);
    expectClose(inspre.fit({ effects, lambda: 1e-7 }).network, network, 1e-4);
  });
});

test("a tight tolerance is met, and one of zero ends as stalled", () => {
  expect(inspreOracle(data, inspre.fit({ ...data, lambda: 0.02, tolerance: 1e-11 })).residual).toBeLessThan(2e-11);
  const fit = inspre.fit({ ...data, lambda: 0.02, tolerance: 0 });
  expect(fit.status).toBe("stalled");
  expect(fit.iterations).toBeLessThan(500);
});

test("the default path of 60 genes converges to its dense end, and passes the true network", async () => {
  const { network, data } = screen(60);
  const { fits, warnings } = await inspre.path(data);
  const largest = Math.max(...data.effects.flatMap((row, i) => row.toSpliced(i, 1).map(Math.abs)));
  expect([fits.length, fits[0].lambda, warnings]).toEqual([20, largest, []]);
  expect(fits[19].lambda).toBeCloseTo(largest / 100, 12);
  for (const k of [0, 9, 19]) expectStationary(data, fits[k]);
  const edges = network.flat().filter(Boolean).length;
  const f1 = fits
    .map(inspre.edges)
    .map((found) => (2 * found.filter(({ i, j, value }) => value * network[i][j] > 0).length) / (found.length + edges));
  expect(Math.max(...f1)).toBeGreaterThan(0.85);
});

test("a path crosses lambdas with gammas, and an unbounded fit loses no other", async () => {
  const { fits, warnings } = await inspre.path({ ...data, lambdas: [0.05, 0.2], gammas: [5, 0.01] });
  expect(fits.map(({ lambda, gamma, status }) => [lambda, gamma, status])).toEqual([
    [0.05, 5, "unbounded"],
    [0.2, 5, "unbounded"],
    [0.05, 0.01, "converged"],
    [0.2, 0.01, "converged"],
  ]);
  expect(warnings).toEqual([expect.stringContaining("unbounded")]);
});

describe("weights", () => {
  const errors = [
    [0, 1, 0.5],
    [null, 0, 0.25],
    [null, 2, 0],
  ];
  const normalised = (values) => values.map((value) => (9 * value) / sum(values));

  test("are 1/SE², with infinities lowered and a mean of 1, in any units", () => {
    for (const unit of [1, 1e-200, 1e200]) {
      const scaled = errors.map((row) => row.map((error) => error && error * unit));
      expectClose(inspre.weights({ standardErrors: scaled }), normalised([16, 1, 4, 0, 16, 16, 0, 0.25, 16]), 1e-12);
    }
    expectClose(inspre.weights({ standardErrors: fill(2, 2, () => 0) }), [1, 1, 1, 1], 0);
  });

  test("are capped at a multiple of the finite ones' median", () => {
    const cap = 4 * 0.625;
    expectClose(
      inspre.weights({ standardErrors: errors, maxMedianRatio: 4 }),
      normalised([cap, 1, cap, 0, cap, cap, 0, 0.25, cap]),
      1e-12,
    );
  });

  test("come from standardErrors unless weighted is false", () => {
    const { effects } = data;
    expect(inspre.fit({ effects, standardErrors, lambda: 0.1 })).toEqual(inspre.fit({ ...data, lambda: 0.1 }));
    expect(inspre.fit({ effects, standardErrors, weighted: false, lambda: 0.1 })).toEqual(
      inspre.fit({ effects, lambda: 0.1 }),
    );
  });
});

test("the filter removes wild entries, then the worst genes, and says which", async () => {
  const effects = data.effects.map((row, i) =>
    row.map((r, j) => ((i === 2 && j > 2) || (i === 0 && j === 1) ? -2.5 : r)),
  );
  const errors = standardErrors.map((row, i) => row.map((error, j) => (j === 7 && i !== 7 ? 1.5 : error)));
  const { fits, warnings } = await inspre.path({ effects, standardErrors: errors, filter: true, lambda: 0.1 });
  const kept = range(11).filter((gene) => gene !== 2 && gene !== 7);
  const select = (matrix) => kept.map((i) => kept.map((j) => (i === 0 && j === 1 ? null : matrix[i][j])));
  expect([fits[0].dropped, fits[0].v.rowNames]).toEqual([["2", "7"], kept.map(String)]);
  expect(warnings).toEqual([
    expect.stringMatching(/blanked 18 effects.*-2.5, of "2" on "10"/),
    expect.stringContaining('"2", "7"'),
  ]);
  expect(fits[0].v.data).toEqual(
    inspre.fit({ effects: select(effects), standardErrors: select(errors), lambda: 0.1 }).v.data,
  );
});

test("edges carry names and directions, strongest first", () => {
  const effects = {
    ...toMatrix(
      totalEffects([
        [0, 0.25, 0],
        [0, 0, 0],
        [0, -0.5, 0],
      ]),
    ),
    colNames: ["a", "b", "c"],
  };
  expect(inspre.edges(inspre.fit({ effects, lambda: 0 }))).toEqual([
    { i: 2, j: 1, from: "c", to: "b", value: -0.5 },
    { i: 0, j: 1, from: "a", to: "b", value: 0.25 },
  ]);
});

test("tune on a matrix scores held-out entries, and reports the edges' stability", async () => {
  const folds = fill(11, 11, (i, j) => (i + 2 * j) % 3);
  const tuned = await inspre.tune({ ...data, folds: folds.flat(), lambdas: [0.2, 0.05], tolerance: 1e-8 });
  const isHeld = (fold, i, j) => i !== j && folds[i][j] === fold;
  const fits = range(3).map((fold) =>
    inspre.fit({
      ...data,
      effects: fill(11, 11, (i, j) => (isHeld(fold, i, j) ? null : data.effects[i][j])),
      lambda: tuned.fit.lambda,
      tolerance: 1e-8,
    }),
  );
  const scores = fits.map(({ u }, fold) => {
    const w = fill(11, 11, (i, j) => Number(isHeld(fold, i, j)) * data.weights[i][j]).flat();
    return sum(data.effects.flat(), (r, k) => w[k] * (r - u.data[k]) ** 2) / sum(w);
  });
  const shares = fill(
    11,
    11,
    (i, j) => sum(fits, ({ v }) => Number(i !== j && Math.abs(v.data[11 * i + j]) > 0.01)) / 3,
  );
  expect(tuned.criterion).toBe("effects");
  expectClose(tuned.grid[tuned.best].foldScores, scores, 1e-8);
  expectClose(tuned.stability, shares, 0);
  expect(tuned.grid[tuned.best].instability).toBeCloseTo(
    sum(shares.flat(), (share) => 2 * share * (1 - share)) / 110,
    12,
  );
  expect(tuned.grid[tuned.best].instability).toBeGreaterThan(0);
});

test.each([
  [{ effects: [[1, 2]] }, "square", "1 × 2"],
  [
    {
      effects: [
        [1, Infinity],
        [0, 1],
      ],
    },
    "effects at row 0, column 1",
  ],
  [{ effects: [[null]] }, "missing or has weight zero"],
  [{ effects: [[5]], filter: true }, "left no gene"],
  [{ ...data, weights: identity(3) }, "weights must be 11 × 11"],
  [{ ...data, standardErrors }, "weights or standardErrors"],
  [{ effects: data.effects, maxMedianRatio: 3 }, "needs standardErrors"],
  [{ ...data, gamma: 1, gammaRatio: 1 }, "gamma or gammaRatio"],
  [{ ...data, start: { v: identity(3) } }, "start.v must be 11 × 11"],
  [{ effects: { ...toMatrix(identity(2)), rowNames: ["b", "a"], colNames: ["a", "b"] } }, "one order", '"b"'],
])("bad input %# is refused", (input, ...words) =>
  expectRefusal(() => inspre.fit({ lambda: 0.1, ...input }), ...words),
);

test("a search refuses what a matrix cannot give", async () => {
  await expectRefusal(() => inspre.tune({ ...data, criterion: "network" }), "holds out cells");
  await expectRefusal(() => inspre.tune({ effects: identity(2) }), "folds must be at most", "2");
  await expectRefusal(() => inspre.path({}), "effects", "cells");
});

test("at a size that begins in single precision, the result is exact and a trace changes nothing", () => {
  const input = { ...screen(100).data, lambda: 0.08 };
  const fit = inspre.fit(input);
  expectStationary(input, fit);
  expect(inspre.fit({ ...input, onIteration: () => {} })).toEqual(fit);
  const early = inspre.fit({ ...input, maxIterations: 3 });
  const { objective, residual } = inspreOracle(input, early);
  expectClose([early.objective, early.residual], [objective, residual], 1e-11);
});

test("a gene whose own effect is missing has edges that cost nothing, and so no minimum", () => {
  const effects = data.effects.map((row, i) => (i === 1 ? row.with(1, null) : row));
  expect(inspre.fit({ effects, lambda: 0.05 }).status).toBe("unbounded");
});
