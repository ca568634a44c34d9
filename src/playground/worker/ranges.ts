// The span of each slider, which is that of the library's own default grid for the data.
import type { Matrix } from "../../index.js";
import type { ModelName } from "../catalog.js";
import type { Range } from "../protocol.js";
import { type AnyFit, call } from "./compute.js";
import type { Data } from "./file.js";

/** A penalty that may be given for each group, of which the playground gives all the same. */
export function penaltyOf(fit: AnyFit, option: string): number {
  const value = fit[option] as number | ArrayLike<number>;
  return typeof value === "number" ? value : value[0];
}

/** A little wider than from `low` to `high`, so that both ends can be reached. It starts at `share` of the way. */
function logRange(low: number, high: number, share: number): Range {
  const [min, max] = [low / 1.05, high * 1.05];
  return { min, max, start: min * (max / min) ** share, log: true };
}

function shareRange(start: number, max = 1): Range {
  return { min: 0, max, start, log: false };
}

async function gridEnds(model: ModelName, option: string, options: Data): Promise<[number, number]> {
  const { fits } = await call(model, "path", { ...options, count: 2, workers: 0 });
  const values = fits.map((fit) => penaltyOf(fit, option));
  return [Math.min(...values), Math.max(...values)];
}

/** Only the grid is wanted, so its fits are cut short. `reach` extends one that stops short of an empty fit. */
async function lambdaRange(model: ModelName, options: Data, share: number, reach = 1): Promise<Range> {
  const [low, high] = await gridEnds(model, "lambda", { ...options, maxIterations: 1 });
  return logRange(low, high * reach, share);
}

/** A feature is dropped once γ₂ passes the norm of its centred column. */
function largestNorm({ rows, cols, data }: Matrix): number {
  const norms = Array.from({ length: cols }, (_, j) => {
    const column = Array.from({ length: rows }, (_, i) => data[i * cols + j]);
    const mean = column.reduce((sum, value) => sum + value / rows, 0);
    return Math.sqrt(column.reduce((sum, value) => sum + (value - mean) ** 2, 0));
  });
  return norms.reduce((a, b) => Math.max(a, b)) || 1;
}

export const RANGES: Record<ModelName, (options: Data) => Promise<Record<string, Range>>> = {
  precision: async (options) => ({ lambda: await lambdaRange("precision", options, 0.72), alpha: shareRange(1) }),
  shrink: async (options) => ({ lambda: await lambdaRange("shrink", options, 0.45, 10), alpha: shareRange(1) }),
  trend: async (options) => ({ lambda: await lambdaRange("trend", options, 0.75) }),
  async jade(options) {
    const lambda = penaltyOf((await call("jade", "fit", { ...options, gamma: 0 })).fits[0], "lambda") || 1;
    const [, fused] = await gridEnds("jade", "gamma", { ...options, lambda });
    return { gamma: logRange((fused || 1) / 200, fused || 1, 0.72), lambda: logRange(lambda / 300, lambda * 300, 0.5) };
  },
  async cluster(options) {
    const x = options.x as Matrix;
    const gamma1 = logRange(...(await gridEnds("cluster", "gamma1", options)), 0.66);
    return { gamma1, gamma2: shareRange(0, options.standardize ? Math.sqrt(x.rows) : largestNorm(x)) };
  },
  pie: async (options) => ({ lambda: await lambdaRange("pie", options, 0.4) }),
  pliable: async (options) => ({ lambda: await lambdaRange("pliable", options, 0.45), alpha: shareRange(0.5) }),
  inspre: async (options) => ({ lambda: await lambdaRange("inspre", options, 0.6, 2) }),
};
