// Positions that are days, written as dates again. Tables and plots import this, and need no parser.

/** In milliseconds. */
export const DAY = 86_400_000;

/** Writes the positions of a fit: as they are, or as ISO dates, with a time if any of the fit's has one. */
export function positionWriter(fit: {
  positions: Float64Array;
  dates?: boolean;
}): (position: number) => number | string {
  if (!fit.dates) return (position) => position;
  const timed = !fit.positions.every(Number.isInteger);
  return (days) => dateOf(days, timed);
}

export function dateOf(days: number, timed: boolean): string {
  const written = new Date(Math.round(days * DAY)).toISOString();
  return timed || !Number.isInteger(days) ? written.replace(".000Z", "Z") : written.split("T")[0];
}
