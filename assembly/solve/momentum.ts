/** Nesterov's momentum (Beck and Teboulle 2009). A solver restarts it when a step turns back (O'Donoghue and Candès 2015). */
export class Momentum {
  private t: f64 = 1;

  restart(): void {
    this.t = 1;
  }

  /** The weight β of the next extrapolation, x + β(x − previous x). It is 0 after a restart. */
  next(): f64 {
    const before = this.t;
    this.t = 0.5 * (1 + sqrt(1 + 4 * before * before));
    return (before - 1) / this.t;
  }
}
