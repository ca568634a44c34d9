import { isObject } from "../../core/convert.js";
import {
  EVIDENCE,
  INTERCEPT,
  isMatrix,
  isNumber,
  isText,
  isVector,
  type Kind,
  listOf,
  nameAt,
  optional,
} from "../../io/kind.js";
import { isLines } from "../../io/lines.js";
import type { ResultTable, Value } from "../../io/table/write.js";
import type { Discovery, Fit } from "../../models/pliable/types.js";

/** The nonzero coefficients, by response. A main effect has no modifier, and a modifier acts alone through the intercept. */
function table({ beta, theta, theta0, intercept }: Fit): ResultTable {
  const responses = beta.cols;
  const modifiers = Array.from({ length: theta0.rows }, (_, k) => nameAt(theta0.rowNames, k));
  const rows: Value[][] = [];
  for (const [d, interactions] of theta.entries()) {
    const add = (predictor: string, modifier: string, value: number): void => {
      if (value !== 0) rows.push([nameAt(beta.colNames, d), predictor, modifier, value]);
    };
    add(INTERCEPT, "", intercept[d]);
    for (const [k, modifier] of modifiers.entries()) add(INTERCEPT, modifier, theta0.data[k * responses + d]);
    for (let j = 0; j < beta.rows; j++) {
      const predictor = nameAt(beta.rowNames, j);
      add(predictor, "", beta.data[j * responses + d]);
      for (const [k, modifier] of modifiers.entries())
        add(predictor, modifier, interactions.data[j * modifiers.length + k]);
    }
  }
  return { columns: ["response", "predictor", "modifier", "coefficient"], rows };
}

export const results: Kind<Fit, Discovery> = {
  penalties: ["lambda", "alpha", "treePenalty", "leafPenalty"],
  fields: { beta: isMatrix, theta: listOf(isMatrix), theta0: isMatrix, intercept: isVector },
  sizes: ({ beta, theta, theta0, intercept }) => [
    [beta.cols, theta.length, theta0.cols, intercept.length],
    [beta.rows, ...theta.map(({ rows }) => rows)],
    [theta0.rows, ...theta.map(({ cols }) => cols)],
  ],
  table,
  discovery: {
    finding: {
      response: isNumber,
      predictor: isNumber,
      modifier: (k) => k === null || isNumber(k),
      names: listOf(isText),
      standardized: isNumber,
    },
    fields: { fit: isObject, strongest: optional(isLines) },
    table: ({ findings }) => ({
      columns: ["response", "predictor", "modifier", ...EVIDENCE],
      rows: findings.map((each) => [
        each.names[0],
        each.names[1],
        each.names[2] ?? "",
        ...EVIDENCE.map((key) => each[key]),
      ]),
    }),
  },
};
