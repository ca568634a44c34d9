import { describe, expect, test } from "vitest";
import { openH5ad } from "../../src/h5ad/index.ts";
import { inspre, toMatrix, toRows } from "../../src/index.ts";
import { loadResult, resultTable, saveResult } from "../../src/io/index.ts";
import { plot } from "../../src/plot/index.ts";
import { calibrate, dataSets } from "../support/calibration.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { fill, identity, inverse, range, solve, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { simulateCells } from "../support/screens.js";
import { measureEdges, screen } from "../support/simulations/inspre.js";
import { inspreOracle } from "../support/stationarity.js";

const { discover } = inspre;
const pairs = (edges) => edges.map(({ i, j }) => `${i} ${j}`).sort();
/** A triangle, which feeds a cycle; and a gene on its own. */
const EDGES = { "0 1": 0.6, "0 2": -0.5, "1 2": 0.5, "2 3": 0.5, "3 4": 0.6, "4 2": -0.4 };
const network = fill(6, 6, (i, j) => EDGES[`${i} ${j}`] ?? 0);
const cells = simulateCells(sampler(5), network, 200, 600);
const withRows = (change) => ({
  ...cells,
  x: { ...toMatrix(toRows(cells.x).map(change)), colNames: cells.x.colNames },
});
const strictly = (input) => discover({ ...input, fdr: 0.001 });

test("the rate holds on raw counts in batches, and most edges are found", async () => {
  const { fdr, power } = await calibrate(discover, dataSets(screen({ genes: 20, others: 0 }), 10), measureEdges);
  expect(fdr).toBeLessThan(0.1);
  expect(power).toBeGreaterThan(0.85);
});

test("the example's twelve edges are found in its raw counts", async () => {
  const source = await openH5ad("examples/screen.h5ad");
  const found = await strictly({ source, targetColumn: "gene", control: "non-targeting", batchColumn: "batch" });
  const signed = found.findings.map(({ from, to, estimate }) => `${from}${estimate > 0 ? "+" : "-"}${to}`);
  expect(signed.sort()).toEqual(
    "G1+G2 G1-G3 G2+G4 G3+G5 G4-G6 G5+G6 G6+G7 G7+G8 G8+G9 G9-G7 G9+G10 G11-G10".split(" ").sort(),
  );
  expect(found).toMatchObject({ normalize: "counts", tested: 132, warnings: [], counts: { controls: 600 } });
});

