// The option `incomplete`. The solvers see only the rows without blanks; the caller gives and gets its own numbers.
import { type Matrix, withNames } from "../../core/matrix.js";
import { CompleteRows, refuseBlanks } from "../../prepare/incomplete.js";
import { edgesAmong, givenGraph, toEdges } from "./edges.js";
import { OMITTED } from "./labels.js";
import type { DataSettings } from "./problem.js";
import type { Fit } from "./types.js";

export class UsedRows {
  readonly x: Matrix;
  readonly complete: CompleteRows;
  private readonly given: Matrix;

  constructor({ x, incomplete }: { x: Matrix; incomplete: "omit" | undefined }) {
    if (!incomplete) refuseBlanks({ x });
    this.given = x;
    this.complete = new CompleteRows({ x });
    this.x = this.complete.matrix(x);
  }

  /** The options for these rows alone, with any graph that was given as `edges`. */
  restrict<Options extends DataSettings & { folds?: number | Float64Array }>(options: Options): Options {
    const { folds } = options;
    const graph = givenGraph(options);
    return {
      ...options,
      x: this.x,
      edges: graph && this.x !== this.given ? edgesAmong(graph, this.complete.kept, this.given.rows, 1) : graph,
      pairWeights: undefined,
      ...(folds && { folds: this.complete.folds(folds) }),
    };
  }

  /** A graph of these rows, with the caller's numbers. */
  restoreEnds({ data }: Matrix): Matrix {
    return toEdges(data.map((value, k) => (k % 3 < 2 ? this.complete.kept[value] : value)));
  }

  /** A fit of these rows, with an entry for each of the caller's. */
  restore(fit: Fit): Fit {
    if (this.x === this.given) return fit;
    const { embedding } = fit;
    const labels = new Int32Array(this.given.rows).fill(OMITTED);
    for (const [k, i] of this.complete.kept.entries()) labels[i] = fit.labels[k];
    return {
      ...fit,
      labels,
      centroids: withNames(this.spreadOut(fit.centroids), this.given.rowNames, this.given.colNames),
      ...(embedding && { embedding: { ...embedding, points: this.spreadOut(embedding.points) } }),
    };
  }

  private spreadOut({ cols, data }: Matrix): Matrix {
    const { rows } = this.given;
    const all = new Float64Array(rows * cols).fill(Number.NaN);
    for (const [k, i] of this.complete.kept.entries()) all.set(data.subarray(k * cols, (k + 1) * cols), i * cols);
    return { rows, cols, data: all };
  }
}
