// What a clustering explains. A feature's gain is its sum of squares between the K clusters, less the
// extended BIC's charge: (K − 1) log n + 2 log p times its variance within them.
import type { Arena } from "../../generated/modules/cluster.js";
import type { Score } from "../../run/model.js";
import { learnScaling } from "../../wasm/moments.js";
import type { Grouping } from "./engine.js";
import type { Problem } from "./problem.js";
import type { Fit } from "./types.js";

export interface Appraisal extends Score, Pick<Fit, "labels" | "clusters"> {
  /** The Jaccard distance between the features that were kept and those that have a gain. */
  score: number;
  /** The total gain of the features that were kept. */
  gain: number;
}

export function appraiser(arena: Arena, { x, standardize }: Problem): (fit: Grouping) => Appraisal {
  const rows = arena.matrix(x);
  learnScaling(arena, rows, standardize);
  return ({ labels, clusters, features }) => {
    const charge = (clusters - 1) * Math.log(x.rows) + 2 * Math.log(x.cols);
    const gains = arena.readVector(arena.wasm.clusterFeatureGains(rows, arena.indices(labels), clusters, charge));
    const both = features.filter((f) => gains[f] > 0).length;
    const either = features.length + gains.filter((gain) => gain > 0).length - both;
    const gain = features.reduce((total, f) => total + gains[f], 0);
    return { score: either > 0 ? 1 - both / either : 0, gain, labels, clusters };
  };
}
