// What makes a search for products doubtful: wild values, and effects that the data cannot assign to one term.
import { listed } from "../../core/listed.js";
import type { Design, Variable } from "./design.js";
import type { Term, TestedTerm } from "./search.js";

const NAMED = 3;
const REMEDY = "Use more rows, or keep one of each set of closely correlated columns.";

/** No normal sample has a value this many standard deviations out: the chance is 2 in a billion for each. */
const FAR = 6;
/** With this share of the variance, a value is twice as long as all the rest together. Mere skew seldom does that. */
const MOST = 0.8;

/** Whether one value is far out, and holds most of a column's variance. A rare level of a dummy is no such thing. */
function isWild({ distinct, mean, scale, values }: Variable, rows: number): boolean {
  const bound = scale * Math.max(FAR, Math.sqrt(MOST * rows));
  return distinct > 2 && values().some((value) => Math.abs(value - mean) > bound);
}

export function outlierWarnings({ variables, responses, rows }: Design): string[] {
  const names = [...responses, ...variables].filter((each) => isWild(each, rows)).map(({ name }) => name);
  if (names.length === 0) return [];
  return [
    `One value holds most of the variance of ${names.length > 1 ? "each of " : ""}${listed(names)}, which can hide effects or bend them. ` +
      "Check that value, or take logarithms.",
  ];
}

/** `"a" from "b", or "a" × "c" from "b" × "c"`, if any of the terms has a rival. */
function confusions({ variables, responses }: Design, terms: readonly TestedTerm[]): string | undefined {
  const nameOf = ({ a, b }: Term): string => (b ? [a, b] : [a]).map((j) => `"${variables[j].name}"`).join(" × ");
  const pairs = terms.flatMap(({ rival, response, ...term }) => {
    const place = responses.length > 1 ? ` in "${responses[response].name}"` : "";
    return rival ? [`${nameOf(term)} from ${nameOf(rival)}${place}`] : [];
  });
  if (pairs.length === 0) return undefined;
  return (
    pairs.slice(0, NAMED).join(", or ") + (pairs.length > NAMED ? `, and so for ${pairs.length - NAMED} more` : "")
  );
}

export function rivalWarnings(design: Design, found: readonly TestedTerm[], withheld: readonly TestedTerm[]): string[] {
  const [reported, unreported] = [found, withheld].map((terms) => confusions(design, terms));
  return [
    reported &&
      `The data cannot tell ${reported}. The first is reported, but the effect may belong to either. ${REMEDY}`,
    unreported && `There is an interaction that is not reported, because the data cannot tell ${unreported}. ${REMEDY}`,
  ].filter((warning) => warning !== undefined);
}
