import { GramLasso } from "./lasso";

/** A GramLasso that takes a Newton step whenever the passes since the last one have cost as much. */
export class PacedLasso extends GramLasso {
  private passes: i32 = 0;

  step(): void {
    this.pass(false);
    if (++this.passes < 3 + this.moves / 12) return;
    this.passes = 0;
    this.newtonStep();
  }
}
