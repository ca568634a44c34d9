// From checked options to a problem that the solvers can take.
import { InputError } from "../../core/errors.js";
import { type Matrix, shapeOf } from "../../core/matrix.js";
import { atMostOne, type Checked, checkOptions } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { requireModerateUnits } from "../../core/units.js";
import { controlOf } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import { requireMemory } from "../../wasm/memory.js";
import { type GraphSettings, neighborEdges } from "./neighbors.js";
import { type dataOptions, graphOptions, type methodOptions } from "./options.js";

export interface Problem {
  x: Matrix;
  standardize: boolean;
  edges: Matrix;
  featureWeights: Float64Array | "adaptive";
  /** The share of all the rows that these are. The feature penalty is scaled to mean the same on them. */
  share: number;
  /** AMA's largest step. */
  step: number;
  keepsState: boolean;
  /** A fit that has met its tolerance goes on a little, to tell narrow splits from fusions. */
  settles: boolean;
}

type MethodSettings = Checked<typeof methodOptions>;
export type DataSettings = Checked<typeof dataOptions> & MethodSettings;

/** The matrices that a solver holds at its peak, with a row for each edge and for each row of x. */
const MATRICES = { ascent: { edges: 6, rows: 12 }, admm: { edges: 6, rows: 17 } };

function requireSolverMemory(options: DataSettings, edges: number): void {
  const { x, featureWeights } = options;
  // Beside its padded row, each edge has a few numbers of its own.
  const doubles = (held: { edges: number; rows: number }) => (held.edges * edges + held.rows * x.rows) * (x.cols + 3);
  const pilot = featureWeights === "adaptive" ? doubles(MATRICES.ascent) : 0;
  const solver = doubles(MATRICES[controlOf(options).method === "admm" ? "admm" : "ascent"]);
  requireMemory(solver + pilot, `Clustering ${shapeOf(x)} data on ${edges} edges or more`);
}

/** The options, with the method that `ama` implies. */
export function withMethod<Options extends MethodSettings>(options: Options): Options {
  const { ama, method } = options;
  atMostOne(options, "ama", "admm");
  if (ama && method === "admm") throw new InputError('ama selects the method "ama", but method is "admm".');
  return ama ? { ...options, method: "ama" } : options;
}

export function graphSettings({ neighbors }: DataSettings): GraphSettings {
  return neighbors ?? checkOptions(graphOptions, {}, "neighbors");
}

/** Checks the data that `UsedRows` has restricted, and then makes the default graph if none is given. */
export function* makeProblem(options: DataSettings): Steps<Problem> {
  const { x, standardize, edges, featureWeights = new Float64Array(x.cols).fill(1) } = options;
  if (featureWeights !== "adaptive") requireCount("featureWeights", featureWeights.length, x.cols, "columns of x");
  requireModerateUnits("x", x, standardize);
  let graph = edges;
  if (!graph) {
    const settings = graphSettings(options);
    requireSolverMemory(options, Math.ceil((x.rows * Math.min(settings.k, x.rows - 1)) / 2));
    graph = yield* neighborEdges(x, standardize, settings);
  }
  requireSolverMemory(options, graph.rows);
  return {
    x,
    standardize,
    edges: graph,
    featureWeights,
    share: 1,
    step: options.ama?.step ?? Infinity,
    keepsState: controlOf(options).method !== "auto",
    settles: true,
  };
}
