// Level-1 kernels. An operand is the address of `n` doubles: a Vector's `data` or a Matrix's `row`.

/** Entry `i` of the doubles at `x`. */
export function entry(x: usize, i: i32): f64 {
  return load<f64>(x + (usize(i) << 3));
}

export function setEntry(x: usize, i: i32, value: f64): void {
  store<f64>(x + (usize(i) << 3), value);
}

/** The sum of a pair's two lanes. */
export function addLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a · b, by lane. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The bytes taken by the whole pairs among `n` doubles. */
export function pairBytes(n: i32): usize {
  return usize(n & ~1) << 3;
}

/** A loop that is generic in T takes two doubles at a time as v128, and an odd one, in both lanes, as f64. */
export function loadLanes<T>(x: usize): v128 {
  return isVector<T>() ? v128.load(x) : v128.load64_splat(x);
}

export function storeLanes<T>(x: usize, lanes: v128): void {
  if (isVector<T>()) v128.store(x, lanes);
  else v128.store64_lane(x, lanes, 0);
}

/** y ← x. */
export function copy(y: usize, x: usize, n: i32): void {
  memory.copy(y, x, usize(n) << 3);
}

/** y ← 0. */
export function clear(y: usize, n: i32): void {
  memory.fill(y, 0, usize(n) << 3);
}

/** xᵀy. */
export function dot(x: usize, y: usize, n: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = x + (usize(n & ~7) << 3); x < end; x += 64, y += 64) {
    s0 = addProduct(s0, v128.load(x), v128.load(y));
    s1 = addProduct(s1, v128.load(x, 16), v128.load(y, 16));
    s2 = addProduct(s2, v128.load(x, 32), v128.load(y, 32));
    s3 = addProduct(s3, v128.load(x, 48), v128.load(y, 48));
  }
  for (const end = x + pairBytes(n & 7); x < end; x += 16, y += 16) s0 = addProduct(s0, v128.load(x), v128.load(y));
  const total = addLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  return n & 1 ? total + load<f64>(x) * load<f64>(y) : total;
}

/** ‖x‖. */
export function norm(x: usize, n: i32): f64 {
  return sqrt(dot(x, x, n));
}

/** ‖x − y‖². */
export function squaredDistance(x: usize, y: usize, n: i32): f64 {
  let total = f64x2.splat(0);
  for (const end = x + pairBytes(n); x < end; x += 16, y += 16) {
    const difference = f64x2.sub(v128.load(x), v128.load(y));
    total = addProduct(total, difference, difference);
  }
  const last = n & 1 ? load<f64>(x) - load<f64>(y) : 0;
  return addLanes(total) + last * last;
}

/** Σ xᵢ. */
export function sum(x: usize, n: i32): f64 {
  let total = f64x2.splat(0);
  for (const end = x + pairBytes(n); x < end; x += 16) total = f64x2.add(total, v128.load(x));
  return addLanes(total) + (n & 1 ? load<f64>(x) : 0);
}

/** ‖x‖₁. */
export function sumAbs(x: usize, n: i32): f64 {
  let total = f64x2.splat(0);
  for (const end = x + pairBytes(n); x < end; x += 16) total = f64x2.add(total, f64x2.abs(v128.load(x)));
  return addLanes(total) + (n & 1 ? abs(load<f64>(x)) : 0);
}

