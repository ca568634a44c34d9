import { firstFew } from "../../cli/format.js";
import type { CommandModel, Plan } from "../../cli/model.js";
import { InputError } from "../../core/errors.js";
import { flag, labels } from "../../core/rules.js";
import { type Checked, withDefault } from "../../core/schema.js";
import type { ResultTable } from "../../io/table/write.js";
import * as library from "../../models/jade/index.js";
import * as schemas from "../../models/jade/options.js";
import { regionTable } from "./results.js";

export const extraOptions = {
  ...schemas.regionOptions,
  /** Cut the regions wherever their partition of the groups changes. */
  split: withDefault(flag(), false),
  /** The sites' chromosome, or the column that holds it. With it, a table whose name ends in .bed is BED. */
  chromosome: labels("text"),
};

type Extras = Checked<typeof extraOptions>;

/** BED counts from 0 and leaves out its end, where positions count from 1. */
function bedWriter({ verb, values, extras }: Plan<Extras>): (table: ResultTable) => string {
  const [chromosome] = extras.chromosome ?? [];
  if (!chromosome || /\s/.test(chromosome)) throw new InputError("A BED file needs --chromosome, as one word.");
  if (verb === "path") throw new InputError("A BED file holds the regions of one fit. Use fit or tune.");
  const positions = values.positions && schemas.dataOptions.positions.check(values.positions, "positions");
  if (positions instanceof Float64Array && positions.some((at) => !Number.isInteger(at) || at < 1)) {
    throw new InputError("A BED file needs positions that are whole numbers from 1.");
  }
  return ({ rows }) =>
    rows.map(([start, end], k) => `${chromosome}\t${Number(start) - 1}\t${end}\tregion${k + 1}\n`).join("");
}

export const command: CommandModel<library.Fit, typeof extraOptions> = {
  name: "jade",
  about: "Where do groups' smooth profiles differ? Regions of differential signal.",
  library,
  schemas,
  extras: extraOptions,
  main: "y",
  example: { data: "sites.tsv --positions pos", fit: "--gamma 0.03" },
  tally: (_, { length }) => ({ region: length }),
  heading: "Regions",
  table: (fit, { split, mergeWithin, minSites }) =>
    regionTable(fit, library.regions(fit, { mergeWithin, minSites })[split ? "split" : "merged"]),
  writer(path, plan) {
    const chromosomes = [...new Set(plan.extras.chromosome)];
    if (chromosomes.length > 1) {
      throw new InputError(`The sites must lie on one chromosome, but are on ${firstFew(chromosomes.map(String))}.`);
    }
    return /\.bed$/i.test(path) ? bedWriter(plan) : undefined;
  },
};
