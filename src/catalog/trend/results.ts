import { columnTable, headedBy, isNumber, isVector, type Kind } from "../../io/kind.js";
import type { Fit } from "../../models/trend/types.js";

export const results: Kind<Fit> = {
  penalties: ["lambda"],
  fields: { fitted: isVector, positions: isVector, order: isNumber, knots: isVector, knotPositions: isVector },
  sizes: (fit) => [
    [fit.fitted.length, fit.positions.length],
    [fit.knots.length, fit.knotPositions.length],
  ],
  table: (fit) => headedBy("position", fit.positions, columnTable("fitted", fit.fitted)),
};
