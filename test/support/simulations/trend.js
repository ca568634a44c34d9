// Series with known changes.
import { ratesOf } from "../calibration.js";
import { range, sum } from "../plain.js";
import { NOISES } from "../samples.js";

/** Stationary AR(1) noise of unit variance. */
export function autoregression(random, n, rho, noise = NOISES.gaussian) {
  let last = noise(random);
  return range(n).map((i) => {
    if (i > 0) last = rho * last + Math.sqrt(1 - rho * rho) * noise(random);
    return last;
  });
}

/** The link's value and the noise → the row's y. Counts take their noise on the link's scale, times `spread`. */
const OBSERVE = {
  gaussian: (_, link, error) => link + error,
  poisson: (random, link, error, { spread, size }) => random.poisson(size * Math.exp(link + spread * error)),
  binomial: (random, link, error, { spread, size }) =>
    random.binomial(size, 1 / (1 + Math.exp(-link - spread * error))),
};

/**
 * `changes` jumps of alternating sign in the derivative of degree `order`, about evenly spread. `outliers` and
 * `missing` are shares of the rows. With `chosen`, the order is left for `discover` to find.
 */
export function series(settings) {
  const {
    n,
    order,
    changes,
    jump = 0,
    level = 0,
    rho = 0,
    noise,
    family = "gaussian",
    size = 1,
    spread = 0,
  } = settings;
  const { outliers = 0, missing = 0, uneven = false, weighted = false, chosen = false } = settings;
  return (random) => {
    const positions = uneven
      ? range(n)
          .map(() => n * random.uniform())
          .sort((a, b) => a - b)
      : range(n);
    const truth = range(changes).map((k) => ({
      position: positions[Math.round(((k + 1 + random.between(-0.25, 0.25)) * n) / (changes + 1))],
      sign: k % 2 ? -1 : 1,
      within: n / (order === 0 ? 50 : order === 1 ? 25 : 15),
    }));
    const curve = (t) =>
      sum(truth, ({ position, sign }) =>
        t >= position ? (sign * jump * (t - position) ** order) / [1, 1, 2, 6][order] : 0,
      );
    const weights = positions.map(() => (weighted ? Math.exp(random.normal()) : 1));
    const y = autoregression(random, n, rho, noise).map((error, i) => {
      const stray = random.uniform() < outliers ? random.sign() * random.between(6, 30) : 0;
      const value = OBSERVE[family](random, level + curve(positions[i]), (error + stray) / Math.sqrt(weights[i]), {
        spread,
        size,
      });
      return random.uniform() < missing ? null : value;
    });
    const trials = family === "binomial" ? positions.map(() => size) : undefined;
    return { input: { y, positions, weights, family, trials, order: chosen ? undefined : order }, truth, order, jump };
  };
}

const isNear = (finding, { position, within }) => Math.abs(finding.position - position) <= within;

/** The error rates, and the shares of the true changes found whose intervals hold their position and their size. */
export function measureChanges({ findings, fit, warnings }, { truth, order, jump }) {
  const rates = { ...ratesOf(findings, truth, isNear), rightOrder: Number(fit.order === order) };
  const doubted = Number(warnings.length > 0);
  if (truth.length === 0) return { ...rates, doubted };
  const pairs = truth.flatMap((each) =>
    findings.filter((finding) => isNear(finding, each)).map((found) => [found, each]),
  );
  const share = (test) =>
    pairs.length > 0 ? pairs.filter(([found, each]) => test(found, each)).length / pairs.length : 1;
  return {
    ...rates,
    doubted,
    placed: share(({ earliest, latest }, { position }) => earliest <= position && position <= latest),
    sized: share(({ estimate, standardError }, { sign }) => Math.abs(estimate - sign * jump) <= 1.96 * standardError),
  };
}
