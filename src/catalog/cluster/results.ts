import { isObject } from "../../core/convert.js";
import { isMatrix, isNumber, isText, isVector, type Kind, nameAt } from "../../io/kind.js";
import { OMITTED } from "../../models/cluster/labels.js";
import type { Discovery, Fit } from "../../models/cluster/types.js";

/** A row that was left out has a blank. */
const cellOf = (label: number): number => (label === OMITTED ? Number.NaN : label);

export const results: Kind<Fit, Discovery> = {
  penalties: ["gamma1", "gamma2"],
  fields: { centroids: isMatrix, labels: isVector, clusters: isNumber, features: isVector },
  sizes: (fit) => [[fit.centroids.rows, fit.labels.length]],
  table: ({ labels, centroids }) => ({
    columns: ["row", "label"],
    rows: Array.from(labels, (label, i) => [nameAt(centroids.rowNames, i), cellOf(label)]),
  }),
  discovery: {
    finding: { feature: isNumber, name: isText },
    fields: { fit: isObject, pValue: isNumber, strays: isVector },
    table({ fit: { labels, centroids }, strays }) {
      const isStray = new Set(strays);
      return {
        columns: ["row", "label", "stray"],
        rows: Array.from(labels, (label, i) => [nameAt(centroids.rowNames, i), cellOf(label), Number(isStray.has(i))]),
      };
    },
  },
};
