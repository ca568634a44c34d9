// The default solver: ascent in one edge's multiplier at a time, each seeing the moves before it. The
// step is near ½ whatever the degrees, where AMA's is their reciprocal.
import { addProduct } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { Ascent } from "./ascent";
import { Blocks } from "./blocks";
import { Finish } from "./finish";
import { intoBall } from "./padded";
import { ClusterProblem } from "./problem";

/** The edges of one call, few enough that an engine soon swaps in its optimised code. */
const BATCH = 2048;
/** Rows of up to this many entries are held in registers. */
const NARROW = 6;
/** The exact step is ½. A little less keeps the momentum from feeding on the order of the edges. */
const STEP: f64 = 0.45;
/** Where it does so all the same, the restarts pile up. From this many, a sweep back makes the iteration symmetric. */
const ONE_WAY_RESTARTS = 3;

/** A pair moved into a ball. */
function intoDisc(pair: v128, radius: f64): v128 {
  const squares = f64x2.mul(pair, pair);
  const total = f64x2.add(squares, v128.shuffle<f64>(squares, squares, 1, 0));
  if (f64x2.extract_lane(total, 0) <= radius * radius) return pair;
  return f64x2.div(f64x2.mul(f64x2.splat(radius), pair), f64x2.sqrt(total));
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

/** Overwrites a wide row of the last Λ with the extrapolated one, and returns the squares of the step from there. */
function measureStep(next: usize, now: usize, head: usize, tail: usize, width: i32, momentum: f64): v128 {
  const beta = f64x2.splat(momentum);
  const step = f64x2.splat(STEP);
  let squares = f64x2.splat(0);
  let more = squares;
  for (const end = next + (usize(width & ~3) << 3); next < end; next += 32, now += 32, head += 32, tail += 32) {
    const now0 = v128.load(now);
    const now1 = v128.load(now, 16);
    const y0 = addProduct(now0, beta, f64x2.sub(now0, v128.load(next)));
    const y1 = addProduct(now1, beta, f64x2.sub(now1, v128.load(next, 16)));
    const v0 = addProduct(y0, step, f64x2.sub(v128.load(head), v128.load(tail)));
    const v1 = addProduct(y1, step, f64x2.sub(v128.load(head, 16), v128.load(tail, 16)));
    v128.store(next, y0);
    v128.store(next, y1, 16);
    squares = addProduct(squares, v0, v0);
    more = addProduct(more, v1, v1);
  }
  if (width & 2) {
    const y = inline.always(extrapolated(now, next, beta));
    const v = inline.always(stepped(y, head, tail, step));
    v128.store(next, y);
    squares = addProduct(squares, v, v);
  }
  return f64x2.add(squares, more);
}

/** Takes the step from a wide row of the extrapolated Λ, times `factor`, and moves the two rows by the change. */
function takeStep(next: usize, head: usize, tail: usize, width: i32, factor: v128): void {
  const step = f64x2.splat(STEP);
  for (const end = next + (usize(width & ~3) << 3); next < end; next += 32, head += 32, tail += 32) {
    const y0 = v128.load(next);
    const y1 = v128.load(next, 16);
    const head0 = v128.load(head);
    const head1 = v128.load(head, 16);
    const tail0 = v128.load(tail);
    const tail1 = v128.load(tail, 16);
    const v0 = f64x2.mul(factor, addProduct(y0, step, f64x2.sub(head0, tail0)));
    const v1 = f64x2.mul(factor, addProduct(y1, step, f64x2.sub(head1, tail1)));
    const change0 = f64x2.sub(v0, y0);
    const change1 = f64x2.sub(v1, y1);
    v128.store(next, v0);
    v128.store(next, v1, 16);
    v128.store(head, f64x2.sub(head0, change0));
    v128.store(head, f64x2.sub(head1, change1), 16);
    v128.store(tail, f64x2.add(tail0, change0));
    v128.store(tail, f64x2.add(tail1, change1), 16);
  }
  if (!(width & 2)) return;
  const y = v128.load(next);
  const v = inline.always(stepped(y, head, tail, step));
  inline.always(assign(next, head, tail, y, f64x2.mul(factor, v)));
}

export class Sweeps extends Ascent {
  private readonly blocks: Blocks;
  /** In a field, because V8 would build a constant anew for every edge. */
  private readonly steps: v128 = f64x2.splat(STEP);

  constructor(problem: ClusterProblem, finish: Finish) {
    super(problem, finish);
    this.blocks = new Blocks(problem);
  }

  /** With thresholds the blocks would hold the columns' multipliers fixed, and so mislead. */
  step(): bool {
    const groups = this.finish.prover.groups;
    if (this.iterations === 0 && groups.count > 0 && !this.problem.sparse)
      this.blocks.improve(groups.labels, this.z, this.allowedGap());
    return super.step();
  }

  sweep(a: Matrix, current: Matrix, beta: f64): void {
    const size = current.rows;
    for (let e = 0; e < size; e += BATCH) this.relax(a, current, beta, e, min(e + BATCH, size));
    if (this.restarts < ONE_WAY_RESTARTS) return;
    for (let e = size - 1; e >= 0; e -= BATCH) this.relax(a, this.problem.multipliers, 0, e, max(e - BATCH, -1));
  }

  /** Updates the edges from `first` to just short of `end`, which may lie on either side of it. */
  private relax(a: Matrix, current: Matrix, momentum: f64, first: i32, end: i32): void {
    if (a.cols === 2) this.relaxPlanar(a.data, current.data, momentum, first, end);
    else if (a.cols <= NARROW) this.relaxNarrow(a, current, momentum, first, end);
    else this.relaxWide(a, current, momentum, first, end);
  }

  private relaxPlanar(rows: usize, source: usize, momentum: f64, first: i32, end: i32): void {
    const problem = this.problem;
    const from = problem.graph.from;
    const to = problem.graph.to;
    const weights = problem.graph.weights;
    const gamma1 = problem.gamma1;
    const beta = f64x2.splat(momentum);
    const step = this.steps;
    const target = problem.multipliers.data;
    for (let e = first, direction = ((end - first) >> 31) | 1; e !== end; e += direction) {
      const next = target + (usize(e) << 4);
      const head = rows + (usize(from[e]) << 4);
      const tail = rows + (usize(to[e]) << 4);
      const radius = gamma1 * weights[e];
      const y = inline.always(extrapolated(source + (usize(e) << 4), next, beta));
      const v = inline.always(stepped(y, head, tail, step));
      const moved = inline.always(intoDisc(v, radius));
      inline.always(assign(next, head, tail, y, moved));
    }
  }

  private relaxNarrow(a: Matrix, current: Matrix, momentum: f64, first: i32, end: i32): void {
    const problem = this.problem;
    const from = problem.graph.from;
    const to = problem.graph.to;
    const weights = problem.graph.weights;
    const gamma1 = problem.gamma1;
    const beta = f64x2.splat(momentum);
    const step = this.steps;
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
      const y1 = inline.always(extrapolated(now + 16, next + 16, beta));
      const v1 = inline.always(stepped(y1, head + 16, tail + 16, step));
      let squares = addProduct(f64x2.mul(v0, v0), v1, v1);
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

  private relaxWide(a: Matrix, current: Matrix, momentum: f64, first: i32, end: i32): void {
    const problem = this.problem;
    const graph = problem.graph;
    for (let e = first, direction = first < end ? 1 : -1; e !== end; e += direction) {
      const next = problem.multipliers.row(e);
      const head = a.row(graph.from[e]);
      const tail = a.row(graph.to[e]);
      const squares = measureStep(next, current.row(e), head, tail, a.cols, momentum);
      takeStep(next, head, tail, a.cols, intoBall(squares, problem.radius(e)));
    }
  }
}
