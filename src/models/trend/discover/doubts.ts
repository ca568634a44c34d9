// What a discovery should not be trusted on.

import type { Problem } from "../problem.js";
import type { Discovery } from "../types.js";
import type { Surveyed } from "./prepare.js";
import type { Noise } from "./search.js";

/** The level at which the noise is said not to be AR(1). */
const WHITENESS = 0.001;
/** With fewer independent values than this, the noise's autocorrelation cannot be told from a random walk's. */
const FEWEST_INDEPENDENT = 10;
/** A difference in Schwarz's criterion that Kass and Raftery (1995) call very strong evidence. */
const DECISIVE = 10;
/** The standard error of a log rate that rests on a hundredth of an event. */
const NO_EVENTS = 10;

/** The parts of the series whose noise is compared, and the fewest sites in each. */
const PARTS = { count: 5, sites: 40 };
/** A ratio of their spreads that chance does not reach with so many sites. */
const UNEQUAL = 4;
/** Rounding, in the units of the sample. */
const NO_NOISE = 1e-12;

function wanders({ autocorrelation: rho, df }: Noise): boolean {
  return rho > 0.7 && (df * (1 - rho)) / (1 + rho) < FEWEST_INDEPENDENT;
}

/** The largest median departure of a part of the series over the least, or 0 if some part has no noise. */
function spreadRatio({ arena, roughness }: Surveyed): number {
  const departures = arena.readVector(arena.wasm.departuresOf(roughness));
  const count = Math.min(PARTS.count, Math.floor(departures.length / PARTS.sites));
  const size = Math.floor(departures.length / count);
  const spreads = Array.from(
    { length: count },
    (_, k) => departures.subarray(k * size, (k + 1) * size).sort()[size >> 1],
  );
  return count > 1 && Math.min(...spreads) > NO_NOISE ? Math.max(...spreads) / Math.min(...spreads) : 0;
}

/** `unchanged` is the noise that the series would have with no change at all. */
export function doubtsOf(
  data: Surveyed,
  { family, order }: Problem,
  found: Pick<Discovery, "findings" | "outliers">,
  noise: Noise,
  unchanged: Noise,
): string[] {
  const { findings, outliers } = found;
  const { autocorrelation: rho, whiteness } = noise;
  const doubts: string[] = [];
  if (outliers.length > 0) {
    const rows =
      outliers.length === 1
        ? "1 row lies far from its neighbours, and was"
        : `${outliers.length} rows lie far from their neighbours, and were`;
    doubts.push(`${rows} left out: see the result's outliers. To keep them, set the option outliers to "keep".`);
  }
  if (wanders(noise)) {
    doubts.push(
      `What the fit leaves has an autocorrelation of ${rho.toFixed(2)}, so slow changes cannot be told from it, and ` +
        "sizes are uncertain. If the series is a running total or a price, give its differences instead.",
    );
  } else if (findings.length > 0 && wanders(unchanged) && unchanged.criterion < noise.criterion + DECISIVE) {
    doubts.push(
      "A series that wanders at random, with no change, fits nearly as well, so the changes may be false. " +
        "If the series is a running total or a price, give its differences instead.",
    );
  } else if (whiteness < WHITENESS) {
    doubts.push(
      "The noise has more pattern than the tests allow for, as from seasons or slow drift, so some changes may be " +
        "false or missed. Remove the seasons, or average over whole ones.",
    );
  }
  if (!family && spreadRatio(data) > UNEQUAL) {
    doubts.push(
      "The noise is far larger in some parts of the series than in others, which can hide changes or make them. " +
        'Take logarithms, give the option weights, or for counts set the option family to "poisson".',
    );
  }
  if (family && order === 0 && findings.some(({ standardError }) => standardError > NO_EVENTS)) {
    doubts.push(
      `A piece has ${family === "poisson" ? "no counts" : "only successes or only failures"}, so the jumps beside it are ` +
        "infinite on the link's scale, and only their signs mean anything. Compare the fitted values instead.",
    );
  }
  return doubts;
}
