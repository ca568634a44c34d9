import { count, firstFew, numeral } from "../../cli/format.js";
import type { DiscoverySummary } from "../../cli/model.js";
import type { Matrix } from "../../core/matrix.js";
import { EVIDENCE, nameAt, tableOf } from "../../io/kind.js";
import { membersOf } from "../../models/cluster/labels.js";
import type { Discovery } from "../../models/cluster/types.js";

export function named({ rowNames }: Matrix, rows: ArrayLike<number>): string {
  return firstFew(Array.from(rows, (i) => nameAt(rowNames, i)));
}

function describeClusters({ fit: { labels, clusters, centroids }, pValue, strays }: Discovery): string[] {
  const members = clusters > 1 ? membersOf(labels) : [];
  const listed = (rows: number[]): string => (centroids.rowNames ? `: ${named(centroids, rows)}` : ".");
  const test = `Against a single cluster, p = ${numeral(pValue, 2)}.`;
  return [
    clusters > 1 ? `The rows form ${count(clusters, "cluster")}. ${test}` : `The rows form one cluster. ${test}`,
    ...members.map((rows, label) => `  Cluster ${label} has ${count(rows.length, "row")}${listed(rows)}`),
    ...(strays.length > 0
      ? [`${count(strays.length, "stray row")}, labelled by the nearest: ${named(centroids, strays)}`]
      : []),
  ];
}

export const summary: DiscoverySummary<Discovery> = {
  noun: "feature",
  preview: ({ findings }) => tableOf(findings, "name", ...EVIDENCE),
  remarks: describeClusters,
};
