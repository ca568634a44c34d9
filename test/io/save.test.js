import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import * as sparsefit from "../../src/index.ts";
import { loadResult, resultTable, saveResult } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";

// The files of version-1/ were saved by the first release. They are never rewritten: every release must read them.
const folder = new URL("version-1/", import.meta.url);
const kept = (model) => readFileSync(new URL(`${model}.json`, folder), "utf8");
const models = Object.keys(sparsefit).filter((name) => sparsefit[name].tune);

describe("files of version 1", () => {
  test("there is one for each model", () => {
    expect(readdirSync(folder).sort()).toEqual(models.map((model) => `${model}.json`).sort());
  });

  test.each(models)("%s loads, and is saved again as it was", (model) => {
    const saved = loadResult(kept(model));
    expect([saved.model, saved.result.fit.status]).toEqual([model, "converged"]);
    expect(saveResult(saved)).toBe(kept(model));
    expect(resultTable(saved).rows.length).toBeGreaterThan(0);
  });

  test("as bytes, gzipped or in UTF-16", () => {
    const text = kept("precision");
    for (const bytes of [gzipSync(text), Buffer.from(`\ufeff${text}`, "utf16le")]) {
      expect(loadResult(bytes)).toStrictEqual(loadResult(text));
    }
  });
});

test("what JSON lacks is spelt out", () => {
  const saved = loadResult(kept("precision"));
  saved.result.extra = [Infinity, -0, Float64Array.of(0.1, NaN), Int32Array.of(-1)];
  expect(JSON.parse(saveResult(saved))).toMatchObject({
    format: "sparsefit",
    version: 1,
    result: {
      extra: [{ $value: "Infinity" }, { $value: "-0" }, { $Float64Array: [0.1, "NaN"] }, { $Int32Array: [-1] }],
    },
  });
});

test("an array of many pieces is saved exactly", () => {
  const saved = loadResult(kept("precision"));
  saved.result.extra = Float64Array.from({ length: 40_000 }, (_, k) => (k % 16_384 === 0 ? NaN : -(k % 7) / 3));
  expect(loadResult(saveResult(saved))).toStrictEqual(saved);
});

describe("a file that cannot be loaded says why", () => {
  const text = kept("precision");

  test.each([
    ["a newer version", text.replace('"version":1', '"version":2'), "version 2, which needs a newer sparsefit"],
    ["cut short", text.slice(0, 500), "cut short"],
    ["other JSON", "[1]", "not a saved result"],
    ["a table", "a,b\n1,2\n", "not a saved result"],
    ["an unknown model", text.replace('"model":"precision"', '"model":"lasso"'), '"lasso"'],
    ["a lost field", text.replace('"covariance"', '"other"'), '"covariance"'],
    ["a lost entry", text.replace(/(?<=Float64Array":\[)[^,]+,/, ""), '"precision"'],
    ["a lost position", kept("trend").replace("[1889,", "["), "unequal sizes"],
    ["a word among numbers", text.replace(/(?<=Float64Array":\[)[^,]+/, '"x"'), 'holds "x"'],
  ])("%s", (_, content, message) => expectRefusal(() => loadResult(content), message));
});

test("what is not a result is not saved", async () => {
  const saved = loadResult(kept("precision"));
  await expectRefusal(() => saveResult(saved.result), "{ model, verb, result }");
  await expectRefusal(() => saveResult({ ...saved, verb: "path" }), '"fits"');
  await expectRefusal(() => saveResult({ ...saved, result: { ...saved.result, extra: new Map() } }), "plain data");
});
