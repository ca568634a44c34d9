// banded.ts for one curve, with R and d in registers. The state always has four entries and Dθ always
// enters the last; a lower order leaves the first ones idle, so that θ is entry 3 − order.
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { scratchVector, Vector } from "../memory/vector";
import { Banded, EMPTY, MAX_ORDER, minimizeRoot } from "./banded";

export class SingleBanded extends Banded {
  /** Row i has 1/Q, then the gains G from the last to the first in use: the best (Dθ)ᵢ is −Gx − gradient/Q. */
  protected readonly gains: Matrix;
  /** At the first site, R with d on its diagonal. */
  private readonly root: Matrix = scratchMatrix(4, 4);

  constructor(t: Vector, order: i32) {
    super(t, order);
    this.gains = scratchMatrix(t.length, order + 2);
  }

  factor(weights: Vector, hessian: Vector): void {
    const order = this.order;
    const root = this.root;
    let d0 = EMPTY;
    let d1 = EMPTY;
    let d2 = EMPTY;
    let d3 = EMPTY;
    let r01: f64 = 0;
    let r02: f64 = 0;
    let r03: f64 = 0;
    let r12: f64 = 0;
    let r13: f64 = 0;
    let r23: f64 = 0;

    for (let i = weights.length - 1; i >= 0; i--) {
      // Eliminate (Dθ)ᵢ: its row absorbs those of R from the bottom up.
      let q = hessian[i] + d3;
      let inverse = 1 / q;
      let g0: f64 = 0;
      let g1: f64 = 0;
      let g2: f64 = 0;
      let g3 = d3 * inverse;
      d3 = hessian[i] * g3 + EMPTY;
      if (order >= 1) {
        const a = r23;
        const total = q + d2 * a * a;
        inverse = 1 / total;
        const keep = q * inverse;
        g2 = d2 * a * inverse;
        r23 -= a * g3;
        g3 = keep * g3 + g2 * a;
        d2 = d2 * keep + EMPTY;
        q = total;
      }
      if (order >= 2) {
        const a = r13;
        const total = q + d1 * a * a;
        inverse = 1 / total;
        const keep = q * inverse;
        const old = r12;
        g1 = d1 * a * inverse;
        r12 -= a * g2;
        r13 -= a * g3;
        g2 = keep * g2 + g1 * old;
        g3 = keep * g3 + g1 * a;
        d1 = d1 * keep + EMPTY;
        q = total;
      }
      if (order >= 3) {
        const a = r03;
        inverse = 1 / (q + d0 * a * a);
        const keep = q * inverse;
        const old1 = r01;
        const old2 = r02;
        g0 = d0 * a * inverse;
        r01 -= a * g1;
        r02 -= a * g2;
        r03 -= a * g3;
        g1 = keep * g1 + g0 * old1;
        g2 = keep * g2 + g0 * old2;
        g3 = keep * g3 + g0 * a;
        d0 = d0 * keep + EMPTY;
      }
      const gains = this.gains.row(i);
      store<f64>(gains, inverse);
      store<f64>(gains, g3, 8);
      if (order >= 1) store<f64>(gains, g2, 16);
      if (order >= 2) store<f64>(gains, g1, 24);
      if (order >= 3) store<f64>(gains, g0, 32);

      // Step back one site.
      const steps = this.steps.row(i);
      const h1 = load<f64>(steps, 8);
      const h2 = load<f64>(steps, 16);
      r03 += h2 * r02;
      r13 += h2 * r12;
      r23 += h2;
      r02 += h1 * r01;
      r12 += h1;
      r01 += load<f64>(steps);

      // Rotate the observation's row a, of weight w, into R from the top down.
      let w = weights[i];
      let a1 = f64(order === 2);
      let a2 = f64(order === 1);
      let a3 = f64(order === 0);
      if (order >= 3) {
        const keep = d0 / (d0 + w);
        d0 += w;
        w *= keep;
        a1 = -r01;
        a2 = -r02;
        a3 = -r03;
        r01 *= keep;
        r02 *= keep;
        r03 *= keep;
      }
      if (order >= 2) {
        const total = d1 + w * a1 * a1;
        const keep = d1 / total;
        const take = (w * a1) / total;
        const old2 = r12;
        const old3 = r13;
        r12 = keep * r12 + take * a2;
        r13 = keep * r13 + take * a3;
        a2 -= a1 * old2;
        a3 -= a1 * old3;
        d1 = total;
        w *= keep;
      }
      if (order >= 1) {
        const total = d2 + w * a2 * a2;
        const keep = d2 / total;
        const old = r23;
        r23 = keep * r23 + ((w * a2) / total) * a3;
        a3 -= a2 * old;
        d2 = total;
        w *= keep;
      }
      d3 += w * a3 * a3;
    }

    root.set(0, 0, d0);
    root.set(1, 1, d1);
    root.set(2, 2, d2);
    root.set(3, 3, d3);
    root.set(0, 1, r01);
    root.set(0, 2, r02);
    root.set(0, 3, r03);
    root.set(1, 2, r12);
    root.set(1, 3, r13);
    root.set(2, 3, r23);
  }

