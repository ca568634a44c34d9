// A warm start from the last fit's clusters, which seldom come apart as γ₁ grows. They are cut into small blocks. The
// dual is solved with each block as one row, which settles cheaply what sweeps spread slowly, and then within the blocks.
import { groupByLabel } from "../../linalg/components";
import { mark, release } from "../../memory/arena";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices } from "../../memory/vector";
import { longStride } from "./layout";
import { ClusterProblem } from "./problem";
import { Quotient, relaxEdge, UNBUNDLED } from "./quotient";

/** The blocks are used if they have this many edges for each bundle. */
const LEAST_SAVING = 3;
/** The most work between the blocks, in sweeps of all the edges, and the sweeps within them (cluster-path-5000). */
const WORK_BETWEEN = 12;
const SWEEPS_WITHIN = 4;
/** The share of the allowed gap that is not worth gaining between the blocks. */
const NEGLIGIBLE = 0.1;
/** The fewest neighbours with which a row starts a block, if it could join one. */
const FOUNDERS = 3;
const NONE = -1;

export class Blocks {
  /** Entries 2e and 2e + 1 are the ends of edge e. Those at row i are byRow[starts[i] … starts[i + 1]). */
  private readonly ends: Indices;
  private readonly byRow: Indices;
  private readonly starts: Indices;
  private readonly labels: Indices;
  private count: i32 = 0;

  constructor(private readonly problem: ClusterProblem) {
    const graph = problem.graph;
    const ends = newIndices(2 * graph.size);
    const byRow = newIndices(ends.length);
    for (let k = 0; k < ends.length; k++) ends[k] = k & 1 ? graph.to[k >> 1] : graph.from[k >> 1];
    this.ends = ends;
    this.byRow = byRow;
    this.starts = groupByLabel(byRow, ends, problem.x.rows);
    this.labels = newIndices(problem.x.rows);
  }

  /** A row that is in no block starts one, with those of its neighbours in its cluster that are in none. */
  private cut(clusters: Indices): void {
    const labels = this.labels.fill(NONE);
    this.count = 0;
    for (let i = 0; i < labels.length; i++) {
      if (labels[i] !== NONE) continue;
      let free = 0;
      for (let k = this.starts[i]; k < this.starts[i + 1]; k++) {
        const j = this.ends[this.byRow[k] ^ 1];
        if (clusters[j] !== clusters[i]) continue;
        if (labels[j] === NONE) free++;
        else labels[i] = labels[j];
      }
      if (labels[i] !== NONE && free < FOUNDERS) continue;
      labels[i] = this.count++;
      for (let k = this.starts[i]; k < this.starts[i + 1]; k++) {
        const j = this.ends[this.byRow[k] ^ 1];
        if (labels[j] === NONE && clusters[j] === clusters[i]) labels[j] = labels[i];
      }
    }
  }

  /** Gives the edges between each two blocks a bundle, and returns the number of those. */
  private bundleBetween(bundles: Indices): i32 {
    const labels = this.labels;
    const members = newIndices(labels.length);
    groupByLabel(members, labels, this.count);
    const latest = newIndices(this.count).fill(NONE);
    let count = 0;
    for (let m = 0, block = NONE, first = 0; m < members.length; m++) {
      const i = members[m];
      if (labels[i] !== block) first = count;
      block = labels[i];
      for (let k = this.starts[i]; k < this.starts[i + 1]; k++) {
        const other = labels[this.ends[this.byRow[k] ^ 1]];
        if (other <= block) continue;
        if (latest[other] < first) latest[other] = count++;
        bundles[this.byRow[k] >> 1] = latest[other];
      }
    }
    // Consecutive bundles share a block, and would wait for each other.
    const places = newIndices(count);
    for (let b = 1, stride = count > 0 ? longStride(count) : 0; b < count; b++)
      places[b] = (places[b - 1] + stride) % count;
    for (let e = 0; e < bundles.length; e++) if (bundles[e] !== UNBUNDLED) bundles[e] = places[bundles[e]];
    return count;
  }

  /** Improves Λ, and keeps `z` its Z. */
  improve(clusters: Indices, z: Matrix, allowedGap: f64): void {
    const problem = this.problem;
    const edges = problem.graph.size;
    const start = mark();
    this.cut(clusters);
    const bundles = newIndices(edges).fill(UNBUNDLED);
    const between = this.bundleBetween(bundles);
    if (between > 0 && between <= edges / LEAST_SAVING) {
      const most = i32((f64(WORK_BETWEEN) * edges) / between);
      new Quotient(problem, z, this.labels, this.count, bundles, between)
        .ascend(most, NEGLIGIBLE * allowedGap)
        .shareOut();
      problem.project();
      problem.residual(z);
      this.sweepWithin(z, bundles);
    }
    release(start);
  }

  /** Exact steps in the edges that are in no bundle. */
  private sweepWithin(z: Matrix, bundles: Indices): void {
    const problem = this.problem;
    const bytes = usize(z.cols) << 3;
    const within = newIndices(bundles.length);
    let count = 0;
    for (let e = 0; e < bundles.length; e++) {
      within[count] = e;
      count += i32(bundles[e] === UNBUNDLED);
    }
    for (let sweep = 0; sweep < SWEEPS_WITHIN; sweep++) {
      for (let k = 0; k < count; k++) {
        const e = within[k];
        const multiplier = problem.multipliers.row(e);
        const head = z.row(problem.graph.from[e]);
        const tail = z.row(problem.graph.to[e]);
        const radius = problem.radius(e);
        inline.always(relaxEdge(multiplier, head, tail, bytes, 0.5, radius, 1, 1));
      }
    }
  }
}
