// The built package in Chromium, Firefox and WebKit, as plain modules.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as h5ad from "../../dist/h5ad.js";
import * as sparsefit from "../../dist/index.js";
import * as io from "../../dist/io.js";
import * as plots from "../../dist/plot.js";
import { BROWSERS } from "../support/browsers.js";
import { consumerProject, root } from "../support/consumer.js";
import { expectSame } from "../support/expect-same.js";
import { describeIf } from "../support/optional.js";
import { serve } from "../support/serve.js";
import { PACKAGE, page, STRICT, script } from "./apps.js";
import { discoveries } from "./discoveries.js";
import { expectAgreement, sharedFiles } from "./reference.js";

const IMPORTS = { imports: { h5wasm: "./node_modules/h5wasm/dist/esm/hdf5_hl.js" } };

const app = consumerProject({
  ...sharedFiles,
  "discoveries.js": readFileSync(new URL("discoveries.js", import.meta.url)),
  "plain.html": page("plain.js"),
  "plain.js": script(`${PACKAGE}/index.js`),
  "strict.html": page("strict.js"),
  "strict.js": script(`${PACKAGE}/index.js`, `{ workerUrl: "${PACKAGE}/worker.js" }`),
  "discover.html": page("discover.js", `<script type="importmap">${JSON.stringify(IMPORTS)}</script>`),
  "discover.js": `
    import * as sparsefit from "${PACKAGE}/index.js";
    import * as io from "${PACKAGE}/io.js";
    import * as h5ad from "${PACKAGE}/h5ad.js";
    import * as plots from "${PACKAGE}/plot.js";
    import { discoveries } from "./discoveries.js";
    const bytesOf = async (name) => (await fetch("examples/" + name)).arrayBuffer();
    export const report = discoveries({ sparsefit, io, h5ad, plots }, bytesOf);`,
});
cpSync(join(root, "examples"), join(app, "examples"), { recursive: true });

const bytesOf = (name) => readFileSync(join(root, "examples", name));
const inNode = JSON.parse(await discoveries({ sparsefit, io, h5ad, plots }, bytesOf));

test("the reference has findings for every model that can discover", () => {
  const models = Object.keys(sparsefit).filter((name) => sparsefit[name].discover);
  const finders = inNode.filter(({ table }) => table.rows.length > 0).map(({ model }) => model);
  expect(finders.toSorted()).toEqual(models.toSorted());
});

for (const [name, { present, launch }] of Object.entries(BROWSERS)) {
  describeIf(present, name, `The built package in ${name}`, () => {
    let browser;
    beforeAll(async () => {
      browser = await launch();
    });
    afterAll(() => browser?.close());

    /** The script is given as text, which Vitest does not rewrite. */
    async function reportOf(stem, policy) {
      const url = `${await serve(app, policy)}/${stem}`;
      await browser.goto(`${url}.html`);
      return browser.evaluate("(script) => import(script).then(({ report }) => report)", `${url}.js`);
    }

    test("fits every model, tunes on workers and aborts", async () => expectAgreement(await reportOf("plain")));

    test("does so under a strict CSP, with sparsefit/worker", async () =>
      expectAgreement(await reportOf("strict", STRICT)));

    test("discovers and plots what Node does, in tables, coverage files and an h5ad file", async () =>
      expectSame(JSON.parse(await reportOf("discover")), inNode));
  });
}
