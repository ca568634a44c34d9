// The clusterings that one placing of the rows suggests.
import { type Matrix, selectRows } from "../../../core/matrix.js";
import type { Random } from "../../../core/random.js";
import type { Steps } from "../../../run/steps.js";
import { countReal } from "../labels.js";
import { localWeights } from "../neighbors.js";
import { agreement } from "../rand.js";
import { judge, mergePieces, ratioCut, type Stage, VALLEY } from "./merge.js";
import { nominatePieces } from "./pieces.js";
import type { Prepared } from "./prepare.js";
import { fitMixture, kMeans } from "./round.js";

/** Labels that cut this many times as much of the graph as the merged pieces do are slicing through them. */
const SLICING = { withValleys: 2, without: 10 };
/** A mixture that agrees less with its start, and cuts more, has drifted to fitting the shape of a single cluster. */
const DRIFT = 0.5;
/** The search by k-means ends at this many numbers in a row that show no valleys. */
const MISSES = 2;

export const hasValleys = ({ pValue }: Stage): boolean => pValue <= VALLEY;

export class View {
  private readonly edges: Matrix;
  /** The core's own places, which rounding has not been smoothed out of. */
  private readonly points: Matrix;
  /** The stages by which the path's pieces merge, finest first, and those of k-means. */
  private joined: Stage[] = [];
  private readonly round: Stage[] = [];

  /** `share` is this view's part of the level of each test. */
  constructor(
    readonly data: Prepared,
    private readonly share: number,
    private readonly random: Random,
  ) {
    this.edges = localWeights(data.core);
    this.points = selectRows(data.embedding.points, data.core.rows);
  }

  get stages(): Stage[] {
    return [...this.joined, ...this.round];
  }

  /** Whether valleys part this number of clusters. */
  parts(clusters: number | undefined): boolean {
    return this.stages.some((stage) => stage.clusters === clusters && hasValleys(stage));
  }

  *search(wanted: number | undefined): Steps<View> {
    const { core, least } = this.data;
    const pieces = yield* nominatePieces(core, this.edges, least);
    this.joined = (yield* mergePieces(core, this.edges, pieces, wanted)).map((stage) => this.charged(stage));
    // Round clusters that overlap can be finer than the graph shows.
    const finest = this.joined.find(hasValleys)?.clusters ?? 1;
    for (let k = finest + 1, misses = 0; misses < MISSES && k * least <= core.rows.length; k++) {
      const labels = yield* kMeans(this.points, k, this.random, least);
      const stage = countReal(labels, least) === k && this.charged(yield* judge(core, this.edges, labels));
      if (stage) this.round.push(stage);
      misses = stage && hasValleys(stage) ? 0 : misses + 1;
    }
    return this;
  }

  /** The best labels for this number of clusters: those of a mixture, unless it slices through those of the graph. */
  *settle(clusters: number): Steps<number[]> {
    const { least } = this.data;
    const [joined, round] = [this.joined, this.round].map((all) => all.find((stage) => stage.clusters === clusters));
    const means = round?.labels ?? (yield* kMeans(this.points, clusters, this.random, least));
    const start = joined && this.slices(means, joined) ? joined.labels : means;
    const mixed = yield* fitMixture(this.points, start, new Set(start).size);
    if (joined && this.slices(mixed, joined)) return joined.labels;
    const drifted = agreement(start, mixed, clusters) < DRIFT && this.cut(mixed) > this.cut(start);
    return drifted || countReal(mixed, least) < clusters ? start : mixed;
  }

  private charged(stage: Stage): Stage {
    return { ...stage, pValue: Math.min(stage.pValue / this.share, 1) };
  }

  /** On a line, any chance gap is a small cut. */
  private slices(labels: readonly number[], joined: Stage): boolean {
    if (this.points.cols === 1 && !hasValleys(joined)) return false;
    const factor = hasValleys(joined) ? SLICING.withValleys : SLICING.without;
    return factor * this.cut(joined.labels) < this.cut(labels);
  }

  private cut(labels: readonly number[]): number {
    return ratioCut(this.edges, labels);
  }
}
