// Measurements: b(θ) = θ²/2.
import { Family } from "./family";

export class Gaussian extends Family {
  constructor() {
    super(-Infinity, Infinity);
  }

  link(mean: f64): f64 {
    return mean;
  }

  residual(y: f64, theta: f64): f64 {
    return y - theta;
  }

  variance(_theta: f64): f64 {
    return 1;
  }

  loss(y: f64, theta: f64): f64 {
    return 0.5 * (y - theta) * (y - theta);
  }

  stabilize(y: f64): f64 {
    return y;
  }
}
