// The dual's quadratic model about Y:
//
//     maximise  ⟨R, D⟩ − ½ ⟨D, HD⟩ − Σᵢⱼ h*(Yᵢⱼ + Dᵢⱼ),
//
// by an active-set method. An entry is inside the box |y| < l1, where h* is flat, or outside, where
// h* has curvature 1/l2 and so holds it on the edge if l2 = 0. A round chooses the sides by the
// gradient, solves for them, and clips the entries that leave the box. If only a short step gains, it
// solves again with the clipped entries outside.
import { combine, dot } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { clamp } from "../../prox/soft-threshold";
import { Derivatives } from "./derivatives";
import { NewtonSystem } from "./newton-system";
import { Penalty } from "./penalty";

/** H is singular when R has more entries than Ω has freedoms, so each solve raises its diagonal by a share. */
const FIRST_DAMPING = 1e-4;
const MIN_DAMPING = 1e-13;
/** How far one solve reduces the squared residual, while the sides may still change. */
const REDUCTION = 0.01;
/** A step below SHORT calls for more damping, and one below SHORTEST goes to the first edge instead. */
const SHORT = 0.1;
const SHORTEST = 1e-5;
const MAX_ROUNDS = 20;

/** A point, with what follows from it. */
class Position {
  /** Y + D. */
  readonly point: Vector;
  /** R − HD. */
  readonly gradient: Vector;
  /** 0 for an entry that is inside, and otherwise its sign. */
  readonly sides: Vector;

  constructor(size: i32) {
    this.point = newVector(size);
    this.gradient = newVector(size);
    this.sides = newVector(size);
  }
}

export class Quadratic {
  /** How far the model has risen from D = 0, and the operations that it took. */
  gain: f64 = 0;
  spent: f64 = 0;

  private here: Position;
  private trial: Position;
  private readonly system: NewtonSystem;
  /** The right-hand side of the Newton system, and its solution. */
  private readonly residual: Vector;
  private readonly direction: Vector;
  private damping: f64 = FIRST_DAMPING;
  /** Whether the last move put an entry outside. */
  private clipped: bool = false;

  constructor(
    private readonly derivatives: Derivatives,
    private readonly penalty: Penalty,
  ) {
    const size = derivatives.gradient.length;
    this.here = new Position(size);
    this.trial = new Position(size);
    this.system = new NewtonSystem(derivatives);
    this.residual = newVector(size);
    this.direction = newVector(size);
  }

  /** Readies for another penalty. */
  restart(): void {
    this.system.relax();
    this.damping = min(this.damping, FIRST_DAMPING);
  }

  /**
   * Returns Y + D. The residual falls as far as Newton's method can use, but not below `accuracy` of
   * itself, and in about `budget` operations at most.
   */
  maximize(y: Vector, accuracy: f64, budget: f64): Vector {
    let goal: f64 = 0;
    this.here.point.copyFrom(y);
    this.here.gradient.copyFrom(this.derivatives.gradient);
    this.gain = 0;
    this.system.budget = budget;
    for (let round = 0; round < MAX_ROUNDS && this.system.budget > 0; round++) {
      const settled = !this.chooseSides() && !this.clipped;
      const size = this.pose();
      if (round === 0) goal = size * min(REDUCTION, max(0.01 * size, accuracy * accuracy));
      if (!(size > goal && this.ascend(settled ? goal : max(goal, REDUCTION * size)))) break;
    }
    this.spent = budget - this.system.budget;
    return this.here.point;
  }

  /** Returns whether any has changed. */
  private chooseSides(): bool {
    const here = this.here;
    let changed = false;
    for (let k = 0; k < here.point.length; k++) {
      const inside = this.penalty.inside(f64x2.splat(here.point[k]), f64x2.splat(here.gradient[k]));
      const side = v128.any_true(inside) ? 0 : copysign(1, here.point[k]);
      if (side !== here.sides[k]) changed = true;
      here.sides[k] = side;
    }
    return changed;
  }

