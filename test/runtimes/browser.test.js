import { expect, test } from "vitest";
import { describeInChromium } from "../support/chromium.js";
import { consumerProject } from "../support/consumer.js";
import { serve } from "../support/serve.js";
import { PACKAGE, page, STRICT, script, visitor } from "./apps.js";
import { expectAgreement, sharedFiles } from "./reference.js";

const app = consumerProject({
  ...sharedFiles,
  "plain.html": page("plain.js"),
  "plain.js": script(`${PACKAGE}/index.js`),
  "file-worker.html": page("file-worker.js"),
  "file-worker.js": script(`${PACKAGE}/index.js`, `{ workerUrl: "${PACKAGE}/worker.js" }`),
});

describeInChromium("The built package in a browser", () => {
  const { visit, expectOnWorkers } = visitor();

  test("a plain module script", async () => expectOnWorkers(`${await serve(app)}/plain.html`));

  test("a strict CSP, with sparsefit/worker", async () =>
    expectOnWorkers(`${await serve(app, STRICT)}/file-worker.html`));

  test("a strict CSP without it falls back to the calling thread, and says so", async () => {
    const { report } = await visit(`${await serve(app, STRICT)}/plain.html`);
    expectAgreement(report, [expect.stringContaining("Workers could not start")]);
  });
});
