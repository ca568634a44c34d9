import type { Matrix } from "../core/matrix.js";
import { membersOf, withoutOmitted } from "../models/cluster/labels.js";
import type { Fit } from "../models/cluster/types.js";
import { type Axis, linearAxis } from "./draw/axis.js";
import { callouts } from "./draw/callouts.js";
import { chart, type Page, type PlotOptions, pageOf } from "./draw/chart.js";
import { GREY, INK, MUTED, PAPER, SERIES, sequential } from "./draw/colors.js";
import { landscape } from "./draw/figure.js";
import { dotKey, key, rampKey } from "./draw/legend.js";
import { dotRadius, dots, segments, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import { type Content, circle, element, type Point, written } from "./draw/svg.js";
import { counted, numeral } from "./draw/text.js";
import { inWords, mainChain, strength, sweepOf, symbolOf } from "./penalties.js";
import { type ClusterData, projectionOf, rowsOf } from "./projection.js";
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

function ring(center: Point): Content {
  return circle(center, 5.5, { class: "stray", ...stroke(INK, 1) });
}

function centroidMark([x, y]: Point, fill: string): Content {
  return element("path", { class: "centroid", d: `M${written([x, y - 6])}l6 6l-6 6l-6-6z`, fill, stroke: PAPER });
}

/** The colours of the largest clusters. They go in order of label, so that one tends to stay as the penalty changes. */
export function clusterColors({ labels }: Fit): Map<number, string> {
  const largest = membersOf(labels)
    .sort((a, b) => b.length - a.length)
    .slice(0, SERIES.length)
    .filter((rows) => rows.length > 1);
  return new Map(largest.sort((a, b) => a[0] - b[0]).map(([row], k) => [labels[row], SERIES[k]]));
}

export function requireClusters(fit: Fit): Fit {
  return requireFields(fit, "fit", NEEDED, ...FIELDS);
}

export interface Emphasis {
  facts: readonly (string | false)[];
  /** The stray rows of a discovery, whose centroids are only means, and so are not joined to their rows. */
  ringed?: readonly number[];
}

/** `fit` and `x` have no rows that were left out. */
export function drawClusters(fit: Fit, x: Matrix | undefined, { facts, ringed }: Emphasis, page: Page): string {
  const { centroids, labels } = fit;
  const projection = projectionOf([fit], x);
  const centers = projection.apply(centroids);
  const points = projection.points ?? centers;
  const clusters = membersOf(labels);
  const colors = clusterColors(fit);
  const rest = clusters.filter((_, label) => !colors.has(label)).sort((a, b) => b.length - a.length);
  const colored = Array.from(colors, ([label, color]) => ({ members: [clusters[label]], color }));
  const layers = [{ members: rest, color: GREY }, ...colored];
  const marked = (members: number[][]): number[][] =>
    members.filter((rows) => rows.length > 1).slice(0, MAX_MARKED_CENTROIDS);

  const draw = (area: Panel): Content => {
    const spoke = (row: number): [Point, Point] => [area.at(...points[row]), area.at(...centers[row])];
    const spokes = ({ members, color }: (typeof layers)[number]): Content =>
      !ringed && points.length <= 1000 && segments(members.flat().map(spoke), { ...stroke(color, 0.8), opacity: 0.45 });
    return [
      layers.map(spokes),
      layers.map(({ members, color }) =>
        dots(
          members.flat().map((row) => spoke(row)[0]),
          dotRadius(points.length) + 0.4,
          color,
        ),
      ),
      ringed?.map((row) => ring(spoke(row)[0])),
      rowLabels(fit, points, area),
      layers.map(({ members, color }) => marked(members).map(([row]) => centroidMark(spoke(row)[1], color))),
    ];
  };
  const keys = [
    ...Array.from(colors, ([label, color]) => dotKey(`Cluster ${label} (${clusters[label].length})`, color, 3.5)),
    rest.length > 0 && dotKey(rest[0].length > 1 ? "Smaller clusters" : "Alone", GREY, 3.5),
    colored.length > 0 && key("Centroid", centroidMark([0, 0], MUTED)),
    Boolean(ringed?.length) && key("Stray", ring([0, 0])),
  ];
  const size = `${counted(clusters.length, "cluster")} of ${counted(labels.length, "row")}`;
  const axes = axesOf(projection.titles, [...points, ...centers]);
  return chart({ title: "Clusters", facts: [size, ...facts], keys, height, ...axes, draw }, page);
}

/**
 * The rows of `data.x`, each joined to its cluster's centroid. More than two features are shown by their first
 * principal components.
 */
export function plotClusters(fit: Fit, data: ClusterData = {}, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotClusters");
  const { centroids, features } = requireClusters(fit);
  const facts = [`${features.length} of ${counted(centroids.cols, "feature")} kept`, inWords(fit), failures([fit])];
  return drawClusters(withoutOmitted(fit), rowsOf(fit, data), { facts }, page);
}

/** The course of each row's centroid as γ₁ grows and clusters fuse. Of several values of γ₂, the smallest is drawn. */
export function plotClusterPath(
  path: { fits: readonly Fit[] },
  data: ClusterData = {},
  options: PlotOptions = {},
): string {
  const page = pageOf(options, "plotClusterPath");
  const sweep = sweepOf(fitsOf(path, NEEDED, ...FIELDS));
  const { name, settings } = mainChain(sweep);
  const fits = settings.map(withoutOmitted);
  const projection = projectionOf(fits, rowsOf(settings[0], data));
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
