// A sparse symmetric Ω, as Σ c · (eᵢeⱼᵀ + eⱼeᵢᵀ)/2 over pairs i ≤ j. Then c multiplies xᵢxⱼ, and ‖Ω‖₁ = Σ|c|.
import { addChosenRows } from "../../linalg/matvec";
import { sliceOf } from "../../linalg/select";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, scratchVector } from "../../memory/vector";

export class Terms {
  /** Each row of `table` is i, j, c. */
  constructor(readonly table: Matrix) {}

  static withRoom(capacity: i32): Terms {
    const table = scratchMatrix(capacity, 3);
    table.rows = 0;
    return new Terms(table);
  }

  get count(): i32 {
    return this.table.rows;
  }

  first(a: i32): i32 {
    return i32(this.table.get(a, 0));
  }

  second(a: i32): i32 {
    return i32(this.table.get(a, 1));
  }

  coefficient(a: i32): f64 {
    return this.table.get(a, 2);
  }

  push(i: i32, j: i32, coefficient: f64): void {
    const table = this.table;
    const a = table.rows++;
    table.set(a, 0, i);
    table.set(a, 1, j);
    table.set(a, 2, coefficient);
  }

  nonzeros(): Terms {
    const kept = Terms.withRoom(this.count);
    for (let a = 0; a < this.count; a++) {
      if (this.coefficient(a) !== 0) kept.push(this.first(a), this.second(a), this.coefficient(a));
    }
    return kept;
  }

  /**
   * Continues each coefficient's move from `earlier` by `ratio` times as far again, but not past zero. Both lists are
   * in dictionary order.
   */
  extrapolate(earlier: Terms, ratio: f64): void {
    for (let a = 0, b = 0; a < this.count; a++) {
      const i = this.first(a);
      const j = this.second(a);
      while (b < earlier.count && (earlier.first(b) < i || (earlier.first(b) === i && earlier.second(b) < j))) b++;
      const shared = b < earlier.count && earlier.first(b) === i && earlier.second(b) === j;
      const c = this.coefficient(a);
      const next = c + ratio * (c - (shared ? earlier.coefficient(b) : 0));
      this.table.set(a, 2, next * c > 0 ? next : 0);
    }
  }

  /** ΩA. Each row of Ω is gathered first, so that its rows of A are added four at a time. */
  times(a: Matrix): Matrix {
    const product = newMatrix(a.rows, a.cols);
    const start = mark();
    const ends = newIndices(a.rows + 1);
    for (let k = 0; k < this.count; k++) {
      if (this.coefficient(k) === 0) continue;
      ends[this.first(k) + 1]++;
      ends[this.second(k) + 1]++;
    }
    for (let i = 0; i < a.rows; i++) ends[i + 1] += ends[i];
    const partners = newIndices(ends[a.rows]);
    const values = scratchVector(partners.length);
    for (let k = 0; k < this.count; k++) {
      const c = this.coefficient(k);
      if (c === 0) continue;
      const i = this.first(k);
      const j = this.second(k);
      partners[ends[i]] = j;
      values[ends[i]++] = c;
      partners[ends[j]] = i;
      values[ends[j]++] = c;
    }
    for (let i = 0, from = 0; i < a.rows; from = ends[i++]) {
      const count = ends[i] - from;
      addChosenRows(product.row(i), 0.5, a, sliceOf(partners, from, count), values.at(from), count);
    }
    release(start);
    return product;
  }
}

/** The variables that occur in some terms, and those terms with their variables numbered among themselves. */
export class Support {
  readonly variables: Indices;
  readonly terms: Terms;

  constructor(terms: Terms, p: i32) {
    const places = newIndices(p);
    for (let a = 0; a < terms.count; a++) places[terms.first(a)] = places[terms.second(a)] = 1;
    let count = 0;
    for (let j = 0; j < p; j++) count += places[j];
    const variables = newIndices(count);
    for (let j = 0, next = 0; j < p; j++) {
      if (places[j] === 0) continue;
      variables[next] = j;
      places[j] = next++;
    }
    const local = Terms.withRoom(terms.count);
    for (let a = 0; a < terms.count; a++)
      local.push(places[terms.first(a)], places[terms.second(a)], terms.coefficient(a));
    this.variables = variables;
    this.terms = local;
  }
}
