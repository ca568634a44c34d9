import { kernelsWasm } from "../../src/generated/modules/kernels.ts";
import { toMatrix, toRows } from "../../src/index.ts";
import { withArena } from "../../src/wasm/arena.ts";

/** Lengths on both sides of every pair, unrolling, tile and leaf. */
export const AWKWARD = [1, 2, 3, 4, 5, 7, 8, 9, 17, 24, 25, 49, 67, 101];

/** Runs `work` with the kernels, and with functions that move arrays of rows and vectors in and out. */
export function withKernels(work, module = kernelsWasm) {
  return withArena(module, (arena) =>
    work(arena.wasm, {
      matrix: (rows) => arena.matrix(toMatrix(rows)),
      vector: (values) => arena.vector(values),
      rows: (pointer) => toRows(arena.readMatrix(pointer)),
      values: (pointer) => Array.from(arena.readVector(pointer)),
      arena,
    }),
  );
}
