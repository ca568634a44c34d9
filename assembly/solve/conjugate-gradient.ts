import { axpy, combine, dot } from "../linalg/vector";
import { mark, release } from "../memory/arena";
import { scratchVector, Vector } from "../memory/vector";

/** Preconditioned conjugate gradients for Hx = b, with H ≻ 0 known only by its products. */
export abstract class ConjugateGradient {
  /** The products that the last `improve` took. */
  products: i32 = 0;

  /** y ← Hx. */
  abstract multiply(y: Vector, x: Vector): void;

  /** y ← M⁻¹x, for some M ≻ 0 that resembles H. */
  abstract precondition(y: Vector, x: Vector): void;

  /** Whether the residual b − Hx is small enough. */
  abstract accepts(residual: Vector): bool;

  /** Improves x and keeps its residual current. False if `maxProducts` ended the work. */
  improve(x: Vector, residual: Vector, maxProducts: i32): bool {
    const n = x.length;
    const start = mark();
    const direction = scratchVector(n);
    const image = scratchVector(n);
    this.precondition(direction, residual);
    let energy = dot(direction.data, residual.data, n);
    let finished = false;
    for (this.products = 0; !finished && this.products < maxProducts; this.products++) {
      this.multiply(image, direction);
      const length = energy / dot(direction.data, image.data, n);
      finished = !(length > 0 && length < Infinity);
      if (finished) continue;
      axpy(x.data, length, direction.data, n);
      axpy(residual.data, -length, image.data, n);
      finished = this.accepts(residual);
      if (finished) continue;
      this.precondition(image, residual);
      const before = energy;
      energy = dot(image.data, residual.data, n);
      combine(direction.data, 1, image.data, energy / before, direction.data, n);
    }
    release(start);
    return finished;
  }
}
