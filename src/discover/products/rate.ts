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

/** The terms of one family, each with its p-value over its share, which stands for the count of hypotheses. */
function weighted(family: readonly TestedTerm[], searched: number, relatives: readonly number[][]) {
  const shares = sharesOf(family, searched, relatives);
  return family.map((term, k) => ({ term, pValue: term.pValue / shares[k] }));
}

/**
 * A product can also be false by taking the effect of one like it. The rate among the first k is then at most
 * Benjamini and Hochberg's estimate, plus their mean doubt. Main effects are spared this: of two twins both would
 * go, and the prediction with them.
 */
function withDoubts(ranked: readonly { term: TestedTerm; pValue: number; qValue: number }[]): number[] {
  const risk = (k: number): number => ranked[k].qValue + ranked[k].term.doubt;
  const order = Array.from(ranked.keys()).sort((a, b) => risk(a) - risk(b) || ranked[a].pValue - ranked[b].pValue);
  let [largest, doubts] = [0, 0];
  const rates = order.map((k, place) => {
    largest = Math.max(largest, ranked[k].pValue);
    doubts += ranked[k].term.doubt;
    return (largest + doubts) / (place + 1);
  });
  const qValues: number[] = [];
  for (let place = order.length - 1, least = 1; place >= 0; place--) {
    least = Math.min(least, rates[place]);
    qValues[order[place]] = least;
  }
  return qValues;
}

/** The terms that pass at `fdr`, and the products that only their doubt held back. No q-value is below its p-value. */
export function passing(
  candidates: readonly TestedTerm[],
  searched: number,
  relatives: readonly number[][],
  fdr: number,
): { passed: PassedTerm[]; withheld: TestedTerm[] } {
  const [mains, products] = [true, false].map((main) => {
    const family = candidates.filter(({ b }) => (b === 0) === main);
    return controlRate(weighted(family, searched, relatives), 1, 1);
  });
  const raised = withDoubts(products);
  const rated = [...mains, ...products.map((each, k) => ({ ...each, qValue: raised[k] }))];
  return {
    passed: rated
      .map(({ term, qValue }) => ({ ...term, qValue: Math.max(qValue, term.pValue) }))
      .filter(({ qValue }) => qValue <= fdr),
    withheld: products.filter(({ qValue }, k) => qValue <= fdr && raised[k] > fdr).map(({ term }) => term),
  };
}
