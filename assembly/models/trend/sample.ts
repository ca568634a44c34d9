// The caller's rows, gathered by site and put in units near 1. The change of units is exact.
import { entry, maxAbs, scale, setEntry } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";

/** The largest power of two that is at most `size`; 1 for a size that is zero or subnormal. */
export function unitOf(size: f64): f64 {
  const unit = reinterpret<f64>(reinterpret<u64>(size) & 0x7ff0000000000000);
  return unit > 0 ? unit : 1;
}

/** Divides x by its unit, and returns that. */
function normalize(x: usize, n: i32): f64 {
  const unit = unitOf(maxAbs(x, n));
  scale(x, 1 / unit, n);
  return unit;
}

/** The power of two at the mean exponent of the positive entries. */
function typicalUnit(x: usize, n: i32): f64 {
  let exponents: u64 = 0;
  let count: u64 = 0;
  for (let k = 0; k < n; k++) {
    if (entry(x, k) === 0) continue;
    exponents += reinterpret<u64>(entry(x, k)) >> 52;
    count++;
  }
  return unitOf(reinterpret<f64>((exponents / max(count, 1)) << 52));
}

/** A value amid data that lie far from zero, and otherwise 0. Within a factor of two, a subtraction is exact. */
function exactCenter(y: usize, weights: usize, n: i32): f64 {
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < n; k++) {
    if (entry(weights, k) === 0) continue;
    low = min(low, entry(y, k));
    high = max(high, entry(y, k));
  }
  return high - low <= min(abs(low), abs(high)) / 8 ? low + (high - low) / 2 : 0;
}

/** Vectors are in blocks of n sites, one for each group or pair of groups. */
export class Sample {
  readonly n: i32;
  readonly groups: i32;
  /** The weighted mean of each cell's rows. A missing cell is on the line between its observed neighbours. */
  readonly y: Vector;
  /** Zero at a missing cell. */
  readonly weights: Vector;
  readonly pairWeights: Vector;
  /** The loss of tied rows about their means, which no fit can change. */
  offset: f64 = 0;
  /** The most rows that any cell has beyond its first. */
  ties: i32 = 0;
  /** What was taken from y, in the new units. */
  center: f64 = 0;
  yUnit: f64 = 1;
  weightUnit: f64 = 1;
  pairUnit: f64 = 1;
  readonly positionUnit: f64;

  /** `t` has the sorted distinct positions, and is taken over. Row r of the caller's data lies at `siteOf[r]`. */
  constructor(
    readonly t: Vector,
    private readonly siteOf: Indices,
    groups: i32,
  ) {
    const n = t.length;
    const unit = unitOf((t[n - 1] - t[0]) / f64(max(n - 1, 1)));
    scale(t.data, 1 / unit, n);
    this.positionUnit = unit;
    this.n = n;
    this.groups = groups;
    this.y = newVector(groups * n);
    this.weights = newVector(groups * n);
    this.pairWeights = newVector(((groups * (groups - 1)) / 2) * n);
  }

  /** Takes rows × groups of data, which it overwrites. A missing y must have weight zero. */
  observe(y: Matrix, weights: Matrix): void {
    const center = exactCenter(y.data, weights.data, y.size);
    for (let k = 0; k < y.size; k++) setEntry(y.data, k, entry(weights.data, k) > 0 ? entry(y.data, k) - center : 0);
    this.yUnit = normalize(y.data, y.size);
    this.center = center / this.yUnit;
    this.weightUnit = typicalUnit(weights.data, weights.size);
    scale(weights.data, 1 / this.weightUnit, weights.size);
    for (let g = 0; g < y.cols; g++) {
      const counts = newIndices(this.n);
      for (let r = 0; r < y.rows; r++) {
        if (weights.get(r, g) === 0) continue;
        this.add(g * this.n + this.siteOf[r], y.get(r, g), weights.get(r, g));
        this.ties = max(this.ties, counts[this.siteOf[r]]++);
      }
      this.fillMissing(g * this.n);
    }
  }

  /** Takes rows × pairs of weights, which it overwrites. */
  weighPairs(weights: Matrix): void {
    this.pairUnit = normalize(weights.data, weights.size);
    for (let r = 0; r < weights.rows; r++) {
      for (let pair = 0; pair < weights.cols; pair++) {
        this.pairWeights[pair * this.n + this.siteOf[r]] += weights.get(r, pair);
      }
    }
  }

  private add(cell: i32, value: f64, weight: f64): void {
    const before = this.weights[cell];
    const share = weight / (before + weight);
    const deviation = value - this.y[cell];
    this.weights[cell] += weight;
    this.y[cell] += share * deviation;
    this.offset += 0.5 * before * share * deviation * deviation;
  }

  /** Puts the missing cells of the group that starts at `first` on the lines between their neighbours. */
  fillMissing(first: i32): void {
    const t = this.t;
    const y = this.y;
    for (let next = 0, last = -1; next <= this.n; next++) {
      if (next < this.n && this.weights[first + next] === 0) continue;
      for (let i = last + 1; i < next; i++) {
        if (last < 0 || next === this.n) y[first + i] = y[first + (last < 0 ? next : last)];
        else
          y[first + i] =
            y[first + last] + (y[first + next] - y[first + last]) * ((t[i] - t[last]) / (t[next] - t[last]));
      }
      last = next;
    }
  }

  /** Cells as rows × groups, in the caller's units. */
  toRows(cells: Vector): Matrix {
    const rows = scratchMatrix(this.siteOf.length, this.groups);
    for (let g = 0; g < this.groups; g++) {
      for (let r = 0; r < rows.rows; r++)
        rows.set(r, g, (cells[g * this.n + this.siteOf[r]] + this.center) * this.yUnit);
    }
    return rows;
  }

  /** The inverse of `toRows`. */
  fromRows(cells: Vector, rows: Matrix): void {
    for (let g = 0; g < this.groups; g++) {
      for (let r = 0; r < rows.rows; r++)
        cells[g * this.n + this.siteOf[r]] = rows.get(r, g) / this.yUnit - this.center;
    }
  }
}

export function trendSample(sites: Vector, siteOf: Indices, groups: i32): Sample {
  return new Sample(sites, siteOf, groups);
}

export function trendObserve(sample: Sample, y: Matrix, weights: Matrix): void {
  sample.observe(y, weights);
}
