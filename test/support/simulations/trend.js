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

const isPlaced = ({ earliest, latest }, { position }) => earliest <= position && position <= latest;

/** A faint change may be found far from its place, with an interval that says so. */
const isNear = (finding, truth) =>
  Math.abs(finding.position - truth.position) <= truth.within || isPlaced(finding, truth);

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
    placed: share(isPlaced),
    sized: share(({ estimate, standardError }, { sign }) => Math.abs(estimate - sign * jump) <= 1.96 * standardError),
  };
}

const steps = { n: 400, order: 0, changes: 4, jump: 2 };
const flat = { n: 300, order: 0, changes: 0 };

/** The designs that the tests and the benchmark share. */
export const DESIGNS = {
  steps,
  "faint-steps": { ...steps, jump: 0.8 },
  correlated: { ...steps, jump: 3, rho: 0.6 },
  "heavy-tailed": { ...steps, noise: NOISES.heavy },
  skewed: { ...steps, noise: NOISES.skewed },
  outliers: { ...steps, outliers: 0.03 },
  ragged: { ...steps, missing: 0.2, uneven: true, weighted: true },
  short: { n: 40, order: 0, changes: 1, jump: 2.5 },
  slopes: { n: 400, order: 1, changes: 3, jump: 0.1, chosen: true },
  "ragged-slopes": { n: 400, order: 1, changes: 2, jump: 0.15, rho: 0.4, missing: 0.1, uneven: true },
  curvature: { n: 400, order: 2, changes: 2, jump: 0.006 },
  counts: { ...steps, family: "poisson", level: 1, jump: 0.8 },
  overdispersed: { ...steps, family: "poisson", level: 3, jump: 0.8, spread: 0.3, rho: 0.4 },
  proportions: { ...steps, family: "binomial", size: 20, level: -1, jump: 0.8 },
  nothing: { ...flat, chosen: true },
  "nothing-correlated": { ...flat, rho: 0.8, chosen: true },
  "nothing-heavy-tailed": { ...flat, noise: NOISES.heavy, chosen: true },
  "nothing-skewed": { ...flat, noise: NOISES.skewed, chosen: true },
  "nothing-short": { ...flat, n: 25, chosen: true },
  "nothing-rare": { ...flat, family: "poisson", level: -2 },
  "nothing-overdispersed": { ...flat, family: "poisson", level: 2, spread: 0.5, rho: 0.5 },
  "nothing-binary": { ...flat, family: "binomial", order: 1 },
};
