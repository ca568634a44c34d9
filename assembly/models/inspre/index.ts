// What src/models/inspre calls.
import { axpy, sum } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newVector, Vector } from "../../memory/vector";
import { Adjustment } from "./adjustment";
import { InspreAdmm } from "./admm";
import { InspreDescent } from "./descent";
import { GuideMoments } from "./guides";
import { weightedError } from "./loss";
import { InspreProblem } from "./problem";
import { Starts } from "./start";
import { Sums } from "./sums";
import { Tally } from "./tally";

export { inspreMendTotals } from "./composition";
export { inspreInverseError, inspreNetworkError } from "./score";

export function inspreProblem(r: Matrix, w: Matrix, dag: bool, symmetric: bool): InspreProblem {
  return new InspreProblem(r, w, dag, symmetric);
}

export function inspreRestrict(problem: InspreProblem, support: Matrix): void {
  problem.support = support;
}

export function inspreStarts(problem: InspreProblem): Starts {
  return new Starts(problem);
}

/** Moves to the nearest V that meets the constraints. */
export function inspreMoveTo(problem: InspreProblem, v: Matrix): void {
  problem.constrain(problem.v.copyFrom(v), 1);
  problem.evaluate();
}

export function inspreChooseStart(starts: Starts, lambda: f64): void {
  starts.choose(lambda);
}

export function inspreSetGamma(problem: InspreProblem, gamma: f64): void {
  problem.penalize(problem.lambda, gamma);
}

export function inspreObjective(problem: InspreProblem): f64 {
  return problem.objective;
}

export function inspreV(problem: InspreProblem): Matrix {
  return problem.v;
}

export function inspreU(problem: InspreProblem): Matrix {
  return problem.u;
}

export function inspreNetwork(problem: InspreProblem): Matrix {
  return problem.network(scratchMatrix(problem.d, problem.d));
}

export function inspreDescent(problem: InspreProblem, driftWindow: i32): InspreDescent {
  return new InspreDescent(problem, driftWindow);
}

export function inspreAdmm(problem: InspreProblem, uFirst: bool, innerIterations: i32): InspreAdmm {
  return new InspreAdmm(problem, uFirst, innerIterations);
}

export function insprePrepareAdmm(solver: InspreAdmm): void {
  solver.prepare();
}

export function inspreTally(all: Matrix, folds: i32, adjusted: bool): Tally {
  return new Tally(all, folds, adjusted);
}

export function inspreTallyBlock(tally: Tally, block: Matrix, targets: Indices, folds: Indices): void {
  tally.add(block, targets, folds);
}

export function inspreFinishTally(tally: Tally): void {
  tally.finish();
}

export function inspreAdjustment(tally: Tally, groups: Matrix, batches: i32, counts: bool): Adjustment {
  return new Adjustment(tally, groups, batches, counts);
}

export function inspreAdjustBlock(adjustment: Adjustment, block: Matrix, groups: Indices, sizes: Vector): void {
  for (let i = 0; i < block.rows; i++) if (groups[i] >= 0) adjustment.add(block.row(i), groups[i], sizes[i]);
}

/** Completes the tally, and writes what `Adjustment.finish` describes. */
export function inspreFinishAdjustment(adjustment: Adjustment, expected: Matrix, design: Matrix): void {
  adjustment.finish(expected, design);
}

export function inspreGuideMoments(genes: Indices, d: i32, batches: i32, counts: bool): GuideMoments {
  return new GuideMoments(genes, d, batches, counts);
}

export function inspreTallyGuides(
  moments: GuideMoments,
  block: Matrix,
  guides: Indices,
  batches: Indices,
  sizes: Vector,
): void {
  moments.add(block, guides, batches, sizes);
}

export function inspreGuideShift(moments: GuideMoments, guide: i32): Vector {
  return moments.shiftOf(guide);
}

export function inspreSums(all: Matrix): Sums {
  return new Sums(all);
}

export function inspreControlMeans(sums: Sums): Vector {
  return sums.controlMeans();
}

export function inspreRecenter(sums: Sums, center: Vector): void {
  sums.recenter(center);
}

/** Each gene's sum of squares over all the cells, which is finite only if its values are. */
export function inspreSquares(sums: Sums): Vector {
  const squares = newVector(sums.d);
  for (let j = 0; j < sums.d; j++) squares[j] = sums.controlGram.get(j, j);
  for (let i = 0; i < sums.d; i++) axpy(squares.data, 1, sums.squares.row(i), sums.d);
  return squares;
}

/** Writes the effects and their standard errors, and returns the shifts. */
export function inspreEffects(sums: Sums, effects: Matrix, errors: Matrix): Vector {
  const shifts = newVector(sums.d);
  for (let i = 0; i < sums.d; i++) shifts[i] = sums.effectsOf(i, effects, errors);
  return shifts;
}

/** The weighted mean of (U − R)². */
export function inspreEffectsError(u: Matrix, r: Matrix, w: Matrix): f64 {
  return weightedError(u, r, w) / sum(w.data, w.size);
}
