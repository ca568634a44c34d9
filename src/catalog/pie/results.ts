import { isObject } from "../../core/convert.js";
import { EVIDENCE, having, isNumber, isText, isVector, type Kind, listOf, nameAt, optional } from "../../io/kind.js";
import { isLines } from "../../io/lines.js";
import type { ResultTable } from "../../io/table/write.js";
import type { Discovery, Fit, Term } from "../../models/pie/types.js";

const isTerms = listOf(having({ i: isNumber, j: isNumber, value: isNumber, coefficient: isNumber }));

/** The products, largest first. A tuned fit also has their least-squares coefficients. */
function table({ terms, refit, colNames }: Fit): ResultTable {
  const key = ({ i, j }: Term): string => `${i} ${j}`;
  const refitted = new Map(refit?.terms.map((term) => [key(term), term.coefficient]));
  const sorted = terms.toSorted((a, b) => Math.abs(b.coefficient) - Math.abs(a.coefficient));
  return {
    columns: ["first", "second", "coefficient", ...(refit ? ["refit"] : [])],
    rows: sorted.map((term) => [
      nameAt(colNames, term.i),
      nameAt(colNames, term.j),
      term.coefficient,
      ...(refit ? [refitted.get(key(term)) ?? 0] : []),
    ]),
  };
}

export const results: Kind<Fit, Discovery> = {
  penalties: ["lambda"],
  fields: {
    terms: isTerms,
    intercept: isNumber,
    beta: isVector,
    means: isVector,
    colNames: optional(listOf(isText)),
    refit: optional(having({ terms: isTerms, intercept: isNumber })),
  },
  sizes: ({ beta, means, colNames }) => [[beta.length, means.length, (colNames ?? beta).length]],
  table,
  discovery: {
    finding: { i: isNumber, j: (j) => j === null || isNumber(j), names: listOf(isText), standardized: isNumber },
    fields: { fit: isObject, strongest: optional(isLines) },
    table: ({ findings }) => ({
      columns: ["first", "second", ...EVIDENCE],
      rows: findings.map((each) => [each.names[0], each.names[1] ?? "", ...EVIDENCE.map((key) => each[key])]),
    }),
  },
};
