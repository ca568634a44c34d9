import type { DiscoverySummary } from "../../cli/model.js";
import type { Discovery } from "../../models/trend/types.js";

const JUMPS = ["level", "slope", "second derivative", "third derivative"];
const SCALES = { gaussian: "", poisson: " of the log rate", binomial: " of the log odds" };

function describeChanges({ fit, autocorrelation }: Discovery): string[] {
  const unit = fit.dates && fit.order > 0 ? ", with time in days" : "";
  return [
    `Order ${fit.order}: a change is a jump in the ${JUMPS[fit.order]}${SCALES[fit.family ?? "gaussian"]}${unit}. ` +
      `The noise has an autocorrelation of ${autocorrelation.toFixed(2)}.`,
  ];
}

export const summary: DiscoverySummary<Discovery> = {
  noun: "change",
  remarks: describeChanges,
};
