// The one pass over the cells.

import { InputError } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import { type Arena, inspreWasm } from "../../generated/modules/inspre.js";
import type { Job } from "../../run/job.js";
import type { Steps } from "../../run/steps.js";
import { withArenaSteps } from "../../wasm/arena.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Cells } from "./cells.js";
import { Reader } from "./reader.js";
import type { CellCounts, Normalize } from "./types.js";

/** What a pass keeps. `add` takes rows [from, to) of the cells, with their sizes. */
export interface Collector<Result> {
  add(block: Pointer<"Matrix">, from: number, to: number, sizes: Pointer<"Vector">): void;
  finish(): Result;
}

export interface Pass<Result> {
  job: Job;
  /** What the job's progress advances by. */
  units: number;
  /** Unless the caller has chosen, take the values for counts; and start again at the first that is none. */
  detect?: boolean | undefined;
  open(arena: Arena, normalize: Normalize): Collector<Result>;
}

/** How the cells were read. */
export interface Reading {
  normalize: Normalize;
  counts: CellCounts;
}

/** The units of progress in a call that only reads. */
export const PERCENT = 100;

/** Warns of values that do not suit the way they were read. */
function doubts({ normalize: chosen, sizes }: Cells, normalize: Normalize, reader: Reader): string[] {
  if (normalize === "counts") {
    const doubt =
      'Some counts are not whole numbers. If the values are normalised, set the option normalize to "none".';
    return reader.fraction ? [doubt] : [];
  }
  const raw =
    "The values look like raw counts, whose effects follow the cells' sizes and the genes' levels. " +
    'Set the option normalize to "counts".';
  return [
    ...(reader.whole && chosen === undefined ? [raw] : []),
    ...(sizes ? ['The sizes have no effect unless the option normalize is "counts".'] : []),
  ];
}

/** The counts, with the cells that have no size among the excluded. */
function countSized({ targets, batches, batchCount, genes, counts }: Cells, sizes: Float64Array, job: Job): CellCounts {
  const sized = { ...counts };
  const controlled = new Set<number>();
  for (const [row, target] of targets.entries()) {
    if (target === genes.length && sizes[row] > 0) controlled.add(batches[row]);
    if (target < 0 || sizes[row] > 0) continue;
    sized[target < genes.length ? "targeted" : "controls"]--;
    sized.excluded++;
  }
  if (controlled.size < batchCount)
    throw new InputError(`No control cell ${batchCount > 1 ? "in one of the batches " : ""}has a size above 0.`);
  const empty = sized.excluded - counts.excluded;
  if (empty > 0) job.warn(`Left out ${empty} of the ${targets.length} cells, as having no counts or no size.`);
  return sized;
}

/** Reads every cell once, and warns the job of whatever was left out or is doubtful. */
export async function runPass<Result>(
  cells: Cells,
  { job, units, detect, open }: Pass<Result>,
): Promise<Result & Reading> {
  let reported = 0;
  /** Gives up, if `tentative`, at a value that shows the cells to be normalised. */
  function* attempt(arena: Arena, normalize: Normalize, tentative: boolean): Steps<(Result & Reading) | undefined> {
    const reader = new Reader(cells, normalize === "counts");
    const collector = open(arena, normalize);
    for (const { block, from } of reader.slices()) {
      if (tentative && (reader.fraction || (reader.improper?.value ?? 0) < 0)) return undefined;
      if (normalize === "counts") reader.requireProper();
      const to = from + block.rows;
      arena.scoped(() => collector.add(arena.matrix(block), from, to, arena.vector(reader.sizes.subarray(from, to))));
      const fresh = Math.max(Math.floor((units * to) / cells.source.rows) - reported, 0);
      reported += fresh;
      yield fresh;
    }
    job.warn(...doubts(cells, normalize, reader), ...cells.warnings);
    const counts = countSized(cells, reader.sizes, job);
    return { ...collector.finish(), normalize, counts };
  }

  const steps = withArenaSteps(inspreWasm, function* (arena) {
    const guessed = detect && !cells.normalize ? yield* arena.scopedSteps(attempt(arena, "counts", true)) : undefined;
    return guessed ?? (yield* attempt(arena, cells.normalize ?? "none", false));
  });
  job.expect(units);
  try {
    return (await job.drive(steps)) as Result & Reading;
  } finally {
    // After an abort, this lets the source close its file.
    steps.return(undefined);
  }
}

/** Refuses the genes whose sums are not finite. */
export function requireFinite(genes: readonly string[]): void {
  if (genes.length === 0) return;
  throw new InputError(
    `The cells have missing, infinite or overflowing values in ${listed(genes)}. Mend them, or choose the others with genes.`,
  );
}
