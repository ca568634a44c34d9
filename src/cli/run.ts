// sparsefit MODEL VERB
import { InputError } from "../core/errors.js";
import { giveAway } from "../core/rules.js";
import { checkOptions, type Schema } from "../core/schema.js";
import { type AnySaved, kindOf } from "../io/saved.js";
import type { ResultTable } from "../io/table/write.js";
import type { Outcome } from "../run/results.js";
import { checkDelivery, deliver, requireFormat } from "./deliver.js";
import { STDIN } from "./files.js";
import { gather, isMatrix } from "./inputs.js";
import type { Run } from "./model.js";
import { progressBar, showStatus } from "./progress.js";
import type { Inputs, Request, Values } from "./request.js";

/** Every word that may be the name of a file to read. */
export function inputPaths({ file, moreFiles = [], words }: Request): string[] {
  return [file, ...moreFiles, ...Object.values(words)].filter((word) => typeof word === "string");
}

/** Calls the library, whose refusals know rows but not lines. */
export async function located<T>({ locate }: Inputs, call: () => T): Promise<Awaited<T>> {
  try {
    return await call();
  } catch (error) {
    throw error instanceof InputError ? new InputError(locate(error.message)) : error;
  }
}

/** The library's options, and the model's extra flags. */
function separate(all: Values, schema: Schema): { values: Values; extras: Values } {
  const those = (extra: boolean): Values =>
    Object.fromEntries(Object.entries(all).filter(([key]) => key in schema === extra));
  return { values: those(false), extras: checkOptions(schema, those(true), "sparsefit") };
}

export async function run({ model, action, request, outputs }: Run): Promise<void> {
  const { verb } = action;
  await checkDelivery(outputs, inputPaths(request));
  if (request.file !== STDIN) showStatus("Reading…");
  const inputs = await (action.gather ?? gather)(request);
  const plan = { verb, ...separate(inputs.values, action.extras ?? {}) };
  const writer = action.writer?.(outputs.table ?? "", plan);
  if (!writer) requireFormat("--table", outputs.table, "CSV", /\.(bed|xlsx?)$/i);

  if (!outputs.plot) Object.values(plan.values).filter(isMatrix).forEach(giveAway);
  showStatus("Fitting…");
  const input = verb === "fit" ? plan.values : { ...plan.values, onProgress: progressBar() };
  const result = await located(inputs, () => action.run(input as never));
  showStatus();

  const saved = { model: model.name, verb, result } as AnySaved;
  const tableOf = (fit: Outcome): ResultTable => model.table?.(fit, plan.extras) ?? kindOf(saved).table(fit);
  const { account, warnings } = inputs;
  await deliver({ model, saved, tableOf, writer, data: plan.values, account, warnings }, outputs);
}
