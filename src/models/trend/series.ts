// From trend's checked options to its problem: one curve, with its dates and its family.
import { InputError } from "../../core/errors.js";
import type { Checked } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { FAMILIES, type FamilyName } from "./families.js";
import { requireMinimum } from "./minimum.js";
import type { dataOptions } from "./options.js";
import { checkedLayout, type Problem, requireCurveMemory } from "./problem.js";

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

export function makeProblem(options: Data): Problem {
  const { positions, weights, order, family } = options;
  const rows = options.y.length;
  if (weights) requireCount("weights", weights.length, rows, "rows of y");
  requireCurveMemory(rows, 1, order);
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
