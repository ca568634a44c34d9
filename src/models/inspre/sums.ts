// The cells' running sums, and the effects that follow from them. The layout is in assembly/models/inspre/sums.ts.

import { type Matrix, withNames } from "../../core/matrix.js";
import { type Arena, inspreWasm } from "../../generated/modules/inspre.js";
import type { Job } from "../../run/job.js";
import { withArena } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Cells } from "./cells.js";
import { requireFinite, runPass } from "./pass.js";

export interface Plan {
  /** Each cell's fold, from 0. */
  folds: Int32Array;
  count: number;
  /** Also keep the Gram matrix of the targeted cells. */
  targetGram: boolean;
}

export interface Estimate {
  effects: Matrix;
  standardErrors: Matrix;
  /** Each target's knock-down; 0 if it has none. */
  shifts: Float64Array;
  /** The control means, as the sums measure them. */
  center: Float64Array;
}

/** The plan that keeps all the cells together. */
export function wholePlan({ source }: Cells): Plan {
  return { folds: new Int32Array(source.rows), count: 1, targetGram: false };
}

/** The sums of each fold. */
export function sumCells(cells: Cells, { folds, count, targetGram }: Plan, job: Job, units: number): Promise<Matrix[]> {
  const cols = cells.genes.length;
  const rows = (targetGram ? 5 : 4) * cols + 3;
  requireMemory((count + 1) * (rows + 128) * cols, `The sums of ${cols} genes${count > 1 ? ` in ${count} folds` : ""}`);
  return runPass(cells, job, units, (arena) => {
    const { wasm } = arena;
    const all = wasm.newMatrix(count * rows, cols);
    const tally = wasm.inspreTally(all, count);
    const slice = (values: Int32Array, from: number, to: number) => arena.indices(values.subarray(from, to));
    return {
      add: (block, from, to) =>
        wasm.inspreTallyBlock(tally, block, slice(cells.targets, from, to), slice(folds, from, to)),
      finish() {
        wasm.inspreFinishTally(tally);
        const { data } = arena.viewMatrix(all);
        const size = rows * cols;
        return Array.from({ length: count }, (_, k) => ({ rows, cols, data: data.slice(k * size, (k + 1) * size) }));
      },
    };
  });
}

function pool(arena: Arena, [first, ...others]: readonly Matrix[]): Pointer<"Sums"> {
  const total = arena.matrix(first);
  for (const { data } of others)
    arena.scoped(() => arena.wasm.axpy(arena.entries(total), 1, arena.vector(data), data.length));
  return arena.wasm.inspreSums(total);
}

/** The effects in the cells of some folds. */
export function estimate(parts: readonly Matrix[], genes: readonly string[]): Estimate {
  return withArena(inspreWasm, (arena) => {
    const { wasm } = arena;
    const sums = pool(arena, parts);
    const squares = arena.readVector(wasm.inspreSquares(sums));
    requireFinite(genes.filter((_, j) => !Number.isFinite(squares[j])));
    const center = wasm.inspreControlMeans(sums);
    wasm.inspreRecenter(sums, center);
    const [effects, errors] = [0, 1].map(() => wasm.newMatrix(genes.length, genes.length));
    return {
      shifts: arena.readVector(wasm.inspreEffects(sums, effects, errors)),
      effects: withNames(arena.readMatrix(effects), genes, genes),
      standardErrors: withNames(arena.readMatrix(errors), genes, genes),
      center: arena.readVector(center),
    };
  });
}
