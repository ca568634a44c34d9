// From checked options to a problem that the solvers can take.
import { InputError } from "../../core/errors.js";
import { type Matrix, shapeOf } from "../../core/matrix.js";
import { atMostOne, type Checked, checkOptions } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { controlOf } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import { requireMemory } from "../../wasm/loader.js";
import { checkEnds, edgesOfPairs } from "./edges.js";
import { checkUnits, type GraphSettings, mostEdges, neighborEdges } from "./neighbors.js";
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
}

type MethodSettings = Checked<typeof methodOptions>;
export type DataSettings = Checked<typeof dataOptions> & MethodSettings;

/** The matrices that a solver holds at its peak: with a row for each edge, and for each row of x. */
const MATRICES = { edges: 6, rows: 16 };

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

/** Checks the data, and then makes the default graph if none is given. */
export function* makeProblem(options: DataSettings): Steps<Problem> {
  const { x, standardize, edges, pairWeights, featureWeights = new Float64Array(x.cols).fill(1) } = options;
  const { method } = controlOf(options);
  const graph = graphSettings(options);
  atMostOne(options, "edges", "pairWeights", "neighbors");
  if (featureWeights !== "adaptive") requireCount("featureWeights", featureWeights.length, x.cols, "columns of x");
  const given = edges ? checkEnds(edges, x.rows) : pairWeights && edgesOfPairs(pairWeights, x.rows);
  const size = given?.rows ?? mostEdges(x.rows, graph);
  const doubles = (MATRICES.edges * size + MATRICES.rows * x.rows) * (x.cols + 2);
  requireMemory(
    featureWeights === "adaptive" ? 2 * doubles : doubles,
    `Clustering ${shapeOf(x)} data on ${size} edges`,
  );
  checkUnits(x);
  return {
    x,
    standardize,
    edges: given ?? (yield* neighborEdges(x, standardize, graph)),
    featureWeights,
    share: 1,
    step: options.ama?.step ?? Infinity,
    keepsState: method !== "auto",
  };
}
