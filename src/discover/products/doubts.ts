// Effects that the data cannot assign to one term.
import type { Design } from "./design.js";
import type { Term, TestedTerm } from "./search.js";

const NAMED = 3;
const REMEDY = "Use more rows, or keep one of each set of closely correlated columns.";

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
