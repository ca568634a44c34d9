import { describe, expect, test } from "vitest";
import { openH5ad } from "../../src/h5ad/index.ts";
import { inspre, toMatrix, toRows } from "../../src/index.ts";
import { expectClose, expectRefusal } from "../support/expect.js";
import { fill, range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { screen } from "../support/simulations/inspre.js";

const D = 5;
const { input: cells } = screen({ genes: D, cells: 40, controls: 150, others: 30, batches: 3 })(sampler(4));
const { targets, batches } = cells;
const { colNames } = cells.x;
const genes = colNames.slice(0, D);
const rows = toRows(cells.x);
const totals = rows.map((row) => sum(row));
const counted = { ...cells, normalize: "counts", filter: false };
const withRows = (x) => ({ x: { ...toMatrix(x), colNames } });
const cellsOf = (label) => range(rows.length).filter((k) => targets[k] === label);
const controls = cellsOf("control");

/** By the definitions: a target's shifts, and each of its cells as adjusted. */
function plainGroup(label, counts) {
  const size = (k) => (counts ? totals[k] : 1);
  const own = cellsOf(label);
  const columns = range(D).map((j) => {
    const expectedIn = (k) => {
      const peers = controls.filter((c) => batches[c] === batches[k]);
      return (size(k) * sum(peers, (c) => rows[c][j])) / sum(peers, size);
    };
    const [observed, expected, n] = [sum(own, (k) => rows[k][j]), sum(own, expectedIn), own.length];
    const shift = counts ? Math.log(observed / expected) : (observed - expected) / n;
    const adjusted = (k) =>
      counts
        ? shift + (rows[k][j] - (expectedIn(k) * observed) / expected) / (observed / n)
        : rows[k][j] - expectedIn(k);
    return { shift, values: own.map(adjusted) };
  });
  return { shifts: columns.map(({ shift }) => shift), values: fill(own.length, D, (k, j) => columns[j].values[k]) };
}

/** The cells as a source that gives `height` rows at a time, and records the columns of each read. */
const sourceOf = (height, more = {}) => ({
  rows: rows.length,
  colNames,
  reads: [],
  labels: (column) => ({ gene: targets, lane: batches, umis: totals.map(String) })[column],
  *blocks(columns) {
    this.reads.push(columns.length);
    for (let top = 0; top < rows.length; top += height)
      yield toMatrix(rows.slice(top, top + height).map((row) => columns.map((j) => row[j])));
  },
  ...more,
});

describe.each(["counts", "none"])("with batches, and normalize %s", (normalize) => {
  const reference = plainGroup("control", normalize === "counts").values;
  const groups = genes.map((gene) => plainGroup(gene, normalize === "counts"));

  test("effects follow their definition", async () => {
    const effects = groups.map(({ shifts }, i) => shifts.map((shift) => shift / shifts[i]));
    const standardErrors = fill(D, D, (i, j) => {
      const { values, shifts } = groups[i];
      const both = [...values, ...reference];
      const squares = sum(both, (cell) => (cell[j] - effects[i][j] * cell[i]) ** 2);
      return Math.sqrt(squares / (both.length * values.length * shifts[i] ** 2));
    });
    const found = await inspre.effects({ ...counted, normalize });
    expectClose(found.effects, effects, 1e-12);
    expectClose(found.standardErrors, standardErrors, 1e-12);
    expect(found.warnings).toEqual([]);
  });

  test("guides' shifts follow theirs", async () => {
    const found = await inspre.guideEffects({ ...cells, normalize });
    const size = (k) => (normalize === "counts" ? totals[k] : 1);
    for (const [i, { shifts, values }] of groups.entries()) {
      const own = cellsOf(genes[i]);
      const inBatch = (chosen, batch) => chosen.filter((k) => batches[k] === batch);
      const share = sum(
        ["0", "1", "2"],
        (batch) => (sum(inBatch(own, batch), size) / sum(own, size)) ** 2 / inBatch(controls, batch).length,
      );
      const variance =
        sum(values, (cell) => (cell[i] - shifts[i]) ** 2) / (own.length - 1) / own.length +
        (share * sum(reference, (cell) => cell[i] ** 2)) / (controls.length - 3);
      expectClose([found[i].shift, found[i].standardError], [shifts[i], Math.sqrt(variance)], 1e-12);
    }
  });

  test.each(["network", "inverse", "effects"])(
    "tune by %s refits on the path of the same effects",
    async (criterion) => {
      const options = { count: 6, tolerance: 1e-8, filter: false, workers: 0 };
      const tuned = await inspre.tune({ ...counted, normalize, criterion, ...options });
      const { fits } = await inspre.path({ ...(await inspre.effects({ ...counted, normalize })), ...options });
      expectClose(tuned.fit.v, fits[tuned.best].v, 1e-6);
      expect(tuned.grid.every(({ score }) => score > 0 && score < Infinity)).toBe(true);
    },
  );
});

test("a batch's offsets change nothing, however large", async () => {
  const moved = withRows(rows.map((row, k) => row.map((value, j) => value + 1e9 * (j + 1) * Number(batches[k]))));
  const options = { ...counted, normalize: "none" };
  expect(await inspre.effects({ ...options, ...moved })).toEqual(await inspre.effects(options));
});

describe("sizes", () => {
  test("are the totals by default, in any unit, from any source", async () => {
    const expected = await inspre.effects(counted);
    const fromSource = { targetColumn: "gene", batchColumn: "lane", normalize: "counts", filter: false };
    const [byRow, byColumn, sized] = [sourceOf(7), sourceOf(1000, { layout: "csc" }), sourceOf(50)];
    expect(await inspre.effects({ ...fromSource, source: byRow })).toEqual(expected);
    expect(await inspre.effects({ ...fromSource, source: byColumn })).toEqual(expected);
    expect(await inspre.effects({ ...fromSource, source: sized, sizeColumn: "umis" })).toEqual(expected);
    expect([byRow.reads, sized.reads]).toEqual([[colNames.length], [D]]);
    const scaled = await inspre.effects({
      ...counted,
      sizes: totals.map((total) => total / 3e4),
      batches: batches.map(Number),
    });
    expectClose(scaled.effects, expected.effects, 1e-12);
  });

  test("of zero leave a cell out, and count it", async () => {
    const empty = [controls[0], cellsOf("G1")[0]];
    const found = await inspre.effects({
      ...counted,
      ...withRows(rows.map((row, k) => (empty.includes(k) ? row.map(() => 0) : row))),
    });
    const without = await inspre.effects({ ...counted, cells: rows.map((_, k) => !empty.includes(k)) });
    expectClose(
      [found.effects.data, found.standardErrors.data].flatMap((data) => [...data]),
      [...without.effects.data, ...without.standardErrors.data],
      1e-14,
    );
    expect([found.counts, found.warnings]).toEqual([without.counts, [expect.stringContaining("Left out 2 of")]]);
  });

  test("that a few genes make up are doubted", async () => {
    const x = { ...toMatrix(rows.map((row) => row.slice(0, D))), colNames: genes };
    expect((await inspre.effects({ ...counted, x })).warnings).toEqual([expect.stringContaining("the option sizes")]);
    expect((await inspre.effects({ ...counted, x, sizes: totals })).warnings).toEqual([]);
  });
});

test("a total of zero counts as half a count, and a gene that is never seen has no shift", async () => {
  const silent = rows.map((row, k) => row.with(4, 0).with(0, targets[k] === "G0" ? 0 : row[0]));
  const options = { ...withRows(silent), targets, sizes: totals, normalize: "counts" };
  const size = (chosen) => sum(chosen, (k) => totals[k]);
  const expected = (size(cellsOf("G0")) * sum(controls, (k) => rows[k][0])) / size(controls);
  const shifts = await inspre.guideEffects(options);
  expectClose([shifts[0].shift, shifts[4].shift], [Math.log(0.5 / expected), 0], 1e-12);
  const { effects, dropped } = await inspre.effects(options);
  expect([dropped, effects.data.every(Number.isFinite)]).toEqual([["G4"], true]);
});

test("a batch without controls is left out, and so is a cell without a batch", async () => {
  const lost = cellsOf("G2").slice(0, 4);
  const found = await inspre.effects({
    ...counted,
    batches: batches.map((batch, k) => (k === lost[0] ? null : lost.includes(k) ? "late" : batch)),
  });
  expect(found.effects).toEqual(
    (await inspre.effects({ ...counted, cells: rows.map((_, k) => !lost.includes(k)) })).effects,
  );
  expect(found.counts).toMatchObject({ unlabelled: 1, excluded: 3 });
  expect(found.warnings[0]).toMatch(/3 cells.*"late"/);
});

test("every verb warns of raw counts, unless normalize is given", async () => {
  for (const verb of [inspre.effects, inspre.guideEffects, inspre.path, inspre.tune]) {
    const warns = async (options) =>
      ((await verb({ ...cells, ...options })).warnings ?? []).join().includes("option normalize");
    const halved = withRows(rows.map((row) => row.map((value) => value / 2)));
    const cases = [{}, { normalize: "none" }, { normalize: "counts" }, halved, { ...halved, normalize: "counts" }];
    const found = [];
    for (const options of cases) found.push(await warns(options));
    expect(found).toEqual([true, false, false, false, true]);
  }
});

test("pairs of targets are counted as such, and a gene beside an idle guide is that gene", async () => {
  const [first, second] = [cellsOf("G0"), cellsOf("G1")];
  const spellings = ["G1+ctrl", "ctrl+G1", "G1_control", "G1+G1"];
  const doubles = ["G0+G1", "G0_G2", "G0+unmeasured"];
  const labels = [...targets];
  for (const [k, label] of spellings.entries()) labels[second[k]] = label;
  for (const [k, label] of [...doubles, "G0_guide1"].entries()) labels[first[k]] = label;
  labels[controls[0]] = "ctrl+ctrl";
  const found = await inspre.effects({ ...counted, targets: labels });
  const plain = await inspre.effects({ ...counted, cells: rows.map((_, k) => !first.slice(0, 4).includes(k)) });
  expect([found.effects, found.counts]).toEqual([plain.effects, { ...plain.counts, doubles: 3 }]);
  expect(found.warnings).toEqual([
    expect.stringMatching(/out 3 of .* two targets/),
    'Left out, as not measured: "G0_guide1".',
  ]);
});

test("genes are named by the column of var that holds the targets, if its index does not", async () => {
  const columns = { kind: colNames.map((_, j) => (j ? "coding" : "G1")), symbol: colNames };
  const source = sourceOf(100, {
    colNames: colNames.map((_, j) => `ENSG${j}`),
    varColumns: Object.keys(columns),
    varLabels: (column) => columns[column],
  });
  expect(await inspre.effects({ ...counted, x: undefined, source })).toEqual({
    ...(await inspre.effects(counted)),
    warnings: [expect.stringContaining('"symbol" of var')],
  });
});

test("the example's totals are over all its genes", async () => {
  const source = await openH5ad("examples/screen.h5ad");
  const sizes = [];
  for (const block of source.blocks()) for (const row of block.rows ? toRows(block) : []) sizes.push(sum(row));
  const options = { source, targetColumn: "gene", control: "non-targeting", batchColumn: "batch", normalize: "counts" };
  expect((await inspre.effects(options)).effects).toEqual((await inspre.effects({ ...options, sizes })).effects);
});

describe("the default grid", () => {
  // The one true effect is large and imprecise, and so has almost none of the weight.
  const effects = fill(3, 3, (i, j) => (i === j ? 1 : i === 0 && j === 1 ? 6 : 0.001));
  const standardErrors = fill(3, 3, (i, j) => (i === j ? 0 : j === 1 ? 0.5 : 0.01));

  test("starts where the weights let an edge enter, if that is far below the largest effect", async () => {
    const { fits } = await inspre.path({ effects, standardErrors });
    expectClose([fits[0].lambda], [6 * inspre.weights({ standardErrors }).data[1]], 1e-15);
    expect(fits[19].network.data[1]).toBeGreaterThan(5.5);
    expect((await inspre.path({ effects })).fits[0].lambda).toBe(6);
  });

  test("that a caller sets too high is warned of in that direction alone", async () => {
    const { warnings } = await inspre.tune({ effects, standardErrors, lambdas: [6, 3, 1], folds: 2 });
    expect(warnings).toEqual([expect.stringContaining("Try smaller")]);
  });
});

test.each([
  [withRows(rows.with(3, rows[3].with(20, -1))), '"G20" has -1', "normalize"],
  [withRows(rows.with(3, rows[3].with(20, null))), '"G20" has a blank'],
  [{ sizes: [1, 2] }, "sizes has 2"],
  [{ sizes: totals.with(1, -1) }, "sizes at row 1"],
  [{ sizes: totals.map(() => 0) }, "No control cell"],
  [{ sizeColumn: "umis" }, "x needs sizes"],
  [{ batchColumn: "lane" }, "batches or batchColumn"],
  [{ batches: targets }, "No targeted cell has a control"],
  [{ x: undefined, source: sourceOf(9), sizeColumn: "gene" }, 'needs numbers, but "gene" holds "control"'],
])("bad counts %# are refused", async (input, ...words) => {
  for (const verb of [inspre.effects, inspre.guideEffects, inspre.discover])
    await expectRefusal(() => verb({ ...cells, normalize: "counts", ...input }), ...words);
});
