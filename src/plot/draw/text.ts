// Text without a DOM to measure it: widths are those of DejaVu Sans and Verdana, the widest common sans-serif
// fonts, so that a label fits whichever font stands in for Helvetica.
import { type Attributes, element, type Markup, type Point, tooltip, written } from "./svg.js";

export const FONT_SIZE = 12;

/** Advance widths in ems, rounded up within each class. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/\p{M}/u, 0],
  [/[il']/, 0.28],
  [/[jf., ]/, 0.36],
  [/[trI:;!|/\\[\]()"-]/, 0.43],
  [/[mMW%@…]/, 1],
  [/[w+<=>#&^~×−±→]/, 0.84],
  [/[a-z\d_*–]/, 0.64],
  [/[A-Z]/, 0.79],
  [/[\0-\u052f]/, 0.76],
];

export function widthOf(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([members]) => members.test(character))?.[1] ?? 1.05;
  return ems * size;
}

/** The width of the widest text, or `limit` if that is less. */
export function widest(texts: readonly string[], limit: number, size = FONT_SIZE): number {
  return Math.min(
    limit,
    texts.reduce((most, text) => Math.max(most, widthOf(text.slice(0, 200), size)), 0),
  );
}

/** `text`, less as much of its middle as it must lose to fit: long names often differ only in their ends. */
export function shortened(text: string, width: number, size = FONT_SIZE): string {
  if (text.length < 400 && widthOf(text, size) <= width + 0.01) return text;
  const characters = [...text];
  const keeping = (count: number): string => {
    const tail = Math.floor(count * 0.4);
    return `${characters.slice(0, count - tail).join("")}…${characters.slice(characters.length - tail).join("")}`;
  };
  let count = 1;
  while (count + 1 < Math.min(characters.length, 200) && widthOf(keeping(count + 1), size) <= width) count++;
  return keeping(count);
}

/** Lines no wider than `width`, broken at spaces. */
export function wrapped(text: string, width: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(shortened(word, width, size));
  }
  return lines;
}

export interface LabelStyle {
  anchor?: "start" | "middle" | "end";
  /** Degrees clockwise. */
  angle?: number;
  size?: number;
  /** The most that it may take. A shortened label keeps its whole text as a tooltip. */
  width?: number;
  /** Raised after the text, as an exponent. */
  power?: string;
}

/** Text whose middle is level with `at`. */
export function label(text: string, at: Point, style: LabelStyle = {}, attributes: Attributes = {}): Markup {
  const { anchor, angle, size, width, power } = style;
  const shown = width === undefined ? text : shortened(text, width, size);
  const place = angle ? { transform: `translate(${written(at)})rotate(${Math.round(angle)})` } : { x: at[0], y: at[1] };
  return element(
    "text",
    { ...place, dy: "0.34em", "text-anchor": anchor, "font-size": size, ...attributes },
    shown,
    power && element("tspan", { dy: "-0.5em", "font-size": "75%" }, power),
    shown !== text && tooltip(text),
  );
}

/** A number for a reader: three significant digits and a true minus sign. */
export function numeral(value: number): string {
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-3 && size < 1e6);
  const text = plain ? String(Number(value.toPrecision(3))) : value.toExponential(2).replace(/\.?0*e\+?/, "e");
  return text.replaceAll("-", "−").replace("Infinity", "∞");
}

/** "1 edge", "1,200 edges". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? one : many}`;
}
