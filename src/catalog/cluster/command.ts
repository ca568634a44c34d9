import { firstFew } from "../../cli/format.js";
import type { CommandModel } from "../../cli/model.js";
import { columnTable, nameAt } from "../../io/kind.js";
import * as library from "../../models/cluster/index.js";
import { membersOf } from "../../models/cluster/labels.js";
import * as schemas from "../../models/cluster/options.js";
import { named, summary } from "./summary.js";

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
    ...summary,
  },
  tunedFor: "stable clusters, or for their number",
  example: { data: "states.csv --standardize", fit: "--gamma1 3", tune: "--clusters 4" },
  tally: (fit) => ({ cluster: fit.clusters, feature: fit.features.length }),
  heading: "Largest clusters",
  preview({ labels, centroids }) {
    const rows = membersOf(labels).map((each, label): [number, number, string] => [
      label,
      each.length,
      named(centroids, each),
    ]);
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
