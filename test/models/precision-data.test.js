// Blanks, ranks, and the warnings about data and options.
import { describe, expect, test } from "vitest";
import { precision, toRows } from "../../src/index.ts";
import { expectClose, expectRefusal } from "../support/expect.js";
import { range } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const x = sampler(5).banded(120, 5);
const holed = x.map((row, i) => (i % 8 === 0 ? row.with((i / 8) % 5, null) : row));
const complete = holed.filter((row) => !row.includes(null));
const verbs = {
  fit: (options) => precision.fit({ lambda: 0.1, ...options }),
  path: (options) => precision.path({ count: 3, ...options }),
  tune: (options) => precision.tune({ alpha: 1, ...options }),
};

describe("pairwise correlations", () => {
  const rows = [
    [1, 2, 7, null],
    [2, null, 5, 1],
    [4, 4, 5, 3],
    [null, 1, 2, 2],
    [8, 9, null, 3],
    [3, 4, 1, 9],
    [6, 3, 3, 4],
    [5, 8, 8, null],
    [9, 7, 4, 6],
  ];
  // Above the diagonal of R's cor(rows, use = "pairwise"), and with method = "spearman".
  const pearson = [0.725206634711, -0.194965883955, 0.110169491525, 0.427018675059, 0.13436847419, -0.599772979101];
  const spearman = [0.630656223887, -0.288299988063, 0.318874069609, 0.396412483586, 0.308823529412, -0.55078248387];

  // A pair's fit at λ = 0 is its own correlation. Each column keeps its blanks, so the pair has the same rows.
  test.each([
    ["pearson", pearson],
    ["rank", spearman.map((rho) => 2 * Math.sin((Math.PI * rho) / 6))],
  ])("%s agrees with R", (correlation, expected) => {
    const pairs = range(4).flatMap((i) => range(3 - i).map((k) => [i, i + k + 1]));
    const found = pairs.map(([i, j]) => {
      const options = { x: rows.map((row) => [row[i], row[j]]), incomplete: "pairwise", correlation };
      return toRows(precision.fit({ ...options, standardize: true, lambda: 0 }).covariance)[0][1];
    });
    expectClose(found, expected, 1e-10);
  });

  test("without standardize they are in the data's units", () => {
    const options = { x: holed, incomplete: "pairwise", lambda: 0 };
    const [plain, scaled] = [precision.fit(options), precision.fit({ ...options, standardize: true })];
    const rescaled = toRows(scaled.covariance).map((row, i) =>
      row.map((r, j) => r * scaled.scales[i] * scaled.scales[j]),
    );
    expectClose(plain.covariance, rescaled, 1e-10);
  });

  test("a pair that shares no rows is named", () => {
    const apart = x.map(([a, b, c], i) => ({ a: i < 60 ? a : null, b, c: i < 60 ? null : c }));
    expect(verbs.fit({ x: apart, incomplete: "pairwise" }).warnings.join()).toContain('"a" and "c" share too few');
  });

  test("cross-validation with a few blanks scores nearly as it does with none", async () => {
    const scores = async (options) =>
      (await verbs.tune({ lambdas: [0.4, 0.1, 0.01], standardize: true, ...options })).grid.map(({ score }) => score);
    const whole = await scores({ x });
    expectClose(await scores({ x: holed, incomplete: "pairwise" }), whole, 1.5);
    expectClose(await scores({ x, correlation: "rank" }), whole, 5);
  });
});

describe.each(Object.entries(verbs))("%s", (_, run) => {
  const warningsOf = async (options) => (await run(options)).warnings ?? [];

  test("sound data get no warning", async () => {
    expect(await warningsOf({ x })).toEqual([]);
  });

  test("a blank is refused with the remedy, which is the same as leaving its row out", async () => {
    await expectRefusal(() => run({ x: holed }), "row 0, column 0", "option incomplete");
    const { warnings, ...omitted } = await run({ x: holed, incomplete: "omit" });
    expect(await run({ x: complete })).toMatchObject(omitted);
    expect(warnings).toEqual([expect.stringContaining("15 of 120 rows")]);
  });

  test("ranks ignore a monotone change of each column", async () => {
    expect(await run({ x: x.map((row) => row.map(Math.exp)), correlation: "rank" })).toEqual(
      await run({ x, correlation: "rank" }),
    );
  });

  test("mixed units name standardize", async () => {
    const mixed = x.map((row) => row.with(2, 200 * row[2]));
    expect(await warningsOf({ x: mixed })).toContainEqual(expect.stringMatching(/column 2 has.*option standardize/));
    expect(await warningsOf({ x: mixed, standardize: true })).toEqual([]);
  });

  test("a covariance matrix given as observations names covariance", async () => {
    const { covariance } = precision.fit({ x, lambda: 0 });
    expect(await warningsOf({ x: covariance })).toContainEqual(expect.stringContaining("option covariance"));
  });
});

test("an indefinite matrix is named, and a singular one is not", () => {
  const covariance = [
    [1, 0.9, 0.9],
    [0.9, 1, -0.4],
    [0.9, -0.4, 1],
  ];
  expect(precision.fit({ covariance, lambda: 0.5 }).warnings).toEqual([expect.stringContaining("indefinite")]);
  expect(
    precision.fit({
      covariance: [
        [1, 1],
        [1, 1],
      ],
      lambda: 0.5,
    }),
  ).not.toHaveProperty("warnings");
});

test("each row's fold follows it when rows are omitted", async () => {
  const folds = holed.map((_, i) => i % 3);
  const kept = folds.filter((_, i) => !holed[i].includes(null));
  expect((await verbs.tune({ x: holed, folds, incomplete: "omit" })).grid).toEqual(
    (await verbs.tune({ x: complete, folds: kept })).grid,
  );
});

test.each([
  ["rule", { criterion: "ebic", rule: "1se" }],
  ["folds", { criterion: "ebic", folds: 3 }],
  ["ebicGamma", { ebicGamma: 1 }],
  ["seed", { folds: x.map((_, i) => i % 4), seed: 2 }],
  ["warmIterations", { warmStart: false, warmIterations: 5 }],
])("%s is named when it has no effect", async (name, options) => {
  const { warnings } = await verbs.tune({ x, ...options });
  expect(warnings.filter((each) => each.includes("no effect"))).toEqual([expect.stringContaining(`option ${name} `)]);
});
