// The facade of the search and the tests in assembly/infer/products.
import { toRows } from "../../core/matrix.js";
import { CandidateField } from "../../generated/enums.js";
import type { Arena } from "../../generated/modules/products.js";
import type { Job } from "../../run/job.js";
import type { Steps } from "../../run/steps.js";
import type { Design } from "./design.js";

/** The product of two of a design's variables. `b` is 0, the constant, for a main effect. */
export interface Term {
  a: number;
  b: number;
}

export interface TestedTerm extends Term {
  response: number;
  pValue: number;
  /** Its part of the error rate of its family: the main effects, or the products. */
  share: number;
  /** The chance that its effect belongs to another term of its family. */
  doubt: number;
  /** A term that would fit about as well in its place. */
  rival: Term | undefined;
}

/** Terms change one another's levels, so moves can cycle. The tests are made on wherever the search ends. */
const MAX_PASSES = 4;
const MAX_SCANS = 8;

/** The candidates of one response. */
export function* searchTerms(arena: Arena, design: Design, response: number, job: Job): Steps<TestedTerm[]> {
  const { wasm } = arena;
  const { dictionary, limit, capacity } = design;
  const regression = wasm.newRegression(dictionary, design.loadResponse(response), capacity);
  const budget = wasm.newBudget(dictionary);
  const shortlist = wasm.newShortlist(regression, budget);
  const search = wasm.newSearch(regression, budget, limit);
  // The main effects are cheap to search, and go first, so that the products are matched with what they leave.
  for (let scan = 0; scan <= MAX_SCANS; scan++) {
    wasm.listMainEffects(shortlist);
    while (scan > 0 && wasm.listProducts(shortlist)) yield 0;
    wasm.fillPool(search, shortlist);
    for (let pass = 0; pass < MAX_PASSES && wasm.improveTerms(search); pass++) yield 0;
    if (scan > 0 && wasm.isSettled(search)) break;
  }
  if (wasm.countTerms(regression) === limit) {
    job.warn(
      `The search stopped at ${limit} terms, so some may be missing, and others may stand in for them. ` +
        "Use more rows, or fewer columns.",
    );
  }
  const candidates = wasm.nominate(regression, budget, search);
  while (wasm.pruneTerms(candidates)) yield 0;
  return toRows(arena.readMatrix(wasm.candidateTable(candidates)))
    .filter((row) => !Number.isNaN(row[CandidateField.PValue]))
    .map((row) => {
      const rival = { a: row[CandidateField.RivalFirst], b: row[CandidateField.RivalSecond] };
      return {
        response,
        a: row[CandidateField.First],
        b: row[CandidateField.Second],
        pValue: row[CandidateField.PValue],
        share: row[CandidateField.Share],
        doubt: row[CandidateField.Doubt],
        rival: rival.a > 0 ? rival : undefined,
      };
    });
}
