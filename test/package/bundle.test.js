import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

const read = (name) => readFileSync(new URL(`../../dist/${name}`, import.meta.url), "utf8");

function importsOf(contents) {
  const { metafile } = buildSync({
    stdin: { contents },
    bundle: true,
    external: ["*"],
    format: "esm",
    write: false,
    metafile: true,
  });
  return [...new Set(metafile.inputs["<stdin>"].imports.map(({ path }) => path))].filter(
    (path) => path !== "<runtime>",
  );
}

test("the root import is within 120 kB gzipped, and loads nothing but InputError", () => {
  const files = ["index.js", "input-error.js"].map(read);
  expect(files.map(importsOf)).toEqual([["./input-error.js"], []]);
  expect(files.reduce((bytes, code) => bytes + gzipSync(code, { level: 9 }).length, 0)).toBeLessThanOrEqual(120_000);
});

test.each(["io.js", "h5ad.js", "plot.js"])("%s imports no node: module, and shares the one InputError", (name) => {
  expect(importsOf(read(name)).filter((path) => !path.startsWith("h5wasm"))).toEqual(["./input-error.js"]);
});
