import { firstFew } from "../../cli/format.js";
import { gather } from "../../cli/inputs.js";
import type { CommandModel, DiscoveryCommand, Plan } from "../../cli/model.js";
import type { Inputs, Request } from "../../cli/request.js";
import { InputError } from "../../core/errors.js";
import { flag, labels } from "../../core/rules.js";
import { type Checked, withDefault } from "../../core/schema.js";
import type { ResultTable } from "../../io/table/write.js";
import * as library from "../../models/jade/index.js";
import * as schemas from "../../models/jade/options.js";
import { bedLine, findingsAsBed, isBed, requireBedSites } from "./bed.js";
import { discoverOptions } from "./discover/options.js";
import { addMerge, perform } from "./discover/perform.js";
import { coverageFormat } from "./discover/stream.js";
import { regionTable } from "./results.js";
import { summary } from "./summary.js";

export const extraOptions = {
  ...schemas.regionOptions,
  /** Cut the regions wherever their partition of the groups changes. */
  split: withDefault(flag(), false),
  /** The sites' chromosome, or the column that holds it. With it, a table whose name ends in .bed is BED. */
  chromosome: labels("text"),
};

type Extras = Checked<typeof extraOptions>;

function bedWriter(plan: Plan<Extras>): (table: ResultTable) => string {
  const chromosomes = plan.extras.chromosome?.slice(0, 1) ?? [];
  requireBedSites(plan, chromosomes, "--chromosome");
  if (plan.verb === "path") throw new InputError("A BED file holds the regions of one fit. Use fit or tune.");
  return ({ rows }) =>
    rows.map(([start, end], k) => bedLine(String(chromosomes[0]), start, end, `region${k + 1}`)).join("");
}

/** The columns of a coverage file would pass for groups, unless the user has chosen among them. */
async function gatherGroups(request: Request): Promise<Inputs> {
  const { file, words, selection } = request;
  const chosen = words.y ?? selection.columns ?? selection.exclude;
  const format = file !== undefined && chosen === undefined && (await coverageFormat(file));
  if (!format) return gather(request);
  throw new InputError(
    `${file} holds one sample's coverage (${format}), so its columns are not groups. ` +
      "To compare samples, use: sparsefit jade discover FILE FILE … --groups a,b,…",
  );
}

const discovery: DiscoveryCommand<library.Discovery> = {
  schema: discoverOptions,
  run: library.discover,
  perform,
  example:
    "normal1.cov.gz normal2.cov.gz normal3.cov.gz tumour1.cov.gz tumour2.cov.gz tumour3.cov.gz " +
    "--groups normal,normal,normal,tumour,tumour,tumour",
  ...summary,
  file: "A coverage file for each sample; or one table, whose columns that no flag names are the samples. A --table whose name ends in .bed is BED.",
  manyFiles: true,
  extras: {},
  gather,
  writer(path, plan) {
    if (!isBed(path)) return undefined;
    const { chromosomes } = plan.values;
    requireBedSites(plan, Array.isArray(chromosomes) ? chromosomes : [], "--chromosomes");
    return findingsAsBed;
  },
};

export const command: CommandModel<library.Fit, typeof extraOptions> = {
  name: "jade",
  about: "Where do groups' smooth profiles differ? Regions of differential signal.",
  library,
  schemas,
  extras: extraOptions,
  main: "y",
  gather: gatherGroups,
  discovery,
  addCommands: (program) => addMerge(program, command),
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
    return isBed(path) ? bedWriter(plan) : undefined;
  },
};
