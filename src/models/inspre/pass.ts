// The one pass over the cells.

import { InputError } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import { type Arena, inspreWasm } from "../../generated/modules/inspre.js";
import type { Job } from "../../run/job.js";
import type { Steps } from "../../run/steps.js";
import { withArenaSteps } from "../../wasm/arena.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Cells } from "./cells.js";

/** What a pass keeps. `add` takes rows [from, to) of the cells. */
export interface Collector<Result> {
  add(block: Pointer<"Matrix">, from: number, to: number): void;
  finish(): Result;
}

/** The units of progress in a call that only reads. */
export const PERCENT = 100;

/** The entries that go to a collector between pauses. */
const SLICE_ENTRIES = 2 ** 16;

/** Reads every cell once. The job's progress advances by `units` in all. */
export async function runPass<Result>(
  { source, columns }: Cells,
  job: Job,
  units: number,
  open: (arena: Arena) => Collector<Result>,
): Promise<Result> {
  const cols = columns.length;
  const step = Math.ceil(SLICE_ENTRIES / cols);
  const unitsAt = (row: number): number => Math.floor((units * row) / source.rows);
  job.expect(units);
  const steps: Steps<Result | undefined> = withArenaSteps(inspreWasm, function* (arena) {
    const collector = open(arena);
    let done = 0;
    for (const block of source.blocks(columns)) {
      for (let top = 0; top < block.rows; top += step) {
        const rows = Math.min(step, block.rows - top);
        const data = block.data.subarray(top * cols, (top + rows) * cols);
        arena.scoped(() => collector.add(arena.matrix({ rows, cols, data }), done, done + rows));
        done += rows;
        yield unitsAt(done) - unitsAt(done - rows);
      }
      yield 0;
    }
    return collector.finish();
  });
  try {
    return (await job.drive(steps)) as Result;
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
