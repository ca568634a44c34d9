import type { Control } from "./solve.js";

/** How far beyond the last step its line is trusted. */
const MAX_STRIDE = 1.5;

/**
 * A lasso's path is piecewise linear in λ, and its relatives' nearly so, so a fit starts best on the line through the
 * last two. Given each λ of a chain in turn, the function returns that step as a multiple of the last, or 0 for none.
 */
export function strides(): (lambda: number, control: Control) => number {
  let [earlier, last] = [Number.NaN, Number.NaN];
  return (lambda, { oneStep }) => {
    const stride = (lambda - last) / (last - earlier);
    [earlier, last] = [last, lambda];
    // The one-step estimator is defined by its start.
    return !oneStep && stride > 0 && stride <= MAX_STRIDE ? stride : 0;
  };
}
