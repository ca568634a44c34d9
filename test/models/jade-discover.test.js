import { describe, expect, test } from "vitest";
import { jade } from "../../src/index.ts";
import { loadResult, resultTable, saveResult } from "../../src/io/index.ts";
import { plot } from "../../src/plot/index.ts";
import { simulateGenome } from "../support/coverage.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { fill, range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { overlaps } from "../support/simulations/jade.js";

const { discover } = jade;
const { input, truth } = simulateGenome(["chr2", "chr10"], { islands: 14, differences: [0.45], depth: 15 }, 2);
const found = await discover(input);
const places = ({ findings }) => findings.map(({ chromosome, start, end }) => [chromosome, start, end]);
const field = (key, { findings }) => findings.map((finding) => finding[key]);

/** Continuous values, in which each group is raised by its step from position 101 to 130. */
function stepped(steps, size, sites = 300) {
  const { normal } = sampler(1);
  const groups = steps.flatMap((_, g) => range(size).map(() => "abc"[g]));
  const stepAt = (i, k) => (i >= 100 && i < 130 ? steps[Math.floor(k / size)] : 0);
  return { groups, y: fill(sites, groups.length, (i, k) => Math.sin(i / 20) + stepAt(i, k) + 0.1 * normal()) };
}

describe("the result", () => {
  test("has the planted regions in order, with means near those of their reads", () => {
    expect([found.groups, found.warnings, found.findings.length]).toEqual([["normal", "tumour"], [], truth.length]);
    for (const [k, finding] of found.findings.entries()) {
      expect([finding.chromosome, overlaps(finding, truth[k])]).toEqual([truth[k].chromosome, true]);
      const rows = range(input.positions.length).filter(
        (i) =>
          input.chromosomes[i] === finding.chromosome &&
          overlaps(finding, { start: input.positions[i], end: input.positions[i] }),
      );
      const total = (table, g) => rows.flatMap((i) => table[i].slice(3 * g, 3 * g + 3)).reduce((a, b) => a + b);
      expect(finding.sites).toBe(rows.length);
      for (const g of [0, 1]) expect(finding.means[g]).toBeCloseTo(total(input.counts, g) / total(input.reads, g), 1);
      expect(finding.estimate).toBe(finding.means[1] - finding.means[0]);
    }
  });

  test("a clear step has its exact ends, its height and the standard error of its noise", async () => {
    const { findings } = await discover(stepped([0, 1], 4));
    expect(findings).toMatchObject([{ chromosome: "", start: 101, end: 130, sites: 30, partition: [[0], [1]] }]);
    const standardError = 0.1 * Math.sqrt(2 / (4 * 30));
    expect(Math.abs(findings[0].estimate - 1)).toBeLessThan(3 * standardError);
    expect(Math.abs(Math.log(findings[0].standardError / standardError))).toBeLessThan(Math.log(1.5));
  });

  test.each([
    [
      [0, 1, 0],
      [[0, 2], [1]],
    ],
    [
      [0, 1, -1],
      [[0], [1], [2]],
    ],
  ])("three groups at %j are parted as %j", async (steps, partition) => {
    const data = stepped(steps, 2, 1500);
    const means = range(3).map((g) => sum(data.y.slice(100, 130), (row) => row[2 * g] + row[2 * g + 1]) / 60);
    const widest = Math.max(...means) - Math.min(...means);
    const { findings } = await discover(data);
    expect(findings).toMatchObject([{ start: 101, end: 130, partition, estimate: expect.closeTo(widest, 2) }]);
  });

  test("fdr 1 lists every candidate, with Benjamini and Hochberg's q-values", async () => {
    const all = await discover({ ...input, fdr: 1 });
    const ascending = field("pValue", all).sort((a, b) => a - b);
    expect(ascending).toHaveLength(all.tested);
    for (const { pValue, qValue, means } of all.findings) {
      const bounds = ascending.map((p, k) => (p >= pValue ? (p * all.tested) / (k + 1) : 1));
      expect(qValue).toBeCloseTo(Math.min(...bounds), 12);
      expect(means.every((mean) => mean >= 0 && mean <= 1)).toBe(true);
    }
    expect(all.findings.filter(({ qValue }) => qValue <= 0.05)).toEqual(found.findings);
  });

  test("the order of the rows and the number of workers change nothing", async () => {
    const order = range(input.positions.length).sort((a, b) => (a % 7) - (b % 7) || b - a);
    const { groups, ...bySite } = input;
    const shuffled = Object.entries(bySite).map(([key, rows]) => [key, order.map((i) => rows[i])]);
    expect(await discover({ ...Object.fromEntries(shuffled), groups, workers: 2 })).toEqual(found);
  });

  test("exchanging the groups, or the methylated and unmethylated reads, changes only the sign", async () => {
    const [counts, reads] = [input.counts, input.reads].map((table) => table.map((row) => row.toReversed()));
    const unmethylated = input.counts.map((row, i) => row.map((count, k) => input.reads[i][k] - count));
    for (const change of [{ counts, reads, groups: input.groups.toReversed() }, { counts: unmethylated }]) {
      const other = await discover({ ...input, ...change });
      expect(places(other)).toEqual(places(found));
      expectClose(
        field("estimate", other),
        field("estimate", found).map((value) => -value),
        1e-9,
      );
    }
  });

  test.each([1e-30, 1e30])("continuous values give the same regions in units of %d", async (unit) => {
    const { y, groups } = stepped([0, 0.2], 3);
    const [base, moved] = [
      await discover({ y, groups }),
      await discover({ y: y.map((row) => row.map((value) => unit * (value + 1e4))), groups }),
    ];
    expect([places(moved), base.findings.length]).toEqual([places(base), 1]);
    expect(moved.findings[0].estimate / unit).toBeCloseTo(base.findings[0].estimate, 8);
    expect(Math.log(moved.findings[0].pValue)).toBeCloseTo(Math.log(base.findings[0].pValue), 4);
  });

  test("a site counts only where every group has reads", async () => {
    const [{ chromosome, start, end }] = truth;
    const isBlind = (i, k) =>
      k >= 3 && input.chromosomes[i] === chromosome && input.positions[i] >= start && input.positions[i] <= end;
    const [counts, reads] = [input.counts, input.reads].map((table) =>
      table.map((row, i) => row.map((value, k) => (isBlind(i, k) ? 0 : value))),
    );
    const result = await discover({ ...input, counts, reads });
    expect(result.findings.filter((each) => each.chromosome === chromosome && overlaps(each, truth[0]))).toEqual([]);
    expect(result.sites).toBe(found.sites - range(counts.length).filter((i) => isBlind(i, 3)).length);
  });

  test("no region spans a wide gap, and one may span the longest interval many times", async () => {
    const positions = range(300).map((i) => i + (i >= 115 ? 5000 : 0));
    expect(field("sites", await discover({ ...stepped([0, 1], 3), positions }))).toEqual([15, 15]);
    const { y, groups } = stepped([0, 0], 3, 3000);
    const raised = y.map((row, i) => row.map((value, k) => value + (k >= 3 && i >= 1000 && i < 2000)));
    expect(places(await discover({ y: raised, groups }))).toEqual([["", 1001, 2000]]);
  });

  test.each([
    ["regions", input, truth.length],
    ["nothing", { y: fill(50, 4, () => 0.5), groups: [0, 0, 1, 1] }, 0],
  ])("a discovery of %s saves, tabulates and plots", async (_, data, count) => {
    const saved = { model: "jade", verb: "discover", result: await discover(data) };
    expect(loadResult(saveResult(saved))).toEqual(saved);
    expect(resultTable(saved).rows).toHaveLength(count);
    expect(plot(saved).split('class="finding"').length - 1).toBe(count);
  });

  test("progress rises to its total", async () => {
    const seen = [];
    await discover({ ...input, onProgress: ({ done, total }) => seen.push(done / total) });
    expect([seen.toSorted((a, b) => a - b), seen.at(-1)]).toEqual([seen, 1]);
    expect(new Set(seen).size).toBeGreaterThan(3);
  });
});

