// The span of each slider, which is that of the library's own default grid for the data.

export type Options = Record<string, unknown>;

/** Runs a verb of the model, and returns its fits. */
export type Call = (verb: "fit" | "path", options: Options) => Promise<Options[]>;

/** A slider's ends, and where it starts. */
export interface Range {
  min: number;
  max: number;
  start: number;
  log: boolean;
}

/** A penalty that may be given for each group, of which the playground gives all the same. */
export function penaltyOf(fit: Options, option: string): number {
  const value = fit[option] as number | ArrayLike<number>;
  return typeof value === "number" ? value : value[0];
}

/** A little wider than from `low` to `high`, so that both ends can be reached. It starts at `share` of the way. */
export function logRange(low: number, high: number, share: number): Range {
  const [min, max] = [low / 1.05, high * 1.05];
  return { min, max, start: min * (max / min) ** share, log: true };
}

export function shareRange(start: number, max = 1): Range {
  return { min: 0, max, start, log: false };
}

export async function gridEnds(call: Call, option: string, options: Options): Promise<[number, number]> {
  const fits = await call("path", { ...options, count: 2, workers: 0 });
  const values = fits.map((fit) => penaltyOf(fit, option));
  return [Math.min(...values), Math.max(...values)];
}

/** Only the grid is wanted, so its fits are cut short. `reach` extends one that stops short of an empty fit. */
export async function lambdaRange(call: Call, options: Options, share: number, reach = 1): Promise<Range> {
  const [low, high] = await gridEnds(call, "lambda", { ...options, maxIterations: 1 });
  return logRange(low, high * reach, share);
}
