// sparsefit MODEL fit|path|tune
import { InputError } from "../core/errors.js";
import type { Checked } from "../core/schema.js";
import { saveResult } from "../io/save.js";
import { type AnySaved, fitsOf } from "../io/saved.js";
import { type ResultTable, writeTable } from "../io/table/write.js";
import { resultTable } from "../io/tabulate.js";
import { plot } from "../plot/index.js";
import { succeeded } from "../run/solve.js";
import { checkOutputs, writeFiles } from "./files.js";
import { gather, type Inputs, type Request } from "./inputs.js";
import type { CommandModel, Verb } from "./model.js";
import type { outputOptions } from "./options.js";
import { progressBar, showStatus } from "./progress.js";
import { NOT_CONVERGED, tell } from "./report.js";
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

export async function run({ model, verb, request, outputs }: Run): Promise<void> {
  const paths = [outputs.out, outputs.table, outputs.plot].filter((path) => path !== undefined);
  await checkOutputs(paths, inputPaths(request));
  if (outputs.plot && /\.(png|pdf|jpe?g)$/i.test(outputs.plot)) {
    throw new InputError(`--plot draws SVG, so "${outputs.plot}" would be misnamed.`);
  }
  if (request.file !== "-") showStatus("Reading…");
  const inputs = await gather(request);

  showStatus("Fitting…");
  const input = verb === "fit" ? inputs.values : { ...inputs.values, onProgress: progressBar() };
  const result = await located(inputs, () => model.library[verb](input as never));
  const saved = { model: model.name, verb, result } as AnySaved;
  showStatus();

  const json = outputs.json || outputs.out ? saveResult(saved) : "";
  const files = new Map<string, string>();
  if (outputs.out) files.set(outputs.out, json);
  if (outputs.table) files.set(outputs.table, tableText(resultTable(saved), outputs.table));
  if (outputs.plot) files.set(outputs.plot, plot(saved, inputs.values));
  await writeFiles(files);

  process.stdout.write(outputs.json ? json : summarize(model, saved, inputs.account));
  const failed = fitsOf(saved).filter(({ status }) => !succeeded(status));
  const own = failed.map(({ status }) => `The fit did not converge ("${status}").`);
  for (const warning of saved.verb === "fit" ? own : saved.result.warnings) tell(`warning: ${warning}`);
  if (failed.length > 0) process.exitCode = NOT_CONVERGED;
}
