// From checked options to a problem that the solvers can take.

import { InputError } from "../../core/errors.js";
import { label, type Matrix, shapeOf, withNames } from "../../core/matrix.js";
import { number } from "../../core/rules.js";
import type { Checked } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { covarianceWasm } from "../../generated/modules/covariance.js";
import { controlOf, type SolverSettings } from "../../run/solve.js";
import { checkStart, matrixOfShape } from "../../run/start.js";
import { withArena } from "../../wasm/arena.js";
import { requireMemory } from "../../wasm/memory.js";
import { applyScaling, crossMoments, learnScaling, type Scaling } from "../../wasm/moments.js";
import { givenData, makeSample, type Sample, sampleOfRows } from "../precision/sample.js";
import type { dataOptions } from "./options.js";
import type { Fit } from "./types.js";

export type DataSettings = Checked<typeof dataOptions>;

export interface Responses {
  /** Σxy, with x on the scale of S. */
  cross: Matrix;
  means: Float64Array;
  /** B begins with Σxy and A is the identity, so that the characteristic holds the coefficients. */
  penalized: boolean;
  /** Σ sd(yⱼ), which bounds the rounding of Σxy; or 0 unless B holds Σxy. */
  deviations: number;
}

/** A matrix's shape and names. */
export interface Outline {
  rows: number;
  cols: number;
  rowNames?: string[] | undefined;
  colNames?: string[] | undefined;
}

export interface Problem extends Sample {
  /** An absent A or B is the identity, and an absent C is zero. */
  a: Matrix | undefined;
  b: Matrix | undefined;
  c: Matrix | undefined;
  /** That of the characteristic. */
  outline: Outline;
  responses?: Responses;
}

/** The matrices that a solver holds at its peak: of Ω's shape, and of the characteristic's. */
const MATRICES = { square: 9, characteristic: 36 };
/** MAX_FACTORS of assembly/models/shrink/preconditioner.ts, for each of its two sizes of block. */
const MAX_FACTORS = 2 * 2 ** 24;

function unlessIdentity(factor: Matrix | undefined): Matrix | undefined {
  const identity =
    factor && factor.rows === factor.cols && factor.data.every((v, k) => v === (k % (factor.cols + 1) ? 0 : 1));
  return identity ? undefined : factor;
}

/** The sum of the standard deviations of centred columns. Their squares might overflow. */
function totalDeviation({ rows, cols, data }: Matrix): number {
  const norms = new Float64Array(cols);
  for (let k = 0; k < data.length; k++) norms[k % cols] = Math.hypot(norms[k % cols], data[k]);
  return norms.reduce((total, norm) => total + norm / Math.sqrt(rows), 0);
}

function responsesOf(x: Matrix, y: Matrix, scaling: Scaling): Omit<Responses, "penalized"> {
  const responses = withArena(covarianceWasm, (arena) => {
    const [predictors, outcomes] = [arena.matrix(x), arena.matrix(y)];
    applyScaling(arena, predictors, scaling);
    const { means } = learnScaling(arena, outcomes, false);
    const cross = withNames(crossMoments(arena, predictors, outcomes), x.colNames, y.colNames);
    return { cross, means, deviations: totalDeviation(arena.viewMatrix(outcomes)) };
  });
  const bad = responses.cross.data.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return responses;
  throw new InputError(
    `The covariance of y at column ${label(y.colNames, bad % y.cols)} overflows. Use smaller units.`,
  );
}

/** [Σxy, I]. Responses without names are called y0, y1, … beside variables that have them. */
function withIdentity({ rows, cols, data, rowNames, colNames }: Matrix): Matrix {
  const width = cols + rows;
  const joined = new Float64Array(rows * width);
  for (let i = 0; i < rows; i++) {
    joined.set(data.subarray(i * cols, (i + 1) * cols), i * width);
    joined[i * width + cols + i] = 1;
  }
  const names = rowNames && [...(colNames ?? Array.from({ length: cols }, (_, j) => `y${j}`)), ...rowNames];
  return withNames({ rows, cols: width, data: joined }, rowNames, names);
}

