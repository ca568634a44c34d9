import { isObject } from "../core/convert.js";
import { vector } from "../core/rules.js";
import { requireCount } from "../core/shapes.js";
import { positionWriter } from "../models/trend/days.js";
import { FAMILIES } from "../models/trend/families.js";
import { countBelow } from "../models/trend/sites.js";
import type { Discovery, Fit } from "../models/trend/types.js";
import { dateAxis, extent, linearAxis } from "./draw/axis.js";
import { chart, type Page, type PlotOptions, pageOf } from "./draw/chart.js";
import { BLUE, MUTED, orderedColor, PAPER, VERMILION } from "./draw/colors.js";
import { areaKey, dotKey, type Key, key, lineKey } from "./draw/legend.js";
import { curve, dotRadius, dots, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import { type Content, circle, type Point, rectangle, tooltip } from "./draw/svg.js";
import { counted, numeral } from "./draw/text.js";
import { discoveryFacts } from "./intervals.js";
import { inWords } from "./penalties.js";
import { failures, fitsOf, requireFields } from "./results.js";
import { byPosition, course, observed, type SeriesData } from "./series.js";

const FIELDS = ["fitted", "positions", "knotPositions"] as const;
const NEEDED = "a fit of trend";
const PIECES = ["constant", "linear", "quadratic", "cubic"];
const SCALES = { poisson: "in the log", binomial: "in the log odds" };
const QUOTIENTS = { exposure: "Rate", trials: "Proportion" };
const MAX_CURVES = 5;
const MAX_MARKED_KNOTS = 50;
const INTERVAL = { fill: VERMILION, opacity: 0.25 };

type TrendData = SeriesData & { exposure?: unknown; trials?: unknown };

/** What a picture says, and draws over its curves. */
interface Annotation {
  title: string;
  facts: (string | false)[];
  keys: (Key | false)[];
  /** `values` are those of the first curve, and `y` the observations. */
  draw(area: Panel, values: Float64Array, y: Float64Array | undefined): Content;
}

/** A few fits that span the path, weakest penalty first. */
function sampled(fits: readonly Fit[]): Fit[] {
  const sorted = fits.toSorted((a, b) => a.lambda - b.lambda);
  const count = Math.min(MAX_CURVES, fits.length);
  return Array.from({ length: count }, (_, k) => sorted[Math.round((k * (fits.length - 1)) / Math.max(1, count - 1))]);
}

function knotMark(at: Point): Content {
  return circle(at, 3.2, { class: "knot", fill: PAPER, stroke: VERMILION, "stroke-width": 1.6 });
}

function pieces({ order, family }: Fit): string {
  return `piecewise ${PIECES[order]}${family && order > 0 ? ` ${SCALES[family]}` : ""}`;
}

/** The observations on the scale of the curve: counts are divided by their exposure or trials. */
function observations(
  { positions, family }: Fit,
  data: TrendData,
): { y?: Float64Array; xTitle: string; yTitle: string } {
  const { y, ...titles } = observed(data, positions.length, 1);
  const { size } = FAMILIES[family ?? "gaussian"];
  if (!y || !size || data[size] === undefined) return { ...titles, y: y?.data };
  const sizes = vector({ missing: true }).check(data[size], `data.${size}`);
  requireCount(`data.${size}`, sizes.length, positions.length, "rows of the fit");
  return { ...titles, yTitle: QUOTIENTS[size], y: y.data.map((count, row) => count / sizes[row]) };
}

function drawTrend(
  fits: readonly Fit[],
  data: TrendData,
  { title, facts, keys, draw }: Annotation,
  page: Page,
): string {
  const [first] = fits;
  const single = fits.length === 1;
  const { positions, order, dates } = first;
  const { y, xTitle, yTitle } = observations(first, data);
  const curves = fits.map(({ fitted, family, link }) => (family && link ? link.map(FAMILIES[family].mean) : fitted));
  const rows = byPosition(positions);
  const sorted = rows.map((row) => positions[row]);
  const colorOf = (k: number): string => (single ? BLUE : orderedColor(fits.length - 1 - k, fits.length));
  const marks = (area: Panel): Content => [
    y &&
      dots(
        Array.from(y, (value, row) => area.at(positions[row], value)),
        dotRadius(rows.length),
        MUTED,
        0.45,
      ),
    curves.map((values, k) =>
      curve(
        course(
          area,
          sorted,
          rows.map((row) => values[row]),
          order,
        ),
        stroke(colorOf(k), single ? 2.25 : 1 + 0.3 * k),
      ),
    ),
    draw(area, curves[0], y),
  ];
  return chart(
    {
      title,
      facts,
      keys: [
        y !== undefined && dotKey("Observed", MUTED),
        ...fits.map((fit, k) => lineKey(single ? "Fitted" : inWords(fit), colorOf(k))),
        ...keys,
      ],
      x: dates
        ? dateAxis(xTitle === "Position" ? "Date" : xTitle, positions)
        : linearAxis(xTitle, positions, { whole: sorted.every(Number.isInteger) }),
      y: linearAxis(yTitle, extent(y ?? [], ...curves)),
      draw: marks,
    },
    page,
  );
}

/** A fitted trend with its knots, or a few curves of a path, over the observations in `data`. */
export function plotTrend(
  result: Fit | { fits: readonly Fit[] },
  data: TrendData = {},
  options: PlotOptions = {},
): string {
  const page = pageOf(options, "plotTrend");
  const all =
    isObject(result) && "fits" in result
      ? fitsOf(result, NEEDED, ...FIELDS)
      : [requireFields(result, "fit", NEEDED, ...FIELDS)];
  const fits = sampled(all);
  const [first] = fits;
  const single = fits.length === 1;
  const knots = single && first.knotPositions.length <= MAX_MARKED_KNOTS ? first.knotPositions : [];
  const annotation: Annotation = {
    title: "Trend",
    facts: [
      single ? inWords(first) : `${fits.length} of ${counted(all.length, "fit")}`,
      pieces(first),
      single && counted(first.knotPositions.length, "knot"),
      failures(fits),
    ],
    keys: [knots.length > 0 && key("Knot", knotMark([0, 0]))],
    draw: (area, values) => knots.map((at) => knotMark(area.at(at, values[first.positions.indexOf(at)]))),
  };
  return drawTrend(fits, data, annotation, page);
}

/** The refit, with a band for where each change may lie, and the outliers that were left out. */
export function plotChanges(discovery: Discovery, data: TrendData = {}, options: PlotOptions = {}): string {
  const found = discoveryFacts(discovery, "change");
  const { findings, outliers, autocorrelation } = discovery;
  const fit = requireFields(discovery.fit, "result.fit", NEEDED, ...FIELDS);
  const write = positionWriter(fit);
  const sites = fit.positions.toSorted();
  // A step lies somewhere after the last position of the old piece.
  const opening = (at: number): number => (fit.order === 0 ? (sites[countBelow(sites, at) - 1] ?? at) : at);
  const band = (
    area: Panel,
    { position, earliest, latest, estimate, qValue }: Discovery["findings"][number],
  ): Content => {
    const [left, right] = [area.x(opening(earliest)), area.x(latest)];
    const width = Math.max(right - left, 2);
    return rectangle(
      { left: (left + right - width) / 2, top: area.top, width, height: area.height },
      { class: "finding", ...INTERVAL },
      tooltip(`${write(position)}: ${numeral(estimate)}, q = ${numeral(qValue)}`),
    );
  };
  const annotation: Annotation = {
    title: "Changes",
    facts: [found, pieces(fit), `autocorrelation ${autocorrelation.toFixed(2)}`],
    keys: [
      findings.length > 0 && areaKey("Change (95% interval)", INTERVAL),
      outliers.length > 0 && data.y !== undefined && dotKey("Outlier", VERMILION),
    ],
    draw: (area, _, y) => [
      findings.map((finding) => band(area, finding)),
      y &&
        outliers.length > 0 &&
        dots(
          outliers.map((row) => area.at(fit.positions[row], y[row])),
          2.5,
          VERMILION,
        ),
    ],
  };
  return drawTrend([fit], data, annotation, pageOf(options, "plot"));
}
