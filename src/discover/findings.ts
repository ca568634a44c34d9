// From tested candidates to findings.
import { inferenceWasm } from "../generated/modules/inference.js";
import type { Job } from "../run/job.js";
import type { Outcome } from "../run/results.js";
import { succeeded } from "../run/solve.js";
import { withArena } from "../wasm/arena.js";
import type { Discovery, Evidence } from "./types.js";

/**
 * The candidates of one family of tests that pass at `fdr`, in their order, with their q-values. `tested` counts
 * every hypothesis that was searched. Those whose p-values are above `fdr` may be left out, which changes nothing.
 */
export function controlRate<Tested extends { pValue: number }>(
  candidates: readonly Tested[],
  tested: number,
  fdr: number,
): (Tested & { qValue: number })[] {
  const qValues = withArena(inferenceWasm, (arena) =>
    arena.readVector(arena.wasm.qValues(arena.vector(candidates.map(({ pValue }) => pValue)), tested)),
  );
  return candidates.flatMap((candidate, k) => (qValues[k] <= fdr ? [{ ...candidate, qValue: qValues[k] }] : []));
}

/** Sorts by p-value, and by the estimate in standard errors where p-values underflow. */
export function strongestFirst<Finding extends Evidence>(findings: Finding[]): Finding[] {
  const strength = ({ estimate, standardError }: Evidence): number => Math.abs(estimate) / standardError;
  return findings.sort((a, b) => a.pValue - b.pValue || strength(b) - strength(a) || 0);
}

/** The result of a `discover`, with the job's warnings. */
export function conclude<Finding extends Evidence, Fit extends Outcome>(
  job: Job,
  { findings, fit, fdr, tested }: Omit<Discovery<Finding, Fit>, "warnings">,
): Discovery<Finding, Fit> {
  if (!succeeded(fit.status)) {
    job.warn(
      `The findings stand, but their refit did not converge ("${fit.status}"), so do not use it. ` +
        "Lower the option fdr to refit fewer.",
    );
  }
  return { findings, fit, fdr, tested, warnings: job.warnings };
}
