// What each family needs outside the solvers, whose side is assembly/models/trend/family.
import { Distribution } from "../../generated/enums.js";
import type { Problem } from "./problem.js";

export type FamilyName = "gaussian" | "poisson" | "binomial";

export interface Family {
  distribution: Distribution;
  /** The option that y is divided by, to give a rate or a proportion. */
  size?: "exposure" | "trials";
  /** The range of that quotient. */
  lowest: number;
  highest: number;
  link(mean: number): number;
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
    link: (mean) => mean,
    mean: (link) => link,
    deviance: (y, link) => (y - link) ** 2,
  },
  poisson: {
    distribution: Distribution.Poisson,
    size: "exposure",
    lowest: 0,
    highest: Infinity,
    link: Math.log,
    mean: Math.exp,
    deviance: entropy,
  },
  binomial: {
    distribution: Distribution.Binomial,
    size: "trials",
    lowest: 0,
    highest: 1,
    link: (mean) => Math.log(mean / (1 - mean)),
    mean: (link) => 1 / (1 + Math.exp(-link)),
    deviance: (y, link) => entropy(y, logChance(link)) + entropy(1 - y, logChance(-link)),
  },
};

/** Half the deviance of tied rows about their means, which no fit can change. */
export function tieLoss({ link, deviance }: Family, { y, weights, sites, siteOf }: Problem): number {
  const [means, totals] = [new Float64Array(sites.length), new Float64Array(sites.length)];
  for (let row = 0; row < y.rows; row++) {
    if (weights[row] === 0) continue;
    const site = siteOf[row];
    totals[site] += weights[row];
    means[site] += (weights[row] / totals[site]) * (y.data[row] - means[site]);
  }
  return y.data.reduce((sum, value, row) => {
    const mean = means[siteOf[row]];
    return weights[row] > 0 && value !== mean ? sum + (weights[row] * deviance(value, link(mean))) / 2 : sum;
  }, 0);
}
