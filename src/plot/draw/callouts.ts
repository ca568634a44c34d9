// Names beside points, as far as they cover neither each other nor a point.
import { PAPER } from "./colors.js";
import { type Box, type Content, group, type Point } from "./svg.js";
import { label, widest } from "./text.js";

const HALO = { stroke: PAPER, "stroke-width": 2.5, "stroke-linejoin": "round", "paint-order": "stroke" };

function overlap(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

/** Names at most `most` of the points, the earliest first: each above its dot unless it prefers `below`. */
export function callouts(
  points: readonly { text: string; at: Point; below?: boolean }[],
  box: Box,
  { radius, most }: { radius: number; most: number },
): Content {
  const size = points.length > 30 ? 9.5 : 11;
  const taken: Box[] = [];
  const marks = points.map(({ at: [x, y] }) => ({
    left: x - radius / 2,
    top: y - radius / 2,
    width: radius,
    height: radius,
  }));
  const isClear = (space: Box): boolean =>
    space.top >= box.top - 4 &&
    space.top + size <= box.top + box.height &&
    [taken, marks].every((others) => !others.some((other) => overlap(space, other)));
  const labels = points.map(({ text, at: [x, y], below }) => {
    if (taken.length >= most) return undefined;
    const width = widest([text], 130, size);
    const left = Math.max(box.left, Math.min(x - width / 2, box.left + box.width - width));
    const levels = [y - radius - size - 2, y + radius + 2];
    const space = (below ? levels.reverse() : levels)
      .map((top) => ({ left: left - 2, top, width: width + 4, height: size + 1 }))
      .find(isClear);
    if (space) taken.push(space);
    return space && label(text, [left + width / 2, space.top + size / 2], { anchor: "middle", size, width });
  });
  return group(HALO, labels);
}
