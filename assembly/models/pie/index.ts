// What src/models/pie calls. Terms cross the boundary as a matrix whose rows are i, j, coefficient.
import { Matrix } from "../../memory/matrix";
import { Vector } from "../../memory/vector";
import { LassoPath } from "../../solve/lasso-path";
import { PieAdmm } from "./admm";
import { PieDescent } from "./descent";
import { StoredMoments } from "./moments";
import { PieProblem } from "./problem";
import { PieRows } from "./regression";
import { PeakScan } from "./scan";
import { Terms } from "./terms";

export { pieExplainedShares } from "./regression";

/** `columns` is Xᵀ. It and y are centred. */
export function pieProblem(columns: Matrix, y: Vector): PieProblem {
  return new PieProblem(columns, y);
}

export function pieAbsorb(problem: PieProblem, from: i32, count: i32): void {
  problem.moments.absorb(problem.columns, problem.y, from, count);
}

/** S or Λ, and null if they are not stored. */
export function pieStored(problem: PieProblem, covariance: bool): Matrix | null {
  if (!(problem.moments instanceof StoredMoments)) return null;
  const moments = problem.moments as StoredMoments;
  return covariance ? moments.s : moments.lambda;
}

export function piePeaks(problem: PieProblem): Vector {
  return problem.peaks;
}

export function piePeakScan(problem: PieProblem): PeakScan {
  return new PeakScan(problem);
}

export function pieProceedScan(scan: PeakScan): bool {
  return scan.proceed();
}

export function pieScannedPeaks(scan: PeakScan): Vector {
  return scan.peaks;
}

export function pieSetPenalty(problem: PieProblem, lambda: f64): void {
  problem.setPenalty(lambda);
}

/** The terms of a warm start, less any on a constant variable. */
export function pieUsableTerms(problem: PieProblem, table: Matrix): Matrix {
  const terms = new Terms(table);
  for (let a = 0; a < terms.count; a++) {
    if (problem.deviations[terms.first(a)] === 0 || problem.deviations[terms.second(a)] === 0) table.set(a, 2, 0);
  }
  return terms.nonzeros().table;
}

export function pieExtrapolate(terms: Matrix, earlier: Matrix, ratio: f64): void {
  new Terms(terms).extrapolate(new Terms(earlier), ratio);
}

export function pieDescent(problem: PieProblem, terms: Matrix, scanned: bool): PieDescent {
  return new PieDescent(problem, new Terms(terms), scanned);
}

export function pieProceedDescent(solver: PieDescent): bool {
  return solver.proceed();
}

/** The result's terms, among zero ones that the next fit should begin with. */
export function pieWorkingSet(solver: PieDescent): Matrix {
  return solver.regroup().table;
}

export function pieAdmm(problem: PieProblem, terms: Matrix): PieAdmm {
  const solver = new PieAdmm(problem);
  solver.adopt(new Terms(terms));
  return solver;
}

export function pieAdmmTerms(solver: PieAdmm): Matrix {
  return solver.terms().table;
}

export function pieRows(x: Matrix, means: Vector, scales: Vector | null): PieRows {
  return new PieRows(x, means, scales);
}

export function pieAddPrediction(rows: PieRows, y: Vector, weight: f64, beta: Vector, terms: Matrix): void {
  rows.addPrediction(y, weight, beta, new Terms(terms));
}

export function pieRefit(rows: PieRows, y: Vector, terms: Matrix): Vector {
  return rows.refit(y, new Terms(terms));
}

/** The mean of Σ c xᵢxⱼ over the problem's rows: tr(ΩS). */
export function pieMeanEffect(problem: PieProblem, terms: Matrix): f64 {
  return problem.meanEffect(new Terms(terms));
}

export function pieLasso(columns: Matrix, y: Vector): LassoPath {
  return new LassoPath(columns, y);
}

export function pieLassoMax(lasso: LassoPath): f64 {
  return lasso.largest();
}

export function pieSolveLasso(lasso: LassoPath, lambda: f64): Vector {
  lasso.solve(lambda);
  return lasso.beta;
}
