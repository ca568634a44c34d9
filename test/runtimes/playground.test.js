// dist/playground.html, opened from disk with no network, and used as a person would.
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { precision } from "../../dist/index.js";
import { loadResult, readTable, resultTable, writeTable } from "../../dist/io.js";
import { MODELS } from "../../src/playground/catalog.js";
import { BROWSERS } from "../support/browsers.js";
import { describeInChromium } from "../support/chromium.js";
import { expectSame } from "../support/expect-same.js";
import { EXAMPLES, openPlayground } from "../support/playground.js";
import { sampler } from "../support/samples.js";
import { csv, expectReproduced, written } from "./reproduce.js";

describeInChromium("The playground", () => {
  let browser;
  let page;
  const strays = [];
  beforeAll(async () => {
    browser = await BROWSERS.Chromium.launch();
    await browser.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    browser.page.on("console", (message) => message.type() === "error" && strays.push(message.text()));
    browser.page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || strays.push(request.url()));
  });
  afterAll(() => browser.close());
  beforeEach(async () => {
    page = await openPlayground(browser);
  });
  afterEach(async () => expect([...strays.splice(0), ...(await page.faults())]).toEqual([]));

  const column = (j) => page.texts(`#table td:nth-child(${j + 1})`);

  test("each model opens on its answer, and fits a phone", async () => {
    await browser.page.setViewportSize({ width: 340, height: 700 });
    for (const model of Object.keys(MODELS).toReversed()) {
      await page.press("#models", model);
      const rows = (await column(0)).length;
      expect(await page.text("#answer"), model).toMatch(model === "shrink" ? /^$/ : `Found ${rows} `);
      const ids = await browser.evaluate(() => Array.from(document.querySelectorAll("[id]"), ({ id }) => id));
      expect(ids, model).toEqual([...new Set(ids)]);
      expect(await browser.evaluate(() => document.documentElement.scrollWidth), model).toBe(340);
      expect(Number(await browser.page.getAttribute("#plot > svg", "width")), model).toBeLessThan(340);
    }
    await browser.page.setViewportSize({ width: 1280, height: 900 });
  });

  test("the findings follow the error rate, and the table sorts and saves as it is shown", async () => {
    const x = readTable(readFileSync(`${EXAMPLES}/wine.csv`));
    await page.press("#rate", "0.2");
    expect(await column(0)).toHaveLength((await precision.discover({ x, fdr: 0.2 })).findings.length);
    await page.set("#fdr-value", "0.001");
    const saved = loadResult(await page.downloaded("result"));
    expectSame(saved.result.findings, (await precision.discover({ x, fdr: 0.001 })).findings);

    const { columns, rows } = resultTable(saved);
    const rising = rows.toSorted((a, b) => a[2] - b[2]);
    for (const expected of [rising, rising.toReversed(), rows]) {
      await page.press("#table", "estimate");
      expect(await column(1)).toEqual(expected.map((row) => row[1]));
      expect(await page.downloaded("table")).toBe(writeTable({ columns, rows: expected }));
    }
  });

  test("a table longer than the page shows is sorted whole, and an example's files can be saved", async () => {
    await page.press("#models", "cluster");
    await page.press("#tables", "Each row");
    expect(await page.text("#table-size")).toBe("first 100 of 178 rows");
    for (const _ of [1, 2]) await page.press("#table", "row");
    expect((await column(0)).slice(0, 2)).toEqual(["177", "176"]);
    await page.press("#listing", "Show more");
    expect(await column(0)).toHaveLength(178);

    await page.press("#models", "jade");
    const [download] = await Promise.all([browser.page.waitForEvent("download"), browser.page.click("#save-data")]);
    const files = Object.entries(unzipSync(readFileSync(await download.path())));
    expect(files).toHaveLength(6);
    for (const [name, bytes] of files) expect(readFileSync(`${EXAMPLES}/${name}`).equals(bytes)).toBe(true);
  });

  test("a dropped file's words are set aside, its names are shown as text, and its code is copied", async () => {
    const names = ["<img src=x onerror=alert(1)>", "it's", "c"];
    const rows = sampler(1).banded(40, 3);
    const kinds = rows.map((row, i) => [...row, i % 2 ? "odd" : "even"]);
    const [name, text] = ['my "data".csv', csv([...names, "kind"], kinds)];
    written(name, text);
    const drop = (...parts) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(...parts));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    };
    await browser.evaluate(drop, [text], name);
    await page.settled();
    expect(await page.text("#about")).toBe("40 rows and 4 columns. Set aside as words: kind.");
    expect(await page.texts(".chip")).toEqual(names);
    const { result } = await expectReproduced(page);
    expectSame(result.fit.precision.data, (await precision.discover({ x: rows })).fit.precision.data);
    await browser.page.click("#copy");
    expect(await browser.evaluate(() => navigator.clipboard.readText())).toBe(await page.text("#code"));

    await page.press("#models", "pie");
    await page.set("#y", "it's");
    expect(await page.texts('[data-option="x"] :checked + span')).toEqual([names[0], "c", "kind"]);
  });

  test("an error stands beside its cause, and goes when that is put right", async () => {
    const beside = (option) => page.text(`[data-option="${option}"] .error`);
    await page.set("#fdr-value", "5");
    expect(await beside("fdr")).toContain("at most 1");
    expect(await page.shows("#save-result")).toBe(false);
    await page.press("#rate", "0.05");
    await page.press("#modes", "Explore");
    await page.set("#lambda-value", "-1");
    expect(await beside("lambda")).toContain("at least 0");

    const rows = sampler(2).banded(20, 3);
    await page.choose(written("typo.csv", csv([..."abc"], rows.with(1, [1, "4o", 2]))));
    expect(await page.text(".error")).toContain('Line 3, column "b"');
    await page.press('[data-option="x"]', "b");
    expect(await page.text(".error")).toBe("");
    await page.choose(written("infinite.csv", csv([..."abc"], rows.with(3, [1, "Inf", 2]))));
    expect(await page.text(".error")).toMatch(/line 5.*"b"/i);

    const commas = rows.map((row) => row.map((value) => (5 + value).toFixed(3).replace(".", ",")).join(";"));
    await page.choose(written("commas.csv", ["a;b;c", ...commas].join("\n")));
    expect(await beside("decimal")).toContain("decimal mark");
    await page.set("#decimal", "Comma");
    expect(await page.text(".error")).toBe("");
    for (const name of "abc") await page.press('[data-option="x"]', name);
    expect(await beside("x")).toContain("has no column");
    await page.press("#models", "inspre");
    expect(await beside("file")).toContain("target gene");
  });

  test("it works by keyboard", async () => {
    async function press(...keys) {
      for (const key of keys) {
        await browser.page.keyboard.press(key);
        await page.settled();
      }
      return browser.evaluate(() => document.activeElement.id);
    }
    expect(await press("Tab", "ArrowRight", "ArrowRight")).toBe("model-2");
    expect(await press("Tab", "Tab", "ArrowLeft")).toBe("fdr-0");
    expect(await page.text("#answer")).toContain("rate of 0.01");
    expect(await press("Tab", "Tab", "Enter")).toBe("sort-0");
    expect(await page.text('[aria-sort="ascending"]')).toBe("position");
    expect(await press("Shift+Tab", "Shift+Tab", "Shift+Tab", "ArrowRight")).toBe("mode-1");
    expect(await press("Tab", "Tab", "End")).toBe("lambda");
    expect(await page.text("#plot desc")).toContain("0 knots");
    expect(await press("Tab", "Enter")).toBe("tune");
    expect(await press("Tab", "ArrowLeft")).toBe("view-3");
    expect(await page.text("#plot desc")).toContain("Chosen");
  });
});
