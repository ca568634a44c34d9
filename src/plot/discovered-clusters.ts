import { column, type Matrix } from "../core/matrix.js";
import { labelledRows, membersOf, withoutOmitted } from "../models/cluster/labels.js";
import type { Discovery, Finding, Fit } from "../models/cluster/types.js";
import { clusterColors, drawClusters, requireClusters } from "./clusters.js";
import { type Axis, cellAxis } from "./draw/axis.js";
import { chart, halves, type Page, type PlotOptions, pageOf } from "./draw/chart.js";
import { diverging, GREY, PAPER } from "./draw/colors.js";
import { stacked } from "./draw/figure.js";
import { rampKey } from "./draw/legend.js";
import type { Panel } from "./draw/panel.js";
import { type Content, rectangle, segment } from "./draw/svg.js";
import { numeral } from "./draw/text.js";
import { discoveryFacts } from "./intervals.js";
import { raster } from "./matrix.js";
import { type ClusterData, rowsOf } from "./projection.js";
import { requireFields } from "./results.js";

const MAX_FEATURES = 30;
const MAX_STRIPES = 240;
/** The standard deviations at which the colours end. */
const LIMIT = 2.5;
/** The height of the band that names the clusters by their colours. */
const BAND = 5;

const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Each cluster's rows in runs of about equal length, so that there are few enough to see. */
function stripesOf(members: readonly number[][], rows: number): number[][][] {
  return members.map((each) => {
    const count = Math.min(each.length, Math.ceil((each.length * MAX_STRIPES) / rows));
    const end = (k: number): number => Math.round((k * each.length) / count);
    return Array.from({ length: count }, (_, k) => each.slice(end(k), end(k + 1)));
  });
}

/** A feature's mean in each stripe, in standard deviations from its mean. */
function profileOf(x: Matrix, { feature }: Finding, stripes: readonly number[][]): number[] {
  const values = Array.from(column(x, feature));
  const mean = meanOf(values);
  const spread = Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2))) || 1;
  return stripes.map((rows) => (meanOf(rows.map((i) => values[i])) - mean) / spread);
}

/** The strongest features down the page, gathered by the cluster in which they are highest, and the rows across it. */
function drawFeatures(findings: readonly Finding[], fit: Fit, x: Matrix | undefined, page: Page): string {
  const members = membersOf(fit.labels);
  const byCluster = stripesOf(members, fit.labels.length);
  const stripes = byCluster.flat();
  const peakOf = (finding: Finding): number => {
    const means = profileOf(fit.centroids, finding, members);
    return means.indexOf(Math.max(...means));
  };
  const shown = findings.slice(0, MAX_FEATURES).sort((a, b) => peakOf(a) - peakOf(b));
  const data = Float64Array.from(shown.flatMap((finding) => profileOf(x ?? fit.centroids, finding, stripes)));
  const colors = clusterColors(fit);
  const spans = byCluster.map(({ length }, label) => {
    const start = byCluster.slice(0, label).flat().length;
    return { label, start, end: start + length };
  });

  const across: Axis = {
    title: "Rows, by cluster",
    cells: true,
    share: (value) => value / stripes.length,
    ticks: () => spans.map(({ label, start, end }) => ({ value: (start + end) / 2, text: String(label) })),
  };
  const draw = (area: Panel): Content => [
    raster({ rows: shown.length, cols: stripes.length, data }, LIMIT, area),
    spans.map(({ label, start, end }) => {
      const [left, right] = [area.x(start), area.x(end)];
      return [
        rectangle(
          { left, top: area.top - BAND - 1, width: right - left, height: BAND },
          { fill: colors.get(label) ?? GREY },
        ),
        label > 0 && segment([left, area.top - BAND - 1], [left, area.bottom], { stroke: PAPER, "stroke-width": 2 }),
      ];
    }),
  ];
  const facts = [
    findings.length > shown.length && `the strongest ${shown.length} of ${findings.length}`,
    x ? stripes.length < x.rows && "each stripe is the mean of a few rows" : "the clusters' means",
  ];
  const names = shown.map(({ name }) => (fit.centroids.colNames ? name : `Column ${name}`));
  return chart(
    {
      title: "Features that tell them apart",
      facts,
      keys: [rampKey("Standard score", [numeral(-LIMIT), numeral(LIMIT)], (share) => diverging(2 * share - 1))],
      height: () => 60 + Math.max(60, 15 * shown.length),
      x: across,
      y: cellAxis("", names, { reversed: true }),
      draw,
    },
    page,
  );
}

/** The clusters with their strays ringed, above a heat map of the findings. */
export function plotDiscoveredClusters(discovery: Discovery, data: ClusterData, options: PlotOptions): string {
  const page = pageOf(options, "plot");
  const found = discoveryFacts(discovery, "feature");
  const { findings, pValue, strays } = requireFields(discovery, "result", "a discovery of cluster", "pValue", "strays");
  const whole = requireClusters(discovery.fit);
  const [fit, x] = [withoutOmitted(whole), rowsOf(whole, data)];
  const isStray = new Set(strays);
  const ringed = labelledRows(whole.labels).flatMap((i, k) => (isStray.has(i) ? [k] : []));
  const facts = [`p = ${numeral(Number(pValue.toPrecision(2)))} against one cluster`, found];
  // One feature is no plane to draw in.
  const shown = findings.length > 1 ? fit : { ...fit, features: new Int32Array(0) };
  const picture = (part: Page): string => drawClusters(shown, x, { facts, ringed }, part);
  if (findings.length === 0 || fit.clusters === 1) return picture(page);
  const { main, other } = halves(page);
  return stacked(picture(main), drawFeatures(findings, fit, x, other));
}
