// node bench/large-screen.js FILE SEED
// Writes a simulated screen of 4.4 GB: 272,000 cells by 8000 genes in CSR, a quarter of them not zero.
import { writeH5ad } from "../test/support/h5ad.js";
import { range } from "../test/support/plain.js";
import { sampler } from "../test/support/samples.js";

const [CELLS, GENES, TARGETS, PER_CELL, PER_PIECE] = [272_000, 8000, 800, 2000, 1000];
const { uniform } = sampler(Number(process.argv[3]));
const below = (count) => Math.floor(count * uniform());
const genes = range(GENES).map((j) => `g${j}`);
const targets = range(CELLS).map(() => (uniform() < 0.04 ? -1 : (below(TARGETS) * GENES) / TARGETS));
/** Each cell takes a run of these, which is far quicker than drawing its own. */
const pool = Int32Array.from({ length: 2 ** 20 }, () => below(32));

function* pieces() {
  const [data, indices] = [new Float32Array(PER_PIECE * PER_CELL), new Int32Array(PER_PIECE * PER_CELL)];
  for (let top = 0; top < CELLS; top += PER_PIECE) {
    for (let i = 0, at = 0; i < PER_PIECE; i++) {
      const from = below(pool.length - PER_CELL);
      for (let k = 0; k < PER_CELL; k++, at++) {
        indices[at] = 4 * k + (pool[from + k] & 3);
        data[at] = indices[at] === targets[top + i] ? 0.1 : 1 + (pool[from + k] >> 2);
      }
    }
    yield { data, indices };
  }
}

await writeH5ad(process.argv[2], {
  genes,
  labels: targets.map((target) => genes[target] ?? "control"),
  layout: "csr",
  offsets: range(CELLS + 1).map((i) => i * PER_CELL),
  pieces: pieces(),
});
