// A plotting area with its two axes. The margins follow from the labels that they hold.
import type { Axis, Tick } from "./axis.js";
import { MUTED, PAPER, RULE } from "./colors.js";
import { type Box, type Content, element, group, type Point, rectangle, rounded, segment, written } from "./svg.js";
import { label, widest, widthOf } from "./text.js";

export interface Panel extends Box {
  right: number;
  bottom: number;
  x(value: number): number;
  y(value: number): number;
  at(x: number, y: number): Point;
}

export interface Axes {
  x: Axis;
  y: Axis;
  /** The height that the area must have for each pixel of its width. */
  aspect?: number;
  /** The least width for the vertical axis's labels, by which stacked panels line up. */
  indent?: number;
}

const TICK_SIZE = 11;
const TICK_LENGTH = 4;
const GAP = TICK_LENGTH + 4;
const TITLE_ROOM = 20;
/** The distance between neighbouring names, and the most that a name under an axis may take. */
const PITCH = 11.5;
const NAME_WIDTH = 150;
/** The most of a panel's width that the names beside it may take. */
const NAME_SHARE = 0.45;

/** Every k-th tick, for the least k that leaves `pitch` pixels for each. */
function thinned(ticks: Tick[], length: number, pitch: number): Tick[] {
  const stride = Math.ceil((ticks.length * pitch) / length);
  return ticks.filter((_, k) => k % stride === 0);
}

function roomFor(ticks: Tick[], limit: number): number {
  return widest(
    ticks.map(({ text, power = "" }) => text + power),
    limit,
    TICK_SIZE,
  );
}

/** A sample of many names says little, so it is kept sparse. */
function namePitch(count: number, length: number): number {
  return count * PITCH > 2 * length ? 2 * PITCH : PITCH;
}

function verticalTicks(axis: Axis, length: number): Tick[] {
  const ticks = axis.ticks(Math.max(2, length / 60));
  return axis.cells ? thinned(ticks, length, namePitch(ticks.length, length)) : ticks;
}

/** Names that do not fit side by side stand upright. */
function horizontalTicks(axis: Axis, length: number): { ticks: Tick[]; upright: boolean } {
  const pitch = roomFor(axis.ticks(6), NAME_WIDTH) + 8;
  const ticks = axis
    .ticks(Math.max(2, length / Math.max(75, pitch + 30)))
    .filter(({ value }) => axis.share(value) >= 0 && axis.share(value) <= 1);
  const upright =
    Boolean(axis.cells) &&
    ticks.some(({ text }) => !/^\d+$/.test(text)) &&
    (ticks.length * pitch > length || pitch > NAME_WIDTH);
  return { ticks: thinned(ticks, length, upright ? namePitch(ticks.length, length) : pitch), upright };
}

interface Side {
  axis: Axis;
  ticks: Tick[];
  /** The depth of the tick labels. */
  room: number;
}

function bottomAxis({ axis, ticks, room }: Side, upright: boolean, area: Panel, box: Box): Content {
  const { left, width, bottom } = area;
  const labels = ticks.map(({ value, text, power }) => {
    const x = area.x(value);
    const half = widthOf(text, TICK_SIZE) / 2;
    return [
      segment([x, bottom], [x, bottom + TICK_LENGTH], { stroke: MUTED }),
      upright
        ? label(text, [x, bottom + GAP], { anchor: "end", angle: -90, width: room, size: TICK_SIZE })
        : label(text, [Math.min(x, box.left + box.width + 12 - half), bottom + GAP + 6], { anchor: "middle", power }),
    ];
  });
  const gap = axis.breakAt === undefined ? undefined : left + width * axis.breakAt;
  return [
    group({ "font-size": TICK_SIZE, fill: MUTED }, labels),
    gap !== undefined && [
      segment([gap - 2, bottom], [gap + 2, bottom], { stroke: PAPER, "stroke-width": 3 }),
      element("path", { d: `M${written([gap - 4, bottom + 4])}l4-8m4 0l-4 8`, stroke: MUTED }),
    ],
    axis.title && label(axis.title, [left + width / 2, bottom + GAP + room + 13], { anchor: "middle", width }),
  ];
}

