import { number } from "../core/rules.js";
import { withDefault } from "../core/schema.js";
import { jobOptions, seedOption } from "../run/options.js";

/** The options of every `discover`, beside the model's data. */
export const discoveryOptions = {
  /** The false discovery rate: the largest q-value that is reported. 1 lists every candidate. */
  fdr: withDefault(number({ above: 0, max: 1 }), 0.05),
  ...seedOption,
  ...jobOptions,
};
