// Screens of raw counts with a known network. A cell's state x = xG + shift + noise is the log of its expression.
import { ratesOf } from "../calibration.js";
import { range } from "../plain.js";

/** The state of a cell whose own shifts and noise are `own`, by Gauss-Seidel sweeps. `edges` are in order of j. */
function settle(own, edges) {
  const state = own.slice();
  for (let sweep = 0; sweep < 8; sweep++) {
    for (let k = 0; k < edges.length; ) {
      const { j } = edges[k];
      let value = own[j];
      for (; k < edges.length && edges[k].j === j; k++) value += edges[k].value * state[edges[k].i];
      state[j] = value;
    }
  }
  return state;
}

/**
 * A gene has about `degree` targets, and `others` abundant genes are not targeted; with none, the sizes are given.
 * `dispersion` is the negative binomial's, `escape` the share of cells that miss their knock-down, and `programme` the
 * spread of a hidden state that moves all of a cell's genes. With `nested`, each target's cells lie in one batch.
 * The first `idle` genes have guides that do nothing.
 */
export const screen =
  ({ genes, degree = 2, cells = 130, controls = 2000, others = 60, batches = 6, ...faults }) =>
  (random) => {
    const { dispersion = 0, escape: escapes = 0, programme = 0, nested = false, idle = 0 } = faults;
    const { uniform, normal, between } = random;
    const width = genes + others;
    const colNames = range(width).map((j) => `G${j}`);
    const edges = range(genes).flatMap((j) =>
      range(genes)
        .filter((i) => i !== j && uniform() < degree / (genes - 1))
        .map((i) => ({ i, j, value: random.sign() * between(0.15, 0.4) })),
    );
    const levels = range(width).map((j) =>
      j < genes ? Math.min(100, Math.max(0.4, 3 * Math.exp(1.1 * normal()))) : 100 * Math.exp(normal()),
    );
    const loadings = range(genes).map(() => programme * normal());
    const depths = range(batches).map(() => 0.2 * normal());
    const biases = depths.map(() => range(width).map(() => 0.1 * normal()));
    const knocks = range(genes).map((i) => ({
      shift: i < idle ? 0 : Math.log(between(0.08, 0.35)),
      size: 0.1 * normal() - 0.05,
      cells: Math.max(Math.min(cells, 30), Math.round(cells * Math.exp(0.5 * normal()))),
    }));
    const hits = [...Array(controls).fill(-1), ...knocks.flatMap((knock, i) => Array(knock.cells).fill(i))];
    const lanes = hits.map((hit) => (nested && hit >= 0 ? hit % batches : random.below(batches)));
    const data = new Float64Array(hits.length * width);
    const sizes = hits.map((hit, c) => {
      const hidden = normal();
      const own = range(width).map((j) => 0.25 * normal() + hidden * (loadings[j] ?? 0));
      if (hit >= 0 && uniform() >= escapes) own[hit] += knocks[hit].shift;
      const size = Math.exp(depths[lanes[c]] + (knocks[hit]?.size ?? 0) + 0.35 * normal());
      for (const [j, state] of settle(own, edges).entries()) {
        const burst = dispersion ? dispersion * random.gamma(1 / dispersion) : 1;
        data[c * width + j] = random.poisson(size * levels[j] * Math.exp(state + biases[lanes[c]][j]) * burst);
      }
      return Math.round(1e4 * size);
    });
    const input = {
      x: { rows: hits.length, cols: width, data, colNames },
      targets: hits.map((i) => colNames[i] ?? "control"),
      batches: lanes.map(String),
      ...(others === 0 && { sizes }),
    };
    return { input, truth: edges.map(({ i, j, value }) => ({ i, j, value, sign: Math.sign(value) })) };
  };

export const measureEdges = ({ findings }, { truth }) =>
  ratesOf(findings, truth, (finding, { i, j }) => finding.i === i && finding.j === j);
