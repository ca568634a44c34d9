// sparsefit MODEL fit|path|tune

import { InputError } from "../core/errors.js";
import { giveAway } from "../core/rules.js";
import { type Checked, checkOptions, type Schema } from "../core/schema.js";
import { saveResult } from "../io/save.js";
import { type AnySaved, fitsOf, kindOf } from "../io/saved.js";
import { type ResultTable, writeTable } from "../io/table/write.js";
import { tabulate } from "../io/tabulate.js";
import { plot } from "../plot/index.js";
import type { Outcome } from "../run/results.js";
import { succeeded } from "../run/solve.js";
import { STDIN } from "./files.js";
import { gather, isMatrix } from "./inputs.js";
import type { CommandModel, Verb } from "./model.js";
import type { outputOptions } from "./options.js";
import { checkOutputs, writeFiles } from "./outputs.js";
import { progressBar, showStatus } from "./progress.js";
import { BAD_INPUT, NOT_CONVERGED, tell } from "./report.js";
import type { Inputs, Request, Values } from "./request.js";
import { summarize } from "./summary.js";

export interface Run {
  model: CommandModel;
  verb: Verb;
  request: Request;
  outputs: Checked<typeof outputOptions>;
}

/** A table in the format that its file's name asks for. */
export function tableText(table: ResultTable, path = ""): string {
  return writeTable(table, { delimiter: /\.tsv$/i.test(path) ? "\t" : "," });
}

/** Every word that may be the name of a file to read. */
export function inputPaths({ file, words }: Request): string[] {
  return [file, ...Object.values(words)].filter((word) => typeof word === "string");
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

/** Draws up each output that has a path. One that cannot be made, such as the plot of a failed fit, loses no other. */
function render(outputs: readonly (readonly [string | undefined, () => string])[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const [path, make] of outputs) {
    try {
      if (path !== undefined) files.set(path, make());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell(`${path} was not written. ${error.message}`);
      process.exitCode = BAD_INPUT;
    }
  }
  return files;
}

function warnOf(saved: AnySaved): void {
  const failed = fitsOf(saved).filter(({ status }) => !succeeded(status));
  const own = failed.map(({ status }) => `The fit did not converge ("${status}").`);
  for (const warning of saved.verb === "fit" ? own : saved.result.warnings) tell(`warning: ${warning}`);
  if (failed.length > 0) process.exitCode = NOT_CONVERGED;
}

function requireFormat(flag: string, path: string | undefined, format: string, others: RegExp): void {
  if (path && others.test(path)) throw new InputError(`${flag} writes ${format} here, so "${path}" would be misnamed.`);
}

export async function run({ model, verb, request, outputs }: Run): Promise<void> {
  const paths = [outputs.out, outputs.table, outputs.plot].filter((path) => path !== undefined);
  await checkOutputs(paths, inputPaths(request));
  requireFormat("--plot", outputs.plot, "SVG", /\.(png|pdf|jpe?g)$/i);
  if (request.file !== STDIN) showStatus("Reading…");
  const inputs = await (model.gather ?? gather)(request);
  const plan = { verb, ...separate(inputs.values, model.extras ?? {}) };
  const writer = model.writer?.(outputs.table ?? "", plan);
  if (!writer) requireFormat("--table", outputs.table, "CSV", /\.(bed|xlsx?)$/i);

  if (!outputs.plot) Object.values(plan.values).filter(isMatrix).forEach(giveAway);
  showStatus("Fitting…");
  const input = verb === "fit" ? plan.values : { ...plan.values, onProgress: progressBar() };
  const result = await located(inputs, () => model.library[verb](input as never));
  showStatus();

  const saved = { model: model.name, verb, result } as AnySaved;
  const tableOf = (fit: Outcome): ResultTable => model.table?.(fit, plan.extras) ?? kindOf(saved).table(fit);
  const files = render([
    [outputs.out, () => saveResult(saved)],
    [outputs.table, () => (writer ?? tableText)(tabulate(saved, tableOf), outputs.table)],
    [outputs.plot, () => plot(saved, plan.values)],
  ]);
  await writeFiles(files);
  process.stdout.write(outputs.json ? saveResult(saved) : summarize({ model, saved, tableOf }, inputs.account));
  warnOf(saved);
}
