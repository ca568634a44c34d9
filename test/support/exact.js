// Fractions of BigInts, for objectives in which no rounding can hide an error. A double converts without loss.

const bitsOf = (value) => (value < 0n ? -value : value).toString(2).length;

export class Exact {
  constructor(top, bottom = 1n) {
    // Sums of doubles would otherwise gather powers of two without end.
    const either = top | bottom;
    const shared = either & -either;
    [this.top, this.bottom] = bottom < 0n ? [-top / shared, -bottom / shared] : [top / shared, bottom / shared];
  }

  plus(other) {
    const { top, bottom } = exact(other);
    if (this.bottom % bottom === 0n) return new Exact(this.top + top * (this.bottom / bottom), this.bottom);
    if (bottom % this.bottom === 0n) return new Exact(top + this.top * (bottom / this.bottom), bottom);
    return new Exact(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus(other) {
    return this.plus(exact(other).times(-1));
  }

  times(other) {
    const { top, bottom } = exact(other);
    return new Exact(this.top * top, this.bottom * bottom);
  }

  over(other) {
    const { top, bottom } = exact(other);
    return new Exact(this.top * bottom, this.bottom * top);
  }

  abs() {
    return this.top < 0n ? this.times(-1) : this;
  }

  /** The nearest double, to within two roundings. Square roots and logarithms are taken of this. */
  toNumber() {
    const shift = 64 - bitsOf(this.top) + bitsOf(this.bottom);
    const scaled = shift > 0 ? (this.top << BigInt(shift)) / this.bottom : this.top / (this.bottom << BigInt(-shift));
    const half = Math.trunc(shift / 2);
    return Number(scaled) * 2 ** -half * 2 ** (half - shift);
  }
}

export function exact(value) {
  if (value instanceof Exact) return value;
  if (!Number.isFinite(value)) throw new RangeError(`${value} is not a fraction.`);
  let [scaled, bottom] = [value, 1n];
  for (; !Number.isInteger(scaled); bottom <<= 32n) scaled *= 2 ** 32;
  return new Exact(BigInt(scaled), bottom);
}

export const exactSum = (terms) => Array.from(terms).reduce((sum, term) => sum.plus(term), exact(0));
export const exactDot = (a, b) => exactSum(Array.from(a, (value, k) => exact(value).times(b[k])));

/** Values less their mean. */
export function exactlyCentered(values) {
  const mean = exactSum(values).over(values.length);
  return Array.from(values, (value) => exact(value).minus(mean));
}