describe("doubts and faults", () => {
  test.each([
    ["one sample a group", stepped([0, 1], 1), /Each group has one sample.*Add replicates/],
    ["a group of one", { ...stepped([0, 1], 2), groups: [..."abcc"] }, /group of one sample \("a", "b"\)/],
    ["few sites", stepped([0, 1], 2), /fitted noise model/],
    [
      "sparse sites",
      { ...stepped([0, 1], 3), positions: range(300).map((i) => (i < 140 ? i : 1e4 * i)) },
      /160 of 300 sites.*maxGap/,
    ],
  ])("%s finds a clear region, with a warning", async (_, data, warning) => {
    const { findings, warnings } = await discover(data);
    expect(findings.some((each) => overlaps(each, { start: 110, end: 120 }))).toBe(true);
    expect(warnings.join()).toMatch(warning);
  });

  test("bad input is refused", async () => {
    const { y, groups } = stepped([0, 1], 2, 20);
    const { counts, reads } = input;
    for (const [options, words] of [
      [{ groups }, "counts and reads, or y"],
      [{ counts, groups: input.groups }, "option reads"],
      [{ ...input, counts: reads, reads: counts }, "must be a count from 0 to its"],
      [{ y, groups: groups.slice(1) }, "groups"],
      [{ y, groups: [1, 1, 1, 1] }, "at least 2 groups"],
      [{ y, groups, positions: range(20).with(5, 4) }, "repeats 4"],
      [{ y, groups, chromosomes: ["chr1", "chr2"] }, "chromosomes"],
      [{ y: y.slice(0, 3), groups }, "needs 4 sites"],
      [{ y: y.map((row) => row.with(0, null)), groups }, "Sample 0 has no data"],
      [{ y, groups, maxGap: 0.5 }, "Raise the option maxGap"],
    ]) {
      await expectRefusal(() => discover(options), words);
    }
    await expect(discover({ y, groups, signal: AbortSignal.abort("mine") })).rejects.toBe("mine");
  });
});

