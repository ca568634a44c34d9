import { count, firstFew } from "../../cli/format.js";
import { gather, isMatrix } from "../../cli/inputs.js";
import type { CommandModel } from "../../cli/model.js";
import type { Inputs, Request, Values } from "../../cli/request.js";
import { readSettings } from "../../cli/values.js";
import { InputError } from "../../core/errors.js";
import { shapeOf } from "../../core/matrix.js";
import { atMostOne } from "../../core/schema.js";
import { openH5ad } from "../../h5ad/index.js";
import { h5adOptions } from "../../h5ad/options.js";
import * as library from "../../models/inspre/index.js";
import {
  cellOptions,
  dataOptions,
  discoverOptions,
  fitOptions,
  pathOptions,
  tuneOptions,
} from "../../models/inspre/options.js";
import { extraOptions } from "./options.js";
import { summary } from "./summary.js";

/** The library's `fit` takes only effects, so cells are summed first. */
async function fit(input: Values): Promise<library.Fit> {
  const entries = Object.entries(input);
  const cells = entries.filter(([key]) => key in cellOptions);
  const rest = Object.fromEntries(entries.filter(([key]) => !(key in cellOptions))) as library.FitOptions;
  if (cells.length === 0) return library.fit(rest);
  if (rest.effects || rest.standardErrors || rest.weights) throw new InputError("Give cells or effects, not both.");
  const effects = await library.effects({
    ...(Object.fromEntries(cells) as library.EffectsOptions),
    filter: rest.filter,
  });
  return library.fit({ ...rest, ...effects, filter: false });
}

async function gatherH5ad(file: string, request: Request): Promise<Inputs> {
  const { selection, words } = request;
  if (selection.columns || selection.exclude) throw new InputError("Choose the genes of an h5ad file with --genes.");
  const source = await openH5ad(file, readSettings(h5adOptions, words));
  const inputs = await gather({ ...request, file: undefined, rows: source.rows });
  if (!inputs.values.targets && words.targetColumn === undefined) {
    throw new InputError(`--target-column is required. The file has ${firstFew(source.obsColumns) || "no columns"}.`);
  }
  const targets = inputs.values.targets ?? source.labels(String(words.targetColumn));
  const values = { ...inputs.values, source, targets };
  return { ...inputs, values, account: [`${file}: ${count(source.rows, "cell")}, ${count(source.cols, "gene")}`] };
}

/** Cells without their targets fail as a table of effects, by their shape. */
async function gatherEffects(request: Request): Promise<Inputs> {
  const advice = "If the table holds cells, give --targets or --target-column.";
  const inputs = await gather(request);
  const { effects } = inputs.values;
  if (!isMatrix(effects) || effects.rows === effects.cols) return inputs;
  throw new InputError(`A table of effects must be square, but this is ${shapeOf(effects)}. ${advice}`);
}

/** FILE holds cells if they have targets, and otherwise effects. */
function gatherData(given: Request): Promise<Inputs> {
  const { file, words } = given;
  atMostOne(words, "sizes", "sizeColumn");
  atMostOne(words, "batches", "batchColumn");
  const request = { ...given, labelColumn: words.targets === undefined ? undefined : words.targetColumn?.toString() };
  if (file && /\.h5(ad)?$/i.test(file)) return gatherH5ad(file, request);
  if (words.layer || words.geneColumn) throw new InputError("--layer and --gene-column are for an h5ad file.");
  const { sizeColumn, batchColumn, ...others } = words;
  const { targets = words.targetColumn, sizes = sizeColumn, batches = batchColumn } = others;
  if (targets === undefined) return gatherEffects(request);
  return gather({ ...request, main: "x", words: { ...others, targets, sizes, batches } });
}

export const command: CommandModel<library.Fit> = {
  name: "inspre",
  about: "Which genes act directly on which? A causal network from knock-downs.",
  library: { ...library, fit },
  schemas: {
    fitOptions: { ...cellOptions, ...fitOptions, effects: dataOptions.effects },
    pathOptions,
    tuneOptions,
  },
  extras: extraOptions,
  main: "effects",
  file: "Cells by genes, as a table or an h5ad file, with --targets or --target-column; or else a table of effects.",
  discovery: {
    schema: discoverOptions,
    run: library.discover,
    example: "screen.h5ad --target-column gene --control non-targeting --batch-column batch",
    ...summary,
  },
  example: { data: "perturb-seq.h5ad --target-column gene --control non-targeting", fit: "--lambda 0.1" },
  gather: gatherData,
  tally: (_, { length }) => ({ edge: length }),
  heading: "Strongest direct effects",
  remarks: ({ dropped }) => (dropped.length > 0 ? [`Dropped: ${firstFew(dropped)}`] : []),
};
