// An option's value from a file of its own.
import { existsSync } from "node:fs";
import { InputError, suggest } from "../core/errors.js";
import { checkOptions } from "../core/schema.js";
import { loadResult } from "../io/save.js";
import { type AnySaved, fitsOf } from "../io/saved.js";
import { layoutOptions, readOptions, type SheetSettings } from "../io/table/options.js";
import { tableIn } from "../io/table/read.js";
import type { Sheet } from "../io/table/sheet.js";
import { openSource } from "../io/table/source.js";
import { openText } from "../io/text.js";
import type { Outcome } from "../run/results.js";
import { readLoneDates, readTypedDates, typedDates } from "./dates.js";
import { concerning, readBytes, STDIN, sourceOf } from "./files.js";
import { flagOf } from "./flags.js";
import { readLabels } from "./labels.js";
import { columnsNamed, isData } from "./shares.js";
import { parseJson, type Reference, toNumbers } from "./values.js";

/** The fit in a file that `discover`, `fit` or `tune` saved. */
export function readFit(path: string): Promise<{ model: AnySaved["model"]; fit: Outcome }> {
  return concerning(path, async () => {
    const saved = loadResult(await readBytes(path)) as AnySaved;
    if (saved.verb === "path") throw new InputError("It holds a path. One fit is needed, saved by fit or tune.");
    const [fit] = fitsOf(saved);
    if (!fit) throw new InputError(`It holds findings of ${saved.model}, which come with no fit.`);
    return { model: saved.model, fit };
  });
}

/** The flags that describe FILE's layout apply to another table only if it cannot be read without them. */
async function readOther<T>(
  { settings, file }: Surroundings,
  read: (settings: SheetSettings) => Promise<T>,
): Promise<T> {
  if (file === undefined) return read(settings);
  const detected = Object.fromEntries(Object.keys(layoutOptions).map((key) => [key, undefined]));
  try {
    return await read({ ...settings, ...detected });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // These two would only hide the fault.
    return read({ ...settings, sheet: undefined, transpose: undefined });
  }
}

/** The value that a word spells when it is not the name of a file. */
function inline({ rule, word }: Reference): unknown {
  if (rule.forms.join() === "labels,text") return [word];
  return rule.forms.includes("vector") && !existsSync(word) ? toNumbers(word) : undefined;
}

/** Requires a word that may name columns of `sheet` to name something. */
export function requireFound(reference: Reference, sheet: Sheet): void {
  const { name, word, rule } = reference;
  if (!isData(rule) || word === STDIN || columnsNamed(sheet, word) || existsSync(word)) return;
  if (inline(reference) || typedDates(reference)) return;
  const names = [...(rule.choices ?? []), ...sheet.columns.map((column) => column.name)];
  const unknown = word.split(/[,:]/).find((part) => !names.includes(part.trim())) ?? word;
  throw new InputError(
    `There is no column "${unknown}" for ${flagOf(name)}, and no file "${word}". ${suggest(unknown, names)}`,
  );
}

export interface Surroundings {
  model: string;
  datesFor?: string | undefined;
  file: string | undefined;
  settings: SheetSettings;
  /** The number of rows of the data. */
  rows: number;
  labelColumn?: string | undefined;
}

/** An option's value, and the names of its rows if the file has them. */
export interface Stored {
  value: unknown;
  rowNames?: string[] | undefined;
  warnings?: string[] | undefined;
}

async function parseStored(bytes: Uint8Array, { name, rule, word }: Reference, around: Surroundings): Promise<Stored> {
  if (/\.json(\.gz)?$/i.test(word) || rule.forms.every((form) => form === "json")) {
    return { value: parseJson([...openText(bytes)()].join(""), "It") };
  }
  return readOther(around, async (settings) => {
    const source = await sourceOf(bytes, settings);
    if (rule.forms.includes("labels")) {
      const { labels, rowNames } = readLabels(source, settings, around.labelColumn, around.rows);
      return { value: labels, rowNames };
    }
    const dates = rule.reads === "dates" && readLoneDates(openSource(source, settings), name === around.datesFor);
    if (dates) return { value: dates };
    const options = checkOptions(readOptions, { ...settings, categories: rule.reads === "categories" }, "sparsefit");
    const table = tableIn(source, options);
    return { value: table, rowNames: table.rowNames, warnings: table.warnings };
  });
}

export async function readStored(reference: Reference, around: Surroundings): Promise<Stored> {
  const { name, rule, word } = reference;
  if (rule.forms.includes("fit")) {
    const { model, fit } = await readFit(word);
    if (model === around.model) return { value: fit };
    throw new InputError(`${flagOf(name)} needs a fit of ${around.model}, but "${word}" holds one of ${model}.`);
  }
  const value = readTypedDates(reference, around.settings, name === around.datesFor) ?? inline(reference);
  return value ? { value } : concerning(word, async () => parseStored(await readBytes(word), reference, around));
}
