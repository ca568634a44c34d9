// Modified effects with a known truth. The tests and the benchmark share them.
import { ratesOf } from "../calibration.js";
import { range, sum } from "../plain.js";
import { NOISES } from "../samples.js";
import { SHAPES, SPREADS } from "./regressors.js";

const RESPONSES = 6;
const MODIFIERS = 4;

/** Each pair of responses has five predictors of its own. */
const predictorsOf = (response) => range(5).map((k) => 5 * (response >> 1) + k);

/**
 * Six responses in mixed units. Modifier k changes the effect of a response's k-th predictor by `strength`. The
 * errors have the standard deviation `sd`, and those of two responses the correlation `shared`.
 */
export const modified =
  ({
    n,
    p,
    sd,
    strength = 2,
    rho = 0,
    shared = 0,
    held = 0,
    shape = SHAPES.gaussian,
    noise = NOISES.gaussian,
    spread = SPREADS.equal,
  }) =>
  (random) => {
    const planted = range(RESPONSES).map((response) =>
      range(MODIFIERS).map((k) => ({
        response,
        predictor: predictorsOf(response)[k],
        modifier: k,
        sign: k % 2 ? 1 : -1,
      })),
    );
    const latent = [random.banded(n + held, p, rho), random.banded(n + held, MODIFIERS, rho)];
    const [x, z] = latent.map((rows) => rows.map((row) => row.map(shape)));
    const y = x.map((row, i) => {
      const common = Math.sqrt(shared) * noise(random);
      return planted.map((terms, d) => {
        const main = 2 * sum(predictorsOf(d), (j) => row[j]);
        const change = sum(terms, ({ predictor, modifier, sign }) => sign * row[predictor] * z[i][modifier]);
        const error = spread(latent[1][i][0], latent[0][i][4]) * (common + Math.sqrt(1 - shared) * noise(random));
        return 10 ** (d % 3) * (main + strength * change + sd * error);
      });
    });
    const part = (...ends) => ({ x: x.slice(...ends), z: z.slice(...ends), y: y.slice(...ends) });
    return { input: part(0, n), test: part(n), truth: strength ? planted.flat() : [] };
  };

/** Nothing is modified, but a predictor and a modifier act through `bend`, and each has a correlate of the other kind. */
export const curved =
  ({ n, bend, held = 0 }) =>
  (random) => {
    const rows = random.banded(n + held, 12, 0.6);
    const x = rows.map((row) => row.filter((_, j) => j !== 1 && j !== 8));
    const z = rows.map((row) => [row[1], row[8]]);
    const y = rows.map((row) => [0, 8].map((j) => bend(row[j]) + row[5] + random.normal()));
    const part = (...ends) => ({ x: x.slice(...ends), z: z.slice(...ends), y: y.slice(...ends) });
    return { input: part(0, n), test: part(n) };
  };

const same = (finding, truth) => ["response", "predictor", "modifier"].every((key) => finding[key] === truth[key]);

/** The rates of the interactions, and the share of the main effects that are false. */
export function measureModified({ findings }, { truth }) {
  if (!truth) return { alarms: Number(findings.some(({ modifier }) => modifier !== null)) };
  const mains = range(RESPONSES).flatMap((response) =>
    predictorsOf(response).map((predictor) => ({ response, predictor, modifier: null, sign: 1 })),
  );
  const [plain, changed] = [true, false].map((main) => findings.filter(({ modifier }) => (modifier === null) === main));
  return { ...ratesOf(changed, truth, same), mainFdr: ratesOf(plain, mains, same).fdr };
}
