// The subproblem of either ADMM update, for X = U or V with the other held fixed as F:
//
//     minimise ½ ‖XF − T‖² + h(X),   or the same with FX,
//
// by a few steps of accelerated proximal gradient. h acts entry by entry.
import { dotRows } from "../../linalg/matvec";
import { multiply, multiplyAdd, PLAIN, TRANSPOSE_A, TRANSPOSE_B } from "../../linalg/product";
import { axpy, combine, norm, scale } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector } from "../../memory/vector";
import { AcceleratedGradient, ProximalGradient } from "../../solve/accelerated-gradient";

const POWER_ITERATIONS = 20;
/** The power method approaches from below. */
const MARGIN = 1.1;

/** A little more than the largest eigenvalue of a Gram matrix. */
function lipschitz(gram: Matrix): f64 {
  const d = gram.rows;
  const x = scratchVector(d);
  const y = scratchVector(d);
  // An irregular start, which no structure in the data will be orthogonal to.
  for (let i = 0; i < d; i++) x[i] = 0.5 + f64((i * 7919) % 101);
  for (let k = 0; k < POWER_ITERATIONS; k++) {
    scale(y.copyFrom(x).data, 1 / norm(x.data, d), d);
    dotRows(x.data, gram, y.data);
  }
  return MARGIN * norm(x.data, d);
}

/** A block's subproblem, whose smooth part has the gradient Y · gram + constant. */
class BlockQuadratic implements ProximalGradient {
  /** The previous X between steps, and the extrapolated point within one. */
  private readonly other: Matrix;
  private readonly next: Matrix;

  constructor(
    private readonly block: Block,
    private readonly gram: Matrix,
    private readonly constant: Matrix,
    private readonly step: f64,
  ) {
    this.other = scratchMatrix(gram.rows, gram.rows).copyFrom(block.x);
    this.next = scratchMatrix(gram.rows, gram.rows);
  }

  extrapolate(beta: f64): void {
    combine(this.other.data, 1 + beta, this.block.x.data, -beta, this.other.data, this.other.size);
  }

  stepFromExtrapolated(): bool {
    const block = this.block;
    const next = this.next.copyFrom(this.other);
    block.addProduct(next, -this.step, this.other, this.gram, false);
    axpy(next.data, -this.step, this.constant.data, next.size);
    block.prox(next, this.step);
    this.other.copyFrom(block.x);
    block.x.copyFrom(next);
    return true;
  }
}

export abstract class Block {
  /** `first` says that X comes first in the product. */
  constructor(
    readonly x: Matrix,
    private readonly first: bool,
  ) {}

  /** Y ← the prox of step · h at Y. */
  abstract prox(y: Matrix, step: f64): void;

  /** C ← C + α · XF or FX, in this block's order. `transposed` takes Fᵀ. */
  addProduct(c: Matrix, alpha: f64, x: Matrix, f: Matrix, transposed: bool): void {
    if (this.first) multiplyAdd(c, alpha, x, f, transposed ? TRANSPOSE_B : PLAIN);
    else multiplyAdd(c, alpha, f, x, transposed ? TRANSPOSE_A : PLAIN);
  }

  /** Moves X, where `misfit` is XF − T at the present X. It then holds that at the new X. */
  update(f: Matrix, misfit: Matrix, iterations: i32): void {
    const x = this.x;
    const d = x.rows;
    const start = mark();
    const gram = scratchMatrix(d, d);
    multiply(gram, f, f, this.first ? TRANSPOSE_B : TRANSPOSE_A);
    const step = 1 / lipschitz(gram);
    // The gradient at Y is (Y − X₀) · gram + misfit · Fᵀ. `constant` is the part that is free of Y.
    const constant = scratchMatrix(d, d).clear();
    this.addProduct(constant, 1, misfit, f, true);
    this.addProduct(constant, -1, x, gram, false);
    this.addProduct(misfit, -1, x, f, false);

    const quadratic = new BlockQuadratic(this, gram, constant, step);
    const accelerated = new AcceleratedGradient();
    // The first step corrects for the change in F, so its direction is no guide to the next.
    accelerated.step(quadratic);
    accelerated.restart();
    for (let k = 1; k < iterations; k++) accelerated.step(quadratic);
    this.addProduct(misfit, 1, x, f, false);
    release(start);
  }
}
