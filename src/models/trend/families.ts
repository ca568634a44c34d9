// What each family needs outside the solvers, whose side is assembly/models/trend/family.
import { Distribution } from "../../generated/enums.js";

export type FamilyName = "gaussian" | "poisson" | "binomial";

export interface Family {
  distribution: Distribution;
  /** The option that y is divided by, to give a rate or a proportion. */
  size?: "exposure" | "trials";
  /** The range of that quotient. */
  lowest: number;
  highest: number;
  mean(link: number): number;
  deviance(y: number, link: number): number;
}

/** Twice y log(y/μ) − y + μ. */
function entropy(y: number, logMean: number): number {
  const logRatio = logMean - Math.log(y);
  return 2 * (y > 0 ? y * (Math.expm1(logRatio) - logRatio) : Math.exp(logMean));
}

const logChance = (logit: number): number => Math.min(logit, 0) - Math.log1p(Math.exp(-Math.abs(logit)));

export const FAMILIES: Record<FamilyName, Family> = {
  gaussian: {
    distribution: Distribution.Gaussian,
    lowest: -Infinity,
    highest: Infinity,
    mean: (link) => link,
    deviance: (y, link) => (y - link) ** 2,
  },
  poisson: {
    distribution: Distribution.Poisson,
    size: "exposure",
    lowest: 0,
    highest: Infinity,
    mean: Math.exp,
    deviance: entropy,
  },
  binomial: {
    distribution: Distribution.Binomial,
    size: "trials",
    lowest: 0,
    highest: 1,
    mean: (link) => 1 / (1 + Math.exp(-link)),
    deviance: (y, link) => entropy(y, logChance(link)) + entropy(1 - y, logChance(-link)),
  },
};
