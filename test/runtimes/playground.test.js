// dist/playground.html, opened from disk with no network, and used as a person would.
import { execFile } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { precision } from "../../src/index.js";
import { loadResult, readTable, resultTable, writeTable } from "../../src/io/index.js";
import { MODELS } from "../../src/playground/catalog.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { consumerProject, root } from "../support/consumer.js";
import { range } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const project = consumerProject({});
const models = Object.keys(MODELS);

test("the playground imports only the package's entry points", () => {
  const folder = join(root, "src/playground");
  const sources = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const imported = sources.flatMap((name) =>
    Array.from(readFileSync(join(folder, name), "utf8").matchAll(/from "(\..*?)"/g), ([, path]) =>
      join(folder, name, "..", path),
    ),
  );
  const outside = new Set(imported.filter((path) => !path.startsWith(folder)));
  expect(outside).toEqual(new Set(["", "io", "h5ad", "plot"].map((entry) => join(root, "src", entry, "index.js"))));
});

/** Chromium and Node differ in the last bits of their powers and logarithms. */
function expectSame(actual, expected, place = "result") {
  if (typeof expected === "number" && Number.isFinite(expected)) {
    expect(Math.abs(actual - expected), place).toBeLessThanOrEqual(1e-9 * Math.max(1, Math.abs(expected)));
  } else if (typeof expected === "object" && expected !== null) {
    expect(Object.keys(actual), place).toEqual(Object.keys(expected));
    for (const key of Object.keys(expected))
      if (actual[key] !== expected[key]) expectSame(actual[key], expected[key], `${place}.${key}`);
  } else expect(actual, place).toBe(expected);
}

const csv = (names, rows) => [names, ...rows].map((row) => row.join()).join("\n");

