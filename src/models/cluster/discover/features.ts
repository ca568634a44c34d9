// Which columns tell the clusters apart. Any clusters differ in the columns that they were made from, so a column
// is tested on clusters that were made without it. Where valleys hold the borders in place, a column can move them
// only a little, and is also tested on the clusters themselves.
import { column, type Matrix, selectColumns, selectRows } from "../../../core/matrix.js";
import type { Random } from "../../../core/random.js";
import type { Candidate } from "../../../discover/types.js";
import { clusterDiscoverWasm } from "../../../generated/modules/cluster-discover.js";
import type { Steps } from "../../../run/steps.js";
import { withArena } from "../../../wasm/arena.js";
import { learnScaling } from "../../../wasm/moments.js";
import { project, signalDirections } from "../embedding.js";
import { encode, membersOf } from "../labels.js";
import type { Finding } from "../types.js";
import { VALLEY } from "./merge.js";
import { testNormal } from "./normal.js";
import type { Clustering } from "./partition.js";
import type { Core } from "./prepare.js";
import { kMeans } from "./round.js";

/** The columns are held out in this many sets. */
export const FOLDS = 5;
/** The share of a column's level that goes to the test on the clusters themselves. */
const DIRECT = 0.1;
/**
 * A border tilts towards a chance difference in a column, which multiplies that by 1/(1 − κ). Between unit normals at ±μ,
 * κ = 2φ(μ)/μ. Doubling the variance allows for μ down to 1.25, where the valley is only a tenth deep.
 */
const INFLATION = 2;

/** The p-value of each column's analysis of variance by ranks, which no skew or tail upsets. */
function rankTests(x: Matrix, labels: readonly number[], inflation = 1): Float64Array {
  return withArena(clusterDiscoverWasm, (arena) => {
    const ranks = arena.matrix(x);
    arena.wasm.rankColumns(ranks);
    return arena.readVector(arena.wasm.testColumns(ranks, arena.indices(labels), new Set(labels).size, inflation));
  });
}

/** Tests each of the `tested` columns on the k-means of those in the other folds. Yields a unit for each fold. */
function* heldOutTests(x: Matrix, tested: readonly number[], clusters: number, random: Random): Steps<Float64Array> {
  const pValues = new Float64Array(x.cols).fill(1);
  for (let fold = 0; fold < FOLDS; fold++) {
    const [held, rest] = [true, false].map((side) => tested.filter((_, k) => (k % FOLDS === fold) === side));
    if (held.length > 0 && rest.length > 0) {
      const others = selectColumns(x, rest);
      const points = project(others, yield* signalDirections(others, clusters - 1));
      const found = rankTests(selectColumns(x, held), yield* kMeans(points, clusters, random));
      for (const [k, f] of held.entries()) pValues[f] = found[k];
    }
    yield 1;
  }
  return pValues;
}

/** Slices of one cluster differ in every column that is correlated with the rest. This is a floor for p-values there. */
function* doubtOfClusters({ points }: Core, clusters: number, pValue: number, random: Random): Steps<number> {
  if (clusters === 1 || pValue <= VALLEY) return 0;
  const doubt = Math.min(pValue, yield* testNormal(points, clusters, random));
  return doubt <= VALLEY ? 0 : doubt;
}

/** Tests every column that varies. */
export function* testFeatures(
  { data: { x, core }, labels, pValue, parted }: Clustering,
  names: readonly string[] | undefined,
  random: Random,
): Steps<Candidate<Finding>[]> {
  const rows = selectRows(x, core.rows);
  const coreLabels = encode(core.rows.map((i) => labels[i]));
  const members = membersOf(coreLabels);
  const varies = (f: number): boolean => column(rows, f).some((value) => value !== rows.data[f]);
  const tested = Array.from({ length: x.cols }, (_, f) => f).filter(varies);
  const heldOut = yield* heldOutTests(rows, members.length > 1 ? tested : [], members.length, random);
  // This ignores the choice of the clusters, and so only guards against a column that follows some other grouping.
  const plain = rankTests(rows, coreLabels);
  const direct = parted ? rankTests(rows, coreLabels, INFLATION) : undefined;
  const doubt = yield* doubtOfClusters(core, members.length, pValue, random);
  const shares = withArena(clusterDiscoverWasm, (arena) => {
    const centered = arena.matrix(x);
    learnScaling(arena, centered, false);
    return arena.readMatrix(arena.wasm.varianceShares(centered, arena.indices(labels), members.length)).data;
  });
  return tested.map((feature) => {
    const chosen = direct ? Math.min(heldOut[feature] / (1 - DIRECT), direct[feature] / DIRECT) : heldOut[feature];
    return {
      feature,
      name: names?.[feature] ?? String(feature),
      estimate: shares[feature],
      standardError: shares[x.cols + feature],
      pValue: Math.min(1, Math.max(doubt, plain[feature], chosen)),
    };
  });
}
