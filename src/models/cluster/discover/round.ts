// Clusters that have a centre: k-means, and the mixture that settles their borders.
import type { Matrix } from "../../../core/matrix.js";
import type { Random } from "../../../core/random.js";
import { clusterDiscoverWasm } from "../../../generated/modules/cluster-discover.js";
import type { Steps } from "../../../run/steps.js";
import { withArenaSteps } from "../../../wasm/arena.js";
import { countReal, encode } from "../labels.js";

const STARTS = 10;
const MAX_ITERATIONS = 50;
/** The mixture has settled when a row's log-likelihood changes by less than this, on average. */
const SETTLED = 1e-4;

/**
 * The best of several runs of k-means, of those whose clusters all have `least` rows if any do. It has fewer
 * clusters only if there are fewer different points.
 */
export function kMeans(points: Matrix, clusters: number, random: Random, least = 1): Steps<number[]> {
  return withArenaSteps(clusterDiscoverWasm, function* (arena) {
    const { wasm } = arena;
    const x = arena.matrix(points);
    const runs: { labels: number[]; real: number; squares: number }[] = [];
    while (runs.length < STARTS) {
      const found = wasm.seedCenters(x, arena.vector(Array.from({ length: clusters }, random.uniform)));
      for (let k = 0; k < MAX_ITERATIONS && wasm.lloyd(x, found, clusters) > 0; k++) yield 0;
      const labels = encode(arena.viewIndices(found));
      runs.push({ labels, real: countReal(labels, least), squares: wasm.withinSquares(x, found, clusters) });
    }
    return runs.sort((a, b) => b.real - a.real || a.squares - b.squares)[0].labels;
  });
}

/** The labels of the mixture that EM reaches from `start`. Some of its clusters may have shrunk or emptied. */
export function fitMixture(points: Matrix, start: readonly number[], clusters: number): Steps<number[]> {
  return withArenaSteps(clusterDiscoverWasm, function* (arena) {
    const labels = arena.indices(start);
    const mixture = arena.wasm.newMixture(arena.matrix(points), labels, clusters);
    for (let k = 0, likelihood = -Infinity, change = Infinity; k < MAX_ITERATIONS && change > SETTLED; k++) {
      const next = arena.wasm.improveMixture(mixture);
      [change, likelihood] = [Math.abs(next - likelihood), next];
      yield 0;
    }
    return encode(arena.readIndices(labels));
  });
}
