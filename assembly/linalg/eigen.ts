// The symmetric eigenproblem: tridiagonal reduction, then implicit QL with Wilkinson's shift. The
// eigenvectors are a product of reflections and rotations, so they are orthogonal to rounding
// however the eigenvalues cluster.
import { mark, release } from "../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, sequence, Vector } from "../memory/vector";
import { formReflectors, tridiagonalize } from "./tridiagonal";
import { addProduct, copy, maxAbs, scale } from "./vector";

/** The columns that are rotated together: four SIMD registers. */
const STRIP = 8;
/** The sweeps that are recorded before they are applied. */
const BATCH = 64;
const MAX_SWEEPS_PER_VALUE = 60;

/** Rotates the pair in `carried` against the one at `address`, and returns the new upper pair. */
function rotatePair(address: usize, carried: v128, c: v128, s: v128): v128 {
  const upper = v128.load(address);
  v128.store(address, addProduct(f64x2.mul(s, upper), c, carried), STRIP * 8);
  return f64x2.sub(f64x2.mul(c, upper), f64x2.mul(s, carried));
}

/** Applies one sweep to a packed strip, from row `bottom` up to row `top`. Returns the next angle's address. */
function rotateStrip(top: usize, bottom: usize, angles: usize): usize {
  let z0 = v128.load(bottom);
  let z1 = v128.load(bottom, 16);
  let z2 = v128.load(bottom, 32);
  let z3 = v128.load(bottom, 48);
  for (let row = bottom; row > top; angles += 16) {
    row -= STRIP * 8;
    const c = v128.load64_splat(angles);
    const s = v128.load64_splat(angles, 8);
    z0 = inline.always(rotatePair(row, z0, c, s));
    z1 = inline.always(rotatePair(row + 16, z1, c, s));
    z2 = inline.always(rotatePair(row + 32, z2, c, s));
    z3 = inline.always(rotatePair(row + 48, z3, c, s));
  }
  v128.store(top, z0);
  v128.store(top, z1, 16);
  v128.store(top, z2, 32);
  v128.store(top, z3, 48);
  return angles;
}

/** Collects sweeps of rotations, and applies many at once to each cache-sized strip of Z. */
class Rotations {
  private readonly angles: Vector;
  private readonly ranges: Indices = newIndices(2 * BATCH);
  private readonly strip: Matrix;
  private angleCount: i32 = 0;
  private sweeps: i32 = 0;

  constructor(private readonly z: Matrix) {
    this.angles = scratchVector(2 * BATCH * z.rows);
    this.strip = newMatrix(z.rows, STRIP);
  }

  @inline record(c: f64, s: f64): void {
    this.angles[this.angleCount++] = c;
    this.angles[this.angleCount++] = s;
  }

  endSweep(top: i32, bottom: i32): void {
    this.ranges[2 * this.sweeps] = top;
    this.ranges[2 * this.sweeps + 1] = bottom;
    if (++this.sweeps === BATCH) this.flush();
  }

  flush(): void {
    const z = this.z;
    const strip = this.strip;
    for (let j = 0; j < z.cols; j += STRIP) {
      const width = min(STRIP, z.cols - j);
      for (let i = 0; i < z.rows; i++) moveStripRow(strip.row(i), z.at(i, j), width);
      let angles = this.angles.data;
      for (let k = 0; k < this.sweeps; k++) {
        angles = rotateStrip(strip.row(this.ranges[2 * k]), strip.row(this.ranges[2 * k + 1]), angles);
      }
      for (let i = 0; i < z.rows; i++) moveStripRow(z.at(i, j), strip.row(i), width);
    }
    this.angleCount = this.sweeps = 0;
  }
}

function moveStripRow(to: usize, from: usize, width: i32): void {
  if (width < STRIP) copy(to, from, width);
  else for (let k: usize = 0; k < usize(STRIP * 8); k += 16) v128.store(to + k, v128.load(from + k));
}

/** One implicit QL sweep over the unreduced block from `top` to `bottom`. */
function sweep(d: Vector, e: Vector, top: i32, bottom: i32, rotations: Rotations): void {
  const ratio = (d[top + 1] - d[top]) / (2 * e[top]);
  let g = d[bottom] - d[top] + e[top] / (ratio + copysign(sqrt(ratio * ratio + 1), ratio));
  let c: f64 = 1;
  let s: f64 = 1;
  let shift: f64 = 0;
  for (let i = bottom - 1; i >= top; i--) {
    const bulge = s * e[i];
    const b = c * e[i];
    let r = sqrt(bulge * bulge + g * g);
    if (r < 1e-150) r = Math.hypot(bulge, g);
    e[i + 1] = r;
    s = r > 0 ? bulge / r : 0;
    c = r > 0 ? g / r : 1;
    const below = d[i + 1] - shift;
    const t = (d[i] - below) * s + 2 * c * b;
    shift = s * t;
    d[i + 1] = below + shift;
    g = c * t - b;
    rotations.record(c, s);
  }
  d[top] -= shift;
  e[top] = g;
  e[bottom] = 0;
  rotations.endSweep(top, bottom);
}

/** Diagonalises the tridiagonal (d, e), rotating the rows of Z alike. */
function diagonalize(d: Vector, e: Vector, z: Matrix): bool {
  const n = d.length;
  const negligible = 0.5 * f64.EPSILON * max(maxAbs(d.data, n), maxAbs(e.data, n));
  const rotations = new Rotations(z);
  for (let top = 0, sweeps = 0; top < n - 1; ) {
    let bottom = top;
    while (bottom < n - 1 && !(abs(e[bottom]) <= negligible)) bottom++;
    if (bottom === top) {
      top++;
      sweeps = 0;
    } else if (++sweeps > MAX_SWEEPS_PER_VALUE) return false;
    else sweep(d, e, top, bottom, rotations);
  }
  rotations.flush();
  return true;
}

/**
 * Overwrites the symmetric A, of which the upper triangle is read, with its eigenvectors as rows, in
 * the ascending order of `values`. False if A is not finite.
 */
export function symmetricEigen(a: Matrix, values: Vector): bool {
  const n = a.rows;
  let size: f64 = f64.MIN_NORMAL_VALUE;
  for (let i = 0; i < n; i++) size = max(size, maxAbs(a.at(i, i), n - i));
  for (let i = 0; i < n; i++) scale(a.at(i, i), 1 / size, n - i);

  const start = mark();
  const d = scratchVector(n);
  const e = newVector(n);
  const z = scratchMatrix(n, n);
  tridiagonalize(a, d, e);
  formReflectors(z, a);
  let finite = diagonalize(d, e, z);

  const order = sequence(n);
  for (let i = 0; i < n; i++) {
    let least = i;
    for (let k = i + 1; k < n; k++) if (d[order[k]] < d[order[least]]) least = k;
    const chosen = order[least];
    order[least] = order[i];
    values[i] = size * d[chosen];
    finite = finite && isFinite(values[i]);
    copy(a.row(i), z.row(chosen), n);
  }
  release(start);
  return finite;
}