  /** Sets up the Newton system for the present sides, and returns the size of its right-hand side. */
  private pose(): f64 {
    const here = this.here;
    const penalty = this.penalty;
    const ridge = 1 / penalty.l2;
    for (let k = 0; k < here.point.length; k++) {
      const side = here.sides[k];
      const excess = side === 0 ? 0 : here.point[k] - side * penalty.l1;
      this.system.extraDiagonal[k] = this.damping * this.derivatives.diagonal[k] + (side === 0 ? 0 : ridge);
      this.residual[k] = here.gradient[k] - (excess === 0 ? 0 : excess * ridge);
    }
    this.system.list();
    return this.system.measure(this.residual);
  }

  /** One round, from a posed system. False if it found nothing higher. */
  private ascend(goal: f64): bool {
    const before = this.gain;
    const direction = this.direction;
    this.system.solve(direction, this.residual, goal);
    let length = this.search(direction);
    this.adaptDamping(this.system.rayleighQuotient(direction, this.residual), length);
    while (length < 1 && this.clipped && (this.system.budget > 0 || this.gain <= 0)) {
      this.system.solve(direction, this.residual, min(goal, REDUCTION * this.pose()));
      length = this.search(direction);
    }
    return this.gain > before;
  }

  /** Damping shortens a step only if it is comparable to the `curvature` along that step. */
  private adaptDamping(curvature: f64, length: f64): void {
    if (!(curvature > 0)) return;
    if (length === 1) this.damping = max(0.25 * this.damping, MIN_DAMPING);
    else if (length < SHORT) this.damping = min(max(4 * this.damping, curvature), 1);
  }

  /** Takes the longest step that gains, and returns its length. One that ends at the first edge is sure to. */
  private search(direction: Vector): f64 {
    const reach = this.reach(direction);
    let length: f64 = 1;
    let gain = this.attempt(direction, length);
    while (!(gain > 0) && length > reach) {
      length = length > SHORTEST ? max(0.25 * length, reach) : reach;
      gain = this.attempt(direction, length);
    }
    const left = this.here;
    this.here = this.trial;
    this.trial = left;
    this.gain += gain;
    return length;
  }

  /** The length, up to 1, at which an entry that is inside has just left the box. */
  private reach(direction: Vector): f64 {
    const here = this.here;
    const edge = this.penalty.l1 * (1 + 4 * f64.EPSILON);
    let reach: f64 = 1;
    for (let k = 0; k < direction.length; k++) {
      const length = (copysign(edge, direction[k]) - here.point[k]) / direction[k];
      if (here.sides[k] === 0 && length < reach) reach = length;
    }
    return reach;
  }

  /** Makes `trial` a clipped step from `here`, and returns what it would gain. */
  private attempt(direction: Vector, length: f64): f64 {
    const here = this.here;
    const trial = this.trial;
    const n = direction.length;
    const start = mark();
    const change = scratchVector(n);
    let gain: f64 = 0;
    this.clipped = false;
    for (let k = 0; k < n; k++) {
      const aim = here.point[k] + length * direction[k];
      const next = here.sides[k] === 0 ? clamp(aim, this.penalty.l1) : aim;
      const clipped = abs(next) < abs(aim);
      if (clipped) this.clipped = true;
      trial.sides[k] = clipped ? copysign(1, aim) : here.sides[k];
      trial.point[k] = next;
      change[k] = next - here.point[k];
      gain -= this.penalty.conjugateChange(here.point[k], next);
    }
    this.system.apply(trial.gradient, change);
    combine(trial.gradient.data, 1, here.gradient.data, -1, trial.gradient.data, n);
    // The trapezium rule is exact for a quadratic, and loses no digits to the model's value.
    gain += 0.5 * (dot(change.data, here.gradient.data, n) + dot(change.data, trial.gradient.data, n));
    release(start);
    return gain;
  }
}
