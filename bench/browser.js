// Measurements in Chromium.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { hasChromium, launchChromium } from "../test/support/chromium.js";
import { smallProblems } from "../test/support/small-problems.js";
import { median, short, verdict } from "./timing.js";

const BUDGET = { kilobytes: 120, milliseconds: 100 };

/** A workload file imports what it needs to make its input, which a page is given ready made. */
const withoutNode = {
  name: "without-node",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:|^sparsefit\/h5ad$/ }, ({ path }) => ({ path, namespace: "absent" }));
    bundler.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** A script that sets the global `bundled` to the exports of `contents`. */
async function bundle(contents, plugins = []) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    globalName: "bundled",
    charset: "utf8",
    write: false,
    logLevel: "error",
    plugins,
  });
  return outputFiles[0].text;
}

/** Calls `work(argument)` in a new browser, so that nothing is compiled yet. */
async function inNewBrowser(work, argument) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    // The browser's own start-up would share the cores with what is being timed.
    await page.waitForTimeout(1500);
    return await page.evaluate(work, argument);
  } finally {
    await browser.close();
  }
}

/** The seconds of a race's first call, and the median of its later ones. */
export async function raceInChromium({ model, name }, input) {
  const exports = `export { races } from "./bench/workloads/${model}.js"; export * from "./bench/timing.js";`;
  async function inPage([script, name, json]) {
    const { races, timed, medianSeconds } = new Function(`${script}; return bundled;`)();
    const [{ run }, input] = [races.find((race) => race.name === name), JSON.parse(json)];
    return { cold: (await timed(() => run(input))).seconds, warm: await medianSeconds(() => run(input)) };
  }
  return inNewBrowser(inPage, [await bundle(exports, [withoutNode]), name, JSON.stringify(input)]);
}

/** The size of the root import, and the time from its text to each model's first fit. */
export async function benchBundle() {
  const script = await bundle('export * from "sparsefit";');
  const kilobytes = gzipSync(script, { level: 9 }).length / 1000;
  console.log(
    `  root import: ${kilobytes.toFixed(1)} kB gzipped; budget ${BUDGET.kilobytes} kB: ${verdict(kilobytes <= BUDGET.kilobytes)}`,
  );
  if (!hasChromium) return console.log("  first fit: skipped, because Chromium is not installed");

  function inPage([script, { model, input }]) {
    const start = performance.now();
    new Function(`${script}; return bundled;`)()[model].fit(input);
    return performance.now() - start;
  }
  for (const problem of smallProblems) {
    const times = [];
    while (times.length < 3) times.push(await inNewBrowser(inPage, [script, problem]));
    const met = verdict(median(times) <= BUDGET.milliseconds);
    console.log(
      `  load and first ${problem.model}.fit: ${short(median(times))} ms; budget ${BUDGET.milliseconds} ms: ${met}`,
    );
  }
}
