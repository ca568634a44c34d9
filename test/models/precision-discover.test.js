import { describe, expect, test } from "vitest";
import { precision, toMatrix, toRows } from "../../src/index.ts";
import { loadResult, resultTable, saveResult } from "../../src/io/index.ts";
import { plot } from "../../src/plot/index.ts";
import { calibrate, dataSets } from "../support/calibration.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { fill, range } from "../support/plain.js";
import { NOISES, sampler } from "../support/samples.js";
import { measureEdges, network, rowsOf } from "../support/simulations/precision.js";

const { discover } = precision;
const pairs = ({ findings }) => findings.map(({ i, j }) => `${i} ${j}`).sort();
const chain = (p) => range(p - 1).map((i) => `${i} ${i + 1}`);
const x = sampler(3).banded(400, 6);

describe("against a known truth", () => {
  const rates = (simulate, runs, options) =>
    calibrate((input) => discover({ ...input, ...options }), dataSets(simulate, runs), measureEdges);
  const lognormal = { bend: Math.exp };

  test.each([
    ["Gaussian rows", {}, 0.84],
    ["skewed errors", { noise: NOISES.skewed }, 0.72],
    ["heavy-tailed errors", { noise: NOISES.heavy }, 0.55],
    ["ranks of lognormal columns", lognormal, 0.82, { correlation: "rank" }],
    ["more variables than rows", { n: 80, p: 100 }, 0.25],
    ["a survey with blanks", { n: 600, p: 25, levels: 5, missing: 0.05 }, 0.95],
    ["a third of the cells blank", { n: 300, p: 30, missing: 0.3 }, 0.4],
  ])("the rate holds for %s", async (_, settings, power, options = {}) => {
    const found = await rates(network({ n: 200, p: 50, ...settings }), 24, options);
    expect(found.fdr).toBeLessThan(0.08);
    expect(found.power).toBeGreaterThan(power);
  });

  // 10 alarms in 100 is the upper 1% point at a rate of 0.05.
  test.each(Object.entries(NOISES))("independent %s columns seldom give an edge", async (_, noise) => {
    expect((await rates(network({ n: 80, p: 20, empty: true, noise }), 100)).alarms).toBeLessThanOrEqual(0.1);
  });

  test("the rate holds when whole rows are wild together", async () => {
    const wild = (random) => {
      const rows = random.banded(200, 30, 0.5).map((row) => {
        const size = 1 / Math.sqrt(random.gamma(2.5));
        return row.map((value) => size * value);
      });
      return { input: { x: rows }, truth: range(29).map((i) => ({ i, j: i + 1, sign: 1 })) };
    };
    const { fdr, power } = await rates(wild, 20);
    expect(fdr).toBeLessThan(0.08);
    expect(power).toBeGreaterThan(0.7);
  });

  test("a near twin does not take its sibling's edges", async () => {
    const twins = (random) => {
      const rows = random.banded(200, 10).map((row) => [...row, ...row.map((value) => value + 0.15 * random.normal())]);
      const truth = [...range(9).map((i) => [i, i + 1]), ...range(10).map((i) => [i, i + 10])];
      return { input: { x: rows }, truth: truth.map(([i, j]) => ({ i, j, sign: 1 })) };
    };
    expect((await rates(twins, 20)).fdr).toBeLessThan(0.05);
  });

  test.each([100, 400])("95%% intervals cover the truth with %i rows", async (n) => {
    const omega = fill(20, 20, (i, j) => (i === j ? 1 : Math.abs(i - j) === 1 ? -0.45 : 0));
    const covered = [];
    for (const seed of range(30)) {
      const { findings } = await discover({ x: rowsOf(omega, n, sampler(seed).normal) });
      for (const { i, j, estimate, standardError } of findings)
        if (j === i + 1) covered.push(Math.abs(estimate - 0.45) < 1.96 * standardError);
    }
    expect(Math.abs(covered.filter(Boolean).length / covered.length - 0.95)).toBeLessThan(0.035);
  });
});

