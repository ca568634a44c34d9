import { maxAbs } from "../../linalg/vector";
import { InspreProblem } from "./problem";

/** A local minimum lies within a small multiple of the fit at γ = 0: twice it, if R is diagonal. */
const DIVERGED = 1e3;
/** No minimum has a U that is this many times R. */
const DIVERGED_INVERSE = 1e4;

/**
 * Watches V for the divergence that γ > 0 allows. The gradient along a diverging V falls as γ/|V|, so a
 * solver divides its tolerance by `factor`, and never mistakes that for a stationary point.
 * U can diverge too: where a diagonal entry has no weight, shrinking Vᵢᵢ makes that gene's edges free.
 */
export class Growth {
  private readonly initial: f64;
  private readonly initialInverse: f64;

  constructor(private readonly problem: InspreProblem) {
    this.initial = maxAbs(problem.v.data, problem.v.size);
    this.initialInverse = max(maxAbs(problem.u.data, problem.u.size), maxAbs(problem.r.data, problem.r.size));
  }

  get factor(): f64 {
    const problem = this.problem;
    return problem.gamma > 0 ? max(1, maxAbs(problem.v.data, problem.v.size) / this.initial) : 1;
  }

  get diverged(): bool {
    const u = this.problem.u;
    return this.factor > DIVERGED || maxAbs(u.data, u.size) > DIVERGED_INVERSE * this.initialInverse;
  }
}
