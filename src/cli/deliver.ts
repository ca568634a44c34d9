// A result → the files that were asked for, the summary and the warnings.
import { InputError } from "../core/errors.js";
import type { Checked } from "../core/schema.js";
import { saveResult } from "../io/save.js";
import { type AnySaved, fitsOf } from "../io/saved.js";
import { type ResultTable, writeTable } from "../io/table/write.js";
import { tabulate } from "../io/tabulate.js";
import { plot } from "../plot/index.js";
import { REMEDIES, succeeded } from "../run/solve.js";
import type { outputOptions } from "./options.js";
import { checkOutputs, writeFiles } from "./outputs.js";
import { BAD_INPUT, NOT_CONVERGED, tell, warn } from "./report.js";
import type { Values } from "./request.js";
import { type Report, summarize } from "./summary.js";

export type Outputs = Checked<typeof outputOptions>;

export interface Delivery extends Report {
  /** What the model was called with, for the plot. */
  data: Values;
  /** Writes the table, where it is not CSV. */
  writer?: ((table: ResultTable) => string) | undefined;
  /** How the data was read. */
  account: readonly string[];
  /** What was doubtful in reading it. */
  warnings?: readonly string[] | undefined;
}

/** A table in the format that its file's name asks for. */
export function tableText(table: ResultTable, path = ""): string {
  return writeTable(table, { delimiter: /\.tsv$/i.test(path) ? "\t" : "," });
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
  const own = failed.map(({ status }) => `The fit did not converge ("${status}"). ${REMEDIES[status]}`);
  for (const warning of [...(saved.result.warnings ?? []), ...(saved.verb === "fit" ? own : [])]) warn(warning);
  if (failed.length > 0) process.exitCode = NOT_CONVERGED;
}

export function requireFormat(flag: string, path: string | undefined, format: string, others: RegExp): void {
  if (path && others.test(path)) throw new InputError(`${flag} writes ${format} here, so "${path}" would be misnamed.`);
}

/** Refuses, before any work, outputs that could not be written. `inputs` may be the names of files that are read. */
export async function checkDelivery({ out, table, plot }: Outputs, inputs: readonly string[]): Promise<void> {
  await checkOutputs(
    [out, table, plot].filter((path) => path !== undefined),
    inputs,
  );
  requireFormat("--plot", plot, "SVG", /\.(png|pdf|jpe?g)$/i);
}

export async function deliver(delivery: Delivery, outputs: Outputs): Promise<void> {
  const { saved, tableOf, data, writer = (table) => tableText(table, outputs.table) } = delivery;
  const files = render([
    [outputs.out, () => saveResult(saved)],
    [outputs.table, () => writer(tabulate(saved, tableOf))],
    [outputs.plot, () => plot(saved, data)],
  ]);
  await writeFiles(files);
  process.stdout.write(outputs.json ? saveResult(saved) : summarize(delivery, delivery.account));
  delivery.warnings?.forEach(warn);
  warnOf(saved);
}
