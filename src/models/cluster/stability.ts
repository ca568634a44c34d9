// Tuning by stability: a good setting gives clusters that every resample of the rows finds again.
import { InputError } from "../../core/errors.js";
import { makeFolds } from "../../core/folds.js";
import type { Grid } from "../../core/grid.js";
import { seededRandom } from "../../core/random.js";
import type { Checked } from "../../core/schema.js";
import type { Job } from "../../run/job.js";
import { warnOfFailures } from "../../run/path.js";
import type { GridRow, TuneResult } from "../../run/results.js";
import { gridRow, select } from "../../run/select.js";
import { chooseAndRefit, mayLoosen } from "../../run/tune.js";
import { straySizes } from "./doubts.js";
import { clusterModel } from "./model.js";
import type { tuneOptions } from "./options.js";
import type { Problem } from "./problem.js";
import { agreement } from "./rand.js";
import { FitTable, resamplesOf } from "./resamples.js";
import type { Appraisal } from "./score.js";
import type { Fit, Setting } from "./types.js";

type TuneSettings = Checked<typeof tuneOptions>;

/** Two clusters of two rows are the least that two fits can agree on. */
const MIN_ROWS = 4;
/** A resample has other edges, so the same clusters can form on it this many grid steps earlier or later. */
const SLACK = 3;
/** Unions of stable clusters are stable too. This weight on what is left unexplained favours the finest. */
const COARSENESS = 0.15;
/** At this tolerance the clusters are close enough to show which settings cannot win. */
const LOOSE = 1e-4;
/** Loose fits misplace a few rows. That can spoil a good score by about this much, and one sample's agreement by more. */
const MARGINS = { score: 0.01, agreement: 0.05 };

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

/** The scores of the fits that have been made, of all the rows and of the samples. */
class Stability {
  constructor(
    private readonly grid: Grid<Setting>,
    private readonly samples: readonly number[][],
    private readonly whole: FitTable,
    private readonly parts: FitTable,
  ) {}

  /** The settings on the samples that are compared with this one. A trivial one scores alike on any sample. */
  rivals(index: number): number[] {
    const chain = this.grid.chains.find((indices) => indices.includes(index)) ?? [];
    const place = chain.indexOf(index);
    return isTrivial(this.whole.at(0, index)) ? [] : chain.slice(Math.max(place - SLACK, 0), place + SLACK + 1);
  }

  /** How well each of its rivals on sample k agrees with a setting. */
  private agreements(index: number, k: number): number[] {
    const { labels } = this.whole.at(0, index);
    const rivals = this.rivals(index).map((rival) => this.parts.at(k, rival));
    const drawn = rivals.length > 0 ? this.samples[k].map((i) => labels[i]) : [];
    return rivals.map((rival) => (isTrivial(rival) ? 0 : agreement(drawn, rival.labels, labels.length)));
  }

  /** Those of its rivals on sample k that might agree best. */
  closeRivals(index: number, k: number): number[] {
    const agreements = this.agreements(index, k);
    const least = Math.max(...agreements) - MARGINS.agreement;
    return this.rivals(index).filter((_, place) => agreements[place] >= least);
  }

  /** The setting with the most gain, by which every score is measured. */
  richest(): number {
    const fits = this.grid.settings.map((_, index) => this.whole.at(0, index));
    const gains = fits.map((fit) => (isTrivial(fit) ? 0 : fit.gain));
    return gains.reduce((most, gain, index) => (gain > gains[most] ? index : most), 0);
  }

  rows(): GridRow<Setting>[] {
    const { settings, chains } = this.grid;
    const fits = settings.map((_, index) => this.whole.at(0, index));
    const mostGain = fits[this.richest()].gain;
    return fits.map((fit, index) => {
      const unexplained = isTrivial(fit) || fit.gain <= 0 ? 1 : 1 - fit.gain / mostGain;
      const charge = COARSENESS * unexplained + strayShare(fit) + (chains.length > 1 ? fit.score : 0);
      const scores = this.samples.map((_, k) => 1 - Math.max(0, ...this.agreements(index, k)) + charge);
      return gridRow(settings[index], scores, true);
    });
  }

  /** The settings that either rule might choose. Until the best is `exact`, there is nothing to measure the others by. */
  contenders(rows: readonly GridRow<Setting>[], exact: ReadonlySet<number>): number[] {
    const { best, oneSE } = select(rows, this.grid, "weakest");
    if (!exact.has(best)) return [best];
    const bar = rows[best].score + rows[best].se + MARGINS.score;
    const contends = (index: number): boolean => rows[index].score <= bar && !isTrivial(this.whole.at(0, index));
    return this.grid.chains.flat().filter((index) => !exact.has(index) && (index === oneSE || contends(index)));
  }
}

/**
 * Fits all the rows loosely, and the samples where those fits have rivals. Then the fits that decide the score of a
 * contender are solved to the tolerance.
 */
export async function tuneByStability(
  problem: Problem,
  grid: Grid<Setting>,
  samples: readonly number[][],
  options: TuneSettings,
  job: Job,
): Promise<TuneResult<Fit, Setting>> {
  const all = grid.chains.flat();
  const loosely = mayLoosen(options) && options.tolerance < LOOSE;
  const fits = (loosely ? 2 : 1) * all.length * (samples.length + 1);
  const resamples = await job.drive(resamplesOf(problem, samples, options));
  const [whole, parts] = [[() => problem], resamples].map((problems) => new FitTable(problems, grid, options, job));
  const first = loosely ? LOOSE : undefined;
  job.expect(fits + 1);
  await whole.solve(() => all, first);

  const stability = new Stability(grid, samples, whole, parts);
  // A fit that is cut short depends on every one before it.
  const needed = (): number[] => (options.warmIterations ? all : all.flatMap((index) => stability.rivals(index)));
  await parts.solve(needed, first);

  let rows = stability.rows();
  for (const exact = new Set<number>(); loosely; rows = stability.rows()) {
    const more = stability.contenders(rows, exact);
    // All the rows come first, for their fit alone may put a setting out of contention.
    if ((await whole.solve(() => [...more, stability.richest()])) > 0) await parts.solve(needed, first);
    else if (more.length === 0) break;
    else {
      await parts.solve((k) => more.flatMap((index) => stability.closeRivals(index, k)));
      for (const index of more) exact.add(index);
    }
  }
  job.advance(fits - whole.solved - parts.solved);
  warnOfFailures(job, "fits on the folds", [...parts.outcomes(), ...whole.outcomes()]);
  return chooseAndRefit(clusterModel, { problem, grid, criterion: "stability", ties: "weakest" }, rows, options, job);
}
