import { Indices, scratchVector, Vector } from "../../../memory/vector";
import { Sample } from "../sample";
import { Family } from "./family";

/** One curve's data by site, with its likelihood. A missing site has weight zero. */
export class Series {
  constructor(
    readonly family: Family,
    readonly t: Vector,
    readonly y: Vector,
    readonly weights: Vector,
  ) {}

  /** Measurements stay in the sample's units. Rates and proportions return to the caller's, which is exact. */
  static of(sample: Sample, family: Family): Series {
    const y = scratchVector(sample.n).copyFrom(sample.y);
    const weights = scratchVector(sample.n).copyFrom(sample.weights);
    for (let i = 0; !family.quadratic && i < sample.n; i++) {
      y[i] = min((y[i] + sample.center) * sample.yUnit, family.highest);
      weights[i] *= sample.weightUnit;
    }
    return new Series(family, sample.t, y, weights);
  }

  get n(): i32 {
    return this.t.length;
  }

  select(sites: Indices): Series {
    return new Series(this.family, pick(this.t, sites), pick(this.y, sites), pick(this.weights, sites));
  }

  /** Half the deviance of the sites from `low` on that θ covers. */
  loss(theta: Vector, low: i32): f64 {
    let total: f64 = 0;
    for (let i = 0, site = low; i < theta.length; i++, site++) {
      if (this.weights[site] > 0) total += this.weights[site] * this.family.loss(this.y[site], theta[i]);
    }
    return total;
  }

  /** A constant θ that fits the sites from `low` to below `high`. Half a success and half a failure keep it finite. */
  level(low: i32, high: i32): f64 {
    let total: f64 = 0.5;
    let weight: f64 = 1;
    for (let i = low; i < high; i++) {
      total += this.weights[i] * this.y[i];
      weight += this.weights[i];
    }
    return this.family.quadratic ? this.y[low] : this.family.link(min(total / weight, this.family.highest - 1e-16));
  }
}

function pick(values: Vector, sites: Indices): Vector {
  const picked = scratchVector(sites.length);
  for (let k = 0; k < sites.length; k++) picked[k] = values[sites[k]];
  return picked;
}
