// The problem is not convex, so no dual bounds its optimum, and a residual stands in the certificate for the gap.
//
// V is stationary exactly where the least subgradient is zero. The residual is that subgradient's largest entry, in the
// unit of problem.ts, and under `dag` no less than max |Uᵢᵢ − 1|. It is computed in double precision from V alone,
// whatever steered the solver there.
//
// Its rounding is a backward error, and so has no allowance. The inverse is V⁻¹ + Δ, where ‖Δ‖ is of the order of
// ε‖V‖‖U‖² (Higham 2002, chapter 14). U − R is then exact for the effects R − Δ, and so is the objective. The gradient
// −Uᵀ(W∘(U − R))Uᵀ is theirs too, but for the relative error of its two outer factors.
import { Certificate } from "../../solve/certificate";
import { Growth } from "./growth";
import { InspreProblem } from "./problem";

/** The problem has been evaluated in double precision. */
export function certify(certificate: Certificate, problem: InspreProblem, growth: Growth): void {
  certificate.issue(problem.objective, problem.exactResidual(), 0);
  certificate.scale = 1 / growth.factor;
}