describe("on normalised cells", () => {
  test("direct edges are told from paths, and each estimate solves its parents' rows", async () => {
    const { findings, normalize, warnings } = await strictly(cells);
    expect([pairs(findings), normalize, warnings]).toEqual([Object.keys(EDGES), "none", []]);
    for (const { i, j, estimate, standardError } of findings)
      expect(Math.abs(estimate - network[i][j])).toBeLessThan(3 * standardError);
    const r = toRows((await inspre.effects(cells)).effects);
    // A parent is nominated at z² = 2 log 6, which is p = 0.058.
    const nominated = (await discover({ ...cells, fdr: 1 })).findings.filter(
      ({ j, pValue }) => j === 2 && pValue < 0.058,
    );
    const parents = nominated.map(({ i }) => i);
    const expected = solve(
      parents.map((i) => parents.map((k) => r[i][k])),
      parents.map((i) => [r[i][2]]),
    );
    expectClose(
      nominated.map(({ estimate }) => estimate),
      expected,
      1e-12,
    );
  });

  test("the refit holds the findings alone, and minimises the loss among those", async () => {
    const { findings, fit } = await strictly(cells);
    expect([pairs(inspre.edges(fit)), fit.status, fit.lambda]).toEqual([pairs(findings), "converged", 0]);
    const { effects, standardErrors } = await inspre.effects(cells);
    const errors = toRows(standardErrors);
    const units = range(6).map((j) =>
      Math.exp(sum(range(6), (i) => (i === j ? 0 : Math.log(errors[i][j] / errors[j][i]))) / 12),
    );
    const balanced = (matrix) => toRows(matrix).map((row, i) => row.map((value, j) => (value * units[i]) / units[j]));
    const data = {
      effects: balanced(effects),
      weights: toRows(inspre.weights({ standardErrors: balanced(standardErrors) })),
    };
    const lossAt = (values) =>
      inspreOracle(data, { ...fit, v: toMatrix(balanced({ ...fit.v, data: values })) }).objective;
    expectClose([fit.objective], [lossAt(fit.v.data)], 1e-12);
    for (const k of range(36).filter((at) => fit.v.data[at] !== 0))
      for (const step of [-1e-4, 1e-4])
        expect(lossAt(fit.v.data.with(k, fit.v.data[k] + step))).toBeGreaterThan(fit.objective);
  });

  test("the findings and the refit follow the genes' units", async () => {
    const units = [1e-3, 1, 1e4, 50, 1e-2, 7];
    const [plain, scaled] = [
      await strictly(cells),
      await strictly(withRows((row) => row.map((v, j) => units[j] * (v + 1e3)))),
    ];
    const unscaled = ({ i, j }, value) => (value * units[i]) / units[j];
    expect([pairs(scaled.findings), scaled.warnings]).toEqual([pairs(plain.findings), []]);
    expectClose(
      scaled.findings.map((each) => [unscaled(each, each.estimate), Math.log(each.pValue)]),
      plain.findings.map(({ estimate, pValue }) => [estimate, Math.log(pValue)]),
      1e-6,
    );
    const refitted = scaled.fit.network.data.map((value, k) => unscaled({ i: Math.floor(k / 6), j: k % 6 }, value));
    expectClose(refitted, plain.fit.network, 1e-4);
  });

  test("a higher fdr only lengthens the list, and 1 lists every pair", async () => {
    const all = await discover({ ...cells, fdr: 1 });
    expect([all.findings.length, all.tested]).toEqual([30, 30]);
    for (const fdr of [0.05, 0.5])
      expect((await discover({ ...cells, fdr })).findings).toEqual(all.findings.filter(({ qValue }) => qValue <= fdr));
  });

  test("a target that was not knocked down is named, and has only the edges that reach it", async () => {
    const idle = {
      ...cells,
      targets: cells.targets.map((label, k) =>
        label === "g3" ? null : label === "control" && k % 4 === 0 ? "g3" : label,
      ),
    };
    const { findings, tested, warnings } = await strictly(idle);
    expect(warnings.at(-1)).toMatch(/not clearly knocked down.*"g3"/);
    expect([findings.some(({ i }) => i === 3), pairs(findings).includes("2 3"), tested]).toEqual([false, true, 25]);
  });

  test("one wild cell makes no edge, and a constant gene none", async () => {
    const wild = cells.targets.indexOf("g5");
    const spoilt = withRows((row, k) => (k === wild ? row.with(0, 1e3) : row));
    expect((await discover(spoilt)).findings.filter(({ i }) => i === 5)).toEqual([]);
    const { findings, fit } = await strictly(withRows((row) => row.with(5, 0.5)));
    expect([pairs(findings), fit.status]).toEqual([Object.keys(EDGES), "converged"]);
  });

  test("whole numbers at the top of a table do not make it counts", async () => {
    const long = simulateCells(sampler(6), network, 2000, 2000);
    long.x.data = long.x.data.map((value, k) => (k < 70_000 ? Math.round(value) : value));
    const progress = [];
    expect(await discover({ ...long, onProgress: (event) => progress.push(event) })).toEqual(
      await discover({ ...long, normalize: "none" }),
    );
    expect([new Set(progress.map(({ total }) => total)).size, progress.at(-1).done]).toEqual([1, progress[0].total]);
  });
});

test("a knock-down that lowers the cells' totals makes no edge to the other genes", async () => {
  const random = sampler(1);
  const colNames = range(25).map((j) => `g${j}`);
  const targets = range(4000).map((c) => (c < 2000 ? "control" : colNames[c % 4]));
  // Each target is 4% of the total, and these counts are deep enough to show a rise of 0.4%.
  const rows = targets.map((target) => colNames.map((gene) => random.poisson(gene === target ? 10 : 100)));
  const { findings, warnings } = await strictly({ x: { ...toMatrix(rows), colNames }, targets });
  expect([findings, warnings]).toEqual([[], []]);
});

test("counts of a few genes alone give their edges, and not those of their total", async () => {
  const { poisson } = sampler(7);
  const colNames = ["A", "B", "C", "D", "E"];
  const targets = [...colNames, "control", "control"].flatMap((label) => Array(100).fill(label));
  const meanOf = (label, gene) =>
    (gene === "B" ? 40 : 8) * (label === gene ? 0.2 : label === "A" && gene === "B" ? 0.4 : 1);
  const x = { ...toMatrix(targets.map((label) => colNames.map((gene) => poisson(meanOf(label, gene))))), colNames };
  const { findings, warnings } = await strictly({ x, targets });
  expect([pairs(findings), warnings]).toEqual([["0 1"], [expect.stringContaining("the option sizes")]]);
  expectClose([findings[0].estimate], [Math.log(0.4) / Math.log(0.2)], 0.08);
});

