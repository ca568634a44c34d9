// Tuning by stability: a good setting gives clusters that every resample of the rows finds again.
import { InputError } from "../../core/errors.js";
import { makeFolds } from "../../core/folds.js";
import type { Grid } from "../../core/grid.js";
import { selectRows } from "../../core/matrix.js";
import { seededRandom } from "../../core/random.js";
import type { Checked } from "../../core/schema.js";
import type { Steps } from "../../run/steps.js";
import type { Search } from "../../run/tune.js";
import { straySizes } from "./doubts.js";
import { edgesAmong } from "./edges.js";
import { neighborEdges } from "./neighbors.js";
import type { tuneOptions } from "./options.js";
import { graphSettings, type Problem } from "./problem.js";
import { agreement } from "./rand.js";
import type { Appraisal } from "./score.js";
import type { Setting } from "./types.js";

type TuneSettings = Checked<typeof tuneOptions>;

/** Two clusters of two rows are the least that two fits can agree on. */
const MIN_ROWS = 4;
/** A resample has other edges, so the same clusters can form on it this many grid steps earlier or later. */
const SLACK = 3;
/** Unions of stable clusters are stable too. This weight on what is left unexplained favours the finest. */
const COARSENESS = 0.15;

/** The rows of each resample, ascending. A row drawn twice counts once, or it would be its own nearest neighbour. */
export function drawSamples({ x: { rows }, folds, seed }: TuneSettings): number[][] {
  if (rows < MIN_ROWS)
    throw new InputError(`Stability needs ${MIN_ROWS} rows, but x has ${rows}. Give clusters instead.`);
  if (typeof folds !== "number") return makeFolds(folds, rows, seed).map(({ train }) => train);
  const random = seededRandom(seed);
  const draw = (): number[] => [...new Set(Array.from({ length: rows }, () => random.below(rows)))];
  return Array.from({ length: folds }, () => draw().sort((a, b) => a - b));
}

/** One cluster, or mostly single rows, would be found again in any data. */
function isTrivial({ clusters, labels }: Appraisal): boolean {
  return clusters === 1 || 2 * clusters > labels.length;
}

function strayShare(fit: Appraisal): number {
  return straySizes(fit).reduce((rows, size) => rows + size, 0) / fit.labels.length;
}

/** A setting's score on each sample. `table` has a row for each setting: the samples' fits, and then that of all the rows. */
function scoreSetting(
  index: number,
  table: Appraisal[][],
  samples: readonly number[][],
  { chains }: Grid<Setting>,
): number[] {
  const whole = table[index][samples.length];
  const chain = chains.find((indices) => indices.includes(index)) ?? [];
  const place = chain.indexOf(index);
  const nearby = chain.slice(Math.max(place - SLACK, 0), place + SLACK + 1);
  const wholes = table.map((fits) => fits[samples.length]).filter((fit) => !isTrivial(fit));
  const mostGain = wholes.reduce((most, { gain }) => Math.max(most, gain), 0);
  const unexplained = isTrivial(whole) || whole.gain <= 0 ? 1 : 1 - whole.gain / mostGain;
  const charge = COARSENESS * unexplained + strayShare(whole) + (chains.length > 1 ? whole.score : 0);
  return samples.map((rows, k) => {
    if (isTrivial(whole)) return 1 + charge;
    const labels = rows.map((i) => whole.labels[i]);
    const rivals = nearby.map((each) => table[each][k]).filter((fit) => !isTrivial(fit));
    return 1 - Math.max(0, ...rivals.map((fit) => agreement(labels, fit.labels, whole.labels.length))) + charge;
  });
}

/** Fits each sample, and then all the rows. */
export function* stabilitySearch(
  problem: Problem,
  grid: Grid<Setting>,
  samples: readonly number[][],
  options: TuneSettings,
): Steps<Search<Problem, Setting, undefined, Appraisal>> {
  const { x, standardize } = problem;
  const parts: (() => Partial<Problem>)[] = [];
  for (const rows of samples) {
    // The edges that remain of a given graph are made heavier, so that a row's expected pull stays the same.
    const edges = options.edges
      ? edgesAmong(problem.edges, rows, x.rows, x.rows / rows.length)
      : yield* neighborEdges(selectRows(x, rows), standardize, graphSettings(options));
    parts.push(() => ({ x: selectRows(x, rows), edges, share: rows.length / x.rows }));
  }
  parts.push(() => ({}));

  return {
    problem,
    grid,
    criterion: "stability",
    splits: parts.map((part) => () => ({ problem: { ...problem, keepsState: false, ...part() }, holdout: undefined })),
    combine: (_, index, table) => scoreSetting(index, table, samples, grid),
    ties: "weakest",
    warmRefit: true,
  };
}
