/** A sum that is within ε Σ|terms| of the exact one, whatever its length (Kahan 1965; Higham 2002, section 4.3). */
@final
export class CompensatedSum {
  value: f64 = 0;
  /** What the last addition lost. */
  private lost: f64 = 0;

  clear(): void {
    this.value = this.lost = 0;
  }

  @inline add(term: f64): void {
    const corrected = term - this.lost;
    const next = this.value + corrected;
    this.lost = abs(next) < Infinity ? next - this.value - corrected : 0;
    this.value = next;
  }
}
