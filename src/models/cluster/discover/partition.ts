// How many clusters there are, and which rows they hold.
import { type Matrix, selectRows } from "../../../core/matrix.js";
import type { Random } from "../../../core/random.js";
import type { Steps } from "../../../run/steps.js";
import { countReal, encode } from "../labels.js";
import { localWeights } from "../neighbors.js";
import { nearestRows } from "../predict.js";
import { agreement } from "../rand.js";
import { judge, mergePieces, ratioCut, type Stage, VALLEY } from "./merge.js";
import { nominatePieces } from "./pieces.js";
import type { Prepared } from "./prepare.js";
import { fitMixture, kMeans } from "./round.js";

export interface Clustering {
  labels: number[];
  /** Against a single cluster. */
  pValue: number;
}

/** Labels that cut this many times as much of the graph as the merged pieces do are slicing through them. */
const SLICING = { withValleys: 2, without: 10 };
/** Clusters are convex if a mixture agrees with them to this adjusted Rand index. */
const CONVEX = 0.9;
/** A mixture that agrees less with its start, and cuts more, has drifted to fitting the shape of a single cluster. */
const DRIFT = 0.5;
/** The search by k-means ends at this many numbers in a row that show no valleys. */
const MISSES = 2;

/** The labels of all the rows, from those of the core. */
function* labelStrays({ embedding: { points }, core, strays }: Prepared, found: readonly number[]): Steps<number[]> {
  const labels = new Int32Array(points.rows);
  const nearest = yield* nearestRows(selectRows(points, strays), selectRows(points, core.rows));
  for (const [k, i] of core.rows.entries()) labels[i] = found[k];
  for (const [k, i] of strays.entries()) labels[i] = found[nearest[k]];
  return encode(labels);
}

/** Some clusters, and the p-value of their weakest valley. */
interface Proposal extends Clustering {
  clusters: number;
}

/** One that the graph made. Its clusters are `bent` if they are known not to be convex. */
interface Joined extends Proposal, Stage {
  bent: boolean;
}

const hasValleys = ({ pValue }: Proposal): boolean => pValue <= VALLEY;

class Search {
  private readonly edges: Matrix;
  /** The core's own places, which rounding has not been smoothed out of. */
  private readonly points: Matrix;
  /** The fewest rows of a cluster. */
  private readonly least: number;

  constructor(
    private readonly data: Prepared,
    private readonly random: Random,
  ) {
    this.edges = localWeights(data.core);
    this.points = selectRows(data.embedding.points, data.core.rows);
    this.least = data.least;
  }

  /** The stages by which the path's pieces merge, finest first. */
  *joined(wanted: number | undefined): Steps<Joined[]> {
    const { core } = this.data;
    const pieces = yield* nominatePieces(core.points, this.edges, this.least);
    const proposals: Joined[] = [];
    for (const stage of yield* mergePieces(core, this.edges, pieces, wanted)) {
      const { labels, clusters } = stage;
      const matters = stage.convex <= VALLEY && !proposals.some(({ curved }) => curved <= VALLEY);
      const bent = matters && agreement(labels, yield* this.mixture(labels), clusters) < CONVEX;
      // The finer stages are then arcs of a curve, which look apart on a straight axis.
      if (bent && stage.curved <= VALLEY) for (const finer of proposals) finer.pValue = finer.curved;
      proposals.push({ ...stage, bent, pValue: matters && !bent ? stage.convex : stage.curved });
    }
    return proposals;
  }

  /** Round clusters that overlap can be finer than the graph shows. This tries ever more, from `first`. */
  *round(first: number): Steps<Proposal[]> {
    const proposals: Proposal[] = [];
    for (let k = first, misses = 0; misses < MISSES && k * this.least <= this.points.rows; k++) {
      const labels = yield* kMeans(this.points, k, this.random, this.least);
      const pValue =
        countReal(labels, this.least) === k ? (yield* judge(this.data.core, this.edges, labels)).convex : 1;
      misses = pValue <= VALLEY ? 0 : misses + 1;
      proposals.push({ labels, clusters: k, pValue });
    }
    return proposals;
  }

  /** The best labels for this number of clusters: those of a mixture, unless it slices through those of the graph. */
  *settle(clusters: number, joined: Proposal | undefined): Steps<number[]> {
    const means = yield* kMeans(this.points, clusters, this.random, this.least);
    const start = joined && this.slices(means, joined) ? joined.labels : means;
    const mixed = yield* this.mixture(start);
    if (joined && this.slices(mixed, joined)) return joined.labels;
    const drifted = agreement(start, mixed, clusters) < DRIFT && this.cut(mixed) > this.cut(start);
    return drifted || countReal(mixed, this.least) < clusters ? start : mixed;
  }

  private mixture(start: readonly number[]): Steps<number[]> {
    return fitMixture(this.points, start, new Set(start).size);
  }

  /** On a line, any chance gap is a small cut. */
  private slices(labels: readonly number[], joined: Proposal): boolean {
    if (this.points.cols === 1 && !hasValleys(joined)) return false;
    const factor = hasValleys(joined) ? SLICING.withValleys : SLICING.without;
    return factor * this.cut(joined.labels) < this.cut(labels);
  }

  private cut(labels: readonly number[]): number {
    return ratioCut(this.edges, labels);
  }
}

/** Finds the `wanted` number of clusters, or else the most that valleys part, if one cluster is rejected at `fdr`. */
export function* findClusters(
  data: Prepared,
  wanted: number | undefined,
  fdr: number,
  random: Random,
): Steps<Clustering> {
  const search = new Search(data, random);
  const joined = yield* search.joined(wanted);
  const finest = joined.find(hasValleys);
  const round = finest?.bent ? [] : yield* search.round((finest?.clusters ?? 1) + 1);
  const stages = [...round, ...joined].filter((stage) => hasValleys(stage) || stage.clusters === 2);
  const pValue = Math.min(1, ...stages.map((stage) => stage.pValue));
  const shown = stages.filter((stage) => stage.pValue <= Math.max(VALLEY, pValue));
  const clusters = wanted ?? (pValue <= fdr && pValue < 1 ? Math.max(...shown.map((stage) => stage.clusters)) : 1);
  if (clusters === 1) return { labels: new Array<number>(data.x.rows).fill(0), pValue };
  const labels = yield* search.settle(
    clusters,
    joined.find((stage) => stage.clusters === clusters),
  );
  return { labels: yield* labelStrays(data, labels), pValue };
}
