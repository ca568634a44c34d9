// What pie.discover and pliable.discover share: which main effects and products of columns does each response have?
import { type Arena, productsWasm } from "../../generated/modules/products.js";
import type { Job } from "../../run/job.js";
import type { Certified } from "../../run/results.js";
import type { Steps } from "../../run/steps.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { strongestFirst } from "../findings.js";
import type { Evidence } from "../types.js";
import { type Data, loadDesign, type Variable } from "./design.js";
import { outlierWarnings, rivalWarnings } from "./doubts.js";
import { type Lines, linesOf } from "./lines.js";
import { passing } from "./rate.js";
import { type Effect, outcomeOf, refitResponse } from "./refit.js";
import { searchTerms, type TestedTerm } from "./search.js";

export interface Found {
  /** The strongest first. */
  terms: (TestedTerm & Evidence & Effect)[];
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

function* find(arena: Arena, data: Data, relatives: readonly number[][], fdr: number, job: Job): Steps<Found> {
  const design = loadDesign(arena, data, job);
  const { variables, responses } = design;
  job.warn(...outlierWarnings(design));
  const searched = responses.filter(({ distinct }) => distinct > 1).length;
  const candidates: TestedTerm[] = [];
  for (const [d, { distinct }] of responses.entries()) {
    if (distinct > 1) candidates.push(...(yield* arena.scopedSteps(searchTerms(arena, design, d, job))));
    yield 1;
  }
  const { passed, withheld } = passing(candidates, searched, relatives, fdr);
  passed.sort((first, second) => first.pValue - second.pValue);

  const own = responses.map((_, d) => passed.filter(({ response }) => response === d));
  const refits = own.map((terms, d) => arena.scoped(() => refitResponse(arena, design, d, terms)));
  const effects = refits.map((each) => each.effects);
  const terms = strongestFirst(
    passed.flatMap((term) => {
      const effect = effects[term.response].find(({ a, b }) => a === term.a && b === term.b);
      return effect ? [{ ...term, ...effect }] : [];
    }),
  );
  job.warn(...rivalWarnings(design, terms, withheld));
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
