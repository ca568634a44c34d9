import { InputError, mismatch } from "../../core/errors.js";
import { integer, number, vector } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { pieWasm } from "../../generated/modules/pie.js";
import { matchDummies } from "../../prepare/dummies.js";
import { earlierFit } from "../../run/options.js";
import { withArena } from "../../wasm/arena.js";
import { type PredictOptions, predictOptions } from "./options.js";
import { addPredictions } from "./regression.js";
import type { Fit, Term } from "./types.js";

/** The terms, if they are those of a fit to p variables. */
export function checkTerms(name: string, terms: unknown, p: number): Term[] {
  if (!Array.isArray(terms)) throw mismatch(name, "an array of terms", terms);
  const seen = new Set<number>();
  for (const [a, term] of terms.entries()) {
    integer(0, p - 1).check(term?.j, `${name}[${a}].j`);
    integer(0, term.j).check(term.i, `${name}[${a}].i`);
    number().check(term.coefficient, `${name}[${a}].coefficient`);
    if (seen.has(term.i * p + term.j))
      throw new InputError(`${name} has the pair ${term.i}, ${term.j} twice, and needs each once.`);
    seen.add(term.i * p + term.j);
  }
  return terms;
}

/** Predicts the response of new rows, from the refit if the fit has one. */
export function predict(fit: Fit, input: PredictOptions): Float64Array {
  const { means, beta, scales, colNames, refit } = earlierFit<Fit>("terms").check(fit, "fit");
  const options = checkOptions(predictOptions, input, "pie.predict");
  const p = vector().check(means, "fit.means").length;
  requireCount("fit.beta", vector().check(beta, "fit.beta").length, p, "variables");
  if (scales) requireCount("fit.scales", scales.length, p, "variables");
  const { terms, intercept } = (options.refit && refit) || fit;
  checkTerms("fit.terms", terms, p);
  const x = matchDummies("x", options.x, p, colNames, fit.categories);
  return withArena(pieWasm, (arena) =>
    arena.readVector(addPredictions(arena, { ...fit, terms, intercept }, arena.matrix(x), new Float64Array(x.rows), 1)),
  );
}
