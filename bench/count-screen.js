// node bench/count-screen.js FILE SEED
// Writes a simulated screen of raw counts, 1 GB: 100,000 cells by 8000 genes in CSR. 800 genes are targeted, and
// have Poisson counts about the means that a random network gives.
import { writeH5ad } from "../test/support/h5ad.js";
import { fill, range } from "../test/support/plain.js";
import { sampler } from "../test/support/samples.js";
import { propagate, randomNetwork } from "../test/support/screens.js";

const [CELLS, GENES, TARGETS, OTHERS, PER_PIECE] = [100_000, 8000, 800, 450, 1000];
const PER_CELL = TARGETS + OTHERS;
const random = sampler(Number(process.argv[3]));
const genes = range(GENES).map((j) => `g${j}`);
const targets = range(CELLS).map(() => (random.uniform() < 0.05 ? TARGETS : random.below(TARGETS)));
const levels = range(TARGETS).map(() => Math.min(20, 2 * Math.exp(random.normal())));
const knockDowns = fill(TARGETS + 1, TARGETS, (i, j) => (i === j ? -1.6 : 0));
const means = propagate(knockDowns, randomNetwork(random, TARGETS, 2)).map((row) =>
  Float64Array.from(row, (shift, j) => levels[j] * Math.exp(shift)),
);
/** Each cell takes a run of these, which is far quicker than drawing its own. */
const uniforms = Float64Array.from({ length: 2 ** 21 }, random.uniform);

/** The Poisson count whose distribution function first passes `u`. */
function poissonAt(u, mean) {
  let count = 0;
  for (let chance = Math.exp(-mean), left = u - chance; left > 0 && chance > 0; left -= chance)
    chance *= mean / ++count;
  return count;
}

function* pieces() {
  const [data, indices] = [new Float32Array(PER_PIECE * PER_CELL), new Int32Array(PER_PIECE * PER_CELL)];
  const stride = (GENES - TARGETS) / OTHERS;
  for (let top = 0; top < CELLS; top += PER_PIECE) {
    for (let i = 0, at = 0; i < PER_PIECE; i++) {
      const [from, size, mean] = [
        random.below(uniforms.length - PER_CELL),
        random.between(0.5, 1.5),
        means[targets[top + i]],
      ];
      for (let k = 0; k < PER_CELL; k++, at++) {
        const u = uniforms[from + k];
        indices[at] = k < TARGETS ? k : TARGETS + Math.floor(stride * (k - TARGETS + u));
        data[at] = k < TARGETS ? poissonAt(u, size * mean[k]) : Math.ceil(60 * size * u);
      }
    }
    yield { data, indices };
  }
}

await writeH5ad(process.argv[2], {
  genes,
  labels: targets.map((target) => (target < TARGETS ? genes[target] : "control")),
  layout: "csr",
  offsets: range(CELLS + 1).map((i) => i * PER_CELL),
  pieces: pieces(),
});
