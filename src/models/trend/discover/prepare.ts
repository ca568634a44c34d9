// From the rows as given to the sites that are searched: those that are observed, and are not outliers.
import type { Arena } from "../../../generated/modules/trend-discover.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { FAMILIES } from "../families.js";
import { interpolate } from "../predict.js";
import { observedSites, type Problem } from "../problem.js";
import { loadSample } from "../sample.js";
import { countBelow, makeLayout } from "../sites.js";
import type { Choice } from "./search.js";

export interface Surveyed {
  arena: Arena;
  series: Pointer<"Series">;
  /** For each site of the series, its index among the problem's. */
  sites: Int32Array;
  roughness: Pointer<"Roughness">;
  /** The median of the sites' departures from their neighbours. */
  median: number;
}

/**
 * How far a fit on the positions `from` may be off at each of `to`. A corner cannot be placed at a site that was left
 * out, so within a knot's span that is as far as the fit bends there.
 */
function cornerDoubts(
  from: Float64Array,
  fitted: Float64Array,
  order: number,
  knots: number[],
  to: Float64Array,
): Float64Array {
  const doubts = new Float64Array(to.length);
  for (const first of order > 0 ? knots : []) {
    const last = first + order + 1;
    const slope = (k: number): number => (fitted[k + 1] - fitted[k]) / (from[k + 1] - from[k]);
    const bend = Math.abs(slope(last - 1) - slope(first)) * (from[last] - from[first]);
    doubts.fill(bend, countBelow(to, from[first]), countBelow(to, from[last]) + 1);
  }
  return doubts;
}

export class Prepared {
  readonly sample: Pointer<"Sample">;
  /** The series on all the problem's sites. */
  readonly all: Pointer<"Series">;
  /** The observed sites but the outliers. */
  searched: Surveyed;
  private readonly observed: Surveyed;
  /** 1 at each observed site that is an outlier. */
  private flags: Int32Array;

  constructor(
    readonly arena: Arena,
    private readonly problem: Problem,
    private readonly robust: boolean,
  ) {
    this.sample = loadSample(arena, problem);
    this.all = arena.wasm.newSeries(this.sample, FAMILIES[problem.family ?? "gaussian"].distribution);
    this.observed = this.survey(observedSites(problem, 0));
    const { roughness, median, sites } = this.observed;
    this.flags = robust ? arena.readIndices(arena.wasm.flagOutliers(roughness, median)) : sites.map(() => 0);
    this.searched = this.withoutOutliers();
  }

  /** Among the problem's sites. */
  get outliers(): Int32Array {
    return this.observed.sites.filter((_, k) => this.flags[k]);
  }

  /** Judges the outliers again, by their distance from a fit. Returns whether that changed the sites to search. */
  review(order: number, { knots, variance }: Choice): boolean {
    if (!this.robust) return false;
    const { arena, observed, searched } = this;
    const { wasm } = arena;
    const placesOf = ({ sites }: Surveyed): Float64Array =>
      Float64Array.from(sites, (site) => this.problem.sites[site]);
    const flags = arena.scoped(() => {
      const spline = wasm.fitSpline(searched.series, order, 0, searched.sites.length, arena.indices(knots));
      const fitted = arena.readVector(wasm.splineValues(spline));
      const [from, to] = [placesOf(searched), placesOf(observed)];
      const theta = interpolate(makeLayout(from), fitted, order, to);
      const doubts = cornerDoubts(from, fitted, order, knots, to);
      const reviewed = arena.indices(this.flags);
      wasm.reviewOutliers(
        observed.roughness,
        observed.median,
        reviewed,
        arena.vector(theta),
        arena.vector(doubts),
        variance,
      );
      return arena.readIndices(reviewed);
    });
    if (flags.every((flag, k) => flag === this.flags[k])) return false;
    this.flags = flags;
    this.searched = this.withoutOutliers();
    return true;
  }

  private withoutOutliers(): Surveyed {
    const kept = this.observed.sites.filter((_, k) => !this.flags[k]);
    return kept.length < this.flags.length ? this.survey(kept) : this.observed;
  }

  private survey(sites: Int32Array): Surveyed {
    const { arena } = this;
    const series = arena.wasm.selectSites(this.all, arena.indices(sites));
    const roughness = arena.wasm.newRoughness(series);
    const median = arena.readVector(arena.wasm.departuresOf(roughness)).sort()[sites.length >> 1];
    return { arena, series, sites, roughness, median };
  }
}
