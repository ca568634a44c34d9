// An interaction as lines of the prediction, which its plot draws without the data.
import type { Design, Variable } from "./design.js";
import type { Effect } from "./refit.js";
import type { Term } from "./search.js";

/** The prediction along one variable, at a few values of another, with the rest at their means. */
export interface Lines {
  response: string;
  along: string;
  /** Absent for a square, which has one line. */
  by?: string;
  /** The values of `along`. */
  positions: number[];
  /** `value` is that of `by`. */
  lines: { value: number; predictions: number[] }[];
}

const POINTS = 25;
/** The lines span the middle 95% of the data, and are drawn at a low, a middle and a high value. */
const SPAN = [0.025, 0.975];
const HEIGHTS = [0.1, 0.5, 0.9];

/** Its distinct quantiles, or its least and greatest values where those are fewer than two. */
function quantiles(variable: Variable, shares: readonly number[]): number[] {
  const sorted = variable.values().sort();
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const distinct = [...new Set(shares.map(at))];
  return distinct.length > 1 ? distinct : [at(0), at(1)];
}

export function linesOf({ variables, responses }: Design, response: number, term: Term, effects: Effect[]): Lines {
  const [along, by] = variables[term.a].distinct < variables[term.b].distinct ? [term.b, term.a] : [term.a, term.b];
  const [low, high] = quantiles(variables[along], SPAN);
  const count = variables[along].distinct === 2 ? 2 : POINTS;
  const positions = Array.from({ length: count }, (_, k) => low + ((high - low) * k) / (count - 1));
  const predict = (position: number, value: number): number => {
    const centred = (j: number): number => {
      const { mean, factor } = variables[j];
      if (j === along || j === by) return (j === along ? position : value) - mean;
      // The other dummies of a category are 0, so that the lines are those of one level and of the reference.
      const sibling = factor > 0 && [along, by].some((k) => variables[k].factor === factor);
      return j === 0 ? 1 : sibling ? -mean : 0;
    };
    return effects.reduce((sum, { a, b, estimate }) => sum + estimate * centred(a) * centred(b), 0);
  };
  const values = along === by ? [variables[by].mean] : quantiles(variables[by], HEIGHTS);
  return {
    response: responses[response].name,
    along: variables[along].name,
    ...(along !== by && { by: variables[by].name }),
    positions,
    lines: values.map((value) => ({ value, predictions: positions.map((position) => predict(position, value)) })),
  };
}