describe("on effects", () => {
  const paths = inverse(identity(6).map((row, i) => row.map((value, j) => value - network[i][j])));
  const effects = paths.map((row, i) => row.map((value) => value / row[i]));
  const standardErrors = fill(6, 6, (i, j) => (i === j ? 0 : 0.02));

  test("exact ones give the network exactly, and a lone edge the normal test", async () => {
    const { findings, fit } = await discover({ effects, standardErrors });
    expect(pairs(findings)).toEqual(Object.keys(EDGES));
    for (const { i, j, estimate } of findings) expectClose([estimate], [network[i][j]], 1e-12);
    expectClose(fit.network, network, 1e-5);
    const [lone] = (
      await discover({
        effects: [
          [1, 0.3],
          [0, 1],
        ],
        standardErrors: [
          [0, 0.1],
          [0.1, 0],
        ],
      })
    ).findings;
    expectClose(
      [lone.estimate, lone.standardError, lone.pValue, lone.qValue],
      [0.3, 0.1, 0.0026997961, 0.0053995921],
      1e-9,
    );
  });

  test("a target upstream adds its evidence to an edge, but no more than the source's own", async () => {
    const effects = [
      [1, 0.5, 0.12],
      [0, 1, 0.24],
      [0, 0, 1],
    ];
    const edgeWith = async (upstream) => {
      const standardErrors = fill(3, 3, (i, j) => (i === j ? 0 : i === 0 ? upstream : 0.1));
      return (await discover({ effects, standardErrors, fdr: 1 })).findings.find(({ i, j }) => i === 1 && j === 2);
    };
    // Alone, z = 0.24 × 10. The upstream row has the information (0.5 × 15)², so z = 0.24 × √(10² + 7.5²) = 3.
    const { estimate, standardError, pValue } = await edgeWith(1 / 15);
    expectClose([estimate, standardError, pValue], [0.24, 0.1, 0.0026997960632602], 1e-12);
    expect((await edgeWith(1e-3)).pValue).toBeGreaterThan(1e-6);
  });

  test("a path through a gene whose own knock-down says little is not called direct", async () => {
    const chain = [
      [1, 0.8, 0.4],
      [0, 1, 0.2],
      [0, 0, 1],
    ];
    const vague = fill(3, 3, (i, j) => (i === j ? 0 : i === 1 ? 0.3 : 0.02));
    expect(pairs((await discover({ effects: chain, standardErrors: vague })).findings)).toEqual(["0 1"]);
  });

  test("a missing effect gives no edge, and nor does a path through it", async () => {
    const { findings } = await discover({ effects: effects.with(2, effects[2].with(3, null)), standardErrors });
    expect(pairs(findings).filter((pair) => pair === "2 3" || !(pair in EDGES))).toEqual([]);
  });

  test("those of inspre.effects can be spread into the options", async () => {
    expect(pairs((await strictly(await inspre.effects(cells))).findings)).toEqual(Object.keys(EDGES));
  });
});

test("a discovery saves, loads, tabulates and plots, with findings or with none", async () => {
  const empty = simulateCells(
    sampler(8),
    fill(3, 3, () => 0),
  );
  for (const [input, count] of [
    [cells, 6],
    [empty, 0],
  ]) {
    const result = await strictly(input);
    expect([result.findings.length, result.fit.status]).toEqual([count, "converged"]);
    const saved = { model: "inspre", verb: "discover", result };
    expect(loadResult(saveResult(saved))).toEqual(saved);
    expect(resultTable(saved).rows).toHaveLength(count);
    expect(plot(saved)).toContain("<svg");
  }
});

test("it can be aborted", async () => {
  const controller = new AbortController();
  const onProgress = ({ done, total }) => done > 0.8 * total && controller.abort(new Error("enough"));
  await expect(discover({ ...cells, signal: controller.signal, onProgress })).rejects.toThrow("enough");
});

test.each([
  [{}, "Give the data"],
  [{ effects: identity(2) }, "standardErrors"],
  [{ effects: fill(2, 2, () => 1), standardErrors: fill(2, 2, () => 0) }, "standard error of 0"],
  [{ ...cells, effects: identity(2) }, "x or effects"],
  [{ ...cells, genes: ["g1"] }, "at least 2 genes"],
  [
    { ...cells, cells: cells.targets.map((label, k) => label !== "control" || k === cells.targets.indexOf(label)) },
    "at least 3 control",
  ],
  [withRows((row, k) => (k ? row : row.with(2, null))), '"g2"'],
  [{ ...cells, lambda: 1 }, 'no option "lambda"'],
])("bad input %# is refused", (input, ...words) => expectRefusal(() => discover(input), ...words));
