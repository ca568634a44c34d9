import { coefficientsOf, type SparseFit } from "./coefficients.js";
import { extent, linearAxis } from "./draw/axis.js";
import { chart, type PlotOptions, pageOf } from "./draw/chart.js";
import { FAINT, MUTED, SERIES } from "./draw/colors.js";
import { lineKey } from "./draw/legend.js";
import { curve, dots, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import { type Content, segment, tooltip } from "./draw/svg.js";
import { counted } from "./draw/text.js";
import { mainChain, strength, sweepOf } from "./penalties.js";
import { failures, fitsOf } from "./results.js";

const MAX_LINES = 300;

interface Line {
  name: string;
  values: number[];
}

/**
 * The coefficients to draw, and how many are ever nonzero. They are ranked by their share of the largest coefficient,
 * summed over the fits, which favours those that enter first and stay large.
 */
function linesOf(fits: readonly SparseFit[]): { lines: Line[]; count: number } {
  const { colNames, nameOf } = coefficientsOf(fits[0], "path.fits[0]");
  const width = colNames.length;
  const weights = new Map<number, number>();
  // Each fit is read twice, so that only one's entries are held at a time.
  for (const [k, fit] of fits.entries()) {
    const { entries } = coefficientsOf(fit, `path.fits[${k}]`);
    const largest = extent(entries.map(({ value }) => Math.abs(value)))[1];
    for (const { i, j, value } of entries) {
      weights.set(i * width + j, (weights.get(i * width + j) ?? 0) + Math.abs(value) / largest);
    }
  }
  const ranked = [...weights].sort(([, a], [, b]) => b - a).slice(0, MAX_LINES);
  const lines = new Map(
    ranked.map(([at]) => [
      at,
      { name: nameOf({ i: Math.floor(at / width), j: at % width }), values: fits.map(() => 0) },
    ]),
  );
  for (const [k, fit] of fits.entries()) {
    for (const { i, j, value } of coefficientsOf(fit, "fit").entries)
      lines.get(i * width + j)?.values.fill(value, k, k + 1);
  }
  return { lines: [...lines.values()], count: weights.size };
}

/**
 * Each coefficient along the penalty, with the leading ones named, for a path of `precision`, `shrink`, `pie`,
 * `pliable` or `inspre`. Of several values of α, the largest is drawn.
 */
export function plotPath(path: { fits: readonly SparseFit[] }, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotPath");
  const sweep = sweepOf(fitsOf(path, "a fit", "status", "lambda"));
  const { name, settings: fits } = mainChain(sweep);
  const { quantity, noun } = coefficientsOf(fits[0], "path.fits[0]");
  const { lines, count } = linesOf(fits);
  const leading = lines.slice(0, SERIES.length);

  const draw = (area: Panel): Content => {
    const drawn = lines.map((line, rank) => {
      const points = line.values.map((value, k) => area.at(strength(fits[k], sweep.along), value));
      const style = rank < leading.length ? stroke(SERIES[rank], 2) : { ...stroke(FAINT, 0.9), opacity: 0.75 };
      return [curve(points, style, tooltip(line.name)), fits.length === 1 && dots(points, 3, SERIES[rank] ?? FAINT)];
    });
    return [drawn.reverse(), segment([area.left, area.y(0)], [area.right, area.y(0)], { stroke: MUTED })];
  };
  const facts = [
    name && `At ${name}`,
    `${counted(count, noun)} over ${counted(fits.length, "fit")}`,
    failures(fits),
    count > lines.length && `the leading ${lines.length} drawn`,
  ];
  const keys = [
    ...leading.map((line, rank) => lineKey(line.name, SERIES[rank])),
    lines.length > leading.length && lineKey("Others", FAINT, 1),
  ];
  const y = linearAxis(quantity, [0, ...lines.flatMap(({ values }) => extent(values))]);
  return chart({ title: "Coefficient paths", facts, keys, x: sweep.axis, y, draw }, page);
}
