// From the data as given to the points that are clustered.
import { label, type Matrix, selectRows } from "../../../core/matrix.js";
import type { Random } from "../../../core/random.js";
import type { Job } from "../../../run/job.js";
import type { Steps } from "../../../run/steps.js";
import { type Columns, describeColumns, project, scaled, signalDirections, spheredDirections } from "../embedding.js";
import { type Links, nearestLinks } from "../neighbors.js";
import type { Embedding } from "../types.js";

export interface Prepared {
  /** The data, less their medians and divided by any `scales`. */
  x: Matrix;
  scales: Float64Array | undefined;
  embedding: Embedding;
  /** The rows that lie far from all others, and the rest. */
  strays: number[];
  core: Core;
  /** How many rows each is linked to. */
  neighbors: number;
  /** The fewest rows of a cluster: most of a row's neighbours. */
  least: number;
}

/** The rows that the clusters are found on. */
export interface Core extends Links {
  rows: number[];
  /** Their columns, each value moved at random within the step that it was rounded to: a lattice is all valleys. */
  columns: Matrix;
  /** The places of those, which `links` join. */
  points: Matrix;
}

const NEIGHBORS = 10;
/** Clusters alone seldom widen a column this much, and it then has 400 times the say in a squared distance. */
const UNEQUAL = 20;
/** A stray is this many times as remote as its neighbours. */
const REMOTE = 3;

function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
}

/** Whether the widest column drowns a quarter of those that vary, as happens in mixed units. Warns if so. */
function needsScaling({ colNames }: Matrix, spreads: Float64Array, job: Job): boolean {
  const varying = spreads.filter((spread) => spread > 0);
  const [narrow, wide] = [quantile(varying, 0.25), quantile(varying, 1)];
  if (!(wide >= UNEQUAL * narrow)) return false;
  const [first, second] = [wide, narrow].map((spread) => label(colNames, spreads.indexOf(spread)));
  job.warn(
    `The columns were scaled, because column ${first} has ${Number((wide / narrow).toPrecision(2))} times the spread ` +
      `of column ${second}. The option standardize confirms that, or if turned off keeps their units.`,
  );
  return true;
}

/**
 * How far to smear each column's values. Two values alone are no evidence of rounding: they are smeared no more than
 * another column is spread, so a step that dwarfs all the rest remains.
 */
function smearing({ spreads, steps, ranges }: Columns, scales: Float64Array | undefined): Float64Array {
  const inUnits = (values: Float64Array): Float64Array => values.map((value, f) => value / (scales?.[f] ?? 1));
  const widths = inUnits(spreads).map((spread) => Math.sqrt(12) * spread);
  const [widest, next = 0] = widths.slice().sort().reverse();
  return inUnits(steps).map((step, f) =>
    steps[f] < ranges[f] ? step : Math.min(step, widths[f] < widest ? widest : next),
  );
}

function squaredNorms({ rows, cols, data }: Matrix): Float64Array {
  return new Float64Array(rows).map((_, i) =>
    data.subarray(i * cols, (i + 1) * cols).reduce((sum, value) => sum + value * value, 0),
  );
}

/** A row's remoteness is its distance to its furthest neighbour, together with its distance from the embedding. */
function findStrays(x: Matrix, points: Matrix, { links: { data }, reaches }: Links): number[] {
  const [whole, placed] = [squaredNorms(x), squaredNorms(points)];
  const squares = reaches.map((reach, i) => reach + Math.max(whole[i] - placed[i], 0));
  const nearby = Array.from(squares, (): number[] => []);
  for (let k = 0; k < data.length; k += 3) {
    nearby[data[k]].push(squares[data[k + 1]]);
    nearby[data[k + 1]].push(squares[data[k]]);
  }
  const typical = quantile(squares, 0.5);
  const isStray = (i: number): boolean => {
    const usual = Math.max(quantile(nearby[i], 0.5), typical);
    return usual > 0 && squares[i] > REMOTE ** 2 * usual;
  };
  return Array.from(squares.keys()).filter(isStray);
}

export function* prepare(
  given: Matrix,
  { standardize, clusters = 2 }: { standardize: boolean | undefined; clusters: number | undefined },
  random: Random,
  job: Job,
): Steps<Prepared> {
  const described = describeColumns(given);
  const { medians, spreads } = described;
  const scales = (standardize ?? needsScaling(given, spreads, job)) ? spreads.map((each) => each || 1) : undefined;
  const x = scaled(given, { means: medians, ...(scales && { scales }) });
  const directions = yield* signalDirections(x, Math.max(clusters - 1, 1));
  const embedding = { center: medians, directions, points: project(x, directions) };

  const widths = smearing(described, scales);
  const dither = (width: number): number => width && width * (random.uniform() - 0.5);
  const columns = { ...x, data: x.data.map((value, k) => value + dither(widths[k % x.cols])) };
  const points = project(columns, directions);
  // A row's neighbours should all be of its own cluster, even one of half the mean size.
  const neighbors = Math.max(1, Math.min(NEIGHBORS, Math.floor(Math.min(x.rows / clusters / 2, Math.sqrt(x.rows)))));
  const all = yield* nearestLinks(points, neighbors, true);
  const found = findStrays(columns, points, all);
  const strays = new Set(x.rows - found.length > clusters ? found : []);
  const rows = Array.from(all.reaches.keys()).filter((i) => !strays.has(i));
  const kept = selectRows(points, rows);
  const links = strays.size > 0 ? yield* nearestLinks(kept, neighbors, true) : all;
  const core = { ...links, rows, columns: selectRows(columns, rows), points: kept };
  return { x, scales, embedding, strays: [...strays], core, neighbors, least: Math.ceil((neighbors + 1) / 2) };
}

/** The same rows, placed so that they have no long axis. Long clusters that lie side by side are then far apart. */
export function* sphere(data: Prepared): Steps<Prepared | undefined> {
  const { x, embedding, core, neighbors } = data;
  const directions = spheredDirections(core.points, embedding.directions);
  if (!directions) return undefined;
  const points = project(core.columns, directions);
  return {
    ...data,
    embedding: { ...embedding, directions, points: project(x, directions) },
    core: { ...core, ...(yield* nearestLinks(points, neighbors, true)), points },
  };
}
