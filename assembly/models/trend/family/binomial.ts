// Proportions: b(θ) = log(1 + exp θ). Successes and failures are treated alike, so that no digits are lost near 1.
import { Family, relativeEntropy } from "./family";

export class Binomial extends Family {
  constructor() {
    super(0, 1);
  }

  link(mean: f64): f64 {
    return Math.log(mean / (1 - mean));
  }

  residual(y: f64, theta: f64): f64 {
    const odds = Math.exp(-abs(theta));
    const rarer = odds / (1 + odds);
    return theta < 0 ? y - rarer : y - 1 + rarer;
  }

  variance(theta: f64): f64 {
    const odds = Math.exp(-abs(theta));
    return odds / ((1 + odds) * (1 + odds));
  }

  loss(y: f64, theta: f64): f64 {
    const logCommoner = -Math.log1p(Math.exp(-abs(theta)));
    return relativeEntropy(y, logCommoner + min(theta, 0)) + relativeEntropy(1 - y, logCommoner - max(theta, 0));
  }

  stabilize(y: f64): f64 {
    return 2 * Math.asin(sqrt(y));
  }
}
