// A likelihood, with its canonical link. An observation y of weight w, fitted by θ on the link's scale, costs
//
//     w · loss(y, θ),   loss(y, θ) = b(θ) − yθ + b*(y),
//
// where b is the cumulant function and b* its conjugate. That is half the deviance: never negative, and zero where
// the mean b′(θ) is y. Here y is a rate or a proportion, and w includes the exposure or the trials.
//
// A further family is a file beside this one, a line of families.ts, and an entry in src/models/trend/families.ts.
// The gap needs |b‴| ≤ b″.

export abstract class Family {
  /** The means lie between these. Data may also lie on them. */
  constructor(
    readonly lowest: f64,
    readonly highest: f64,
  ) {}

  /** The θ whose mean is `mean`. */
  abstract link(mean: f64): f64;
  /** y − b′(θ), which is minus the gradient of the loss. */
  abstract residual(y: f64, theta: f64): f64;
  /** b″(θ), which is the Hessian of the loss. */
  abstract variance(theta: f64): f64;
  abstract loss(y: f64, theta: f64): f64;
  /** A function of y whose variance is about 1/w at any mean. */
  abstract stabilize(y: f64): f64;

  /** Only the Gaussian's means are unbounded. Its loss is quadratic, and its data may have any variance. */
  get quadratic(): bool {
    return this.lowest === -Infinity;
  }
}

/** y log(y/μ) − y + μ, without cancellation where μ is near y. */
export function relativeEntropy(y: f64, logMean: f64): f64 {
  const logRatio = y > 0 ? logMean - Math.log(y) : Infinity;
  if (logRatio > 700) return Math.exp(logMean);
  return y * (Math.expm1(logRatio) - logRatio);
}
