import { mark, release } from "../memory/arena";
import { Matrix } from "../memory/matrix";
import { transpose } from "./rearrange";

/** The doubles in a cache line. */
const BATCH = 8;

/**
 * A symmetric matrix whose rows are rewritten in order. Copying each to its column at once would touch a
 * cache line for every entry, so the copies wait until there are enough to fill those lines.
 */
@final
export class SymmetricRows {
  /** The rows from `first` up to `end` have not been copied. */
  private first: i32 = 0;
  private end: i32 = 0;

  constructor(readonly a: Matrix) {}

  /** Brings row k up to date, which must be done before it is read. */
  @inline refresh(k: i32): void {
    const a = this.a;
    const first = k >= this.first && k < this.end ? k + 1 : this.first;
    const step = usize(a.stride) << 3;
    for (let to = a.at(k, first), from = a.at(first, k), end = a.at(k, this.end); to < end; to += 8, from += step) {
      store<f64>(to, load<f64>(from));
    }
  }

  /** Notes that row j has been rewritten. */
  rewritten(j: i32): void {
    assert(this.first === this.end || j === this.end);
    if (this.first === this.end) this.first = j;
    this.end = j + 1;
    if (this.end - this.first === BATCH) this.flush();
  }

  /** Brings every row up to date. */
  flush(): void {
    const a = this.a;
    const first = this.first;
    const end = this.end;
    if (first === end) return;
    const start = mark();
    for (let k = first; k < end; k++) this.refresh(k);
    transpose(a.block(0, first, first, end - first), a.block(first, 0, end - first, first));
    transpose(a.block(end, first, a.rows - end, end - first), a.block(first, end, end - first, a.cols - end));
    release(start);
    this.first = end;
  }
}
