import type { Matrix } from "../../core/matrix.js";
import { membersOf } from "../../models/cluster/labels.js";
import { count, firstFew, numeral } from "../../cli/format.js";
import type { CommandModel } from "../../cli/model.js";
import { columnTable, EVIDENCE, nameAt, tableOf } from "../../io/kind.js";
import * as library from "../../models/cluster/index.js";
import * as schemas from "../../models/cluster/options.js";

function named({ rowNames }: Matrix, rows: ArrayLike<number>): string {
  return firstFew(Array.from(rows, (i) => nameAt(rowNames, i)));
}

function describeClusters({ fit: { labels, clusters, centroids }, pValue, strays }: library.Discovery): string[] {
  const members = clusters > 1 ? membersOf(labels) : [];
  const test = `Against a single cluster, p = ${numeral(pValue, 2)}.`;
  return [
    clusters > 1 ? `The rows form ${count(clusters, "cluster")}. ${test}` : `The rows form one cluster. ${test}`,
    ...members.map((rows, label) => `  Cluster ${label}, of ${count(rows.length, "row")}: ${named(centroids, rows)}`),
    ...(strays.length > 0 ? [`${count(strays.length, "stray row")}, labelled by the nearest: ${named(centroids, strays)}`] : []),
  ];
}

export const command: CommandModel<library.Fit> = {
  name: "cluster",
  about: "Which rows belong together, and which columns tell them apart? Sparse convex clustering.",
  library,
  schemas,
  main: "x",
  discovery: {
    schema: schemas.discoverOptions,
    run: library.discover,
    example: "wine.csv",
    noun: "feature",
    preview: ({ findings }: library.Discovery) => tableOf(findings, "name", ...EVIDENCE),
    remarks: describeClusters,
  },
  tunedFor: "stable clusters, or for their number",
  example: { data: "states.csv --standardize", fit: "--gamma1 3", tune: "--clusters 4" },
  tally: (fit) => ({ cluster: fit.clusters, feature: fit.features.length }),
  heading: "Largest clusters",
  preview({ labels, centroids }) {
    const rows = membersOf(labels).map((each, label): [number, number, string] => [label, each.length, named(centroids, each)]);
    return { columns: ["label", "size", "rows"], rows: rows.sort((a, b) => b[1] - a[1]) };
  },
  remarks: ({ features, centroids }) => [
    `Features: ${firstFew(Array.from(features, (j) => nameAt(centroids.colNames, j))) || "none"}`,
  ],
  predictor: {
    options: schemas.predictOptions,
    main: "x",
    columns: (fit) => ({ x: fit.centroids.colNames }),
    predict: (fit, input) => columnTable("label", library.predict(fit, input)),
  },
};
