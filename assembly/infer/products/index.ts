// What src/discover/products calls.
import { Matrix } from "../../memory/matrix";
import { Indices, Vector } from "../../memory/vector";
import { Certificate } from "../../solve/certificate";
import { Budget } from "./budget";
import { Candidates } from "./candidates";
import { Dictionary } from "./dictionary";
import { refit } from "./refit";
import { Regression } from "./regression";
import { Search } from "./search";
import { Shortlist } from "./shortlist";

export function newDictionary(
  columns: Matrix,
  predictors: i32,
  factors: Indices,
  mains: f64,
  products: f64,
): Dictionary {
  return new Dictionary(columns, predictors, factors, mains, products);
}

/** The regression of a centred y on the fixed terms, with room for `capacity` in all. */
export function newRegression(dictionary: Dictionary, y: Vector, capacity: i32): Regression {
  const regression = new Regression(dictionary, y, capacity);
  regression.reset();
  return regression;
}

export function addTerm(regression: Regression, a: i32, b: i32): bool {
  return regression.add(a, b);
}

export function countTerms(regression: Regression): i32 {
  return regression.count;
}

export function newBudget(dictionary: Dictionary): Budget {
  return new Budget(dictionary);
}

export function newShortlist(regression: Regression, budget: Budget): Shortlist {
  return new Shortlist(regression, budget);
}

export function listMainEffects(shortlist: Shortlist): void {
  shortlist.begin();
}

export function listProducts(shortlist: Shortlist): bool {
  return shortlist.proceed();
}

export function newSearch(regression: Regression, budget: Budget, limit: i32): Search {
  return new Search(regression, budget, limit);
}

export function fillPool(search: Search, shortlist: Shortlist): void {
  search.fill(shortlist);
}

export function improveTerms(search: Search): bool {
  return search.improve();
}

export function isSettled(search: Search): bool {
  return search.isSettled();
}

export function nominate(regression: Regression, budget: Budget, search: Search): Candidates {
  const candidates = new Candidates(regression, budget);
  candidates.nominate(search);
  return candidates;
}

export function pruneTerms(candidates: Candidates): bool {
  return candidates.prune();
}

export function candidateTable(candidates: Candidates): Matrix {
  return candidates.finish();
}

/** Writes the objective, the gap and the gap's floor to `outcome`. */
export function refitTerms(regression: Regression, outcome: Vector): Matrix {
  const certificate = new Certificate();
  const table = refit(regression, certificate);
  outcome[0] = certificate.objective;
  outcome[1] = certificate.gap;
  outcome[2] = certificate.floor;
  return table;
}
