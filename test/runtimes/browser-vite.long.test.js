import { execFile } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { describeInChromium } from "../support/chromium.js";
import { consumerProject, root } from "../support/consumer.js";
import { describeIf } from "../support/optional.js";
import { serve } from "../support/serve.js";
import { page, STRICT, script, visitor } from "./apps.js";
import { sharedFiles, tool } from "./reference.js";

const config = (input, build) =>
  `export default ${JSON.stringify({ logLevel: "warn", build: { rollupOptions: { input }, ...build } })};`;

const app = consumerProject({
  ...sharedFiles,
  "blob/index.html": page("../bundled.js"),
  "bundled.js": script("sparsefit"),
  "strict/index.html": page("../bundled-strict.js"),
  "bundled-strict.js": script("sparsefit", "{ workerUrl }", 'import workerUrl from "sparsefit/worker?url";'),
  // All the models together pass Vite's 500 kB. Their budget is held by test/package/bundle.test.js.
  "vite.config.js": config(["blob/index.html", "strict/index.html"], { chunkSizeWarningLimit: 1500 }),
  "one.html": page("one.js"),
  "one.js": 'import { precision } from "sparsefit"; globalThis.precision = precision;',
  "one.config.js": config(["one.html"]),
});

describeInChromium("The built package in a browser", () => {
  describeIf(tool("vite"), "Vite", "An app made with Vite", () => {
    const { expectOnWorkers } = visitor();
    const warningsOf = async (...words) => (await promisify(execFile)(tool("vite"), words, { cwd: app })).stderr;

    test("with one model, builds without a warning", async () =>
      expect(await warningsOf("build", "--config", "one.config.js")).toBe(""));

    test("with every model, builds without a warning but of its size, and runs", async () => {
      expect(await warningsOf("build")).toBe("");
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