  solve(cells: Vector, rows: Vector): void {
    const start = mark();
    const state = scratchVector(4);
    this.gatherGradients(cells, rows, state);
    minimizeRoot(this.root, state, MAX_ORDER - this.order);
    this.followGains(cells, rows, state);
    release(start);
  }

  /** Goes backwards with the cost's gradient p in the state. Leaves gradient/Q in `rows`, and the first p in `state`. */
  private gatherGradients(cells: Vector, rows: Vector, state: Vector): void {
    const order = this.order;
    let p0: f64 = 0;
    let p1: f64 = 0;
    let p2: f64 = 0;
    let p3: f64 = 0;
    const allGains = this.gains;
    const allSteps = this.steps;
    for (let i = cells.length - 1; i >= 0; i--) {
      const gains = allGains.row(i);
      const steps = allSteps.row(i);
      const gradient = p3 + rows[i];
      rows[i] = gradient * load<f64>(gains);
      p3 -= gradient * load<f64>(gains, 8);
      if (order >= 1) {
        p2 -= gradient * load<f64>(gains, 16);
        p3 += load<f64>(steps, 16) * p2;
      }
      if (order >= 2) {
        p1 -= gradient * load<f64>(gains, 24);
        p2 += load<f64>(steps, 8) * p1;
      }
      if (order >= 3) {
        p0 -= gradient * load<f64>(gains, 32);
        p1 += load<f64>(steps) * p0;
        p0 += cells[i];
      } else if (order === 2) p1 += cells[i];
      else if (order === 1) p2 += cells[i];
      else p3 += cells[i];
    }
    state[0] = p0;
    state[1] = p1;
    state[2] = p2;
    state[3] = p3;
  }

  /** Goes forwards from the first state. */
  protected followGains(cells: Vector, rows: Vector, state: Vector): void {
    const order = this.order;
    let x0 = state[0];
    let x1 = state[1];
    let x2 = state[2];
    let x3 = state[3];
    const allGains = this.gains;
    const allSteps = this.steps;
    for (let i = 0, n = cells.length; i < n; i++) {
      const gains = allGains.row(i);
      const steps = allSteps.row(i);
      let change = -rows[i];
      cells[i] = order === 2 ? x1 : order === 1 ? x2 : order === 3 ? x0 : x3;
      if (order >= 3) {
        x0 += load<f64>(steps) * x1;
        change -= load<f64>(gains, 32) * x0;
      }
      if (order >= 2) {
        x1 += load<f64>(steps, 8) * x2;
        change -= load<f64>(gains, 24) * x1;
      }
      change -= load<f64>(gains, 8) * x3;
      if (order >= 1) {
        x2 += load<f64>(steps, 16) * x3;
        change -= load<f64>(gains, 16) * x2;
      }
      rows[i] = change;
      x3 += change;
    }
  }
}
