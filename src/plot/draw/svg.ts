// SVG as text. Markup is made here alone, so everything that comes from a user has been escaped.

/** SVG source, as opposed to text that has yet to be escaped. */
export interface Markup {
  readonly source: string;
}

export type Content = Markup | string | false | undefined | readonly Content[];
export type Attributes = Record<string, string | number | undefined>;
export type Point = readonly [x: number, y: number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** What XML forbids even when escaped, and the marks that would reverse the text after a name. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

function escaped(text: string): string {
  return text
    .replace(/\s/g, " ")
    .replace(UNPRINTABLE, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * A coordinate to a hundredth of a pixel, which hides the last bits in which engines' logarithms differ. Layouts often
 * land on an exact half, where those bits would still decide, so the threshold is moved off it.
 */
export function rounded(value: number): number {
  return Math.round(value * 100 + 1e-6) / 100 + 0;
}

function sourceOf(content: Content): string {
  if (!content) return "";
  if (typeof content === "string") return escaped(content);
  return "source" in content ? content.source : content.map(sourceOf).join("");
}

export function element(tag: string, attributes: Attributes, ...children: Content[]): Markup {
  const written = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${typeof value === "number" ? rounded(value) : escaped(value)}"`,
  );
  const inner = sourceOf(children);
  return { source: `<${tag}${written.join("")}${inner ? `>${inner}</${tag}>` : "/>"}` };
}

export function group(attributes: Attributes, ...children: Content[]): Markup {
  return element("g", attributes, children);
}

/** What a viewer shows when the pointer rests on the parent. */
export function tooltip(text: string): Markup {
  return element("title", {}, text);
}

export function rectangle({ left, top, width, height }: Box, attributes: Attributes, ...children: Content[]): Markup {
  return element("rect", { x: left, y: top, width, height, ...attributes }, children);
}

export function circle([cx, cy]: Point, r: number, attributes: Attributes, ...children: Content[]): Markup {
  return element("circle", { cx, cy, r, ...attributes }, children);
}

export function segment([x1, y1]: Point, [x2, y2]: Point, attributes: Attributes = {}): Markup {
  return element("line", { x1, y1, x2, y2, ...attributes });
}

/** A point as a path or a transform writes it. */
export function written([x, y]: Point): string {
  return `${rounded(x)},${rounded(y)}`;
}
