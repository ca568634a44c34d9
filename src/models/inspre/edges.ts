import { matrix } from "../../core/rules.js";
import { earlierFit } from "../../run/options.js";
import { namesOf } from "./filter.js";
import type { Edge, Fit } from "./types.js";

/** The nonzero direct effects, strongest first. */
export function edges(fit: Pick<Fit, "network">): Edge[] {
  const network = matrix({ infinite: true }).check(earlierFit<Fit>("network").check(fit, "fit").network, "fit.network");
  const names = namesOf(network);
  const found: Edge[] = [];
  for (const [k, value] of network.data.entries()) {
    if (value === 0) continue;
    const [i, j] = [Math.floor(k / network.cols), k % network.cols];
    found.push({ i, j, from: names[i], to: names[j], value });
  }
  return found.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
}
