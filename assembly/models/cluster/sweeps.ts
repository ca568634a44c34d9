// The default solver: ascent in one edge's multiplier at a time, each seeing the moves before it. The
// step is near ½ whatever the degrees, where AMA's is their reciprocal.
import { addProduct } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { Ascent } from "./ascent";

/** The edges of one call, few enough that an engine soon swaps in its optimised code. */
const BATCH = 2048;
/** Rows of up to this many entries are held in registers. */
const NARROW = 6;
/** The exact step is ½. A little less keeps the momentum from feeding on the order of the edges. */
const STEP: f64 = 0.45;
/** Where it does so all the same, the restarts pile up. From this many, a sweep back makes the iteration symmetric. */
const ONE_WAY_RESTARTS = 3;

/** In both lanes, the factor that moves a point into a ball. The lanes of `squares` add up to its squared norm. */
function intoBall(squares: v128, radius: f64): v128 {
  const total = f64x2.add(squares, v128.shuffle<f64>(squares, squares, 1, 0));
  if (f64x2.extract_lane(total, 0) <= radius * radius) return f64x2.splat(1);
  return f64x2.div(f64x2.splat(radius), f64x2.sqrt(total));
}

/** A pair of λ's entries with momentum. `last` holds them as they were a step before. */
function extrapolated(now: usize, last: usize, beta: v128): v128 {
  const pair = v128.load(now);
  return addProduct(pair, beta, f64x2.sub(pair, v128.load(last)));
}

/** The pair after a step along the gradient, head − tail. */
function stepped(pair: v128, head: usize, tail: usize, step: v128): v128 {
  return addProduct(pair, step, f64x2.sub(v128.load(head), v128.load(tail)));
}

/** Stores a pair's new value, and moves the two rows by its change. */
function assign(next: usize, head: usize, tail: usize, before: v128, value: v128): void {
  const change = f64x2.sub(value, before);
  v128.store(next, value);
  v128.store(head, f64x2.sub(v128.load(head), change));
  v128.store(tail, f64x2.add(v128.load(tail), change));
}

export class Sweeps extends Ascent {
  sweep(a: Matrix, current: Matrix, beta: f64): void {
    const size = current.rows;
    for (let e = 0; e < size; e += BATCH) this.relax(a, current, beta, e, min(e + BATCH, size));
    if (this.restarts < ONE_WAY_RESTARTS) return;
    for (let e = size - 1; e >= 0; e -= BATCH) this.relax(a, this.problem.multipliers, 0, e, max(e - BATCH, -1));
  }

  /** Updates the edges from `first` to just short of `end`, which may lie on either side of it. */
  private relax(a: Matrix, current: Matrix, momentum: f64, first: i32, end: i32): void {
    if (a.cols <= NARROW) this.relaxNarrow(a, current, momentum, first, end);
    else for (let e = first; e !== end; e += first < end ? 1 : -1) this.relaxWide(a, current, momentum, e);
  }

  private relaxNarrow(a: Matrix, current: Matrix, momentum: f64, first: i32, end: i32): void {
    const problem = this.problem;
    const from = problem.graph.from;
    const to = problem.graph.to;
    const weights = problem.graph.weights;
    const gamma1 = problem.gamma1;
    const beta = f64x2.splat(momentum);
    const step = f64x2.splat(STEP);
    const source = current.data;
    const target = problem.multipliers.data;
    const rows = a.data;
    const bytes = usize(a.cols) << 3;
    for (let e = first, direction = first < end ? 1 : -1; e !== end; e += direction) {
      const now = source + usize(e) * bytes;
      const next = target + usize(e) * bytes;
      const head = rows + usize(from[e]) * bytes;
      const tail = rows + usize(to[e]) * bytes;
      const radius = gamma1 * weights[e];
      const y0 = inline.always(extrapolated(now, next, beta));
      const v0 = inline.always(stepped(y0, head, tail, step));
      let squares = f64x2.mul(v0, v0);
      if (bytes === 16) {
        const factor = inline.always(intoBall(squares, radius));
        inline.always(assign(next, head, tail, y0, f64x2.mul(factor, v0)));
        continue;
      }
      const y1 = inline.always(extrapolated(now + 16, next + 16, beta));
      const v1 = inline.always(stepped(y1, head + 16, tail + 16, step));
      squares = addProduct(squares, v1, v1);
      let y2 = y1;
      let v2 = v1;
      if (bytes === 48) {
        y2 = inline.always(extrapolated(now + 32, next + 32, beta));
        v2 = inline.always(stepped(y2, head + 32, tail + 32, step));
        squares = addProduct(squares, v2, v2);
      }
      const factor = inline.always(intoBall(squares, radius));
      inline.always(assign(next, head, tail, y0, f64x2.mul(factor, v0)));
      inline.always(assign(next + 16, head + 16, tail + 16, y1, f64x2.mul(factor, v1)));
      if (bytes === 48) inline.always(assign(next + 32, head + 32, tail + 32, y2, f64x2.mul(factor, v2)));
    }
  }

  private relaxWide(a: Matrix, current: Matrix, momentum: f64, e: i32): void {
    const problem = this.problem;
    const beta = f64x2.splat(momentum);
    const step = f64x2.splat(STEP);
    const bytes = usize(a.cols) << 3;
    const now = current.row(e);
    const next = problem.multipliers.row(e);
    const head = a.row(problem.graph.from[e]);
    const tail = a.row(problem.graph.to[e]);
    let squares = f64x2.splat(0);
    for (let k: usize = 0; k < bytes; k += 16) {
      const y = inline.always(extrapolated(now + k, next + k, beta));
      const v = inline.always(stepped(y, head + k, tail + k, step));
      v128.store(next + k, y);
      squares = addProduct(squares, v, v);
    }
    const factor = intoBall(squares, problem.radius(e));
    for (let k: usize = 0; k < bytes; k += 16) {
      const y = v128.load(next + k);
      const v = inline.always(stepped(y, head + k, tail + k, step));
      inline.always(assign(next + k, head + k, tail + k, y, f64x2.mul(factor, v)));
    }
  }
}
