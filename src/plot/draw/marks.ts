// Lines and dots, thinned to what the eye can tell apart, so that a million points make a small file.
import { line } from "d3-shape";
import { type Attributes, type Content, element, type Markup, type Point, written } from "./svg.js";

export function stroke(color: string, width: number, dash?: string): Attributes {
  return { fill: "none", stroke: color, "stroke-width": width, "stroke-dasharray": dash };
}

function isDrawable([x, y]: Point): boolean {
  return Number.isFinite(x) && Number.isFinite(y);
}

/** Of each run of points within one pixel column: the first, the lowest, the highest and the last. */
function outline(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (let first = 0, next = 1; first < points.length; first = next++) {
    let [low, high] = [first, first];
    const continues = (k: number): boolean =>
      isDrawable(points[k]) && Math.floor(points[k][0]) === Math.floor(points[first][0]);
    for (; next < points.length && isDrawable(points[first]) && continues(next); next++) {
      if (points[next][1] < points[low][1]) low = next;
      if (points[next][1] > points[high][1]) high = next;
    }
    for (const k of new Set([first, Math.min(low, high), Math.max(low, high), next - 1])) kept.push(points[k]);
  }
  return kept;
}

const polyline = line<Point>(
  ([x]) => x,
  ([, y]) => y,
)
  .defined(isDrawable)
  .digits(2);

/** A line through the points, broken where one is not finite. */
export function curve(points: readonly Point[], attributes: Attributes, ...children: Content[]): Markup {
  const d = polyline(outline(points)) ?? "";
  const cap = attributes["stroke-dasharray"] ? undefined : "round";
  return element("path", { d, "stroke-linejoin": "round", "stroke-linecap": cap, ...attributes }, children);
}

/** A dot at each finite point that does not lie under an earlier one. */
export function dots(points: readonly Point[], radius: number, color: string, opacity?: number): Markup {
  const cell = points.length > 5000 ? Math.max(radius, 1.5) : 0.01;
  const distinct = new Map<number, Point>();
  for (const point of points) {
    if (isDrawable(point)) distinct.set(Math.round(point[0] / cell) * 1e7 + Math.round(point[1] / cell), point);
  }
  const d = Array.from(distinct.values(), (point) => `M${written(point)}h.01`).join("");
  return element("path", { d, ...stroke(color, 2 * radius), "stroke-linecap": "round", opacity });
}

/** A radius at which `count` dots neither vanish nor crowd. */
export function dotRadius(count: number): number {
  return count > 3000 ? 1 : count > 600 ? 1.5 : count > 150 ? 2 : 2.75;
}

/** Straight lines as one path. Of many, those that would cover the same pixels are drawn once. */
export function segments(ends: readonly (readonly [Point, Point])[], attributes: Attributes): Markup {
  const cell = ends.length > 3000 ? 2 : 0.1;
  const snapped = ([x, y]: Point): string => `${Math.round(x / cell)},${Math.round(y / cell)}`;
  const distinct = new Map<string, string>();
  for (const [from, to] of ends) {
    const drawn = isDrawable(from) && isDrawable(to) && snapped(from) !== snapped(to);
    if (drawn) distinct.set(`${snapped(from)} ${snapped(to)}`, `M${written(from)} ${written(to)}`);
  }
  return element("path", { d: [...distinct.values()].join(""), "stroke-linecap": "round", ...attributes });
}
