import { readFileSync } from "node:fs";
import { test } from "vitest";
import { loadResult, saveResult } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";

test("a result too large for one string is refused at the limit, however much more there is", () => {
  const saved = loadResult(readFileSync(new URL("version-1/precision.json", import.meta.url)));
  // A terabyte of JSON, from eight megabytes of memory.
  saved.result.extra = new Array(50_000).fill(new Float64Array(1e6).fill(Math.PI));
  return expectRefusal(() => saveResult(saved), "500 MB");
});
