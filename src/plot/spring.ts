// Places a graph's nodes so that distances on the page follow distances in the graph, by stress majorisation.
// It draws no random numbers and uses only + − × ÷ and √, so every engine finds the same places.
import { extent } from "./draw/axis.js";
import type { Box, Point } from "./draw/svg.js";

type Neighbors = ReadonlyMap<number, readonly number[]>;

/** A connected part of the graph, in units of one edge, with its top left corner at the origin. */
interface Part {
  nodes: number[];
  xs: number[];
  ys: number[];
  width: number;
  height: number;
}

const SWEEPS = 80;

/** The steps from `source` to each node that it reaches, nearest first. */
function stepsFrom(source: number, neighbors: Neighbors): Map<number, number> {
  const steps = new Map([[source, 0]]);
  for (const [node, count] of steps) {
    for (const next of neighbors.get(node) ?? []) if (!steps.has(next)) steps.set(next, count + 1);
  }
  return steps;
}

/** A start that is already unfolded: each coordinate compares the distances to two far-apart nodes. */
function unfolded(distances: readonly Float64Array[]): [number[], number[]] {
  const nearest = distances[0].slice();
  const pivots = Array.from({ length: 4 }, (_, count) => {
    const from = distances[nearest.indexOf(extent(nearest)[1])];
    for (const [k, steps] of from.entries()) nearest[k] = count === 0 ? steps : Math.min(nearest[k], steps);
    return from;
  });
  // Nodes with the same distances are told apart by a sequence that never repeats.
  const coordinate = (a: Float64Array, b: Float64Array, stride: number): number[] =>
    Array.from(a, (steps, k) => (steps - b[k]) / 2 + ((k * stride) % 1));
  return [coordinate(pivots[0], pivots[1], 0.754877666), coordinate(pivots[2], pivots[3], 0.569840291)];
}

/** Moves node i to the mean of the places that the others ask of it, weighted by 1/distance². */
function relax(i: number, wanted: Float64Array, xs: number[], ys: number[]): void {
  let [x, y, total] = [0, 0, 0];
  for (let j = 0; j < xs.length; j++) {
    if (j === i) continue;
    const dx = xs[i] - xs[j];
    const dy = ys[i] - ys[j];
    const weight = 1 / (wanted[j] * wanted[j]);
    const stretch = wanted[j] / (Math.sqrt(dx * dx + dy * dy) || 1);
    x += weight * (xs[j] + stretch * dx);
    y += weight * (ys[j] + stretch * dy);
    total += weight;
  }
  xs[i] = x / total;
  ys[i] = y / total;
}

function partOf(nodes: number[], neighbors: Neighbors): Part {
  const distances = nodes.map((node) => {
    const steps = stepsFrom(node, neighbors);
    return Float64Array.from(nodes, (other) => steps.get(other) ?? 0);
  });
  const [xs, ys] = unfolded(distances);
  for (let sweep = 0; sweep < SWEEPS; sweep++) for (const [i, wanted] of distances.entries()) relax(i, wanted, xs, ys);
  const [[left, right], [top, bottom]] = [extent(xs), extent(ys)];
  const [width, height] = [right - left + 1, bottom - top + 1];
  return { nodes, xs: xs.map((x) => x - left + 0.5), ys: ys.map((y) => y - top + 0.5), width, height };
}

/** The parts' corners when they are set in rows no wider than `limit`, and the size of the whole. */
function shelved(parts: readonly Part[], limit: number): { corners: Point[]; width: number; height: number } {
  let [x, y, width, height] = [0, 0, 0, 0];
  const corners = parts.map((part): Point => {
    if (x > 0 && x + part.width > limit) [x, y] = [0, height];
    x += part.width;
    [width, height] = [Math.max(width, x), Math.max(height, y + part.height)];
    return [x - part.width, y];
  });
  return { corners, width, height };
}

/** A place in `box` for each node that has an edge. */
export function springLayout(edges: readonly { i: number; j: number }[], box: Box): Map<number, Point> {
  const neighbors = new Map<number, number[]>();
  for (const { i, j } of edges) {
    neighbors.set(i, [...(neighbors.get(i) ?? []), j]).set(j, [...(neighbors.get(j) ?? []), i]);
  }
  const parts: Part[] = [];
  const waiting = new Set(neighbors.keys());
  for (const node of waiting) {
    const nodes = [...stepsFrom(node, neighbors).keys()];
    for (const each of nodes) waiting.delete(each);
    parts.push(partOf(nodes, neighbors));
  }
  parts.sort((a, b) => b.height - a.height);

  const side = Math.sqrt(parts.reduce((sum, { width, height }) => sum + width * height, 0));
  const zoom = ({ width, height }: { width: number; height: number }): number =>
    Math.min(box.width / width, box.height / height);
  const trials = Array.from({ length: 16 }, (_, k) => shelved(parts, side * (0.7 + 0.1 * k)));
  const whole = trials.reduce((best, each) => (zoom(each) > zoom(best) ? each : best));
  // Up to a point, the layout is stretched to fill the box.
  const [across, down] = [box.width / whole.width, box.height / whole.height].map((each) =>
    Math.min(each, 1.5 * zoom(whole)),
  );
  const [left, top] = [
    box.left + (box.width - across * whole.width) / 2,
    box.top + (box.height - down * whole.height) / 2,
  ];
  return new Map(
    parts.flatMap(({ nodes, xs, ys }, p) => {
      const [x, y] = whole.corners[p];
      return nodes.map((node, k): [number, Point] => [node, [left + across * (x + xs[k]), top + down * (y + ys[k])]]);
    }),
  );
}
