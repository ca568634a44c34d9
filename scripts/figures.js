// Draws docs/img/MODEL.svg with the built command. With --screenshot, also docs/img/playground.png.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";

/** The command with which each model's page opens. */
const COMMANDS = {
  precision: "discover wine.csv",
  shrink: "tune diabetes.csv --y progression --b crossCovariance --standardize --rule 1se",
  trend: "discover nile.csv --positions year",
  jade: "discover --samples samples.csv",
  cluster: "discover wine.csv --standardize",
  pie: "discover diabetes.csv --y progression",
  pliable: "discover drugs.csv --y drugA:drugD --z age,mutant",
  inspre: "discover screen.h5ad --target-column gene --control non-targeting --batch-column batch",
};

async function screenshot(path) {
  const { BROWSERS } = await import("../test/support/browsers.js");
  const { openPlayground } = await import("../test/support/playground.js");
  const browser = await BROWSERS.Chromium.launch({ viewport: { width: 1240, height: 900 }, deviceScaleFactor: 1.5 });
  try {
    await openPlayground(browser, "jade");
    await browser.page.screenshot({ path, animations: "disabled" });
  } finally {
    await browser.close();
  }
}

mkdirSync("docs/img", { recursive: true });
for (const [model, words] of Object.entries(COMMANDS)) {
  const command = ["../dist/cli.js", model, ...words.split(" "), "--plot", `../docs/img/${model}.svg`];
  execFileSync(process.execPath, command, { cwd: "examples", stdio: ["ignore", "ignore", "inherit"] });
}
if (process.argv.includes("--screenshot")) await screenshot("docs/img/playground.png");
