import { mark, release } from "../memory/arena";
import { Matrix } from "../memory/matrix";
import { Indices, newSpan, scratchVector, sequence, Vector } from "../memory/vector";
import { selectRows, sliceOf } from "./select";

/** Merges the ordered runs from[low, middle) and from[middle, high) into `to`. */
function merge(to: Indices, from: Indices, keys: Vector, low: i32, middle: i32, high: i32): void {
  for (let k = low, left = low, right = middle; k < high; k++) {
    const takeLeft = right >= high || (left < middle && keys[from[left]] <= keys[from[right]]);
    to[k] = from[takeLeft ? left++ : right++];
  }
}

/** The positions of the first `count` keys, from the smallest key up. Equal keys keep their order. */
export function ascendingOrder(keys: Vector, count: i32): Indices {
  const order = sequence(count);
  const start = mark();
  const merged = newSpan<i32>(count, false);
  for (let width = 1; width < count; width *= 2) {
    for (let low = 0; low < count; low += 2 * width) {
      merge(merged, order, keys, low, min(low + width, count), min(low + 2 * width, count));
    }
    order.copyFrom(merged);
  }
  release(start);
  return order;
}

/** The first `count` values, from the smallest up. */
export function sorted(values: Vector, count: i32 = values.length): Vector {
  const result = scratchVector(count);
  const start = mark();
  const order = ascendingOrder(values, count);
  for (let k = 0; k < count; k++) result[k] = values[order[k]];
  release(start);
  return result;
}

/** The quantile of sorted values, between the two nearest. */
export function quantile(ascending: Vector, share: f64): f64 {
  const place = share * (ascending.length - 1);
  const below = ascending[i32(place)];
  return below + (place - floor(place)) * (ascending[i32(ceil(place))] - below);
}

/** Keeps the `count` rows that are largest in `column`, of a table with more. Returns the largest that it drops. */
export function keepLargest(table: Matrix, column: i32, count: i32): f64 {
  const start = mark();
  const keys = scratchVector(table.rows);
  for (let k = 0; k < keys.length; k++) keys[k] = -table.get(k, column);
  const order = ascendingOrder(keys, keys.length);
  const kept = selectRows(table, sliceOf(order, 0, count));
  const dropped = -keys[order[count]];
  table.rows = count;
  table.copyFrom(kept);
  release(start);
  return dropped;
}
