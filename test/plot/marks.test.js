// What each plot shows is what the result holds.
import { describe, expect, test } from "vitest";
import { cluster, inspre, jade, pie, pliable, precision, shrink, toRows, trend } from "../../src/index.js";
import * as plots from "../../src/plot/index.js";
import { expectClose } from "../support/expect.js";
import { column, covariance, fill, range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { problemsOf } from "./gallery.js";
import { elements, facts, panelOf, pointsOf, texts } from "./read.js";

const [BLUE, VERMILION] = ["#0072b2", "#d55e00"];
const problems = problemsOf(6, (k) => `v${k}`);
const { x } = problems.precision;

/** Coordinates have two decimals, so a value read back is right to about 1e-4 of its axis. */
function expectRead(read, values, span = Math.max(...values) - Math.min(...values)) {
  expectClose(read, values, 2e-4 * span);
}
const expectReadLog = (read, values) => expectClose(read.map(Math.log), values.map(Math.log), 1e-3);
const lines = (marks, width) => elements(marks, "path").filter((path) => path["stroke-width"] === width);
const tooltips = (svg) => elements(svg, "title").map(({ text }) => text);
const brief = (value) =>
  (Math.abs(value) < 1e-3
    ? Number(value.toPrecision(3)).toExponential()
    : String(Number(value.toPrecision(3)))
  ).replaceAll("-", "−");

describe("tuning", () => {
  test.each(["min", "1se"])("the curve, folds, bars and the choice by %s", async (rule) => {
    const tuned = await precision.tune({ x, alpha: 1, rule, workers: 0 });
    const grid = tuned.grid.toReversed();
    const panel = panelOf(plots.plotTuning(tuned), { log: "x" });
    const curve = panel.values(lines(panel.marks, "2")[0]);
    expectReadLog(
      column(curve, 0),
      grid.map(({ lambda }) => lambda),
    );
    const all = grid.flatMap(({ foldScores }) => foldScores);
    const span = Math.max(...all) - Math.min(...all);
    expectRead(
      column(curve, 1),
      grid.map(({ score }) => score),
      span,
    );
    expectRead(column(panel.values(lines(panel.marks, "3.2")[0]), 1), all);
    expectRead(
      lines(panel.marks, "1").map((bar) => panel.values(bar)[0][1]),
      grid.map(({ score, se }) => score + se),
      span,
    );
    const chosen = elements(panel.marks, "line").find(({ stroke }) => stroke === VERMILION);
    expect(tuned.best).not.toBe(tuned.oneSE);
    expectReadLog([panel.x(chosen.x1)], [tuned.fit.lambda]);
  });

  test("the map has a cell over each setting, and the lowest score is the lightest", async () => {
    const tuned = await precision.tune({ x, workers: 0 });
    const panel = panelOf(plots.plotTuningMap(tuned), { log: "x" });
    const cells = elements(panel.marks, "rect");
    expect(cells.length).toBe(tuned.grid.length);
    const over = ({ lambda, alpha }) =>
      cells.filter(
        ({ x, y, width, height }) =>
          panel.row(+y + height / 2) === String(alpha) && panel.x(+x) < lambda && lambda < panel.x(+x + +width),
      );
    for (const row of tuned.grid)
      expect(over(row).map(({ tooltip }) => tooltip.split(":")[0])).toEqual([
        `λ = ${brief(row.lambda)}, α = ${row.alpha}`,
      ]);
    expect(over(tuned.grid[tuned.best])[0].fill).toBe("#fde725");
    const [mark] = elements(panel.marks, "circle");
    expectReadLog([panel.x(mark.cx)], [tuned.fit.lambda]);
    expect(panel.row(mark.cy)).toBe(String(tuned.fit.alpha));
  });

  test("scores that span orders of magnitude are on a log axis", () => {
    const grid = [1e6, 3, 2, 4].map((score, k) => ({ lambda: k + 1, score, se: 0, foldScores: [] }));
    const panel = panelOf(plots.plotTuning({ grid, best: 2, oneSE: 2, criterion: "mse", rule: "min" }), { log: "y" });
    expectReadLog(column(panel.values(lines(panel.marks, "2")[0]), 1), [1e6, 3, 2, 4]);
  });

  test("inspre is tuned along lambda and jade along gamma, though each has both", async () => {
    const tuned = await inspre.tune({ ...problems.inspre, gammas: [0, 0.01], workers: 0 });
    const other = await jade.tune({ y: problems.jade.y, lambdas: [1, 2], count: 4, workers: 0 });
    expect(texts(plots.plotTuningMap(tuned)).filter((text) => /^(Penalty )?[λγ]$/.test(text))).toEqual([
      "Penalty λ",
      "γ",
    ]);
    expect(texts(plots.plotTuningMap(other)).filter((text) => /^(Penalty )?[λγ]$/.test(text))).toEqual([
      "Penalty γ",
      "λ",
    ]);
  });

  test("a penalty of zero and a score that is not finite are both shown for what they are", async () => {
    const wide = sampler(3).banded(6, 8);
    const svg = plots.plotTuning(
      await precision.tune({ x: wide, lambdas: [1, 0.1, 0.01, 0.001, 0], alpha: 1, folds: 2, workers: 0 }),
    );
    expect(facts(svg)).toContain("no finite score at 1 setting");
    expect(texts(svg)).toEqual(expect.arrayContaining(["0", "0.001", "1"]));
    expect(svg).not.toMatch(/NaN|Infinity/);
  });
});

describe("coefficients", () => {
  const fit = precision.fit({ x, lambda: 0.15 });
  const omega = toRows(fit.precision);
  const partial = (m, i, j) => -m[i][j] / Math.sqrt(m[i][i] * m[j][j]);
  const pairs = range(6)
    .flatMap((i) => range(i).map((j) => [j, i]))
    .filter(([i, j]) => omega[i][j] !== 0);
  const cellsOf = (svg) => {
    const panel = panelOf(svg);
    const filled = elements(panel.marks, "rect").filter(({ tooltip }) => tooltip);
    return filled.map(({ x, y, width, height, tooltip }) =>
      [panel.row(+y + height / 2), panel.column(+x + width / 2), tooltip.split(": ")[1]].join(),
    );
  };

  test.each(["circle", "spring"])("a %s network joins exactly the dependent pairs", (layout) => {
    const svg = plots.plotNetwork(fit, { layout });
    const nodes = new Map(elements(svg, "circle").map(({ cx, cy, tooltip }) => [`${cx},${cy}`, tooltip.split(":")[0]]));
    const links = elements(svg, "path").map((path) =>
      [0, 2]
        .map((k) => nodes.get(pointsOf(path)[k].join()))
        .concat(path.stroke)
        .join(),
    );
    expect(pairs.length).toBeLessThan(15);
    expect(links.sort()).toEqual(pairs.map(([i, j]) => `v${i},v${j},${omega[i][j] < 0 ? BLUE : VERMILION}`).sort());
  });

  test("springs unfold a chain, and keep its parts apart", () => {
    const chain = fill(80, 80, (i, j) => (i === j ? 1 : Math.abs(i - j) === 1 && i + j !== 79 ? -0.4 : 0));
    const svg = plots.plotNetwork({ ...fit, precision: { rows: 80, cols: 80, data: Float64Array.from(chain.flat()) } });
    const places = new Map(
      elements(svg, "circle").map(({ cx, cy, tooltip }) => [Number.parseInt(tooltip, 10), [cx, cy]]),
    );
    const distance = (a, b) => Math.hypot(places.get(a)[0] - places.get(b)[0], places.get(a)[1] - places.get(b)[1]);
    expect(distance(0, 39)).toBeGreaterThan(30 * distance(0, 1));
    expect(Math.min(...range(40).flatMap((a) => range(40).map((b) => distance(a, 40 + b))))).toBeGreaterThan(5);
  });

  test("an arrow points from cause to effect", () => {
    const effects = [
      [1, 0, 0],
      [0, 1, 0],
      [0.6, 0, 1],
    ];
    const svg = plots.plotNetwork(inspre.fit({ effects, lambda: 0.05 }));
    const [tip] = pointsOf(elements(svg.split('class="edge"')[1], "path")[1]);
    const near = elements(svg, "circle").filter(({ cx, cy, r }) => Math.hypot(cx - tip[0], cy - tip[1]) < +r + 2);
    expect(svg.split('class="edge"').length).toBe(2);
    expect(near.map(({ tooltip }) => tooltip)).toEqual(["0: 1 edge"]);
  });

  test("the heat map has each partial correlation in its row and column", () => {
    const expected = pairs.flatMap(([i, j]) =>
      [`v${i},v${j}`, `v${j},v${i}`].map((cell) => `${cell},${brief(partial(omega, i, j))}`),
    );
    expect(cellsOf(plots.plotCoefficients(fit)).sort()).toEqual(expected.sort());
  });

  test("pliable's modifiers follow each response's main effects", () => {
    const { x, z, y } = problems.pliable;
    const result = pliable.fit({
      x,
      z: { ...z, colNames: ["a", "b"] },
      y: { ...y, colNames: ["c", "d"] },
      lambda: 0.1,
    });
    const expected = range(6).flatMap((j) =>
      range(2).flatMap((d) =>
        [toRows(result.beta)[j][d], ...toRows(result.theta[d])[j]].flatMap((value, k) =>
          value ? [`v${j},${"cd"[d]}${["", " × a", " × b"][k]},${brief(value)}`] : [],
        ),
      ),
    );
    expect(expected.some((cell) => cell.includes("×"))).toBe(true);
    expect(cellsOf(plots.plotCoefficients(result)).sort()).toEqual(expected.sort());
  });

  test("a tuned pie fit shows the refit that it predicts by", async () => {
    const { fit: tuned } = await pie.tune({ x, y: problems.pie.y, workers: 0 });
    const { i, j, coefficient } = tuned.refit.terms[0];
    expect(tooltips(plots.plotCoefficients(tuned))).toContain(`v${i}, v${j}: ${brief(coefficient)}`);
  });

  test("one response's coefficients are bars", () => {
    const result = shrink.fit({ x, y: column(toRows(problems.shrink.y), 0), b: "crossCovariance", lambda: 0.02 });
    const panel = panelOf(plots.plotCoefficients(result));
    const read = range(6).fill(0);
    for (const { x, y, width, height, fill } of elements(panel.marks, "rect"))
      read[panel.row(+y + height / 2)[1]] = panel.x(fill === BLUE ? +x + +width : x);
    expectRead(read, [...result.characteristic.data]);
  });

  test("a path follows each coefficient, at the largest alpha", async () => {
    const path = await precision.path({ x, alphas: [1, 0.3], workers: 0 });
    const fits = path.fits.filter(({ alpha }) => alpha === 1).reverse();
    const panel = panelOf(plots.plotPath(path), { log: "x" });
    const drawn = elements(panel.marks, "path");
    expect(drawn.length).toBeGreaterThan(7);
    for (const line of drawn) {
      const [i, j] = line.tooltip.match(/\d/g);
      expectRead(
        column(panel.values(line), 1),
        fits.map((each) => partial(toRows(each.precision), i, j)),
        1,
      );
    }
  });

  test("a lone tiny entry of a large matrix keeps a square in its place", () => {
    const matrix = fill(1000, 1000, (i, j) => (i === 0 && j === 0 ? 1 : i === 701 && j === 302 ? -1e-9 : 0));
    const svg = plots.plotMatrix(matrix);
    expect(elements(panelOf(svg).marks, "path").map(({ d }) => d)).toEqual(["M0 0.5h1", "M75 175.5h1"]);
    expect(facts(svg)).toContain("largest of 4 × 4");
  });

  test("a fit that did not converge says so", () => {
    expect(facts(plots.plotNetwork(precision.fit({ x, lambda: 0.01, maxIterations: 1, tolerance: 0 })))).toContain(
      "not converged (iteration-limit)",
    );
  });
});

describe("curves", () => {
  const random = sampler(5);
  const positions = range(40).map((i) => 3e9 + 10 * ((i * 17) % 40));
  const rows = range(40).sort((a, b) => positions[a] - positions[b]);
  const level = (position) => Number(position > 3e9 + 145 && position < 3e9 + 255);
  const y = positions.map((position) => [0.05 * random.normal(), level(position) + 0.05 * random.normal()]);

  test("a trend runs left to right over its data, whatever the order of the rows", () => {
    const data = { y: column(y, 1).with(3, null), positions };
    const fit = trend.fit({ ...data, order: 1, lambda: 2 });
    const panel = panelOf(plots.plotTrend(fit, data));
    const curve = panel.values(lines(panel.marks, "2.25")[0]);
    expectRead(
      column(curve, 0),
      rows.map((row) => positions[row]),
    );
    expectRead(
      column(curve, 1),
      rows.map((row) => fit.fitted[row]),
    );
    expectRead(
      column(panel.values(elements(panel.marks, "path")[0]), 1),
      data.y.filter((value) => value !== null),
    );
    expectRead(
      elements(panel.marks, "circle").map(({ cx }) => panel.x(cx)),
      fit.knotPositions,
      400,
    );
  });

  test("a long series is thinned without losing its spike", () => {
    const values = range(200_000).map((i) => (i === 77_777 ? 9 : Math.sin(i)));
    const svg = plots.plotTrend(trend.fit({ y: values, order: 0, lambda: 0 }), { y: values });
    const panel = panelOf(svg);
    expect(svg.length).toBeLessThan(600_000);
    for (const path of elements(panel.marks, "path").slice(0, 2))
      expectRead([Math.max(...column(panel.values(path), 1))], [9], 10);
  });

  test("JADE shades where the groups differ", () => {
    const fit = jade.fit({ y, positions, order: 0, lambda: 0.05, gamma: 0.2 });
    const panel = panelOf(plots.plotJade(fit, { y }));
    const shaded = elements(panel.marks, "rect").filter((each) => each.class === "separated");
    expectRead(
      shaded.flatMap(({ x, width }) => [panel.x(x), panel.x(+x + +width)]),
      [3e9 + 145, 3e9 + 255],
      400,
    );
  });

  test("the separated sites are counted along gamma", async () => {
    const path = await jade.path({ y, positions, order: 0, lambda: 0.05, count: 12, workers: 0 });
    const panel = panelOf(plots.plotSeparation(path));
    expectRead(
      column(panel.values(lines(panel.marks, "2")[0]), 1),
      path.fits.map(({ separated }) => sum(separated.data)),
    );
  });

  test("the trace has each gap", () => {
    const trace = [];
    precision.fit({ x, lambda: 0.05, method: "admm", onIteration: (event) => trace.push(event) });
    const panel = panelOf(plots.plotTrace(trace), { log: "y" });
    const gaps = trace.map(({ gap }) => gap).filter((gap) => gap < Infinity);
    expect(gaps.length).toBeGreaterThan(5);
    expectReadLog(column(panel.values(elements(panel.marks, "path")[0]), 1), gaps);
  });
});

describe("clusters", () => {
  const random = sampler(8);
  const rows = range(30).map((i) => [8 * (i % 3) + random.normal(), 4 * (i % 3 === 1) + random.normal()]);

  test("rows of one cluster share a colour", async () => {
    const { fit } = await cluster.tune({ x: rows, clusters: 3, gamma2: 0, workers: 0 });
    const panel = panelOf(plots.plotClusters(fit, { x: rows }));
    const groups = elements(panel.marks, "path").filter(({ d }) => d.endsWith("h.01"));
    expect(groups.length).toBe(3);
    for (const [k, group] of groups.entries())
      expectRead(panel.values(group).flat(), rows.filter((_, i) => i % 3 === k).flat(), 20);
  });

  test("the projection has the variances of the principal components", () => {
    // An isometry into four dimensions, so the components' variances are the eigenvalues of a 2 × 2 matrix.
    const embedded = rows.map(([a, b]) => [a + b, a - b, a + b, a - b].map((value) => value / 2));
    const [[a, b], [, c]] = covariance(rows);
    const eigenvalues = [1, -1].map((sign) => (a + c) / 2 + sign * Math.hypot((a - c) / 2, b));
    const panel = panelOf(plots.plotClusters(cluster.fit({ x: embedded, gamma1: 0 }), { x: embedded }));
    const points = panel.values(elements(panel.marks, "path").find(({ d }) => d.endsWith("h.01")));
    expectRead(covariance(points).flat(), [eigenvalues[0], 0, 0, eigenvalues[1]]);
  });

  test("the cluster path ends at the mean", async () => {
    const panel = panelOf(plots.plotClusterPath(await cluster.path({ x: rows, workers: 0 }), { x: rows }));
    const last = elements(panel.marks, "path").findLast(({ d }) => d && !d.endsWith("h.01"));
    expectRead(
      panel.values(last).at(-1),
      [0, 1].map((j) => sum(column(rows, j)) / 30),
      20,
    );
  });

  test("the dendrogram lists the rows in the tree's order, and forks at each merge", async () => {
    const path = await cluster.path({ x: rows, workers: 0 });
    const { merges, order } = cluster.dendrogram(path);
    const svg = plots.plotDendrogram(path);
    const panel = panelOf(svg, { log: "x" });
    const ends = pointsOf(elements(panel.marks, "path")[0]);
    const forks = ends.filter(([u], k) => k % 2 === 1 && u === ends[k - 1][0]);
    expectReadLog(
      forks.map(([u]) => panel.x(u)),
      merges.map(({ height }) => height),
    );
    expect(texts(svg).slice(-31, -1)).toEqual(order.map(String));
  });
});
