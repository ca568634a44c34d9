import { isMatrix, isNumber, isVector, type Kind, nameAt } from "../../io/kind.js";
import type { Fit } from "../../models/cluster/types.js";

export const results: Kind<Fit> = {
  penalties: ["gamma1", "gamma2"],
  fields: { centroids: isMatrix, labels: isVector, clusters: isNumber, features: isVector },
  sizes: (fit) => [[fit.centroids.rows, fit.labels.length]],
  table: ({ labels, centroids }) => ({
    columns: ["row", "label"],
    rows: Array.from(labels, (label, i) => [nameAt(centroids.rowNames, i), label]),
  }),
};
