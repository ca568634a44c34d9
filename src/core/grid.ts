/** The settings of a search, and the order in which to solve them. */
export interface Grid<Setting> {
  /** In the order of the results. */
  readonly settings: Setting[];
  /** Runs of indices into `settings`. Each fit in a run starts from the one before. */
  readonly chains: number[][];
  /** The penalty that changes along a chain. */
  readonly axis: string;
  /** Each setting's penalty on that axis. Larger is simpler. */
  readonly strengths: number[];
  /** No stronger penalty would change the fit, so a best setting at that end is an answer, and not an edge. */
  readonly saturated?: boolean;
}

/** `count` values from `max` down to `max · minRatio`, evenly spaced on a log scale. */
export function logSpaced(max: number, minRatio: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => (k === 0 ? max : max * minRatio ** (k / (count - 1))));
}

/** A grid with one chain for each of `lines`, solved from the strongest penalty on `axis` unless `from` says otherwise. */
export function makeGrid<Axis extends string, Setting extends Record<Axis, number | readonly number[]>>(
  lines: readonly Setting[][],
  axis: Axis,
  from: "strongest" | "weakest" = "strongest",
): Grid<Setting> {
  const settings = lines.flat();
  const strengths = settings.map((setting) =>
    [setting[axis]].flat().reduce<number>((sum, each) => sum + (each as number), 0),
  );
  const direction = from === "strongest" ? -1 : 1;
  let next = 0;
  const chains = lines.map((line) => line.map(() => next++).sort((a, b) => direction * (strengths[a] - strengths[b])));
  return { settings, chains, axis, strengths };
}
