// The saved form: { "format": "sparsefit", "version": 1, "model", "verb", "result" }.
import { isObject } from "../core/convert.js";
import { describe, InputError } from "../core/errors.js";
import type { Content } from "./bytes.js";
import { damaged, decode, encode } from "./json.js";
import { checkSaved, faultOf, type Savable, type Saved } from "./saved.js";
import { openText } from "./text.js";

const FORMAT = "sparsefit";
const VERSION = 1;

/** Engines refuse a string of more than about 500 million characters, with a RangeError. */
function withinOneString(make: () => string): string {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError("The result is over the limit of about 500 MB of JSON.");
  }
}

/** A result as JSON, from which `loadResult` restores it exactly. */
export function saveResult(saved: Savable): string {
  const { model, verb, result } = checkSaved(saved, "saveResult");
  const file = { format: FORMAT, version: VERSION, model, verb, result: encode(result) };
  return withinOneString(() => `${JSON.stringify(file)}\n`);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (text.slice(0, 100).includes(`"${FORMAT}"`)) throw damaged("it is not whole JSON, and may be cut short");
    return undefined;
  }
}

/** Restores what `saveResult` wrote, from text or bytes, which may be gzipped. */
export function loadResult(content: Content): Saved {
  const file = parse(withinOneString(() => [...openText(content)()].join("")));
  if (!isObject(file) || file.format !== FORMAT) {
    throw new InputError(`The file is not a saved result, which is JSON with "format": "${FORMAT}".`);
  }
  const { version, model, verb } = file;
  if (Number.isInteger(version) && Number(version) > VERSION) {
    throw new InputError(
      `The result is saved in format version ${version}, which needs a newer sparsefit. This one reads version ${VERSION}.`,
    );
  }
  if (version !== VERSION) throw damaged(`its version is ${describe(version)}`);
  const saved = { model, verb, result: decode(file.result) };
  const fault = faultOf(saved);
  if (fault) throw damaged(fault);
  return saved as Saved;
}