/** max |xᵢ|, ignoring NaN. */
export function maxAbs(x: usize, n: i32): f64 {
  let largest = f64x2.splat(0);
  let other = largest;
  for (const end = x + (usize(n & ~3) << 3); x < end; x += 32) {
    largest = f64x2.pmax(largest, f64x2.abs(v128.load(x)));
    other = f64x2.pmax(other, f64x2.abs(v128.load(x, 16)));
  }
  largest = f64x2.pmax(largest, other);
  for (const end = x + pairBytes(n & 3); x < end; x += 16) largest = f64x2.pmax(largest, f64x2.abs(v128.load(x)));
  if (n & 1) largest = f64x2.pmax(largest, f64x2.abs(v128.load64_splat(x)));
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** y ← a·y. */
export function scale(y: usize, a: f64, n: i32): void {
  const factor = f64x2.splat(a);
  for (const end = y + pairBytes(n); y < end; y += 16) v128.store(y, f64x2.mul(factor, v128.load(y)));
  if (n & 1) store<f64>(y, a * load<f64>(y));
}

/** y ← y + a·x. */
export function axpy(y: usize, a: f64, x: usize, n: i32): void {
  const factor = f64x2.splat(a);
  for (const end = y + (usize(n & ~3) << 3); y < end; x += 32, y += 32) {
    v128.store(y, addProduct(v128.load(y), factor, v128.load(x)));
    v128.store(y, addProduct(v128.load(y, 16), factor, v128.load(x, 16)), 16);
  }
  for (const end = y + (usize(n & 3) << 3); y < end; x += 8, y += 8) store<f64>(y, load<f64>(y) + a * load<f64>(x));
}

/** z ← a·x + b·y. z may be x or y. */
export function combine(z: usize, a: f64, x: usize, b: f64, y: usize, n: i32): void {
  const aa = f64x2.splat(a);
  const bb = f64x2.splat(b);
  for (const end = z + pairBytes(n); z < end; x += 16, y += 16, z += 16) {
    v128.store(z, addProduct(f64x2.mul(aa, v128.load(x)), bb, v128.load(y)));
  }
  if (n & 1) store<f64>(z, a * load<f64>(x) + b * load<f64>(y));
}

/** z ← a·(x ∘ y). z may be x or y. */
export function hadamard(z: usize, a: f64, x: usize, y: usize, n: i32): void {
  const factor = f64x2.splat(a);
  for (const end = z + pairBytes(n); z < end; x += 16, y += 16, z += 16) {
    v128.store(z, f64x2.mul(f64x2.mul(factor, v128.load(y)), v128.load(x)));
  }
  if (n & 1) store<f64>(z, a * load<f64>(y) * load<f64>(x));
}

/**
 * Zeroes the entries below 10⁻¹⁰⁰ of `size`. Entries that decay geometrically would otherwise pass through the
 * subnormal numbers, on which some processors are a hundred times slower.
 */
export function dropNegligible(y: usize, size: f64, n: i32): void {
  const bound = f64x2.splat(1e-100 * size);
  for (const end = y + pairBytes(n); y < end; y += 16) {
    const pair = v128.load(y);
    v128.store(y, v128.andnot(pair, f64x2.lt(f64x2.abs(pair), bound)));
  }
}

/** A bit for each lane of two comparisons. */
function bitsOf(first: v128, second: v128): u32 {
  return i32x4.bitmask(i32x4.shuffle(first, second, 0, 2, 4, 6));
}

/** Appends `base` plus the place of each set bit to the `count` i32s at `positions`, and returns their new number. */
function appendBits(positions: usize, count: i32, base: i32, bits: u32): i32 {
  for (; bits !== 0; bits &= bits - 1) store<i32>(positions + (usize(count++) << 2), base + i32(ctz(bits)));
  return count;
}

function nonzeroBits(x: usize): u32 {
  const zero = f64x2.splat(0);
  return inline.always(bitsOf(f64x2.ne(v128.load(x), zero), f64x2.ne(v128.load(x, 16), zero)));
}

function unionOfFour(x: usize): v128 {
  return v128.or(v128.or(v128.load(x), v128.load(x, 16)), v128.or(v128.load(x, 32), v128.load(x, 48)));
}

/** Writes the positions of x's nonzeros to the i32s at `positions`, and returns their number. */
export function findNonzeros(positions: usize, x: usize, n: i32): i32 {
  let count = 0;
  let i = 0;
  for (; i + 16 <= n; i += 16, x += 128) {
    if (!v128.any_true(v128.or(inline.always(unionOfFour(x)), inline.always(unionOfFour(x + 64))))) continue;
    const low = inline.always(nonzeroBits(x)) | (inline.always(nonzeroBits(x + 32)) << 4);
    const high = inline.always(nonzeroBits(x + 64)) | (inline.always(nonzeroBits(x + 96)) << 4);
    count = inline.always(appendBits(positions, count, i, low | (high << 8)));
  }
  for (; i < n; i++, x += 8) {
    store<i32>(positions + (usize(count) << 2), i);
    count += i32(load<f64>(x) !== 0);
  }
  return count;
}

function apart(x: usize, y: usize, bounds: usize): v128 {
  return f64x2.gt(f64x2.abs(f64x2.sub(v128.load(x), v128.load(y))), v128.load(bounds));
}

/** `findNonzeros`, for the positions at which |x − y| > bounds. */
export function findApart(positions: usize, x: usize, y: usize, bounds: usize, n: i32): i32 {
  let count = 0;
  let i = 0;
  for (; i + 8 <= n; i += 8, x += 64, y += 64, bounds += 64) {
    const a = inline.always(apart(x, y, bounds));
    const b = inline.always(apart(x + 16, y + 16, bounds + 16));
    const c = inline.always(apart(x + 32, y + 32, bounds + 32));
    const d = inline.always(apart(x + 48, y + 48, bounds + 48));
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    const bits = inline.always(bitsOf(a, b)) | (inline.always(bitsOf(c, d)) << 4);
    count = inline.always(appendBits(positions, count, i, bits));
  }
  for (; i < n; i++, x += 8, y += 8, bounds += 8) {
    store<i32>(positions + (usize(count) << 2), i);
    count += i32(abs(load<f64>(x) - load<f64>(y)) > load<f64>(bounds));
  }
  return count;
}
