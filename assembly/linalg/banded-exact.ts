// The spline with given knots that is nearest to a curve, as an exact object. It is defined by its first state and its
// jumps, which are doubles, through the recurrence of banded.ts with no rounding at all. So Dθ is exactly its jumps.
//
// The recurrence is followed in double-double arithmetic (Dekker 1971), and each jump is chosen from the state that it
// has really reached, so that the rounding of one is mended by the next.
import { mark, release } from "../memory/arena";
import { Matrix, newMatrix } from "../memory/matrix";
import { Span, scratchVector, Vector } from "../memory/vector";
import { MAX_ORDER, RIGID, SLACK } from "./banded";
import { SingleBanded } from "./banded-single";
import { entry, maxAbs } from "./vector";

/** Times the sizes of its terms, a bound on the error of one multiplication and addition of double-doubles. */
const STEP_ERROR = 4 * f64.EPSILON * f64.EPSILON;
/** 2²⁷ + 1, which splits a double into two halves whose products are exact. */
const SPLITTER: f64 = 134217729;

/** a + b − sum, exactly, where `sum` is a + b rounded. */
function sumError(a: f64, b: f64, sum: f64): f64 {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

function upperHalf(a: f64): f64 {
  return SPLITTER * a - (SPLITTER * a - a);
}

/** ab − product, exactly, where `product` is ab rounded. */
function productError(a: f64, b: f64, product: f64): f64 {
  const a1 = inline.always(upperHalf(a));
  const b1 = inline.always(upperHalf(b));
  return a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

/** An entry of the state. */
@unmanaged
class Level {
  high: f64;
  low: f64;
  /** A bound on how far high + low is from the exact entry. */
  error: f64;
  /** The largest size that it has had. */
  largest: f64;

  @inline add(high: f64, low: f64): void {
    const before = this.high;
    const sum = before + high;
    const rest = inline.always(sumError(before, high, sum)) + (this.low + low);
    const after = sum + rest;
    this.high = after;
    this.low = inline.always(sumError(sum, rest, after));
    this.error += STEP_ERROR * (abs(before) + abs(high));
    if (abs(after) > this.largest) this.largest = abs(after);
  }

  /** Adds `next` times the exact (to − from) / k. */
  @inline advance(next: Level, from: f64, to: f64, k: f64, inverse: f64): void {
    const minus = -from;
    const span = to + minus;
    const step = span / k;
    // For k ≤ 3 each of these subtractions is exact.
    const stepLow = (span - (k - 1) * step - step + inline.always(sumError(to, minus, span))) * inverse;
    const rate = next.high;
    const product = step * rate;
    this.add(product, inline.always(productError(step, rate, product)) + (step * next.low + stepLow * rate));
    this.error += step * next.error;
  }
}

export class ExactSpline extends SingleBanded {
  /** A bound on how far any value that `project` gave is from the spline's. */
  drift: f64 = 0;
  /** Row k is the divided difference of degree k. */
  private readonly state: Matrix = newMatrix(MAX_ORDER + 1, offsetof<Level>() / 8);

  constructor(
    private readonly t: Vector,
    order: i32,
  ) {
    super(t, order);
  }

  /**
   * Replaces `values` with those of the nearest spline, and sets its `jumps`. Its knots are marked in `knots`, from
   * entry `first`. `largest` is as for `differences`.
   */
  project(values: Vector, jumps: Vector, knots: Span<u8>, first: i32, largest: Vector): void {
    const n = values.length;
    const start = mark();
    for (let i = 0; i < n; i++) {
      jumps[i] = knots[first + i] && i + this.order + 1 < n ? SLACK : RIGID;
      values[i] = -values[i];
    }
    this.factor(scratchVector(n).fill(1), jumps);
    release(start);
    this.solve(values, jumps.fill(0));
    this.drift = this.level(0).error + f64.EPSILON * maxAbs(values.data, n);
    for (let k = 0; k <= this.order; k++) largest[k] = max(largest[k], this.level(k).largest);
  }

  @inline private level(k: i32): Level {
    return changetype<Level>(this.state.row(k));
  }

  protected followGains(cells: Vector, rows: Vector, state: Vector): void {
    const order = this.order;
    const t = this.t;
    const n = t.length;
    const top = this.level(order);
    this.state.clear();
    for (let k = 0; k <= order; k++) this.level(k).add(state[MAX_ORDER - order + k], 0);
    for (let i = 0; i < n; i++) {
      cells[i] = this.level(0).high;
      const from = t[i];
      if (order >= 1 && i + 1 < n) this.level(0).advance(this.level(1), from, t[i + 1], 1, 1);
      if (order >= 2 && i + 2 < n) this.level(1).advance(this.level(2), from, t[i + 2], 2, 1 / 2.0);
      if (order >= 3 && i + 3 < n) this.level(2).advance(this.level(3), from, t[i + 3], 3, 1 / 3.0);
      const gains = this.gains.row(i);
      let jump: f64 = 0;
      if (entry(gains, 0) > 2 / RIGID) {
        jump = -rows[i];
        for (let k = 0; k <= order; k++) jump -= entry(gains, 1 + order - k) * this.level(k).high;
        top.add(jump, 0);
      }
      rows[i] = jump;
    }
  }
}
