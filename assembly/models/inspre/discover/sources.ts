// A screen from the sums of its cells, or from a table of effects.

import { sorted } from "../../../linalg/sort";
import { scale, sum } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix } from "../../../memory/matrix";
import { newVector } from "../../../memory/vector";
import { Design } from "../adjustment";
import { Sums } from "../sums";
import { OWN_SHARE, Screen } from "./screen";

/** Takes each row's shifts and their variances from its own cells. */
function readRows(screen: Screen, sums: Sums, expected: Matrix, design: Matrix, batches: i32): void {
  const d = sums.d;
  for (let i = 0; i <= d; i++) {
    const cells = sums.count(i);
    const df = cells - (i < d ? 1 : batches);
    if (df <= 0) continue;
    screen.df[i] = df;
    for (let j = 0; j < d; j++) {
      const shift = i < d ? sums.totals.get(i, j) / cells : 0;
      const squares =
        i < d
          ? (sums.squares.get(i, j) - cells * shift * shift) / (1 + design.get(i, Design.Spread))
          : sums.controlGram.get(j, j);
      screen.shifts.set(i, j, shift);
      screen.observed.set(i, j, max(squares, 0) / df / cells);
      if (screen.logarithmic) screen.counting.set(i, j, 1 / expected.get(i, j));
    }
  }
}

/** Gives gene j one variance for each cell beyond that of counting, pooled over the rows that do not target it. */
function poolGene(screen: Screen, sums: Sums, j: i32): void {
  let total: f64 = 0;
  let weights: f64 = 0;
  for (let i = 0; i <= screen.d; i++) {
    if (i === j || screen.df[i] === 0) continue;
    const shift = screen.shifts.get(i, j);
    // Where counts have fallen, the relative variance is up to e⁻ᴹ times as large, and so is its error.
    const weight = screen.df[i] * (screen.logarithmic ? Math.exp(2 * min(shift, 0)) : 1);
    total += weight * sums.count(i) * (screen.observed.get(i, j) - screen.modelled(i, j, shift));
    weights += weight;
  }
  for (let i = 0; i <= screen.d; i++)
    if (screen.df[i] > 0) screen.steady.set(i, j, max(total / weights, 0) / sums.count(i));
}

/** Raises a row's modelled variances where its cells are the noisier in most genes, as small or sick cells are. */
function scaleRow(screen: Screen, i: i32): void {
  const start = mark();
  const ratios = newVector(screen.d);
  let count = 0;
  for (let j = 0; j < screen.d; j++) {
    const ratio = screen.observed.get(i, j) / screen.modelled(i, j, screen.shifts.get(i, j));
    if (j !== i && ratio > 0) ratios[count++] = ratio;
  }
  const factor = count > 0 ? max(sorted(ratios, count)[(count - 1) >> 1], 1) : 1;
  scale(screen.counting.row(i), factor, screen.d);
  scale(screen.steady.row(i), factor, screen.d);
  release(start);
}

/** `all` holds adjusted sums, which came with `expected` and `design`. `expected` is empty but for counts. */
export function screenOfCells(all: Matrix, expected: Matrix, design: Matrix, batches: i32): Screen {
  const sums = new Sums(all);
  const d = sums.d;
  const gram = sums.controlGram;
  const screen = new Screen(d, expected.rows > 0);
  readRows(screen, sums, expected, design, batches);
  for (let j = 0; j < d; j++) poolGene(screen, sums, j);
  const pooled = sum(screen.df.data, d + 1);
  for (let i = 0; i < d; i++) {
    scaleRow(screen, i);
    const whole = 1 + sums.count(i) * design.get(i, Design.Reference);
    screen.unshared[i] = whole * (1 + design.get(i, Design.Centering)) - 1 - sums.count(i) / sums.controls;
    // Satterthwaite's degrees of freedom, of the row's own share or of the rest.
    screen.df[i] = min(screen.df[i] / (OWN_SHARE * OWN_SHARE), pooled);
    for (let j = 0; j < d; j++) {
      const product = sqrt(gram.get(i, i)) * sqrt(gram.get(j, j));
      screen.correlations.set(i, j, i === j ? 1 : product > 0 ? gram.get(i, j) / product : 0);
    }
  }
  return screen;
}

/**
 * Total effects are shifts, scaled to 1 in the target. Their errors are taken as independent, with `inflation` times
 * the variances given. A missing effect is zero, give or take the largest in its column.
 */
export function screenOfEffects(effects: Matrix, errors: Matrix, inflation: f64): Screen {
  const d = effects.rows;
  const screen = new Screen(d, false);
  for (let j = 0; j < d; j++) {
    let largest: f64 = 0;
    for (let i = 0; i < d; i++) if (abs(effects.get(i, j)) > largest) largest = abs(effects.get(i, j));
    for (let i = 0; i < d; i++) {
      const error = errors.get(i, j);
      const present = isFinite(effects.get(i, j)) && isFinite(error);
      const variance = present ? inflation * error * error : i === j ? 0 : largest * largest;
      screen.shifts.set(i, j, present ? effects.get(i, j) : f64(i === j));
      screen.observed.set(i, j, variance);
      screen.steady.set(i, j, variance);
      if (present && i !== j) screen.df[i] = Infinity;
    }
    screen.correlations.set(j, j, 1);
  }
  return screen;
}
