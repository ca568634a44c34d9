import { dataSets } from "../../test/support/calibration.js";
import { DESIGNS, measureChanges, series } from "../../test/support/simulations/trend.js";

export const scenarios = Object.entries(DESIGNS).map(([name, settings]) => ({
  name: `trend-${name}`,
  sets: (seed) => dataSets(series(settings), 100, seed),
  measure: measureChanges,
  // The peer takes measurements at even positions, with no blanks.
  peers: settings.family || settings.uneven || settings.missing ? undefined : "changes",
}));
