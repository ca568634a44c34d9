// sparsefit jade discover, and sparsefit merge.
import type { Command } from "commander";
import { checkDelivery, deliver, requireFormat } from "../../../cli/deliver.js";
import { addFlags, flagOf } from "../../../cli/flags.js";
import { count, printable } from "../../../cli/format.js";
import type { CommandModel, Run } from "../../../cli/model.js";
import { type Outputs, outputOptions } from "../../../cli/options.js";
import { print, writeFiles } from "../../../cli/outputs.js";
import { progressBar, showStatus } from "../../../cli/progress.js";
import { reporting, warn } from "../../../cli/report.js";
import type { Request } from "../../../cli/request.js";
import { inputPaths, run } from "../../../cli/run.js";
import { readSettings } from "../../../cli/values.js";
import { InputError } from "../../../core/errors.js";
import { kindOf } from "../../../io/saved.js";
import { makeDesign } from "../../../models/jade/discover/design.js";
import { concludeSurveys } from "../../../models/jade/discover/findings.js";
import { survey } from "../../../models/jade/discover/survey.js";
import { finish } from "../../../run/steps.js";
import { findingsAsBed, isBed } from "../bed.js";
import { load } from "./load.js";
import { discoverOptions } from "./options.js";
import { findSamples } from "./samples.js";
import { readShards, type Shard, shardText } from "./shards.js";
import { coverageFormat } from "./stream.js";

/** The part of the progress bar that reading takes: about its part of the time, at three samples against three. */
const READING = 0.5;
const TABLE_FLAGS = ["y", "counts", "reads", "positions", "chromosomes", "columns", "exclude"];

async function checkOutputs(outputs: Outputs, inputs: readonly string[]): Promise<void> {
  await checkDelivery(outputs, inputs);
  requireFormat("--table", outputs.table, "CSV or BED", /\.(xlsx?|gz)$/i);
}

/** Delivers what all the shards of a run have found. A run that is not sharded has one. */
function deliverShards(model: CommandModel, shards: readonly Shard[], outputs: Outputs): Promise<void> {
  const [{ analysis, account, warnings }] = shards;
  const found = concludeSurveys(
    shards.map((shard) => shard.survey),
    analysis.design,
    analysis.fdr,
  );
  const result = { ...found, warnings: [...warnings, ...found.warnings] };
  const saved = { model: "jade", verb: "discover", result } as const;
  const writer = isBed(outputs.table) ? findingsAsBed : undefined;
  return deliver({ model, saved, tableOf: kindOf(saved).table, writer, data: {}, account }, outputs);
}

async function saveShard(shard: Shard, { out, json }: Outputs): Promise<void> {
  const text = shardText(shard);
  if (out !== undefined) await writeFiles(new Map([[out, text]]));
  const searched = `Shard ${shard.index}/${shard.count} searched ${count(shard.survey.census.searched, "site")}.`;
  const summary = [
    ...shard.account.map(printable),
    "",
    `${searched} For the regions, give every shard to: sparsefit merge`,
  ];
  await print(json ? text : `${summary.join("\n")}\n`);
  for (const warning of shard.warnings) warn(warning);
}

function refuseTableFlags({ words, selection }: Request): void {
  const given: Record<string, unknown> = { ...words, ...selection };
  const stray = TABLE_FLAGS.find((name) => given[name] !== undefined);
  if (stray) throw new InputError(`${flagOf(stray)} is for one table, and not for a coverage file for each sample.`);
}

async function searchFiles({ model, request, outputs }: Run): Promise<void> {
  refuseTableFlags(request);
  const { shard: share, maxGap, fdr, seed, ...given } = readSettings(discoverOptions, request.words);
  if (share && (outputs.table ?? outputs.plot) !== undefined) {
    throw new InputError("A shard has no regions yet. Give it --out, and give --table and --plot to sparsefit merge.");
  }
  if (share && outputs.out === undefined && !outputs.json)
    throw new InputError("--shard needs --out, to save the shard.");
  const samples = await findSamples(request, given.samples, given.groups);
  const design = makeDesign(samples.groups, samples.files.length, seed);
  await checkOutputs(outputs, [...inputPaths(request), ...samples.files]);

  const bar = progressBar();
  const { genome, digests, ...read } = await load(samples, share, (done) => bar({ done: READING * done, total: 1 }));
  let tiles = 0;
  const surveyed = finish(survey(genome, design, maxGap), (units) => {
    tiles += units;
    bar({ done: READING + ((1 - READING) * tiles) / genome.tiles.length, total: 1 });
  });
  showStatus();
  const shard = {
    index: 1,
    count: 1,
    ...share,
    analysis: { digests, design, maxGap, fdr, seed },
    survey: surveyed,
    ...read,
  };
  return share ? saveShard(shard, outputs) : deliverShards(model, [shard], outputs);
}

/** FILE is a table of all the samples, unless it is one of several or is itself a coverage file. */
export async function perform(job: Run): Promise<void> {
  const { file, moreFiles = [], words, selection } = job.request;
  const isLoneSample = async (): Promise<boolean> =>
    file !== undefined && !selection.columns && !words.positions && (await coverageFormat(file)) !== undefined;
  if (words.samples !== undefined || moreFiles.length > 0 || (await isLoneSample())) return searchFiles(job);
  if (words.shard !== undefined) throw new InputError("--shard is for coverage files, one for each sample.");
  if (file !== undefined && words.groups === undefined) {
    throw new InputError(
      "Give --groups, with a group for each column of samples, or name a sample sheet with --samples.",
    );
  }
  return run(job);
}

export function addMerge(program: Command, model: CommandModel): void {
  const command = program
    .command("merge")
    .summary("Join the shards of jade discover into its result.")
    .description("Join the shards of jade discover --shard, into exactly the result of one run.")
    .argument("<shards...>", "The file of every shard, in any order.")
    .addHelpText("after", "\nA table whose name ends in .bed is BED.");
  const words = addFlags(command, { schema: outputOptions, sources: ["cli.outputOptions"], group: () => "Output" });
  command.action((paths: string[]) =>
    reporting(command, async () => {
      const outputs = readSettings(outputOptions, words());
      await checkOutputs(outputs, paths);
      await deliverShards(model, await readShards(paths), outputs);
    }),
  );
}
