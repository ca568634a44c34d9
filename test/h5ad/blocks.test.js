// Matrices that take many reads, blocks and bands, and the rarer filters.
import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openH5ad } from "../../src/h5ad/index.ts";
import { temporaryFolder } from "../support/consumer.js";
import { writeH5ad } from "../support/h5ad.js";
import { range } from "../support/plain.js";

const folder = temporaryFolder();

/** About one entry in `every` is not zero, and every 97th row has none. */
const entryOf = (every) => (i, j) => ((i * 31 + j * 17) % every === 0 && i % 97 !== 0 ? 1 + ((i + 7 * j) % 1000) : 0);

function contents(layout, rows, cols, entry) {
  if (layout === "dense") {
    return { pieces: [{ data: new Float32Array(rows * cols).map((_, k) => entry(Math.floor(k / cols), k % cols)) }] };
  }
  const [lines, across] = layout === "csr" ? [rows, cols] : [cols, rows];
  const [offsets, indices, data] = [[0], [], []];
  for (let line = 0; line < lines; line++) {
    for (let step = 0; step < across; step++) {
      // Every third line is out of order.
      const index = line % 3 === 0 ? (step * 7919) % across : step;
      const value = layout === "csr" ? entry(line, index) : entry(index, line);
      if (value === 0) continue;
      indices.push(index);
      data.push(value);
    }
    offsets.push(data.length);
  }
  return { offsets, pieces: [{ data: Float32Array.from(data), indices: Int32Array.from(indices) }] };
}

test.each([
  ["csr", 9000, 500, 3, [1000]],
  ["csc", 40_000, 500, 29, [1000]],
  ["dense", 2500, 700, 2, [1100, 60]],
])("%s of %i × %i is read exactly, in more than one block", async (layout, rows, cols, every, chunks) => {
  const path = join(folder, `${layout}.h5ad`);
  const entry = entryOf(every);
  const names = { genes: range(cols).map(String), labels: Array(rows).fill("control") };
  await writeH5ad(path, { ...names, layout, chunks, ...contents(layout, rows, cols, entry) });

  const columns = range(cols).filter((j) => j % 10 !== 4);
  let [top, blocks, wrong] = [0, 0, 0];
  for (const { rows: height, data } of (await openH5ad(path)).blocks(columns)) {
    for (let i = 0, k = 0; i < height; i++) for (const j of columns) wrong += Number(data[k++] !== entry(top + i, j));
    top += height;
    blocks += Number(height > 0);
  }
  expect([top, wrong]).toEqual([rows, 0]);
  expect(blocks).toBeGreaterThan(1);
});

test.each([
  ["bzip2", 307, [2]],
  ["Blosc", 32001, [0, 0, 0, 0, 5, 1, 1]],
  ["LZ4", 32004, [0]],
  ["bitshuffle", 32008, [0, 2]],
  ["Zstandard", 32015, [3]],
  ["Blosc2", 32026, [0, 0, 0, 0, 5, 1, 1]],
])("the filter %s is found", async (name, compression, settings) => {
  const path = join(folder, `${name}.h5ad`);
  const stored = contents("dense", 400, 64, entryOf(9));
  const names = { genes: range(64).map(String), labels: Array(400).fill("control") };
  await writeH5ad(path, {
    ...names,
    layout: "dense",
    chunks: [100, 64],
    filter: { compression, compression_opts: settings },
    ...stored,
  });
  expect(statSync(path).size).toBeLessThan(stored.pieces[0].data.byteLength);
  const blocks = Array.from((await openH5ad(path)).blocks(), ({ data }) => [...data]);
  expect(blocks.flat()).toEqual([...stored.pieces[0].data]);
});
