// When a run ends. A gap g places the centroids within √(2g) of the optimum, which can be too coarse
// to tell a narrow split from a fusion. So a run that has met its tolerance goes on towards a much
// smaller gap, for a bounded amount of work.
import { Plateau } from "../../solve/plateau";
import { Solver, Status } from "../../solve/solver";
import { ClusterGap } from "./gap";
import { ClusterProblem } from "./problem";

/** The gap that settles the clusters, as a share of the tolerance. */
const SETTLED = 1e-5;
/** The extra work, in iterations times entries of Λ. */
const EXTRA_WORK = 1_000_000;
/** Fewer iterations than this settle little, and are spent only on a split that is contested. */
const FEWEST_EXTRA = 50;
/** While one of a few clusters is contested, the work may double, up to this many times the extra. */
const CONTESTED_FACTOR = 50;
/** The most iterations between gaps, and the gaps without a new low that make a stall. */
const MAX_WAIT = 100;
const PLATEAU_LOOKS = 100;
/** A gap costs about this many iterations. */
const GAP_COST = 3;

export class Finish {
  readonly prover: ClusterGap;
  private readonly extraIterations: i32;
  private metAt: i32 = 0;
  private readonly plateau: Plateau = new Plateau(PLATEAU_LOOKS);

  /** A run that only guides a search need not settle its clusters. */
  constructor(
    problem: ClusterProblem,
    private readonly settles: bool,
  ) {
    this.prover = new ClusterGap(problem);
    this.extraIterations = EXTRA_WORK / (problem.multipliers.size + problem.x.size);
  }

  /** Before a run. Returns the iteration of its first gap: along a path, it needs about as many as the last run did. */
  reset(): i32 {
    const first = (3 * this.metAt) / 5;
    this.metAt = 0;
    this.plateau.restart();
    return first;
  }

  certify(solver: Solver): void {
    this.prover.certify(solver.certificate, solver.tolerance);
    solver.certificate.strictness = this.settles ? SETTLED : 1;
  }

  /** The iteration at which a run that has met its tolerance ends. */
  private deadline(): i32 {
    const groups = this.prover.groups;
    const few = groups.count <= 2 * i32(sqrt(f64(groups.labels.length)));
    const doubling = few && this.prover.contested ? min(this.metAt, CONTESTED_FACTOR * this.extraIterations) : 0;
    const extra = this.prover.contested || this.extraIterations >= FEWEST_EXTRA ? this.extraIterations : 0;
    return this.metAt + max(extra, doubling);
  }

  /** Ends a run that has missed `target`, if it has done enough or can do no more. */
  review(solver: Solver): void {
    const iteration = solver.iterations;
    const met = solver.certificate.gap < Infinity && solver.certificate.gap <= solver.allowedGap();
    if (met && this.metAt === 0) this.metAt = iteration;
    const atFloor = solver.certificate.gap < Infinity && solver.certificate.gap <= 1.25 * this.prover.rounding;
    const stuck = atFloor || this.plateau.reached(solver.certificate.objective, solver.certificate.gap);
    if (met && (stuck || solver.status !== Status.Running || iteration >= this.deadline()))
      solver.status = Status.Converged;
    else if (stuck) solver.status = Status.Stalled;
  }

  /** The iterations to make before the next gap: about what it would take to fall as k⁻⁸. */
  wait(solver: Solver): i32 {
    const iteration = solver.iterations;
    if (this.metAt > 0) return min(max(iteration / 2, GAP_COST), this.deadline() - iteration);
    const growth = sqrt(sqrt(sqrt(solver.certificate.gap / solver.allowedGap())));
    return min(GAP_COST + i32(iteration * (growth < 2 ? max(growth - 1, 0.0625) : 1)), MAX_WAIT);
  }
}
