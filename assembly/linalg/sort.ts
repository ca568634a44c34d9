import { mark, release } from "../memory/arena";
import { Indices, newSpan, sequence, Vector } from "../memory/vector";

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
