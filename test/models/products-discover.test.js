// pie.discover and pliable.discover. Their error rates on many designs are in products-discover.long.test.js.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { pie, pliable, toMatrix } from "../../src/index.ts";
import { loadResult, readTable, resultTable, saveResult } from "../../src/io/index.ts";
import { plot } from "../../src/plot/index.ts";
import { calibrate, dataSets } from "../support/calibration.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { column, dot, inverse, means, multiply, range, subtract, sum, transpose } from "../support/plain.js";
import { interactions, modifiedEffects } from "../support/regressions.js";
import { sampler } from "../support/samples.js";
import { measureProducts, products } from "../support/simulations/pie.js";
import { measureModified, modified } from "../support/simulations/pliable.js";
import { explained } from "../support/simulations/regressors.js";

const labels = ({ findings }) => findings.map(({ names }) => names.join(" × ")).sort();
const field = ({ findings }, key) => findings.map((finding) => finding[key]);

/** Least squares, with the larger of the usual standard error and HC3's. */
function regress(design, y) {
  const bread = inverse(multiply(transpose(design), design));
  const weights = multiply(bread, transpose(design));
  const estimates = weights.map((row) => dot(row, y));
  const fitted = design.map((row) => dot(row, estimates));
  const squares = sum(y, (value, i) => (value - fitted[i]) ** 2);
  const deleted = y.map((value, i) => (value - fitted[i]) / (1 - dot(design[i], column(weights, i))));
  const errors = weights.map((row, k) => {
    const usual = (bread[k][k] * squares) / (y.length - weights.length);
    return Math.sqrt(
      Math.max(
        usual,
        sum(row, (weight, i) => (weight * deleted[i]) ** 2),
      ),
    );
  });
  return { estimates, errors, fitted, squares };
}

