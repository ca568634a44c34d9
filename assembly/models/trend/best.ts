import { newSpan, Span, scratchVector, Vector } from "../../memory/vector";
import { Solver } from "../../solve/solver";
import { Face } from "./face";
import { Certificate } from "./gap";

/** The best fit of a run so far, for a run that stalls after it. */
export class BestFit {
  gap: f64 = Infinity;
  private objective: f64 = Infinity;
  private rounding: f64 = 0;
  private readonly theta: Vector;
  private readonly free: Span<u8>;

  constructor(
    private readonly face: Face,
    private readonly certificate: Certificate,
  ) {
    this.theta = scratchVector(face.theta.length);
    this.free = newSpan<u8>(face.free.length, false);
  }

  save(solver: Solver): void {
    this.gap = solver.gap;
    this.objective = solver.objective;
    this.rounding = this.certificate.rounding;
    this.theta.copyFrom(this.face.theta);
    this.free.copyFrom(this.face.free);
  }

  restore(solver: Solver): void {
    if (this.gap === Infinity) return;
    solver.gap = this.gap;
    solver.objective = this.objective;
    this.certificate.rounding = this.rounding;
    this.face.theta.copyFrom(this.theta);
    this.face.free.copyFrom(this.free);
  }
}
