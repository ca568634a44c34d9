// The dual's quadratic model about Y:
//
//     minimise  ½ DᵀHD − ⟨R, D⟩ + Σᵢⱼ h*(Yᵢⱼ + Dᵢⱼ).
//
// An entry is inside the box |y| < l1, where h* is flat, or else outside, where h* has curvature
// 1/l2, and so holds it on the edge if l2 = 0. A round solves for the present sides and clips the
// entries that leave the box. If that went uphill, it solves again with those entries outside.
import { axpy } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { clamp } from "../../prox/soft-threshold";
import { Curvature } from "./curvature";
import { Face } from "./face";
import { ShrinkProblem } from "./problem";

/** H is singular when R has more entries than Ω has freedoms, so its diagonal is raised by a share. */
const FIRST_DAMPING = 1e-4;
const MIN_DAMPING = 1e-13;
/** How far one solve reduces the squared residual, while the sides may still change. */
const REDUCTION = 0.01;
const MAX_SOLVES = 8;
const MAX_ROUNDS = 20;

export class Quadratic {
  /** Y + D. */
  readonly point: Vector;
  /** How far the model has fallen from D = 0. */
  gain: f64 = 0;

  /** R − HD. */
  private readonly slope: Vector;
  /** 0 for an entry that is inside, and otherwise its sign. */
  private readonly sides: Vector;
  private readonly face: Face;
  private damping: f64 = FIRST_DAMPING;

  constructor(
    private readonly problem: ShrinkProblem,
    private readonly curvature: Curvature,
  ) {
    this.point = newVector(problem.size);
    this.slope = newVector(problem.size);
    this.sides = newVector(problem.size);
    this.face = new Face(curvature);
  }

  /** Readies for another penalty. */
  restart(): void {
    this.face.relax();
    this.damping = min(this.damping, FIRST_DAMPING);
  }

  /** Reduces the residual to `accuracy` of itself, or only as far as the model can be trusted. */
  minimize(accuracy: f64): void {
    const start = mark();
    const residual = scratchVector(this.problem.size);
    const p = f64(this.problem.p);
    const budget = 100 * this.curvature.cost + 10 * p * p * p + 1e7;
    let goal: f64 = 0;
    this.point.copyFrom(this.problem.y);
    this.slope.copyFrom(this.curvature.slope);
    this.gain = this.face.work = 0;
    for (let round = 0; round < MAX_ROUNDS && this.face.work < budget; round++) {
      this.chooseSides();
      const size = this.pose(residual);
      if (round === 0) goal = size * min(REDUCTION, max(0.01 * size, accuracy * accuracy));
      if (!(size > goal) || !this.descend(residual, max(goal, REDUCTION * size))) break;
    }
    release(start);
  }

  private chooseSides(): void {
    const l1 = this.problem.l1;
    for (let k = 0; k < this.point.length; k++) {
      const y = this.point[k];
      const inside = abs(y) < l1 || (abs(y) === l1 && y * this.slope[k] < 0);
      this.sides[k] = inside ? 0 : copysign(1, y);
    }
  }

  /** Sets up the face's system for the present sides, and returns the size of its right-hand side. */
  private pose(residual: Vector): f64 {
    const problem = this.problem;
    const stiffness = this.face.stiffness;
    const ridge = 1 / problem.l2;
    for (let k = 0; k < residual.length; k++) {
      const side = this.sides[k];
      const excess = side === 0 ? 0 : this.point[k] - side * problem.l1;
      stiffness[k] = this.damping * this.curvature.diagonal[k] + (side === 0 ? 0 : ridge);
      residual[k] = this.slope[k] - (excess === 0 ? 0 : excess / problem.l2);
    }
    this.face.list();
    return this.face.measure(residual);
  }

  /** One round, from a posed system. False if it found nothing lower. */
  private descend(residual: Vector, goal: f64): bool {
    const n = residual.length;
    const start = mark();
    const origin = new Snapshot(this.point, this.slope, this.sides);
    const first = scratchVector(n);
    const direction = scratchVector(n);
    this.face.solve(first, residual, goal);
    let clipped = this.move(first, 1);
    let gain = this.gainSince(origin);
    if (gain > 0) this.damping = max(0.25 * this.damping, MIN_DAMPING);
    for (let solves = 1; !(gain > 0) && clipped && solves < MAX_SOLVES; solves++) {
      this.face.solve(direction, residual, max(goal, REDUCTION * this.pose(residual)));
      clipped = this.move(direction, 1);
      gain = this.gainSince(origin);
      if (solves > 1) this.damping = min(4 * this.damping, 1);
    }
    for (let length = 0.25; !(gain > 0) && length > 1e-9; length *= 0.25) {
      this.restore(origin);
      this.move(first, length);
      gain = this.gainSince(origin);
    }
    if (gain > 0) this.gain += gain;
    else this.restore(origin);
    release(start);
    return gain > 0;
  }

  /** Moves along `direction`. Returns whether any entry was clipped, and so is now outside. */
  private move(direction: Vector, length: f64): bool {
    const n = direction.length;
    const start = mark();
    const change = scratchVector(n);
    const image = scratchVector(n);
    let clipped = false;
    for (let k = 0; k < n; k++) {
      const aim = this.point[k] + length * direction[k];
      const next = this.sides[k] === 0 ? clamp(aim, this.problem.l1) : aim;
      if (next !== aim) {
        this.sides[k] = copysign(1, aim);
        clipped = true;
      }
      change[k] = next - this.point[k];
      this.point[k] = next;
    }
    this.curvature.multiply(image, change);
    axpy(this.slope.data, -1, image.data, n);
    this.face.work += this.curvature.cost;
    release(start);
    return clipped;
  }

  /** The trapezium rule is exact for a quadratic, and loses no digits to the model's value. */
  private gainSince(origin: Snapshot): f64 {
    let gain: f64 = 0;
    for (let k = 0; k < this.point.length; k++) {
      const before = origin.point[k];
      const after = this.point[k];
      gain += 0.5 * (after - before) * (origin.slope[k] + this.slope[k]) - this.problem.conjugateChange(before, after);
    }
    return gain;
  }

  private restore(origin: Snapshot): void {
    this.point.copyFrom(origin.point);
    this.slope.copyFrom(origin.slope);
    this.sides.copyFrom(origin.sides);
  }
}

class Snapshot {
  readonly point: Vector;
  readonly slope: Vector;
  readonly sides: Vector;

  constructor(point: Vector, slope: Vector, sides: Vector) {
    this.point = scratchVector(point.length).copyFrom(point);
    this.slope = scratchVector(point.length).copyFrom(slope);
    this.sides = scratchVector(point.length).copyFrom(sides);
  }
}
