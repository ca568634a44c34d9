import { seededRandom } from "../../core/random.js";
import { checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/jade.js";
import { Job } from "../../run/job.js";
import { scoresTask } from "../../run/model.js";
import { warnOfFailures } from "../../run/path.js";
import { runTasks } from "../../run/pool.js";
import { controlOf } from "../../run/solve.js";
import { requireCurveMemory, requireObserved } from "../trend/problem.js";
import { makePlan } from "./grid.js";
import { jadeModel } from "./model.js";
import { type PermuteOptions, permuteOptions } from "./options.js";
import { makeProblem } from "./problem.js";
import { checkedReplicates, comparedGroups, drawGrouping, poolReplicates } from "./replicates.js";
import { gammaGrid } from "./search.js";
import type { Permutations } from "./types.js";

/** Counts the separated sites along γ, under the true groups and under shuffled ones, which estimate the false ones. */
export async function permute(input: PermuteOptions): Promise<Permutations> {
  const options = checkOptions(permuteOptions, input, "jade.permute");
  const { y, permutations } = options;
  const replicates = checkedReplicates(options);
  const grouping = comparedGroups(options.groups, y.cols);
  requireCurveMemory(y.rows, grouping.members.length, options.order);
  const problem = requireObserved(makeProblem(poolReplicates(replicates, grouping), options));
  const plan = makePlan(options, problem.y.cols);
  const control = controlOf(options);
  const random = seededRandom(options.seed);
  const shuffle = (): number[][] => {
    const order = random.permutation(y.cols);
    return grouping.members.map((columns) => columns.map((column) => order[column]));
  };
  const draws = Array.from({ length: permutations }, () => drawGrouping(problem, replicates, shuffle));

  const job = new Job(options, workerSource);
  const { settings } = await job.drive(gammaGrid(problem, plan));
  job.expect((permutations + 1) * settings.length);
  const chains = [grouping, ...draws].map((draw) => () => ({
    problem: { ...problem, ...poolReplicates(replicates, draw) },
    settings,
    control,
    warmIterations: undefined,
    holdout: "sites" as const,
  }));
  const scored = await runTasks(scoresTask(jadeModel), chains, job);
  warnOfFailures(
    job,
    "fits",
    scored.flatMap((chain) => chain.map(({ status }, k) => ({ status, setting: settings[k] }))),
  );

  const [separatedSites, ...permuted] = scored.map((chain) => chain.map(({ score }) => score));
  const expected = (k: number): number => permuted.reduce((sum, counts) => sum + counts[k], 0) / permutations;
  return {
    gammas: settings.map(({ gamma }) => gamma),
    lambda: settings[0].lambda,
    separatedSites,
    permutedSites: { rows: permutations, cols: settings.length, data: Float64Array.from(permuted.flat()) },
    // A search for the γ whose rate passes must not stop at one that separates nothing.
    falseDiscoveryRate: separatedSites.map((count, k) => (count > 0 ? Math.min(expected(k) / count, 1) : 1)),
    warnings: job.warnings,
  };
}
