// What `tune` can tell, before any fit, of a regression that will go badly.
import { InputError } from "../../core/errors.js";
import type { Fold } from "../../core/folds.js";
import { labelList, type Matrix, selectRows } from "../../core/matrix.js";
import { spanWasm } from "../../generated/modules/span.js";
import type { Job } from "../../run/job.js";
import { withArena } from "../../wasm/arena.js";
import type { DataSettings } from "./problem.js";

const REMEDY = 'set the option b to "crossCovarianceAndIdentity"';

export function regressionWarnings({ y, b }: DataSettings): string[] {
  if (!y || b) return [];
  return [
    "Without b the penalty falls on the precision matrix, so the regression is dense and often poor. " +
      'For sparse coefficients, set the option b to "crossCovariance".',
  ];
}

function dependentColumns(x: Matrix): number[] {
  const flags = withArena(spanWasm, (arena) => arena.readIndices(arena.wasm.dependentColumns(arena.matrix(x))));
  return Array.from(flags.keys()).filter((j) => flags[j]);
}

function named({ colNames }: Matrix, columns: readonly number[]): string {
  return `${columns.length > 1 ? "each of columns" : "column"} ${labelList(colNames, columns)} is constant, or a combination of others`;
}

/**
 * For each fold, the columns to leave out of it. With B = Σxy there is no minimum unless the columns are independent,
 * and a rare value or level can be missing from a fold's training rows, where it could predict nothing anyway.
 */
export function idleColumns(x: Matrix, folds: readonly Fold[], { a, b, c }: DataSettings, job: Job): number[][] {
  if (b !== "crossCovariance") return folds.map(() => []);
  const fewest = Math.min(...folds.map(({ train }) => train.length));
  if (fewest <= x.cols) {
    throw new InputError(
      `No setting has a finite score: a fold has ${fewest} rows for ${x.cols} variables, so its fits have no minimum. Instead, ${REMEDY}.`,
    );
  }
  const idle = folds.map(({ train }) => dependentColumns(selectRows(x, train)));
  const ever = [...new Set(idle.flat())].sort((first, second) => first - second);
  if (ever.length === 0) return idle;
  const always = dependentColumns(x);
  if (always.length > 0)
    throw new InputError(`The fits have no minimum, because ${named(x, always)}. Leave it out, or ${REMEDY}.`);
  const fault = `In the training rows of some folds, ${named(x, ever)}`;
  if (a || c || idle.some(({ length }) => length === x.cols))
    throw new InputError(`${fault}, so their fits have no minimum. Leave it out, or ${REMEDY}.`);
  job.warn(
    `${fault}. Those folds were scored without it, and its coefficient rests on few rows. Consider leaving it out.`,
  );
  return idle;
}