describeInChromium("the playground", () => {
  let browser;
  let page;
  let faults;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());
  beforeEach(async () => {
    const viewport = { width: 1280, height: 900 };
    page = await browser.newPage({ offline: true, viewport, permissions: ["clipboard-read", "clipboard-write"] });
    page.setDefaultTimeout(120_000);
    faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
    await page.goto(String(pathToFileURL(join(root, "dist/playground.html"))));
    await settled();
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  const settled = () => page.locator('#result[aria-busy="false"]').waitFor();
  const facts = () => page.locator("#plot desc").textContent();
  const errors = async () => (await page.locator(".error").allTextContents()).join("");

  async function act(selector, action = "click", ...values) {
    await page.locator(selector)[action](...values);
    await settled();
  }
  const chooseModel = (model) => act(`#model-${models.indexOf(model)}`);

  async function chooseFile(name, text) {
    if (text !== undefined) writeFileSync(join(project, name), text);
    await act("#file-input", "setInputFiles", join(project, name));
  }

  async function downloaded(what) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${what}`)]);
    await download.saveAs(join(project, download.suggestedFilename()));
    return readFileSync(join(project, download.suggestedFilename()), "utf8");
  }

  /** Runs the copied code in Node, and holds its result and its plot against the page's. */
  async function expectReproduced() {
    expect(await errors()).toBe("");
    const json = await downloaded("result");
    const saved = loadResult(json);
    const { model, verb } = saved;
    await page.click("#copy");
    const code = await page.evaluate(() => navigator.clipboard.readText());
    const svg = await downloaded("plot");
    // Node also draws the page's own result, at the page's width. A trace is not part of a result.
    const redraws = !code.includes("plotTrace");
    const drawing = /plot\w+\([\w, ]+/.exec(code)[0].replace("(result", `(loadResult(${JSON.stringify(json)}).result`);
    const ending = `import { loadResult, saveResult } from "sparsefit/io";
      writeFileSync("again.json", saveResult({ model: "${model}", verb: "${verb}", result }));
      writeFileSync("again.svg", ${drawing}, { width: ${/width="(\d+)"/.exec(svg)[1]} }));`;
    writeFileSync(join(project, "copied.js"), code + ending);
    await promisify(execFile)(process.execPath, ["copied.js"], { cwd: project });
    const read = (name) => readFileSync(join(project, name), "utf8");
    const heading = (text) => /<title>.*?<desc>[^;<]*/.exec(text)[0];
    expectSame(loadResult(read("again.json")), saved);
    expect(heading(read(`${model}.svg`))).toBe(heading(svg));
    if (redraws) expect(read("again.svg")).toBe(svg);
    return saved;
  }

  test.each(models)("%s: the fit follows the slider, and the code of every view reproduces it", async (model) => {
    const { sliders, views } = MODELS[model];
    const { option } = sliders[0];
    await chooseModel(model);
    await downloaded("data");
    const before = await facts();
    await act(`#${option}`, "press", "PageDown");
    expect(await facts()).not.toBe(before);
    expect(await page.innerText("#statistics")).toMatch(/Status\s+converged\s+(Gap|Residual)\s+\d.*Time\s+[\d.]+ m?s/s);
    const saved = await expectReproduced();
    expect(saved.result[option]).toBe(Number(await page.inputValue(`#${option}-value`)));
    expect(await downloaded("table")).toBe(writeTable(resultTable(saved)));

    for (const [k, { verb }] of views.entries()) {
      if (k === 0) continue;
      await act(verb === "tune" && views[k - 1].verb !== "tune" ? "#tune" : `#view-${k}`);
      const { verb: ran, result } = await expectReproduced();
      expect(ran).toBe(verb);
      if (verb === "tune")
        expect(Number(await page.inputValue(`#${option}-value`)) / result.fit[option]).toBeCloseTo(1, 2);
    }
  });

  test("a dropped file is fitted, with its text left out and its names shown as text", async () => {
    const names = ["<img src=x onerror=alert(1)>", "it's", "c"];
    const rows = sampler(1).banded(40, 3);
    const text = csv(
      [...names, "kind"],
      rows.map((row, i) => [...row, i % 2 ? "odd" : "even"]),
    );
    const name = 'my "data".csv';
    writeFileSync(join(project, name), text);
    await page.evaluate(
      ([text, name]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      [text, name],
    );
    await settled();
    expect(await page.innerText("#about")).toBe("40 rows and 3 numeric columns. Left out as text: kind.");
    expect(await page.locator(".chip").allTextContents()).toEqual(names);
    const { result } = await expectReproduced();
    expectSame(
      result.precision.data,
      precision.fit({ x: rows, standardize: true, lambda: result.lambda }).precision.data,
    );

    await chooseModel("pie");
    await act("#y", "selectOption", "it's");
    expect((await expectReproduced()).result.colNames).toEqual([names[0], "c"]);
  });

  test("an h5ad file is read, and goes to inspre", async () => {
    copyFileSync(join(root, "test/h5ad/files/csc-lzf.h5ad"), join(project, "cells.h5ad"));
    await chooseFile("cells.h5ad");
    expect([await page.inputValue("#targetColumn"), await page.inputValue("#control")]).toEqual(["gene", "control"]);
    expect((await expectReproduced()).model).toBe("inspre");
    await chooseFile("ids.h5ad", readFileSync(join(root, "test/h5ad/files/nullable.h5ad")));
    expect(await page.innerText('[data-option="geneColumn"] .error')).toContain("geneColumn");
    await act("#geneColumn", "selectOption", "symbol");
    await expectReproduced();
    await chooseFile("cut.h5ad", readFileSync(join(project, "cells.h5ad")).subarray(0, 9000));
    expect(await page.innerText('[data-option="file"] .error')).toContain("cut.h5ad is truncated");
  });

  test("an error stands beside its cause, and goes when that is put right", async () => {
    const beside = (option) => page.innerText(`[data-option="${option}"] .error`);
    await page.fill("#lambda-value", "-1");
    await act("#lambda-value", "press", "Enter");
    expect(await beside("lambda")).toContain("at least 0");
    expect(await page.isVisible("#save-result")).toBe(false);

    await chooseFile("typo.csv", "a,b\n1,2\n3,4o\n5,6\n7,9");
    expect(await beside("file")).toContain('Line 3, column "b"');
    await chooseFile("gaps.csv", "a,b,c\n1,2,3\n3,NA,1\n5,6,8\n7,9,2");
    expect(await beside("x")).toMatch(/column "b".*missing/);
    await act("#x-1");
    expect(await errors()).toBe("");

    await chooseFile("commas.csv", "a;b\n1,234;2,345\n3,456;1,567\n5,678;9,789");
    expect(await beside("decimal")).toContain("decimal mark");
    await act("#decimal", "selectOption", "Comma");
    await expectReproduced();
    await act("#x-0");
    await act("#x-1");
    expect(await beside("x")).toContain("has no column");
    await chooseModel("inspre");
    expect(await beside("file")).toContain("target gene");
  });

  test("a long tuning shows its progress and can be cancelled, and the last slider position wins", async () => {
    const text = csv(
      range(400).map((j) => `v${j}`),
      sampler(2).banded(100, 400),
    );
    await chooseFile("wide.csv", text);
    await page.click("#tune");
    await page.waitForFunction(() => document.querySelector("#progress").value > 0);
    await act("#cancel");
    expect([
      await page.isVisible("#tune"),
      await page.isVisible("#progress"),
      await page.getByText("Tuning map").count(),
    ]).toEqual([true, false, 0]);

    // The first of these would take far longer than the rest.
    for (const lambda of ["0.00001", "0.3", "0.4", "0.5"]) {
      await page.fill("#lambda-value", lambda);
      await page.press("#lambda-value", "Enter");
    }
    await settled();
    const edges = precision.edges(precision.fit({ x: readTable(text), standardize: true, lambda: 0.5 }));
    expect(await facts()).toContain(`λ = 0.5, α = 1; ${edges.length} edges`);
  });

  test("it works by keyboard", async () => {
    async function press(...keys) {
      for (const key of keys) {
        await page.keyboard.press(key);
        await settled();
      }
      return page.evaluate(() => document.activeElement.id);
    }
    expect(await press("Tab", "ArrowRight", "ArrowRight")).toBe("model-2");
    expect(await press("Tab", "ArrowRight")).toBe("view-1");
    expect(await press("Tab", "Tab", "End")).toBe("lambda");
    expect(await facts()).toContain("0 knots");
    expect(await press("Tab", "Enter")).toBe("tune");
    expect(await facts()).toContain("Chosen");
  });

  test("every model fits a phone, with its plot drawn to that width", async () => {
    await page.setViewportSize({ width: 340, height: 700 });
    for (const model of models.toReversed()) {
      await chooseModel(model);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), model).toBe(340);
      expect(Number(await page.getAttribute("#plot > svg", "width")), model).toBeLessThan(340);
    }
  });
});
