import type { Iteration } from "../run/results.js";
import { linearAxis, logAxis } from "./draw/axis.js";
import { chart, type PlotOptions, pageOf } from "./draw/chart.js";
import { BLUE, VERMILION } from "./draw/colors.js";
import { lineKey } from "./draw/legend.js";
import { curve, dots, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import type { Content } from "./draw/svg.js";
import { counted, numeral } from "./draw/text.js";
import { requireEntries } from "./results.js";

/** The gap, and the objective's distance from its last value, at each of the events that `onIteration` was given. */
export function plotTrace(trace: readonly Iteration[], options: PlotOptions = {}): string {
  const page = pageOf(options, "plotTrace");
  // A direct solver has no iterations to report.
  if (trace?.length !== 0) requireEntries(trace, "trace", "an event of onIteration", "iteration", "objective", "gap");
  const last = trace[trace.length - 1];
  // A solver that is resumed, or run in stages, counts from the start again.
  const counts = trace.every(({ iteration }, k) => k === 0 || iteration > trace[k - 1].iteration);
  const steps = trace.map(({ iteration }, k) => (counts ? iteration : k + 1));
  const shown = (value: number): number => (value > 0 && value < Infinity ? value : Number.NaN);
  // A model that is not convex has no gap, and reports its residual.
  const convex = last?.residual === undefined;
  const bound = (event: Iteration): number => event.residual ?? event.gap;
  const series = [
    {
      name: convex ? "Gap" : "Residual",
      color: BLUE,
      dash: undefined,
      values: trace.map((event) => shown(bound(event))),
    },
    {
      name: "Objective above its last value",
      color: VERMILION,
      dash: "5 3",
      values: trace.map(({ objective }) => shown(objective - last.objective)),
    },
  ];
  const draw = (area: Panel): Content =>
    series.map(({ color, dash, values }) => {
      const points = values.map((value, k) => area.at(steps[k], value));
      return [curve(points, stroke(color, 1.75, dash)), trace.length <= 60 && dots(points, 2.5, color)];
    });
  const x = linearAxis("Iteration", steps, { whole: true });
  const y = logAxis(
    convex ? "Distance from the optimum" : "Distance from convergence",
    series.flatMap(({ values }) => values),
  );
  const facts = last
    ? [counted(steps[steps.length - 1], "iteration"), `final ${convex ? "gap" : "residual"} ${numeral(bound(last))}`]
    : ["Solved with no iterations"];
  const keys = series.map(({ name, color, dash }) => lineKey(name, color, 1.75, dash));
  return chart({ title: "Convergence", facts, keys, x, y, draw }, page);
}
