// An option's value from a file of its own.
import { existsSync } from "node:fs";
import { InputError, suggest } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import { loadResult } from "../io/save.js";
import { type AnySaved, fitsOf } from "../io/saved.js";
import type { SheetSettings } from "../io/table/options.js";
import { readTable } from "../io/table/read.js";
import type { Sheet } from "../io/table/sheet.js";
import { openText } from "../io/text.js";
import type { Outcome } from "../run/results.js";
import { concerning, readBytes, STDIN } from "./files.js";
import { flagOf } from "./flags.js";
import { parseJson, type Reference, toNumbers } from "./values.js";

/** The fit in a file that `fit` or `tune` saved. */
export function readFit(path: string): Promise<{ model: AnySaved["model"]; fit: Outcome }> {
  return concerning(path, async () => {
    const saved = loadResult(await readBytes(path)) as AnySaved;
    if (saved.verb === "path") throw new InputError("It holds a path. One fit is needed, saved by fit or tune.");
    return { model: saved.model, fit: fitsOf(saved)[0] };
  });
}

/** The flags that describe FILE's layout apply to another table only if it cannot be read without them. */
function readOtherTable(bytes: Uint8Array, settings: SheetSettings): Matrix {
  const { delimiter, skip, header, rowNames, ...spelling } = settings;
  try {
    return readTable(bytes, spelling);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return readTable(bytes, { ...spelling, delimiter, skip, header, rowNames });
  }
}

function notFound({ name, word }: Reference, sheet: Sheet | undefined): InputError {
  const start = `${flagOf(name)} names "${word}", which is`;
  if (!sheet) return new InputError(`${start} not a file.`);
  const names = sheet.columns.map((column) => column.name);
  const unknown = word.split(/[,:]/).find((part) => !names.includes(part.trim())) ?? word;
  return new InputError(`${start} neither a file nor among the columns. ${suggest(unknown, names)}`);
}

export interface Surroundings {
  model: string;
  settings: SheetSettings;
  /** FILE, if there is one. */
  sheet: Sheet | undefined;
}

export async function readStored(reference: Reference, { model, settings, sheet }: Surroundings): Promise<unknown> {
  const { name, rule, word } = reference;
  if (rule.forms.includes("fit")) {
    const saved = await readFit(word);
    if (saved.model === model) return saved.fit;
    throw new InputError(`${flagOf(name)} needs a fit of ${model}, but "${word}" holds one of ${saved.model}.`);
  }
  if (word !== STDIN && !existsSync(word)) {
    const numbers = rule.forms.includes("vector") ? toNumbers(word) : undefined;
    if (numbers) return numbers;
    throw notFound(reference, rule.forms.includes("json") ? undefined : sheet);
  }
  return concerning(word, async () => {
    const bytes = await readBytes(word);
    const isJson = /\.json(\.gz)?$/i.test(word) || rule.forms.every((form) => form === "json");
    return isJson ? parseJson([...openText(bytes)()].join(""), "It") : readOtherTable(bytes, settings);
  });
}
