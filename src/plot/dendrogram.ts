import { dendrogram } from "../models/cluster/dendrogram.js";
import type { Fit } from "../models/cluster/types.js";
import { cellAxis, gridAxis } from "./draw/axis.js";
import { chart, type PlotOptions, pageOf } from "./draw/chart.js";
import { BLUE } from "./draw/colors.js";
import { segments, stroke } from "./draw/marks.js";
import type { Panel } from "./draw/panel.js";
import type { Content, Point } from "./draw/svg.js";
import { counted } from "./draw/text.js";
import { inWords } from "./penalties.js";
import { failures, fitsOf, namesOr } from "./results.js";

/** A node: the γ₁ at which it forms, and the first and last places of the rows below it. */
interface Branch {
  height: number;
  first: number;
  last: number;
}

/** The tree of a cluster path's fusions. Of several values of γ₂, the smallest is drawn. */
export function plotDendrogram(path: { fits: readonly Fit[] }, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotDendrogram");
  const all = fitsOf(path, "a fit of cluster", "labels", "gamma1", "gamma2");
  const gamma2 = all.reduce((least, fit) => Math.min(least, fit.gamma2), Infinity);
  const fits = all.filter((fit) => fit.gamma2 === gamma2);
  const { merges, roots, order, splits, rowNames } = dendrogram({ fits });
  const rows = fits[0].labels.length;
  const branches = new Array<Branch>(rows);
  for (const [place, row] of order.entries()) branches[row] = { height: 0, first: place, last: place };
  for (const { left, right, height } of merges)
    branches.push({ height, first: branches[left].first, last: branches[right].last });

  const draw = (area: Panel): Content => {
    const at = (node: number, height = branches[node].height): Point =>
      area.at(height, (branches[node].first + branches[node].last) / 2);
    const forks = merges.flatMap(({ left, right, height }): [Point, Point][] => [
      [at(left), at(left, height)],
      [at(left, height), at(right, height)],
      [at(right), at(right, height)],
    ]);
    const stems = roots.map((node): [Point, Point] => [at(node), [area.right, at(node)[1]]]);
    return segments([...forks, ...stems], stroke(BLUE, order.length > 200 ? 0.6 : 1.3));
  };
  const names = namesOr(rowNames, rows);
  const facts = [
    `${counted(order.length, "row")} fuse into ${counted(roots.length, "cluster")}`,
    gamma2 > 0 && inWords(fits[0], ["gamma2"]),
    splits > 0 && "rows that part again are joined where they stay together",
    failures(fits),
  ];
  // The axis begins at the last penalty before anything fuses.
  const penalties = fits.map(({ gamma1 }) => gamma1).sort((a, b) => a - b);
  const firstFusion = penalties.indexOf(merges[0]?.height);
  const x = gridAxis("Penalty γ₁", [0, ...penalties.slice(Math.max(0, firstFusion - 1))]);
  const y = cellAxis(
    rowNames ? "" : "Row",
    order.map((row) => names[row]),
    { reversed: true },
  );
  const height = (): number => (order.length <= 60 ? Math.max(180, 46 + 12 * order.length) : 560);
  return chart({ title: "Dendrogram", facts, keys: [], height, x, y, draw }, page);
}
