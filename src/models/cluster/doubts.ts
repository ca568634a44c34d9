// What is doubtful in the clusters that `tune` chose.
import type { TuneResult } from "../../run/results.js";
import { sizesOf } from "./labels.js";
import type { Fit, Setting } from "./types.js";

/** A cluster below this share of the mean size is stray rows, which stay apart in any sample that has them. */
const STRAY = 0.2;
/** Above this stability score, resamples disagree with the clusters more than they agree. */
const POOR = 0.5;

/** The sizes of the clusters that are stray rows. */
export function straySizes({ clusters, labels }: Pick<Fit, "clusters" | "labels">): number[] {
  const least = Math.max(2, (STRAY * labels.length) / clusters);
  return sizesOf(labels).filter((size) => size < least);
}

/** `wanted` is the option `clusters`. */
export function tuningDoubts({ fit, grid, best }: TuneResult<Fit, Setting>, wanted: number | undefined): string[] {
  const { score } = grid[best];
  const strays = straySizes(fit).length;
  if (fit.clusters === 1)
    return wanted === 1 ? [] : ["All the rows fell in one cluster. To test whether there are more, use discover."];
  // Whoever asks for mostly single rows expects them.
  const unasked = strays > 0 && 2 * (wanted ?? 0) <= fit.labels.length;
  const small = `${strays} of the ${fit.clusters} clusters ${strays === 1 ? "holds" : "hold"} only a few stray rows`;
  const unstable = `The best stability score, ${score.toFixed(2)}, is poor, so these clusters may be noise`;
  return [
    ...(unasked ? [`${small}. For clusters of some size, use discover.`] : []),
    ...(!wanted && score > POOR ? [`${unstable}. To test them, use discover.`] : []),
  ];
}
