// Measurements in Chromium.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { hasChromium, launchChromium } from "../test/support/chromium.js";
import { smallProblems } from "../test/support/small-problems.js";
import { median, short, verdict } from "./timing.js";

/** Gzipped kilobytes, and the milliseconds to a first fit. */
const BUDGET = { oneModel: 80, everyModel: 320, toMatrix: 5, firstFit: 100 };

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

/** Reports the size of an app that imports `names`, and returns its script. */
async function weigh(names, budget) {
  const script = await bundle(`export ${names} from "sparsefit";`);
  const kilobytes = gzipSync(script, { level: 9 }).length / 1000;
  console.log(
    `  import ${names}: ${kilobytes.toFixed(1)} kB gzipped; budget ${budget} kB: ${verdict(kilobytes <= budget)}`,
  );
  return script;
}

/** Runs in the page. */
function firstFit([script, { model, input }]) {
  const start = performance.now();
  new Function(`${script}; return bundled;`)()[model].fit(input);
  return performance.now() - start;
}

/** The size of each import, and the time from the text of an app with one model to its first fit. */
export async function benchBundle() {
  await weigh("{ toMatrix }", BUDGET.toMatrix);
  await weigh("*", BUDGET.everyModel);
  for (const problem of smallProblems) {
    const script = await weigh(`{ ${problem.model} }`, BUDGET.oneModel);
    if (!hasChromium) continue;
    const times = [];
    while (times.length < 3) times.push(await inNewBrowser(firstFit, [script, problem]));
    const met = verdict(median(times) <= BUDGET.firstFit);
    console.log(`    load and first fit: ${short(median(times))} ms; budget ${BUDGET.firstFit} ms: ${met}`);
  }
  if (!hasChromium) console.log("  first fits: skipped, because Chromium is not installed");
}
