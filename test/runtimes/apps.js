// Small apps that exercise the package, and their visits in Chromium, which can see their workers start and end.
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../support/chromium.js";
import { expectAgreement } from "./reference.js";

export const PACKAGE = "./node_modules/sparsefit/dist";
export const STRICT = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'";

export const page = (script, head = "") =>
  `<!doctype html><link rel="icon" href="data:,">${head}<script type="module" src="./${script}"></script>`;

export const script = (specifier, workerOptions = "{}", imports = "") => `
  import * as sparsefit from "${specifier}";
  import { exercise } from "./exercise.js";
  import { problems } from "./problems.js";
  ${imports}
  export const report = exercise(sparsefit, problems, ${workerOptions}).then((done) => (globalThis.report = done));`;

/** Keeps a Chromium for the tests of the enclosing `describe`. */
export function visitor() {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  /** Opens a page and waits for its report, and for its workers to end. */
  async function visit(url) {
    const tab = await browser.newPage();
    onTestFinished(() => tab.close());
    const errors = [];
    let workers = 0;
    tab.on("pageerror", (error) => errors.push(error.message)).on("worker", () => workers++);
    await tab.goto(url);
    let report;
    const settled = async () => {
      report = await tab.evaluate("globalThis.report");
      return errors.length > 0 || (report !== undefined && tab.workers().length === 0);
    };
    await expect.poll(settled, { timeout: 120_000 }).toBe(true);
    expect(errors).toEqual([]);
    return { report, workers };
  }

  async function expectOnWorkers(url) {
    const { report, workers } = await visit(url);
    expectAgreement(report);
    expect(workers).toBeGreaterThan(0);
  }

  return { visit, expectOnWorkers };
}
