// The error rate of two families of terms, over all the responses at once.
import { controlRate } from "../findings.js";
import type { TestedTerm } from "./search.js";

export type PassedTerm = TestedTerm & { qValue: number };

/** The part of a family's rate that goes to terms which are sure in a related response. */
const LENT = 0.25;
/**
 * A term is sure if it passes Bonferroni's test at this level. Related responses may share their errors too, so a
 * false term that lent would be likely to bring others in. This bounds the chance that any does.
 */
const SURE = 0.05;

const keyOf = (response: number, { a, b }: TestedTerm): string => `${response} ${a} ${b}`;

/** Each candidate's share of a family's rate. `relatives` lists, for each response, those near it. */
function sharesOf(family: readonly TestedTerm[], searched: number, relatives: readonly number[][]): number[] {
  const sure = family.filter(({ pValue, share }) => pValue <= (SURE * share) / searched);
  const borrowers = new Set(sure.flatMap((term) => relatives[term.response].map((other) => keyOf(other, term))));
  const lent = borrowers.size > 0 ? LENT : 0;
  return family.map(
    (term) =>
      ((1 - lent) * term.share) / searched + (borrowers.has(keyOf(term.response, term)) ? lent / borrowers.size : 0),
  );
}

/** The terms of one family that pass at `fdr`. The shares stand for the count of hypotheses, and no q-value is below its p-value. */
export function passing(family: readonly TestedTerm[], searched: number, relatives: readonly number[][], fdr: number) {
  const shares = sharesOf(family, searched, relatives);
  const weighted = family.map((term, k) => ({ term, pValue: term.pValue / shares[k] }));
  return controlRate(weighted, 1, fdr)
    .map(({ term, qValue }): PassedTerm => ({ ...term, qValue: Math.max(qValue, term.pValue) }))
    .filter(({ qValue }) => qValue <= fdr);
}
