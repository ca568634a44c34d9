// From cells, or from a table of effects, to the screen that is tested.
import { InputError } from "../../../core/errors.js";
import type { Matrix } from "../../../core/matrix.js";
import type { Checked } from "../../../core/schema.js";
import type { Arena } from "../../../generated/modules/inspre-discover.js";
import type { Job } from "../../../run/job.js";
import type { Pointer } from "../../../wasm/pointer.js";
import type { Cells } from "../cells.js";
import { givenCells } from "../data.js";
import { namesOf } from "../filter.js";
import type { discoverOptions } from "../options.js";
import type { Reading } from "../pass.js";
import { givenTable } from "../problem.js";
import { estimate, sumCells, wholePlan } from "../sums.js";

type Settings = Checked<typeof discoverOptions>;

export interface Prepared {
  /** The total effects, for the refit. */
  effects: Matrix;
  standardErrors: Matrix;
  dropped: string[];
  reading?: Reading;
  load(arena: Arena): Pointer<"Screen">;
}

/** The units of progress for each gene that go to reading the cells, beside two for the tests. */
const READING = 6;

function requirePair(genes: readonly string[]): void {
  if (genes.length < 2) throw new InputError(`A network needs at least 2 genes, but there is only "${genes[0]}".`);
}

async function fromCells(cells: Cells, job: Job): Promise<Prepared> {
  const { genes, batchCount } = cells;
  requirePair(genes);
  if (cells.counts.controls < batchCount + 2) {
    const remedy = batchCount > 1 ? ` in ${batchCount} batches. Merge some batches` : "";
    throw new InputError(
      `The tests need at least ${batchCount + 2} control cells, but there are ${cells.counts.controls}${remedy}.`,
    );
  }
  job.foresee((READING + 2) * genes.length + 1);
  const summed = await sumCells(cells, { ...wholePlan(cells), forTests: true }, job, READING * genes.length);
  const { sums, expected, design, normalize, counts } = summed as Required<typeof summed>;
  const { effects, standardErrors } = estimate(sums, genes);
  return {
    effects,
    standardErrors,
    dropped: [],
    reading: { normalize, counts },
    load: (arena) =>
      arena.wasm.screenOfCells(arena.matrix(sums[0]), arena.matrix(expected), arena.matrix(design), batchCount),
  };
}

function fromEffects({ effects, standardErrors, counts, dropped = [], warnings = [] }: Settings, job: Job): Prepared {
  if (!effects) throw new InputError("Give the data as cells in x or source, or as effects.");
  if (!standardErrors) throw new InputError("Give the option standardErrors too: the tests need the effects' errors.");
  givenTable({ effects, standardErrors }, "auto");
  const names = namesOf(effects);
  requirePair(names);
  const exact = standardErrors.data.findIndex(
    (error, k) => error === 0 && k % (effects.cols + 1) !== 0 && Math.abs(effects.data[k]) > 0,
  );
  if (exact >= 0) {
    const [from, to] = [names[Math.floor(exact / effects.cols)], names[exact % effects.cols]];
    throw new InputError(
      `The effect of "${from}" on "${to}" has a standard error of 0, and so cannot be tested. Leave it blank.`,
    );
  }
  job.warn(...warnings);
  // The errors from `inspre.effects` leave out the noise of the controls' means, which is m/c times that of m cells.
  const inflation = 1 + (counts ? counts.targeted / (effects.rows + dropped.length) / counts.controls || 0 : 0);
  return {
    effects,
    standardErrors,
    dropped: [...dropped],
    load: (arena) => arena.wasm.screenOfEffects(arena.matrix(effects), arena.matrix(standardErrors), inflation),
  };
}

export async function prepare(options: Settings, job: Job): Promise<Prepared> {
  const cells = givenCells(options, "auto");
  return cells ? fromCells(cells, job) : fromEffects(options, job);
}
