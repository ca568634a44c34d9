import { type Matrix, withNames } from "../../core/matrix.js";
import { checkOptions } from "../../core/schema.js";
import { type WeightsOptions, weightsOptions } from "./options.js";

function median(values: Float64Array): number {
  values.sort();
  return values[(values.length - 1) >> 1] / 2 + values[values.length >> 1] / 2;
}

export function weightsOf(errors: Matrix, maxMedianRatio = Infinity): Matrix {
  // Relative to the least error, the largest finite weight is 1 and no square overflows.
  const least = errors.data.reduce((low, error) => (error > 0 && error < low ? error : low), Infinity);
  const weights = errors.data.map((error) => (error === 0 ? Infinity : (least / error) ** 2 || 0));
  let cap = 1;
  if (maxMedianRatio < Infinity) {
    // A median of zero, where most entries are missing, would leave no weight at all.
    const middle = median(weights.filter(Number.isFinite)) || median(weights.filter((weight) => weight > 0));
    cap = Math.min(1, maxMedianRatio * middle) || 1;
  }
  const capped = weights.map((weight) => Math.min(weight, cap) / cap);
  const mean = capped.reduce((sum, weight) => sum + weight, 0) / capped.length || 1;
  return withNames({ ...errors, data: capped.map((weight) => weight / mean) }, errors.rowNames, errors.colNames);
}

/**
 * The weights that standard errors give: 1/SE², zero where missing, capped if asked, an infinite one
 * set to the largest finite one, and all scaled to mean 1.
 */
export function weights(input: WeightsOptions): Matrix {
  const { standardErrors, maxMedianRatio } = checkOptions(weightsOptions, input, "inspre.weights");
  return weightsOf(standardErrors, maxMedianRatio);
}
