import type { Matrix } from "../core/matrix.js";
import { cellAxis, linearAxis } from "./draw/axis.js";
import { chart, type Page } from "./draw/chart.js";
import { MUTED, signColor } from "./draw/colors.js";
import { areaKey } from "./draw/legend.js";
import type { Panel } from "./draw/panel.js";
import { type Content, rectangle, segment, tooltip } from "./draw/svg.js";
import { numeral } from "./draw/text.js";
import type { Caption } from "./matrix.js";
import { namesOr } from "./results.js";

/** A matrix of one column, whose values lengths show better than colours would. */
export function bars({ rows, data, rowNames }: Matrix, { title, facts, quantity }: Caption, page: Page): string {
  const names = namesOr(rowNames, rows);
  const draw = (area: Panel): Content => {
    const [zero, height] = [area.x(0), Math.max(0.5, (0.66 * area.height) / rows)];
    const bar = (value: number, i: number): Content => {
      const box = {
        left: Math.min(zero, area.x(value)),
        top: area.y(i) - height / 2,
        width: Math.abs(area.x(value) - zero),
        height,
      };
      return (
        value !== 0 &&
        Number.isFinite(value) &&
        rectangle(box, { fill: signColor(value) }, tooltip(`${names[i]}: ${numeral(value)}`))
      );
    };
    return [Array.from(data, bar), segment([zero, area.top], [zero, area.bottom], { stroke: MUTED })];
  };
  const keys = [areaKey("Positive", { fill: signColor(1) }), areaKey("Negative", { fill: signColor(-1) })];
  const axes = { x: linearAxis(quantity, [0, ...data]), y: cellAxis("", names, { reversed: true }) };
  return chart({ title, facts, keys, height: () => Math.min(620, 70 + 28 * rows), ...axes, draw }, page);
}
