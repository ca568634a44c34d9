import { isObject } from "../../core/convert.js";
import { EVIDENCE, isMatrix, isNumber, isText, type Kind, tableOf } from "../../io/kind.js";
import { edges } from "../../models/inspre/edges.js";
import type { Discovery, Fit } from "../../models/inspre/types.js";

export const results: Kind<Fit, Discovery> = {
  penalties: ["lambda", "gamma"],
  fields: { v: isMatrix, u: isMatrix, network: isMatrix, residual: isNumber },
  sizes: ({ v, u, network }) => [[v, u, network].flatMap(({ rows, cols }) => [rows, cols])],
  table: (fit) => tableOf(edges(fit), "from", "to", "value"),
  discovery: {
    finding: { i: isNumber, j: isNumber, from: isText, to: isText },
    fields: { fit: isObject },
    table: ({ findings }) => tableOf(findings, "from", "to", ...EVIDENCE),
  },
};
