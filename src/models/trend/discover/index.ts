import { InputError } from "../../../core/errors.js";
import { type Checked, checkOptions } from "../../../core/schema.js";
import { conclude, controlRate } from "../../../discover/findings.js";
import { type Arena, trendDiscoverWasm } from "../../../generated/modules/trend-discover.js";
import { workerSource } from "../../../generated/workers/trend.js";
import { Job } from "../../../run/job.js";
import type { Steps } from "../../../run/steps.js";
import { withArenaSteps } from "../../../wasm/arena.js";
import { positionWriter } from "../days.js";
import { doubtsOfData } from "../doubts.js";
import { hasNoMinimum } from "../minimum.js";
import { type DiscoverOptions, discoverOptions } from "../options.js";
import { observedSites, type Problem } from "../problem.js";
import { makeProblem } from "../series.js";
import type { Discovery } from "../types.js";
import { locate, testChanges } from "./changes.js";
import { doubtsOf } from "./doubts.js";
import { Prepared } from "./prepare.js";
import { refit } from "./refit.js";
import { type Choice, Search } from "./search.js";

/** The orders that are compared when none is given. */
const ORDERS = [0, 1, 2];
/** Beyond the polynomial, a test needs a site for the knot, one for its place, and two for the noise. */
const SPARE_SITES = 4;

function ordersOf(problem: Problem, order: number | undefined): number[] {
  const count = observedSites(problem, 0).length;
  const least = problem.order + 1 + SPARE_SITES;
  if (count < least) {
    throw new InputError(`y is observed at ${count} distinct positions, but the tests need at least ${least}.`);
  }
  return order === undefined
    ? ORDERS.filter((each) => each + SPARE_SITES < count && !hasNoMinimum({ ...problem, order: each }))
    : [order];
}

/** The search whose choice has the lowest criterion. A tie goes to the lower order. */
function* bestSearch(data: Prepared, orders: readonly number[]): Steps<[Search, Choice]> {
  const searched: [Search, Choice][] = [];
  for (const order of orders) {
    const search = new Search(data.searched, order);
    searched.push([search, yield* search.choose()]);
    yield 1;
  }
  const [search, choice] = searched.reduce((best, next) => (next[1].criterion < best[1].criterion ? next : best));
  if (!data.review(search.order, choice)) return [search, choice];
  const again = new Search(data.searched, search.order);
  return [again, yield* again.choose()];
}

function* find(
  arena: Arena,
  given: Problem,
  orders: number[],
  options: Checked<typeof discoverOptions>,
  job: Job,
): Steps<Discovery> {
  const { fdr } = options;
  const data = new Prepared(arena, given, options.outliers === "omit");
  const [search, choice] = yield* bestSearch(data, orders);
  const problem = { ...given, order: search.order };
  const noise = search.measure(choice.knots, true);
  const candidates = yield* testChanges(search, noise);
  const changes = yield* locate(search, controlRate(candidates, candidates.length, fdr), noise);

  const startOf = (knot: number): number => data.searched.sites[knot + 1];
  const { fit, jumps } = refit(
    data,
    problem,
    changes.map(({ knot }) => knot),
    noise,
  );
  const write = positionWriter(problem);
  // Neighbouring pieces share `order` sites, and the change may be said to lie at any of them.
  const shared = Math.max(problem.order - 1, 0);
  const findings = changes.map(({ knot, earliest, latest, pValue, qValue }, k) => {
    const [position, from, to] = [knot, earliest, latest + shared].map((row) => problem.sites[startOf(row)]);
    const date = problem.dates && { date: String(write(position)) };
    return { position, ...date, earliest: from, latest: to, ...jumps[k], pValue, qValue };
  });
  const omitted = new Set(data.outliers);
  const outliers = [...problem.siteOf.keys()].filter(
    (row) => problem.weights[row] > 0 && omitted.has(problem.siteOf[row]),
  );
  job.warn(...doubtsOf(data.searched, problem, { findings, outliers }, noise, search.measure([])));
  yield 1;
  return {
    ...conclude(job, { findings, fit, fdr, tested: candidates.length }),
    autocorrelation: noise.autocorrelation,
    outliers,
  };
}

/** Finds where a series changes its level, slope or curvature, at a false discovery rate. */
export async function discover(input: DiscoverOptions): Promise<Discovery> {
  const options = checkOptions(discoverOptions, input, "trend.discover");
  const job = new Job(options, workerSource);
  const problem = makeProblem({ ...options, order: options.order ?? 0 });
  const orders = ordersOf(problem, options.order);
  job.warn(...doubtsOfData(options));
  job.expect(orders.length + 1);
  return job.drive(withArenaSteps(trendDiscoverWasm, (arena) => find(arena, problem, orders, options, job)));
}
