import { describe, expect, test } from "vitest";
import { inspre, toMatrix, toRows } from "../../src/index.ts";
import { expectClose, expectRefusal } from "../support/expect.js";
import { column, fill, inverse, means, multiply, range, subtract, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { randomNetwork, simulateCells } from "../support/screens.js";

const random = sampler(2);
const network = randomNetwork(random, 7);
const cells = simulateCells(random, network, 40, 150);
const { targets } = cells;
const genes = cells.x.colNames;
const rows = toRows(cells.x);
const all = range(rows.length);
const withRows = (x) => ({ x: { ...toMatrix(x), colNames: genes }, targets });
const groupOf = (label, chosen, x = rows) => chosen.filter((k) => targets[k] === label).map((k) => x[k]);

/** The definitions, cell by cell. */
function plainEffects(chosen, x = rows) {
  const center = means(groupOf("control", chosen, x));
  const controls = subtract(groupOf("control", chosen, x), center);
  const groups = genes.map((gene) => subtract(groupOf(gene, chosen, x), center));
  const shifts = groups.map((group, i) => means(group)[i]);
  const effects = groups.map((group, i) => means(group).map((mean) => mean / shifts[i]));
  const standardErrors = fill(7, 7, (i, j) => {
    const both = [...groups[i], ...controls];
    const squares = sum(both, (cell) => (cell[j] - effects[i][j] * cell[i]) ** 2);
    return Math.sqrt(squares / (both.length * groups[i].length * shifts[i] ** 2));
  });
  return { center, shifts, effects, standardErrors };
}

describe("effects", () => {
  test("follow their definition, however far the cells are from zero", async () => {
    const expected = plainEffects(all);
    for (const [offset, tolerance] of [
      [0, 1e-13],
      [1e8, 1e-7],
    ]) {
      const found = await inspre.effects(withRows(rows.map((row) => row.map((value) => value + offset))));
      expectClose(found.effects, expected.effects, tolerance);
      expectClose(found.standardErrors, expected.standardErrors, tolerance);
      expect([found.effects.rowNames, found.standardErrors.colNames, found.warnings]).toEqual([genes, genes, []]);
    }
  });

  test("take subsets of genes and cells, and count what is left out", async () => {
    const chosen = all.filter((k) => k % 3 > 0);
    const expected = plainEffects(chosen).effects;
    for (const subset of [chosen, all.map((k) => k % 3 > 0)]) {
      const { effects, counts } = await inspre.effects({ ...cells, cells: subset, genes: ["g5", "g1"] });
      expect(effects.colNames).toEqual(["g1", "g5"]);
      expectClose(
        effects,
        [1, 5].map((i) => [1, 5].map((j) => expected[i][j])),
        1e-13,
      );
      const [controls, targeted] = [["control"], ["g1", "g5"]].map((labels) =>
        sum(labels, (label) => groupOf(label, chosen).length),
      );
      expect(counts).toEqual({ controls, targeted, unlabelled: 0, excluded: rows.length - controls - targeted });
    }
  });

  test("leave out a target that was not measured, and a gene that was not targeted", async () => {
    const found = await inspre.effects({
      ...cells,
      targets: targets.map((label) => (label === "g0" ? "elsewhere" : label === "g1" ? null : label)),
    });
    expect(found.effects.colNames).toEqual(genes.slice(2));
    expect(found.counts).toMatchObject({ unlabelled: 40, excluded: 40 });
    expect(found.warnings).toEqual([expect.stringContaining("40 unlabelled"), expect.stringContaining('"elsewhere"')]);
  });

  test("report a target with no shift, which the filter drops all the way to the fit", async () => {
    const flat = withRows(rows.map((row) => row.with(3, 0.1)));
    const unfiltered = await inspre.effects({ ...flat, filter: false });
    expect(toRows(unfiltered.effects)[3]).toEqual(range(7).map((j) => (j === 3 ? 1 : Number.NaN)));
    expect(unfiltered.warnings).toEqual([expect.stringContaining('no shift in "g3"')]);
    const found = await inspre.effects(flat);
    expect([found.dropped, found.effects.rows]).toEqual([["g3"], 6]);
    expect(await inspre.path({ ...found, count: 3 })).toEqual(await inspre.path({ ...flat, count: 3 }));
    expect(inspre.fit({ ...found, lambda: 0.1 }).dropped).toEqual(["g3"]);
  });
});

test("without the filter, a constant gene still leaves a problem that converges", async () => {
  const { fits } = await inspre.path({ ...withRows(rows.map((row) => row.with(3, 0.1))), filter: false, count: 3 });
  expect(fits.map(({ status }) => status)).toEqual(Array(3).fill("converged"));
});

describe("guides", () => {
  const byGuide = targets.map((label, k) => `${label}-${k % 2}`);
  const guides = Object.fromEntries(byGuide.map((guide, k) => [guide, targets[k]]));

  test("pool into their genes, and an unlisted one is left out", async () => {
    expect(await inspre.effects({ ...cells, targets: byGuide, guides })).toEqual(await inspre.effects(cells));
    const fewer = new Map(Object.entries(guides).filter(([guide]) => guide !== "g2-1"));
    const { effects } = await inspre.effects({ ...cells, targets: byGuide, guides: fewer });
    expectClose(effects, plainEffects(all.filter((k) => byGuide[k] !== "g2-1")).effects, 1e-13);
  });

  test("each have a shift in their own target", async () => {
    const found = await inspre.guideEffects({ ...cells, targets: byGuide, guides });
    expect(found.map(({ guide }) => guide)).toEqual(genes.flatMap((gene) => [`${gene}-0`, `${gene}-1`]));
    const mean = (values) => sum(values) / values.length;
    const squaredError = (values) =>
      sum(values, (value) => (value - mean(values)) ** 2) / (values.length - 1) / values.length;
    for (const { guide, gene, shift, standardError, cells: count } of found) {
      const own = column(
        rows.filter((_, k) => byGuide[k] === guide),
        genes.indexOf(gene),
      );
      const controls = column(groupOf("control", all), genes.indexOf(gene));
      const expected = [mean(own) - mean(controls), Math.sqrt(squaredError(own) + squaredError(controls)), own.length];
      expectClose([shift, standardError, count], expected, 1e-12);
    }
  });
});

describe("tune", () => {
  const folds = all.map((k) => k % 3);

  /** The error of a fit to `kept` genes on the cells `test`, cell by cell. */
  function plainScore(criterion, fit, { center, shifts }, test, x, kept) {
    const g = toRows(fit.network);
    const d = kept.length;
    const meanSquare = (a, b) =>
      sum(a.flat(), (value, k) => (value - b[Math.floor(k / d)][k % d]) ** 2) / (a.length * d);
    const used = criterion === "network" ? test : test.filter((k) => kept.some((j) => genes[j] === targets[k]));
    const centered = used.map((k) => kept.map((j) => x[k][j] - center[j]));
    const knocked = used.map((k) => kept.map((j) => (genes[j] === targets[k] ? shifts[j] : 0)));
    if (criterion === "inverse")
      return meanSquare(centered, multiply(knocked, inverse(fill(d, d, (i, j) => Number(i === j) - g[i][j]))));
    if (criterion === "network")
      return meanSquare(
        centered,
        multiply(centered, g).map((row, k) => row.map((value, j) => value + knocked[k][j])),
      );
    const { effects, standardErrors } = plainEffects(test, x);
    const isUsed = (i, j) => i !== j && Math.abs(effects[i][j]) <= 2 && standardErrors[i][j] <= 1;
    const w = kept.flatMap((i) => kept.map((j) => (isUsed(i, j) ? standardErrors[i][j] ** -2 : 0)));
    return (
      sum(
        kept.flatMap((i) => kept.map((j) => effects[i][j])),
        (r, k) => w[k] * (r - fit.u.data[k]) ** 2,
      ) / sum(w)
    );
  }

  test.each(
    ["network", "inverse", "effects"].flatMap((criterion) => [
      [criterion, 7],
      [criterion, 6],
    ]),
  )("scores %s from the training cells alone, with %i genes left by the filter", async (criterion, left) => {
    const x = left === 7 ? rows : rows.map((row) => row.with(3, 0.5));
    const kept = range(7).filter((j) => left === 7 || j !== 3);
    const tuned = await inspre.tune({ ...withRows(x), criterion, folds, lambda: 0.08, tolerance: 1e-9 });
    const scores = range(3).map((fold) => {
      const training = plainEffects(
        all.filter((k) => folds[k] !== fold),
        x,
      );
      const [effects, standardErrors] = [training.effects, training.standardErrors].map((m) =>
        kept.map((i) => kept.map((j) => (i === j ? Math.round(m[i][j]) : m[i][j]))),
      );
      const fit = inspre.fit({ effects, standardErrors, lambda: 0.08, tolerance: 1e-9 });
      return plainScore(
        criterion,
        fit,
        training,
        all.filter((k) => folds[k] === fold),
        x,
        kept,
      );
    });
    expectClose(tuned.grid[0].foldScores, scores, 1e-8);
  });

  test("chooses inside the grid, refits on the path, and finds the strong edges in every fold", async () => {
    const progress = [];
    const tuned = await inspre.tune({ ...cells, onProgress: (event) => progress.push(event) });
    expect([tuned.criterion, tuned.warnings]).toEqual(["network", []]);
    expectClose(tuned.fit.v, (await inspre.path(cells)).fits[tuned.best].v, 1e-6);
    const strong = range(49).filter((k) => Math.abs(network.flat()[k]) > 0.35);
    expect(strong.length).toBeGreaterThan(0);
    for (const k of strong) expect(tuned.stability.data[k]).toBe(1);
    expect(new Set(progress.map(({ total }) => total)).size).toBe(1);
    expect(progress.at(-1).done).toBe(progress[0].total);
    expect((await inspre.tune({ ...cells, seed: 2 })).grid).not.toEqual(tuned.grid);
  });

  test("folds within each target, so that two cells of each serve two folds", async () => {
    const few = [...genes, "control"].flatMap((label) => all.filter((k) => targets[k] === label).slice(0, 2));
    for (const seed of range(5)) {
      const { grid } = await inspre.tune({
        ...cells,
        cells: few,
        criterion: "effects",
        filter: false,
        folds: 2,
        lambda: 1e3,
        seed,
      });
      expect(grid[0].foldScores.every(Number.isFinite)).toBe(true);
    }
  });
});

test.each([
  [{ x: rows }, "genes' names"],
  [{ targets: undefined }, "x needs targets"],
  [{ targets: targets.slice(1) }, "targets has 429", "430 cells"],
  [{ targets: all }, "targets[0] must be a string"],
  [{ control: "NT" }, "no control cells", '"control"'],
  [{ genes: ["g77"] }, 'Did you mean "g'],
  [{ cells: [0, 430] }, "cells[1]", "430"],
  [{ cells: [true] }, "cells has 1"],
  [{ guides: { a: 1 } }, "guides.a"],
  [{ guides: { a: "g1" } }, "No gene was both"],
  [{ x: { ...cells.x, colNames: genes.with(2, "g1") } }, '"g1" names more than one'],
  [withRows(rows.with(5, rows[5].with(2, null).with(4, Infinity))), 'values in "g2", "g4".'],
])("bad cells %# are refused by every verb", async (input, ...words) => {
  for (const verb of [inspre.effects, inspre.guideEffects, inspre.path, inspre.tune]) {
    if (verb !== inspre.guideEffects || !words[0].startsWith("values"))
      await expectRefusal(() => verb({ ...cells, ...input }), ...words);
  }
});

test("other faults are refused too", async () => {
  const spoilt = withRows(rows.map((row, k) => (targets[k] === "g2" ? row.with(2, Number.NaN) : row)));
  await expectRefusal(() => inspre.guideEffects(spoilt), 'values in "g2".');
  await expectRefusal(() => inspre.path({ ...cells, effects: [[1]] }), "x or effects");
  await expectRefusal(
    () => inspre.tune({ ...cells, folds: targets.map((label) => Number(label === "control")) }),
    "no control cell",
  );
});
