// From rows to the centred problem in WASM, with all that is learnt from them on the way.

import type { Fold } from "../../core/folds.js";
import { logSpaced } from "../../core/grid.js";
import { type Matrix, selectRows } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/pie.js";
import type { Steps } from "../../run/steps.js";
import { learnScaling, type Scaling } from "../../wasm/moments.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Learnt, Problem } from "./problem.js";
import { meanSquaredError } from "./regression.js";

/** The main effects' grid. With more variables than rows, its far end would interpolate. */
const LASSO_GRID = { count: 50, minRatio: 1e-3, wideMinRatio: 1e-2 };

/** The work on S and Λ between pauses, and the rows that keep a matrix product efficient. */
const SLICE_PRODUCTS = 2 ** 24;
const MIN_SLICE_ROWS = 128;

interface Centered {
  /** Xᵀ. */
  columns: Pointer<"Matrix">;
  y: Pointer<"Vector">;
  scaling: Scaling;
  yMean: number;
}

export interface Sample extends Pick<Centered, "scaling" | "yMean"> {
  learnt: Learnt;
  loaded: Pointer<"PieProblem">;
}

export function center(arena: Arena, { x, y, standardize }: Pick<Problem, "x" | "y" | "standardize">): Centered {
  const columns = arena.wasm.newMatrix(x.cols, x.rows);
  const scaling = arena.scoped(() => {
    const rows = arena.matrix(x);
    const learnt = learnScaling(arena, rows, standardize);
    arena.wasm.transpose(columns, rows);
    return learnt;
  });
  const response = arena.matrix(y);
  const [yMean] = learnScaling(arena, response, false).means;
  return { columns, y: arena.vector(arena.readMatrix(response).data), scaling, yMean };
}

/** Adds the held-out squared error of each of the lasso's fits to `errors`. */
function* scoreLasso(
  arena: Arena,
  problem: Problem,
  { train, test }: Fold,
  lambdas: number[],
  errors: number[],
): Steps<void> {
  const part = (rows: number[]): Record<"x" | "y", Matrix> => ({
    x: selectRows(problem.x, rows),
    y: selectRows(problem.y, rows),
  });
  const { columns, y, scaling, yMean } = center(arena, { ...part(train), standardize: false });
  const lasso = arena.wasm.pieLasso(columns, y);
  const held = part(test);
  const x = arena.matrix(held.x);
  for (const [k, lambda] of lambdas.entries()) {
    const beta = arena.readVector(arena.wasm.pieSolveLasso(lasso, lambda));
    const fit = { ...scaling, beta, terms: [], intercept: yMean };
    errors[k] += test.length * arena.scoped(() => meanSquaredError(arena, fit, x, held.y.data));
    yield 0;
  }
}

/** The lasso of y on x, at the penalty with the least held-out error. */
function* crossValidatedLasso(
  arena: Arena,
  problem: Problem,
  folds: Fold[],
  { columns, y }: Centered,
): Steps<Float64Array> {
  const { rows, cols } = problem.x;
  const lasso = arena.wasm.pieLasso(columns, y);
  const minRatio = rows > cols ? LASSO_GRID.minRatio : LASSO_GRID.wideMinRatio;
  const lambdas = logSpaced(arena.wasm.pieLassoMax(lasso), minRatio, LASSO_GRID.count);
  const errors = lambdas.map(() => 0);
  for (const fold of folds) yield* arena.scopedSteps(scoreLasso(arena, problem, fold, lambdas, errors));
  let beta: Float64Array = new Float64Array(cols);
  for (const lambda of lambdas.slice(1, errors.indexOf(Math.min(...errors)) + 1)) {
    beta = arena.readVector(arena.wasm.pieSolveLasso(lasso, lambda));
    yield 0;
  }
  return beta;
}

function storedMoments({ wasm }: Arena, loaded: Pointer<"PieProblem">): Pointer<"Matrix">[] {
  return [true, false].flatMap((covariance) => wasm.pieStored(loaded, covariance) || []);
}

function* learnMoments(
  arena: Arena,
  loaded: Pointer<"PieProblem">,
  { rows, cols }: Matrix,
): Steps<Omit<Learnt, "beta">> {
  const { wasm } = arena;
  const count = Math.max(MIN_SLICE_ROWS, Math.floor(SLICE_PRODUCTS / (cols * Math.max(cols, MIN_SLICE_ROWS))));
  for (let from = 0; from < rows; from += count) {
    wasm.pieAbsorb(loaded, from, Math.min(count, rows - from));
    yield 0;
  }
  const scan = wasm.piePeakScan(loaded);
  while (wasm.pieProceedScan(scan)) yield 0;
  const moments = storedMoments(arena, loaded).map((matrix) => arena.readMatrix(matrix).data);
  return { moments, peaks: arena.readVector(wasm.pieScannedPeaks(scan)) };
}

export function* loadSample(arena: Arena, problem: Problem): Steps<Sample> {
  const { wasm } = arena;
  const { x, lassoFolds, learnt } = problem;
  const centered = center(arena, problem);
  const { columns, y, scaling, yMean } = centered;
  let beta = learnt?.beta ?? new Float64Array(x.cols);
  if (lassoFolds && !learnt) beta = yield* arena.scopedSteps(crossValidatedLasso(arena, problem, lassoFolds, centered));
  if (lassoFolds) wasm.addRows(y, -1, columns, arena.vector(beta));

  const loaded = wasm.pieProblem(columns, y);
  const { moments, peaks } = learnt ?? (yield* arena.scopedSteps(learnMoments(arena, loaded, x)));
  for (const [k, matrix] of storedMoments(arena, loaded).entries()) arena.viewMatrix(matrix).data.set(moments[k]);
  arena.viewVector(wasm.piePeaks(loaded)).set(peaks);
  return { loaded, scaling, yMean, learnt: { beta, moments, peaks } };
}
