// Least squares on the terms that passed, in the data's own units.
import { toRows } from "../../core/matrix.js";
import { RefitField } from "../../generated/enums.js";
import type { Arena } from "../../generated/modules/products.js";
import type { Certified } from "../../run/results.js";
import { defaultControl } from "../../run/solve.js";
import type { Design } from "./design.js";
import type { Term } from "./search.js";

/** A coefficient for centred variables. */
export interface Effect extends Term {
  estimate: number;
  standardError: number;
  /** The estimate, with the response and the variables at unit variance. */
  standardized: number;
}

export interface Refit {
  /** The intercept, the modifiers' own effects, and then each term that is not collinear with those before it. */
  effects: Effect[];
  /** RSS/2n, and its certificate. */
  objective: number;
  gap: number;
  floor: number;
}

export function refitResponse(arena: Arena, design: Design, response: number, terms: readonly Term[]): Refit {
  const { wasm } = arena;
  const { variables, responses, dictionary, capacity } = design;
  const { mean, scale } = responses[response];
  const regression = wasm.newRegression(dictionary, design.loadResponse(response), capacity);
  for (const { a, b } of terms) wasm.addTerm(regression, a, b);
  const outcome = wasm.newVector(3);
  const effects = toRows(arena.readMatrix(wasm.refitTerms(regression, outcome))).map((row) => {
    const [a, b] = [row[RefitField.First], row[RefitField.Second]];
    const unit = scale / variables[a].scale / variables[b].scale;
    const standardized = row[RefitField.Coefficient];
    const estimate = unit * standardized + (a === 0 ? mean : 0);
    return { a, b, estimate, standardError: unit * row[RefitField.StandardError], standardized };
  });
  const [objective, gap, floor] = arena.readVector(outcome).map((value) => value * scale * scale);
  return { effects, objective, gap, floor };
}

/** The outcome of the refits together. */
export function outcomeOf(refits: readonly Refit[]): Certified {
  const [objective, gap, floor] = (["objective", "gap", "floor"] as const).map((key) =>
    refits.reduce((sum, each) => sum + each[key], 0),
  );
  const converged = gap <= defaultControl().tolerance * objective + floor;
  return { status: converged ? "converged" : "stalled", objective, gap, iterations: 1, method: "least-squares" };
}
