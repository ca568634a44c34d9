// From checked options and a table of effects to a problem that the solvers can take.
import { InputError } from "../../core/errors.js";
import { label, type Matrix, shapeOf, withNames } from "../../core/matrix.js";
import { atMostOne, type Checked } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { requireMemory } from "../../wasm/memory.js";
import { driftWindowOf } from "./drift.js";
import type { Table } from "./filter.js";
import type { dataOptions, methodOptions } from "./options.js";
import { weightsOf } from "./weights.js";

type CheckedSettings = Checked<typeof dataOptions & typeof methodOptions>;

export interface ProblemSettings extends CheckedSettings {
  /** The caller chose `maxIterations`, so a drifting fit goes on to that many. */
  persistent: boolean;
}

/** The options that make a problem of a table. */
type Modelling = Pick<ProblemSettings, "weighted" | "dag" | "symmetric"> & Partial<ProblemSettings>;

/** Effects and their weights, both zero where an effect is missing. */
export interface Weighted {
  r: Matrix;
  w: Matrix;
}

export interface Problem extends Weighted {
  dag: boolean;
  symmetric: boolean;
  constraint: "UV" | "VU";
  innerIterations: number;
  dropped: string[];
  /** The iterations in which the default solver must gain a digit. */
  driftWindow: number;
  /** For the refit of `discover`: V to start from. Its zeros are held at zero. */
  pattern?: Matrix;
}

/** The D × D matrices that a solver holds at its peak. */
const MATRICES = { descent: 24, admm: 18 };

/** The options with the method that they imply, once those that exclude each other are refused. */
export function settle<Options extends CheckedSettings>(
  options: Options,
  input: { maxIterations?: unknown },
): Options & ProblemSettings {
  atMostOne(options, "weights", "standardErrors");
  atMostOne(options, "weights", "maxMedianRatio");
  const forAdmm = options.constraint !== undefined || options.innerIterations !== undefined;
  return { ...options, ...(forAdmm && { method: "admm" }), persistent: (input.maxIterations ?? null) !== null };
}

export function requireSolverMemory(genes: number, method: string): void {
  const matrices = MATRICES[method === "admm" ? "admm" : "descent"];
  requireMemory(matrices * genes * genes, `A network of ${genes} genes`);
}

/** The table that the caller gave. */
export function givenTable({ effects, standardErrors, weights }: Table, method: string): Table {
  if (effects.rows !== effects.cols) throw new InputError(`effects must be square, but is ${shapeOf(effects)}.`);
  const names = effects.colNames ?? effects.rowNames;
  for (const [name, matrix] of Object.entries({ effects, standardErrors, weights })) {
    if (!matrix) continue;
    requireShape(name, matrix, effects.rows, effects.cols, "to match effects");
    for (const own of [matrix.rowNames, matrix.colNames]) {
      // Other names may be other words for the same genes. The same names in another order are a mistake.
      const known = new Set(names);
      const moved = own?.findIndex((each, k) => each !== names?.[k] && known.has(each)) ?? -1;
      if (moved < 0) continue;
      const found = `${label(own, moved)} where the columns of effects have ${label(names, moved)}`;
      throw new InputError(`${name} must list the genes in one order, but has ${found}.`);
    }
  }
  requireSolverMemory(effects.rows, method);
  return { effects, standardErrors, weights };
}

export function weigh({ effects, standardErrors, weights }: Table, options: Modelling): Weighted {
  const masked = (matrix: Matrix, missing: number): Matrix => ({
    ...matrix,
    data: matrix.data.map((value, k) => (Number.isNaN(value + effects.data[k]) ? missing : value)),
  });
  const names = effects.colNames ?? effects.rowNames;
  const r = withNames(masked(effects, 0), names, names);
  if (options.weighted && standardErrors)
    return { r, w: weightsOf(masked(standardErrors, Number.NaN), options.maxMedianRatio) };
  const given = options.weighted ? weights : undefined;
  return { r, w: masked(given ?? { ...r, data: r.data.map(() => 1) }, 0) };
}

export function makeProblem(table: Table & { dropped: string[] }, options: Modelling): Problem {
  const { dag, symmetric, constraint = "UV", innerIterations = 10 } = options;
  const { r, w } = weigh(table, options);
  if (!w.data.some((weight) => weight > 0)) throw new InputError("Every effect is missing or has weight zero.");
  // An effect without weight must not steer the start or the grid either.
  r.data = r.data.map((effect, k) => (w.data[k] > 0 ? effect : 0));
  const dropped = [...(options.dropped ?? []), ...table.dropped];
  const driftWindow = options.persistent ? Infinity : driftWindowOf(r.rows);
  return { r, w, dag, symmetric, constraint, innerIterations, dropped, driftWindow };
}
