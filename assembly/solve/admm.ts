// ADMM in scaled form (Boyd et al. 2011) for
//
//     minimise f(x) + g(z)   subject to   Ax − c = z.
//
// A model supplies the two minimisations and its gap. It should choose units in which ρ = 1 is a
// fair start, so that the options mean the same whatever the data's scale.
import { axpy, combine, norm, scale, squaredDistance } from "../linalg/vector";
import { newVector, Vector } from "../memory/vector";
import { Solver, Status } from "./solver";

export enum Stop {
  Gap,
  Residuals,
  Objective,
}

/** docs/interface.md describes each. */
class AdmmOptions {
  mu: f64 = 0;
  tauIncrease: f64 = 0;
  tauDecrease: f64 = 0;
  adaptEvery: i32 = 0;
  adaptUntil: i32 = 0;
  relaxation: f64 = 0;
  stop: Stop = Stop.Gap;
  absoluteTolerance: f64 = 0;
  relativeTolerance: f64 = 0;
}

const MIN_RHO = 1e-24;
const MAX_RHO = 1e12;

export abstract class Admm extends Solver {
  rho: f64 = 1;
  /** Ax − c, which `updateX` writes. */
  readonly ax: Vector;
  readonly z: Vector;
  /** The multiplier divided by ρ. After each step ρu is a subgradient of g at z. */
  readonly u: Vector;
  /** The iterations between gaps, at the least. */
  certifyEvery: i32 = 5;
  readonly options: AdmmOptions = new AdmmOptions();

  private readonly zChange: Vector;
  private nextGap: i32 = 0;
  private lastObjective: f64 = Infinity;

  /** `size` is the length of z, and `xSize` that of x. */
  constructor(
    size: i32,
    private readonly xSize: i32,
  ) {
    super();
    this.ax = newVector(size);
    this.z = newVector(size);
    this.u = newVector(size);
    this.zChange = newVector(size);
  }

  /** x ← argmin f(x) + (ρ/2) ‖Ax − c − z + u‖², and ax ← Ax − c. */
  abstract updateX(): void;

  /** z ← argmin g(z) + (ρ/2) ‖z − v‖². */
  abstract updateZ(v: Vector): void;

  /** ‖Aᵀv‖. Override it unless A is the identity. */
  adjointNorm(v: Vector): f64 {
    return norm(v.data, v.length);
  }

  /** ρ‖Aᵀ(z − the last z)‖. A model whose step in x is inexact overrides it, to include that error. */
  dualResidual(zChange: Vector): f64 {
    return this.rho * this.adjointNorm(zChange);
  }

  step(): bool {
    const n = this.z.length;
    const relaxation = this.options.relaxation;
    this.updateX();

    // u holds the relaxed point while z is found from it.
    axpy(this.u.data, relaxation, this.ax.data, n);
    axpy(this.u.data, 1 - relaxation, this.z.data, n);
    this.zChange.copyFrom(this.z);
    this.updateZ(this.u);
    axpy(this.u.data, -1, this.z.data, n);

    return this.review(this.iterations + 1);
  }

  /** Applies the stopping rule and adapts ρ. Returns whether the gap is due. */
  private review(iteration: i32): bool {
    const options = this.options;
    const stop = options.stop;
    const adapt = iteration <= options.adaptUntil && iteration % options.adaptEvery === 0;
    if (adapt || stop === Stop.Residuals) this.reviewResiduals(adapt, stop === Stop.Residuals);
    if (iteration === 1) {
      this.nextGap = 1;
      this.lastObjective = Infinity;
    }
    if (stop === Stop.Objective) return true;
    if (stop !== Stop.Gap || iteration < this.nextGap) return false;
    this.nextGap = iteration + max(this.certifyEvery, iteration / 16);
    return true;
  }

  private reviewResiduals(adapt: bool, mayStop: bool): void {
    const options = this.options;
    const n = this.z.length;
    combine(this.zChange.data, 1, this.z.data, -1, this.zChange.data, n);
    const primal = sqrt(squaredDistance(this.ax.data, this.z.data, n));
    const dual = this.dualResidual(this.zChange);
    const primalSize = max(norm(this.ax.data, n), norm(this.z.data, n));
    const dualSize = this.rho * this.adjointNorm(this.u);
    const primalMet = primal <= sqrt(f64(n)) * options.absoluteTolerance + options.relativeTolerance * primalSize;
    const dualMet = dual <= sqrt(f64(this.xSize)) * options.absoluteTolerance + options.relativeTolerance * dualSize;
    if (mayStop && primalMet && dualMet && this.status === Status.Running) this.status = Status.Stopped;
    if (!adapt) return;

    // Residuals are balanced relative to their own sizes, which frees ρ of units (Wohlberg 2017).
    const primalShare = primal > 0 ? primal / primalSize : 0;
    const dualShare = dual > 0 ? dual / dualSize : 0;
    if (primalShare > options.mu * dualShare) this.setRho(min(this.rho * options.tauIncrease, MAX_RHO));
    else if (dualShare > options.mu * primalShare) this.setRho(max(this.rho / options.tauDecrease, MIN_RHO));
  }

  missed(): void {
    if (this.options.stop !== Stop.Objective) return;
    const change = abs(this.certificate.objective - this.lastObjective);
    if (change < Infinity && change <= this.options.relativeTolerance * abs(this.certificate.objective))
      this.status = Status.Stopped;
    this.lastObjective = this.certificate.objective;
  }

  /** Changes ρ and keeps the multiplier. A model that factors with ρ compares it in `updateX`. */
  setRho(rho: f64): void {
    scale(this.u.data, this.rho / rho, this.u.length);
    this.rho = rho;
  }
}

export function admmAdaptation(admm: Admm, mu: f64, tauIncrease: f64, tauDecrease: f64, every: i32, until: i32): void {
  const options = admm.options;
  options.mu = mu;
  options.tauIncrease = tauIncrease;
  options.tauDecrease = tauDecrease;
  options.adaptEvery = every;
  options.adaptUntil = until;
}

export function admmRelaxation(admm: Admm, relaxation: f64): void {
  admm.options.relaxation = relaxation;
}

export function admmStopping(admm: Admm, stop: Stop, absoluteTolerance: f64, relativeTolerance: f64): void {
  const options = admm.options;
  options.stop = stop;
  options.absoluteTolerance = absoluteTolerance;
  options.relativeTolerance = relativeTolerance;
}

export function admmSetRho(admm: Admm, rho: f64): void {
  admm.setRho(rho);
}

export function admmRho(admm: Admm): f64 {
  return admm.rho;
}

export function admmSplit(admm: Admm): Vector {
  return admm.z;
}

export function admmScaledDual(admm: Admm): Vector {
  return admm.u;
}
