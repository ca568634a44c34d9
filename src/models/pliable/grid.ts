import { type Grid, makeGrid } from "../../core/grid.js";
import type { Checked } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { type Arena, pliableWasm } from "../../generated/modules/pliable.js";
import type { Job } from "../../run/job.js";
import { defaultValues, givenValues } from "../../run/options.js";
import type { Steps } from "../../run/steps.js";
import { withArenaSteps } from "../../wasm/arena.js";
import { DEFAULT_ALPHA, type pathOptions } from "./options.js";
import type { Problem } from "./problem.js";
import { loadSample } from "./sample.js";
import type { Setting } from "./types.js";

const COUNT = 30;
const MIN_RATIO = 0.01;
/** The relative accuracy of the largest λ, which errs upward. */
const PRECISION = 1e-13;

type Sharing = Record<"treePenalty" | "leafPenalty", number | undefined>;

/** A setting with its defaults, which follow the smallest λ. */
export function makeSetting(lambda: Setting["lambda"], alpha: number, { treePenalty, leafPenalty }: Sharing): Setting {
  const following = ((1 - alpha) / 4) * [lambda].flat().reduce((a, b) => Math.min(a, b));
  return { lambda, alpha, treePenalty: treePenalty ?? following, leafPenalty: leafPenalty ?? following };
}

export function requireOnePerResponse(name: string, lambda: Setting["lambda"], { y }: Problem): void {
  if (typeof lambda !== "number") requireCount(name, lambda.length, y.cols, "responses");
}

/**
 * The least λ that zeroes every block, by bisection. At α = 1, λ has no hold on the main effects; if
 * nothing else zeroes them, it is the least that zeroes every interaction.
 */
function* findLambdaMax(arena: Arena, problem: Problem, alpha: number, sharing: Sharing): Steps<number> {
  const { wasm } = arena;
  const { gap, setPenalty } = yield* loadSample(arena, problem);
  const keepsZero = (lambda: number): boolean => {
    setPenalty(makeSetting(lambda, alpha, sharing));
    return wasm.pliableKeepsZero(gap) === 1;
  };
  setPenalty(makeSetting(1, alpha, sharing));
  const ample = ((problem.z.cols + 1) * wasm.pliableLargestCorrelation(gap)) / (1 - alpha || 1);
  if (ample === 0) return 0;
  if (!keepsZero(ample)) wasm.pliableIgnoreMainEffects(gap);
  let [low, high] = [ample * Number.EPSILON ** 2, ample];
  if (keepsZero(low)) return 0;
  while (high > low * (1 + PRECISION)) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (keepsZero(middle)) high = middle;
    else low = middle;
    yield 0;
  }
  return high * (1 + PRECISION);
}

/** All the λ for the first α, then all for the next. */
export async function learnGrid(
  problem: Problem,
  options: Checked<typeof pathOptions>,
  job: Job,
): Promise<Grid<Setting>> {
  const { lambda, treePenalties, leafPenalties } = options;
  const alphas = givenValues(options, "alpha", "alphas") ?? [DEFAULT_ALPHA];
  const given = givenValues(options, "lambda", "lambdas", ["lambdaMax", "count", "minRatio"]);
  const [trees, leaves] = [
    givenValues(options, "treePenalty", "treePenalties"),
    givenValues(options, "leafPenalty", "leafPenalties"),
  ];
  const count =
    options.lambdas?.length ?? options.count ?? (treePenalties ?? leafPenalties)?.length ?? (given ? 1 : COUNT);
  for (const [k, each] of given?.entries() ?? [])
    requireOnePerResponse(lambda ? "lambda" : `lambdas[${k}]`, each, problem);
  if (treePenalties) requireCount("treePenalties", treePenalties.length, count, "values of lambda");
  if (leafPenalties) requireCount("leafPenalties", leafPenalties.length, count, "values of lambda");

  // A list of one value is held fixed.
  const sharing = (k: number): Sharing => ({
    treePenalty: trees?.[k] ?? trees?.[0],
    leafPenalty: leaves?.[k] ?? leaves?.[0],
  });
  const largest = (alpha: number): Promise<number> =>
    job.drive(withArenaSteps(pliableWasm, (arena) => findLambdaMax(arena, problem, alpha, sharing(0))));
  const lines: Setting[][] = [];
  for (const alpha of alphas) {
    const lambdas = given ?? defaultValues(options, options.lambdaMax ?? (await largest(alpha)), count, MIN_RATIO);
    lines.push(Array.from({ length: count }, (_, k) => makeSetting(lambdas[k] ?? lambdas[0], alpha, sharing(k))));
  }
  return makeGrid(lines, "lambda");
}
