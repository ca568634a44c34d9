// Legends run in rows above the plot, which suits a journal's column and a phone alike.
import { FAINT, MUTED } from "./colors.js";
import { stroke } from "./marks.js";
import { type Attributes, type Content, circle, group, rectangle, segment, written } from "./svg.js";
import { label, widest, widthOf } from "./text.js";

/** One entry. `draw` starts at x = 0 and is centred on y = 0. */
export interface Key {
  width: number;
  draw: Content;
}

const SAMPLE = 18;
const SIZE = 11;
const ROW = 18;
const SPACE = 14;

/** `text` beside a sample, which is centred on the origin. */
export function key(text: string, sample: Content): Key {
  const width = widest([text], 245, SIZE);
  return {
    width: SAMPLE + 5 + width,
    draw: [
      group({ transform: `translate(${SAMPLE / 2})` }, sample),
      label(text, [SAMPLE + 5, 0], { width, size: SIZE }),
    ],
  };
}

export function lineKey(text: string, color: string, width = 2, dash?: string): Key {
  return key(text, segment([-SAMPLE / 2, 0], [SAMPLE / 2, 0], stroke(color, width, dash)));
}

export function dotKey(text: string, color: string, radius = 2.5): Key {
  return key(text, circle([0, 0], radius, { fill: color }));
}

export function areaKey(text: string, attributes: Attributes): Key {
  return key(text, rectangle({ left: -7, top: -5, width: 14, height: 10 }, attributes));
}

/** A colour bar between the texts of its two ends. It is made of strips, because a gradient would need an id. */
export function rampKey(title: string, ends: readonly [string, string], color: (share: number) => string): Key {
  const [strips, step] = [32, 3];
  const titleWidth = widest([title], 135, SIZE);
  const left = titleWidth + 14 + widthOf(ends[0], SIZE);
  const bar = { left, top: -5, width: strips * step, height: 10 };
  const strip = (k: number): Content =>
    rectangle({ ...bar, left: left + k * step, width: (strips - k) * step }, { fill: color(k / (strips - 1)) });
  return {
    width: left + bar.width + 4 + widthOf(ends[1], SIZE),
    draw: [
      label(title, [0, 0], { width: titleWidth, size: SIZE }),
      label(ends[0], [left - 4, 0], { anchor: "end", size: SIZE }, { fill: MUTED }),
      Array.from({ length: strips }, (_, k) => strip(k)),
      rectangle(bar, { fill: "none", stroke: FAINT, "stroke-width": 0.5 }),
      label(ends[1], [left + bar.width + 4, 0], { size: SIZE }, { fill: MUTED }),
    ],
  };
}

/** Lays out the keys from (left, top), in rows no wider than `width`. A key that is wider is drawn smaller. */
export function legend(
  keys: readonly Key[],
  left: number,
  top: number,
  width: number,
): { height: number; draw: Content } {
  let [x, row] = [0, 0];
  const draw = keys.map((each) => {
    if (x > 0 && x + each.width > width) [x, row] = [0, row + 1];
    const shrunk = each.width > width ? `scale(${Math.floor((100 * width) / each.width) / 100})` : "";
    const transform = `translate(${written([left + x, top + ROW * (row + 0.5)])})${shrunk}`;
    x += each.width + SPACE;
    return group({ transform }, each.draw);
  });
  return { height: keys.length > 0 ? ROW * (row + 1) : 0, draw: group({ class: "legend" }, draw) };
}
