import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openH5ad } from "../../src/h5ad/index.ts";
import { inspre, toMatrix, toRows } from "../../src/index.ts";
import { temporaryFolder } from "../support/consumer.js";
import { expectRefusal } from "../support/expect.js";

const fixture = (name) => new URL(`files/${name}.h5ad`, import.meta.url);
const { genes, labels, x } = JSON.parse(readFileSync(new URL("files/cells.json", import.meta.url), "utf8"));
const inMemory = { x: { ...toMatrix(x), colNames: genes }, targets: labels };
const folder = temporaryFolder();

const rowsOf = (source, columns) => Array.from(source.blocks(columns), toRows).flat();
const effectsOf = async (file, options) =>
  inspre.effects({ source: await openH5ad(file, options), targetColumn: "gene" });

function saved(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

const LAYERS = [
  "dense-chunked",
  "dense-big-endian",
  "dense-bytes",
  "csr-i1",
  "csr-u2",
  "csr-i8",
  "csr-u8",
  "csc-i8",
  "csr-scrambled",
  "csc-scrambled",
];

describe.each([
  ...["dense", "csr-gzip", "csc-lzf", "legacy"].map((name) => [name, {}]),
  ...LAYERS.map((layer) => ["layers", { layer }]),
  ["nullable", { geneColumn: "symbol" }],
  ["positional", { layer: "raw/counts" }],
])("%s %j", (name, options) => {
  test("holds what was written", async () => {
    const source = await openH5ad(fixture(name), options);
    expect(source).toMatchObject({ rows: 70, cols: 6, colNames: genes, obsColumns: ["gene"] });
    expect(source.labels("gene")).toEqual(labels);
    expect(rowsOf(source)).toEqual(x);
    expect(rowsOf(source, [5, 0, 3])).toEqual(x.map((row) => [row[5], row[0], row[3]]));
  });

  test("gives the same bits as cells in memory", async () => {
    const source = await openH5ad(fixture(name), options);
    const search = { count: 3, folds: 3 };
    expect(await inspre.effects({ source, targetColumn: "gene" })).toEqual(await inspre.effects(inMemory));
    expect(await inspre.tune({ source, targetColumn: "gene", ...search })).toEqual(
      await inspre.tune({ ...inMemory, ...search }),
    );
  });
});

test.each([
  ["dense", "dense"],
  ["csr-gzip", "csr"],
  ["csc-lzf", "csc"],
])("%s says how it is stored", async (name, layout) => expect((await openH5ad(fixture(name))).layout).toBe(layout));

test("a name with a slash is one column or layer", async () => {
  const source = await openH5ad(fixture("slash"), { layer: "raw/counts" });
  expect([source.layers, rowsOf(source)]).toEqual([["raw/counts"], x]);
  expect(source.obsColumns).toEqual(["gene", "CD4/CD8"]);
  expect(source.labels("CD4/CD8")).toEqual(x.map(([first]) => String(first)));
});

test("a column of var is read as text", async () => {
  const named = (await openH5ad(fixture("nullable"))).varLabels("symbol");
  expect(named.map((name, j) => name ?? genes[j])).toEqual(genes);
});

test("offsets beyond 2^32 are followed, and the columns not chosen are never read", async () => {
  expect(await effectsOf(fixture("far-offsets"))).toEqual(await inspre.effects(inMemory));
});

test("where the targets are in a column of var and not in its index, that column is used and named", async () => {
  const [found, named] = [await effectsOf(fixture("nullable")), await effectsOf(fixture("dense"))];
  expect(found.effects).toEqual(named.effects);
  expect(found.warnings).toContainEqual(expect.stringContaining('"symbol"'));
});

test("a cell with the code −1 is skipped and counted, not taken for a control", async () => {
  const { counts, warnings } = await effectsOf(fixture("legacy"));
  expect(counts).toEqual({ controls: 20, targeted: 40, unlabelled: 10, excluded: 0 });
  expect(warnings).toEqual([expect.stringContaining("raw counts"), expect.stringContaining("10 unlabelled")]);
});

test("a File, its bytes, and a path with awkward characters, read alike", async () => {
  const bytes = readFileSync(fixture("csc-lzf"));
  const held = [new Uint8Array([0, ...bytes]).subarray(1), new Uint8Array(bytes).buffer];
  for (const file of [new File([bytes], "cells.h5ad"), ...held, saved("mý cells 100%.h5ad", bytes)]) {
    expect(rowsOf(await openH5ad(file))).toEqual(x);
  }
});

test("the file lists its parts", async () => {
  const source = await openH5ad(fixture("nullable"));
  expect([source.colNames[1], source.varColumns, source.layers]).toEqual(["ID1", ["symbol"], []]);
  expect((await openH5ad(fixture("layers"), { layer: "csc-i8" })).layers).toEqual(LAYERS.toSorted());
});

test("one pass serves every fold, and two calls may share a source", async () => {
  const source = await openH5ad(fixture("csr-gzip"));
  let passes = 0;
  const counted = { ...source, blocks: (columns) => ++passes && source.blocks(columns) };
  const [first, second] = await Promise.all(
    [0, 1].map(() => inspre.tune({ source: counted, targetColumn: "gene", count: 2 })),
  );
  expect(passes).toBe(2);
  expect(first).toEqual(second);
});

describe("bad files", () => {
  test.each([
    ["decreasing", "offsets that decrease", "position 5"],
    ["overrun", "indptr", "entries"],
    ["stray-index", "has 6 at position 9"],
    ["negative-index", "has -1 at position 9"],
    ["coo", "coo_matrix"],
    ["no-data", "has no data", '"indices", "indptr"'],
    ["flat", "2-dimensional"],
    ["text", "must hold numbers"],
    ["short", "has 70 values", "needs 69"],
    ["infinite", 'values in "B", "Δ".'],
    ["unknown-filter", "filter that is missing", "305"],
    ["damaged", "cannot be read", "filter"],
    ["absent", 'no layer "absent"', '"damaged"'],
  ])("the layer %s is refused", (layer, ...words) =>
    expectRefusal(() => effectsOf(fixture("faults"), { layer }), ...words),
  );

  test("what is missing is named, beside what is there", async () => {
    const source = await openH5ad(fixture("faults"));
    await expectRefusal(() => openH5ad(fixture("layers")), "has no X", '"obs"', '"csr-i8"');
    await expectRefusal(() => source.labels("target"), 'no column "target" in obs', '"gene", "damaged", "stray-code"');
    await expectRefusal(() => source.labels("stray-code"), "code 9 at row 4");
    await expectRefusal(() => source.blocks([1, 6]), "columns");
    await expectRefusal(() => openH5ad(fixture("nullable"), { geneColumn: "name" }), "in var", '"symbol"');
    await expectRefusal(
      () => inspre.effects({ source, targetColumn: "gene", control: "NT" }),
      "no control",
      '"control", "A"',
    );
    await expectRefusal(() => openH5ad(fixture("dense"), { layers: "a" }), 'Did you mean "layer"');
  });

  test("so is a file that is cut short, absent or of another kind", async () => {
    const bytes = readFileSync(fixture("csr-gzip"));
    for (const length of [200, bytes.length >> 1, bytes.length - 1]) {
      await expectRefusal(() => openH5ad(saved("cut.h5ad", bytes.subarray(0, length))), "cut.h5ad is truncated");
    }
    await expectRefusal(() => openH5ad(saved("table.csv", "a,b\n1,2\n")), "not an HDF5 file");
    await expectRefusal(() => openH5ad(saved("empty.h5ad", "")), "not an HDF5 file");
    await expectRefusal(() => openH5ad(join(folder, "absent.h5ad")), "absent.h5ad", "no such file");
    await expectRefusal(() => openH5ad(folder), "cannot be read");
    await expectRefusal(() => openH5ad([...bytes]), "a path or a File");
  });

  test("many failures leave the reader sound", async () => {
    const damaged = await openH5ad(fixture("faults"), { layer: "damaged" });
    for (let k = 0; k < 300; k++) expect(() => rowsOf(damaged)).toThrow("filter");
    for (let k = 0; k < 30; k++) expect(() => damaged.labels("damaged")).toThrow("filter");
    expect(rowsOf(await openH5ad(fixture("csr-gzip")))).toEqual(x);
  });
});

test.runIf(process.platform === "linux")("no file is left open, whether a call ends, fails or is aborted", async () => {
  const source = await openH5ad(fixture("csr-gzip"));
  const before = readdirSync("/proc/self/fd").length;
  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0 && controller.abort(new Error("enough"));
  await expect(inspre.effects({ source, targetColumn: "gene", signal: controller.signal, onProgress })).rejects.toThrow(
    "enough",
  );
  await expectRefusal(() => effectsOf(fixture("faults"), { layer: "damaged" }));
  await effectsOf(fixture("dense"));
  expect(readdirSync("/proc/self/fd").length).toBe(before);
});
