import type { Fit } from "../models/jade/types.js";
import { bordersOf, linearAxis } from "./draw/axis.js";
import { type PlotOptions, pageOf, retitled } from "./draw/chart.js";
import { BLUE, VERMILION } from "./draw/colors.js";
import { landscape, render } from "./draw/figure.js";
import { areaKey, lineKey } from "./draw/legend.js";
import { curve, dots, stroke } from "./draw/marks.js";
import { type Panel, panel } from "./draw/panel.js";
import { type Box, type Content, element, rounded, written } from "./draw/svg.js";
import { counted } from "./draw/text.js";
import { mainChain, strength, sweepOf } from "./penalties.js";
import { failures, fitsOf } from "./results.js";
import { runsOf, sitesIn, spansOf } from "./runs.js";
import { byPosition } from "./series.js";

/** Room for the labels of genome coordinates, in both panels. */
function indentFor(positions: ArrayLike<number>, rows: readonly number[]): number {
  const size = Math.max(Math.abs(positions[rows[0]]), Math.abs(positions[rows[rows.length - 1]]), rows.length);
  return size >= 1e6 ? 80 : 46;
}

/** How many sites are separated at each γ of a `jade` path, and which. Of several values of λ, the smallest is drawn. */
export function plotSeparation(path: { fits: readonly Fit[] }, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotSeparation");
  const sweep = sweepOf(fitsOf(path, "a fit of jade", "separated", "positions", "gamma"));
  const { name, settings: fits } = mainChain(sweep);
  const { axis } = sweep;
  const { positions } = fits[0];
  const rows = byPosition(positions);
  const runs = fits.map((fit) => runsOf(fit, rows));
  const penalties = fits.map((fit) => strength(fit, sweep.along));
  const borders = bordersOf(penalties.map((penalty) => axis.share(penalty))).map((share) =>
    Math.min(1, Math.max(0, share)),
  );

  const counts = (area: Panel): Content => {
    const points = runs.map((each, k) => area.at(penalties[k], sitesIn(each)));
    return [curve(points, stroke(VERMILION, 2)), dots(points, 2, VERMILION)];
  };
  const map = (area: Panel): Content => {
    const blocks = runs.flatMap((each, k) => {
      const [left, right] = [borders[k], borders[k + 1]].map((share) => rounded(area.left + share * area.width));
      return spansOf(each, area.y).map(
        ([top, bottom]) => `M${written([left, top])}H${right}V${rounded(bottom)}H${left}z`,
      );
    });
    return element("path", { class: "separated", d: blocks.join(""), fill: BLUE });
  };
  const draw = (box: Box): Content => {
    const [height, indent] = [box.height * 0.34, indentFor(positions, rows)];
    const y = linearAxis("Sites", [0, ...runs.map(sitesIn)], { whole: true });
    const lower = retitled({ x: axis, y: linearAxis("Position", positions), indent }, page);
    return [
      panel({ ...box, height }, { x: { ...axis, title: "" }, y, indent }, counts),
      panel({ ...box, top: box.top + height + 12, height: box.height - height - 12 }, lower, map),
    ];
  };
  const facts = [
    name && `At ${name}`,
    `${counted(new Set(positions).size, "site")} over ${counted(fits.length, "fit")}`,
    failures(fits),
  ];
  const keys = [lineKey("Number separated", VERMILION), areaKey("Separated", { fill: BLUE })];
  return render(
    { title: "Separation of the groups", facts, keys, height: (width) => landscape(width) + 80, draw },
    page,
  );
}
