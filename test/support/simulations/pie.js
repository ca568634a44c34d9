// Quadratic regressions with a known truth. The tests and the benchmark share them.
import { ratesOf } from "../calibration.js";
import { range, sum } from "../plain.js";
import { NOISES } from "../samples.js";
import { SHAPES, SPREADS } from "./regressors.js";

/** Products as [i, j, coefficient]: among the variables with main effects, or away from them. */
export const PRODUCTS = {
  hereditary: [
    [0, 5, 2],
    [5, 5, 1],
    [5, 9, 2],
  ],
  pure: [
    [1, 12, 2],
    [14, 14, 1],
    [6, 17, 2],
  ],
};

/** Main effects of x₀, x₅ and x₉, and products times `strength`, among correlated predictors in mixed units. */
export const products =
  ({
    n,
    p,
    strength,
    rho = 0.5,
    held = 0,
    terms = PRODUCTS.hereditary,
    shape = SHAPES.gaussian,
    noise = NOISES.gaussian,
    spread = SPREADS.equal,
  }) =>
  (random) => {
    const planted = terms.filter(([i, j]) => strength > 0 && (i !== j || shape !== SHAPES.binary));
    const units = range(p).map(() => 10 ** random.between(-1, 2));
    const latent = random.banded(n + held, p, rho);
    const rows = latent.map((row) => row.map(shape));
    const y = rows.map((u, k) => {
      const error = spread(latent[k][0], latent[k][9]) * noise(random);
      return u[0] + u[5] + u[9] + strength * sum(planted, ([i, j, c]) => c * u[i] * u[j]) + error;
    });
    const x = rows.map((u) => u.map((value, j) => units[j] * (value + 2)));
    const part = (...ends) => ({ x: x.slice(...ends), y: y.slice(...ends) });
    return { input: part(0, n), test: part(n), truth: planted.map(([i, j]) => ({ i, j, sign: 1 })) };
  };

/** No two predictors act together, but x₀ and x₉ act through `bend`. Their squares are neither true nor false. */
export const curved =
  ({ n, bend, p = 12, rho = 0.7, held = 0, shape = SHAPES.gaussian }) =>
  (random) => {
    const x = random.banded(n + held, p, rho).map((row) => row.map(shape));
    const y = x.map((row) => bend(row[0]) + row[5] + bend(row[9]) + random.normal());
    const part = (...ends) => ({ x: x.slice(...ends), y: y.slice(...ends) });
    return { input: part(0, n), test: part(n) };
  };

const isMain = ({ j }) => j === null;

/** The rates of the products, and the share of the main effects that are false. */
export function measureProducts({ findings }, { truth }) {
  if (!truth) return { alarms: Number(findings.some(({ i, j }) => j !== null && i !== j)) };
  const mains = [0, 5, 9].map((i) => ({ i, sign: 1 }));
  // A product gives its variables a main effect at the sample's means, which are not quite the true ones.
  const judged = findings.filter(
    (each) =>
      isMain(each) && (mains.some(({ i }) => i === each.i) || !truth.some(({ i, j }) => i === each.i || j === each.i)),
  );
  const { fdr: mainFdr } = ratesOf(judged, mains, (finding, { i }) => finding.i === i);
  const found = findings.filter((finding) => !isMain(finding));
  return { ...ratesOf(found, truth, (finding, { i, j }) => finding.i === i && finding.j === j), mainFdr };
}
