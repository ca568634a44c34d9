// Whether the noise about a curve is autocorrelated, for `tune`. Its own residuals cannot say, since a fit that has
// followed such noise leaves none of it.
import { type Arena, trendDiscoverWasm } from "../../../generated/modules/trend-discover.js";
import type { Steps } from "../../../run/steps.js";
import { withArenaSteps } from "../../../wasm/arena.js";
import { observedSites, type Problem } from "../problem.js";
import { Prepared } from "./prepare.js";
import { Search } from "./search.js";

/** The normal's upper 2% and 0.1% points: for the test that screens, and for the one that confirms. */
const CRITICAL = { screen: 2.05, confirm: 3.09 };
/** Less than this inflates a variance by under a half, which moves λ by less than a step of the grid. */
const HARMLESS = 0.2;
/** The sites that the screening test needs. */
const FEWEST = 17;

/** Many steps can mislead the first test, and a curve that the pieces fit badly the second, but nothing misleads both. */
function* measure(arena: Arena, problem: Problem): Steps<number | undefined> {
  const { searched } = new Prepared(arena, problem, true);
  if (!(arena.wasm.testWhiteness(searched.series, searched.roughness) > CRITICAL.screen)) return undefined;
  const { autocorrelation, df } = yield* new Search(searched, problem.order).choose();
  return autocorrelation > Math.max(HARMLESS, CRITICAL.confirm / Math.sqrt(df)) ? autocorrelation : undefined;
}

/** A warning, if the noise is autocorrelated. */
export function* doubtsOfFolds(problem: Problem): Steps<string[]> {
  if (observedSites(problem, 0).length < FEWEST) return [];
  const found = yield* withArenaSteps(trendDiscoverWasm, (arena) => measure(arena, problem));
  if (found === undefined) return [];
  return [
    `The residuals about the trend are autocorrelated (${found.toFixed(2)} between neighbours), so interleaved folds ` +
      "reward a fit that follows the noise, with too many knots. Set the option blocks, or use discover.",
  ];
}
