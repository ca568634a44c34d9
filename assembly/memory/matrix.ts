import { allocate, CHECKED, reserve } from "./arena";
import { Vector } from "./vector";

/**
 * A row-major view: entry (i, j) is double number i · stride + j from `data`. A view takes 16 bytes
 * of the arena, so one made in a loop belongs between `mark` and `release`.
 * src/wasm/arena.ts reads the four fields in this order.
 */
@unmanaged
@final
export class Matrix {
  data: usize;
  rows: i32;
  cols: i32;
  stride: i32;

  static view(data: usize, rows: i32, cols: i32, stride: i32): Matrix {
    const matrix = changetype<Matrix>(reserve(offsetof<Matrix>()));
    matrix.data = data;
    matrix.rows = rows;
    matrix.cols = cols;
    matrix.stride = stride;
    return matrix;
  }

  /** The first rows · cols entries of a vector, as a matrix. */
  static over(vector: Vector, rows: i32, cols: i32): Matrix {
    if (CHECKED) assert(rows * cols <= vector.length, "the vector is too short");
    return Matrix.view(vector.data, rows, cols, cols);
  }

  /** The number of entries. They are contiguous unless this is a `block`. */
  @inline get size(): i32 {
    return this.rows * this.cols;
  }

  /** The address of entry (i, j), which may be one past the end of a row or column. */
  @inline at(i: i32, j: i32): usize {
    if (CHECKED) assert(u32(i) <= u32(this.rows) && u32(j) <= u32(this.cols), "index out of range");
    return this.data + (usize(i * this.stride + j) << 3);
  }

  /** The address of row `i`. */
  @inline row(i: i32): usize {
    if (CHECKED) assert(u32(i) < u32(this.rows), "row out of range");
    return this.at(i, 0);
  }

  @inline get(i: i32, j: i32): f64 {
    if (CHECKED) assert(u32(i) < u32(this.rows) && u32(j) < u32(this.cols), "index out of range");
    return load<f64>(this.at(i, j));
  }

  @inline set(i: i32, j: i32, value: f64): void {
    if (CHECKED) assert(u32(i) < u32(this.rows) && u32(j) < u32(this.cols), "index out of range");
    store<f64>(this.at(i, j), value);
  }

  @inline add(i: i32, j: i32, value: f64): void {
    this.set(i, j, this.get(i, j) + value);
  }

  /** A view of `rows` × `cols` entries whose first is (i, j). */
  block(i: i32, j: i32, rows: i32, cols: i32): Matrix {
    if (CHECKED) assert(rows >= 0 && cols >= 0 && i + rows <= this.rows && j + cols <= this.cols, "block out of range");
    return Matrix.view(this.at(i, j), rows, cols, this.stride);
  }

  clear(): Matrix {
    for (let i = 0; i < this.rows; i++) memory.fill(this.row(i), 0, usize(this.cols) << 3);
    return this;
  }

  copyFrom(source: Matrix): Matrix {
    if (CHECKED) assert(source.rows === this.rows && source.cols === this.cols, "shapes differ");
    for (let i = 0; i < this.rows; i++) memory.copy(this.row(i), source.row(i), usize(this.cols) << 3);
    return this;
  }
}

/** A matrix of zeros. */
export function newMatrix(rows: i32, cols: i32): Matrix {
  return Matrix.view(allocate(u64(rows) * u64(cols) * 8), rows, cols, cols);
}

/** A matrix that must be written before it is read. */
export function scratchMatrix(rows: i32, cols: i32): Matrix {
  return Matrix.view(reserve(u64(rows) * u64(cols) * 8), rows, cols, cols);
}