describe("pie", () => {
  const data = interactions(4, 200, 12, 0.3);
  const { x, y } = data;
  const PLANTED = ["0", "0 × 5", "5", "5 × 5", "5 × 9", "9"];

  test("holds its rate, and its intervals cover the truth", async () => {
    const sets = dataSets(products({ n: 200, p: 30, strength: 0.25 }), 30);
    const { fdr, power } = await calibrate(pie.discover, sets, measureProducts);
    expect(fdr).toBeLessThan(0.08);
    expect(power).toBeGreaterThan(0.9);
    const covered = [];
    for (const seed of range(60)) {
      for (const { i, j, estimate, standardError } of (await pie.discover(interactions(seed, 100, 10))).findings) {
        const truth = { "0 5": 2, "5 5": 1, "5 9": 2 }[`${i} ${j}`];
        if (truth) covered.push(Math.abs(estimate - truth) < 1.96 * standardError);
      }
    }
    expect(covered.length).toBe(180);
    expect(sum(covered, Number) / 180).toBeGreaterThan(0.92);
  });

  test("the estimates, their errors and the fit are those of least squares on the findings", async () => {
    const result = await pie.discover(data);
    const { findings, fit } = result;
    expect([labels(result), result.tested, result.warnings]).toEqual([PLANTED, 12 + 78, []]);
    const design = subtract(x, means(x)).map((u) => [1, ...findings.map(({ i, j }) => u[i] * (u[j] ?? 1))]);
    const { estimates, errors, fitted, squares } = regress(design, y);
    expectClose(field(result, "estimate"), estimates.slice(1), 1e-10);
    expectClose(field(result, "standardError"), errors.slice(1), 1e-10);
    expectClose(pie.predict(fit, { x }), fitted, 1e-9);
    expect([fit.status, fit.objective]).toEqual(["converged", expect.closeTo(squares / 400, 10)]);
    expectClose(pie.predict((await pie.discover({ ...data, standardize: true })).fit, { x }), fitted, 1e-9);
  });

  test("units, origins and the order of rows change nothing but the estimates' units", async () => {
    const unit = (j) => (j === null ? 1 : 100 ** (j - 6));
    const moved = { x: x.map((row) => row.map((v, j) => unit(j) * (v + 1000))), y: y.map((v) => 1e5 * (v - 7)) };
    const base = await pie.discover(data);
    const other = await pie.discover({ x: moved.x.toReversed(), y: moved.y.toReversed() });
    const restored = other.findings.map(({ i, j, estimate }) => (estimate * unit(i) * unit(j)) / 1e5);
    expectClose(restored, field(base, "estimate"), 1e-8);
    expectClose(field(other, "standardized"), field(base, "standardized"), 1e-8);
    expectClose(field(other, "qValue").map(Math.log), field(base, "qValue").map(Math.log), 1e-6);
  });

  test("a lower fdr keeps those whose q-values pass it", async () => {
    const { input } = products({ n: 120, p: 15, strength: 0.2 })(sampler(2));
    const all = await pie.discover({ ...input, fdr: 1 });
    expect(all.findings.length).toBeGreaterThan(30);
    for (const { pValue, qValue } of all.findings) expect(qValue).toBeGreaterThanOrEqual(pValue);
    for (const fdr of [0.01, 0.3]) {
      const findings = all.findings.filter(({ qValue }) => qValue <= fdr);
      expect(labels(await pie.discover({ ...input, fdr }))).toEqual(labels({ findings }));
    }
  });

  test("a response without noise gives its own terms and no others", async () => {
    const result = await pie.discover({ x, y: subtract(x, means(x)).map((u) => 3 * u[1] - u[2] * u[7]) });
    expect([labels(result), result.fit.status]).toEqual([["1", "2 × 7"], "converged"]);
    expectClose(field(result, "estimate").sort(), [-1, 3], 1e-10);
  });

  test("a product that a near twin could have is withheld and named, but not one that a copy has", async () => {
    const { normal } = sampler(8);
    const twin = await pie.discover({ x: x.map((row) => [...row, row[9] + 0.01 * normal()]), y });
    expect(labels(twin).filter((name) => name.includes("×"))).toEqual(["0 × 5", "5 × 5"]);
    expect(twin.warnings.at(-1)).toMatch(/not reported.*"5" × "(9|12)" from "5" × "(9|12)"/);
    const copy = await pie.discover({ x: x.map((row) => [...row, 32 + 1.8 * row[9]]), y });
    expect(labels(copy)).toEqual(PLANTED);
    expect(copy.warnings).toEqual([expect.stringContaining('"9" from "12"')]);
  });

  test("neither a dummy's square nor two levels of one factor are tested", async () => {
    const { normal } = sampler(4);
    const rows = range(150).map((i) => ({ dose: normal(), site: "abc"[i % 3], treated: i % 2 === 0 }));
    const response = rows.map(({ dose, site, treated }) => 3 * (site === "b") + 2 * dose * treated + normal());
    const all = await pie.discover({ x: rows, y: response, fdr: 1 });
    expect(all.tested).toBe(4 + 6);
    expect(labels(all).filter((name) => /(site|treated).* × \1/.test(name))).toEqual([]);
    expect(labels(await pie.discover({ x: rows, y: response }))).toEqual(["dose", "dose × treated=true", "site=b"]);
  });

  test("constant columns are named, and the rest keep their indices", async () => {
    const result = await pie.discover({ x: x.map((row) => row.with(3, 7)), y });
    expect([labels(result), result.tested]).toEqual([PLANTED, 11 + 66]);
    expect(result.warnings).toEqual([expect.stringMatching(/do not vary.*"3"/)]);
    expect((await pie.discover({ x, y: y.map(() => 1) })).findings).toEqual([]);
  });

  test("a wild value is named", async () => {
    const { warnings } = await pie.discover({ x: x.with(3, x[3].with(2, 999)), y: y.with(0, -9999) });
    expect(warnings).toEqual([expect.stringMatching(/variance of each of "y", "2".*Check that value/)]);
  });

  test("predicts half of the progression of diabetes", async () => {
    const file = readFileSync(new URL("../../examples/diabetes.csv", import.meta.url));
    const [rows, response] = [{ exclude: ["progression"] }, { columns: ["progression"] }].map((part) =>
      readTable(file, part),
    );
    const { fit, strongest } = await pie.discover({ x: rows, y: response });
    expect(explained(pie.predict(fit, { x: rows }), Array.from(response.data))).toBeGreaterThan(0.5);
    expect(strongest).toMatchObject({ response: "progression", along: "age", by: "sex" });
  });

  test("the lines of the strongest interaction are the fit's predictions", async () => {
    const { fit, strongest } = await pie.discover(data);
    const [along, by] = [strongest.along, strongest.by].map(Number);
    for (const { value, predictions } of strongest.lines) {
      const rows = strongest.positions.map((position) => means(x).with(along, position).with(by, value));
      expectClose(pie.predict(fit, { x: rows }), predictions, 1e-9);
    }
  });

  test("bad input is refused", async () => {
    await expectRefusal(() => pie.discover({ x: x.slice(0, 5), y: y.slice(0, 5) }), "at least 6 rows");
    await expectRefusal(() => pie.discover({ x, y: y.slice(1) }), "199", "200");
    await expectRefusal(() => pie.discover({ ...data, lambda: 1 }), 'no option "lambda"');
    await expect(pie.discover({ ...data, signal: AbortSignal.abort("mine") })).rejects.toBe("mine");
  });
});

