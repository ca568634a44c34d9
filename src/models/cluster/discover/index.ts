import { InputError } from "../../../core/errors.js";
import { type Matrix, shapeOf } from "../../../core/matrix.js";
import { seededRandom } from "../../../core/random.js";
import { checkOptions } from "../../../core/schema.js";
import { requireModerateUnits } from "../../../core/units.js";
import { conclude, controlRate, strongestFirst } from "../../../discover/findings.js";
import { clusterWasm } from "../../../generated/modules/cluster.js";
import { workerSource } from "../../../generated/workers/cluster.js";
import { Job } from "../../../run/job.js";
import { countedAs } from "../../../run/steps.js";
import { withArena } from "../../../wasm/arena.js";
import { requireMemory } from "../../../wasm/memory.js";
import { countReal } from "../labels.js";
import { type DiscoverOptions, discoverOptions } from "../options.js";
import { UsedRows } from "../rows.js";
import type { Discovery } from "../types.js";
import { FOLDS, testFeatures } from "./features.js";
import { type Clustering, findClusters } from "./partition.js";
import { prepare } from "./prepare.js";
import { refit } from "./refit.js";

/** The most numbers that the graph and its solver hold for a row, which is linked to ten others in 30 dimensions. */
const GRAPH_DOUBLES = 50 * 33;

function checkData(x: Matrix, clusters = 1): void {
  if (x.rows < 2) throw new InputError("Clustering needs at least 2 rows, but there is 1.");
  requireModerateUnits("x", x);
  requireMemory(2 * x.data.length + (GRAPH_DOUBLES + 3 * clusters) * x.rows, `Clustering ${shapeOf(x)} data`);
  const labels = withArena(clusterWasm, (arena) => arena.readIndices(arena.wasm.clusterLabelRows(arena.matrix(x))));
  const different = new Set(labels).size;
  if (clusters > different)
    throw new InputError(`clusters must be at most the number of different rows, ${different}, but is ${clusters}.`);
}

/** What is doubtful in the number of clusters that was asked for. */
function doubtsOf({ data: { least }, labels, pValue, shown }: Clustering, clusters: number): string[] {
  const remedy = "Leave out the option clusters to find only those that the data show.";
  const real = countReal(labels, least);
  if (real < clusters) return [`Only ${real} of the ${clusters} clusters have ${least} rows or more. ${remedy}`];
  if (clusters <= shown) return [];
  const doubt =
    shown > 1
      ? `Gaps part only ${shown} clusters, so some of these ${clusters}`
      : `No gap parts these clusters (p = ${Number(pValue.toPrecision(2))}), so they`;
  return [`${doubt} may be slices of one. ${remedy}`];
}

/** Finds the clusters of the rows, which may be one, and the columns that tell them apart at a false discovery rate. */
export async function discover(input: DiscoverOptions): Promise<Discovery> {
  const options = checkOptions(discoverOptions, input, "cluster.discover");
  const { clusters, fdr, seed } = options;
  const used = new UsedRows({ ...options, incomplete: "omit" });
  const { x } = used;
  checkData(x, clusters);
  const job = new Job(options, workerSource);
  const random = seededRandom(seed);
  job.warn(...used.complete.warnings);
  job.expect(2 * FOLDS);
  const data = await job.drive(countedAs(1, prepare(x, options, random, job)));
  const found = await job.drive(countedAs(FOLDS - 1, findClusters(data, clusters, fdr, random)));
  const { labels, pValue } = found;
  if (clusters) job.warn(...doubtsOf(found, clusters));
  const candidates = await job.drive(testFeatures(found, x.colNames, random));
  const tested = candidates.length;
  const findings = strongestFirst(controlRate(candidates, tested, fdr));
  const fit = used.restore(refit(x, found.data, labels, findings));
  const strays = Int32Array.from(data.strays, (i) => used.complete.kept[i]);
  return { ...conclude(job, { findings, fit, fdr, tested }), pValue, strays };
}
