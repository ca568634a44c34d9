import { bordersOf, cellAxis, extent } from "./draw/axis.js";
import { chart, type PlotOptions, pageOf } from "./draw/chart.js";
import { INK, PAPER, RULE, sequential, VERMILION } from "./draw/colors.js";
import { landscape } from "./draw/figure.js";
import { areaKey, key, rampKey } from "./draw/legend.js";
import type { Panel } from "./draw/panel.js";
import { type Content, circle, element, type Point, rectangle, tooltip, written } from "./draw/svg.js";
import { numeral } from "./draw/text.js";
import { levelsOf, strength, sweepOf, symbolOf } from "./penalties.js";
import { choiceOf, type Row, rowInWords, type Tuned } from "./tuning.js";

function chosenMark(at: Point): Content {
  return circle(at, 5.5, { fill: VERMILION, stroke: PAPER, "stroke-width": 1.5 });
}

function otherMark([x, y]: Point): Content {
  return element("path", { d: `M${written([x, y - 5.5])}l5.5 5.5l-5.5 5.5l-5.5-5.5z`, fill: PAPER, stroke: INK });
}

/** The score over two penalties, such as λ × α, as a heat map with the chosen setting marked. */
export function plotTuningMap(tuned: Tuned, options: PlotOptions = {}): string {
  const page = pageOf(options, "plotTuningMap");
  const { grid, best, oneSE, chosen, scoreName, facts } = choiceOf(tuned);
  const { along, across, axis, chains } = sweepOf(grid);
  const [low, high] = extent(grid.map(({ score }) => score));
  // The square root spends the colours near the lowest score, where the choice is made.
  const colorAt = (share: number): string => sequential(1 - Math.sqrt(share));

  // Each chain has a grid of its own. A cell reaches halfway to its neighbours.
  const shares = chains.map(({ settings }) => settings.map((row) => axis.share(strength(row, along))));
  const borders = shares.map(bordersOf);
  const [first, last] = extent(...borders);
  const x = { ...axis, breakAt: undefined, share: (value: number) => (axis.share(value) - first) / (last - first) };

  const draw = (area: Panel): Content => {
    const height = area.height / chains.length;
    const pixel = (share: number): number => area.left + (area.width * (share - first)) / (last - first);
    const cells = chains.map(({ settings }, c) =>
      settings.map((row, k) => {
        const fill = Number.isFinite(row.score) ? colorAt((row.score - low) / (high - low) || 0) : RULE;
        const [left, right] = [pixel(borders[c][k]), pixel(borders[c][k + 1])];
        const box = { left, top: area.y(c) - height / 2, width: right - left, height };
        return rectangle(box, { fill, stroke: fill, "stroke-width": 0.5 }, tooltip(rowInWords(row)));
      }),
    );
    const place = (row: Row): Point =>
      area.at(
        strength(row, along),
        chains.findIndex(({ settings }) => settings.includes(row)),
      );
    return [cells, best !== oneSE && otherMark(place(chosen === best ? oneSE : best)), chosenMark(place(chosen))];
  };
  const keys = [
    rampKey(scoreName, [numeral(low), numeral(high)], colorAt),
    key("Chosen", chosenMark([0, 0])),
    best !== oneSE && key(chosen === best ? "Strongest within one standard error" : "Lowest score", otherMark([0, 0])),
    grid.some(({ score }) => !Number.isFinite(score)) && areaKey("No score", { fill: RULE }),
  ];
  const y = across ? cellAxis(symbolOf(grid, across), levelsOf(grid, across).map(numeral)) : cellAxis("", [""]);
  const height = (width: number): number => Math.min(landscape(width), 60 + 50 * chains.length);
  return chart({ title: "Choice of penalties", facts, keys, height, x, y, draw }, page);
}