describe("a region of a fit in which a group has no data", () => {
  // The tumour's curve is carried straight across its blanks, where the normal one has a bump.
  const { normal } = sampler(1);
  const y = range(60).map((i) => ({
    normal: (i >= 25 && i < 35 ? 1 : 0) + 0.02 * normal(),
    tumour: i >= 20 && i < 40 ? null : 0.02 * normal(),
  }));
  const pairWeights = range(60).map((i) => Number(i < 20 || i >= 40));
  const options = { y, pairWeights, order: 0, lambda: 0.05, separationTolerance: 0.2 };

  test("counts each group's observed sites, whatever the order and the ties of the rows", () => {
    const fit = jade.fit({ ...options, gamma: 1 });
    expect(jade.regions(fit).merged).toMatchObject([{ start: 26, end: 35, observed: [10, 0] }]);
    const { columns, rows } = resultTable({ model: "jade", verb: "fit", result: fit });
    expect([columns.slice(-2), rows[0].slice(-2)]).toEqual([
      ["observed normal", "observed tumour"],
      [10, 0],
    ]);
    const tied = jade.fit({
      y: [
        [1, null],
        [0, 0],
        [1, 0],
        [1, null],
        [1, 0],
      ],
      positions: [2, 1, 2, 3, 4],
      order: 0,
      lambda: 0.01,
      gamma: 0,
      separationTolerance: 0.1,
    });
    expect(jade.regions(tied).merged).toMatchObject([{ sites: 3, observed: [3, 2] }]);
    expect(jade.regions({ ...fit, missing: undefined }).merged[0]).not.toHaveProperty("observed");
  });

  test("gets a warning from tune and from fitWindows", async () => {
    const positions = range(60);
    for (const run of [jade.tune, jade.fitWindows]) {
      const { warnings } = await run({ ...options, positions, gamma: 1, workers: 0 });
      expect(warnings).toEqual([expect.stringMatching(/from 25 to 34, where group "tumour" has none.*Use discover/)]);
    }
  });
});
