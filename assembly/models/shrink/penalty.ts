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

  /** Whether y is in the open box, or on its edge with a `gradient` that leads in. */
  @inline inside(y: f64, gradient: f64): bool {
    return bool(i32(abs(y) < this.l1) | (i32(abs(y) === this.l1) & i32(y * gradient < 0)));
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
