// The playground takes the files that the command takes, and finds in them what the command finds.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { BROWSERS } from "../support/browsers.js";
import { describeInChromium } from "../support/chromium.js";
import { root } from "../support/consumer.js";
import { range } from "../support/plain.js";
import { openPlayground } from "../support/playground.js";
import { sampler } from "../support/samples.js";
import { csv, expectAsCommand, expectReproduced, project, written } from "./reproduce.js";

/** What the command is given for each model's first example. */
const COMMANDS = {
  precision: "wine.csv",
  trend: "nile.csv --positions year",
  jade: "--samples samples.csv",
  cluster: "wine.csv",
  pie: "diabetes.csv --y progression",
  pliable: "drugs.csv --y drugA:drugD --z age,mutant",
  inspre: "knockdowns.csv --target-column gene --control non-targeting",
};

const day = (i) => new Date(Date.UTC(2024, 0, 13 + i + Math.floor(i / 5))).toISOString().slice(0, 10);

describeInChromium("The playground's files", () => {
  let browser;
  let page;
  beforeAll(async () => {
    browser = await BROWSERS.Chromium.launch();
  });
  afterAll(() => browser.close());
  afterEach(async () => expect(await page.faults()).toEqual([]));

  async function open(model, name, contents) {
    page = await openPlayground(browser, model);
    await page.choose(written(name, contents));
  }

  async function expectBoth(words) {
    await expectAsCommand(page, words);
    return (await expectReproduced(page)).result;
  }

  async function explored() {
    await page.press("#modes", "Explore");
    return (await expectReproduced(page)).result;
  }

  test("each model's example", async () => {
    page = await openPlayground(browser);
    for (const [model, words] of Object.entries(COMMANDS)) {
      await page.press("#models", model);
      await expectAsCommand(page, words);
    }
  });

  test("blanks, categories, names of rows and remarks, as the model changes", async () => {
    const random = sampler(4);
    const rows = random.banded(150, 3).map(([a, b, c], i) => {
      const outcome = a * (i % 3 === 0 ? 3 : 1) + b + random.normal();
      return [`p${i}`, a, i % 25 ? b : "", c, ["drug", "diet", "none at all"][i % 3], i % 40 ? "" : "late", outcome];
    });
    await open("precision", "trial.csv", csv(["id", "a", "b", "c", "arm", "note", "outcome"], rows));
    expect(await page.text("#about")).toBe("150 rows and 7 columns. Set aside as words: arm, note.");
    await expectBoth("trial.csv");
    await explored();

    await page.press("#models", "pie");
    expect(await page.text("#about")).toContain("Set aside as words: note.");
    const { findings } = await expectBoth("trial.csv --y outcome");
    expect(findings.some(({ names }) => names.length === 2 && names.join().includes("arm"))).toBe(true);
    expect(await page.text("#warnings")).toMatch(/\b6 (of .*)?rows/);
    await explored();

    await page.press("#models", "pliable");
    expect(await page.text("#basis")).toMatch(/^trial.csv.*y: outcome.*z: arm.*x: a, b, c$/);
    await page.press('[data-option="z"]', "c");
    await expectBoth("trial.csv --y outcome --z c,arm");

    for (const model of ["shrink", "cluster"]) {
      await page.press("#models", model);
      await expectReproduced(page);
    }
    await explored();
  });

  test("a table with its variables in rows, and one with no header", async () => {
    const rows = sampler(5).banded(50, 4);
    const genes = range(4).map((j) => [`${1000 + j}_at`, ...rows.map((row) => row[j])]);
    await open("precision", "series.csv", csv(["probe", ...range(50).map((i) => `s${i}`)], genes));
    await page.press("#layout", "The variables are in rows");
    expect((await expectBoth("series.csv --transpose")).findings[0].from).toMatch(/_at$/);

    await page.choose(written("bare.csv", rows.join("\n")));
    expect((await expectBoth("bare.csv")).findings[0].from).toMatch(/^V\d$/);
  });

  test("dates are positions, in a table or a workbook, and a penalised fit takes the order that was found", async () => {
    const random = sampler(6);
    const rows = range(90).map((i) => [
      day(i).split("-").reverse().join("/"),
      Math.max(0, i - 40) / 4 + random.normal(),
    ]);
    await open("trend", "sales.csv", csv(["day", "sales"], rows));
    expect((await expectBoth("sales.csv")).fit.order).toBe(1);
    expect(await page.text("#table td:first-child")).toMatch(/^2024-0\d-\d\d$/);
    expect((await explored()).order).toBe(1);

    await page.choose(join(root, "test/io/files/visits.xlsx"));
    expect(await page.value("#positions")).toBe("day");
    written("visits.xlsx", readFileSync(join(root, "test/io/files/visits.xlsx")));
    await page.press("#modes", "Explore");
    await page.set("#y", "dose in mg");
    await page.set("#order", "Constant");
    expect((await expectReproduced(page)).result.positions[0]).toBe(Date.UTC(2024, 0, 2) / 864e5);
  });

  test("successes out of trials, and counts with their exposure", async () => {
    const random = sampler(7);
    const rows = range(60).map((i) => {
      const trials = 80 + random.below(80);
      return [i + 1, range(trials).filter(() => random.uniform() < (i < 30 ? 0.1 : 0.25)).length, trials];
    });
    await open("trend", "tests.csv", csv(["week", "positive", "trials"], rows));
    await page.set("#family", "Successes out of trials");
    await expectBoth("tests.csv --positions week --y positive --family binomial --trials trials");
    await page.set("#family", "Counts");
    await page.set("#exposure", "trials");
    await expectBoth("tests.csv --positions week --y positive --family poisson --exposure trials");
    expect((await explored()).family).toBe("poisson");
  });

  test("a table of raw counts, with numbered batches and cells that have no target", async () => {
    const random = sampler(8);
    const draw = (mean) => Math.max(0, Math.round(mean + Math.sqrt(mean) * random.normal()));
    const rows = range(600).map((i) => {
      const [target, batch] = [["control", "A", "B", "C", "NA"][i % 5], 1 + (i % 2)];
      const [a, b, c] = [..."ABC"].map((gene) => (gene === target ? 0.3 : 1));
      return [target, batch, ...[40 * a * batch, 40 * a * b, 40 * c, 2000].map(draw)];
    });
    await open("inspre", "counts.csv", csv(["target", "batch", "A", "B", "C", "others"], rows));
    const { findings } = await expectBoth("counts.csv --target-column target --batch-column batch");
    expect(findings[0]).toMatchObject({ from: "A", to: "B" });
    await explored();
    expect(await page.text("#code")).toContain('normalize: "counts"');
  });

  test("an h5ad file's compression, gene names and damage", async () => {
    const fixture = (name) => readFileSync(join(root, `test/h5ad/files/${name}.h5ad`));
    await open("precision", "cells.h5ad", fixture("csc-lzf"));
    expect([await page.value("#targetColumn"), await page.value("#control")]).toEqual(["gene", "control"]);
    expect((await expectReproduced(page)).model).toBe("inspre");
    await explored();
    await page.choose(written("ids.h5ad", fixture("nullable")));
    expect(await page.text("#warnings")).toContain('"symbol"');
    await page.set("#geneColumn", "symbol");
    expect(await page.text("#warnings")).not.toContain('"symbol"');
    await expectReproduced(page);
    await page.choose(written("cut.h5ad", fixture("csc-lzf").subarray(0, 9000)));
    expect(await page.text('[data-option="file"] .error')).toContain("is truncated");
  });

  test("coverage files take their groups from a sample sheet or from the user, and give BED", async () => {
    const files = ["tumour1", "tumour2", "normal1", "normal2"].map((name) => `${name}.cov.gz`);
    const paths = files.map((file) => join(project, file));
    const lines = files.map((file, k) => [`./${file}`, k < 2 ? "case" : "other"]);
    await open("jade", "sheet.csv", csv(["File", "Group"], lines));
    await page.choose(join(project, "sheet.csv"), ...paths.slice(1));
    expect(await page.text(".error")).toContain('also names "tumour1.cov.gz"');
    await page.choose(join(project, "sheet.csv"), ...paths);
    const { groups, findings } = await expectBoth("--samples sheet.csv");
    expect(groups).toEqual(["case", "other"]);
    expect(await page.downloaded("bed")).toMatch(`${findings[0].chromosome}\t${findings[0].start - 1}\t`);

    await page.set("#groups-3", "");
    expect(await page.text('[data-option="groups"] .error')).toContain("“normal2.cov.gz” has none");
    await page.set("#groups-3", "third");
    expect((await expectReproduced(page)).result.groups).toEqual(["case", "other", "third"]);
    await page.press("#modes", "Explore");
    expect(await page.text(".error")).toContain("takes a table");
    await page.choose(paths[0]);
    expect(await page.text(".error")).toContain("one sample's coverage");
  });

  test("a table of samples' counts and reads, on two chromosomes", async () => {
    const random = sampler(9);
    const samples = ["wt1", "wt2", "wt3", "ko1", "ko2", "ko3"];
    const rows = range(600).map((i) => {
      const level = (k) => (k > 2 && i % 300 > 100 && i % 300 < 140 ? 0.8 : 0.3);
      const counts = range(6).map((k) => range(20).filter(() => random.uniform() < level(k)).length);
      return [i < 300 ? 1 : 2, 100 + 20 * (i % 300), ...counts, ...counts.map(() => 20)];
    });
    const [counts, reads] = ["count", "reads"].map((kind) => samples.map((sample) => `${kind}_${sample}`));
    await open("jade", "table.csv", csv(["chr", "pos", ...counts, ...reads], rows));
    await expectBoth(
      `table.csv --chromosomes chr --positions pos --counts ${counts} --reads ${reads} --groups ${samples.map((sample) => `count_${sample.slice(0, 2)}`)}`,
    );
  });
});
