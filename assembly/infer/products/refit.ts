// Least squares on the findings, with the certificate of ‖y − Xβ‖²/2n.
import { norm } from "../../linalg/vector";
import { Matrix, newMatrix } from "../../memory/matrix";
import { scratchVector } from "../../memory/vector";
import { Certificate } from "../../solve/certificate";
import { standardError } from "./evidence";
import { Regression } from "./regression";

/** The columns of the table of a refit's terms. */
export enum RefitField {
  First,
  Second,
  Coefficient,
  StandardError,
  Count,
}

/**
 * A term's entry is within 5ε of the exact one: each factor was centred twice and scaled, and the product rounded. A
 * residual adds up k terms, so it is within (k + 5)ε of the sum of their sizes, and the residuals are out by at most
 * δ = (k + 5)ε (‖y‖ + Σ|β|‖x‖) in norm. That moves their squares by at most δ(2‖r‖ + δ).
 */
function certify(certificate: Certificate, regression: Regression): void {
  const terms = regression.terms;
  const n = regression.y.length;
  const column = scratchVector(n);
  const excess = regression.refine(false);
  const length = norm(regression.residuals.data, n);
  let size = norm(regression.y.data, n);
  for (let slot = 0; slot < terms.count; slot++) {
    regression.dictionary.write(column, terms.firsts[slot], terms.seconds[slot]);
    size += abs(regression.fit.coefficients[slot]) * norm(column.data, n);
  }
  const error = (terms.count + 5) * f64.EPSILON * size;
  certificate.issue((length * length) / (2 * n), excess / (2 * n), (error * (2 * length + error)) / (2 * n));
  certificate.floor = regression.resolution / (2 * n);
}

/** A row for each term that is held, the fixed ones first. */
export function refit(regression: Regression, certificate: Certificate): Matrix {
  const terms = regression.terms;
  const table = newMatrix(terms.count, RefitField.Count);
  regression.refine(true);
  certify(certificate, regression);
  for (let slot = 0; slot < terms.count; slot++) {
    table.set(slot, RefitField.First, terms.firsts[slot]);
    table.set(slot, RefitField.Second, terms.seconds[slot]);
    table.set(slot, RefitField.Coefficient, regression.fit.coefficients[slot]);
    table.set(slot, RefitField.StandardError, standardError(regression, slot));
  }
  return table;
}
