// Every palette here can be read with any common colour blindness.
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";

export const INK = "#1f2933";
export const MUTED = "#5f6b78";
export const GREY = "#929ca7";
export const FAINT = "#b8c0c9";
export const RULE = "#e9ecf0";
export const PAPER = "#fff";

/** Okabe and Ito's palette, less its yellow, which a thin line on white does not show. */
export const SERIES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];
export const [BLUE, VERMILION] = SERIES;
export const HIGHLIGHT = "#f0e442";

/** A colour for each series, and a dash pattern once the colours run out. */
export function seriesStyle(index: number): { color: string; dash: string | undefined } {
  const dashes = [undefined, "6 3", "2 3"];
  return { color: SERIES[index % SERIES.length], dash: dashes[Math.floor(index / SERIES.length) % dashes.length] };
}

export function signColor(value: number): string {
  return value > 0 ? BLUE : VERMILION;
}

/** From dark at 0 to light at 1. */
export const sequential: (share: number) => string = interpolateViridis;

/** The part of `sequential` that shows as a line on white. */
export function orderedColor(index: number, count: number): string {
  return sequential(count > 1 ? (0.85 * index) / (count - 1) : 0.3);
}

/** Red at −1 and blue at 1. The palest tints are left out, so that nothing but zero looks like zero. */
export function diverging(share: number): string {
  return share === 0 ? PAPER : interpolateRdBu(0.5 + Math.sign(share) * 0.055 + share * 0.425);
}
