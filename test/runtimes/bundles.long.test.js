// `sparsefit/h5ad` and workbooks inside a bundle for Node, which lies away from its sources.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { consumerProject, root, temporaryFolder } from "../support/consumer.js";
import { writeH5ad } from "../support/h5ad.js";

const app = consumerProject({
  "main.js": `
    import { readFileSync } from "node:fs";
    import { openH5ad } from "sparsefit/h5ad";
    import { readWorkbook } from "sparsefit/io";
    const [, , file] = process.argv;
    const read = async () => (file.endsWith(".xlsx") ? [await readWorkbook(readFileSync(file), { sheet: "Plain" })] : [...(await openH5ad(file)).blocks()]);
    read().then((blocks) => console.log(blocks.reduce((sum, { rows }) => sum + rows, 0)), (error) => console.log(error.message));`,
});
const elsewhere = temporaryFolder();
const zstd = join(elsewhere, "zstd.h5ad");

beforeAll(() =>
  writeH5ad(zstd, {
    genes: ["A", "B"],
    labels: Array.from({ length: 500 }, () => "A"),
    layout: "dense",
    pieces: [{ data: new Float32Array(1000).fill(1) }],
    chunks: [500, 2],
    filter: { compression: 32015, compression_opts: [3] },
  }),
);

describe.each([
  ["cjs", "bundle.cjs"],
  ["esm", "bundle.mjs"],
])("a bundle as %s", (format, name) => {
  const run = async (folder, file) => (await promisify(execFile)(process.execPath, [join(folder, name), file])).stdout;

  beforeAll(async () => {
    for (const folder of [elsewhere, app]) {
      const options = { bundle: true, platform: "node", format, outfile: join(folder, name) };
      expect((await build({ ...options, entryPoints: [join(app, "main.js")] })).warnings).toEqual([]);
    }
  });

  test.each([
    ["h5ad/files/dense.h5ad", 70],
    ["h5ad/files/csr-gzip.h5ad", 70],
    ["h5ad/files/csc-lzf.h5ad", 70],
    ["io/files/visits.xlsx", 3],
  ])("reads %s with no package installed", async (file, rows) => {
    expect(await run(elsewhere, join(root, "test", file))).toBe(`${rows}\n`);
  });

  test("reads Zstandard if the plugins are installed beside it, and otherwise says so", async () => {
    expect(await run(app, zstd)).toBe("500\n");
    expect(await run(elsewhere, zstd)).toContain("install h5wasm-plugins");
  });
});
