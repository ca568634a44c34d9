// The playground from disk in every browser: each model, and each way in which data reach its worker.
import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { MODELS } from "../../src/playground/catalog.js";
import { BROWSERS } from "../support/browsers.js";
import { describeIf } from "../support/optional.js";
import { openPlayground } from "../support/playground.js";
import { sampler } from "../support/samples.js";
import { workbook } from "../support/workbook.js";
import { expectAsCommand, expectReproduced, project, written } from "./reproduce.js";

const COVERAGE = ["normal", "tumour"].flatMap((group) => [1, 2, 3].map((k) => `${group}${k}.cov.gz`));
const SCREEN = "screen.h5ad --target-column gene --control non-targeting --batch-column batch";

for (const [name, { present, launch }] of Object.entries(BROWSERS)) {
  describeIf(present, name, `The playground in ${name}`, () => {
    let browser;
    let page;
    beforeAll(async () => {
      browser = await launch();
      page = await openPlayground(browser);
    });
    afterAll(() => browser?.close());
    afterEach(async () => expect(await page.faults()).toEqual([]));

    test.each(Object.keys(MODELS))("%s opens on an answer that its code reproduces", async (model) => {
      await page.press("#models", model);
      expect(await expectReproduced(page)).toMatchObject({ model, verb: model === "shrink" ? "fit" : "discover" });
    });

    test("it tunes, with no complaint about workers", async () => {
      await page.press("#models", "precision");
      await page.press("#modes", "Explore");
      await page.press("#penalties", "Tune it for me");
      expect(await expectReproduced(page)).toMatchObject({ verb: "tune", result: { warnings: [] } });
    });

    test("a workbook's sheet is chosen, and one may be large", async () => {
      const random = sampler(3);
      const [small, large] = [random.banded(60, 3), random.banded(4000, 5)];
      const sheets = { Notes: [["Made up"]], Pilot: [[..."abc"], ...small], Study: [[..."vwxyz"], ...large] };
      await page.choose(written("study.xlsx", workbook(sheets)));
      expect(await page.text("#about")).toBe("60 rows and 3 columns, on the sheet “Pilot”.");
      await page.set("#sheet", "Study");
      await expectAsCommand(page, "study.xlsx --sheet Study");
      await expectReproduced(page);
    });

    test("coverage files go to jade, in groups that their names suggest", async () => {
      await page.choose(...COVERAGE.toReversed().map((file) => join(project, file)));
      await expectAsCommand(page, "--samples samples.csv");
    });

    test("an h5ad file of raw counts goes to inspre, with its batches", async () => {
      await page.choose(join(project, "screen.h5ad"));
      expect((await expectAsCommand(page, SCREEN)).normalize).toBe("counts");
      await expectReproduced(page);
    });

    test("an h5ad file of over 256 MiB is read in place, except by WebKit, which says what to do", async () => {
      const path = written("padded.h5ad", readFileSync(join(project, "screen.h5ad")));
      truncateSync(path, 2 ** 28 + 1);
      await page.choose(path);
      if (name === "WebKit") expect(await page.text(".error")).toMatch(/over 256 MiB.*from a web server/);
      else await expectAsCommand(page, SCREEN);
    });
  });
}
