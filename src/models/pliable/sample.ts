// From rows to the projected problem in WASM.
import type { Arena } from "../../generated/modules/pliable.js";
import type { Steps } from "../../run/steps.js";
import { learnScaling } from "../../wasm/moments.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";
import type { Fit, Setting, TreeNode } from "./types.js";

export type Scalings = Pick<Fit, "means" | "scales" | "zMeans" | "zScales">;

export interface Sample {
  loaded: Pointer<"PliableProblem">;
  gap: Pointer<"PliableGap">;
  scalings: Scalings;
  setPenalty(setting: Setting): void;
}

/** The entries of the design that are built between pauses. */
const SLICE = 2 ** 18;

function loadTree(arena: Arena, tree: readonly TreeNode[]): Pointer<"ResponseTree"> {
  const nodes = [...tree].sort((a, b) => a.responses.length - b.responses.length);
  const starts = [0];
  for (const [k, { responses }] of nodes.entries()) starts.push(starts[k] + responses.length);
  const members = arena.indices(nodes.flatMap(({ responses }) => responses));
  return arena.wasm.pliableTree(arena.indices(starts), members, arena.vector(nodes.map(({ weight }) => weight)));
}

function standardizeBoth(arena: Arena, x: Pointer<"Matrix">, z: Pointer<"Matrix">): Scalings {
  const { means: zMeans, scales: zScales } = learnScaling(arena, z, true);
  return { ...learnScaling(arena, x, true), zMeans, ...(zScales && { zScales }) };
}

export function* loadSample(arena: Arena, problem: Problem): Steps<Sample> {
  const { wasm } = arena;
  const { rows: n, cols: p } = problem.x;
  const [x, z, y] = [problem.x, problem.z, problem.y].map((matrix) => arena.matrix(matrix));
  const scalings = problem.standardize ? standardizeBoth(arena, x, z) : {};
  const loaded = wasm.pliableProblem(x, z, y, loadTree(arena, problem.tree));
  const count = Math.ceil(SLICE / (n * (problem.z.cols + 1)));
  for (let j = 0; j < p; j += count) {
    wasm.pliableExpand(loaded, j, Math.min(j + count, p));
    yield 0;
  }
  const gap = wasm.pliableGap(loaded);
  const lambdas = wasm.newVector(problem.y.cols);
  const setPenalty = ({ lambda, alpha, treePenalty, leafPenalty }: Setting): void => {
    if (typeof lambda === "number") arena.viewVector(lambdas).fill(lambda);
    else arena.viewVector(lambdas).set(lambda);
    wasm.pliableSetPenalty(gap, lambdas, alpha, treePenalty, leafPenalty);
  };
  return { loaded, gap, scalings, setPenalty };
}
