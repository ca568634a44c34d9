import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { root } from "../support/consumer.js";

describeInChromium("sparsefit/io in a browser", () => {
  test("reads and writes tables and results", async () => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const tab = await browser.newPage();
    // Every request is answered from the checkout, and none reaches a network.
    await tab.route("**", (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill(pathname === "/" ? { contentType: "text/html", body: "" } : { path: join(root, pathname) });
    });
    await tab.goto("http://localhost/");
    const bytes = [...gzipSync(Buffer.from('\x80;"b"\r\n1,5;2\r\n', "latin1"))];
    const json = readFileSync(join(root, "test/io/version-1/precision.json"), "utf8");
    const written = await tab.evaluate(`import("/dist/io.js").then((io) => [
      io.writeTable(io.readTable(Uint8Array.of(${bytes}))),
      io.saveResult(io.loadResult(${JSON.stringify(json)})),
    ])`);
    expect(written).toEqual(["€,b\n1.5,2\n", json]);
  });
});
