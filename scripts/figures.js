// Draws docs/img/MODEL.svg from examples/, with the built package. With --screenshot, also docs/img/playground.png.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { cluster, inspre, jade, pie, pliable, precision, shrink, trend } from "sparsefit";
import { openH5ad } from "sparsefit/h5ad";
import { readTable } from "sparsefit/io";
import { plotCoefficients, plotDendrogram, plotJade, plotNetwork, plotTrend } from "sparsefit/plot";

const read = (name, options) => readTable(readFileSync(`examples/${name}`), options);
const width = 640;

const diabetes = {
  x: read("diabetes.csv", { exclude: ["progression"] }),
  y: read("diabetes.csv", { columns: ["progression"] }),
  standardize: true,
};

const figures = {
  async precision() {
    const { fit } = await precision.tune({ x: read("wine.csv"), standardize: true, alpha: 1, rule: "1se" });
    return plotNetwork(fit, { width, title: "The chemistry of 178 wines" });
  },
  async shrink() {
    const { fit } = await shrink.tune({ ...diabetes, b: "crossCovariance", rule: "1se" });
    const titles = { title: "Predictors of the progression of diabetes", xLabel: "Coefficient per standard deviation" };
    return plotCoefficients(fit, { width, ...titles });
  },
  async trend() {
    const data = { y: read("nile.csv", { columns: ["flow"] }), positions: read("nile.csv", { columns: ["year"] }) };
    const { fit } = await trend.tune({ ...data, order: 0 });
    return plotTrend(fit, data, { width, title: "The Nile at Aswan", xLabel: "Year", yLabel: "Flow (10⁸ m³)" });
  },
  async jade() {
    const data = { y: read("sites.tsv", { exclude: ["pos"] }), positions: read("sites.tsv", { columns: ["pos"] }) };
    const { fit } = await jade.tune(data);
    return plotJade(fit, data, {
      width,
      title: "Simulated methylation",
      xLabel: "Position",
      yLabel: "Methylated share",
    });
  },
  async cluster() {
    const path = await cluster.path({ x: read("states.csv"), standardize: true });
    return plotDendrogram(path, { width, title: "The US states in the 1970s" });
  },
  async pie() {
    const { fit } = await pie.tune({ ...diabetes, mainEffects: "lasso" });
    return plotCoefficients(fit, { width, height: 460, title: "Interactions in the progression of diabetes" });
  },
  async pliable() {
    const [x, z, y] = [["gene1:gene12"], ["age", "mutant"], ["drugA:drugD"]].map((columns) =>
      read("drugs.csv", { columns }),
    );
    const { fit } = await pliable.tune({ x, z, y, rule: "1se" });
    return plotCoefficients(fit, { width, title: "Simulated responses to four drugs" });
  },
  async inspre() {
    const source = await openH5ad("examples/perturb-seq.h5ad");
    const { fit } = await inspre.tune({ source, targetColumn: "gene", control: "non-targeting", rule: "1se" });
    return plotNetwork(fit, { width, title: "A simulated knock-down screen", layout: "spring" });
  },
};

async function screenshot(path) {
  const { launchChromium } = await import("../test/support/chromium.js");
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1240, height: 822 }, deviceScaleFactor: 1.5 });
    await page.goto(`${pathToFileURL("dist/playground.html")}#jade`);
    await page.locator('#result[aria-busy="false"] svg').waitFor();
    await page.screenshot({ path, animations: "disabled" });
  } finally {
    await browser.close();
  }
}

mkdirSync("docs/img", { recursive: true });
for (const [model, draw] of Object.entries(figures)) writeFileSync(`docs/img/${model}.svg`, await draw());
if (process.argv.includes("--screenshot")) await screenshot("docs/img/playground.png");
