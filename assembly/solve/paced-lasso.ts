import { axpy, findNonzeros, hadamard } from "../linalg/vector";
import { mark, release } from "../memory/arena";
import { newIndices, scratchVector } from "../memory/vector";
import { GramLasso } from "./lasso";

/**
 * Newton steps see this share of the diagonal added to G. Where G is singular on the support they then
 * run along its null space, which passes only crawl along, until a coordinate reaches zero.
 */
const DAMPING = 1e-11;
/** A burst of Newton steps factors matrices of about this many operations at most. */
const BURST_WORK = 1e8;

/** A GramLasso with no ridge, which takes Newton steps whenever the passes since the last have cost as much. */
export class PacedLasso extends GramLasso {
  private passes: i32 = 0;
  private bursts: i32 = 0;

  step(): void {
    this.pass();
    if (++this.passes < 3 + this.moves / 12) return;
    this.passes = 0;
    // The longer the passes have failed, the more steps may follow one that only shed coordinates.
    let size = this.supportSize();
    const allowed = min<f64>(++this.bursts, BURST_WORK / (f64(size) * size * size));
    for (let steps = 1; this.dampedStep() && steps < allowed && this.supportSize() < size; steps++) {
      size = this.supportSize();
    }
  }

  private supportSize(): i32 {
    const start = mark();
    const size = findNonzeros(newIndices(this.gram.rows).data, this.beta.data, this.gram.rows);
    release(start);
    return size;
  }

  /** The ridge supplies the damping. Its gradient is cancelled in the residual for the step. */
  private dampedStep(): bool {
    const count = this.gram.rows;
    const start = mark();
    const ridgeGradient = scratchVector(count);
    this.ridge = DAMPING;
    this.l2.copyFrom(this.diagonal);
    hadamard(ridgeGradient.data, DAMPING, this.diagonal.data, this.beta.data, count);
    axpy(this.residual.data, 1, ridgeGradient.data, count);
    const descended = this.newtonStep();
    axpy(this.residual.data, -1, ridgeGradient.data, count);
    this.ridge = 0;
    release(start);
    return descended;
  }
}
