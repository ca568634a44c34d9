// Proximal Newton on the dual (see gap.ts), with Ω = W⁻¹. A step costs one Cholesky factorisation and
// one inverse; the rest is products with the Hessian, which are cheap for a thin A or B.
//
// Where they are not, an iteration tries quasi-Newton steps first, and takes a Newton step only if those fall short.
// That happens on ill-conditioned problems, which need the Newton system's preconditioners. Whichever of the two then
// gains more for its work is given more of the next iteration's.
import { Plateau } from "../../solve/plateau";
import { Solver, Status } from "../../solve/solver";
import { Derivatives } from "./derivatives";
import { Existence } from "./existence";
import { allowedSlack, recedes, ShrinkGap } from "./gap";
import { ShrinkProblem } from "./problem";
import { Quadratic } from "./quadratic";
import { QuasiNewton, quasiNewtonCost } from "./quasi-newton";
import { Stage } from "./stage";

/** The products with the Hessian that a Newton step may take. */
const MAX_PRODUCTS = 100;
/** Quasi-Newton steps are tried if one costs at most this many products. */
const MAX_STEP_PRICE = 3;
/** The share of the gradient that an iteration's quasi-Newton steps may leave. */
const REDUCTION = 0.1;
/** The bounds on the number of those steps, and where it starts. */
const MIN_QUASI_STEPS = 8;
const MAX_QUASI_STEPS = 2048;
const FIRST_QUASI_STEPS = 256;
/** The iterations without progress after which rounding is to blame. */
const MAX_IDLE_STEPS = 8;

export class ShrinkNewton extends Solver {
  private readonly existence: Existence;
  private readonly prover: ShrinkGap;
  private readonly stage: Stage;
  private readonly derivatives: Derivatives;
  private readonly model: Quadratic;
  private readonly quasiNewton: QuasiNewton | null;
  private quasiSteps: i32 = FIRST_QUASI_STEPS;
  private readonly plateau: Plateau = new Plateau(MAX_IDLE_STEPS);

  constructor(private readonly problem: ShrinkProblem) {
    super();
    const stage = new Stage(problem);
    const derivatives = new Derivatives(problem);
    const cheap = quasiNewtonCost(problem) <= MAX_STEP_PRICE * derivatives.cost;
    this.existence = new Existence(problem);
    this.prover = new ShrinkGap(problem);
    this.stage = stage;
    this.derivatives = derivatives;
    this.model = new Quadratic(derivatives, stage.penalty);
    this.quasiNewton = cheap ? new QuasiNewton(problem, stage, derivatives) : null;
  }

  /** Takes up the problem's penalty. `earlier` is the λ at which Y was found, as a share of the new one. */
  prepare(earlier: f64): void {
    this.problem.resetOmega();
    this.model.restart();
    if (!this.existence.possible()) return;
    this.stage.begin(earlier);
    this.restart();
    this.derivatives.update();
  }

  step(): bool {
    const stage = this.stage;
    if (!this.existence.possible()) this.status = Status.Unbounded;
    else if (!isFinite(stage.value)) this.status = Status.Stalled;
    if (this.status !== Status.Running) return true;

    stage.measureNoise();
    const quasiNewton = this.quasiNewton;
    const gain = quasiNewton === null ? this.newtonStep() : this.mixedStep(quasiNewton);
    if (stage.advance(gain)) this.restart();
    this.derivatives.update();
    const distance = this.distance();
    if (this.plateau.reached(-stage.value, distance)) this.status = Status.Stalled;
    return stage.shifted ? recedes(this.problem, this.derivatives.gradient) : distance <= 1;
  }

  certify(): void {
    if (this.stage.last) this.prover.certifyInverse(this, this.stage.value);
    else this.prover.certify(this);
  }

  /** Forgets what was learnt of the last stage. */
  private restart(): void {
    const quasiNewton = this.quasiNewton;
    if (quasiNewton !== null) quasiNewton.restart();
    this.plateau.restart();
  }

  /** Returns the gain that the quadratic model predicts. */
  private newtonStep(): f64 {
    const p = f64(this.problem.p);
    const budget = MAX_PRODUCTS * this.derivatives.cost + 10 * p * p * p + 1e7;
    const aim = this.model.maximize(this.problem.y, 0.25 / this.distance(), budget);
    this.stage.search(aim, this.model.gain);
    return this.model.gain;
  }

  /** Returns the gain of whichever steps came last. */
  private mixedStep(quasiNewton: QuasiNewton): f64 {
    const accuracy = max(REDUCTION, 0.5 / max(this.distance(), 1));
    if (quasiNewton.ascend(accuracy, this.quasiSteps * quasiNewtonCost(this.problem))) return quasiNewton.gain;
    this.derivatives.update();
    const gain = this.newtonStep();
    const ahead = quasiNewton.gain * this.model.spent > gain * quasiNewton.spent;
    this.quasiSteps = ahead ? min(2 * this.quasiSteps, MAX_QUASI_STEPS) : max(this.quasiSteps / 4, MIN_QUASI_STEPS);
    return gain;
  }

  /**
   * The larger of the gap and the zeros' slack, each over what is allowed. At Ω = W⁻¹ the gap is
   * Σ h(R) + h*(Y) − YR.
   */
  private distance(): f64 {
    const problem = this.problem;
    const penalty = problem.penalty;
    let gap: f64 = 0;
    let slack: f64 = 0;
    for (let k = 0; k < problem.size; k++) {
      const r = this.derivatives.gradient[k];
      const y = problem.y[k];
      const move = r / (2 * this.derivatives.diagonal[k]);
      gap += penalty.at(r) + penalty.conjugateChange(0, y) - y * r;
      if (abs(y + move) < penalty.l1) slack = max(slack, move * r);
    }
    return max(gap / (max(this.tolerance, f64.EPSILON) * problem.p), sqrt(slack) / allowedSlack(this));
  }
}
