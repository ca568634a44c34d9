import { Vector } from "../../memory/vector";
import { clamp, soft } from "../../prox/soft-threshold";

/** h(r) = l1 |r| + (l2/2) r², whose conjugate is h*(y) = (|y| − l1)₊² / 2·l2. With l2 = 0 that confines y to the box |y| ≤ l1. */
export class Penalty {
  l1: f64 = 0;
  l2: f64 = 0;

  get absent(): bool {
    return this.l1 + this.l2 === 0;
  }

  /** h(r). */
  at(r: f64): f64 {
    return abs(r) * (this.l1 + 0.5 * this.l2 * abs(r));
  }

  /** Σ h(rₖ). */
  total(r: Vector): f64 {
    let total: f64 = 0;
    for (let k = 0; k < r.length; k++) total += this.at(r[k]);
    return total;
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
