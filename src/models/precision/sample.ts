// From data to the covariance that is fitted, and from held-out rows to the one that scores it.

import { InputError } from "../../core/errors.js";
import { label, type Matrix, withNames } from "../../core/matrix.js";
import { atMostOne, type Checked } from "../../core/schema.js";
import { covarianceWasm } from "../../generated/modules/covariance.js";
import { withArena } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import { applyScaling, crossMoments, learnScaling, type Scaling } from "../../wasm/moments.js";
import type { sampleOptions } from "./options.js";

export type SampleSettings = Checked<typeof sampleOptions>;

export interface Sample extends Partial<Scaling> {
  /** S, with the variables' names on both sides. */
  s: Matrix;
  size: number | undefined;
  /** S was computed here, and so is semidefinite. */
  semidefinite: boolean;
}

/** Whichever of `x` and `covariance` was given. */
export function givenData(options: SampleSettings): Matrix {
  atMostOne(options, "x", "covariance");
  atMostOne(options, "x", "sampleSize");
  const data = options.x ?? options.covariance;
  if (!data) throw new InputError("Give the data as x, or its covariance matrix as covariance.");
  return data;
}

export function sampleOfRows(x: Matrix, standardize: boolean): Sample & Scaling {
  requireMemory(x.cols * (x.rows + x.cols), `The covariance of ${x.rows} rows and ${x.cols} variables`);
  return withArena(covarianceWasm, (arena) => {
    const rows = arena.matrix(x);
    const scaling = learnScaling(arena, rows, standardize);
    const s = withNames(crossMoments(arena, rows, rows), x.colNames, x.colNames);
    for (let j = 0; j < s.cols; j++) {
      if (Number.isFinite(s.data[j * s.cols + j] + (scaling.scales?.[j] ?? 0))) continue;
      throw new InputError(`The variance of x at column ${label(x.colNames, j)} overflows. Use smaller units.`);
    }
    return { s, size: x.rows, semidefinite: true, ...scaling };
  });
}

function sampleOfCovariance(covariance: Matrix, { sampleSize, standardize }: SampleSettings): Sample {
  const { rows: p, data } = covariance;
  const names = covariance.colNames ?? covariance.rowNames;
  const variances = Float64Array.from({ length: p }, (_, j) => data[j * p + j]);
  const negative = variances.findIndex((variance) => variance < 0);
  if (negative >= 0) {
    const found = `${variances[negative]} at row and column ${label(names, negative)}`;
    throw new InputError(`covariance must have no negative variance, but has ${found}.`);
  }
  const sample = { size: sampleSize, semidefinite: false };
  if (!standardize) return { s: withNames(covariance, names, names), ...sample };
  const scales = variances.map((variance) => Math.sqrt(variance) || 1);
  return withArena(covarianceWasm, (arena) => {
    const s = arena.matrix(covariance);
    arena.wasm.scaleBothSides(s, s, arena.vector(scales.map((scale) => 1 / scale)));
    return { s: withNames(arena.readMatrix(s), names, names), scales, ...sample };
  });
}

export function makeSample(options: SampleSettings): Sample {
  const data = givenData(options);
  return options.x ? sampleOfRows(data, options.standardize) : sampleOfCovariance(data, options);
}

/** The second moments of held-out rows about the training means, in the training scale. */
export function heldOutCovariance(x: Matrix, training: Scaling): Matrix {
  return withArena(covarianceWasm, (arena) => {
    const rows = arena.matrix(x);
    applyScaling(arena, rows, training);
    return crossMoments(arena, rows, rows);
  });
}

/** The log-likelihoods of a fit whose objective is `loss` plus a penalty; none if n is unknown. */
export function likelihoods(size: number | undefined, loss: number, objective: number) {
  return size === undefined
    ? {}
    : { logLikelihood: (-size / 2) * loss, penalizedLogLikelihood: (-size / 2) * objective };
}
