// A look at every term, for the few hundred that best match the residuals r. The products' scores are the entries of
// Xᵀ diag(r) X, found a tile at a time in single precision. They only rank: the search computes its own.
import { TRANSPOSE_B } from "../../linalg/product";
import { multiplyAddRoughly } from "../../linalg/rough-product";
import { keepLargest } from "../../linalg/sort";
import { hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Budget } from "./budget";
import { TermList } from "./dictionary";
import { Regression } from "./regression";

export const SHORTLIST = 512;
/** A tile's predictors, and their partners. */
const BAND = 128;
const WIDTH = 1024;

export class Shortlist {
  /** Rows of a, b and merit, with room for twice as many as are wanted. */
  private readonly leaders: Matrix = scratchMatrix(2 * SHORTLIST, 3);
  /** What a merit must pass to be kept. */
  private cutoff: f64 = 0;
  /** Turns a squared score into z², for a term of unit variance that is unrelated to those held. */
  private unit: f64 = 0;
  /** The first predictor and the first partner of the next tile. */
  private predictor: i32 = 0;
  private partner: i32 = 0;

  constructor(
    private readonly regression: Regression,
    private readonly budget: Budget,
  ) {}

  /** Starts again, with the main effects. */
  begin(): void {
    const regression = this.regression;
    const dictionary = regression.dictionary;
    this.budget.allot(regression.terms, 1);
    this.leaders.rows = 0;
    this.cutoff = -Infinity;
    this.unit = regression.df / (regression.residualSquares() * dictionary.rows);
    this.predictor = 1;
    this.partner = dictionary.firstPartner(1);
    for (let a = 1; a <= dictionary.predictors; a++) this.offer(a, 0, dictionary.dot(a, 0, regression.residuals));
  }

  /** Looks at one tile of products. False if none was left. */
  proceed(): bool {
    const dictionary = this.regression.dictionary;
    const columns = dictionary.columns;
    const n = dictionary.rows;
    if (this.predictor > dictionary.predictors) return false;
    const start = mark();
    const tile = newMatrix(
      min(BAND, dictionary.predictors + 1 - this.predictor),
      min(WIDTH, columns.rows - this.partner),
    );
    const weighted = scratchMatrix(tile.rows, n);
    for (let k = 0; k < tile.rows; k++) {
      hadamard(weighted.row(k), 1, columns.row(this.predictor + k), this.regression.residuals.data, n);
    }
    multiplyAddRoughly(tile, 1, weighted, columns.block(this.partner, 0, tile.cols, n), TRANSPOSE_B);
    for (let k = 0; k < tile.rows; k++) {
      const a = this.predictor + k;
      for (let l = max(a - this.partner, 0); l < tile.cols; l++) this.offer(a, this.partner + l, tile.get(k, l));
    }
    release(start);
    this.partner += WIDTH;
    if (this.partner >= columns.rows) {
      this.predictor += BAND;
      this.partner = dictionary.firstPartner(this.predictor);
    }
    return true;
  }

  appendTo(terms: TermList): void {
    this.thin();
    for (let k = 0; k < this.leaders.rows; k++) terms.include(i32(this.leaders.get(k, 0)), i32(this.leaders.get(k, 1)));
  }

  private offer(a: i32, b: i32, score: f64): void {
    const merit = this.unit * score * score - this.budget.cost(a, b);
    if (!(merit > this.cutoff) || !this.regression.dictionary.admits(a, b)) return;
    const leaders = this.leaders;
    const k = leaders.rows++;
    leaders.set(k, 0, a);
    leaders.set(k, 1, b);
    leaders.set(k, 2, merit);
    if (leaders.rows === 2 * SHORTLIST) this.thin();
  }

  private thin(): void {
    if (this.leaders.rows > SHORTLIST) this.cutoff = keepLargest(this.leaders, 2, SHORTLIST);
  }
}
