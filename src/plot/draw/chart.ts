// A figure that is one panel.
import { text } from "../../core/rules.js";
import { type Checked, checkOptions, type Input } from "../../core/schema.js";
import { type Figure, MIN_HEIGHT, pageOptions, render } from "./figure.js";
import { type Axes, type Panel, panel } from "./panel.js";
import type { Content } from "./svg.js";

const plotOptions = {
  ...pageOptions,
  /** Replaces the title of the horizontal axis. */
  xLabel: text(),
  /** Replaces the title of the vertical axis. */
  yLabel: text(),
};

/** The titles and size of a plot. */
export type PlotOptions = Input<typeof plotOptions>;
export type Page = Checked<typeof plotOptions>;

/** Checks the options of the function `owner`. */
export function pageOf(options: PlotOptions, owner: string): Page {
  return checkOptions(plotOptions, options, owner);
}

/** `axes`, with the titles that the caller gave. */
export function retitled(axes: Axes, { xLabel = axes.x.title, yLabel = axes.y.title }: Page): Axes {
  return { ...axes, x: { ...axes.x, title: xLabel }, y: { ...axes.y, title: yLabel } };
}

export interface Chart extends Omit<Figure, "draw">, Axes {
  draw(area: Panel): Content;
}

export function chart(parts: Chart, page: Page): string {
  return render({ ...parts, draw: (box) => panel(box, retitled(parts, page), parts.draw) }, page);
}

/** The pages of two stacked figures. Each has half of a given height, and the caller's titles go to the main one. */
export function halves<Given extends PlotOptions>(page: Given): { main: Given; other: Given } {
  const main = { ...page, height: page.height && Math.max(MIN_HEIGHT, page.height / 2) };
  return { main, other: { ...main, title: page.title === "" ? "" : undefined, xLabel: undefined, yLabel: undefined } };
}