function assemble(sample: Sample, { a, c }: DataSettings, b: Matrix | undefined): Problem {
  const { rows, rowNames } = a ?? sample.s;
  const { cols, colNames } = b ?? sample.s;
  return {
    ...sample,
    a: unlessIdentity(a),
    b: unlessIdentity(b),
    c: c?.data.some((value) => value !== 0) ? c : undefined,
    outline: { rows, cols, rowNames, colNames },
  };
}

function givenB({ b }: DataSettings): Matrix | undefined {
  return typeof b === "string" ? undefined : b;
}

/** The problem of some rows of the data. It learns from those rows alone. */
export function problemOfRows(x: Matrix, y: Matrix | undefined, options: DataSettings): Problem & Scaling {
  const sample = sampleOfRows(x, options.standardize);
  if (!y) return { ...assemble(sample, options, givenB(options)), means: sample.means };
  const { cross, means, deviations } = responsesOf(x, y, sample);
  const preset = typeof options.b === "string";
  const b = !preset ? givenB(options) : options.b === "crossCovariance" ? cross : withIdentity(cross);
  const problem = assemble(sample, options, b);
  const responses = { cross, means, penalized: preset && !problem.a, deviations: preset ? deviations : 0 };
  return { ...problem, means: sample.means, responses };
}

/** The characteristic's rows and columns, once every shape is found to fit. */
function checkShapes(options: DataSettings): [number, number] {
  const { x, y, a, b, c } = options;
  const data = givenData(options);
  const p = data.cols;
  const reason = `to match ${x ? "x" : "covariance"}, which is ${shapeOf(data)}`;
  if (y && !x) throw new InputError("y needs the rows of x, and cannot go with covariance. Give Σxy as b instead.");
  if (y) requireShape("y", y, data.rows, y.cols, reason);
  if (a) requireShape("a", a, a.rows, p, reason);
  if (typeof b === "object") requireShape("b", b, p, b.cols, reason);
  else if (b && !y) throw new InputError(`b is "${b}", which needs the responses y.`);
  const rows = a?.rows ?? p;
  const cols = typeof b === "object" ? b.cols : (b && y ? y.cols : 0) + (b === "crossCovariance" ? 0 : p);
  if (c) requireShape("c", c, rows, cols, "to match AΩB");
  return [rows, cols];
}

export function makeProblem(options: DataSettings & SolverSettings): Problem {
  const { x, y, a, b, c } = options;
  const [rows, cols] = checkShapes(options);
  const p = givenData(options).cols;
  const curvature = controlOf(options).method === "admm" ? 0 : 2 * (rows ** 2 + cols ** 2) + MAX_FACTORS;
  const general = a || b || c ? MATRICES.characteristic * rows * cols + 3 * p * (rows + cols) + curvature : 0;
  requireMemory(MATRICES.square * p * p + general, `A ${shapeOf({ rows, cols })} characteristic of ${p} variables`);
  return x ? problemOfRows(x, y, options) : assemble(makeSample(options), options, givenB(options));
}

/** What the solvers read of an earlier fit, checked against the problem. */
export function usableStart(start: Fit | undefined, { s, outline }: Problem): Fit | undefined {
  if (!start) return undefined;
  const shaped = ({ rows, cols }: Outline) => matrixOfShape(rows, cols, "to match the problem");
  const { multipliers, ...primal } = start;
  // Far from its optimum, ADMM's dual point can leave W nearly singular, which is worse than a cold start.
  if (!multipliers || (start.state && !(start.gap <= s.rows))) return checkStart<Fit>(primal, { precision: shaped(s) });
  return checkStart(start, { precision: shaped(s), lambda: number({ min: 0 }).check, multipliers: shaped(outline) });
}
