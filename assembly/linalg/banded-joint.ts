// banded.ts for any number of curves. Entry k · curves + g of the state is level k of curve g.
import { Matrix, scratchMatrix } from "../memory/matrix";
import { scratchVector, Vector } from "../memory/vector";
import { Banded, EMPTY, MAX_ORDER, minimizeRoot } from "./banded";
import { addPairAdjoint, pairDifferences } from "./differences";
import { entry, setEntry } from "./vector";

/** Adds weight · (aᵀx)² to the quadratic in `root`. a is zero before `first`, and is left all zero. */
function absorb(root: Matrix, a: Vector, first: i32, weight: f64): void {
  const size = root.rows;
  for (let j = first; j < size; j++) {
    const row = root.row(j);
    const lead = a[j];
    const pivot = entry(row, j);
    const total = pivot + weight * lead * lead;
    const keep = pivot / total;
    const take = (weight * lead) / total;
    setEntry(row, j, total);
    a[j] = 0;
    weight *= keep;
    for (let l = j + 1; l < size; l++) {
      const old = entry(row, l);
      const value = a[l];
      setEntry(row, l, keep * old + take * value);
      a[l] = value - lead * old;
    }
  }
}

/** Minimises out an addition c to entry m of the state, which costs q c² itself. Writes G, then 1/Q, to `gains`. */
function eliminate(root: Matrix, m: i32, q: f64, gains: usize): void {
  const size = root.rows;
  for (let l = m + 1; l < size; l++) setEntry(gains, l, 0);
  for (let j = m; j >= 0; j--) {
    const row = root.row(j);
    const pivot = entry(row, j);
    const lead = j === m ? 1 : entry(row, m);
    const total = q + pivot * lead * lead;
    const keep = q / total;
    const take = (pivot * lead) / total;
    setEntry(row, j, pivot * keep + EMPTY);
    setEntry(gains, j, take);
    q = total;
    for (let l = j + 1; l < size; l++) {
      const old = entry(row, l);
      const gain = entry(gains, l);
      setEntry(row, l, old - lead * gain);
      setEntry(gains, l, keep * gain + take * old);
    }
  }
  setEntry(gains, size, 1 / q);
}

export class JointBanded extends Banded {
  /** Row i · curves + g has the gains G, then 1/Q: the best (Dθ)ᵢ of curve g is −Gx − gradient/Q. */
  private readonly gains: Matrix;
  /** R, with d on its diagonal. */
  private readonly root: Matrix;
  /** The same form of one site's weights and pairs. */
  private readonly site: Matrix;
  private readonly state: Vector;

  constructor(t: Vector, order: i32, curves: i32) {
    super(t, order);
    const size = curves * (order + 1);
    this.gains = scratchMatrix(t.length * curves, size + 1);
    this.root = scratchMatrix(size, size);
    this.site = scratchMatrix(curves, curves);
    this.state = scratchVector(size);
  }

  factor(weights: Vector, hessian: Vector): void {
    const root = this.root.clear();
    const curves = this.site.rows;
    const n = this.steps.rows;
    this.state.fill(0);
    for (let j = 0; j < root.rows; j++) root.set(j, j, EMPTY);
    for (let i = n - 1; i >= 0; i--) {
      for (let g = 0; g < curves; g++) {
        eliminate(root, this.order * curves + g, hessian[g * n + i], this.gains.row(i * curves + g));
      }
      this.stepBack(i);
      this.observe(i, weights, hessian);
    }
  }

  /** Rewrites R in terms of the state at site i. */
  private stepBack(i: i32): void {
    const root = this.root;
    const curves = this.site.rows;
    const stride = usize(root.stride) << 3;
    const shift = usize(curves) << 3;
    for (let k = this.order - 1; k >= 0; k--) {
      const step = this.steps.get(i, MAX_ORDER - this.order + k);
      for (let l = k * curves, end = l + curves; l < end; l++) {
        let at = root.at(0, l);
        for (let j = 0; j < l; j++, at += stride) store<f64>(at + shift, load<f64>(at + shift) + step * load<f64>(at));
        store<f64>(at + shift, load<f64>(at + shift) + step);
      }
    }
  }

  /** Adds the terms of site i. They are first reduced to one row for each curve, however many pairs there are. */
  private observe(i: i32, weights: Vector, hessian: Vector): void {
    const site = this.site;
    const a = this.state;
    const curves = site.rows;
    const n = this.steps.rows;
    for (let j = 0; j < curves; j++) {
      site.set(j, j, weights[j * n + i] + EMPTY);
      for (let l = j + 1; l < curves; l++) site.set(j, l, 0);
    }
    for (let j = 0, row = curves * n + i; j < curves; j++) {
      for (let l = j + 1; l < curves; l++, row += n) {
        a[j] = 1;
        a[l] = -1;
        absorb(site, a, j, hessian[row]);
      }
    }
    for (let j = 0; j < curves; j++) {
      a[j] = 1;
      for (let l = j + 1; l < curves; l++) a[l] = site.get(j, l);
      absorb(this.root, a, j, site.get(j, j));
    }
  }

  solve(cells: Vector, rows: Vector): void {
    const n = this.steps.rows;
    addPairAdjoint(cells, rows, n);
    this.state.fill(0);
    for (let i = n - 1; i >= 0; i--) this.gatherGradients(i, cells, rows);
    minimizeRoot(this.root, this.state, 0);
    for (let i = 0; i < n; i++) this.followGains(i, cells, rows);
    pairDifferences(rows, cells, n);
  }

  /** Takes the cost's gradient p in the state back to site i, and leaves gradient/Q in `rows`. */
  private gatherGradients(i: i32, cells: Vector, rows: Vector): void {
    const p = this.state;
    const size = p.length;
    const curves = this.site.rows;
    const n = this.steps.rows;
    for (let g = 0; g < curves; g++) {
      const gains = this.gains.row(i * curves + g);
      const gradient = p[size - curves + g] + rows[g * n + i];
      rows[g * n + i] = gradient * entry(gains, size);
      for (let l = 0; l < size; l++) p[l] -= gradient * entry(gains, l);
    }
    for (let k = this.order - 1; k >= 0; k--) {
      const step = this.steps.get(i, MAX_ORDER - this.order + k);
      for (let l = k * curves, end = l + curves; l < end; l++) p[l + curves] += step * p[l];
    }
    for (let g = 0; g < curves; g++) p[g] += cells[g * n + i];
  }

  /** Reads θ at site i, and takes the state to the next. */
  private followGains(i: i32, cells: Vector, rows: Vector): void {
    const x = this.state;
    const size = x.length;
    const curves = this.site.rows;
    const n = this.steps.rows;
    for (let g = 0; g < curves; g++) cells[g * n + i] = x[g];
    for (let k = 0; k < this.order; k++) {
      const step = this.steps.get(i, MAX_ORDER - this.order + k);
      for (let l = k * curves, end = l + curves; l < end; l++) x[l] += step * x[l + curves];
    }
    for (let g = curves - 1; g >= 0; g--) {
      const gains = this.gains.row(i * curves + g);
      let change = -rows[g * n + i];
      for (let l = 0; l < size; l++) change -= entry(gains, l) * x[l];
      rows[g * n + i] = change;
      x[size - curves + g] += change;
    }
  }
}
