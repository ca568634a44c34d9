// How many clusters there are, and which rows they hold.
import { selectRows } from "../../../core/matrix.js";
import type { Random } from "../../../core/random.js";
import type { Steps } from "../../../run/steps.js";
import { encode } from "../labels.js";
import { nearestRows } from "../predict.js";
import { VALLEY } from "./merge.js";
import { type Prepared, sphere } from "./prepare.js";
import { hasValleys, View } from "./view.js";

export interface Clustering {
  /** The rows, as placed when the clusters were found. */
  data: Prepared;
  labels: number[];
  /** Against a single cluster. */
  pValue: number;
  /** The most clusters that valleys part, and whether they part these. */
  shown: number;
  parted: boolean;
}

/** The share of the level that goes to the second look, at the sphered rows. */
const SPHERED = 0.2;

/** The labels of all the rows, from those of the core. */
function* labelStrays({ embedding: { points }, core, strays }: Prepared, found: readonly number[]): Steps<number[]> {
  const labels = new Int32Array(points.rows);
  const nearest = yield* nearestRows(selectRows(points, strays), selectRows(points, core.rows));
  for (const [k, i] of core.rows.entries()) labels[i] = found[k];
  for (const [k, i] of strays.entries()) labels[i] = found[nearest[k]];
  return encode(labels);
}

/** Finds the `wanted` number of clusters, or else the most that valleys part, if one cluster is rejected at `fdr`. */
export function* findClusters(
  given: Prepared,
  wanted: number | undefined,
  fdr: number,
  random: Random,
): Steps<Clustering> {
  const plain = yield* new View(given, 1 - SPHERED, random).search(wanted);
  const sphered = plain.parts(wanted) ? undefined : yield* sphere(given);
  const views = sphered ? [plain, yield* new View(sphered, SPHERED, random).search(wanted)] : [plain];
  const stages = views.flatMap((view) => view.stages).filter((stage) => hasValleys(stage) || stage.clusters === 2);
  const pValue = Math.min(1, ...stages.map((stage) => stage.pValue));
  const counts = stages.filter((stage) => stage.pValue <= Math.max(VALLEY, pValue)).map((stage) => stage.clusters);
  const shown = pValue <= fdr && pValue < 1 ? Math.max(...counts) : 1;
  const clusters = wanted ?? shown;
  if (clusters === 1) return { data: given, labels: new Array(given.x.rows).fill(0), pValue, shown, parted: false };
  const view = views.find((each) => each.parts(clusters)) ?? plain;
  const labels = yield* labelStrays(view.data, yield* view.settle(clusters));
  return { data: view.data, labels, pValue, shown, parted: view.parts(clusters) };
}