describe("the result", () => {
  test("two variables get the classical test", async () => {
    // From R: cor.test(a, b).
    const [a, b] = [
      [1, 2, 3, 4, 5, 6, 7, 8],
      [2, 1, 4, 3, 7, 8, 5, 6],
    ];
    const { findings, tested } = await discover({ x: a.map((value, i) => ({ a: value, b: b[i] })) });
    expect([findings.length, tested]).toEqual([1, 1]);
    expect(findings[0]).toMatchObject({ i: 0, j: 1, from: "a", to: "b", estimate: expect.closeTo(0.7619047619, 9) });
    expect(findings[0].pValue).toBeCloseTo(0.02800494, 7);
  });

  test("with ample rows the estimates are the sample's partial correlations, and the fit holds them alone", async () => {
    const result = await discover({ x });
    const dense = precision.edges(precision.fit({ x, lambda: 0 }));
    expect([pairs(result), result.warnings]).toEqual([chain(6), []]);
    for (const { i, j, estimate } of result.findings)
      expect(estimate).toBeCloseTo(dense.find((edge) => edge.i === i && edge.j === j).partialCorrelation, 9);
    expect(pairs({ findings: precision.edges(result.fit) })).toEqual(chain(6));
    // An unshrunk fit reproduces the covariance on its edges.
    const s = toRows(precision.fit({ x, lambda: 0 }).covariance);
    const fitted = toRows(result.fit.covariance);
    for (const i of range(5)) expect(fitted[i][i + 1] / s[i][i + 1]).toBeCloseTo(1, 2);
  });

  test("with ample rows a tiny p-value is no smaller than its estimate allows", async () => {
    // The last column is nearly the first, and the second follows the first alone.
    const random = sampler(5);
    const rows = random.matrix(200, 3).map(([a, b, c]) => [a, a + 0.6 * b, a + 0.3 * c]);
    const { findings } = await discover({ x: rows });
    const { estimate, pValue } = findings.find(({ i, j }) => i === 0 && j === 1);
    const t = estimate * Math.sqrt(197 / (1 - estimate ** 2));
    // Student's tail is above the normal one, which Mills' ratio bounds from below.
    expect(pValue).toBeGreaterThan((Math.sqrt(2 / Math.PI) * Math.exp(-(t ** 2) / 2) * t) / (1 + t ** 2));
    expect(pValue).toBeLessThan(1e-3);
  });

  test("fdr 1 lists every pair, and a lower level keeps those whose q-values pass it", async () => {
    const { input } = network({ n: 100, p: 15 })(sampler(4), 2);
    const all = await discover({ ...input, fdr: 1 });
    expect([all.findings.length, all.tested]).toEqual([105, 105]);
    for (const [k, { qValue }] of all.findings.entries()) {
      const later = all.findings.slice(k).map(({ pValue }, m) => (pValue * 105) / (k + m + 1));
      expect(qValue).toBeCloseTo(Math.min(1, ...later), 12);
    }
    expect(pairs(await discover({ ...input, fdr: 0.2 }))).toEqual(
      pairs({ findings: all.findings.filter((each) => each.qValue <= 0.2) }),
    );
  });

  test("units, origins and order change nothing, and nor does giving the covariance", async () => {
    const estimates = ({ findings }) => findings.map(({ estimate }) => estimate);
    const base = await discover({ x });
    const moved = x.map((row) => row.map((value, j) => 1000 ** (j - 2) * (value + 50)).reverse()).reverse();
    const { covariance } = precision.fit({ x, lambda: 0 });
    for (const other of [await discover({ x: moved }), await discover({ covariance, sampleSize: 400 })]) {
      expectClose(estimates(other), estimates(base), 1e-9);
      expect([other.fit.status, other.warnings]).toEqual(["converged", []]);
    }
    const bent = x.map((row) => row.map(Math.exp));
    expect(await discover({ x: bent, correlation: "rank" })).toEqual(await discover({ x, correlation: "rank" }));
  });

  test("a pair is tested on the rows that it has", async () => {
    const rows = x.map(([a, b], i) => [a, i < 30 ? b : null]);
    const [blank, short] = [await discover({ x: rows }), await discover({ x: rows.slice(0, 30) })];
    expect(blank.findings[0].estimate).toBeCloseTo(short.findings[0].estimate, 12);
    expect(blank.findings[0].pValue).toBeGreaterThanOrEqual(short.findings[0].pValue * (1 - 1e-9));
    expect(blank.warnings).toEqual([expect.stringContaining("370 of 400 rows")]);
    expect((await discover({ x: rows, incomplete: "omit" })).findings).toEqual(short.findings);
  });

  test("constant columns, empty ones and totals are named, and the rest keep their indices", async () => {
    const colNames = ["fixed", "empty", ..."abcdef", "total"];
    const result = await discover({
      x: { ...toMatrix(x.map((row) => [7, null, ...row, row[0] + row[1] + row[2]])), colNames },
    });
    expect(pairs(result)).toEqual(["2 3", "3 4", "4 5", "5 6", "6 7"]);
    expect(result.warnings.join()).toMatch(/not vary.*"fixed", "empty".*combinations.*"total"/);
    expect([result.tested, result.fit.status]).toEqual([15, "converged"]);
  });

  test.each([
    ["edges", x, 5],
    ["nothing", sampler(2).matrix(50, 4), 0],
  ])("a discovery of %s saves, tabulates and plots", async (_, rows, count) => {
    const saved = { model: "precision", verb: "discover", result: await discover({ x: rows }) };
    expect(loadResult(saveResult(saved))).toEqual(saved);
    const { columns, rows: cells } = resultTable(saved);
    expect([columns, cells.length]).toEqual([["from", "to", "estimate", "standardError", "pValue", "qValue"], count]);
    for (const mark of ["edge", "finding"]) expect(plot(saved).split(`class="${mark}"`).length - 1).toBe(count);
  });

  test("bad input is refused", async () => {
    const { covariance } = precision.fit({ x, lambda: 0 });
    await expectRefusal(() => discover({ covariance }), "sampleSize");
    await expectRefusal(() => discover({ x: covariance }), "option covariance");
    await expectRefusal(() => discover({ x: x.slice(0, 3) }), "at least 4 rows");
    await expectRefusal(() => discover({ x, fdr: 0 }), "fdr");
    await expectRefusal(() => discover({ x, lambda: 0.1 }), 'no option "lambda"');
    await expect(discover({ x, signal: AbortSignal.abort("mine") })).rejects.toBe("mine");
  });
});
