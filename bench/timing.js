export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { seconds: (performance.now() - start) / 1000, result };
}

/** The median of at least three runs, and of as many more, up to 25, as fit in `seconds`. */
export async function medianSeconds(work, seconds = 3) {
  const times = [];
  const end = performance.now() + 1000 * seconds;
  while (times.length < 3 || (times.length < 25 && performance.now() < end)) times.push((await timed(work)).seconds);
  return median(times);
}

/** The fits in a fit, a path or a tuning result. */
export const fitsOf = (result) => result.fits ?? [result.fit ?? result];

/** Counts fits that did not converge, and a tuning's warnings of such fits on its folds. */
export function countUnconverged(result) {
  const failed = fitsOf(result).filter(({ status }) => status !== undefined && status !== "converged");
  return failed.length || (result.warnings ?? []).filter((warning) => warning.includes("did not converge")).length;
}

/** Says so if a measurement had fits that did not converge. */
export function converged({ unconverged }) {
  if (unconverged > 0) console.log(`  ${unconverged} NOT CONVERGED`);
  return unconverged === 0;
}

export const short = (value) => Number(value.toPrecision(3));
export const verdict = (met) => (met ? "met" : "MISSED");
