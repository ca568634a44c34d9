// Simulated counts as the text of coverage files.
import { sampler } from "./samples.js";
import { methylation } from "./simulations/jade.js";

/** `methylation(settings)` on each chromosome. `input` is that of jade.discover, and each true region has its chromosome. */
export function simulateGenome(names, settings, seed) {
  const random = sampler(seed);
  const parts = names.map((chromosome) => ({ chromosome, ...methylation(settings)(random) }));
  const joined = (key) => parts.flatMap(({ input }) => input[key]);
  return {
    input: {
      chromosomes: parts.flatMap(({ chromosome, input }) => input.positions.map(() => chromosome)),
      positions: joined("positions"),
      counts: joined("counts"),
      reads: joined("reads"),
      groups: parts[0].input.groups,
    },
    truth: parts.flatMap(({ chromosome, truth }) => truth.map((region) => ({ chromosome, ...region }))),
  };
}

/** One sample's lines of Bismark coverage. */
export function bismarkLines({ chromosomes, positions, counts, reads }, sample) {
  return positions.flatMap((position, site) => {
    const [methylated, all] = [counts[site][sample], reads[site][sample]];
    const percentage = Number(((100 * methylated) / all).toFixed(4));
    return all > 0
      ? `${[chromosomes[site], position, position, percentage, methylated, all - methylated].join("\t")}\n`
      : [];
  });
}
