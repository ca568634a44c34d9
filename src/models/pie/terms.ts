// Terms as the caller sees them, and as the table of rows i, j, coefficient that WASM takes.
import type { Matrix } from "../../core/matrix.js";
import type { Term } from "./types.js";

export function tableOf(terms: readonly Pick<Term, "i" | "j" | "coefficient">[]): Matrix {
  const data = new Float64Array(3 * terms.length);
  for (let a = 0; a < terms.length; a++) {
    data[3 * a] = terms[a].i;
    data[3 * a + 1] = terms[a].j;
    data[3 * a + 2] = terms[a].coefficient;
  }
  return { rows: terms.length, cols: 3, data };
}

export function makeTerm(i: number, j: number, coefficient: number, colNames: readonly string[] | undefined): Term {
  const value = i === j ? coefficient : coefficient / 2;
  return colNames ? { i, j, value, coefficient, names: [colNames[i], colNames[j]] } : { i, j, value, coefficient };
}

/** The nonzero terms of a table. */
export function termsOf({ data }: Matrix, colNames: readonly string[] | undefined): Term[] {
  const terms: Term[] = [];
  for (let k = 0; k < data.length; k += 3) {
    if (data[k + 2] !== 0) terms.push(makeTerm(data[k], data[k + 1], data[k + 2], colNames));
  }
  return terms;
}
