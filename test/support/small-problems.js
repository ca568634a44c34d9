// One quick problem for each model: `input` for `fit`, and `search` for `path` and `tune`.
import { fill, range } from "./plain.js";
import { sampler } from "./samples.js";

const random = sampler(1);
const x = random.banded(30, 6);
const z = random.matrix(30, 2);
const y = x.map((row, i) => [row[0] * (1 + z[i][0]) + random.normal(), row[1] * row[2] + random.normal()]);
const curves = range(30).map((i) =>
  [0, Number(i > 15)].map((shift) => Math.sin(i / 5) + shift + 0.2 * random.normal()),
);
const effects = fill(6, 6, (i, j) => (j >= i ? 0.5 ** (j - i) : 0.01 * (i - j)));

export const smallProblems = [
  ["precision", { x }, { lambda: 0.1 }],
  ["shrink", { x, y, b: "crossCovariance" }, { lambda: 0.1 }],
  ["trend", { y: curves.map((row) => row[0]) }, { lambda: 2 }],
  ["jade", { y: curves, lambda: 2 }, { gamma: 0.1 }],
  ["cluster", { x }, { gamma1: 0.8 }],
  ["pie", { x, y: y.map((row) => row[1]) }, { lambda: 0.3 }],
  ["pliable", { x, z, y }, { lambda: 0.1 }],
  ["inspre", { effects }, { lambda: 0.05 }],
].map(([model, search, penalty]) => ({ model, search, input: { ...search, ...penalty } }));
