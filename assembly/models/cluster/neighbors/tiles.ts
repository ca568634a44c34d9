// All pairs, a tile at a time, for many dimensions. ‖a‖² + ‖b‖² − 2a·b comes at the speed of a matrix
// product, but cancels. So it only rules pairs out, and the rest are measured directly.
import { centerColumns, columnMeans } from "../../../linalg/moments";
import { multiply, TRANSPOSE_B, UPPER } from "../../../linalg/product";
import { dot, squaredDistance } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix, scratchMatrix } from "../../../memory/matrix";
import { newVector, Vector } from "../../../memory/vector";
import { Scan, Shortlists } from "./shortlists";

const TILE = 192;

export class Tiles extends Scan {
  private readonly centered: Matrix;
  /** The rows' squared norms, lowered by all that rounding could add to a distance. */
  private readonly squares: Vector;

  constructor(private readonly x: Matrix) {
    super();
    const centered = scratchMatrix(x.rows, x.cols).copyFrom(x);
    const squares = newVector(x.rows);
    centerColumns(centered, columnMeans(x));
    const margin = 1 - 4 * (x.cols + 4) * f64.EPSILON;
    for (let i = 0; i < x.rows; i++) squares[i] = margin * dot(centered.row(i), centered.row(i), x.cols);
    this.centered = centered;
    this.squares = squares;
  }

  /** Offers the links between row i and the later rows from `left`, whose products with it are in a row of `products`. */
  private offerRow(lists: Shortlists, i: i32, left: i32, products: Matrix): void {
    const x = this.x;
    for (let j = max(left, i + 1); j < left + products.cols; j++) {
      const least = this.squares[i] + this.squares[j] - 2 * products.get(i % TILE, j - left);
      if (least > lists.squares[lists.last(i)] && least > lists.squares[lists.last(j)]) continue;
      if (lists.groups[i] === lists.groups[j]) continue;
      const square = squaredDistance(x.row(i), x.row(j), x.cols);
      lists.offer(i, j, square);
      lists.offer(j, i, square);
    }
  }

  advance(lists: Shortlists, part: i32): bool {
    const x = this.centered;
    const across = (x.rows + TILE - 1) / TILE;
    const top = (part / across) * TILE;
    const left = (part % across) * TILE;
    if (left < top) return true;
    const start = mark();
    const products = scratchMatrix(min(TILE, x.rows - top), min(TILE, x.rows - left));
    const form = left === top ? TRANSPOSE_B | UPPER : TRANSPOSE_B;
    multiply(products, x.block(top, 0, products.rows, x.cols), x.block(left, 0, products.cols, x.cols), form);
    for (let i = top; i < top + products.rows; i++) this.offerRow(lists, i, left, products);
    release(start);
    return top + TILE < x.rows;
  }
}
