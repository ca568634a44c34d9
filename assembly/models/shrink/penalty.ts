import { CompensatedSum } from "../../linalg/compensated";
import { Vector } from "../../memory/vector";
import { clamp, soft } from "../../prox/soft-threshold";

/** h(r) = l1 |r| + (l2/2) r², whose conjugate is h*(y) = (|y| − l1)₊² / 2·l2. With l2 = 0 that confines y to the box |y| ≤ l1. */
export class Penalty {
  l1: f64 = 0;
  l2: f64 = 0;
  private readonly sum: CompensatedSum = new CompensatedSum();

  get absent(): bool {
    return this.l1 + this.l2 === 0;
  }

  /** h(r). */
  at(r: f64): f64 {
    return abs(r) * (this.l1 + 0.5 * this.l2 * abs(r));
  }

  /** Σ h(rₖ). */
  total(r: Vector): f64 {
    const total = this.sum;
    total.clear();
    for (let k = 0; k < r.length; k++) total.add(this.at(r[k]));
    return total.value;
  }

  /** Σ h*(yₖ), where it is finite. */
  conjugateTotal(y: Vector): f64 {
    const total = this.sum;
    total.clear();
    for (let k = 0; this.l2 > 0 && k < y.length; k++) total.add(this.conjugateChange(0, y[k]));
    return total.value;
  }

  /** A mask of the lanes in which y is in the open box, or on its edge with a `gradient` that leads in. */
  @inline inside(y: v128, gradient: v128): v128 {
    const size = f64x2.abs(y);
    const edge = f64x2.splat(this.l1);
    const inward = f64x2.lt(f64x2.mul(y, gradient), f64x2.splat(0));
    return v128.or(f64x2.lt(size, edge), v128.and(f64x2.eq(size, edge), inward));
  }

  /** h*(to) − h*(from), where both are finite. */
  conjugateChange(from: f64, to: f64): f64 {
    const before = abs(soft(from, this.l1));
    const after = abs(soft(to, this.l1));
    return after === before ? 0 : 0.5 * (after - before) * ((after + before) / this.l2);
  }

  /** Scales Y by `factor`, and then clips it to where h* is finite. */
  rescale(y: Vector, factor: f64): void {
    const bound = this.l2 > 0 ? Infinity : this.l1;
    for (let k = 0; k < y.length; k++) y[k] = clamp(factor * y[k], bound);
  }
}
