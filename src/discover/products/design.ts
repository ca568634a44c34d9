// The columns of a search for products, numbered as assembly/infer/products/dictionary.ts has them.
import { InputError } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import { column, type Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/products.js";
import { type Category, dummyNames } from "../../prepare/dummies.js";
import type { Coding } from "../../prepare/regressors.js";
import type { Job } from "../../run/job.js";
import { requireMemory } from "../../wasm/memory.js";
import { learnScaling } from "../../wasm/moments.js";
import type { Pointer } from "../../wasm/pointer.js";

/** Without modifiers, the products are those of the predictors with each other. */
export interface Data extends Coding {
  x: Matrix;
  z?: Matrix;
  y: Matrix;
}

export interface Variable {
  name: string;
  mean: number;
  scale: number;
  /** Its distinct values, counted no further than 3. */
  distinct: number;
  /** Positive for a column of two values, and the same for the dummies of one category. */
  factor: number;
  values(): Float64Array;
}

export interface Design {
  rows: number;
  /** The constant, the predictors and the modifiers. A term is the product of two of them. */
  variables: Variable[];
  responses: Variable[];
  predictors: number;
  /** The hypotheses of each response. */
  mainEffects: number;
  products: number;
  /** The most terms that a search may hold, and that a regression may, with the main effects of their variables. */
  limit: number;
  capacity: number;
  dictionary: Pointer<"Dictionary">;
  /** A copy in WASM of a standardised response. */
  loadResponse(index: number): Pointer<"Vector">;
}

/** The rows that a test needs, beyond one for the intercept and each modifier. */
const SPARE_ROWS = 5;
/** The work grows as the cube of the terms, and a model with more is not sparse. */
const MAX_TERMS = 500;

function countDistinct({ rows, cols, data }: Matrix, j: number): number {
  const seen = new Set<number>();
  for (let i = 0; i < rows && seen.size < 3; i++) seen.add(data[i * cols + j]);
  return seen.size;
}

/** Standardises the columns of `matrix` into the rows of `target` from `first`, which also numbers their factors. */
function load(arena: Arena, matrix: Matrix, target: Pointer<"Matrix">, first: number, categories: Category[] = []) {
  const { rows, cols, colNames } = matrix;
  const owners = new Map(categories.flatMap((each) => dummyNames(each).map((name, k) => [name, k])));
  return arena.scoped(() => {
    const [loaded, turned] = [arena.matrix(matrix), arena.wasm.newMatrix(cols, rows)];
    const { means, scales = [] } = learnScaling(arena, loaded, true);
    arena.wasm.transpose(turned, loaded);
    arena.viewMatrix(target).data.set(arena.viewMatrix(turned).data, first * rows);
    return Array.from(means, (mean, j): Variable => {
      const name = colNames?.[j] ?? String(j);
      const distinct = countDistinct(matrix, j);
      const factor = distinct === 2 ? first + j - (owners.get(name) ?? 0) : 0;
      return { name, mean, scale: scales[j], distinct, factor, values: () => column(matrix, j) };
    });
  });
}

const varying = (variables: Variable[]): Variable[] => variables.filter(({ distinct }) => distinct > 1);

/** The pairs, squares among them, less those within a factor. */
function countPairs(predictors: Variable[]): number {
  const sizes = new Map<number, number>();
  let pairs = 0;
  for (const [j, { factor }] of predictors.entries()) {
    if (factor) sizes.set(factor, (sizes.get(factor) ?? 0) + 1);
    pairs += j + 1 - (sizes.get(factor) ?? 0);
  }
  return pairs;
}

export function loadDesign(arena: Arena, { x, z, y, categories, zCategories }: Data, job: Job): Design {
  const { wasm } = arena;
  const { rows: n, cols: p } = x;
  const fixed = 1 + (z?.cols ?? 0);
  if (n < fixed + SPARE_ROWS) {
    const reason = z ? ` with ${z.cols} modifiers` : "";
    throw new InputError(`The tests need at least ${fixed + SPARE_ROWS} rows${reason}, but there are ${n}.`);
  }
  const limit = fixed + Math.min(Math.floor((n - fixed) / 2), MAX_TERMS);
  const capacity = Math.min(n - 2, 3 * limit);
  requireMemory(3 * n * (p + fixed + y.cols + 4) + 2 * capacity ** 2, `A search of ${p} predictors in ${n} rows`);

  const [columns, outcomes] = [wasm.newMatrix(p + fixed, n), wasm.newMatrix(y.cols, n)];
  arena.viewMatrix(columns).data.fill(1, 0, n);
  const constant = { name: "", mean: 0, scale: 1, distinct: 1, factor: 0, values: () => new Float64Array(n).fill(1) };
  const predictors = load(arena, x, columns, 1, categories);
  const modifiers = z ? load(arena, z, columns, 1 + p, zCategories) : [];
  const responses = load(arena, y, outcomes, 0);
  for (const [name, each] of Object.entries({ x: predictors, z: modifiers, y: responses })) {
    const idle = each.filter(({ distinct }) => distinct === 1).map((variable) => variable.name);
    if (idle.length > 0)
      job.warn(`Columns of ${name} that do not vary were not tested: ${listed(idle)}. Leave them out.`);
  }

  const variables = [constant, ...predictors, ...modifiers];
  const mainEffects = varying(predictors).length;
  const products = z ? mainEffects * varying(modifiers).length : countPairs(varying(predictors));
  const factors = arena.indices(variables.map(({ factor }) => factor));
  const dictionary = wasm.newDictionary(columns, p, factors, mainEffects, products);
  const loadResponse = (d: number): Pointer<"Vector"> =>
    arena.vector(arena.viewMatrix(outcomes).data.slice(d * n, (d + 1) * n));
  return {
    rows: n,
    variables,
    responses,
    predictors: p,
    mainEffects,
    products,
    limit,
    capacity,
    dictionary,
    loadResponse,
  };
}
