import { newSpan, Span, scratchVector, Vector } from "../../memory/vector";
import { Certificate } from "../../solve/certificate";
import { Solver } from "../../solve/solver";
import { Estimate } from "./estimate";

/** The best fit of a run so far, for a run that stalls after it. */
export class BestFit {
  readonly certificate: Certificate = new Certificate();
  private readonly theta: Vector;
  private readonly free: Span<u8>;

  constructor(private readonly estimate: Estimate) {
    this.theta = scratchVector(estimate.theta.length);
    this.free = newSpan<u8>(estimate.free.length, false);
  }

  save(solver: Solver): void {
    this.certificate.copyFrom(solver.certificate);
    this.theta.copyFrom(this.estimate.theta);
    this.free.copyFrom(this.estimate.free);
  }

  restore(solver: Solver): void {
    if (this.certificate.gap === Infinity) return;
    solver.certificate.copyFrom(this.certificate);
    this.estimate.theta.copyFrom(this.theta);
    this.estimate.free.copyFrom(this.free);
  }
}
