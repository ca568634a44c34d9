import { newSpan, Span, scratchVector, Vector } from "../../memory/vector";
import { Certificate } from "../../solve/certificate";
import { Solver } from "../../solve/solver";
import { Face } from "./face";

/** The best fit of a run so far, for a run that stalls after it. */
export class BestFit {
  readonly certificate: Certificate = new Certificate();
  private readonly theta: Vector;
  private readonly free: Span<u8>;

  constructor(private readonly face: Face) {
    this.theta = scratchVector(face.theta.length);
    this.free = newSpan<u8>(face.free.length, false);
  }

  save(solver: Solver): void {
    this.certificate.copyFrom(solver.certificate);
    this.theta.copyFrom(this.face.theta);
    this.free.copyFrom(this.face.free);
  }

  restore(solver: Solver): void {
    if (this.certificate.gap === Infinity) return;
    solver.certificate.copyFrom(this.certificate);
    this.face.theta.copyFrom(this.theta);
    this.face.free.copyFrom(this.free);
  }
}
