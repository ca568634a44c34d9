// Accelerated proximal gradient (Beck and Teboulle 2009), with adaptive restart (O'Donoghue and Candès 2015).

/** What a problem supplies. */
export interface ProximalGradient {
  /** y ← x + β(x − the previous x). */
  extrapolate(beta: f64): void;
  /** x ← the proximal gradient step from y. False if it turned back, which drops the momentum. */
  stepFromExtrapolated(): bool;
}

export class AcceleratedGradient {
  private t: f64 = 1;

  /** Makes the next β zero. */
  restart(): void {
    this.t = 1;
  }

  step<Problem extends ProximalGradient>(problem: Problem): void {
    const before = this.t;
    this.t = 0.5 * (1 + sqrt(1 + 4 * before * before));
    problem.extrapolate((before - 1) / this.t);
    if (!problem.stepFromExtrapolated()) this.restart();
  }
}
