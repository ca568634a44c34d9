// Where a network's nodes, names and edges go.
import { callouts } from "./draw/callouts.js";
import { MUTED } from "./draw/colors.js";
import type { Box, Content, Point } from "./draw/svg.js";
import { label, widest } from "./draw/text.js";
import { springLayout } from "./spring.js";

export interface Graph {
  names: readonly string[];
  edges: readonly { i: number; j: number }[];
  degrees: readonly number[];
}

export interface Layout {
  /** A node that has no place is not drawn. */
  places: ReadonlyMap<number, Point>;
  /** The radius of the best-connected node. */
  radius: number;
  /** The point that an edge curves towards. */
  bend(from: Point, to: Point): Point;
  labels: Content;
}

const NAME_SIZE = 11;

function lengthOf(from: Point, to: Point): number {
  return Math.sqrt((from[0] - to[0]) ** 2 + (from[1] - to[1]) ** 2);
}

function middleOf(from: Point, to: Point): Point {
  return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
}

/** Every node on a circle, in the data's order, so that fits at different penalties can be compared. */
export function onCircle({ names, degrees }: Graph, box: Box): Layout {
  const count = names.length;
  const level = count <= 16;
  const [cx, cy] = [box.left + box.width / 2, box.top + box.height / 2];
  const room = widest(
    names,
    Math.min(150, level ? box.width * 0.25 : Math.min(box.width, box.height) * 0.2),
    NAME_SIZE,
  );
  const ring = Math.max(20, Math.min(box.width / 2 - room, box.height / 2 - (level ? 14 : room)) - 12);
  // Level names leave a narrow page little width, so the circle is drawn out into the height.
  const tall = level ? Math.max(ring, Math.min(box.height / 2 - 26, 1.7 * ring)) / ring : 1;
  const pitch = (2 * Math.PI * ring) / count;
  const radius = Math.min(7, pitch / 2.6);
  // Half a step round from the top, so that at most one name lies on the vertical.
  const turn = (k: number): number => (k + 0.5) / count;
  const around = (k: number, distance: number): Point => [
    cx + distance * Math.sin(2 * Math.PI * turn(k)),
    cy - (distance + (tall - 1) * ring) * Math.cos(2 * Math.PI * turn(k)),
  ];
  const stride = Math.ceil(9 / pitch);
  const labels = names.map((name, k) => {
    const side = turn(k) < 0.5 ? "start" : "end";
    const style = level
      ? ({ anchor: turn(k) === 0.5 ? "middle" : side } as const)
      : ({ anchor: side, angle: 360 * turn(k) + (side === "start" ? -90 : 90) } as const);
    const at = around(k, ring + radius + (level ? 8 : 4));
    const size = Math.min(NAME_SIZE, pitch * stride);
    return (
      k % stride === 0 && label(name, at, { ...style, size, width: room }, { fill: degrees[k] > 0 ? undefined : MUTED })
    );
  });
  const bend = (from: Point, to: Point): Point => {
    const [x, y] = middleOf(from, to);
    const pull = Math.min(0.45, (0.35 * lengthOf(from, to)) / ring);
    return [x + pull * (cx - x), y + pull * (cy - y)];
  };
  return { places: new Map(names.map((_, k) => [k, around(k, ring)])), radius, bend, labels };
}

/** Connected nodes near each other. The best-connected are named, as far as their names do not collide. */
export function bySprings({ names, edges, degrees }: Graph, box: Box): Layout {
  const places = springLayout(edges, { ...box, top: box.top + 8, height: box.height - 8 });
  const placeOf = (node: number): Point => places.get(node) ?? [0, 0];
  const lengths = edges.map(({ i, j }) => lengthOf(placeOf(i), placeOf(j)));
  const typical = lengths.reduce((sum, length) => sum + length / lengths.length, 0);
  const radius = Math.max(1.5, Math.min(7, typical / 4.5, Math.sqrt((box.width * box.height) / places.size) / 7));
  // A name goes on the side that its edges leave free.
  const rise = names.map(() => 0);
  for (const [k, { i, j }] of edges.entries()) {
    const sine = (placeOf(i)[1] - placeOf(j)[1]) / lengths[k];
    rise[i] += sine;
    rise[j] -= sine;
  }
  const ranked = [...places]
    .sort(([a], [b]) => degrees[b] - degrees[a])
    .map(([node, at]) => ({ text: names[node], at, below: rise[node] > 0 }));
  const most = places.size > 150 ? Math.max(10, box.width / 24) : places.size;
  return { places, radius, bend: middleOf, labels: callouts(ranked, box, { radius, most }) };
}
