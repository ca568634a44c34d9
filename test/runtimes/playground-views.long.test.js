// The playground's penalties: every model's sliders, views and tuning.
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { precision } from "../../dist/index.js";
import { readTable, resultTable, writeTable } from "../../dist/io.js";
import { MODELS } from "../../src/playground/catalog.js";
import { BROWSERS } from "../support/browsers.js";
import { describeInChromium } from "../support/chromium.js";
import { range } from "../support/plain.js";
import { openPlayground } from "../support/playground.js";
import { sampler } from "../support/samples.js";
import { csv, expectReproduced, written } from "./reproduce.js";

describeInChromium("The playground's penalties", () => {
  let browser;
  let page;
  beforeAll(async () => {
    browser = await BROWSERS.Chromium.launch();
  });
  afterAll(() => browser.close());
  beforeEach(async () => {
    page = await openPlayground(browser);
  });
  afterEach(async () => expect(await page.faults()).toEqual([]));

  const facts = () => page.text("#plot desc");

  test.each(Object.keys(MODELS))(
    "%s: the fit follows the slider, and each view's code reproduces it",
    async (model) => {
      const { sliders, views, discovery } = MODELS[model];
      const { option } = sliders[0];
      const penalty = async () => Number(await page.value(`#${option}-value`));
      await page.press("#models", model);
      if (discovery) await page.press("#modes", "Explore");
      const [title, before] = [await page.text("#plot > svg > title"), await facts()];
      await browser.page.press(`#${option}`, "PageDown");
      await page.settled();
      expect(await facts()).not.toBe(before);
      expect(await page.text("#statistics")).toMatch(/^Statusconverged(Gap|Residual)\d.*Time[\d.]+ m?s$/);
      const saved = await expectReproduced(page);
      expect(saved.result[option]).toBe(await penalty());
      expect(await page.downloaded("table")).toBe(writeTable(resultTable(saved)));

      const visit = async ({ label, verb }) => {
        await page.press("#views", label);
        expect((await expectReproduced(page)).verb).toBe(verb);
      };
      for (const view of views.slice(1).filter(({ verb }) => verb !== "tune")) await visit(view);

      await page.press("#penalties", "Tune it for me");
      expect(await page.text("#plot > svg > title")).toContain(title);
      const { verb, result } = await expectReproduced(page);
      expect(verb).toBe("tune");
      expect((await penalty()) / result.fit[option]).toBeCloseTo(1, 2);
      for (const view of views.filter((each) => each.verb === "tune")) await visit(view);
    },
  );

  test("a long tuning shows its progress and can be cancelled, and the last slider position wins", async () => {
    const names = range(400).map((j) => `v${j}`);
    const text = csv(names, sampler(2).banded(100, 400));
    await page.choose(written("wide.csv", text));
    await page.press("#modes", "Explore");
    await browser.page.click("#tune");
    await browser.page.waitForFunction(() => document.querySelector("#progress").value > 0);
    await page.press("#penalties", "Cancel");
    expect([await page.shows("#tune"), await page.shows("#cancel")]).toEqual([true, false]);
    expect(await page.text("#views")).not.toContain("Tuning");

    // The first of these would take far longer than the rest.
    for (const lambda of ["0.00001", "0.3", "0.4", "0.5"]) {
      await browser.page.fill("#lambda-value", lambda);
      await browser.page.press("#lambda-value", "Enter");
    }
    await page.settled();
    const edges = precision.edges(precision.fit({ x: readTable(text), standardize: true, lambda: 0.5 }));
    expect(await facts()).toContain(`λ = 0.5, α = 1; ${edges.length} edges`);
  });
});
