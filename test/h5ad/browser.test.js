import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { openH5ad } from "../../src/h5ad/index.ts";
import { inspre } from "../../src/index.ts";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { consumerProject } from "../support/consumer.js";

const app = consumerProject({
  "page.html": '<!doctype html><input type="file">',
  "worker.js": `
    import { inspre } from "sparsefit";
    import { openH5ad } from "sparsefit/h5ad";
    onmessage = ({ data }) =>
      openH5ad(data)
        .then((source) => inspre.effects({ source, targetColumn: "gene" }))
        .then(({ effects }) => postMessage([...effects.data]), (error) => postMessage(String(error)));`,
});

describeInChromium("An h5ad File in a browser", () => {
  test("is read in a classic worker on a page without a network, LZF included", async () => {
    const bundle = await build({
      entryPoints: [join(app, "worker.js")],
      bundle: true,
      write: false,
      logLevel: "error",
    });
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true });
    await page.goto(String(pathToFileURL(join(app, "page.html"))));

    async function read(path) {
      await page.setInputFiles("input", path);
      return page.evaluate((script) => {
        globalThis.worker ??= new Worker(URL.createObjectURL(new Blob([script])));
        worker.postMessage(document.querySelector("input").files[0]);
        return new Promise((resolve) => {
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = ({ message }) => resolve(message);
        });
      }, bundle.outputFiles[0].text);
    }

    const path = fileURLToPath(new URL("files/csc-lzf.h5ad", import.meta.url));
    const { effects } = await inspre.effects({ source: await openH5ad(path), targetColumn: "gene" });
    expect(await read(path)).toEqual([...effects.data]);
    const cut = { name: "cut.h5ad", mimeType: "application/x-hdf5", buffer: readFileSync(path).subarray(0, 9000) };
    expect(await read(cut)).toContain("InputError: cut.h5ad is truncated");
  });
});
