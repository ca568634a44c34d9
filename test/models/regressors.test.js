// What pie, pliable and shrink share: categories, incomplete rows, and warnings of a tuning that will serve badly.
import { describe, expect, test } from "vitest";
import { pie, pliable, shrink, toRows } from "../../src/index.ts";
import { loadResult, saveResult } from "../../src/io/index.ts";
import { expectClose, expectRefusal } from "../support/expect.js";
import { range } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const { normal, below } = sampler(1);
const people = range(60).map(() => ({
  age: normal(),
  site: ["north", "east", "west"][below(3)],
  smoker: below(2) === 1,
}));
const sexes = people.map(() => ({ sex: "MF"[below(2)] }));
const y = people.map(({ age, site, smoker }) => 2 * age * smoker + 3 * (site === "west") + normal());
const dummies = people.map(({ age, site, smoker }) => ({
  age,
  "site=north": Number(site === "north"),
  "site=west": Number(site === "west"),
  "smoker=true": Number(smoker),
}));
const maleness = sexes.map(({ sex }) => ({ "sex=M": Number(sex === "M") }));

const MODELS = [
  { name: "pie", model: pie, words: { x: people }, numbers: { x: dummies } },
  { name: "pliable", model: pliable, words: { x: people, z: sexes }, numbers: { x: dummies, z: maleness } },
  { name: "shrink", model: shrink, words: { x: people }, numbers: { x: dummies }, own: { b: "crossCovariance" } },
];
const grid = { lambdas: [0.2, 0.05], workers: 0 };
const VERBS = { fit: { lambda: 0.05 }, path: grid, tune: grid, discover: {} };
const fitOf = (result) => result.fits?.at(-1) ?? result.fit ?? result;
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

describe.each(MODELS)("$name", ({ name, model, words, numbers, own }) => {
  describe.each(Object.keys(VERBS).filter((verb) => model[verb]))("%s", (verb) => {
    const run = (data) => model[verb]({ y, ...own, ...VERBS[verb], ...data });

    test("codes words as dummies, and remembers them in a saved fit", async () => {
      const result = await run(words);
      const { categories, zCategories, ...plain } = fitOf(result);
      const expected = fitOf(await run(numbers));
      expect(plain).toEqual(expected);
      expect(categories).toEqual([
        { name: "site", levels: ["east", "north", "west"] },
        { name: "smoker", levels: ["false", "true"] },
      ]);
      // One row has one level of each, which must not become the reference.
      const loaded = fitOf(loadResult(saveResult({ model: name, verb, result })).result);
      const [row, coded] = [words, numbers].map((data) => mapValues(data, (rows) => [rows[3]]));
      expectClose(model.predict(loaded, row), model.predict(expected, coded), 0);
    });

    test("learns nothing from the rows that it omits", async () => {
      const spoilt = mapValues(words, (rows) => [rows[0], rows[1], ...rows]);
      spoilt.x = spoilt.x
        .with(0, { age: null, site: "south", smoker: true })
        .with(1, { age: 1e9, site: "up", smoker: true });
      const blank = { ...spoilt, y: [1e9, null, ...y] };
      const result = await run({ ...blank, incomplete: "omit" });
      expect({ ...fitOf(result), warnings: [] }).toEqual({ ...fitOf(await run(words)), warnings: [] });
      expect(result.warnings).toContain("2 of 62 rows have blanks, and were left out.");
      if (verb === "discover") expect(await run(blank)).toEqual(result);
      else await expectRefusal(() => run(blank), "incomplete", '"omit"');
    });
  });

  test("folds keep the caller's row numbers", async () => {
    const folds = range(60).map((i) => i % 3);
    const input = { ...own, ...grid, criterion: "mse" };
    const blank = await model.tune({ ...input, ...words, y: y.with(0, null), folds, incomplete: "omit" });
    const short = await model.tune({ ...input, ...mapValues({ ...words, y, folds }, (rows) => rows.slice(1)) });
    expect(blank.grid).toEqual(short.grid);
  });

  test("predict names a level that the fit has not seen", async () => {
    const fit = model.fit({ ...words, ...own, y, lambda: 0.05 });
    const x = people.with(7, { ...people[7], site: "south" });
    await expectRefusal(() => model.predict(fit, { ...words, x }), '"south"', '"site"', '"east"');
  });

  test("a column of identifiers is refused", async () => {
    const x = people.map((row, i) => ({ ...row, id: `p${i}` }));
    await expectRefusal(() => model.fit({ ...words, ...own, x, y, lambda: 1 }), '"id"', "60 different words");
  });
});

describe("tune warns", () => {
  const random = sampler(2);
  const x = random.matrix(200, 5);
  const linear = x.map((row) => 2 * row[1] + random.normal());
  const warnings = async (model, input) => (await model.tune({ count: 6, workers: 0, ...input })).warnings.join("\n");

  test("of main effects that pie leaves out, and not of products", async () => {
    expect(await warnings(pie, { x, y: linear })).toMatch(/Column 1 .*mainEffects/);
    expect(await warnings(pie, { x, y: linear, mainEffects: "lasso" })).not.toContain("mainEffects");
    expect(await warnings(pie, { x, y: x.map((row) => 3 * row[0] * row[1] + row[2] ** 2) })).not.toContain(
      "mainEffects",
    );
  });

  test("of pliable's responses in different units", async () => {
    const input = (unit) => ({
      x,
      z: x.map(random.normal),
      y: linear.map((v) => [v, unit * (v + random.normal()), 7]),
    });
    expect(await warnings(pliable, input(50))).toMatch(/Response 1 .* response 0.*standard deviation/);
    expect(await warnings(pliable, input(2))).not.toContain("spread");
  });

  test("of shrink's regression without b", async () => {
    expect(await warnings(shrink, { x, y: linear, alpha: 1 })).toContain('b to "crossCovariance"');
    expect(await warnings(shrink, { x, y: linear, alpha: 1, b: "crossCovariance" })).not.toContain("option b");
  });

  test("of a column that one of shrink's folds lacks, and scores the rest", async () => {
    const records = x.map(([a, b], i) => ({ a, b, rare: Number(i === 0) }));
    const input = { y: linear, alpha: 1, b: "crossCovariance" };
    const { fit, grid: rows, warnings: said } = await shrink.tune({ ...input, x: records });
    expect(rows.every(({ score }) => Number.isFinite(score))).toBe(true);
    expect(said.join()).toContain('column "rare"');
    expect(toRows(fit.coefficients)[1][0]).toBeCloseTo(2, 0.5);
    const doubled = records.map((row) => ({ ...row, twice: 2 * row.a }));
    await expectRefusal(() => shrink.tune({ ...input, x: doubled }), '"twice"');
  });
});

test("pie's refit says whether it was the one validated", async () => {
  const validated = async (criterion) => (await pie.tune({ x: people, y, criterion, ...grid })).fit.refit.validated;
  expect([await validated("bic"), await validated("mse")]).toEqual([true, false]);
});
