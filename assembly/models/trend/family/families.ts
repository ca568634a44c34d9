import { Binomial } from "./binomial";
import { Family } from "./family";
import { Gaussian } from "./gaussian";
import { Poisson } from "./poisson";

export enum Distribution {
  Gaussian,
  Poisson,
  Binomial,
}

export function newFamily(distribution: Distribution): Family {
  if (distribution === Distribution.Poisson) return new Poisson();
  if (distribution === Distribution.Binomial) return new Binomial();
  return new Gaussian();
}
