// Counts: b(θ) = exp θ.
import { Family, relativeEntropy } from "./family";

export class Poisson extends Family {
  constructor() {
    super(0, Infinity);
  }

  link(mean: f64): f64 {
    return Math.log(mean);
  }

  residual(y: f64, theta: f64): f64 {
    return y - Math.exp(theta);
  }

  variance(theta: f64): f64 {
    return Math.exp(theta);
  }

  loss(y: f64, theta: f64): f64 {
    return relativeEntropy(y, theta);
  }

  stabilize(y: f64): f64 {
    return 2 * sqrt(y);
  }
}
