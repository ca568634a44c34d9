// What pie.discover and pliable.discover share: which main effects and products of columns does each response have?
import { type Arena, productsWasm } from "../../generated/modules/products.js";
import type { Job } from "../../run/job.js";
import type { Certified } from "../../run/results.js";
import type { Steps } from "../../run/steps.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { strongestFirst } from "../findings.js";
import type { Evidence } from "../types.js";
import { type Data, type Design, loadDesign, type Variable } from "./design.js";
import { type Lines, linesOf } from "./lines.js";
import { passing } from "./rate.js";
import { type Effect, outcomeOf, refitResponse } from "./refit.js";
import { searchTerms, type Term, type TestedTerm } from "./search.js";

export interface Found {
  /** The strongest first. */
  terms: (TestedTerm & Evidence)[];
  tested: number;
  /** The constant, the predictors and the modifiers. */
  variables: Variable[];
  responses: Variable[];
  /** By response, every coefficient of the refit. */
  effects: Effect[][];
  outcome: Certified;
  /** Of the strongest product, if there is one. */
  lines: Lines | undefined;
}

const NAMED_RIVALS = 3;

function warnOfRivals(job: Job, { variables, responses }: Design, terms: readonly TestedTerm[]): void {
  const nameOf = ({ a, b }: Term): string => (b ? [a, b] : [a]).map((j) => `"${variables[j].name}"`).join(" × ");
  const doubts = terms.flatMap(({ rival, response, ...term }) => {
    const place = responses.length > 1 ? ` in "${responses[response].name}"` : "";
    return rival ? [`${nameOf(term)} from ${nameOf(rival)}${place}`] : [];
  });
  if (doubts.length === 0) return;
  const more = doubts.length > NAMED_RIVALS ? `, and so for ${doubts.length - NAMED_RIVALS} more findings` : "";
  job.warn(
    `The data cannot tell ${doubts.slice(0, NAMED_RIVALS).join(", or ")}${more}. The effect may belong to either. ` +
      "Use more rows, or keep one of each set of closely correlated columns.",
  );
}

function* find(arena: Arena, data: Data, relatives: readonly number[][], fdr: number, job: Job): Steps<Found> {
  const design = loadDesign(arena, data, job);
  const { variables, responses } = design;
  const searched = responses.filter(({ distinct }) => distinct > 1).length;
  const candidates: TestedTerm[] = [];
  for (const [d, { distinct }] of responses.entries()) {
    if (distinct > 1) candidates.push(...(yield* arena.scopedSteps(searchTerms(arena, design, d, job))));
    yield 1;
  }
  const passed = [candidates.filter(({ b }) => b === 0), candidates.filter(({ b }) => b > 0)]
    .flatMap((family) => passing(family, searched, relatives, fdr))
    .sort((first, second) => first.pValue - second.pValue);

  const own = responses.map((_, d) => passed.filter(({ response }) => response === d));
  const refits = own.map((terms, d) => arena.scoped(() => refitResponse(arena, design, d, terms)));
  const effects = refits.map((each) => each.effects);
  const terms = strongestFirst(
    passed.flatMap((term) => {
      const effect = effects[term.response].find(({ a, b }) => a === term.a && b === term.b);
      return effect ? [{ ...term, ...effect }] : [];
    }),
  );
  warnOfRivals(job, design, terms);
  yield 1;
  const strongest = terms.find(({ b }) => b > 0);
  const lines = strongest && linesOf(design, strongest.response, strongest, effects[strongest.response]);
  const tested = searched * (design.mainEffects + design.products);
  return { terms, tested, variables, responses, effects, outcome: outcomeOf(refits), lines };
}

/** `relatives` lists, for each response, the others that are likely to share its terms. */
export function findProducts(data: Data, relatives: readonly number[][], fdr: number, job: Job): Promise<Found> {
  job.expect(data.y.cols + 1);
  return job.drive(withArenaSteps(productsWasm, (arena) => find(arena, data, relatives, fdr, job)));
}