function leftAxis({ axis, ticks, room }: Side, area: Panel): Content {
  const { left, top, height } = area;
  const labels = ticks.map(({ value, text, power }) => [
    segment([left - TICK_LENGTH, area.y(value)], [left, area.y(value)], { stroke: MUTED }),
    label(text, [left - GAP, area.y(value)], { anchor: "end", width: room, size: TICK_SIZE, power }),
  ]);
  const style = { anchor: "middle", angle: -90, width: height + 40 } as const;
  return [
    group({ fill: MUTED }, labels),
    axis.title && label(axis.title, [left - GAP - room - 13, top + height / 2], style),
  ];
}

/** The two axes' lines, or a whole box. */
function frame(area: Panel, closed: boolean): Content {
  const { left, top, right, bottom } = area;
  const style = { fill: "none", stroke: MUTED };
  const d = `M${written([left, top])}L${written([left, bottom])} ${written([right, bottom])}`;
  return closed ? rectangle(area, style) : element("path", { d, ...style });
}

function placed(box: Box, axes: Axes): Panel {
  const { left, top, width, height } = box;
  const x = (value: number): number => rounded(left + width * axes.x.share(value));
  const y = (value: number): number => rounded(top + height * (1 - axes.y.share(value)));
  return { ...box, right: left + width, bottom: top + height, x, y, at: (u, v) => [x(u), y(v)] };
}

/** Draws axes inside `box`, and between them whatever `draw` returns. */
export function panel(box: Box, axes: Axes, draw: (area: Panel) => Content): Content {
  const { x, y, aspect } = axes;
  const beside = (room: number, axis: Axis): number => room + GAP + (axis.title ? TITLE_ROOM : 0);
  const sized = (leftRoom: number, bottomRoom: number): Box => {
    const most = { width: box.width - beside(leftRoom, y), height: Math.max(30, box.height - beside(bottomRoom, x)) };
    const width = aspect ? Math.min(most.width, most.height / aspect) : most.width;
    const left = box.left + beside(leftRoom, y) + (most.width - width) / 2;
    return { left, top: box.top, width, height: aspect ? width * aspect : most.height };
  };
  const spare = Math.max(box.height * 0.27, box.height - 40 - 26 * y.ticks(0).length);
  // Ticks depend on the area and the area on the ticks, so each is found from an estimate of the other.
  let [leftRoom, bottomRoom] = [axes.indent ?? 0, 12];
  let across = horizontalTicks(x, box.width);
  let down: Tick[] = [];
  for (let pass = 0; pass < 3; pass++) {
    down = verticalTicks(y, sized(leftRoom, bottomRoom).height);
    leftRoom = Math.max(leftRoom, roomFor(down, box.width * NAME_SHARE));
    across = horizontalTicks(x, sized(leftRoom, bottomRoom).width);
    if (across.upright) bottomRoom = Math.max(bottomRoom, roomFor(across.ticks, Math.min(spare, NAME_WIDTH)));
  }
  const area = placed(sized(leftRoom, bottomRoom), axes);
  const { left, right } = area;
  const rules = y.cells ? [] : down.map(({ value }) => segment([left, area.y(value)], [right, area.y(value)]));
  return [
    group({ stroke: RULE }, rules),
    group({ class: "marks" }, draw(area)),
    group(
      { class: "axes" },
      frame(area, Boolean(y.cells)),
      bottomAxis({ axis: x, ticks: across.ticks, room: across.upright ? bottomRoom : 12 }, across.upright, area, box),
      leftAxis({ axis: y, ticks: down, room: leftRoom }, area),
    ),
  ];
}
