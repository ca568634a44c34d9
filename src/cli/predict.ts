// sparsefit predict fit.json FILE

import type { Command } from "commander";
import { InputError } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import { headedBy } from "../io/kind.js";
import { tableText } from "./deliver.js";
import { addFlags, flagOf, type Words } from "./flags.js";
import { gather } from "./inputs.js";
import type { CommandModel } from "./model.js";
import { predictionOptions } from "./options.js";
import { checkOutputs, writeFiles } from "./outputs.js";
import { addReadingFlags } from "./reading.js";
import { reporting, warn } from "./report.js";
import type { Request } from "./request.js";
import { inputPaths, located } from "./run.js";
import { readFit } from "./stored.js";
import { readSettings } from "./values.js";

interface Prediction extends Pick<Request, "file" | "words" | "selection" | "settings"> {
  fitFile: string;
  table: string | undefined;
}

async function predict(models: readonly CommandModel[], { fitFile, table, ...given }: Prediction): Promise<void> {
  const { model, fit } = await readFit(fitFile);
  const predictor = models.find(({ name }) => name === model)?.predictor;
  if (!predictor) {
    const able = models.map(({ name }) => name).join(", ");
    throw new InputError(`A fit of ${model} makes no predictions. These do: ${able}.`);
  }
  const { options: schema, main } = predictor;
  const foreign = Object.keys(given.words).find((name) => !(name in schema));
  if (foreign) throw new InputError(`A fit of ${model} takes no ${flagOf(foreign)}.`);

  const request = { ...given, model, schema, main, usual: predictor.columns(fit), datesFor: predictor.datesFor?.(fit) };
  await checkOutputs(table === undefined ? [] : [table], [fitFile, ...inputPaths(request)]);
  const inputs = await gather(request);
  const predictions = await located(inputs, () => predictor.predict(fit, inputs.values as never));
  const { rowNames } = inputs.values[main] as Partial<Matrix>;
  const text = tableText(rowNames ? headedBy("row", rowNames, predictions) : predictions, table);
  if (table === undefined) process.stdout.write(text);
  else await writeFiles(new Map([[table, text]]));
  inputs.warnings?.forEach(warn);
}

export function addPredict(program: Command, all: readonly CommandModel[]): void {
  const models = all.filter(({ predictor }) => predictor);
  const command = program
    .command("predict")
    .description("Apply a saved fit to new rows, and print CSV.")
    .argument("<fit>", "A result that discover, fit or tune saved with --out.")
    .argument(
      "[file]",
      'New rows, or "-" for standard input. The columns that the fit was made with are found by name.',
    )
    .addHelpText("after", "\nExample:\n  sparsefit predict fit.json new.csv --table predictions.csv");
  const typed = models.map(({ name, predictor }) => {
    const schema = predictor?.options ?? {};
    const sources = [`${name}.predictOptions`];
    return addFlags(command, { schema, sources, supplied: Object.keys(schema), group: () => "Data" });
  });
  const output = addFlags(command, {
    schema: predictionOptions,
    sources: ["cli.predictionOptions"],
    group: () => "Output",
  });
  const reading = addReadingFlags(command);
  command.action((fitFile: string, file: string | undefined) =>
    reporting(command, () => {
      const words: Words = Object.assign({}, ...typed.map((each) => each()));
      return predict(models, { fitFile, file, words, ...reading(), ...readSettings(predictionOptions, output()) });
    }),
  );
}
