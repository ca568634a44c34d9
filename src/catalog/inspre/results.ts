import { isMatrix, isNumber, type Kind, tableOf } from "../../io/kind.js";
import { edges } from "../../models/inspre/edges.js";
import type { Fit } from "../../models/inspre/types.js";

export const results: Kind<Fit> = {
  penalties: ["lambda", "gamma"],
  fields: { v: isMatrix, u: isMatrix, network: isMatrix, residual: isNumber },
  sizes: ({ v, u, network }) => [[v, u, network].flatMap(({ rows, cols }) => [rows, cols])],
  table: (fit) => tableOf(edges(fit), "from", "to", "value"),
};
