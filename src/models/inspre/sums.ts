// The cells' running sums, and the effects that follow from them. The layout is in assembly/models/inspre/sums.ts.

import { type Matrix, withNames } from "../../core/matrix.js";
import { Design } from "../../generated/enums.js";
import { type Arena, inspreWasm } from "../../generated/modules/inspre.js";
import type { Job } from "../../run/job.js";
import { withArena } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Cells } from "./cells.js";
import { mendTotals } from "./composition.js";
import { groupCells } from "./groups.js";
import { type Collector, type Reading, requireFinite, runPass } from "./pass.js";
import type { Normalize } from "./types.js";

export interface Plan {
  /** Each cell's fold, from 0. */
  folds: Int32Array;
  count: number;
  /** Also keep the Gram matrix of the targeted cells. */
  targetGram: boolean;
  /** For `discover`, which always needs the design, and takes counts for what they are unless told otherwise. */
  forTests?: boolean;
}

export interface Summed extends Reading {
  /** Of each fold. */
  sums: Matrix[];
  /** With adjusted sums, as assembly/models/inspre/adjustment.ts describes them. */
  expected?: Matrix;
  design?: Matrix;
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

function readFolds(arena: Arena, all: Pointer<"Matrix">, count: number): Matrix[] {
  const { rows, cols, data } = arena.viewMatrix(all);
  const size = data.length / count;
  return Array.from({ length: count }, (_, k) => ({
    rows: rows / count,
    cols,
    data: data.slice(k * size, (k + 1) * size),
  }));
}

/** The sums of each fold. They are adjusted for counts, for batches, and wherever the plan asks. */
export function sumCells(cells: Cells, plan: Plan, job: Job, units: number): Promise<Summed> {
  const { folds, count, targetGram } = plan;
  const cols = cells.genes.length;
  const rows = (targetGram ? 5 : 4) * cols + 3;
  const adjusted = plan.forTests || cells.normalize === "counts" || cells.batchCount > 1;
  const groups = adjusted ? groupCells(cells, plan) : undefined;
  const inFolds = count > 1 ? ` in ${count} folds` : "";
  const inBatches = cells.batchCount > 1 ? ` and ${cells.batchCount} batches` : "";
  const doubles = ((count + 1) * (rows + 128) + (groups?.table.rows ?? 0)) * cols;
  requireMemory(doubles, `The sums of ${cols} genes${inFolds}${inBatches}`);

  const open = (arena: Arena, normalize: Normalize): Collector<Omit<Summed, keyof Reading>> => {
    const { wasm } = arena;
    const all = wasm.newMatrix(count * rows, cols);
    const tally = wasm.inspreTally(all, count, adjusted);
    const slice = (values: Int32Array, from: number, to: number) => arena.indices(values.subarray(from, to));
    if (!groups) {
      return {
        add: (block, from, to) =>
          wasm.inspreTallyBlock(tally, block, slice(cells.targets, from, to), slice(folds, from, to)),
        finish() {
          wasm.inspreFinishTally(tally);
          return { sums: readFolds(arena, all, count) };
        },
      };
    }
    const adjustment = wasm.inspreAdjustment(
      tally,
      arena.matrix(groups.table),
      cells.batchCount,
      normalize === "counts",
    );
    return {
      add: (block, from, to, sizes) =>
        wasm.inspreAdjustBlock(adjustment, block, slice(groups.ofCells, from, to), sizes),
      finish() {
        const expected = wasm.newMatrix(normalize === "counts" ? cols + 1 : 0, cols);
        const design = wasm.newMatrix(cols + 1, Design.Columns);
        wasm.inspreFinishAdjustment(adjustment, expected, design);
        if (normalize === "counts" && !cells.sizes)
          job.warn(...mendTotals(arena, { all, expected, design }, cells.genes, plan.forTests));
        return {
          sums: readFolds(arena, all, count),
          expected: arena.readMatrix(expected),
          design: arena.readMatrix(design),
        };
      },
    };
  };
  return runPass(cells, { job, units, detect: plan.forTests, open });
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
