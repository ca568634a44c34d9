import { InputError } from "../../core/errors.js";
import { label, type Matrix, withNames } from "../../core/matrix.js";
import { seededRandom } from "../../core/random.js";
import { checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/jade.js";
import { Job } from "../../run/job.js";
import { fitsTask } from "../../run/model.js";
import { warnOfFailures } from "../../run/path.js";
import { runTasks } from "../../run/pool.js";
import { controlOf } from "../../run/solve.js";
import { trendModel } from "../trend/model.js";
import { checkedLayout, requireCurveMemory, requireObserved } from "../trend/problem.js";
import { makePlan } from "./grid.js";
import { type BootstrapOptions, bootstrapOptions } from "./options.js";
import { checkedReplicates, drawGrouping, groupColumns, poolReplicates } from "./replicates.js";
import { chooseLambda } from "./smoothing.js";
import type { Bootstrap } from "./types.js";

/** Each cell's mean and variance over `count` curves of each group, which come group by group. */
function moments(y: Matrix, curves: readonly Float64Array[], count: number): Pick<Bootstrap, "mean" | "fitVariance"> {
  const means = new Float64Array(y.data.length);
  const squares = new Float64Array(y.data.length);
  for (const [k, curve] of curves.entries()) {
    for (let row = 0, cell = Math.floor(k / count); row < y.rows; row++, cell += y.cols) {
      const deviation = curve[row] - means[cell];
      means[cell] += deviation / ((k % count) + 1);
      squares[cell] += (deviation * (curve[row] - means[cell])) / (count - 1);
    }
  }
  const shaped = (data: Float64Array): Matrix => withNames({ ...y, data }, y.rowNames, y.colNames);
  return { fitVariance: shaped(squares), mean: shaped(means) };
}

/** Estimates the variance of each group's trend, for `fitVariance`, by resampling the group's replicates. */
export async function bootstrapVariance(input: BootstrapOptions): Promise<Bootstrap> {
  const options = checkOptions(bootstrapOptions, input, "jade.bootstrapVariance");
  const { y, groups, order, resamples } = options;
  const replicates = checkedReplicates(options);
  const together = { members: [Array.from({ length: y.cols }, (_, column) => column)], names: undefined };
  const grouping = groups ? groupColumns(groups, y.cols) : together;
  const lone = grouping.members.findIndex((columns) => columns.length < 2);
  if (lone >= 0) {
    throw new InputError(`y has 1 column in group ${label(grouping.names, lone)}, and needs at least 2 to resample.`);
  }
  requireCurveMemory(y.rows, 1, order);
  const whole = requireObserved({
    ...checkedLayout(options.positions, y.rows),
    order,
    ...poolReplicates(replicates, grouping),
  });
  const plan = makePlan(options, whole.y.cols);
  const control = controlOf(options);
  const { below } = seededRandom(options.seed);
  const draws = grouping.members.flatMap((columns) =>
    Array.from({ length: resamples }, () =>
      drawGrouping(whole, replicates, () => [columns.map(() => columns[below(columns.length)])]),
    ),
  );

  const job = new Job(options, workerSource);
  job.expect(draws.length);
  const lambda = plan.lambdas?.[0] ?? (await job.drive(chooseLambda(whole, plan)));
  const chains = draws.map((draw, k) => () => ({
    problem: { ...whole, ...poolReplicates(replicates, draw) },
    settings: [{ lambda: lambda[Math.floor(k / resamples)] }],
    control,
    warmIterations: undefined,
  }));
  const fits = (await runTasks(fitsTask(trendModel), chains, job)).flat();
  warnOfFailures(
    job,
    "fits",
    fits.map(({ status, lambda }) => ({ status, setting: { lambda } })),
  );
  return {
    ...moments(
      whole.y,
      fits.map((fit) => fit.fitted),
      resamples,
    ),
    lambda,
    warnings: job.warnings,
  };
}
