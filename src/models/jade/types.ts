import type { Matrix } from "../../core/matrix.js";
import type { Evidence, Findings } from "../../discover/types.js";
import type { AdmmState, Certified } from "../../run/results.js";

export interface Setting {
  /** One for each group. */
  lambda: number[];
  gamma: number;
}

export interface Fit extends Setting, Certified {
  /** θ, rows × groups, in the caller's order. Fused values are exactly equal. */
  fitted: Matrix;
  /** Rows × pairs, in the order (0, 1), (0, 2), …: 1 where the pair differs by more than `separationTolerance`. */
  separated: Matrix;
  separationTolerance: number;
  /** The position of each row. */
  positions: Float64Array;
  /** The degree of the polynomial pieces. */
  order: number;
  /** For each group, the rows at which it has no data. A fit that sparsefit 1.0.0 saved lacks it. */
  missing?: number[][];
  /** Present in an ADMM fit. */
  state?: AdmmState;
}

/** A run of sites at which some groups differ. */
export interface Region {
  /** The position of its first site. */
  start: number;
  /** The position of its last site. */
  end: number;
  /** The number of distinct positions from `start` to `end`. */
  sites: number;
  /** For each group, those of the sites at which it has data. Absent if the fit has no `missing`. */
  observed?: number[];
  /** The groups, by index, in sets that are not separated anywhere in the region. */
  partition: number[][];
  /** For each pair (j, l) in the order of `separated`, the mean of θⱼ − θₗ over the sites. */
  meanDifferences: number[];
}

export interface Regions {
  /** Runs of separated sites, whichever groups differ. */
  merged: Region[];
  /** The same, cut wherever the partition changes. */
  split: Region[];
}

/** Sites that lie close together. */
export interface Window {
  /** The position of its first site. */
  start: number;
  /** The position of its last site. */
  end: number;
  /** Its rows of the data, ascending. */
  rows: number[];
}

export interface WindowFits {
  /** By position. Each fit has only its window's rows. */
  windows: (Window & { fit: Fit })[];
  warnings: string[];
}

/** Proportions and their standard deviations, ready to be the `y` and `sds` of a fit. */
export interface Proportions {
  y: Matrix;
  sds: Matrix;
}

export interface Bootstrap {
  /** Rows × groups: the variance of each group's trend over the resamples. */
  fitVariance: Matrix;
  /** Rows × groups: the mean of those trends. */
  mean: Matrix;
  /** The penalty of each group's trends. */
  lambda: number[];
  warnings: string[];
}

export interface Permutations {
  gammas: number[];
  /** One for each group, for the true labels and the permuted ones alike. */
  lambda: number[];
  /** For each γ, the sites at which some pair is separated under the true labels. */
  separatedSites: number[];
  /** The same under permuted labels, as permutations × γ. */
  permutedSites: Matrix;
  /** For each γ, the mean of `permutedSites` over `separatedSites`, at most 1. It is 1 where no site is separated. */
  falseDiscoveryRate: number[];
  warnings: string[];
}

/** A region in which groups differ. `estimate` is the second group's mean less the first's, or with more groups the highest less the lowest. */
export interface Finding extends Evidence {
  /** Empty if no chromosomes were given. */
  chromosome: string;
  /** The position of its first site. */
  start: number;
  /** The position of its last site. */
  end: number;
  /** Its sites at which every group has data. */
  sites: number;
  /** Each group's level over those sites. */
  means: number[];
  /** The groups, by index, in sets whose means are not clearly apart. */
  partition: number[][];
}

/** The data in a region and on each side of it. */
export interface Profile extends Pick<Finding, "chromosome" | "start" | "end"> {
  positions: Float64Array;
  /** Sites × samples: the share of reads that are methylated, or the continuous value. */
  levels: Matrix;
  reads?: Matrix;
}

/** Its findings are in order of chromosome and position. */
export interface Discovery extends Findings<Finding> {
  /** The groups' names, in the order of `means`. */
  groups: string[];
  /** Each group's samples, by index. */
  members: number[][];
  /** The sites that were searched. */
  sites: number;
  /** Those of up to six findings, the strongest first. */
  profiles: Profile[];
}
