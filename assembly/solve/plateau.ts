/** Notices when rounding has ended a descent: neither the objective nor the gap reaches a new low. */
export class Plateau {
  private objective: f64 = Infinity;
  private gap: f64 = Infinity;
  private looks: i32 = 0;
  private lastLow: i32 = 0;

  /** It waits for `patience` looks, and longer after a long descent, whose ripples are longer too. */
  constructor(private readonly patience: i32) {}

  restart(): void {
    this.objective = this.gap = Infinity;
    this.looks = this.lastLow = 0;
  }

  reached(objective: f64, gap: f64): bool {
    this.looks++;
    if (objective < this.objective || gap < this.gap) this.lastLow = this.looks;
    if (objective < this.objective) this.objective = objective;
    if (gap < this.gap) this.gap = gap;
    return this.looks - this.lastLow >= this.patience + this.lastLow / 4;
  }
}
