import { isObject } from "../core/convert.js";
import type { Fit } from "../models/trend/types.js";
import { extent, linearAxis } from "./draw/axis.js";
import { chart, type PlotOptions, pageOf } from "./draw/chart.js";
import { BLUE, MUTED, orderedColor, PAPER, VERMILION } from "./draw/colors.js";
import { dotKey, key, lineKey } from "./draw/legend.js";
import { curve, dotRadius, dots, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import { type Content, circle, type Point } from "./draw/svg.js";
import { counted } from "./draw/text.js";
import { inWords } from "./penalties.js";
import { failures, fitsOf, requireFields } from "./results.js";
import { byPosition, course, observed, type SeriesData } from "./series.js";

const FIELDS = ["fitted", "positions", "knotPositions"] as const;
const PIECES = ["constant", "linear", "quadratic", "cubic"];
const MAX_CURVES = 5;
const MAX_MARKED_KNOTS = 50;

/** A few fits that span the path, weakest penalty first. */
function sampled(fits: readonly Fit[]): Fit[] {
  const sorted = fits.toSorted((a, b) => a.lambda - b.lambda);
  const count = Math.min(MAX_CURVES, fits.length);
  return Array.from({ length: count }, (_, k) => sorted[Math.round((k * (fits.length - 1)) / Math.max(1, count - 1))]);
}

function knotMark(at: Point): Content {
  return circle(at, 3.2, { class: "knot", fill: PAPER, stroke: VERMILION, "stroke-width": 1.6 });
}

/** A fitted trend with its knots, or a few curves of a path, over the observations in `data`. */
export function plotTrend(
  result: Fit | { fits: readonly Fit[] },
  data: SeriesData = {},
  options: PlotOptions = {},
): string {
  const page = pageOf(options, "plotTrend");
  const needed = "a fit of trend";
  const all =
    isObject(result) && "fits" in result
      ? fitsOf(result, needed, ...FIELDS)
      : [requireFields(result, "fit", needed, ...FIELDS)];
  const fits = sampled(all);
  const [first] = fits;
  const single = fits.length === 1;
  const { positions, order } = first;
  const { y, xTitle, yTitle } = observed(data, positions.length, 1);
  const rows = byPosition(positions);
  const sorted = rows.map((row) => positions[row]);
  const colorOf = (k: number): string => (single ? BLUE : orderedColor(fits.length - 1 - k, fits.length));
  const knots = single && first.knotPositions.length <= MAX_MARKED_KNOTS ? first.knotPositions : [];

  const draw = (area: Panel): Content => [
    y &&
      dots(
        Array.from(y.data, (value, row) => area.at(positions[row], value)),
        dotRadius(rows.length),
        MUTED,
        0.45,
      ),
    fits.map(({ fitted }, k) =>
      curve(
        course(
          area,
          sorted,
          rows.map((row) => fitted[row]),
          order,
        ),
        stroke(colorOf(k), single ? 2.25 : 1 + 0.3 * k),
      ),
    ),
    knots.map((position) => knotMark(area.at(position, first.fitted[positions.indexOf(position)]))),
  ];
  const facts = [
    single ? inWords(first) : `${fits.length} of ${counted(all.length, "fit")}`,
    `piecewise ${PIECES[order]}`,
    single && counted(first.knotPositions.length, "knot"),
    failures(fits),
  ];
  const keys = [
    y !== undefined && dotKey("Observed", MUTED),
    ...fits.map((fit, k) => lineKey(single ? "Fitted" : inWords(fit), colorOf(k))),
    knots.length > 0 && key("Knot", knotMark([0, 0])),
  ];
  const values = extent(y?.data ?? [], ...fits.map(({ fitted }) => fitted));
  const x = linearAxis(xTitle, positions, { whole: sorted.every(Number.isInteger) });
  return chart({ title: "Trend", facts, keys, x, y: linearAxis(yTitle, values), draw }, page);
}
