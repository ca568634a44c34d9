import { execFile } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { consumerProject, root } from "../support/consumer.js";
import { describeIf } from "../support/optional.js";
import { serve } from "../support/serve.js";
import { expectAgreement, sharedFiles, tool } from "./reference.js";

const PACKAGE = "./node_modules/sparsefit/dist";
const STRICT = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'";

const page = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><script type="module" src="./${script}"></script>`;
const script = (specifier, workerOptions = "{}", imports = "") => `
  import * as sparsefit from "${specifier}";
  import { exercise } from "./exercise.js";
  import { problems } from "./problems.js";
  ${imports}
  exercise(sparsefit, problems, ${workerOptions}).then((report) => { globalThis.report = report; });`;

const app = consumerProject({
  ...sharedFiles,
  "plain.html": page("plain.js"),
  "plain.js": script(`${PACKAGE}/index.js`),
  "file-worker.html": page("file-worker.js"),
  "file-worker.js": script(`${PACKAGE}/index.js`, `{ workerUrl: "${PACKAGE}/worker.js" }`),
  "blob/index.html": page("../bundled.js"),
  "bundled.js": script("sparsefit"),
  "strict/index.html": page("../bundled-strict.js"),
  "bundled-strict.js": script("sparsefit", "{ workerUrl }", 'import workerUrl from "sparsefit/worker?url";'),
  "vite.config.js": `export default { logLevel: "warn", build: { rollupOptions: { input: ["blob/index.html", "strict/index.html"] } } };`,
});

describeInChromium("The built package in a browser", () => {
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

  test("a plain module script", async () => expectOnWorkers(`${await serve(app)}/plain.html`));

  test("a strict CSP, with sparsefit/worker", async () =>
    expectOnWorkers(`${await serve(app, STRICT)}/file-worker.html`));

  test("a strict CSP without it falls back to the calling thread, and says so", async () => {
    const { report } = await visit(`${await serve(app, STRICT)}/plain.html`);
    expectAgreement(report, [expect.stringContaining("Workers could not start")]);
  });

  describeIf(tool("vite"), "Vite", "An app made with Vite", () => {
    test("builds without a warning, and runs", async () => {
      expect((await promisify(execFile)(tool("vite"), ["build"], { cwd: app })).stderr).toBe("");
      await expectOnWorkers(`${await serve(join(app, "dist"))}/blob/index.html`);
      await expectOnWorkers(`${await serve(join(app, "dist"), STRICT)}/strict/index.html`);
    });

    test("runs on the dev server", async () => {
      const vite = await import(pathToFileURL(join(root, "test/runtimes/tools/node_modules/vite/dist/node/index.js")));
      const server = await (await vite.createServer({ root: app, server: { host: "127.0.0.1" } })).listen();
      onTestFinished(() => server.close());
      await expectOnWorkers(`${server.resolvedUrls.local[0]}blob/index.html`);
      await expectOnWorkers(`${server.resolvedUrls.local[0]}strict/index.html`);
    });
  });
});
