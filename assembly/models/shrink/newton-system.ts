// The linear system of a Newton step, on the entries of Y that are free to move:
//
//     (H + E) x = b,    E diagonal.
//
// A preconditioner is factored, afresh or in larger blocks, once the iterations have cost more than that would. So an
// easy system pays for no factorisation, and a hard one wastes at most a small multiple of it.
import { dot } from "../../linalg/vector";
import { newVector, Vector } from "../../memory/vector";
import { ConjugateGradient } from "../../solve/conjugate-gradient";
import { Derivatives } from "./derivatives";
import { FreeEntries } from "./free-entries";
import { DIAGONAL, Preconditioner, ROWS } from "./preconditioner";

/** The products that a solve may take with any preconditioner, and with none that is worth its price. */
const MIN_PRODUCTS = 10;
const MAX_PRODUCTS = 200;

/** What a solve takes with fresh factors. */
const FEW_PRODUCTS = 2;

export class NewtonSystem extends ConjugateGradient {
  /** E, which is Infinity for an entry that is held. */
  readonly extraDiagonal: Vector;
  /** The operations left to spend. */
  budget: f64 = 0;

  private readonly free: FreeEntries;
  private readonly preconditioner: Preconditioner;
  /** The operations since the last factorisation that a fresh one might have saved. */
  private wasted: f64 = 0;
  private readonly residual: Vector;
  private goal: f64 = 0;

  constructor(private readonly derivatives: Derivatives) {
    super();
    const extraDiagonal = newVector(derivatives.diagonal.length);
    const free = new FreeEntries(derivatives);
    this.extraDiagonal = extraDiagonal;
    this.free = free;
    this.preconditioner = new Preconditioner(derivatives, extraDiagonal, free);
    this.residual = newVector(extraDiagonal.length);
  }

  /** Gives a cheaper preconditioner another chance. */
  relax(): void {
    if (this.preconditioner.level > ROWS) this.preconditioner.level = DIAGONAL;
  }

  /** Takes up a change of `extraDiagonal`. */
  list(): void {
    this.free.list(this.extraDiagonal);
  }

  /** Σ bₖ² / (H + E)ₖₖ over the free entries, once they are listed. */
  measure(b: Vector): f64 {
    const weights = this.free.weights;
    let total: f64 = 0;
    for (let k = 0; k < b.length; k++) total += b[k] * weights[k] * b[k];
    return total;
  }

  /** Solves until the residual's `measure` is down to `goal`, or the work is long. It may take room that must stay. */
  solve(x: Vector, b: Vector, goal: f64): void {
    const preconditioner = this.preconditioner;
    const cost = this.derivatives.cost;
    this.goal = goal;
    this.residual.copyFrom(b);
    x.fill(0);
    let next = max(preconditioner.level, ROWS);
    let due = this.wasted > preconditioner.price(next);
    for (; ; due = true) {
      const failed = due && !this.factor(next++);
      const allowed = failed ? Infinity : MIN_PRODUCTS + preconditioner.price(next) / cost;
      preconditioner.rescale();
      const solved = this.improve(x, this.residual, i32(min(allowed, MAX_PRODUCTS)));
      this.wasted += max(this.products - FEW_PRODUCTS, 0) * cost;
      if (solved || allowed > MAX_PRODUCTS) return;
    }
  }

  private factor(level: i32): bool {
    this.budget -= this.preconditioner.price(level);
    this.wasted = 0;
    return this.preconditioner.factor(level);
  }

  /** xᵀ(H + E)x / xᵀ diag(H + E) x, for the solution x that b gave. */
  rayleighQuotient(x: Vector, b: Vector): f64 {
    let diagonal: f64 = 0;
    for (let k = 0; k < x.length; k++) if (x[k] !== 0) diagonal += (x[k] / this.free.weights[k]) * x[k];
    return dot(x.data, b.data, x.length) / diagonal;
  }

  /** y ← Hx, over all the entries. */
  apply(y: Vector, x: Vector): void {
    this.derivatives.multiply(y, x);
    this.budget -= this.derivatives.cost;
  }

  multiply(y: Vector, x: Vector): void {
    const members = this.free.members;
    this.apply(y, x);
    for (let m = 0, count = this.free.count; m < count; m++) {
      const k = members[m];
      y[k] += this.extraDiagonal[k] * x[k];
    }
  }

  precondition(y: Vector, x: Vector): void {
    this.preconditioner.apply(y, x);
  }

  accepts(residual: Vector): bool {
    return this.measure(residual) <= this.goal;
  }
}
