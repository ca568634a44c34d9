// A result → the files that were asked for, the summary and the warnings.
import { InputError } from "../core/errors.js";
import { MAX_SAVED_LENGTH, savedPieces } from "../io/save.js";
import { type AnySaved, fitsOf } from "../io/saved.js";
import { type ResultTable, tablePieces, writeTable } from "../io/table/write.js";
import { tablesOf, tabulate } from "../io/tabulate.js";
import { plot } from "../plot/index.js";
import { REMEDIES, succeeded } from "../run/solve.js";
import type { Outputs } from "./options.js";
import { checkOutputs, type Output, print, writeFiles } from "./outputs.js";
import { BAD_INPUT, NOT_CONVERGED, tell, warn } from "./report.js";
import type { Values } from "./request.js";
import { type Report, summarize } from "./summary.js";

const TOO_LONG =
  "The saved result is whole, but over the 500 MB that sparsefit can load again. " +
  "Read it with another JSON reader, or save the findings with --table.";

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

const delimiterFor = (path = ""): "\t" | "," => (/\.tsv$/i.test(path) ? "\t" : ",");

/** A table in the format that its file's name asks for. */
export function tableText(table: ResultTable, path = ""): string {
  return writeTable(table, { delimiter: delimiterFor(path) });
}

/** Draws up each output that has a path. One that cannot be made, such as the plot of a failed fit, loses no other. */
function render(outputs: readonly (readonly [string | undefined, () => Output])[]): Map<string, Output> {
  const files = new Map<string, Output>();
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

/** A path's table is made one fit at a time. */
function tableOutput({ saved, tableOf, writer }: Delivery, path: string | undefined): Output {
  if (writer) return writer(tabulate(saved, tableOf));
  return tablePieces(saved.verb === "path" ? tablesOf(saved, tableOf) : [tabulate(saved, tableOf)], delimiterFor(path));
}

export async function deliver(delivery: Delivery, outputs: Outputs): Promise<void> {
  const { saved, data } = delivery;
  let length = 0;
  function* savedForm(): Generator<string> {
    length = 0;
    for (const piece of savedPieces(saved)) {
      length += piece.length;
      yield piece;
    }
  }
  const files = render([
    [outputs.out, savedForm],
    [outputs.table, () => tableOutput(delivery, outputs.table)],
    [outputs.plot, () => plot(saved, data)],
  ]);
  await writeFiles(files);
  await print(outputs.json ? savedForm() : summarize(delivery, delivery.account));
  delivery.warnings?.forEach(warn);
  if (length > MAX_SAVED_LENGTH) warn(TOO_LONG);
  warnOf(saved);
}