describe("pliable", () => {
  const data = modifiedEffects(1, { n: 150, p: 12, responses: 2 });
  const { x, z, y } = data;

  test("holds its rate over responses in mixed units, and related responses lend power", async () => {
    const sets = dataSets(modified({ n: 150, p: 30, sd: 5 }), 6);
    const lent = await calibrate(pliable.discover, sets, measureModified);
    const alone = await calibrate((input) => pliable.discover({ ...input, tree: [] }), sets, measureModified);
    expect(Math.max(lent.fdr, lent.mainFdr, alone.fdr)).toBeLessThan(0.08);
    expect(lent.power).toBeGreaterThan(Math.max(0.75, alone.power));
  });

  test("the estimates, their errors and the fit are those of least squares on the findings and the modifiers", async () => {
    const { findings, fit, tested } = await pliable.discover(data);
    const [u, v] = [x, z].map((rows) => subtract(rows, means(rows)));
    const predicted = pliable.predict(fit, { x, z }).data;
    expect([tested, fit.status]).toEqual([2 * 12 * 5, "converged"]);
    for (const d of range(2)) {
      const own = { findings: findings.filter(({ response }) => response === d) };
      const planted = range(4).map((k) => `${d} × ${k} × ${k}`);
      expect(labels(own)).toEqual(expect.arrayContaining(planted));
      const terms = (i) => own.findings.map(({ predictor, modifier }) => u[i][predictor] * (v[i][modifier] ?? 1));
      const { estimates, errors, fitted } = regress(
        range(150).map((i) => [1, ...v[i], ...terms(i)]),
        column(y, d),
      );
      expectClose(field(own, "estimate"), estimates.slice(5), 1e-10);
      expectClose(field(own, "standardError"), errors.slice(5), 1e-10);
      expectClose(
        predicted.filter((_, k) => k % 2 === d),
        fitted,
        1e-9,
      );
    }
  });

  test("units and origins change nothing but the estimates' units", async () => {
    const move = (rows) => rows.map((row) => row.map((value, j) => 30 ** (j - 1) * (value + 2000)));
    const base = await pliable.discover(data);
    const other = await pliable.discover({ x: move(x), z: move(z), y: move(y), standardize: true });
    expect(labels(other)).toEqual(labels(base));
    expectClose(field(other, "standardized"), field(base, "standardized"), 1e-8);
    const restored = pliable
      .predict(other.fit, { x: move(x), z: move(z) })
      .data.map((v, k) => v * 30 ** (1 - (k % 2)) - 2000);
    expectClose(restored, pliable.predict(base.fit, { x, z }), 1e-7);
  });

  test("too few rows for the modifiers are refused", async () => {
    const [few, modifiers, responses] = [x, z, y].map((rows) => rows.slice(0, 9));
    await expectRefusal(() => pliable.discover({ x: few, z: modifiers, y: responses }), "10 rows with 4 modifiers");
  });
});

const noise = sampler(2);
test.each([
  ["pie", "effects", interactions(1, 200, 12), ["first", "second"]],
  ["pie", "nothing", { x: toMatrix(noise.matrix(50, 4)), y: noise.vector(50) }, ["first", "second"]],
  ["pliable", "effects", modifiedEffects(1, { n: 100, p: 6, responses: 2 }), ["response", "predictor", "modifier"]],
])("%s's discovery of %s saves, tabulates and plots", async (model, what, input, names) => {
  const saved = { model, verb: "discover", result: await { pie, pliable }[model].discover(input) };
  const count = saved.result.findings.length;
  const { columns, rows } = resultTable(saved);
  const drawn = (mark) => plot(saved).split(`class="${mark}"`).length - 1;
  expect(loadResult(saveResult(saved))).toEqual(saved);
  expect([columns, rows.length]).toEqual([[...names, "estimate", "standardError", "pValue", "qValue"], count]);
  expect([count > 0, drawn("finding"), drawn("prediction")]).toEqual(
    what === "nothing" ? [false, 0, 0] : [true, count, 3],
  );
});
