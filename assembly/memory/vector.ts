import { allocate, CHECKED, reserve } from "./arena";

const HEADER = 16;

/**
 * A fixed-length array of numbers. The reference is the address of element 0, with the length
 * stored 4 bytes before it, so that indexing costs one load.
 */
@unmanaged
@final
export class Span<T> {
  [key: number]: T;

  @inline get length(): i32 {
    return load<i32>(this.data - 4);
  }

  /** The address of element 0, for the kernels of linalg/vector.ts. */
  @inline get data(): usize {
    return changetype<usize>(this);
  }

  /** The address of element `i`, which may be one past the end. */
  @inline at(i: i32): usize {
    if (CHECKED) assert(u32(i) <= u32(this.length), "index out of range");
    return this.data + (usize(i) << alignof<T>());
  }

  @inline @operator("[]") private get(i: i32): T {
    if (CHECKED) assert(u32(i) < u32(this.length), "index out of range");
    return load<T>(this.at(i));
  }

  @inline @operator("[]=") private set(i: i32, value: T): void {
    if (CHECKED) assert(u32(i) < u32(this.length), "index out of range");
    store<T>(this.at(i), value);
  }

  fill(value: T): Span<T> {
    for (let i = 0, n = this.length; i < n; i++) this[i] = value;
    return this;
  }

  /** The last place of `value` among the first `count`, or −1. */
  find(value: T, count: i32): i32 {
    let i = count - 1;
    while (i >= 0 && this[i] !== value) i--;
    return i;
  }

  copyFrom(source: Span<T>): Span<T> {
    if (CHECKED) assert(source.length === this.length, "lengths differ");
    memory.copy(this.data, source.data, usize(this.length) << alignof<T>());
    return this;
  }
}

export type Vector = Span<f64>;
export type Indices = Span<i32>;

export function newSpan<T>(length: i32, zeroed: bool = true): Span<T> {
  const bytes = HEADER + (u64(u32(length)) << alignof<T>());
  const data = (zeroed ? allocate(bytes) : reserve(bytes)) + HEADER;
  store<i32>(data - 4, length);
  return changetype<Span<T>>(data);
}

/** A vector of zeros. */
export function newVector(length: i32): Vector {
  return newSpan<f64>(length);
}

/** A vector that must be written before it is read. */
export function scratchVector(length: i32): Vector {
  return newSpan<f64>(length, false);
}

/** Zero-filled indices. */
export function newIndices(length: i32): Indices {
  return newSpan<i32>(length);
}

/** 0, 1, …, length − 1. */
export function sequence(length: i32): Indices {
  const indices = newSpan<i32>(length, false);
  for (let i = 0; i < length; i++) indices[i] = i;
  return indices;
}
