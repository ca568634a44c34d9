import { column } from "../core/matrix.js";
import type { Fit } from "../models/jade/types.js";
import { extent, linearAxis } from "./draw/axis.js";
import { chart, type PlotOptions, pageOf } from "./draw/chart.js";
import { HIGHLIGHT, INK, MUTED, seriesStyle } from "./draw/colors.js";
import { areaKey, dotKey, lineKey } from "./draw/legend.js";
import { curve, dotRadius, dots, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import { type Content, type Point, rectangle } from "./draw/svg.js";
import { counted } from "./draw/text.js";
import { inWords } from "./penalties.js";
import { failures, requireFields } from "./results.js";
import { isSeparated, runsOf, sitesIn, spansOf } from "./runs.js";
import { byPosition, course, observed, type SeriesData } from "./series.js";

export const SHADE = { fill: HIGHLIGHT, opacity: 0.35 };
export const MAX_NAMED_GROUPS = 21;

/** Each group's curve over its observations in `data`, with the regions in which any two are separated shaded. */
export function plotJade(fit: Fit, data: SeriesData = {}, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotJade");
  const { fitted, positions, order } = requireFields(fit, "fit", "a fit of jade", "fitted", "separated", "positions");
  const { y, xTitle } = observed(data, fitted.rows, fitted.cols);
  const rows = byPosition(positions);
  const sorted = rows.map((row) => positions[row]);
  const runs = runsOf(fit, rows);
  const groups = Array.from({ length: fitted.cols }, (_, k) => ({
    name: fitted.colNames?.[k] ?? `Group ${k}`,
    values: rows.map((row) => fitted.data[row * fitted.cols + k]),
    ...seriesStyle(k),
  }));
  // Where all the curves coincide, the last one drawn would seem to be the only one.
  const shared = rows.map((row, k) => (isSeparated(fit, row) ? Number.NaN : groups[0].values[k]));
  const fused = groups.length > 1 && shared.some(Number.isFinite);

  const draw = (area: Panel): Content => {
    const observations = (values: Float64Array): Point[] =>
      Array.from(values, (value, row) => area.at(positions[row], value));
    return [
      spansOf(runs, area.x).map(([left, right]) =>
        rectangle({ ...area, left, width: right - left }, { class: "separated", ...SHADE }),
      ),
      y && groups.map(({ color }, k) => dots(observations(column(y, k)), dotRadius(y.data.length), color, 0.4)),
      groups.map(({ values, color, dash }) => curve(course(area, sorted, values, order), stroke(color, 2.25, dash))),
      fused && curve(course(area, sorted, shared, order), stroke(INK, 2.5)),
    ];
  };
  const facts = [
    inWords(fit),
    `${counted(sitesIn(runs), "site")} separated, in ${counted(runs.length, "region")}`,
    failures([fit]),
  ];
  const keys = [
    ...groups.slice(0, MAX_NAMED_GROUPS).map(({ name, color, dash }) => lineKey(name, color, 2.25, dash)),
    fused && lineKey("All groups", INK, 2.5),
    y !== undefined && dotKey("Observed", MUTED),
    areaKey("Separated", SHADE),
  ];
  const x = linearAxis(xTitle, positions, { whole: sorted.every(Number.isInteger) });
  return chart(
    { title: "Group curves", facts, keys, x, y: linearAxis("Value", extent(y?.data ?? [], fitted.data)), draw },
    page,
  );
}
