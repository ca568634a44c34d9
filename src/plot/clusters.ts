import type { Fit } from "../models/cluster/types.js";
import { type Axis, linearAxis } from "./draw/axis.js";
import { callouts } from "./draw/callouts.js";
import { chart, type PlotOptions, pageOf } from "./draw/chart.js";
import { GREY, INK, MUTED, PAPER, SERIES, sequential } from "./draw/colors.js";
import { landscape } from "./draw/figure.js";
import { dotKey, key, rampKey } from "./draw/legend.js";
import { dotRadius, dots, segments, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import { type Content, element, type Point, written } from "./draw/svg.js";
import { counted, numeral } from "./draw/text.js";
import { inWords, mainChain, strength, sweepOf, symbolOf } from "./penalties.js";
import { type ClusterData, projectionOf } from "./projection.js";
import { failures, fitsOf, requireFields } from "./results.js";

const FIELDS = ["centroids", "labels", "features"] as const;
const NEEDED = "a fit of cluster";
const MAX_NAMED_ROWS = 60;
const MAX_MARKED_CENTROIDS = 100;

function axesOf(titles: readonly string[], points: readonly Point[]): { x: Axis; y: Axis } {
  const [x, y] = [0, 1].map((side) =>
    linearAxis(
      titles[side],
      points.map((point) => point[side]),
    ),
  );
  return { x, y };
}

function height(width: number): number {
  return landscape(width) + 50;
}

function rowLabels({ centroids: { rowNames } }: Fit, points: readonly Point[], area: Panel): Content {
  if (!rowNames || rowNames.length > MAX_NAMED_ROWS) return [];
  const named = points.map((point, row) => ({ text: rowNames[row], at: area.at(...point) }));
  return callouts(named, area, { radius: 3, most: area.width / 14 });
}

function centroidMark([x, y]: Point, fill: string): Content {
  return element("path", { class: "centroid", d: `M${written([x, y - 6])}l6 6l-6 6l-6-6z`, fill, stroke: PAPER });
}

/** Each cluster's rows, the largest cluster first. */
function membersOf({ labels }: Fit): number[][] {
  const members: number[][] = [];
  for (const [row, label] of labels.entries()) {
    members[label] ??= [];
    members[label].push(row);
  }
  return members.sort((a, b) => b.length - a.length);
}

/**
 * The rows of `data.x`, each joined to its cluster's centroid. More than two features are shown by their first
 * principal components.
 */
export function plotClusters(fit: Fit, data: ClusterData = {}, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotClusters");
  const { centroids, labels, features } = requireFields(fit, "fit", NEEDED, ...FIELDS);
  const projection = projectionOf([fit], data);
  const centers = projection.apply(centroids);
  const points = projection.points ?? centers;
  const clusters = membersOf(fit);
  // Ordered by label, so that a cluster tends to keep its colour as the penalty changes.
  const colored = clusters
    .slice(0, SERIES.length)
    .filter((rows) => rows.length > 1)
    .sort((a, b) => a[0] - b[0]);
  const rest = clusters.slice(colored.length);
  const layers = [{ members: rest, color: GREY }, ...colored.map((rows, k) => ({ members: [rows], color: SERIES[k] }))];
  const marked = (members: number[][]): number[][] =>
    members.filter((rows) => rows.length > 1).slice(0, MAX_MARKED_CENTROIDS);

  const draw = (area: Panel): Content => {
    const spoke = (row: number): [Point, Point] => [area.at(...points[row]), area.at(...centers[row])];
    const spokes = ({ members, color }: (typeof layers)[number]): Content =>
      points.length <= 1000 && segments(members.flat().map(spoke), { ...stroke(color, 0.8), opacity: 0.45 });
    return [
      layers.map(spokes),
      layers.map(({ members, color }) =>
        dots(
          members.flat().map((row) => spoke(row)[0]),
          dotRadius(points.length) + 0.4,
          color,
        ),
      ),
      rowLabels(fit, points, area),
      layers.map(({ members, color }) => marked(members).map(([row]) => centroidMark(spoke(row)[1], color))),
    ];
  };
  const facts = [
    inWords(fit),
    `${counted(clusters.length, "cluster")} of ${counted(labels.length, "row")}`,
    `${features.length} of ${counted(centroids.cols, "feature")} kept`,
    failures([fit]),
  ];
  const keys = [
    ...colored.map((rows, k) => dotKey(`Cluster ${labels[rows[0]]} (${rows.length})`, SERIES[k], 3.5)),
    rest.length > 0 && dotKey(rest[0].length > 1 ? "Smaller clusters" : "Alone", GREY, 3.5),
    colored.length > 0 && key("Centroid", centroidMark([0, 0], MUTED)),
  ];
  return chart(
    { title: "Clusters", facts, keys, height, ...axesOf(projection.titles, [...points, ...centers]), draw },
    page,
  );
}

/** The course of each row's centroid as γ₁ grows and clusters fuse. Of several values of γ₂, the smallest is drawn. */
export function plotClusterPath(
  path: { fits: readonly Fit[] },
  data: ClusterData = {},
  options: PlotOptions = {},
): string {
  const page = pageOf(options, "plotClusterPath");
  const sweep = sweepOf(fitsOf(path, NEEDED, ...FIELDS));
  const { name, settings: fits } = mainChain(sweep);
  const projection = projectionOf(fits, data);
  const stages = fits.map(({ centroids }) => projection.apply(centroids));
  const points = projection.points ?? stages[0];
  const [first, last] = [fits[0], fits[fits.length - 1]];
  const colorAt = (share: number): string => sequential(0.85 * (1 - share));

  const draw = (area: Panel): Content => [
    stages.map((stage, t) => {
      const before = t > 0 ? stages[t - 1] : points;
      const share = t / Math.max(1, stages.length - 1);
      const steps = stage.map((point, row): [Point, Point] => [area.at(...before[row]), area.at(...point)]);
      return segments(steps, stroke(colorAt(share), (points.length > 1000 ? 0.4 : 0.9) + 1.3 * share));
    }),
    dots(
      points.map((point) => area.at(...point)),
      dotRadius(points.length),
      INK,
      0.7,
    ),
    rowLabels(first, points, area),
  ];
  const facts = [
    name && `At ${name}`,
    `${counted(fits.length, "fit")}, from ${first.clusters} to ${counted(last.clusters, "cluster")}`,
    failures(fits),
  ];
  const ends = [numeral(strength(first, sweep.along)), numeral(strength(last, sweep.along))] as const;
  const keys = [dotKey("Row", INK), rampKey(`Centroid at ${symbolOf(fits, sweep.along)}`, ends, colorAt)];
  return chart(
    { title: "Cluster path", facts, keys, height, ...axesOf(projection.titles, [points, ...stages].flat()), draw },
    page,
  );
}
