// Every plot is a sound SVG document, whatever the size of the result and whatever its names.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as sparsefit from "../../src/index.js";
import { loadResult, saveResult } from "../../src/io/index.js";
import * as plots from "../../src/plot/index.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { expectRefusal } from "../support/expect.js";
import { galleryOf, HOSTILE, problemsOf } from "./gallery.js";
import { elements, texts } from "./read.js";

const galleries = {
  "3 variables with hostile names": await galleryOf(3, (k) => HOSTILE[k % HOSTILE.length]),
  "25 variables with long names": await galleryOf(25, (k) => `The concentration in plasma of metabolite ${k}`),
  "500 variables": await galleryOf(500, (k) => `ENSG${String(k).padStart(11, "0")}`),
};
const drawn = Object.entries(galleries).map(([size, gallery]) => [
  size,
  gallery.flatMap(([name, draw]) => [720, 300].map((width) => [`${name} at ${width}`, draw({ width })])),
]);

test.each(drawn)("%s: every coordinate is a number, and the file is small", (_, svgs) => {
  for (const [name, svg] of svgs) {
    expect(svg, name).not.toMatch(/NaN|Infinity|undefined|<script|\bid=/);
    expect(svg.length, name).toBeLessThan(1e6);
  }
});

describeInChromium("as Chromium reads them", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  /** Runs in the page. */
  function faultsOf([svg, font]) {
    const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
    if (parsed.querySelector("parsererror")) return ["not XML"];
    document.body.replaceChildren(parsed.documentElement);
    for (const each of document.querySelectorAll("svg")) each.setAttribute("font-family", font);
    const page = document.body.firstChild.getBoundingClientRect();
    const boxesOf = (query) =>
      Array.from(document.querySelectorAll(query), (each) => [each.textContent, each.getBoundingClientRect()]);
    const outside = boxesOf("text, .marks").filter(
      ([, box]) =>
        box.width > 0 &&
        (box.left < page.left || box.right > page.right || box.top < page.top || box.bottom > page.bottom),
    );
    // A line's box is taller than its letters.
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    const labels = boxesOf(".axes text, .legend text");
    const colliding = labels.filter(([, a], k) => labels.slice(0, k).some(([, b]) => overlap(a, b)));
    return [...outside.map(([text]) => `cut off: ${text}`), ...colliding.map(([text]) => `collides: ${text}`)];
  }

  // The first has Helvetica's widths, and the second is as wide as common fonts come. An absent one falls back.
  const cases = ["Liberation Sans", "DejaVu Sans"].flatMap((font) => drawn.map((each) => [font, ...each]));

  test.each(cases)("in %s, %s: it is XML, and no label is cut off or covered", async (font, _, svgs) => {
    const page = await browser.newPage();
    for (const [name, svg] of svgs)
      expect.soft(await page.evaluate(faultsOf, [svg, `${font}, sans-serif`]), name).toEqual([]);
  });
});

test("a hostile name is shown as it was written", () => {
  const matrix = { rows: 1, cols: 1, data: [1], rowNames: ['<b a="1">&'], colNames: [HOSTILE[2]] };
  const svg = plots.plotMatrix(matrix, { title: "</svg>" });
  expect(texts(svg)).toEqual(expect.arrayContaining(['<b a="1">&', "</svg>"]));
  expect(elements(svg, "text").find(({ text }) => text.includes("…")).tooltip).toBe(HOSTILE[2]);
});

describe.each(Object.entries(problemsOf(8, (k) => `v${k}`)))("%s", (model, data) => {
  test.each(["path", "tune"])("a %s draws the same after it is saved, and draws without its data", async (verb) => {
    const saved = { model, verb, result: await sparsefit[model][verb]({ ...data, workers: 0 }) };
    const before = structuredClone([saved, data]);
    const svg = plots.plot(saved, data);
    expect([saved, data]).toEqual(before);
    expect(plots.plot(loadResult(saveResult(saved)), data)).toBe(svg);
    expect(svg + plots.plot(saved)).not.toMatch(/NaN|Infinity|undefined/);
  });
});

describe("options", () => {
  const y = [1, 2, 9, 8, 9];
  const fit = sparsefit.trend.fit({ y, order: 0, lambda: 1 });

  test("set the size and the titles", () => {
    const svg = plots.plotTrend(fit, { y }, { width: 400, height: 300, title: "T", xLabel: "X", yLabel: "Y" });
    expect(elements(svg, "svg")[0]).toMatchObject({ width: "400", height: "300" });
    expect(texts(svg)).toEqual(expect.arrayContaining(["T", "X", "Y"]));
    expect(texts(plots.plotTrend(fit, {}, { title: "" })).join()).not.toMatch(/Trend|λ/);
  });

  test("bad input is refused in words", async () => {
    await expectRefusal(() => plots.plotTrend(fit, {}, { widht: 400 }), '"width"');
    await expectRefusal(() => plots.plotTrend(fit, { y: [1, 2] }), "data.y", "5 × 1");
    await expectRefusal(() => plots.plot({ model: "glm", verb: "fit", result: fit }), "saved.model");
    await expectRefusal(() => plots.plot({ model: "jade", verb: "fit", result: fit }), "a fit of jade");
    await expectRefusal(() => plots.plotPath({ fits: [fit] }), "path.fits[0]");
    for (const draw of Object.values(plots)) {
      for (const value of [undefined, null, 3, "fit", {}, [3], { fits: [] }, { fits: [{}] }])
        await expectRefusal(() => draw(value));
    }
  });
});

test.each([1e-200, 1e-7, 1, 1e12, 1e200])("constant data and data in units of %d have readable axes", (unit) => {
  for (const y of [
    [1, 1, 1],
    [-1, 3, 2],
  ].map((values) => values.map((value) => value * unit))) {
    const svg = plots.plotTrend(sparsefit.trend.fit({ y, order: 0, lambda: 0 }), { y });
    const labels = texts(svg.split('class="axes"')[1]).slice(4, -1);
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(new Set(labels).size).toBe(labels.length);
    expect(labels.length).toBeGreaterThan(2);
  }
});
