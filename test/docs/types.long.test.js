// The manual's samples, and some slips, as a consumer with strict TypeScript meets them.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { consumerProject, root } from "../support/consumer.js";

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];
const samples = pages
  .filter((page) => page.endsWith(".md"))
  .flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(/^```js\n(.*?)^```$/gms)].map(([, code], k) => [
      `${page.replace(/\W/g, "-")}-${k + 1}.ts`,
      code,
    ]),
  );

const SLIPS = `
import { tableFromArrays, vectorFromArray } from "apache-arrow";
import { Matrix } from "ml-matrix";
import { cluster, inspre, jade, pie, pliable, precision, shrink, trend } from "sparsefit";
import { loadResult, readTable, resultTable, saveResult } from "sparsefit/io";

const x = readTable("");
for (const y of [x, vectorFromArray([1, 2]), tableFromArrays({ y: [1, 2] }), Matrix.columnVector([1, 2])]) {
  trend.fit({ y, positions: y, weights: y, lambda: 1 });
  pie.tune({ x, y, folds: y });
  pliable.fit({ x, y, z: y, lambda: 1 });
  shrink.fit({ x, y, lambda: 1 });
  jade.fit({ y: x, positions: y, gamma: 1 });
  cluster.adjustedRandIndex(y, y);
}
inspre.effects({ x, targets: vectorFromArray(["a", "b"]) });

${["precision", "shrink", "trend", "jade", "cluster", "pie", "pliable", "inspre"]
  .flatMap((model) =>
    ["path", "tune", ...(model === "shrink" ? [] : ["discover"])].map((verb) => `${model}.${verb}({});`),
  )
  .concat("precision.fit({ lambda: 1 });", "shrink.fit({ lambda: 1 });", "inspre.fit({ lambda: 1 });")
  .map((call) => `// @ts-expect-error: no data\n${call}`)
  .join("\n")}

const result = await precision.tune({ covariance: x });
saveResult({ model: "precision", verb: "tune", result });
saveResult(loadResult(""));
const late = { model: String(process.env.MODEL), verb: "tune", result };
resultTable(late);
// @ts-expect-error: no such model
saveResult({ model: "precison", verb: "tune", result });
// @ts-expect-error: no such verb
resultTable({ model: "precision", verb: "tuned", result });
// @ts-expect-error: not awaited
saveResult({ model: "precision", verb: "tune", result: precision.tune({ x }) });
`;

const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022", types: ["node"] };
const app = consumerProject({
  ...Object.fromEntries(samples),
  "slips.ts": SLIPS,
  "tsconfig.json": JSON.stringify({ compilerOptions }),
});
for (const name of ["@types", "apache-arrow", "ml-matrix"]) {
  symlinkSync(join(root, "node_modules", name), join(app, "node_modules", name), "junction");
}

test("the samples compile, and the slips do not", async () => {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const report = await new Promise((resolve) => {
    execFile(process.execPath, [tsc], { cwd: app }, (error, stdout) => resolve(stdout || (error?.message ?? "")));
  });
  expect(samples.length).toBeGreaterThan(0);
  expect(report).toBe("");
});
