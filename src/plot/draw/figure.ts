// The page of every plot: a title, a line of facts and a legend, above the drawing.
import { number, text } from "../../core/rules.js";
import { type Checked, withDefault } from "../../core/schema.js";
import { INK, MUTED, PAPER } from "./colors.js";
import { type Key, legend } from "./legend.js";
import { type Attributes, type Box, type Content, element, group, rectangle, tooltip } from "./svg.js";
import { FONT_SIZE, label, wrapped } from "./text.js";

export const MIN_HEIGHT = 240;

export const pageOptions = {
  /** Replaces the title. "" leaves out the title and the line under it, for a figure that has a caption. */
  title: text(),
  /** In pixels. */
  width: withDefault(number({ min: 280, max: 10_000 }), 720),
  /** In pixels. By default it follows from the width and the content. */
  height: number({ min: MIN_HEIGHT, max: 10_000 }),
};

export interface Figure {
  title: string;
  /** What a reader needs to know of the fit, and of anything left out. */
  facts: readonly (string | false | undefined)[];
  keys: readonly (Key | false)[];
  /** The drawing's height for a given width, unless the caller sets the page's. */
  height?: (width: number) => number;
  draw(box: Box): Content;
}

const PADDING = 16;
const TITLE_SIZE = 15;
const LINE = 17;

export function landscape(width: number): number {
  return Math.max(250, Math.min(width * 0.54, 300 + width * 0.14));
}

/** The heading's lines from the top of the page, and the level at which they end. */
function heading(title: string, facts: string, width: number): { bottom: number; draw: Content } {
  if (title === "") return { bottom: PADDING - 4, draw: [] };
  // Bold letters are wider than the estimate.
  const titleStyle = { size: TITLE_SIZE, width: width / 1.16 };
  const lines = wrapped(facts, width).slice(0, 3);
  return {
    bottom: PADDING + 22 + LINE * lines.length,
    draw: [
      label(title, [PADDING, PADDING + 7], titleStyle, { "font-weight": "bold" }),
      lines.map((line, k) => label(line, [PADDING, PADDING + 27 + LINE * k], {}, { fill: MUTED })),
    ],
  };
}

function canvas(width: number, height: number): Attributes {
  return { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
}

/** A standalone SVG document. It has no ids or style sheets, so any number can share an HTML page. */
export function render(figure: Figure, page: Checked<typeof pageOptions>): string {
  const { width, title = figure.title } = page;
  const inner = width - 2 * PADDING;
  const facts = figure.facts.filter(Boolean).join("; ");
  const head = heading(title, facts, inner);
  const keys = legend(
    figure.keys.filter((each) => each !== false),
    PADDING,
    head.bottom,
    inner,
  );
  const top = head.bottom + keys.height + 10;
  const height = page.height ?? Math.round(top + (figure.height ?? landscape)(inner) + PADDING);
  const box = { left: PADDING, top, width: inner, height: Math.max(60, height - top - PADDING) };
  const root = {
    ...canvas(width, height),
    role: "img",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": FONT_SIZE,
    fill: INK,
  };
  const paper = rectangle({ left: 0, top: 0, width, height }, { fill: PAPER });
  const about = [tooltip(title || figure.title), element("desc", {}, facts)];
  return `${element("svg", root, about, paper, head.draw, keys.draw, figure.draw(box)).source}\n`;
}

/** One document that holds two from `render`, one above the other. */
export function stacked(upper: string, lower: string): string {
  const sizeOf = (svg: string): number[] => (/ width="(.+?)" height="(.+?)"/.exec(svg) ?? []).slice(1).map(Number);
  const [[width, above], [, below]] = [sizeOf(upper), sizeOf(lower)];
  const parts = [{ source: upper }, group({ transform: `translate(0,${above})` }, { source: lower })];
  return `${element("svg", canvas(width, above + below), parts).source}\n`;
}
