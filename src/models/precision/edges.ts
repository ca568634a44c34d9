import { earlierFit } from "../../run/options.js";
import type { Edge, Fit } from "./types.js";

/** The pairs i < j with a nonzero precision, strongest partial correlation first. */
export function edges(fit: Pick<Fit, "precision">): Edge[] {
  const { rows: p, data, colNames } = earlierFit<Fit>("precision").check(fit, "fit").precision;
  const name = (j: number): string => colNames?.[j] ?? String(j);
  const found: Edge[] = [];
  for (let i = 0; i < p; i++) {
    for (let j = i + 1; j < p; j++) {
      const value = data[i * p + j];
      if (value === 0) continue;
      const partialCorrelation = -value / Math.sqrt(data[i * p + i]) / Math.sqrt(data[j * p + j]);
      found.push({ i, j, from: name(i), to: name(j), value, partialCorrelation });
    }
  }
  return found.sort((a, b) => Math.abs(b.partialCorrelation) - Math.abs(a.partialCorrelation));
}
