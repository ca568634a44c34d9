// The saved form: { "format": "sparsefit", "version": 1, "model", "verb", "result" }.
import { isObject } from "../core/convert.js";
import { describe, InputError } from "../core/errors.js";
import { type Content, PIECE } from "./bytes.js";
import { damaged, decode, encode } from "./json.js";
import { checkSaved, faultOf, type Plausible, type Savable, type Saved } from "./saved.js";
import { openText } from "./text.js";

const FORMAT = "sparsefit";
const VERSION = 1;

/** The longest string that V8 holds. */
export const MAX_SAVED_LENGTH = 2 ** 29 - 24;

/** The pieces as one string. It is refused as soon as it is too long, and before the rest is made. */
function joined(pieces: Iterable<string>): string {
  let text = "";
  for (const piece of pieces) {
    if (text.length + piece.length > MAX_SAVED_LENGTH) {
      throw new InputError("The result is over the limit of about 500 MB of JSON.");
    }
    text += piece;
  }
  return text;
}

/** The saved form, in pieces of a size that is worth a write. */
export function* savedPieces({ model, verb, result }: Savable): Generator<string> {
  let text = `${JSON.stringify({ format: FORMAT, version: VERSION, model, verb }).slice(0, -1)},"result":`;
  for (const piece of encode(result)) {
    text += piece;
    if (text.length < PIECE) continue;
    yield text;
    text = "";
  }
  yield `${text}}\n`;
}

/** A result as JSON, from which `loadResult` restores it exactly. */
export function saveResult<const Given extends Savable>(saved: Plausible<Given>): string {
  return joined(savedPieces(checkSaved(saved, "saveResult")));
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
  const file = parse(joined(openText(content)()));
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
