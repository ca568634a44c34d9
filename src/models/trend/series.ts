// From trend's checked options to its problem: one curve, with its dates and its family.
import { InputError } from "../../core/errors.js";
import type { Checked } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { FAMILIES, type FamilyName } from "./families.js";
import type { dataOptions } from "./options.js";
import { checkedLayout, type Problem, requireObserved, requireRoom } from "./problem.js";

type Data = Checked<typeof dataOptions>;

/** The exposure or the trials, where they were given. */
function sizesOf({ y, family, ...given }: Data): Float64Array | undefined {
  for (const [name, { size }] of Object.entries(FAMILIES)) {
    if (!size || !given[size]) continue;
    if (name !== family) throw new InputError(`The option ${size} needs the option family set to "${name}".`);
    requireCount(size, given[size].length, y.length, "rows of y");
    return given[size];
  }
  return undefined;
}

/** Counts over their sizes. No count in no exposure, or in no trials, is no observation. */
function ratesOf(y: Float64Array, sizes: Float64Array | undefined, family: FamilyName): Float64Array {
  const { size, highest } = FAMILIES[family];
  return y.map((count, row) => {
    const rate = count / (sizes?.[row] ?? 1);
    if (Number.isNaN(count) || (count === 0 && sizes?.[row] === 0)) return Number.NaN;
    if (count >= 0 && rate <= highest && rate < Infinity) return rate;
    const fault =
      count < 0
        ? `the family "${family}" needs counts`
        : sizes
          ? `the option ${size} gives it ${Number.isNaN(sizes[row]) ? "no value" : sizes[row]}`
          : `without the option ${size} it must be at most ${highest}`;
    throw new InputError(`y at row ${row} is ${count}, but ${fault}.`);
  });
}

/**
 * Whether the likelihood rises for ever along some polynomial, which no penalty restrains. That polynomial is zero
 * where the data lie inside their range, at most zero where they lie at its bottom, and at least zero at its top.
 * So it needs a root at each site of the first kind, and one more wherever its sign would otherwise be wrong.
 */
export function hasNoMinimum({ y, weights, sites, siteOf, order, family }: Problem): boolean {
  const { lowest, highest } = FAMILIES[family ?? "gaussian"];
  const [above, below] = [new Int8Array(sites.length), new Int8Array(sites.length)];
  for (const [row, value] of y.data.entries()) {
    if (weights[row] > 0 && value > lowest) above[siteOf[row]] = 1;
    if (weights[row] > 0 && value < highest) below[siteOf[row]] = 1;
  }
  return [1, -1].some((first) => {
    let roots = 0;
    for (let site = 0; site < sites.length && roots <= order; site++) {
      if ((above[site] || below[site]) && above[site] - below[site] !== (roots % 2 ? -first : first)) roots++;
    }
    return roots <= order;
  });
}

/** Refuses data that have no fit. `where` says which rows were looked at. */
export function requireMinimum<P extends Problem>(problem: P, where = ""): P {
  if (!requireObserved(problem, where).family || !hasNoMinimum(problem)) return problem;
  const lacking = problem.family === "poisson" ? "counts above zero" : "alternations of successes and failures";
  const remedy = problem.order > 0 ? "Lower the option order, or give" : "Give";
  throw new InputError(
    `y has too few ${lacking}${where} for order ${problem.order}: the likelihood has no maximum at any penalty. ` +
      `${remedy} more data.`,
  );
}

export function makeProblem(options: Data): Problem {
  const { positions, weights, order, family } = options;
  const rows = options.y.length;
  if (weights) requireCount("weights", weights.length, rows, "rows of y");
  requireRoom(rows, 1, order);
  const sizes = sizesOf(options);
  const y = family === "gaussian" ? options.y : ratesOf(options.y, sizes, family);
  return requireMinimum({
    ...checkedLayout(positions?.values, rows),
    order,
    y: { rows, cols: 1, data: y },
    weights: y.map((value, i) => (Number.isNaN(value) ? 0 : (weights?.[i] ?? 1) * (sizes?.[i] ?? 1))),
    ...(positions?.dates && { dates: true }),
    ...(family !== "gaussian" && { family }),
    ...(options.exposure && { exposure: options.exposure }),
  });
}
