// Simulated knock-down screens, in which x = xG + shift + noise. Tests and the benchmark share them.
import { fill, identity, range, transpose } from "./plain.js";

/** A network with cycles, in which a gene has about `degree` targets. */
export function randomNetwork({ uniform }, d, degree = 3) {
  const edge = () => (0.15 + 0.25 * uniform()) * (uniform() < 0.5 ? -1 : 1);
  return fill(d, d, (i, j) => (i !== j && uniform() < degree / d ? edge() : 0));
}

/** Each row times (I − G)⁻¹, by sweeping x = row + xG until it settles. */
export function propagate(rows, network) {
  const parents = transpose(network).map((into) => range(into.length).filter((i) => into[i] !== 0));
  return rows.map((row) => {
    const x = [...row];
    for (let change = 1, sweeps = 0; change > 1e-15 && sweeps < 500; sweeps++) {
      change = 0;
      for (const [j, from] of parents.entries()) {
        const value = from.reduce((total, i) => total + x[i] * network[i][j], row[j]);
        change = Math.max(change, Math.abs(value - x[j]));
        x[j] = value;
      }
    }
    return x;
  });
}

/** Each knock-down's shifts, divided by that of its own target. */
export const relativeShifts = (shifts) => shifts.map((row, i) => row.map((shift) => shift / row[i]));

/**
 * The effects and standard errors of `cells` cells for each target, beside very many controls. The groups'
 * means are drawn directly, and the standard errors come from the controls' true covariance.
 */
export function noisyEffects({ normal }, network, cells = 100) {
  const d = network.length;
  const shifts = propagate(
    fill(d, d, (i, j) => normal() / Math.sqrt(cells) - 2 * Number(i === j)),
    network,
  );
  const effects = relativeShifts(shifts);
  const q = propagate(transpose(propagate(identity(d), network)), network);
  const variance = (i, j, r = effects[i][j]) => (q[j][j] - 2 * r * q[i][j] + r * r * q[i][i]) / shifts[i][i] ** 2;
  return { effects, standardErrors: fill(d, d, (i, j) => (i === j ? 0 : Math.sqrt(variance(i, j) / cells))) };
}

/** Cells, as `inspre.effects` takes them, with the targets mixed. Gene j has the mean 10 + j in the controls. */
export function simulateCells({ normal, uniform }, network, cells = 30, controls = 90) {
  const d = network.length;
  const colNames = range(d).map((j) => `g${j}`);
  const targets = [...colNames.flatMap((gene) => Array(cells).fill(gene)), ...Array(controls).fill("control")]
    .map((target) => [uniform(), target])
    .sort(([a], [b]) => a - b)
    .map(([, target]) => target);
  const rows = propagate(
    targets.map((target) => colNames.map((gene) => normal() - 2 * Number(gene === target))),
    network,
  );
  const data = Float64Array.from(rows.flat(), (value, k) => value + 10 + (k % d));
  return { x: { rows: rows.length, cols: d, data, colNames }, targets };
}
